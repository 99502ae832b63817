// What both views use.

/** The milliseconds without a change after which slower work is done. */
const PAUSE = 200;

/** @type {(id: string) => HTMLElement} */
const byId = (id) => document.getElementById(id);

/** Shows a message, or with none hides the last. @param {string} message */
function notify(message = "") {
  write(byId("notice"), message);
  byId("notice").hidden = !message;
}

/** Puts a message beside a field, or with none takes the last away. @param {HTMLElement} field @param {string} [message] */
function remarkOn(field, message) {
  const place = field.closest("label") ?? field;
  if (place.nextElementSibling?.matches(".problem")) place.nextElementSibling.remove();
  field.ariaInvalid = String(Boolean(message));
  if (!message) return;
  place.after(element("p", { className: "problem", role: "alert" }, message));
  if (field === document.activeElement) place.nextElementSibling.scrollIntoView({ block: "nearest" });
}

/** @param {string[][]} damaged The keys and values of a URL that were refused. */
function reportDamage(damaged) {
  const quoted = damaged.slice(0, 5).map((pair) => `“${pair.join("=").slice(0, 40)}”`);
  notify(quoted.length ? `This link is damaged, so defaults stand in for ${quoted.join(", ")}.` : "");
}

/** Sets text only if it differs, which spares a layout and keeps a selection. @param {Element} element @param {string} text */
function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @param {HTMLCanvasElement} canvas @param {ImageData} picture */
function paint(canvas, picture) {
  if (canvas.width !== picture.width) canvas.width = picture.width;
  if (canvas.height !== picture.height) canvas.height = picture.height;
  canvas.getContext("2d", { alpha: false }).putImageData(picture, 0, 0);
}

/** Children that are strings stay text. @param {string} tag @param {object} properties @param {...(Node | string)} children @returns {HTMLElement} */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @type {Map<HTMLButtonElement, number>} */
const labelTimers = new Map();

/** @param {HTMLButtonElement} button @param {HTMLElement} listing */
async function copy(button, listing) {
  button.dataset.label ??= button.textContent;
  try {
    await navigator.clipboard.writeText(listing.textContent);
    write(button, "Copied");
  } catch {
    getSelection().selectAllChildren(listing);
    write(button, "Selected: now copy it");
  }
  // An earlier copy's timer would cut this answer short.
  clearTimeout(labelTimers.get(button));
  labelTimers.set(button, setTimeout(() => write(button, button.dataset.label), 1500));
}

const engine = await Engine.load(byId("wasm").textContent).catch((error) => {
  notify("The explorer needs a browser with WebAssembly SIMD.");
  throw error;
});
/** @type {Vocabulary} */
const vocabulary = engine.ask("vocabulary");
