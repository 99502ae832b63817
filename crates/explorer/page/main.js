// Chooses the view. A URL with a recipe opens the editor, and any other the octaves.

/** @param {"octaves" | "editor"} view */
function showView(view) {
  for (const name of ["octaves", "editor"]) {
    byId(name).hidden = name !== view;
    byId(`show-${name}`).ariaPressed = String(name === view);
  }
  byId("hint").hidden = view !== "octaves";
}

/** So that Back returns to the view that is left. @param {"octaves" | "editor"} view */
function goTo(view) {
  if (byId(view).hidden) history.pushState(null, "", location.hash);
  showView(view);
}

function readUrl() {
  const pairs = [...new URLSearchParams(location.hash.slice(1))];
  const hasRecipe = pairs.some(([key]) => key === "recipe");
  showView(hasRecipe ? "editor" : "octaves");
  (hasRecipe ? openEditor : openOctaves)(pairs);
}

byId("show-octaves").addEventListener("click", () => {
  goTo("octaves");
  if (stage.strip.children.length) showSettings();
  else openOctaves([]);
});
byId("show-editor").addEventListener("click", () => {
  goTo("editor");
  layOut();
});
byId("edit").addEventListener("click", () => {
  const [recipe, frame] = engine.ask("for_editor", ...stage.size());
  goTo("editor");
  openRecipe(recipe, frame);
  scrollTo(0, 0);
});
addEventListener("popstate", readUrl);

readUrl();
setDrifting(!matchMedia("(prefers-reduced-motion: reduce)").matches);
byId("map").focus({ preventScroll: true, focusVisible: false });
requestAnimationFrame((now) => frame(now, now));
