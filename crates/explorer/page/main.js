// Chooses the view. A URL with a recipe opens the editor, and any other the octaves.

/**
 * @typedef {object} View
 * @property {Visits} visits
 * @property {() => void} resume Takes up the latest work.
 * @property {(work: *) => void} restore
 * @property {(pairs: string[][]) => void} openLink
 * @property {() => string} query
 * @property {() => void} show
 */
/** @type {Record<string, View>} */
const VIEWS = { octaves: octavesView, editor: editorView };

/** @param {string} wanted @returns {View} */
function enter(wanted) {
  for (const name of Object.keys(VIEWS)) {
    byId(name).hidden = name !== wanted;
    byId(`show-${name}`).ariaPressed = String(name === wanted);
  }
  byId("hint").hidden = wanted !== "octaves";
  byId("menu").close();
  notify();
  VIEWS[wanted].resume();
  return VIEWS[wanted];
}

/** @param {string} name @param {() => void} [prepare] Runs before the view is first drawn. */
function goTo(name, prepare) {
  if (!byId(name).hidden) return;
  const view = enter(name);
  view.visits.push(view.query());
  prepare?.();
  view.show();
}

function arrive() {
  const pairs = [...new URLSearchParams(location.hash.slice(1))];
  const view = enter(pairs.some(([key]) => key === "recipe") ? "editor" : "octaves");
  const kept = view.visits.arrive();
  if (kept) view.restore(kept);
  else view.openLink(pairs);
  view.show();
}

for (const name of Object.keys(VIEWS)) byId(`show-${name}`).addEventListener("click", () => goTo(name));
byId("edit").addEventListener("click", () => {
  const [recipe, frame] = engine.ask("for_editor", ...stage.size());
  goTo("editor", () => openRecipe(recipe, frame));
  scrollTo(0, 0);
});
addEventListener("popstate", arrive);
// A page that the browser kept alive may be older than the work.
addEventListener("pageshow", ({ persisted }) => persisted && arrive());

arrive();
setDrifting(!matchMedia("(prefers-reduced-motion: reduce)").matches);
byId("map").focus({ preventScroll: true, focusVisible: false });
requestAnimationFrame((now) => frame(now, now));
