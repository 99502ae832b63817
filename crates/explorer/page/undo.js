const MOST_UNDONE = 100;
/** Storage is small, so of a huge recipe it keeps fewer changes. */
const MOST_KEPT_CHARACTERS = 500_000;

/** @typedef {{recipe: string, frame: string}} Work A draft in JSON, and its frame as a URL's query. */

/** @type {(a: Work, b: ?Work) => boolean} */
const isSameWork = (a, b) => a.recipe === b?.recipe && a.frame === b.frame;

/** The work before each change, and after each that was undone. */
class Changes {
  /** @type {Work[]} */
  undone = [];
  /** @type {Work[]} */
  redone = [];
  #source = null;

  /** A run of changes from one source, such as the typing in a field, is undone at once. @param {Work} before @param {Work} after @param {?Element} source */
  record(before, after, source) {
    if (isSameWork(before, after)) return;
    if (!source || source !== this.#source) this.undone = [...this.undone, before].slice(-MOST_UNDONE);
    this.#source = source;
    if (isSameWork(after, this.undone.at(-1))) {
      this.undone.pop();
      this.#source = null;
    }
    this.redone = [];
    this.#keep();
  }

  /** @param {"undo" | "redo"} way @param {Work} present @returns {Work | undefined} */
  travel(way, present) {
    const [from, to] = way === "undo" ? [this.undone, this.redone] : [this.redone, this.undone];
    const work = from.pop();
    if (work) to.push(present);
    this.#source = null;
    this.#keep();
    return work;
  }

  resume() {
    [this.undone, this.redone] = recall("changes") ?? [this.undone, this.redone];
    this.#source = null;
    this.#keep();
  }

  #keep() {
    const fitting = (list) => {
      let room = MOST_KEPT_CHARACTERS;
      return list.slice(list.findLastIndex(({ recipe }) => (room -= recipe.length) < 0) + 1);
    };
    remember("changes", [this.undone, this.redone].map(fitting));
  }
}

/** @param {KeyboardEvent} event @returns {"undo" | "redo" | undefined} */
function wayOfShortcut({ key, code, ctrlKey, metaKey, altKey, shiftKey }) {
  if (!(ctrlKey || metaKey) || altKey) return;
  // A keyboard for another alphabet has its shortcuts where the Latin letters would be.
  const letter = /^[ -~]+$/.test(key) ? key.toUpperCase() : code.replace("Key", "");
  if (letter === "Z") return shiftKey ? "redo" : "undo";
  if (letter === "Y" && ctrlKey) return "redo";
}
