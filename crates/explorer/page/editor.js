// The editor of recipes.

const THUMBNAIL_SIDE = 96;
const FIRST_RECIPE = JSON.stringify({
  version: 2,
  chain: ["simplex", { use: "fbm", octaves: 5 }, { use: "warp", by: "perlin", strength: 0.3 }],
});

const frameControls = byId("frame").elements;
const changes = new Changes();
const picture = new Picture(
  () => Object.fromEntries(["x", "y", "span"].map((key) => [key, Number(frameSetting(key))])),
  moveTo,
);
let draft = new Draft(FIRST_RECIPE);
/** Until it has been shown, the first recipe is nobody's work, and is not worth an Undo. */
let hasDraft = false;
/** @type {Steps} */
let steps;
/** Counts the changes, so that drawing can stop once it is out of date. */
let revision = 0;

/** @type {View} */
const editorView = {
  visits: new Visits("editor"),
  resume() {
    const latest = recall("editor");
    if (latest) setWork(latest);
    hasDraft ||= Boolean(latest);
    changes.resume();
  },
  restore: (kept) => edit(() => setWork(kept), "#gallery"),
  openLink: openEditorLink,
  query: () => `${work().frame}&recipe=${encodeURIComponent(work().recipe)}`,
  show: layOut,
};

/** Runs an action, and gives the mistake that stopped it. @param {() => *} action @returns {Promise<Fault | undefined>} */
async function faultOf(action) {
  try {
    await action();
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
}

/** @param {Iterable<string[]>} pairs @returns {string[][]} Those that were refused. */
function setFrame(pairs) {
  engine.wasm.reset_frame();
  return [...pairs].filter(([key, value]) => !engine.setFrame(key, value));
}

/** @param {string} key @returns {string} */
function frameSetting(key) {
  return new URLSearchParams(engine.text("frame_query")).get(key);
}

/** @returns {Work} */
function work() {
  return { recipe: draft.text(), frame: engine.text("frame_query") };
}

/** @param {Work} work */
function setWork({ recipe, frame }) {
  draft = new Draft(recipe);
  setFrame(new URLSearchParams(frame));
}

/**
 * @param {() => void} change
 * @param {Element | string} cause The control that made it. Or a selector to focus, once the controls are laid out anew.
 */
function edit(change, cause) {
  const [before, source] = [work(), cause instanceof Element ? cause : null];
  change();
  notify();
  if (hasDraft) changes.record(before, work(), source);
  if (source) return void redraw();
  layOut();
  document.querySelector(cause)?.focus({ preventScroll: true });
}

/** @param {"undo" | "redo"} way */
function travel(way) {
  const [other, place] = [changes.travel(way, work()), document.activeElement.dataset.place];
  if (!other) return;
  setWork(other);
  layOut();
  if (place) document.querySelector(Steps.selector(place))?.focus({ preventScroll: true });
}

/** A square beyond the frame's limits changes nothing. @param {Square} square @param {Element} source */
function moveTo(square, source) {
  const before = work().frame;
  edit(() => {
    if (!Object.entries(square).every(([key, value]) => engine.setFrame(key, value))) setFrame(new URLSearchParams(before));
  }, source);
  showFrame();
}

/** @param {HTMLInputElement | HTMLSelectElement} field @param {string} text @returns {string | undefined} Why it is refused. */
function typeInFrame(field, text) {
  const rules = { seed: SEED_RULE, span: "A width is from 1e−9 to 1e9." };
  const { value, problem } = field.name === "seed" ? { value: plainly(text) } : readTyped("number", text);
  if (problem && text.trim()) return problem;
  let isTaken = false;
  edit(() => (isTaken = engine.setFrame(field.name, value)), field);
  if (!isTaken) return rules[field.name] ?? "A coordinate is from −1e9 to 1e9.";
}

function showFrame() {
  for (const field of frameControls) {
    field.value = frameSetting(field.name);
    remarkOn(field);
  }
}

function layOut() {
  hasDraft = true;
  steps = new Steps(draft, edit);
  byId("steps").replaceChildren(...steps.sections);
  showFrame();
  redraw();
}

/** The place of the output that is drawn, which is 0 for a plain chain. @returns {number} */
const shownOutput = () => Math.max(byId("shown").selectedIndex, 0);

/** Brings the menu of outputs up to date. @returns {Chain | undefined} The one that is drawn. */
function showOutputs() {
  const [control, names, shown] = [byId("shown"), [...draft.outputs.keys()], shownOutput()];
  if (String(names) !== String([...control.options].map(({ value }) => value))) {
    const kept = names.includes(control.value) ? control.value : (names[shown] ?? names[0]);
    control.replaceChildren(...names.map((name) => new Option(name, name, false, name === kept)));
  }
  control.parentElement.hidden = names.length < 2;
  return draft.outputs.get(control.value);
}

/** Keeps the work at once. Then draws the picture and each step's, giving way to the browser as it goes. */
async function redraw() {
  const mine = ++revision;
  editorView.visits.keep(work());
  // A link must open for whoever is sent it.
  faultOf(() => {
    const wholes = engine.given(draft.text()).ask("whole_parameters");
    // A link's frame is set before anything is laid out.
    steps?.sliders.setWhole(wholes);
    editorView.visits.link(editorView.query());
  });
  const axes = showOutputs()?.axes;
  const dimensions = axes?.length ?? Number(frameSetting("dimensions"));
  frameControls.dimensions.parentElement.hidden = Boolean(axes);
  ["z", "w"].forEach((axis, index) => (frameControls[axis].parentElement.hidden = dimensions < 3 + index));
  byId("undo").disabled = !changes.undone.length;
  byId("redo").disabled = !changes.redone.length;
  byId("editor").ariaBusy = "true";
  picture.follow();
  let rested = -Infinity;
  /** @type {() => Promise<boolean>} */
  const isWanted = async () => {
    if (performance.now() - rested > FRAME_BUDGET) {
      await new Promise((resume) => setTimeout(resume));
      rested = performance.now();
    }
    return mine === revision && !byId("editor").hidden;
  };
  /** @type {(canvas: HTMLCanvasElement, text: () => string, output: number, side: number) => Promise<?number[]>} */
  const draw = async (canvas, text, output, side) => {
    if (!(await isWanted())) return null;
    canvas.classList.add("stale");
    const shift = engine.given(text()).ask("begin_picture", output, side);
    if (canvas === picture.canvas) picture.farthestShift = shift;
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
    const range = await draw(picture.canvas, () => draft.text(), shownOutput(), PICTURE_SIDE);
    if (!range) return;
    picture.markPainted();
    write(byId("range"), range.map((end) => String(Number(end.toPrecision(3))).replace("-", "−")).join(" to "));
  });
  if (!(await isWanted())) return;
  showFault(fault);
  await showListing();
  for (const { canvas, chain, length } of steps.thumbnails) {
    const faultIn = (axes) => faultOf(() => draw(canvas, () => draft.textUpTo(chain, length, axes), 0, THUMBNAIL_SIDE));
    // A world's parts may be of a volume, whatever the frame's dimensions are.
    if ((await faultIn()) && draft.outputs.size) await faultIn("xyz");
  }
  if (mine === revision) byId("editor").ariaBusy = "false";
}

/** @param {Fault | undefined} fault */
function showFault(fault) {
  write(byId("fault"), fault?.message ?? "");
  byId("fault").hidden = !fault;
  byId("range").hidden = Boolean(fault);
  steps.mark(fault);
}

async function showListing() {
  const [form, gradient] = [byId("form").value, byId("gradient")];
  gradient.parentElement.hidden = !["wgsl", "glsl", "hlsl"].includes(form);
  byId("listing").dataset.form = form;
  const code = () => engine.given(`${form} ${draft.text()}`).ask("code", shownOutput(), Number(gradient.checked));
  const fault = await faultOf(() => write(byId("listing"), code()));
  if (fault) write(byId("listing"), fault.message);
  byId("copy").disabled = Boolean(fault);
}

byId("add-part").addEventListener("click", () => {
  edit(() => draft.addPart(), "#steps > :last-child input");
  byId("steps").lastElementChild.scrollIntoView({ block: "nearest" });
});
byId("add-parameter").addEventListener("click", () => {
  edit(() => draft.addParameter(), "#parameters > :last-child input");
  byId("parameters").lastElementChild.scrollIntoView({ block: "nearest" });
});
byId("add-output").addEventListener("click", () => {
  edit(() => draft.addOutput(), "#steps > :nth-last-child(1 of .output) input");
  document.activeElement.scrollIntoView({ block: "nearest" });
});
byId("shown").addEventListener("change", redraw);
for (const way of ["undo", "redo"]) byId(way).addEventListener("click", () => travel(way));
addEventListener("keydown", (event) => {
  const way = wayOfShortcut(event);
  // Pasted text and a search have the browser's own Undo.
  if (!way || byId("editor").hidden || event.target.matches("#pasted, #menu *")) return;
  event.preventDefault();
  travel(way);
});
// The second click of a double one would land on whatever the first brought under the pointer.
addEventListener(
  "click",
  (event) => event.detail > 1 && event.target.closest("#chains button, #menu") && event.stopPropagation(),
  { capture: true },
);
byId("frame").addEventListener("submit", (event) => event.preventDefault());
for (const field of frameControls) {
  takeTyping(field, () => frameSetting(field.name), (text) => typeInFrame(field, text));
}
for (const id of ["form", "gradient"]) byId(id).addEventListener("change", showListing);
byId("copy").addEventListener("click", async () => {
  await showListing();
  if (!byId("copy").disabled) copy(byId("copy"), byId("listing"));
});
