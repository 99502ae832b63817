// Prints the frame rate of the drifting picture at 960×540, and the time that computing a frame takes.
import { DESKTOP, launch, visit } from "./browser.mjs";

const CASES = ["", "refined=false", "fractal=ridged", "basis=value", "basis=simplex", "basis=worley", "warp=0.4"];
const FRAMES = 120;

const browser = await launch();
console.log(`Chromium ${browser.version()}, 8 octaves`);
for (const settings of CASES) {
  const page = await browser.newPage(DESKTOP);
  await page.addInitScript(() => {
    const request = requestAnimationFrame;
    globalThis.timings = [];
    globalThis.requestAnimationFrame = (draw) =>
      request((now) => {
        const start = performance.now();
        draw(now);
        const { width, height } = document.querySelector("#map canvas");
        timings.push({ now, work: performance.now() - start, size: `${width}×${height}` });
      });
  });
  await visit(page, `octaves=8&refined=true&${settings}`);
  // The first second lets the compiler and the resolution settle.
  await page.waitForTimeout(1000 + (FRAMES * 1000) / 60);
  const timings = await page.evaluate((count) => timings.slice(-count - 1), FRAMES);
  const rate = ((timings.length - 1) * 1000) / (timings.at(-1).now - timings[0].now);
  const work = timings.map(({ work }) => work).sort((a, b) => a - b)[timings.length >> 1];
  const sizes = [...new Set(timings.map(({ size }) => size))].join(", ");
  console.log(`${settings || "Perlin fBm"}: ${rate.toFixed(1)} frames/s, ${work.toFixed(1)} ms each, at ${sizes}`);
  await page.close();
}
await browser.close();
