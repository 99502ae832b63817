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
    this.sliders = new Sliders(this);
    /** @type {(title: string, holder: object, ...rest: Node[]) => HTMLElement} */
    const section = (title, holder, ...rest) => {
      const [add, comment] = this.commentOn(holder);
      return element("section", {}, element("div", { className: "row" }, element("h2", {}, title), add), comment, ...rest);
    };
    this.sections = [
      section("Recipe", draft),
      ...this.sliders.sections,
      ...(draft.chain ? [section("Chain", draft.chain, this.#chain(draft.chain, "chain"))] : []),
      ...[...draft.outputs].map(([name, chain]) => this.#named("output", name, chain)),
      ...[...draft.parts].map(([name, chain]) => this.#named("part", name, chain)),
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

  /** Shows a new name wherever the old one is used, without laying out anew. @param {string} old @param {string} name */
  showRenamed(old, name) {
    for (const button of document.querySelectorAll("#steps li > .row > .menu")) {
      if (button.value === old) button.value = button.textContent = name;
    }
    for (const field of document.querySelectorAll("#steps .chain input")) {
      field.value = field.value.replace(/\$\w+/g, (used) => (used === old ? name : used));
    }
  }

  /** A button that adds a comment, and its field. Only one of them shows. @param {{comment?: string}} holder @returns {HTMLElement[]} */
  commentOn(holder) {
    const field = element("textarea", { className: "comment", ariaLabel: "Comment", value: holder.comment ?? "", hidden: !holder.comment });
    const add = element("button", { type: "button", className: "sign", ariaLabel: "Add a comment", title: "Add a comment" }, "//");
    const fit = () => (field.rows = field.value.split("\n").length);
    add.hidden = !field.hidden;
    add.onclick = () => {
      [add.hidden, field.hidden] = [true, false];
      field.focus();
    };
    field.oninput = () => {
      this.edit(() => (holder.comment = field.value || undefined), field);
      fit();
    };
    fit();
    return [add, field];
  }

  /** @param {"part" | "output"} kind @param {string} name @param {Chain} chain @returns {HTMLElement} */
  #named(kind, name, chain) {
    const isOutput = kind === "output";
    const title = element("input", { value: name, ariaLabel: `The ${kind}'s name`, maxLength: 64, ...VERBATIM });
    // Nothing is laid out anew, which would take the field away.
    const rename = (wanted) => {
      if (wanted === name) return;
      if (isOutput && !isIdentifier(wanted)) return "An output's name is of letters, digits and single underscores between them.";
      if (!wanted || this.draft.isTaken(wanted)) {
        return `${isOutput ? "An output" : "A part"} needs a name that no basis, preset, link, output or other part has.`;
      }
      const old = name;
      name = wanted;
      this.edit(() => this.draft.renameChain(old, name), title);
      this.showRenamed(old, name);
      for (const { dataset } of section.querySelectorAll("[data-place]")) {
        dataset.place = `${kind}s.${name}${dataset.place.slice(`${kind}s.${old}`.length)}`;
      }
    };
    takeTyping(title, () => name, rename);
    const drop = () => (isOutput ? this.draft.removeOutput(name) : this.draft.parts.delete(name));
    const [remove, [addComment, comment]] = [this.button("✕", `Remove the ${kind}`, drop, () => `#add-${kind}`), this.commentOn(chain)];
    const heading = element("div", { className: "row" }, element("h2", {}, isOutput ? "Output" : "Part"), title);
    heading.append(...(isOutput ? [this.#axes(chain, `outputs.${name}.axes`)] : []), addComment, remove);
    const section = element("section", { className: kind }, heading, comment, this.#chain(chain, `${kind}s.${name}`));
    return section;
  }

  /** @param {Chain} chain @param {string} place @returns {HTMLElement} */
  #axes(chain, place) {
    const usual = new Set(["xy", "xz", "xyz", "xyzw", chain.axes ?? "xy"]);
    const options = [new Option("any axes", ""), ...[...usual].map((axes) => new Option(axes))];
    const control = element("select", { ariaLabel: "The output's axes" }, ...options);
    control.value = chain.axes ?? "";
    control.oninput = () => this.edit(() => (chain.axes = control.value || undefined), control);
    return placed(place, control);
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
    const [addComment, comment] = this.commentOn(step);
    const heading = element("div", { className: "row" }, swap, addComment);
    if (index > 0) {
      const move = (sign, label, to) => {
        const exchange = () => ([chain[index], chain[to]] = [chain[to], step]);
        const button = this.button(sign, label, exchange, () => menuAt(to));
        return Object.assign(button, { disabled: to < 1 || to >= chain.length });
      };
      const remove = this.button("✕", "Remove", () => chain.splice(index, 1), () => menuAt(index - 1));
      heading.append(move("↑", "Move up", index - 1), move("↓", "Move down", index + 1), remove);
    }

    const fields = (chosen) => {
      const list = element("div", { className: "fields" });
      for (const setting of chosen) this.#addField(list, step, setting, `${place}.${setting.name}`);
      return list;
    };
    // The first few are the usual ones.
    const plain = settingsOf(step.use).filter(({ kind }) => kind !== "noise" && kind !== "pairs");
    const rare = plain.length > 5 ? plain.filter((it, at) => at >= 4 && step[it.name] === undefined) : [];
    const body = element("div", { className: "body" }, comment, fields(plain.filter((it) => !rare.includes(it))));
    if (rare.length) body.append(element("details", {}, element("summary", {}, "More settings"), fields(rare)));
    const inputs = inputsOf(step).map((name) =>
      element("div", { className: "input" }, element("h2", {}, name), this.#chain(step[name], `${place}.${name}`)),
    );
    const pairs = pairsOf(step).map((setting) => this.#pairs(step[setting.name], setting, `${place}.${setting.name}`));
    const item = placed(place, element("li", {}, canvas, heading, body, ...inputs, ...pairs));
    return item;
  }

  /** A spline's knots, or the noises of a blend with their weights. @param {Array<*[]>} pairs @param {Setting} setting @param {string} place @returns {HTMLElement} */
  #pairs(pairs, { name, items }, place) {
    // Renaming a part moves its places, so they are looked up late.
    const adder = () => `${Steps.selector(whole.dataset.place)} > .add`;
    const rows = pairs.map((pair, index) => {
      const remove = this.button("✕", `Remove it from the ${name}`, () => pairs.splice(index, 1), adder);
      const row = element("div", { className: "pair" }, remove);
      for (const [side, item] of items.entries()) {
        const [cell, at] = [element("div", { className: item.kind }), `${place}[${index}][${side}]`];
        if (item.kind === "noise") cell.append(element("h2", {}, item.name), this.#chain(pair[side], at));
        else this.#addField(cell, pair, item, at, side);
        row.append(cell);
      }
      return placed(`${place}[${index}]`, row);
    });
    const onclick = () => this.edit(() => pairs.push(Draft.pair(items, pairs)), adder());
    const add = element("button", { type: "button", className: "add", onclick }, `Add to the ${name}`);
    const whole = placed(place, element("div", { className: "input" }, element("h2", {}, name), ...rows, add));
    return whole;
  }

  /** @returns {Choice[]} */
  #beginnings() {
    const chains = (group, all) => [...all].map(([name, chain]) => ({ group, name, line: Draft.summary(chain) }));
    const numbers = [...this.draft.parameters].map(([name, it]) => ({ group: "Parameters", name: `$${name}`, line: asTyped(it.default) }));
    const own = [...chains("Parts", this.draft.parts), ...chains("Outputs", this.draft.outputs), ...numbers];
    return [...own, ...described([...vocabulary.bases, ...vocabulary.presets])];
  }

  /**
   * An empty field leaves the default. Text that cannot be read stays in the draft, for the recipe to refuse.
   * @param {HTMLElement} list @param {object} holder A step or a pair. @param {Setting} setting @param {string} place @param {string | number} [key]
   */
  #addField(list, holder, { name, example, choices, isRequired, kind }, place, key = name) {
    const [text, hint] = [asTyped(holder[key]), choices ? "" : asTyped(JSON.parse(example))];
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
      this.edit(() => (holder[key] = problem ? control.value : value), control);
    };
    // Once it is typed, it shows how it was read.
    control.onchange = () => (control.value = asTyped(holder[key]));
    list.append(element("label", { className: kind === "points" ? "wide" : "" }, name, placed(place, control)));
    read();
  }

  /** @param {string} sign @param {string} label @param {() => void} change @param {() => string} focus @returns {HTMLElement} */
  button(sign, label, change, focus) {
    const onclick = () => this.edit(change, focus());
    return element("button", { type: "button", className: "sign", ariaLabel: label, title: label, onclick }, sign);
  }
}

/** @param {string} place @param {HTMLElement} made @returns {HTMLElement} */
function placed(place, made) {
  made.dataset.place = place;
  return made;
}
