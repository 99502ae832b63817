// What a person does in the editor, and sees there.

export const link = (recipe) => `recipe=${encodeURIComponent(JSON.stringify({ version: 2, ...recipe }))}`;
export const at = (place) => `[data-place="${place}"]`;
export const drawn = (page) => page.waitForSelector("#editor[aria-busy=false]");
export const button = (place, label) => `${at(place)} > .row > [aria-label="${label}"]`;
export const stepMenu = (place) => `${at(place)} > .row > .menu`;
export const linkMenu = (place) => `${at(place)} > .add`;

export async function choose(page, menu, name) {
  await page.click(menu);
  await page.click(`#menu [data-name="${name}"]`);
}

/** Each choice of a menu, as its group, its name and its line. */
export async function choices(page, menu) {
  await page.click(menu);
  const all = await page.$$eval("#menu [role=option]", (options) =>
    options.map(({ parentElement, children }) => [parentElement.ariaLabel, ...[...children].map((it) => it.innerText)]),
  );
  await page.keyboard.press("Escape");
  return all;
}

/** Key by key, so that every prefix takes effect. */
export async function retype(page, field, text) {
  await page.locator(field).selectText();
  await page.keyboard.type(text);
}

/** The message that stands beside a field. */
export const problem = (page, field) =>
  page.$eval(field, (control) => {
    const next = (control.closest("label") ?? control).nextElementSibling;
    return next?.matches(".problem") && next.checkVisibility() ? next.textContent : "";
  });

export async function paste(page, text) {
  if (await page.isHidden("#pasted")) await page.click("summary:text('Open a recipe')");
  await page.fill("#pasted", text);
  await page.click("#open");
}

export async function pictures(page, selector) {
  await drawn(page);
  return page.$$eval(selector, (canvases) => canvases.map((canvas) => canvas.toDataURL()));
}

export async function listing(page, form) {
  await drawn(page);
  await page.selectOption("#form", form);
  return page.textContent("#listing");
}

export const chain = async (page) => (await listing(page, "command")).split('"')[1];

/** The frame that is drawn, by the copied command and not by the fields. */
export async function frame(page) {
  const [, seed, x, y, step] = (await listing(page, "command")).match(/--seed (\d+) .*--origin ([^,]+),([^, ]+).* --step (\S+)/);
  return { seed, x: Number(x), y: Number(y), span: 512 * step };
}
