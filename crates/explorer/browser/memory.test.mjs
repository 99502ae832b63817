// No way of leaving the page or coming back to it loses work.
import assert from "node:assert/strict";
import { DESKTOP, visit } from "./browser.mjs";
import { at, chain, choose, drawn, frame, link, linkMenu, problem } from "./editing.mjs";
import { pageTest } from "./support.mjs";

const HILLS = link({ chain: ["super_simplex", "fbm"] });
const OCTAVES = at("chain[1].octaves");

/** Stops the page's timers, so that the URL stays behind the work. */
const holdUrl = (page) => page.evaluate(() => void (globalThis.setTimeout = () => 0));

pageTest("the draft outlasts Back, Back and Forward", DESKTOP, "", async (page) => {
  await page.click("#show-editor");
  await page.fill(OCTAVES, "7");
  await page.goBack();
  await page.goBack();
  await page.waitForURL("about:blank");
  await page.goForward();
  await page.click("#show-editor");
  assert.match(await chain(page), /octaves=7/);
  await page.click("#undo");
  assert.match(await chain(page), /octaves=5/);
});

for (const [way, leaveAndReturn] of Object.entries({
  "a reload": (page) => page.reload(),
  "Back and Forward": (page) => page.goBack().then(() => page.goForward()),
})) {
  pageTest(`${way} keeps the last instant's edits`, DESKTOP, HILLS, async (page) => {
    await holdUrl(page);
    await page.fill(OCTAVES, "7");
    await page.fill("#frame [name=seed]", "12");
    await page.fill(at("chain[1].gain"), "0.25");
    assert.doesNotMatch(page.url(), /gain/);
    await leaveAndReturn(page);
    assert.equal(await chain(page), "super_simplex:fbm{octaves=7, gain=0.25}");
    assert.equal((await frame(page)).seed, "12");
  });

  pageTest(`${way} keeps what was edited while a field was wrong`, DESKTOP, "", async (page) => {
    await page.click("#show-editor");
    await page.fill(OCTAVES, "many");
    await choose(page, linkMenu("chain"), "abs");
    await page.click("summary:text('Open a recipe')");
    await page.fill("#pasted", "{ half written");
    await leaveAndReturn(page);
    await drawn(page);
    assert.equal(await page.inputValue(OCTAVES), "many");
    assert.match(await problem(page, OCTAVES), /whole number/);
    assert.equal(await page.inputValue("#pasted"), "{ half written");
    await page.fill(OCTAVES, "2");
    assert.match(await chain(page), /octaves=2.*:abs\(\)$/);
  });

  pageTest(`${way} keeps the settings of the octaves, from either view`, DESKTOP, "", async (page) => {
    await holdUrl(page);
    await page.selectOption("[name=basis]", "worley");
    await leaveAndReturn(page);
    await page.waitForSelector("#plot .measured");
    assert.equal(await page.inputValue("[name=basis]"), "worley");
    await page.selectOption("[name=fractal]", "ridged");
    await page.click("#show-editor");
    await leaveAndReturn(page);
    await page.click("#show-octaves");
    assert.match(await page.textContent("#command"), /"worley.*:ridged/);
  });
}

pageTest("each link that was opened keeps its own latest draft", DESKTOP, HILLS, async (page) => {
  await page.fill(OCTAVES, "7");
  await visit(page, link({ chain: ["cosine", "fbm"] }));
  assert.equal(await chain(page), "cosine:fbm()");
  await page.fill(OCTAVES, "2");
  await page.goBack();
  assert.equal(await chain(page), "super_simplex:fbm{octaves=7}");
  await page.goForward();
  assert.equal(await chain(page), "cosine:fbm{octaves=2}");
});

pageTest("another tab takes up the draft, and a link leaves it one Undo away", DESKTOP, HILLS, async (page) => {
  await page.fill(OCTAVES, "7");
  const opened = async (settings) => {
    const tab = await page.context().newPage();
    await visit(tab, settings);
    return tab;
  };
  const second = await opened("");
  await second.click("#show-editor");
  assert.equal(await chain(second), "super_simplex:fbm{octaves=7}");
  const third = await opened(link({ chain: "cosine" }));
  assert.equal(await chain(third), "cosine");
  await page.reload();
  assert.equal(await chain(page), "super_simplex:fbm{octaves=7}");
  await third.click("#undo");
  assert.equal(await chain(third), "super_simplex:fbm{octaves=7}");
});

pageTest("where storage is blocked, the URL keeps the work", DESKTOP, HILLS, async (page) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("Access is denied", "SecurityError");
    };
    for (const kind of ["localStorage", "sessionStorage"]) Object.defineProperty(globalThis, kind, { get });
  });
  await page.reload();
  await page.fill(OCTAVES, "7");
  await page.waitForURL(/octaves%22%3A7/);
  await page.reload();
  assert.equal(await chain(page), "super_simplex:fbm{octaves=7}");
});
