/** @typedef {{canvas: HTMLCanvasElement, chain: Step[], length: number}} Thumbnail */

/** A draft's chains as controls. Each has its place in the recipe as its `data-place`, in the words of a `Fault`. */
class Steps {
  /** @type {Thumbnail[]} */
  thumbnails = [];

  /**
   * @param {Draft} draft
   * @param {(change: () => void, focus?: string) => void} edit Makes a change. With a selector to focus, it lays out anew.
   */
  constructor(draft, edit) {
    this.draft = draft;
    this.edit = edit;
    this.sections = [
      element("section", {}, element("h2", {}, "Chain"), this.#chain(draft.chain, "chain")),
      ...[...draft.parts].map(([name, chain]) => this.#part(name, chain)),
    ];
  }

  /** @param {string} place @returns {string} */
  static selector(place) {
    return `[data-place="${CSS.escape(place)}"]`;
  }

  /** @param {string} name @param {Step[]} chain @returns {HTMLElement} */
  #part(name, chain) {
    const title = element("input", { value: name, ariaLabel: "The part's name", maxLength: 64, spellcheck: false });
    // Nothing is laid out anew, which would remove whatever is clicked next.
    title.onchange = () => {
      const [old, wanted] = [name, title.value];
      if (!wanted || this.draft.parts.has(wanted) || SIGNATURES.has(wanted)) {
        notify(`A part cannot be named “${wanted}”: it needs a name that no basis, preset, link or other part has.`);
        title.value = old;
        return;
      }
      name = wanted;
      this.edit(() => this.draft.renamePart(old, name));
      for (const option of document.querySelectorAll('#steps [label="Parts"] option')) {
        if (option.value === old) option.value = option.text = name;
      }
      for (const { dataset } of section.querySelectorAll("[data-place]")) {
        dataset.place = `parts.${name}${dataset.place.slice(`parts.${old}`.length)}`;
      }
    };
    const remove = this.#button("✕", "Remove the part", () => this.draft.parts.delete(name), "#add-part");
    const heading = element("div", { className: "row" }, element("h2", {}, "Part"), title, remove);
    const section = element("section", {}, heading, this.#chain(chain, `parts.${name}`));
    return section;
  }

  /** @param {Step[]} chain @param {string} place @returns {HTMLElement} */
  #chain(chain, place) {
    const links = vocabulary.links.map(({ name }) => new Option(name));
    const add = element("select", { className: "add", ariaLabel: "Add a link" }, new Option("Add a link…", ""), ...links);
    add.onchange = () =>
      this.edit(() => chain.push(Draft.step(add.value)), `${Steps.selector(`${place}[${chain.length}]`)} select`);
    const steps = chain.map((_, index) => this.#step(chain, index, (at) => `${place}[${at}]`));
    return placed(place, element("div", { className: "chain" }, element("ol", {}, ...steps), add));
  }

  /** @param {Step[]} chain @param {number} index @param {(index: number) => string} placeOf @returns {HTMLElement} */
  #step(chain, index, placeOf) {
    const [step, place] = [chain[index], placeOf(index)];
    const within = (at, control) => `${Steps.selector(placeOf(at))} > .row > ${control}`;
    const canvas = element("canvas", { role: "img", ariaLabel: `The picture after ${step.use}` });
    this.thumbnails.push({ canvas, chain, length: index + 1 });

    const menu = this.#menu(index === 0, step.use);
    menu.onchange = () => this.edit(() => (chain[index] = Draft.step(menu.value, step)), within(index, "select"));
    const heading = element("div", { className: "row" }, menu);
    if (index > 0) {
      const move = (sign, label, to) => {
        const swap = () => ([chain[index], chain[to]] = [chain[to], step]);
        const button = this.#button(sign, label, swap, within(to, "select"));
        return Object.assign(button, { disabled: to < 1 || to >= chain.length });
      };
      const remove = this.#button("✕", "Remove", () => chain.splice(index, 1), within(index - 1, "select"));
      heading.append(move("↑", "Move up", index - 1), move("↓", "Move down", index + 1), remove);
    }

    const settings = settingsOf(step.use);
    const field = (setting) => this.#field(step, setting, `${place}.${setting.name}`);
    const fields = (chosen) => element("div", { className: "fields" }, ...chosen.map(field));
    // The first few are the usual ones.
    const plain = settings.filter(({ isNoise }) => !isNoise);
    const rare = plain.length > 5 ? plain.filter((it, at) => at >= 4 && step[it.name] === undefined) : [];
    const body = element("div", { className: "body" }, fields(plain.filter((it) => !rare.includes(it))));
    if (rare.length) body.append(element("details", {}, element("summary", {}, "More settings"), fields(rare)));
    const inputs = settings
      .filter(({ isNoise }) => isNoise)
      .map(({ name }) =>
        element("div", { className: "input" }, element("h2", {}, name), this.#chain(step[name], `${place}.${name}`)),
      );
    return placed(place, element("li", {}, canvas, heading, body, ...inputs));
  }

  /** @param {boolean} begins @param {string} chosen @returns {HTMLSelectElement} */
  #menu(begins, chosen) {
    const names = (signatures) => signatures.map(({ name }) => name);
    const groups = begins
      ? { Bases: names(vocabulary.bases), Presets: names(vocabulary.presets), Parts: [...this.draft.parts.keys()] }
      : { Links: names(vocabulary.links) };
    if (!Object.values(groups).flat().includes(chosen)) groups.Missing = [chosen];
    const options = Object.entries(groups)
      .filter(([, all]) => all.length)
      .map(([label, all]) => element("optgroup", { label }, ...all.map((name) => new Option(name, name))));
    return Object.assign(element("select", { ariaLabel: begins ? "Basis" : "Link" }, ...options), { value: chosen });
  }

  /** An empty field leaves the default. @param {Step} step @param {Setting} setting @param {string} place @returns {HTMLElement} */
  #field(step, { name, example, choices, isRequired, isSeed }, place) {
    const value = step[name] ?? "";
    const text = typeof value === "string" ? value : JSON.stringify(value);
    const control = choices
      ? element("select", {}, new Option("default", ""), ...[...new Set([...choices.map(String), text])].filter(Boolean).map((it) => new Option(it)))
      : element("input", { placeholder: isRequired ? example : "default", title: `Such as ${example}`, spellcheck: false });
    control.value = text;
    control.oninput = () => this.edit(() => (step[name] = parsed(control.value.trim(), isSeed)));
    const className = example.startsWith("[[") ? "wide" : "";
    return element("label", { className }, name, placed(place, control));
  }

  /** @param {string} sign @param {string} label @param {() => void} change @param {string} focus @returns {HTMLElement} */
  #button(sign, label, change, focus) {
    const onclick = () => this.edit(change, focus);
    return element("button", { type: "button", className: "sign", ariaLabel: label, title: label, onclick }, sign);
  }
}

/** @param {string} place @param {HTMLElement} made @returns {HTMLElement} */
function placed(place, made) {
  made.dataset.place = place;
  return made;
}

/** What was typed, as a setting's value. What makes no sense stays text, for the recipe to refuse. @param {string} text @param {boolean} isSeed @returns {*} */
function parsed(text, isSeed) {
  if (!text) return undefined;
  // A seed's digits may be more than a number holds.
  if (isSeed) return text;
  if (Number.isFinite(Number(text))) return Number(text);
  for (const json of [text, `[${text}]`]) {
    try {
      return JSON.parse(json) ?? text;
    } catch {
      // It may be a list without its brackets, or a word.
    }
  }
  return text;
}
