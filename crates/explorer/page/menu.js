// The menus of steps and of the gallery. A `select` would not do: it changes with each key that is pressed on it,
// and has no room for a line on each choice.

/** @typedef {{group: string, name: string, line: string}} Choice */

/** The dialog that they all open. Nothing is chosen until a click or Enter. */
class Menu {
  #dialog = byId("menu");
  #search = byId("search");
  #list = byId("choices");
  /** @type {Choice[]} */
  #choices = [];
  /** @type {(choice: Choice) => void} */
  #take;
  /** The one that Enter takes. @type {HTMLElement | undefined} */
  #active;

  constructor() {
    this.#search.oninput = () => this.#show();
    this.#dialog.onkeydown = (event) => this.#onKey(event);
    this.#dialog.onclick = ({ target }) => target.matches("#menu, #close-menu") && this.#dialog.close();
  }

  /**
   * Makes a button open it, by a click, an arrow, or the first letter of a search.
   * @param {HTMLButtonElement} button Its `value` is the name that is chosen already.
   * @param {() => Choice[]} choices
   * @param {(choice: Choice) => void} take
   * @returns {HTMLButtonElement}
   */
  openedBy(button, choices, take) {
    const open = (typed, isByTouch) => {
      [this.#choices, this.#take, this.#search.value] = [choices(), take, typed];
      this.#dialog.showModal();
      // A phone's keyboard would cover the list.
      (isByTouch ? this.#list : this.#search).focus();
      this.#show(typed ? undefined : button.value);
    };
    button.classList.add("menu");
    button.ariaHasPopup = "dialog";
    button.onclick = ({ pointerType }) => open("", pointerType === "touch");
    button.onkeydown = (event) => {
      const isLetter = /^\S$/.test(event.key);
      if (event.ctrlKey || event.metaKey || !(isLetter || ["ArrowDown", "ArrowUp"].includes(event.key))) return;
      event.preventDefault();
      open(isLetter ? event.key : "", false);
    };
    return button;
  }

  /** Lists what matches the search. @param {string} [chosen] */
  #show(chosen) {
    const spaced = (text) => text.toLowerCase().replace(/[\s_-]+/g, " ").trim();
    const wanted = spaced(this.#search.value);
    const found = this.#choices.filter(({ name, group, line }) => spaced(`${name} ${group} ${line}`).includes(wanted));
    const options = found.map((choice, index) => this.#option(choice, index));
    const groups = [...new Set(found.map(({ group }) => group))].map((label) => {
      const members = options.filter((_, index) => found[index].group === label);
      return element("div", { role: "group", ariaLabel: label }, element("h2", {}, label), ...members);
    });
    this.#list.replaceChildren(...(groups.length ? groups : ["Nothing matches."]));
    const nearness = [(name) => name === chosen, (name) => spaced(name) === wanted, (name) => spaced(name).startsWith(wanted)];
    const nearest = nearness.map((isNear) => options.find(({ dataset }) => isNear(dataset.name))).find(Boolean);
    this.#activate(nearest ?? options[0], "center");
  }

  /** @param {Choice} choice @param {number} index @returns {HTMLElement} */
  #option(choice, index) {
    const onclick = () => {
      this.#dialog.close();
      this.#take(choice);
    };
    const words = [element("code", {}, choice.name), element("span", {}, choice.line)];
    const option = element("div", { role: "option", id: `choice-${index}`, onclick }, ...words);
    option.dataset.name = choice.name;
    return option;
  }

  /** @param {HTMLElement | undefined} option @param {ScrollLogicalPosition} block */
  #activate(option, block) {
    this.#active?.removeAttribute("aria-selected");
    this.#active = option;
    option?.setAttribute("aria-selected", "true");
    option?.scrollIntoView({ block });
    this.#search.setAttribute("aria-activedescendant", option?.id ?? "");
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const options = [...this.#list.querySelectorAll("[role=option]")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) this.#activate(options[options.indexOf(this.#active) + step] ?? this.#active, "nearest");
    else if (event.key === "Enter" && !event.isComposing && event.target.id !== "close-menu") this.#active?.click();
    else return;
    event.preventDefault();
  }
}

const menu = new Menu();
