// The links of earlier releases open with the same bits.
//
// Those in links-0.1.json were written by the page of 0.1, but for the last of the octaves, which is from its manual.
// The hashes are of that page's heights and pixels, and of the values that its `ooc` gave for the copied command.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { DESKTOP, visit } from "./browser.mjs";
import { listing } from "./editing.mjs";
import { pageTest, renderedValues } from "./support.mjs";

const { octaves, editor } = JSON.parse(readFileSync(new URL("links-0.1.json", import.meta.url)));
const hash = (bytes) => createHash("sha256").update(bytes).digest("hex").slice(0, 16);
const hashInPage = async (page, bytes) => hash(Buffer.from(await page.evaluate(bytes), "base64"));

/** Checks the page, and then the link that it writes, as whoever is sent that would see it. */
async function checkWithItsLink(page, migrated, check) {
  await check(page);
  await page.waitForURL(migrated);
  const context = await page.context().browser().newContext({ ...DESKTOP, reducedMotion: "reduce" });
  const other = await context.newPage();
  await visit(other, page.url().split("#")[1]);
  await check(other);
  await context.close();
}

for (const { link, values } of octaves) {
  pageTest(`the octaves of 0.1 keep their bits: ${link}`, DESKTOP, link, (page) =>
    checkWithItsLink(page, /refined=/, async (page) => {
      assert.equal(await hashInPage(page, () => new Uint8Array(heights().buffer).toBase64()), values);
    }),
  );
}

for (const [index, { link, values, pixels }] of editor.entries()) {
  pageTest(`a recipe of 0.1 keeps its bits and its parts: link ${index}`, DESKTOP, link, (page) =>
    checkWithItsLink(page, /version%22%3A2/, async (page) => {
      const [old, migrated] = [new URLSearchParams(link).get("recipe"), await listing(page, "json")].map((it) => JSON.parse(it));
      assert.deepEqual([old.version, migrated.version], [1, 2]);
      assert.deepEqual(Object.keys(migrated.parts ?? {}), Object.keys(old.parts ?? {}));
      assert.equal(hash(renderedValues(await listing(page, "command"))), values);
      const drawn = () => {
        const { data } = document.querySelector("#picture canvas").getContext("2d").getImageData(0, 0, 512, 512);
        return new Uint8Array(data.buffer).toBase64();
      };
      assert.equal(await hashInPage(page, drawn), pixels);
    }),
  );
}
