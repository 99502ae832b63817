// Parameters, outputs and comments in the editor.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DESKTOP, PHONE } from "./browser.mjs";
import { at, button, choose, drawn, link, linkMenu, listing, paste, pictures, retype, stepMenu } from "./editing.mjs";
import { assertDrawn, folder, pageTest, read, shell } from "./support.mjs";

const WORLD = readFileSync(new URL("../../noise-recipe/examples/world.json", import.meta.url), "utf8");
const slider = (name) => `${at(`parameters.${name}`)} [type=range]`;

pageTest("a world comes back as it was pasted, comments and all, also from its link", PHONE, "recipe=", async (page) => {
  await paste(page, WORLD);
  assert.equal(await listing(page, "json"), WORLD);
  assert.equal(await page.inputValue(`${at("outputs.height[3]")} > .body > .comment`), "The sea is flat.");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
  await page.waitForURL(/outputs/);
  await page.evaluate(() => [localStorage, sessionStorage].forEach((store) => store.clear()));
  await page.reload();
  assert.equal(await listing(page, "json"), WORLD);
});

pageTest("each output is drawn as ooc draws it, with the sliders' values", DESKTOP, "span=400&seed=3&recipe=", async (page) => {
  await paste(page, WORLD);
  const before = await pictures(page, "#picture canvas");
  await page.focus(slider("detail"));
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ArrowLeft");
  await page.locator(slider("sea")).fill("12.5");
  assert.notDeepEqual(await pictures(page, "#picture canvas"), before);
  writeFileSync(join(folder, "world.json"), WORLD);
  for (const [output, size] of [["height", "512x512"], ["density", "512x512x1"]]) {
    await page.selectOption("#shown", output);
    await drawn(page);
    const options = `--set detail=4 --set sea=12.5 --seed 3 --step 400/512 --size ${size} --palette slate-to-amber`;
    shell(`ooc render world.json --output ${output} ${options} -o field.png`);
    await assertDrawn(page, "#picture canvas", read("field.png"));
    shell(await listing(page, "command"));
    await assertDrawn(page, "#picture canvas", read("field.png"));
  }
  assert.match(await listing(page, "wgsl"), /fn noise\(p: vec3<f32>\)/);
  assert.match(await listing(page, "rust"), /detail: 4,.*fn height.*fn density/s);
  // A run of moves on one slider is one change.
  await page.click("#undo");
  await page.click("#undo");
  assert.equal(await listing(page, "json"), WORLD);
});

pageTest("a parameter is added, used, misspelt and renamed", DESKTOP, link({ chain: ["perlin", { use: "shift", offsets: [0, 0] }] }), async (page) => {
  await page.click("#add-parameter");
  await page.fill(at("chain[1].offsets"), "0.5, $amuont1");
  await drawn(page);
  assert.match(await page.innerText("#fault"), /chain\[1\].offsets.*did you mean `amount1`/);
  await page.fill(at("chain[1].offsets"), "0.5, $amount1");
  await choose(page, linkMenu("chain"), "add");
  await choose(page, stepMenu("chain[2].other[0]"), "$amount1");
  await retype(page, `[aria-label="The parameter's name"]`, "lift");
  assert.equal(await page.inputValue(at("chain[1].offsets")), "0.5, $lift");
  assert.equal(await page.innerText(stepMenu("chain[2].other[0]")), "$lift");
  await page.fill(`${at("parameters.lift")} [name=range]`, "2, 3");
  await drawn(page);
  assert.match(await page.innerText(at("parameters.lift")), /lift is 1, but must be from 2 to 3/);
  await page.locator(slider("lift")).fill("2.5");
  assert.deepEqual(JSON.parse(await listing(page, "json")), {
    version: 2,
    parameters: { lift: { default: 2.5, range: [2, 3] } },
    chain: ["perlin", { use: "shift", offsets: [0.5, "$lift"] }, { use: "add", other: "$lift" }],
  });
});

pageTest("outputs are added and renamed, and a comment moves with its step", DESKTOP, link({ chain: ["perlin", "abs", "fbm"] }), async (page) => {
  await page.click(button("chain[2]", "Add a comment"));
  await page.keyboard.type("<b>rough");
  await page.click(button("chain[2]", "Move up"));
  await choose(page, stepMenu("chain[1]"), "ridged");
  await page.click("#add-output");
  await choose(page, stepMenu("outputs.output2[0]"), "output1");
  await page.locator(`[aria-label="The output's name"]`).first().fill("height");
  const json = await listing(page, "json");
  assert.match(json, /"height": \[\s+"perlin",\s+\/\/ <b>rough\s+"ridged",\s+"abs"\s+\],\s+"output2": \[\s+"height"/);
  assert.deepEqual(await page.locator("#shown option").allTextContents(), ["height", "output2"]);
  assert.equal(await page.locator("b").count(), 0);
});

const SPLINE = { parameters: { top: 0.5 }, parts: { hills: "value" }, chain: ["perlin", { use: "spline", knots: [[-0.5, 0], [0, "hills"]] }] };

pageTest("a spline's knots are added, set and removed, and follow a new name", DESKTOP, link(SPLINE), async (page) => {
  await page.click(linkMenu("chain[1].knots"));
  assert.equal(await page.inputValue(at("chain[1].knots[2][0]")), "0.25");
  await page.fill(at("chain[1].knots[2][0]"), "$tpo");
  await drawn(page);
  assert.equal(await page.getAttribute(".wrong", "data-place"), "chain[1].knots[2][0]");
  await page.fill(at("chain[1].knots[2][0]"), "$top");
  await choose(page, linkMenu("chain[1].knots[1][1]"), "abs");
  await page.fill(`[aria-label="The part's name"]`, "downs");
  await page.fill(`[aria-label="The parameter's name"]`, "peak");
  await page.click(`${at("chain[1].knots[0]")} > .sign`);
  assert.deepEqual(JSON.parse(await listing(page, "json")).chain[1].knots, [[0, ["downs", "abs"]], ["$peak", 1]]);
});
