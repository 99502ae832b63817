// Redraws the pictures in the docs, and leaves whole pages at both widths in target/ to look at.
import { fileURLToPath } from "node:url";
import { DESKTOP, PHONE, STILL, launch, visit } from "./browser.mjs";

/** @type {(path: string) => string} */
const inWorkspace = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

const browser = await launch();
for (const [path, device, settings = "octaves=6&gain=0.6&refined=true"] of [
  ["docs/images/explorer.png", { viewport: { width: 1228, height: 900 }, deviceScaleFactor: 0.65 }],
  ["target/explorer-desktop.png", DESKTOP],
  ["target/explorer-phone.png", PHONE],
  ["docs/images/editor.png", { viewport: { width: 1228, height: 900 }, deviceScaleFactor: 0.65 }, "recipe="],
  ["target/editor-desktop.png", DESKTOP, "recipe="],
  ["target/editor-phone.png", PHONE, "recipe="],
]) {
  const page = await browser.newPage({ ...device, ...STILL });
  await visit(page, settings);
  await page.screenshot({ path: inWorkspace(path), fullPage: true });
  console.log(path);
}
await browser.close();
