// Chromium's own compiler takes the WGSL that the editor gives. It is stricter about constants than wgpu's.
import assert from "node:assert/strict";
import { DESKTOP } from "./browser.mjs";
import { listing, paste } from "./editing.mjs";
import { pageTest } from "./support.mjs";

const power = (base, exponent) => [base, { use: "power", exponent }];
const INFINITY = [1e30, { use: "multiply", other: 1e30 }];
/** Each has finite values, though some of its constants are not. */
const CHAINS = [
  ["perlin", { use: "min", other: power(0, -1) }],
  ["perlin", { use: "max", other: power(-1e30, 3) }],
  ["perlin", { use: "min", other: [...INFINITY, "abs", { use: "power", exponent: 0.5 }] }],
  ["perlin", { use: "add", other: power(1e-30, 1.45) }],
  ["perlin", { use: "clamp", min: "-inf", max: "inf" }],
  ["worley", "fbm"],
];

pageTest("WebGPU compiles shaders whose constants overflow", DESKTOP, "recipe=", async (page) => {
  const device = await page.evaluateHandle(async () => (await navigator.gpu.requestAdapter()).requestDevice());
  await page.selectOption("#form", "wgsl");
  await page.check("#gradient");
  for (const chain of CHAINS) {
    await paste(page, JSON.stringify({ version: 2, chain }));
    const code = await listing(page, "wgsl");
    assert.match(code, /fn noise_gradient/, JSON.stringify(chain));
    const messages = await device.evaluate(async (device, code) => {
      const { messages } = await device.createShaderModule({ code }).getCompilationInfo();
      return messages.map(({ message }) => message);
    }, code);
    assert.deepEqual(messages, [], JSON.stringify(chain));
  }
});
