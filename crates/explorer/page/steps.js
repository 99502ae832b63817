/** @typedef {{canvas: HTMLCanvasElement, chain: Step[], length: number}} Thumbnail */

/** Keeps a phone from correcting what is typed. */
const VERBATIM = { spellcheck: false, autocapitalize: "none", autocomplete: "off" };

/** A draft's chains as controls. Each has its place in the recipe as its `data-place`, in the words of a `Fault`. */
class Steps {
  /** @type {Thumbnail[]} */
  thumbnails = [];

  /**
   * @param {Draft} draft
   * @param {(change: () => void, cause: Element | string) => void} edit Makes a change. With a selector to focus, it lays out anew.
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

  /** Marks a mistake at its place, with its message, since the picture's may be far off. @param {Fault | undefined} fault */
  mark(fault) {
    for (const marked of document.querySelectorAll("#steps .wrong")) marked.classList.remove("wrong");
    document.querySelector("#steps .fault")?.remove();
    const wrong = fault?.place && document.querySelector(Steps.selector(fault.place));
    if (!wrong) return;
    wrong.classList.add("wrong");
    // A field that could not be read has said why.
    if (wrong.ariaInvalid === "true") return;
    const remark = element("p", { className: "problem fault" }, fault.message.replace(`at ${fault.place}: `, ""));
    if (wrong.closest("label")) wrong.closest("label").after(remark);
    else wrong.closest("li")?.querySelector(".body").append(remark);
    wrong.closest("details")?.setAttribute("open", "");
  }

  /** @param {string} name @param {Step[]} chain @returns {HTMLElement} */
  #part(name, chain) {
    const title = element("input", { value: name, ariaLabel: "The part's name", maxLength: 64, ...VERBATIM });
    // Nothing is laid out anew, which would take the field away.
    const rename = (wanted) => {
      if (wanted === name) return;
      if (!wanted || this.draft.parts.has(wanted) || SIGNATURES.has(wanted)) {
        return "A part needs a name that no basis, preset, link or other part has.";
      }
      const old = name;
      name = wanted;
      this.edit(() => this.draft.renamePart(old, name), title);
      for (const button of document.querySelectorAll("#steps li > .row > .menu")) {
        if (button.value === old) button.value = button.textContent = name;
      }
      for (const { dataset } of section.querySelectorAll("[data-place]")) {
        dataset.place = `parts.${name}${dataset.place.slice(`parts.${old}`.length)}`;
      }
    };
    takeTyping(title, () => name, rename);
    const remove = this.#button("✕", "Remove the part", () => this.draft.parts.delete(name), () => "#add-part");
    const heading = element("div", { className: "row" }, element("h2", {}, "Part"), title, remove);
    const section = element("section", {}, heading, this.#chain(chain, `parts.${name}`));
    return section;
  }

  /** @param {Step[]} chain @param {string} place @returns {HTMLElement} */
  #chain(chain, place) {
    const add = menu.openedBy(
      element("button", { type: "button", className: "add" }, "Add a link…"),
      () => described(vocabulary.links),
      ({ name }) => {
        const added = `${Steps.selector(`${whole.dataset.place}[${chain.length}]`)} .menu`;
        this.edit(() => chain.push(Draft.step(name)), added);
        document.querySelector(added).closest("li").scrollIntoView({ block: "nearest" });
      },
    );
    const steps = chain.map((_, index) => this.#step(chain, index, `${place}[${index}]`));
    const whole = placed(place, element("div", { className: "chain" }, element("ol", {}, ...steps), add));
    return whole;
  }

  /** @param {Step[]} chain @param {number} index @param {string} place @returns {HTMLElement} */
  #step(chain, index, place) {
    const step = chain[index];
    // Renaming a part moves its places, so they are looked up late.
    const menuAt = (at) => `${Steps.selector(item.dataset.place.replace(/\d+]$/, `${at}]`))} .menu`;
    const canvas = element("canvas", { role: "img", ariaLabel: `The picture after ${step.use}` });
    this.thumbnails.push({ canvas, chain, length: index + 1 });

    const swap = menu.openedBy(
      element("button", { type: "button", value: step.use }, step.use),
      () => (index > 0 ? described(vocabulary.links) : this.#beginnings()),
      ({ name }) => name === step.use || this.edit(() => (chain[index] = Draft.step(name, step)), menuAt(index)),
    );
    const heading = element("div", { className: "row" }, swap);
    if (index > 0) {
      const move = (sign, label, to) => {
        const exchange = () => ([chain[index], chain[to]] = [chain[to], step]);
        const button = this.#button(sign, label, exchange, () => menuAt(to));
        return Object.assign(button, { disabled: to < 1 || to >= chain.length });
      };
      const remove = this.#button("✕", "Remove", () => chain.splice(index, 1), () => menuAt(index - 1));
      heading.append(move("↑", "Move up", index - 1), move("↓", "Move down", index + 1), remove);
    }

    const fields = (chosen) => {
      const list = element("div", { className: "fields" });
      for (const setting of chosen) this.#addField(list, step, setting, `${place}.${setting.name}`);
      return list;
    };
    // The first few are the usual ones.
    const plain = settingsOf(step.use).filter(({ kind }) => kind !== "noise");
    const rare = plain.length > 5 ? plain.filter((it, at) => at >= 4 && step[it.name] === undefined) : [];
    const body = element("div", { className: "body" }, fields(plain.filter((it) => !rare.includes(it))));
    if (rare.length) body.append(element("details", {}, element("summary", {}, "More settings"), fields(rare)));
    const inputs = inputsOf(step).map((name) =>
      element("div", { className: "input" }, element("h2", {}, name), this.#chain(step[name], `${place}.${name}`)),
    );
    const item = placed(place, element("li", {}, canvas, heading, body, ...inputs));
    return item;
  }

  /** @returns {Choice[]} */
  #beginnings() {
    const parts = [...this.draft.parts].map(([name, chain]) => ({ group: "Parts", name, line: Draft.summary(chain) }));
    return [...parts, ...described([...vocabulary.bases, ...vocabulary.presets])];
  }

  /**
   * An empty field leaves the default. Text that cannot be read stays in the draft, for the recipe to refuse.
   * @param {HTMLElement} list @param {Step} step @param {Setting} setting @param {string} place
   */
  #addField(list, step, { name, example, choices, isRequired, kind }, place) {
    const [text, hint] = [asTyped(step[name]), choices ? "" : asTyped(JSON.parse(example))];
    const control = choices
      ? element("select", {}, new Option("default", ""), ...[...new Set([...choices.map(String), text])].filter(Boolean).map((it) => new Option(it)))
      : element("input", { placeholder: isRequired ? hint : "default", title: `Such as ${hint}`, ...VERBATIM });
    const read = () => {
      const reading = control.value.trim() ? readTyped(kind, control.value) : {};
      remarkOn(control, reading.problem);
      return reading;
    };
    control.value = text;
    control.oninput = () => {
      const { value, problem } = read();
      this.edit(() => (step[name] = problem ? control.value : value), control);
    };
    // Once it is typed, it shows how it was read.
    control.onchange = () => (control.value = asTyped(step[name]));
    list.append(element("label", { className: kind === "points" ? "wide" : "" }, name, placed(place, control)));
    read();
  }

  /** @param {string} sign @param {string} label @param {() => void} change @param {() => string} focus @returns {HTMLElement} */
  #button(sign, label, change, focus) {
    const onclick = () => this.edit(change, focus());
    return element("button", { type: "button", className: "sign", ariaLabel: label, title: label, onclick }, sign);
  }
}

/** @param {string} place @param {HTMLElement} made @returns {HTMLElement} */
function placed(place, made) {
  made.dataset.place = place;
  return made;
}
