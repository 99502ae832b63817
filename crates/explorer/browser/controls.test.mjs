// The editor's menus, buttons, shortcuts and picture do what was meant, and no more.
import assert from "node:assert/strict";
import { DESKTOP, PHONE } from "./browser.mjs";
import { at, button, chain, choices, choose, drawn, frame, link, linkMenu, pictures, retype, stepMenu } from "./editing.mjs";
import { pageTest } from "./support.mjs";

const HILLS = link({ chain: ["super_simplex", { use: "fbm", octaves: 2 }] });
const pressAll = async (page, ...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};

pageTest("typing on a closed menu searches it, and only Enter adds", DESKTOP, link({ chain: "cosine" }), async (page) => {
  await page.focus(linkMenu("chain"));
  await page.keyboard.type("curve");
  assert.equal(await page.locator("#steps li").count(), 1);
  await page.keyboard.press("Enter");
  assert.match(await chain(page), /^cosine:curve[^:]*$/);
  for (const [typed, name] of [["ping pong", "ping_pong"], ["mosaic", "per_cell"], ["min", "min"]]) {
    await page.focus(stepMenu("chain[1]"));
    await page.keyboard.type(`${typed}\n`);
    assert.equal(await page.textContent(stepMenu("chain[1]")), name);
  }
  await page.keyboard.type("no such thing\n");
  assert.equal(await page.innerText("#choices"), "Nothing matches.");
});

pageTest("arrows in a menu change nothing until Enter", DESKTOP, HILLS, async (page) => {
  for (const menu of ["#gallery", stepMenu("chain[0]"), stepMenu("chain[1]")]) {
    await page.focus(menu);
    await pressAll(page, ...Array(10).fill("ArrowDown"), "Escape");
  }
  assert.ok(await page.isDisabled("#undo"));
  await pressAll(page, ...Array(10).fill("ArrowDown"), ...Array(7).fill("ArrowUp"), "Enter");
  assert.equal(await chain(page), "super_simplex:ridged{octaves=2}");
});

pageTest("the menus have a group and a line for the whole vocabulary", DESKTOP, HILLS, async (page) => {
  const { bases, presets, links } = await page.evaluate(async () => {
    const bytes = Uint8Array.from(atob(wasm.textContent), (character) => character.charCodeAt(0));
    const { exports } = (await WebAssembly.instantiate(bytes)).instance;
    const length = exports.vocabulary();
    const address = exports.text_buffer(length);
    return JSON.parse(new TextDecoder().decode(new Uint8Array(exports.memory.buffer, address, length))).value;
  });
  for (const [menu, signatures] of [[linkMenu("chain"), links], [stepMenu("chain[0]"), [...bases, ...presets]]]) {
    const offered = await choices(page, menu);
    assert.deepEqual(offered.map(([, name]) => name).sort(), signatures.map(({ name }) => name).sort(), "see glossary.js");
    assert.ok(offered.every(([group, , line]) => line.length > 10 && offered.filter((it) => it[0] === group).length <= 10));
  }
});

pageTest("a double click acts once", DESKTOP, link({ chain: ["cosine", "abs", "transpose", "polar"] }), async (page) => {
  await page.dblclick(button("chain[1]", "Remove"));
  assert.equal(await chain(page), "cosine:transpose():polar()");
  await page.dblclick(button("chain[2]", "Move up"));
  assert.equal(await chain(page), "cosine:polar():transpose()");
  await page.dblclick(stepMenu("chain[1]"));
  assert.ok(await page.isVisible("#menu"));
  await page.dblclick("#menu [data-name=abs]");
  assert.equal(await chain(page), "cosine:abs():transpose()");
});

pageTest("so does a double tap", PHONE, link({ chain: ["cosine", "abs", "transpose"] }), async (page) => {
  const { x, y } = await page.locator(button("chain[1]", "Remove")).boundingBox();
  await Promise.all([1, 2].map(() => page.touchscreen.tap(x + 10, y + 10)));
  assert.equal(await chain(page), "cosine:transpose()");
});

pageTest("Ctrl+Z undoes and Ctrl+Shift+Z redoes, in a field or out of it", DESKTOP, HILLS, async (page) => {
  await choose(page, linkMenu("chain"), "abs");
  await retype(page, at("chain[1].gain"), "0.25");
  await page.keyboard.press("Control+z");
  assert.equal(await page.evaluate(() => document.activeElement.dataset.place), "chain[1].gain");
  assert.equal(await chain(page), "super_simplex:fbm{octaves=2}:abs()");
  await page.click("h1");
  await pressAll(page, "Meta+z", "Control+z");
  assert.equal(await chain(page), "super_simplex:fbm{octaves=2}");
  await pressAll(page, "Control+Shift+Z", "Control+y");
  assert.equal(await chain(page), "super_simplex:fbm{octaves=2, gain=0.25}:abs()");
  assert.ok(await page.isDisabled("#redo"));

  await page.click("summary:text('Open a recipe')");
  await retype(page, "#pasted", "x");
  await page.keyboard.press("Control+z");
  assert.equal(await page.inputValue("#pasted"), "");
  assert.match(await chain(page), /gain=0.25/);
});

function assertNear({ x, y, span }, expected) {
  assert.ok([x, y, span].every((it, index) => Math.abs(it - expected[index]) < 0.01), `${[x, y, span]}, not ${expected}`);
}

pageTest("the picture follows a drag, and zooms about the pointer", DESKTOP, HILLS, async (page) => {
  const [{ x, y, width }, before] = [await page.locator("#picture").boundingBox(), await pictures(page, "#picture canvas")];
  const moveTo = (across, down) => page.mouse.move(x + across * width, y + down * width, { steps: 4 });
  await moveTo(0.5, 0.5);
  await page.mouse.down();
  await moveTo(0.25, 0.75);
  await page.mouse.up();
  assertNear(await frame(page), [1, -1, 4]);
  assert.notDeepEqual(await pictures(page, "#picture canvas"), before);
  for (const span of ["2.828", "2"]) {
    await page.mouse.wheel(0, -200);
    await page.waitForFunction((span) => document.forms.frame.span.value === span, span);
  }
  assertNear(await frame(page), [1.5, 0.5, 2]);
  await pressAll(page, "ArrowRight", "-");
  assertNear(await frame(page), [0.75, -0.5, 4]);
  await page.click("#zoom-in");
  assertNear(await frame(page), [1.75, 0.5, 2]);
  assert.deepEqual(await page.locator("#picture canvas").boundingBox(), await page.locator("#picture").boundingBox());
  await page.click("#undo");
  assert.deepEqual(await pictures(page, "#picture canvas"), before);
});

pageTest("zooming stops where f32 gives out, and a frame beyond that says so", DESKTOP, `x=1000&${HILLS}`, async (page) => {
  await page.focus("#picture");
  await pressAll(page, ...Array(8).fill("+"));
  assert.equal((await frame(page)).span, 1);
  assert.ok(await page.isHidden("#too-fine"));
  await page.fill("#frame [name=x]", "1e7");
  assert.ok(await page.isVisible("#too-fine"));
});

const SHIFTED = link({ chain: ["perlin", { use: "shift", offsets: [1e7, 1e7] }] });

pageTest("so does a recipe that shifts itself that far", DESKTOP, SHIFTED, async (page) => {
  await page.waitForSelector("#too-fine", { state: "visible" });
});

pageTest("two fingers zoom it", PHONE, HILLS, async (page) => {
  const { x, y, width } = await page.locator("#picture").boundingBox();
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...shares) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints: shares.map((share) => ({ x: x + share * width, y: y + width / 2 })) });
  await touch("touchStart", 0.3, 0.7);
  await touch("touchMove", 0.1, 0.9);
  await touch("touchEnd");
  assertNear(await frame(page), [1, 1, 2]);
  assert.deepEqual(await page.evaluate(() => [scrollY, visualViewport.scale]), [0, 1]);
});

for (const [pose, viewport] of Object.entries({ upright: PHONE.viewport, "with its keyboard up": { width: 390, height: 450 }, "on its side": { width: 844, height: 390 } })) {
  const long = link({ chain: ["super_simplex", ...Array(8).fill({ use: "scale", factor: 1.1 })] });
  pageTest(`a phone ${pose} keeps the picture and Undo in view`, { ...PHONE, viewport }, long, async (page) => {
    const isInView = (selector) =>
      page.$eval(selector, (it) => {
        const { left, right, top, bottom } = it.getBoundingClientRect();
        return [top + 2, bottom - 2].every((down) => it.contains(document.elementFromPoint((left + right) / 2, down)));
      });
    for (const field of [at("chain[8].factor"), at("chain[4].factor"), at("chain[1].factor")]) {
      await page.focus(field);
      await page.keyboard.type("2");
      await drawn(page);
      for (const selector of ["#picture", "#undo", field]) assert.ok(await isInView(selector), `${selector} at ${field}`);
    }
  });
}
