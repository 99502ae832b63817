// The editor of recipes.

/** As `Frame::SIDE`. */
const PICTURE_SIDE = 512;
const THUMBNAIL_SIDE = 96;
const MOST_UNDONE = 100;
const FIRST_RECIPE = JSON.stringify({
  version: 1,
  chain: [{ use: "simplex", refined: true }, { use: "fbm", octaves: 5 }, { use: "warp", by: "perlin", strength: 0.3 }],
});
/** @type {{section: string, name: string, frame: string, recipe: object}[]} */
const GALLERY = JSON.parse(byId("entries").textContent);

const frameControls = byId("frame").elements;
let draft = new Draft(FIRST_RECIPE);
/** @type {Steps} */
let steps;
/** @type {[recipe: string, frame: string][]} */
const undone = [];
/** Counts the changes, so that drawing can stop once it is out of date. */
let revision = 0;
/** The field that made the last change. All that is typed there is undone at once. @type {?Element} */
let typedIn = null;

/** Runs an action, and gives the mistake that stopped it. @param {() => *} action @returns {Promise<Fault | undefined>} */
async function faultOf(action) {
  try {
    await action();
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
}

/** @param {string[][]} pairs @returns {string[][]} Those that were refused. */
function setFrame(pairs) {
  engine.wasm.reset_frame();
  return pairs.filter(([key, value]) => !engine.setFrame(key, value));
}

/** @param {string} text @param {string} [frame] A URL's query. */
function openRecipe(text, frame) {
  engine.given(text).ask("read_recipe");
  edit(() => {
    draft = new Draft(text);
    if (frame !== undefined) setFrame([...new URLSearchParams(frame)]);
  }, "#gallery");
}

/** @param {string[][]} pairs The keys and values of a URL. */
async function openEditor(pairs) {
  const [, text] = pairs.find(([key]) => key === "recipe");
  const damaged = setFrame(pairs.filter(([key]) => key !== "recipe"));
  const fault = await faultOf(() => openRecipe(text || FIRST_RECIPE));
  reportDamage(damaged);
  if (!fault) return;
  layOut();
  offerToMend(text, "This link's recipe", fault);
}

/** Keeps text that is no recipe where it can be corrected. @param {string} text @param {string} what @param {Fault} fault */
function offerToMend(text, what, fault) {
  byId("pasted").value = text;
  byId("pasted").parentElement.open = true;
  notify(`${what} cannot be opened: ${fault.message}`);
}

/** @param {string} text */
async function openText(text) {
  const fault = await faultOf(() => openRecipe(text));
  if (fault) offerToMend(text, "This recipe", fault);
}

/** @param {() => void} change @param {string} [focus] With this selector, the controls are laid out anew. */
function edit(change, focus) {
  const before = [draft.text(), engine.text("frame_query")];
  notify();
  change();
  const field = !focus && document.activeElement.matches("input") ? document.activeElement : null;
  if (steps && !(field && field === typedIn) && undone.push(before) > MOST_UNDONE) undone.shift();
  typedIn = field;
  if (!focus) return void redraw();
  layOut();
  document.querySelector(focus)?.focus({ preventScroll: true });
}

function layOut() {
  steps = new Steps(draft, edit);
  byId("steps").replaceChildren(...steps.sections);
  for (const [key, value] of new URLSearchParams(engine.text("frame_query"))) {
    frameControls[key].value = value;
    frameControls[key].removeAttribute("aria-invalid");
  }
  redraw();
}

/** Draws the picture and then each step's, giving way to the browser as it goes. */
async function redraw() {
  const mine = ++revision;
  const dimensions = Number(frameControls.dimensions.value);
  ["z", "w"].forEach((axis, index) => (frameControls[axis].parentElement.hidden = dimensions < 3 + index));
  byId("undo").disabled = !undone.length;
  byId("editor").ariaBusy = "true";
  let rested = -Infinity;
  /** @type {() => Promise<boolean>} */
  const isWanted = async () => {
    if (performance.now() - rested > FRAME_BUDGET) {
      await new Promise((resume) => setTimeout(resume));
      rested = performance.now();
    }
    return mine === revision && !byId("editor").hidden;
  };
  /** @type {(canvas: HTMLCanvasElement, chain: Step[], side: number) => Promise<?number[]>} */
  const draw = async (canvas, chain, side) => {
    if (!(await isWanted())) return null;
    canvas.classList.add("stale");
    engine.given(draft.text(chain)).ask("begin_picture", side);
    for (let rows = 1; await isWanted(); ) {
      const [start, range] = [performance.now(), engine.ask("advance_picture", rows)];
      if (performance.now() - start < FRAME_BUDGET / 2) rows = Math.min(2 * rows, side);
      if (!range) continue;
      paint(canvas, engine.finished(side));
      canvas.classList.remove("stale");
      return range;
    }
    return null;
  };

  const fault = await faultOf(async () => {
    const range = await draw(document.querySelector("#picture canvas"), draft.chain, PICTURE_SIDE);
    if (range) write(byId("range"), range.map((end) => String(Number(end.toPrecision(3))).replace("-", "−")).join(" to "));
  });
  if (!(await isWanted())) return;
  showFault(fault);
  await showListing();
  await keepInUrl();
  for (const { canvas, chain, length } of steps.thumbnails) {
    await faultOf(() => draw(canvas, chain.slice(0, length), THUMBNAIL_SIDE));
  }
  if (mine === revision) byId("editor").ariaBusy = "false";
}

/** @param {Fault | undefined} fault */
function showFault(fault) {
  write(byId("fault"), fault?.message ?? "");
  byId("fault").hidden = !fault;
  byId("range").hidden = Boolean(fault);
  for (const marked of document.querySelectorAll(".wrong")) marked.classList.remove("wrong");
  if (fault?.place) document.querySelector(Steps.selector(fault.place))?.classList.add("wrong");
  // The picture may be off the screen, so the message stands at its step too.
  document.querySelector(".remark-on-step")?.remove();
  const remark = element("p", { className: "remark-on-step" }, fault?.message.replace(`at ${fault.place}: `, "") ?? "");
  document.querySelector(".wrong")?.closest("li")?.querySelector(".body").append(remark);
}

async function showListing() {
  const [form, gradient] = [byId("form").value, byId("gradient")];
  gradient.parentElement.hidden = !["wgsl", "glsl"].includes(form);
  byId("listing").dataset.form = form;
  const code = () => engine.given(`${form} ${draft.text()}`).ask("code", Number(gradient.checked));
  const fault = await faultOf(() => write(byId("listing"), code()));
  if (fault) write(byId("listing"), fault.message);
  byId("copy").disabled = Boolean(fault);
}

/** The URL keeps the last recipe that could be read. Browsers limit how often it may change. */
async function keepInUrl() {
  const [text, frame] = [draft.text(), engine.text("frame_query")];
  if (await faultOf(() => engine.given(text).ask("read_recipe"))) return;
  clearTimeout(settling);
  settling = setTimeout(() => {
    if (!byId("editor").hidden) history.replaceState(null, "", `#${frame}&recipe=${encodeURIComponent(text)}`);
  }, 200);
}

byId("gallery").append(new Option("Open a gallery entry…", ""));
for (const label of new Set(GALLERY.map(({ section }) => section))) {
  const options = GALLERY.flatMap(({ section, name }, index) => (section === label ? [new Option(name, index)] : []));
  byId("gallery").append(element("optgroup", { label }, ...options));
}
byId("gallery").addEventListener("change", ({ target: { value } }) => {
  if (value) openRecipe(JSON.stringify(GALLERY[value].recipe), GALLERY[value].frame);
});
byId("add-part").addEventListener("click", () => edit(() => draft.addPart(), "#steps > :last-child input"));
byId("undo").addEventListener("click", () => {
  const [text, frame] = undone.pop();
  typedIn = null;
  byId("gallery").value = "";
  draft = new Draft(text);
  setFrame([...new URLSearchParams(frame)]);
  layOut();
});
byId("open").addEventListener("click", () => openText(byId("pasted").value));
byId("file").addEventListener("change", async ({ target }) => {
  const text = await target.files[0]?.text();
  // The same file can then be opened again.
  target.value = "";
  if (text !== undefined) openText(text);
});
byId("frame").addEventListener("submit", (event) => event.preventDefault());
byId("frame").addEventListener("input", ({ target }) => {
  edit(() => target.setAttribute("aria-invalid", String(!engine.setFrame(target.name, target.value))));
});
byId("frame").addEventListener("change", ({ target }) => {
  if (target.getAttribute("aria-invalid") !== "true") return;
  const rules = { seed: "A seed is a whole number from 0 to 18446744073709551615", span: "A width is from 1e-9 to 1e9" };
  notify(`${rules[target.name] ?? "A coordinate is from −1e9 to 1e9"}. The last one is kept.`);
  target.value = new URLSearchParams(engine.text("frame_query")).get(target.name);
  target.removeAttribute("aria-invalid");
});
for (const id of ["form", "gradient"]) byId(id).addEventListener("change", showListing);
byId("copy").addEventListener("click", async () => {
  await showListing();
  if (!byId("copy").disabled) copy(byId("copy"), byId("listing"));
});
