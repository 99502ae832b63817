// The demonstration of octaves.
const stage = new Stage(engine);
const controls = byId("controls").elements;
const [leastGain, mostGain] = [Number(controls.gain.min), Number(controls.gain.max)];
let drifting = true;
let measuring = 0;

/** Brings the page into line with the settings. @param {HTMLElement} [typedIn] A field to leave as it is. */
function showSettings(typedIn) {
  const settings = engine.settings();
  for (const [key, value] of settings) {
    const control = controls[key];
    if (control === typedIn) continue;
    if (control.value !== value) control.value = value;
    remarkOn(control);
    if (control.type === "range") write(control.nextElementSibling, Number(value).toFixed(2));
  }
  const gain = Number(settings.get("gain"));
  byId("marker").style.setProperty("--place", `${(100 * (gain - leastGain)) / (mostGain - leastGain)}%`);
  write(byId("marker"), gain.toFixed(2));
  write(byId("readout"), engine.text("readout"));
  stage.setPanelCount(Number(settings.get("octaves")));
  stage.stale = true;
  showCode();
  octavesView.visits.keep(octavesView.query());
  octavesView.visits.link(octavesView.query());
  // Measuring takes several frames' time.
  clearTimeout(measuring);
  measuring = setTimeout(() => byId("octaves").hidden || showSpectrum(), PAUSE);
}

function showCode() {
  if (byId("octaves").hidden) return;
  for (const form of ["rust", "command"]) write(byId(form), engine.text(form, ...stage.size()));
}

function showSpectrum() {
  const spectrum = /** @type {Spectrum} */ (engine.ask("spectrum"));
  for (const kind of ["measured", "stated"]) {
    write(byId(kind), `${kind} ${spectrum[kind] === null ? "–" : signed(spectrum[kind], 2)}`);
  }
  write(byId("explanation"), spectrum.explanation);
  drawSpectrum(byId("plot"), spectrum);
}

/** @param {Iterable<string[]>} pairs The keys and values of a URL. @returns {string[][]} Those that were refused. */
function setSettings(pairs) {
  engine.wasm.reset();
  const refused = [...pairs].filter(([key, value]) => !engine.set(key, value));
  engine.wasm.ease(1);
  return refused;
}

/** @type {View} */
const octavesView = {
  visits: new Visits("octaves"),
  resume: () => octavesView.restore(recall("octaves") ?? octavesView.query()),
  restore: (query) => setSettings(new URLSearchParams(query)),
  openLink(pairs) {
    const damaged = setSettings(pairs);
    // The page always writes `refined`. Settings without it were written by hand for 0.1, where that meant plain.
    if (damaged.length < pairs.length && !pairs.some(([key]) => key === "refined")) engine.set("refined", "false");
    reportDamage(damaged);
  },
  query: () => engine.text("query"),
  show: showSettings,
};

/** @param {string} key @param {string | number} value @param {HTMLElement} [typedIn] @returns {boolean} */
function change(key, value, typedIn) {
  const accepted = engine.set(key, value);
  if (accepted) {
    notify();
    showSettings(typedIn);
  }
  return accepted;
}

/** @param {number} gain */
function setGain(gain) {
  change("gain", Math.min(mostGain, Math.max(leastGain, gain)));
}

function cycleOctaves() {
  engine.wasm.cycle_octaves();
  showSettings();
}

/** @param {boolean} wanted */
function setDrifting(wanted) {
  drifting = wanted;
  write(byId("pause"), drifting ? "Pause" : "Drift");
  showCode();
}

/** A press that stays put is a click, and one that moves sets the gain. @param {HTMLElement} map */
function listenToPointer(map) {
  /** @type {?{x: number, y: number, dragging: boolean}} */
  let press = null;
  map.addEventListener("pointerdown", ({ isPrimary, button, pointerId, x, y }) => {
    if (!isPrimary || button !== 0) return;
    press = { x, y, dragging: false };
    map.setPointerCapture(pointerId);
  });
  map.addEventListener("pointermove", ({ isPrimary, x, y }) => {
    if (!press || !isPrimary) return;
    press.dragging ||= Math.hypot(x - press.x, y - press.y) > 6;
    const { top, height } = map.getBoundingClientRect();
    if (press.dragging) setGain(leastGain + ((mostGain - leastGain) * (y - top)) / height);
  });
  map.addEventListener("pointerup", ({ isPrimary }) => {
    if (isPrimary && press && !press.dragging) cycleOctaves();
  });
  map.addEventListener("lostpointercapture", () => (press = null));
}

/** The arrows move the marker, as a drag does. @param {KeyboardEvent} event */
function onKey(event) {
  const gain = Number(controls.gain.value);
  const action = {
    ArrowUp: () => setGain(gain - 0.02),
    ArrowDown: () => setGain(gain + 0.02),
    Home: () => setGain(leastGain),
    End: () => setGain(mostGain),
    Enter: cycleOctaves,
    " ": cycleOctaves,
    p: () => setDrifting(!drifting),
  }[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
}

/** @param {number} before @param {number} now */
function frame(before, now) {
  // A tab that was hidden goes on from where it stopped.
  const seconds = Math.min(Math.max(now - before, 0) / 1000, 0.25);
  if (!byId("octaves").hidden) {
    if (drifting) engine.wasm.drift(seconds);
    const moving = Boolean(engine.wasm.ease(seconds)) || drifting;
    if (moving || stage.stale) stage.draw(moving);
  }
  requestAnimationFrame((next) => frame(now, next));
}

for (const [key, names] of Object.entries(vocabulary.demonstration)) {
  const title = (name) => (name === "fbm" ? "fBm" : name[0].toUpperCase() + name.slice(1).replaceAll("_", " "));
  controls[key].append(...names.map((name) => new Option(title(name), name)));
}
listenToPointer(byId("map"));
byId("map").addEventListener("keydown", onKey);
byId("controls").addEventListener("submit", (event) => event.preventDefault());
byId("controls").addEventListener("input", ({ target }) => target === controls.seed || change(target.name, target.value));
takeTyping(
  controls.seed,
  () => engine.settings().get("seed"),
  (text) => (change("seed", plainly(text), controls.seed) ? undefined : SEED_RULE),
);
byId("pause").addEventListener("click", () => setDrifting(!drifting));
byId("reseed").addEventListener("click", () => change("seed", Math.floor(Math.random() * 1e6)));
for (const button of document.querySelectorAll("[data-copies]")) {
  button.addEventListener("click", () => {
    showCode();
    copy(button, byId(button.dataset.copies));
  });
}
addEventListener("resize", showCode);

/** For the console: the map's values at full resolution, with x running fastest. @returns {Float32Array} */
globalThis.heights = () => engine.heights(stage.size());
