// What the tests share. `cargo xtask explorer test` runs them, with OOC set.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { PAGE, STILL, launch, visit } from "./browser.mjs";

const browser = await launch();
export const folder = mkdtempSync(join(tmpdir(), "explorer-"));
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** A test on a fresh page, which must raise no error and load nothing but itself. */
export function pageTest(name, device, settings, body) {
  test(name, async (t) => {
    const context = await browser.newContext({ ...STILL, ...device, permissions: ["clipboard-read", "clipboard-write"] });
    t.after(() => context.close());
    const page = await context.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => request.url().startsWith(PAGE) || faults.push(request.url()));
    await visit(page, settings);
    await body(page);
    assert.deepEqual(faults, []);
  });
}

/** Runs commands in the folder, with our `ooc`. */
export const shell = (commands) => execFileSync("sh", ["-ec", `ooc() { "$OOC" "$@"; }\n${commands}`], { cwd: folder });
export const read = (name) => readFileSync(join(folder, name));

/** The bytes of the values that a copied command renders. */
export function renderedValues(command) {
  shell(command.replace(/(--palette .*)?-o field.png/, "-o field.npy"));
  const npy = read("field.npy");
  return npy.subarray(10 + npy.readUInt16LE(8));
}

/** Presses a button, and gives what it copied. */
export async function copiedBy(page, button) {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  // The answer is brief and may still stand from the last press, so it is cleared and then watched for.
  await page.$eval(button, (element) => {
    element.textContent = element.dataset.label ?? element.textContent;
    window.answered = false;
    const watcher = new MutationObserver(() => {
      if (element.textContent !== "Copied") return;
      window.answered = true;
      watcher.disconnect();
    });
    watcher.observe(element, { childList: true });
  });
  await page.click(button);
  await page.waitForFunction(() => window.answered, null, { polling: 20 });
  return page.evaluate(() => navigator.clipboard.readText());
}

/** How a canvas differs from a PNG: in how many bytes, and by how much at most. */
const colourDifference = (page, selector, png) =>
  page.$eval(
    selector,
    async (canvas, base64) => {
      const pixels = (image) => {
        const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
        context.drawImage(image, 0, 0);
        return context.getImageData(0, 0, image.width, image.height).data;
      };
      const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
      const [drawn, shown] = [pixels(await createImageBitmap(new Blob([bytes]))), pixels(canvas)];
      return {
        pixels: [shown.length / 4, drawn.length / 4],
        bytes: shown.filter((byte, index) => byte !== drawn[index]).length,
        gap: shown.reduce((gap, byte, index) => Math.max(gap, Math.abs(byte - drawn[index])), 0),
      };
    },
    png.toString("base64"),
  );

/** Both round values to 256 colours, and may part on a border. The palette's steepest step is 3. */
export async function assertDrawn(page, selector, png) {
  const { pixels, bytes, gap } = await colourDifference(page, selector, png);
  assert.equal(pixels[0], pixels[1]);
  assert.ok(gap <= 3, `colours differ by ${gap}`);
  assert.ok(bytes < pixels[0] / 1000, `${bytes} bytes differ`);
}
