/** @typedef {{default: *, range?: *, comment?: string}} Parameter While it is being typed, either may be any text. */

/** As the module demands of a parameter or an output. @param {string} name @returns {boolean} */
const isIdentifier = (name) => /^[a-z][a-z\d]*(_[a-z\d]+)*$/i.test(name);

/** The ends of a slider. Where a parameter has no limit, they lie about its value. @param {Parameter} parameter @returns {number[]} */
function sliderEnds({ default: value, range }) {
  const middle = Number.isFinite(value) ? value : 0;
  const [reach, [min, max]] = [Math.abs(middle) || 1, Array.isArray(range) ? range : []];
  return [Number.isFinite(min) ? min : middle - reach, Number.isFinite(max) ? max : middle + reach];
}

/** A draft's parameters as sliders, with fields for their names, values and ranges. */
class Sliders {
  /** @type {Map<Parameter, () => void>} */
  #showers = new Map();
  /** Those that are used as a count or a seed. @type {Set<Parameter>} */
  #wholes = new Set();

  /** @param {Steps} steps */
  constructor(steps) {
    this.steps = steps;
    this.draft = steps.draft;
    const rows = [...this.draft.parameters].map(([name, parameter]) => this.#row(name, parameter));
    const hint = element("p", { className: "hint" }, "Type $ and its name in place of any number.");
    const list = element("ul", { id: "parameters" }, ...rows);
    this.sections = rows.length ? [element("section", {}, element("h2", {}, "Parameters"), list, hint)] : [];
  }

  /** @param {string[]} names Those whose sliders move in whole steps. */
  setWhole(names) {
    this.#wholes = new Set(names.map((name) => this.draft.parameters.get(name)));
    for (const show of this.#showers.values()) show();
  }

  /** @param {string} name @param {Parameter} parameter @returns {HTMLElement} */
  #row(name, parameter) {
    const title = element("input", { value: name, ariaLabel: "The parameter's name", maxLength: 64, ...VERBATIM });
    takeTyping(title, () => name, (wanted) => {
      if (wanted === name) return;
      if (!isIdentifier(wanted) || this.draft.parameters.has(wanted)) {
        return "A parameter needs a name of its own, of letters, digits and single underscores between them.";
      }
      const old = name;
      name = slider.ariaLabel = wanted;
      row.dataset.place = `parameters.${name}`;
      this.steps.edit(() => this.draft.renameParameter(old, name), title);
      this.steps.showRenamed(`$${old}`, `$${name}`);
    });

    // The ends stay put while it is dragged.
    let ends = sliderEnds(parameter);
    const slider = element("input", { type: "range", ariaLabel: name });
    const show = () => {
      const isWhole = this.#wholes.has(parameter);
      const [min, max] = isWhole ? [Math.ceil(ends[0]), Math.floor(ends[1])] : ends;
      Object.assign(slider, { step: isWhole ? 1 : "any", min, max, value: parameter.default });
    };
    slider.oninput = () => {
      // Further digits would be less than a pixel.
      const decimals = Math.min(100, Math.max(0, 3 - Math.floor(Math.log10(ends[1] - ends[0]))));
      const rounded = Math.max(ends[0], Math.min(ends[1], Number(slider.valueAsNumber.toFixed(decimals))));
      value.value = rounded;
      remarkOn(value);
      this.steps.edit(() => (parameter.default = rounded), slider);
    };
    const field = (key, kind, properties) => {
      const control = element("input", { value: asTyped(parameter[key]), ...properties, ...VERBATIM });
      control.oninput = () => {
        const { value, problem } = control.value.trim() ? readTyped(kind, control.value) : {};
        remarkOn(control, problem);
        this.steps.edit(() => (parameter[key] = problem ? control.value : value), control);
        ends = sliderEnds(parameter);
        show();
      };
      return control;
    };
    const [value, range] = [field("default", "number", { name: "value" }), field("range", "list", { name: "range", placeholder: "none" })];
    this.#showers.set(parameter, show);
    show();

    const remove = this.steps.button("✕", "Remove the parameter", () => this.draft.parameters.delete(name), () => "#add-parameter");
    const [addComment, comment] = this.steps.commentOn(parameter);
    const fields = element("div", { className: "fields" }, element("label", {}, "value", value), element("label", {}, "range", range));
    const heading = element("div", { className: "row" }, title, addComment, remove);
    const row = placed(`parameters.${name}`, element("li", {}, heading, element("div", { className: "body" }, comment, slider, fields)));
    return row;
  }
}
