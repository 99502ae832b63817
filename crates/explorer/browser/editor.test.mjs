// Uses the editor of recipes as a person would.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { DESKTOP, PHONE } from "./browser.mjs";
import { at, button, chain, choices, choose, drawn, link, linkMenu, listing, paste, pictures, problem, stepMenu } from "./editing.mjs";
import { assertDrawn, copiedBy, folder, pageTest, read, shell } from "./support.mjs";

const press = (page, place, label) => page.click(button(place, label));

pageTest("the octaves come first, and their field can be edited", DESKTOP, "basis=value&warp=0.3&refined=true", async (page) => {
  assert.ok(await page.isHidden("#editor"));
  await page.click("#edit");
  assert.match(await chain(page), /^value:fbm\{octaves=4, .*\}:warp\(perlin:fbm\{octaves=2\}, 0.3\)$/);
  await page.click("#show-octaves");
  assert.equal(await page.inputValue("#controls [name=basis]"), "value");
  await page.waitForURL(/#basis=value/);
  await page.click("#show-editor");
  await page.waitForURL(/recipe=/);
  await page.goBack();
  await page.waitForSelector("#octaves");
});

pageTest("the first recipe is refined, and so is each step that is added", DESKTOP, "recipe=", async (page) => {
  await choose(page, stepMenu("chain[0]"), "clouds");
  await choose(page, linkMenu("chain"), "per_cell");
  const json = await listing(page, "json");
  assert.match(json, /"version": 2/);
  assert.doesNotMatch(json, /refined/);
  assert.doesNotMatch(await listing(page, "rust"), /plain/);
  await page.click(`${at("chain[0]")} summary`);
  await page.selectOption(at("chain[0].refined"), "false");
  assert.match(await listing(page, "rust"), /Perlin\s*\.plain\(\)/);
});

pageTest("a part that the chain does not use is kept", DESKTOP, "recipe=", async (page) => {
  await paste(page, '// By hand\n{"version": 2, "parts": {"spare": ["value", "abs",],}, /* soon */ "chain": ["perlin"],}');
  await page.click("#add-part");
  const json = await listing(page, "json");
  assert.deepEqual(json.match(/\/\/.*/g), ["// By hand", "// soon"]);
  assert.deepEqual(JSON.parse(json.replace(/\/\/.*/g, "")).parts, { spare: ["value", "abs"], part1: ["perlin"] });
  await page.waitForURL(/spare.*part1/);
});

pageTest("a link that lacks a range says how to give one", DESKTOP, link({ chain: ["perlin", { use: "derivative", axis: 0 }] }), async (page) => {
  await choose(page, linkMenu("chain"), "unipolar");
  await drawn(page);
  assert.match(await page.innerText("#steps .problem"), /with_range/);
  await choose(page, linkMenu("chain"), "with_range");
  await press(page, "chain[3]", "Move up");
  assert.match(await chain(page), /:with_range.*:unipolar/);
});

pageTest("links are added, set, reordered, removed and brought back", DESKTOP, link({ chain: "perlin" }), async (page) => {
  await choose(page, linkMenu("chain"), "fbm");
  await choose(page, linkMenu("chain"), "abs");
  await page.fill(at("chain[1].octaves"), "2");
  await page.selectOption(at("chain[0].refined"), "false");
  assert.equal(await chain(page), "perlin{refined=false}:fbm{octaves=2}:abs()");
  const before = await pictures(page, "#steps canvas");
  assert.equal(new Set(before).size, 3);

  await press(page, "chain[2]", "Move up");
  assert.equal(await chain(page), "perlin{refined=false}:abs():fbm{octaves=2}");
  const after = await pictures(page, "#steps canvas");
  assert.ok(after[0] === before[0] && !before.includes(after[1]) && !before.includes(after[2]));
  await press(page, "chain[1]", "Remove");
  assert.deepEqual(await pictures(page, "#steps canvas"), before.slice(0, 2));
  await page.click("#undo");
  assert.deepEqual(await pictures(page, "#steps canvas"), after);
  await choose(page, stepMenu("chain[2]"), "ridged");
  assert.equal(await chain(page), "perlin{refined=false}:abs():ridged{octaves=2}");
});

pageTest("inner chains and parts are edited too, and the URL keeps every digit", DESKTOP, "recipe=", async (page) => {
  await page.click("#add-part");
  await choose(page, linkMenu("parts.part1"), "offset_seed");
  await page.fill(at("parts.part1[1].offset"), "18446744073709551615");
  await choose(page, stepMenu("chain[2].by[0]"), "part1");
  await page.fill(at("chain[2].strength"), "0.30000000000000004");
  await page.fill(`[aria-label="The part's name"]`, "<b>__proto__");
  await page.click(at("chain[1].gain"), { delay: 50 });
  await page.keyboard.type("0.375");
  assert.match(await chain(page), /gain=0.375/);
  await page.click("#undo");
  assert.doesNotMatch(await chain(page), /gain/);
  await page.waitForSelector(at("parts.<b>__proto__"));
  await page.fill("#frame [name=seed]", "9007199254740993");
  await page.waitForURL(/seed=9007199254740993.*proto/);
  const [text, before] = [await listing(page, "json"), await pictures(page, "#editor canvas")];
  assert.match(text, /"18446744073709551615".*"by": "<b>__proto__", "strength": 0.30000000000000004/s);
  await page.reload();
  assert.equal(await listing(page, "json"), text);
  assert.deepEqual(await pictures(page, "#editor canvas"), before);
  assert.equal(await page.locator("b").count(), 0);
});

pageTest("a mistake is shown at its place, and nothing typed is lost", DESKTOP, "recipe=", async (page) => {
  await page.fill(at("chain[1].octaves"), "many");
  await drawn(page);
  assert.match(await page.innerText("#fault"), /chain\[1\].octaves.*whole number/);
  assert.equal(await page.getAttribute(".wrong", "data-place"), "chain[1].octaves");
  assert.match(await page.innerText(at("chain[1]")), /whole number/);
  assert.ok(await page.isDisabled("#copy"));
  await page.fill(at("chain[1].octaves"), "3");
  await drawn(page);
  assert.ok(await page.isHidden("#fault"));
});

pageTest("a damaged link keeps its text and its frame", DESKTOP, "span=0&seed=3&recipe=%7B%22version%22:1,", async (page) => {
  assert.match(await problem(page, "#pasted"), /link's recipe cannot be opened.*line 1/);
  assert.match(await page.innerText("#notice"), /damaged.*span=0/);
  assert.equal(await page.inputValue("#frame [name=seed]"), "3");
  assert.equal(await page.inputValue("#pasted"), '{"version":1,');
  assert.equal(await page.inputValue("#frame [name=span]"), "4");
});

pageTest("every link can be added as it comes", DESKTOP, `dimensions=3&${link({ chain: "perlin" })}`, async (page) => {
  const names = (await choices(page, linkMenu("chain"))).map(([, name]) => name);
  assert.ok(names.length > 50);
  for (const name of names.filter((name) => name !== "component")) {
    await choose(page, linkMenu("chain"), name);
    await drawn(page);
    assert.equal(await page.textContent("#fault"), "", name);
    await press(page, "chain[1]", "Remove");
  }
});

pageTest("every gallery entry opens", PHONE, "recipe=", async (page) => {
  const [entries, seen] = [(await choices(page, "#gallery")).length, new Set()];
  for (let entry = 0; entry < entries; entry += 1) {
    await page.click("#gallery");
    await page.locator("#menu [role=option]").nth(entry).click();
    seen.add((await pictures(page, "#picture canvas"))[0]);
    assert.equal(await page.textContent("#fault"), "", `${entry}`);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
  }
  assert.ok(entries > 40 && seen.size === entries);
});

for (const [frame, dimensions, recipe] of [
  ["seed=5&span=3.3&x=-2", 2, { parts: { hills: ["simplex", "fbm"] }, chain: ["hills", { use: "warp", by: "hills", strength: 0.4 }] }],
  ["seed=5&z=0.7", 3, { chain: ["perlin", "curl3"] }],
  ["seed=5&w=-0.2", 4, { chain: ["worley", "equalise"] }],
]) {
  const settings = `${frame}&dimensions=${dimensions}&${link(recipe)}`;
  pageTest(`what is copied is what ooc gives, in ${dimensions} dimensions`, DESKTOP, settings, async (page) => {
    const copied = async (form) => (await page.selectOption("#form", form)) && copiedBy(page, "#copy");
    writeFileSync(join(folder, "copied.json"), await copied("json"));
    shell(await copied("command"));
    await assertDrawn(page, "#picture canvas", read("field.png"));
    for (const [form, file, options] of [["rust", "a.rs", ""], ...["wgsl", "glsl", "hlsl"].map((form) => [form, `a.${form}`, "--seed 5"])]) {
      shell(`ooc export copied.json -o ${file} --dimensions ${dimensions} ${options}`);
      assert.equal(await copied(form), read(file).toString());
    }
    await page.check("#gradient");
    assert.match(await page.textContent("#listing"), dimensions === 3 ? /has no gradient/ : /noise_gradient/);
  });
}

pageTest("a second copy is answered for as long as the first", DESKTOP, link({ chain: ["perlin"] }), async (page) => {
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(60_000);
  const labelAfter = async (milliseconds) => {
    await page.clock.runFor(milliseconds);
    return page.textContent("#copy");
  };
  await copiedBy(page, "#copy");
  assert.equal(await labelAfter(1000), "Copied");
  await copiedBy(page, "#copy");
  assert.equal(await labelAfter(1000), "Copied");
  assert.equal(await labelAfter(1000), "Copy");
});
