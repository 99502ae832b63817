// A field takes what was meant, or changes nothing and says why.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { DESKTOP } from "./browser.mjs";
import { at, chain, drawn, frame, link, paste, problem, retype } from "./editing.mjs";
import { folder, pageTest } from "./support.mjs";

pageTest("the frame takes a decimal comma and the page's own minus", DESKTOP, "recipe=", async (page) => {
  for (const [name, text, value] of [["span", "2,5", 2.5], ["x", "−3", -3], ["y", " -0,125 ", -0.125], ["x", "1e−2", 0.01], ["seed", "１２", "12"]]) {
    const field = `#frame [name=${name}]`;
    await retype(page, field, text);
    await page.keyboard.press("Tab");
    assert.deepEqual([(await frame(page))[name], await page.inputValue(field), await problem(page, field)], [value, `${value}`, ""]);
  }
});

pageTest("what the frame refuses changes nothing, not even to its prefix", DESKTOP, "seed=5&x=1&recipe=", async (page) => {
  const before = await frame(page);
  for (const [name, text, message] of [
    ["seed", "12abc", /whole number.* It stays 5\.$/],
    ["seed", "18446744073709551616", /whole number/],
    ["seed", "3,5", /whole number/],
    ["span", "2.5.1", /not a number. It stays 4\.$/],
    ["span", "1,000", /write 1000 or 1.000/],
    ["span", "0", /A width is from/],
    ["x", "2e10", /A coordinate is from/],
  ]) {
    const field = `#frame [name=${name}]`;
    await retype(page, field, text);
    await page.keyboard.press("Tab");
    assert.deepEqual(await frame(page), before, text);
    assert.match(await problem(page, field), message);
    assert.equal(await page.inputValue(field), text);
  }
  assert.ok(await page.isDisabled("#undo"));
  await retype(page, "#frame [name=y]", "3");
  await retype(page, "#frame [name=seed]", "x");
  await page.keyboard.press("Control+z");
  assert.deepEqual([await page.inputValue("#frame [name=seed]"), (await frame(page)).y], ["5", 3]);
});

pageTest("so it is with the seed of the octaves", DESKTOP, "", async (page) => {
  const field = "#controls [name=seed]";
  await retype(page, field, "12abc");
  await page.keyboard.press("Tab");
  assert.match(await page.textContent("#command"), /--seed 7 /);
  assert.match(await problem(page, field), /whole number.* It stays 7\.$/);
  await retype(page, field, "012");
  assert.match(await page.textContent("#command"), /--seed 12 /);
  assert.equal(await problem(page, field), "");
});

for (const [step, setting, cases] of [
  [{ use: "scale", factor: 2 }, "factor", [["0,5", 0.5], ["−.5", -0.5], ["2,500", /2500 or 2.500/], ["2x", /not a number/], ["1e999", /too large/]]],
  [{ use: "clamp", min: 0, max: 1 }, "min", [["−∞", "-inf"], ["2", /min|max|clamp/]]],
  [{ use: "fbm" }, "octaves", [["3", 3], ["2,5", /whole number/], ["−1", /from 0 up/]]],
  [{ use: "offset_seed", offset: 1 }, "offset", [["12", 12], ["12abc", /whole number/], ["−1", "18446744073709551615"]]],
  [{ use: "terrace", levels: 5 }, "levels", [["4", 4], ["−0,5; 0,5", [-0.5, 0.5]]]],
  [
    { use: "shift", offsets: [1, 1] },
    "offsets",
    [
      ["0.5", [0.5]],
      ["0,5", /write “0.5” or “0, 5”/],
      ["0,5, 1", /two things/],
      ["0, 5", [0, 5]],
      ["[0,5]", [0, 5]],
      ["0.5,1", [0.5, 1]],
      ["1,−2", [1, -2]],
      ["0,5 1,5", [0.5, 1.5]],
      ["(1; 2)", [1, 2]],
      [", 2", /missing/],
    ],
  ],
  [
    { use: "curve", points: [[0, 0], [1, 1]] },
    "points",
    [
      ["[[−1,0],[1,2]]", [[-1, 0], [1, 2]]],
      ["(0; 0,5) (.5; 1)", [[0, 0.5], [0.5, 1]]],
      ["[0, 0], [0,5, 1]", /two things/],
      ["[0, 0], 1, [1, 1]", /pair/],
    ],
  ],
]) {
  pageTest(`${step.use} reads its ${setting} as it was meant`, DESKTOP, link({ chain: ["cosine", step] }), async (page) => {
    const field = at(`chain[1].${setting}`);
    for (const [text, expected] of cases) {
      await page.fill(field, text);
      await drawn(page);
      if (expected instanceof RegExp) {
        assert.match(await page.innerText(`${at("chain[1]")} .problem`), expected, text);
        assert.ok(await page.isDisabled("#copy"), text);
      } else {
        assert.equal(await problem(page, field), "", text);
        assert.deepEqual(JSON.parse(await page.textContent("#listing")).chain[1][setting], expected, text);
      }
    }
  });
}

pageTest("a part's name is refused beside its field", DESKTOP, link({ parts: { hills: "cosine" }, chain: "hills" }), async (page) => {
  const field = `[aria-label="The part's name"]`;
  await retype(page, field, "value");
  assert.match(await problem(page, field), /needs a name.* It stays hills\.$/);
  assert.equal(await page.textContent(`${at("chain[0]")} .menu`), "hills");
  await page.keyboard.type("s");
  await drawn(page);
  assert.deepEqual(JSON.parse(await page.textContent("#listing")).chain, ["values"]);
});

pageTest("a mistake in JSON is put in words, and selected", DESKTOP, "recipe=", async (page) => {
  const before = await chain(page);
  for (const [text, message, selected] of [
    ['{"version": 2,\n"chain": ["perlin" "fbm"]}', /On line 2, near .*: a comma or a closing \] is missing/, '"'],
    ['{"parts": {"höhe": "perlin"} "version": 2}', /a comma or a closing \} is missing/, '"'],
    ['{"version": 2, "chain": [“perlin”]}', /straight double quotes/, "“"],
    ["{'version': 1}", /straight double quotes/, "'"],
    ["{version: 1}", /a name in double quotes/, "v"],
    ['{"version": 2, "chain": [perlin]}', /a word in double quotes/, "p"],
    ['{"version": 2, "chain": ["perlin"]', /ends before a closing \}/],
    ['{"version": 2, "chain": ["perlin]}', /a closing quote is missing/],
    ["perlin:fbm()", /not JSON. A recipe looks like/],
    ["", /There is no text/],
    ['{"version": 2, "chain": ["worly"]}', /did you mean `worley`/],
  ]) {
    await paste(page, text);
    assert.match(await problem(page, "#pasted"), message);
    assert.equal(await page.inputValue("#pasted"), text);
    if (selected) assert.equal(await page.$eval("#pasted", (it) => it.value.slice(it.selectionStart, it.selectionEnd)), selected);
  }
  assert.equal(await chain(page), before);
});

for (const encoding of ["utf8", "utf16le"]) {
  pageTest(`a file from Windows opens in ${encoding}`, DESKTOP, "recipe=", async (page) => {
    writeFileSync(join(folder, "saved.json"), '\uFEFF{"version": 2,\r\n"chain": [2, {"use": "add", "other": "cosine"}]}', encoding);
    await page.setInputFiles("#file", join(folder, "saved.json"));
    await page.waitForSelector(at("chain[1].other"));
    assert.equal(await chain(page), "constant(2):add(cosine)");
  });
}
