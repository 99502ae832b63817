// What outlasts the page. Browsers limit how often the URL may change, and it holds one view and no mistake,
// so the work itself is kept in the browser's storage.

/** One kind of storage. It may be blocked or full, and then only the URL keeps the work. */
class Store {
  /** @param {"sessionStorage" | "localStorage"} kind */
  constructor(kind) {
    this.kind = kind;
  }

  /** @param {string} key @returns {*} */
  get(key) {
    try {
      return JSON.parse(globalThis[this.kind].getItem(`ooc-noise ${key}`));
    } catch {
      return null;
    }
  }

  /** @param {string} key @param {*} value */
  set(key, value) {
    try {
      // An older value must not stand in for one that does not fit.
      globalThis[this.kind].removeItem(`ooc-noise ${key}`);
      globalThis[this.kind].setItem(`ooc-noise ${key}`, JSON.stringify(value));
    } catch (error) {
      console.warn(`The ${key} could not be kept.`, error);
    }
  }
}

const [thisTab, anyTab] = [new Store("sessionStorage"), new Store("localStorage")];

/** This tab's own value, or else the one that any tab changed last. @param {string} key @returns {*} */
const recall = (key) => thisTab.get(key) ?? anyTab.get(key);

/** @param {string} key @param {*} value */
function remember(key, value) {
  if (JSON.stringify(thisTab.get(key)) === JSON.stringify(value)) return;
  for (const store of [thisTab, anyTab]) store.set(key, value);
}

/**
 * A view's entries in the browser's history. Each link that is opened begins a visit, which the entries name as their
 * state. Going back to one gives the latest work of its visit, however old its URL is.
 */
class Visits {
  #timer = 0;
  #current = Visits.#fresh();

  /** @param {string} view */
  constructor(view) {
    this.view = view;
  }

  /** @returns {string} */
  static #fresh() {
    return `visit ${Math.random()}`;
  }

  /** Adds an entry, so that Back returns to the view that is left. @param {string} query */
  push(query) {
    this.#current = thisTab.get(`${this.view} visit`) ?? this.#current;
    history.pushState(this.#current, "", `#${query}`);
  }

  /** Takes up the entry that the browser is at. @returns {*} Its work, unless it is a link that is new to this tab. */
  arrive() {
    clearTimeout(this.#timer);
    this.#current = history.state ?? Visits.#fresh();
    if (!history.state) history.replaceState(this.#current, "");
    return thisTab.get(this.#current);
  }

  /** @param {*} work */
  keep(work) {
    thisTab.set(this.#current, work);
    thisTab.set(`${this.view} visit`, this.#current);
    remember(this.view, work);
  }

  /** Puts a query in the URL, once changes pause. @param {string} query */
  link(query) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      if (history.state === this.#current) history.replaceState(this.#current, "", `#${query}`);
    }, PAUSE);
  }
}
