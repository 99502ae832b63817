// Opens recipes in the editor: from the gallery, a link, a file or pasted text.

/** @type {{section: string, name: string, frame: string, recipe: object}[]} */
const GALLERY = JSON.parse(byId("entries").textContent);

/** What the JSON reader says, and what a person would. */
const SYNTAX_MISTAKES = [
  [/^EOF while parsing a string|^control character/, "a closing quote is missing"],
  [/^EOF while parsing a list/, "the text ends before a closing ]"],
  [/^EOF while parsing an object/, "the text ends before a closing }"],
  [/^EOF/, "the text ends too soon"],
  [/^expected `,` or `(.)`/, "a comma or a closing $1 is missing"],
  [/^expected `:`/, "a colon is missing after the name"],
  [/^key must be a string/, "a name in double quotes should be here"],
  [/^expected (value|ident)/, "a number, or a word in double quotes, should be here"],
  [/^invalid number/, "a number should look like 2, -0.5 or 1e-3"],
  [/^trailing characters/, "more follows the recipe's closing }"],
];

/** @param {string} text @param {Fault} fault @returns {{message: string, offset?: number}} */
function explain(text, { message }) {
  if (!text.trim()) return { message: "There is no text." };
  const [, cause, line, column] = message.match(/^(.*) at line (\d+) column (\d+)$/s) ?? [];
  if (!cause) return { message };
  if (!text.includes('"') && !/^\s*[{[]/.test(text)) return { message: `It is not JSON. A recipe looks like ${FIRST_RECIPE}` };
  const lines = text.split("\n");
  // The reader counts bytes.
  const before = new TextDecoder().decode(new TextEncoder().encode(lines[line - 1]).subarray(0, Math.max(column - 1, 0)));
  const rest = (lines[line - 1] ?? "").slice(before.length);
  const [pattern, words] = SYNTAX_MISTAKES.find(([it]) => it.test(cause)) ?? [];
  const reason = /^['‘’“”„]/.test(rest) ? 'JSON needs straight double quotes, as in "perlin"' : pattern ? cause.match(pattern)[0].replace(pattern, words) : cause;
  const excerpt = `${before.slice(-20)}${rest.slice(0, 20)}`.trim();
  const offset = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, before.length);
  return { message: `On line ${line}${excerpt && `, near “${excerpt}”`}: ${reason}.`, offset };
}

/** The module reads it, and so brings an older version up to date. @param {string} text @param {string} [frame] A URL's query. */
function openRecipe(text, frame = work().frame) {
  edit(() => setWork({ recipe: engine.given(text).ask("read_recipe"), frame }), "#gallery");
}

/** Text that is no recipe is kept where it can be mended. @param {string} text @param {string} what @param {string} [frame] */
function openText(text, what, frame) {
  const pasted = byId("pasted");
  try {
    openRecipe(text, frame);
    remarkOn(pasted);
  } catch (fault) {
    if (!(fault instanceof Fault)) throw fault;
    remember("pasted", (pasted.value = text));
    const { message, offset } = explain(pasted.value, fault);
    pasted.parentElement.open = true;
    remarkOn(pasted, `${what} cannot be opened. ${message}`);
    pasted.focus();
    if (offset !== undefined) pasted.setSelectionRange(offset, offset + 1);
  }
}

/** @param {string[][]} pairs The keys and values of a URL. */
function openEditorLink(pairs) {
  const [, text] = pairs.find(([key]) => key === "recipe");
  const before = work().frame;
  const damaged = setFrame(pairs.filter(([key]) => key !== "recipe"));
  const { frame } = work();
  setFrame(new URLSearchParams(before));
  if (text) openText(text, "This link's recipe", frame);
  // A recipe that must be mended first will still want its frame.
  if (pairs.length > 1) edit(() => setFrame(new URLSearchParams(frame)), byId("frame"));
  reportDamage(damaged);
}

menu.openedBy(
  byId("gallery"),
  () => GALLERY.map((entry) => ({ ...entry, group: entry.section, line: entry.recipe.outputs ? Object.keys(entry.recipe.outputs).join(", ") : Draft.summary(entry.recipe.chain) })),
  ({ recipe, frame }) => openRecipe(JSON.stringify(recipe), frame),
);
byId("pasted").value = recall("pasted") ?? "";
byId("pasted").addEventListener("input", ({ target }) => remember("pasted", target.value));
byId("open").addEventListener("click", () => openText(byId("pasted").value, "This text"));
byId("file").addEventListener("change", ({ target }) => {
  const [[file], reader] = [target.files, new FileReader()];
  // Unlike `file.text()`, it follows a byte order mark, so it reads the UTF-16 that Windows saves.
  reader.onload = () => openText(reader.result, `“${file.name}”`);
  reader.onerror = () => notify(`“${file.name}” cannot be read: ${reader.error.message}`);
  if (file) reader.readAsText(file);
  // The same file can then be opened again.
  target.value = "";
});
