// Uses the demonstration of octaves as a person would.
import assert from "node:assert/strict";
import { DESKTOP, PAGE, PHONE } from "./browser.mjs";
import { assertDrawn, copiedBy, pageTest, read, renderedValues, shell } from "./support.mjs";

const readout = (page) => page.textContent("#readout");
const picture = (page) => page.$eval("#map canvas", (canvas) => canvas.toDataURL());
const texts = (page, selector) => page.locator(selector).allTextContents();
const changed = (page, before) =>
  page.waitForFunction((old) => document.querySelector("#map canvas").toDataURL() !== old, before);
const settled = (page, weight) =>
  page.waitForFunction(
    (weight) => document.querySelector("#strip li + li .weight").textContent === weight && resolution.hidden,
    weight,
  );

/** The lowest and highest red of each canvas. */
const reds = (page, selector) =>
  page.$$eval(selector, (canvases) =>
    canvases.map((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const sorted = data.filter((_, index) => index % 4 === 0).sort();
      return [sorted[0], sorted.at(-1)];
    }),
  );

pageTest("it opens with a map in slate and amber, and a panel for each octave", DESKTOP, "", async (page) => {
  assert.equal(await readout(page), "4 octaves · gain 0.55 · lacunarity 2.00");
  assert.deepEqual(await page.$eval("#map canvas", ({ width, height }) => [width, height]), [960, 540]);
  const [[dark, light]] = await reds(page, "#map canvas");
  assert.ok(dark < 40 && light > 220, `${dark} to ${light}`);
  assert.deepEqual(await texts(page, "#strip .weight"), ["1.000", "0.550", "0.303", "0.166"]);
  const contrasts = (await reds(page, "#strip canvas")).map(([low, high]) => high - low);
  assert.ok(contrasts[1] > contrasts[2] && contrasts[2] > contrasts[3] && contrasts[3] > 0, `${contrasts}`);
  assert.ok(await page.isHidden("#notice"));
  assert.equal(await page.inputValue("[name=refined]"), "true");
  assert.match(await page.textContent("#command"), /"perlin:fbm/);
});

pageTest("it drifts until it is paused", { ...DESKTOP, reducedMotion: "no-preference" }, "", async (page) => {
  await changed(page, await picture(page));
  await page.click("#pause");
  await settled(page, "0.550");
  const paused = await picture(page);
  await page.waitForTimeout(200);
  assert.equal(await picture(page), paused);
});

pageTest("a click cycles the octaves, and a drag sets the gain", DESKTOP, "", async (page) => {
  for (const octaves of [6, 8, 1, 2, 4]) {
    const before = await picture(page);
    await page.click("#map");
    assert.match(await readout(page), new RegExp(`^${octaves} octave.* gain 0.55`));
    assert.equal(await page.locator("#strip li").count(), octaves);
    await changed(page, before);
  }
  const [before, { x, y, height }] = [await picture(page), await page.locator("#map").boundingBox()];
  await page.mouse.move(x + 300, y + 100);
  await page.mouse.down();
  await page.mouse.move(x + 300, y - 20, { steps: 3 });
  assert.match(await readout(page), /gain 0.20/);
  await page.mouse.move(x + 300, y + (height * 6) / 7, { steps: 3 });
  await page.mouse.up();
  await page.mouse.move(x + 300, y + 100);
  assert.match(await readout(page), /^4 octaves · gain 0.80/);
  await settled(page, "0.800");
  assert.notEqual(await picture(page), before);
});

pageTest("the keyboard does the same", DESKTOP, "", async (page) => {
  for (const key of ["ArrowDown", "ArrowDown", "ArrowUp", "Enter", "Space"]) await page.keyboard.press(key);
  assert.match(await readout(page), /^8 octaves · gain 0.57/);
});

pageTest("touch does the same, at a phone's width", PHONE, "", async (page) => {
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
  await page.tap("#map");
  const { x, y, height } = await page.locator("#map").boundingBox();
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...shares) =>
    session.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: shares.map((share) => ({ x: x + 50, y: y + share * height })),
    });
  await touch("touchStart", 0.9);
  await touch("touchMove", 0.5);
  await touch("touchMove", 1 / 7);
  await touch("touchEnd");
  await settled(page, "0.300");
  assert.match(await readout(page), /^6 octaves · gain 0.30/);
  assert.equal(await page.evaluate(() => scrollY), 0);
});

pageTest("the URL keeps the settings", DESKTOP, "", async (page) => {
  await page.selectOption("[name=basis]", "simplex");
  await page.selectOption("[name=fractal]", "ridged");
  await page.fill("[name=lacunarity]", "2.4");
  await page.fill("[name=warp]", "0.3");
  await page.fill("[name=seed]", "18446744073709551615");
  const query = "basis=simplex&fractal=ridged&octaves=4&gain=0.55&lacunarity=2.4&warp=0.3&seed=18446744073709551615&refined=true";
  await page.waitForURL(`${PAGE}#${query}`);
  const before = await picture(page);
  await page.reload();
  await page.waitForSelector("#plot .measured");
  assert.equal(await picture(page), before);
});

pageTest("a damaged URL gives defaults and a notice", DESKTOP, "octaves=6&gain=%E0%A4%A&basis=<b>x</b>", async (page) => {
  assert.equal(await readout(page), "6 octaves · gain 0.55 · lacunarity 2.00");
  assert.match(await page.innerText("#notice"), /damaged.*gain=.*basis=<b>x<\/b>/);
  assert.equal(await page.inputValue("[name=basis]"), "perlin");
  assert.equal(await page.inputValue("[name=refined]"), "false");
});

pageTest("the measured slope stands beside the stated one", DESKTOP, "octaves=8&gain=0.5", async (page) => {
  assert.equal(await page.textContent("#stated"), "stated −3.00");
  assert.match(await page.textContent("#measured"), /^measured −(2\.9|3\.0)\d$/);
  assert.equal(await page.locator("#plot .stated").count(), 1);
});

for (const [device, settings] of [
  [{ ...DESKTOP, reducedMotion: "no-preference" }, "octaves=8"],
  [PHONE, "basis=worley&fractal=ridged_cascade&gain=0.7&lacunarity=1.83&warp=0.45&seed=18446744073709551615"],
  [PHONE, "basis=simplex&fractal=turbulence&octaves=8&lacunarity=3"],
  [PHONE, "basis=value&fractal=ridged&octaves=1"],
  [PHONE, "basis=super_simplex&refined=true&warp=0.3"],
  [PHONE, "basis=worley&refined=true"],
  [PHONE, "fractal=hybrid&octaves=2&warp=1"],
  [PHONE, "basis=worley&fractal=multifractal&gain=0.9"],
]) {
  pageTest(`the copied command gives the same field natively: ${settings}`, device, settings, async (page) => {
    if ((await page.textContent("#pause")) === "Pause") await page.click("#pause");
    assert.match(await copiedBy(page, "[data-copies=rust]"), /^use fractal_combinators::prelude::\*;/);
    const command = await copiedBy(page, "[data-copies=command]");
    shell(command);
    const values = renderedValues(command);
    assert.deepEqual(await page.evaluate(compare, values.toString("base64")), { count: values.length / 4, different: 0 });
    await assertDrawn(page, "#map canvas", read("field.png"));
  });
}

/** Runs in the page: compares its heights with those of `ooc`. */
function compare(values) {
  const bytes = Uint8Array.from(atob(values), (character) => character.charCodeAt(0));
  const [native, ours] = [new Uint32Array(bytes.buffer), new Uint32Array(heights().buffer)];
  return { count: ours.length, different: ours.filter((bits, index) => bits !== native[index]).length };
}
