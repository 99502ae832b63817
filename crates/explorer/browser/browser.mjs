// Opens the built explorer, from disk, in headless Chromium.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export const PAGE = new URL("../../../target/explorer.html", import.meta.url).href;
export const DESKTOP = { viewport: { width: 1280, height: 1000 } };
export const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true };
/** The explorer starts paused for those who ask for less motion. */
export const STILL = { reducedMotion: "reduce" };

/** @returns {Promise<import("playwright-core").Browser>} */
export function launch() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) {
    throw new Error("Chromium is missing: run .ci/install, or `apt-get install chromium`, or set CHROMIUM to its path");
  }
  const offline = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
  const withoutGpu = ["--disable-gpu", "--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader"];
  return chromium.launch({ executablePath, args: ["--no-first-run", ...withoutGpu, ...offline] });
}

/**
 * Opens the page with these settings, and waits until it has drawn everything.
 * @param {import("playwright-core").Page} page
 * @param {string} settings
 */
export async function visit(page, settings) {
  await page.goto(`${PAGE}#${settings}`);
  await page.waitForSelector("#plot .measured, #editor[aria-busy=false]", { state: "attached" });
}
