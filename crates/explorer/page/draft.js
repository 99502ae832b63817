/** @typedef {{use: string} & Record<string, *>} Step */
/** @typedef {Step[] & {comment?: string, axes?: string}} Chain */

const SIGNATURES = new Map([...vocabulary.bases, ...vocabulary.presets, ...vocabulary.links].map((it) => [it.name, it]));

/** A part has none. @param {string} name @returns {Setting[]} */
const settingsOf = (name) => SIGNATURES.get(name)?.settings ?? [];

/** The names of a step's settings that are chains. @param {Step} step @returns {string[]} */
const inputsOf = (step) => settingsOf(step.use).flatMap(({ name, kind }) => (kind === "noise" ? [name] : []));

/** The settings of a step that are lists of pairs, such as knots. @param {Step} step @returns {Setting[]} */
const pairsOf = (step) => settingsOf(step.use).filter(({ kind }) => kind === "pairs");

/** Where a step holds a chain, each as an object and its key. @param {Step} step @returns {Array<[object, string | number]>} */
function slotsOf(step) {
  const inPairs = ({ name, items }) => step[name].flatMap((pair) => items.flatMap(({ kind }, side) => (kind === "noise" ? [[pair, side]] : [])));
  return [...inputsOf(step).map((name) => [step, name]), ...pairsOf(step).flatMap(inPairs)];
}

/** A recipe that is being edited, and so may be wrong. Each chain in it is a list, and each step a table. */
class Draft {
  /** @param {string} text A recipe in JSON, as the module or a draft wrote it. */
  constructor(text) {
    const { version, comment, parameters = {}, parts = {}, outputs = {}, chain } = JSON.parse(text);
    const named = (table, read) => new Map(Object.entries(table).map(([name, it]) => [name, read(it)]));
    this.version = version;
    /** @type {string | undefined} */
    this.comment = comment;
    /** @type {Map<string, Parameter>} */
    this.parameters = named(parameters, (it) => (typeof it === "object" ? it : { default: it }));
    /** @type {Map<string, Chain>} */
    this.parts = named(parts, Draft.#whole);
    /** @type {Map<string, Chain>} */
    this.outputs = named(outputs, Draft.#whole);
    /** There is none if there are outputs. @type {Chain | undefined} */
    this.chain = chain === undefined ? undefined : Draft.#whole(chain);
  }

  /** @param {*} stored A chain, perhaps in a table with its comment and axes. @returns {Chain} */
  static #whole(stored) {
    return Object.assign(Draft.#spelledOut(stored.chain ?? stored), stored.chain && { comment: stored.comment, axes: stored.axes });
  }

  /** @param {*} chain In any of its stored forms. @returns {Step[]} */
  static #spelledOut(chain) {
    return [chain].flat().map((stored) => {
      const step = { number: { use: "constant", value: stored }, string: { use: stored } }[typeof stored] ?? stored;
      for (const [holder, key] of slotsOf(step)) holder[key] = Draft.#spelledOut(holder[key]);
      return step;
    });
  }

  /** The names of a chain's steps. @param {*} chain In any of its stored forms. @returns {string} */
  static summary(chain) {
    return [chain].flat().map((step) => step.use ?? step).join(" → ");
  }

  /** A step that has what it needs, with what it can keep of the one that it replaces. @param {string} name @param {object} old @returns {Step} */
  static step(name, old = {}) {
    const kept = (setting) => settingsOf(old.use).some((it) => it.name === setting.name && it.kind === setting.kind);
    const value = (setting) =>
      (kept(setting) ? old[setting.name] : undefined) ?? (setting.isRequired ? JSON.parse(setting.example) : undefined);
    const entries = settingsOf(name).map((setting) => [setting.name, value(setting)]);
    return Draft.#spelledOut({ use: name, comment: old.comment, ...Object.fromEntries(entries) })[0];
  }

  /** One more for a list of pairs. A number lies beyond the last, as knots must rise. @param {Setting[]} items @param {Array<*[]>} pairs @returns {*[]} */
  static pair(items, pairs) {
    return items.map(({ kind, example }, side) => {
      const last = pairs.at(-1)?.[side];
      if (kind === "noise") return Draft.#spelledOut(JSON.parse(example));
      return Number.isFinite(last) ? Number((last + 0.25).toPrecision(12)) : JSON.parse(example);
    });
  }

  /** The recipe in JSON. @param {Pick<Draft, "parts" | "outputs"> & {chain?: Chain}} chains @returns {string} */
  text({ parts, outputs, chain } = this) {
    const whole = (it) => (it.comment === undefined && !it.axes ? it : { comment: it.comment, axes: it.axes, chain: it });
    const table = (map, write) => (map.size ? Object.fromEntries([...map].map(([name, it]) => [name, write(it)])) : undefined);
    const sections = { parameters: table(this.parameters, (it) => it), parts: table(parts, whole), outputs: table(outputs, whole) };
    return JSON.stringify({ comment: this.comment, version: this.version, ...sections, chain: chain && whole(chain) });
  }

  /**
   * The recipe of a chain's first steps, which may use any part or output.
   * @param {Chain} chain @param {number} length @param {string} [axes] Those of the whole chain. @returns {string}
   */
  textUpTo(chain, length, axes = chain.axes) {
    // Before an `extrude` there is one axis fewer.
    const lifts = chain.slice(length).filter(({ use }) => use === "extrude").length;
    const steps = Object.assign(chain.slice(0, length), { axes: axes?.slice(0, Math.max(2, axes.length - lifts)) });
    const parts = new Map([...this.parts, ...this.outputs].map(([name, whole]) => [name, [...whole]]));
    return this.text({ parts, outputs: new Map([["steps", steps]]) });
  }

  /** Whether a part, an output, a basis, a preset or a link has it. @param {string} name @returns {boolean} */
  isTaken(name) {
    return [this.parts, this.outputs, SIGNATURES].some((names) => names.has(name));
  }

  /** @param {string} stem @returns {string} */
  #freeName(stem) {
    let number = 1;
    while (this.isTaken(stem + number) || this.parameters.has(stem + number)) number += 1;
    return stem + number;
  }

  addPart() {
    this.parts.set(this.#freeName("part"), [Draft.step(vocabulary.bases[0].name)]);
  }

  /** A plain chain becomes the first output. */
  addOutput() {
    if (this.chain) this.outputs.set(this.#freeName("output"), this.chain);
    this.chain = undefined;
    this.outputs.set(this.#freeName("output"), [Draft.step(vocabulary.bases[0].name)]);
  }

  /** The last one becomes a plain chain. @param {string} name */
  removeOutput(name) {
    if (this.outputs.size === 1) this.chain = Object.assign(this.outputs.get(name), { axes: undefined });
    this.outputs.delete(name);
  }

  addParameter() {
    this.parameters.set(this.#freeName("amount"), { default: 1 });
  }

  /** @returns {Chain[]} */
  #chains() {
    return [this.chain, ...this.parts.values(), ...this.outputs.values()].filter(Boolean);
  }

  /** Renames its uses too. @param {string} old @param {string} name */
  renameParameter(old, name) {
    /** @type {(holder: object) => void} */
    const follow = (holder) => {
      for (const [key, value] of Object.entries(holder)) {
        if (value === `$${old}` && key !== "comment") holder[key] = `$${name}`;
        else if (typeof value === "object") follow(value);
      }
    };
    this.#chains().forEach(follow);
    this.parameters = withKeyRenamed(this.parameters, old, name);
  }

  /** Renames a part or an output, and its uses. @param {string} old @param {string} name */
  renameChain(old, name) {
    /** @type {(chain: Step[]) => void} */
    const follow = (chain) => {
      if (chain[0].use === old) chain[0].use = name;
      for (const [holder, key] of chain.flatMap(slotsOf)) follow(holder[key]);
    };
    this.#chains().forEach(follow);
    [this.parts, this.outputs] = [this.parts, this.outputs].map((map) => withKeyRenamed(map, old, name));
  }
}

/** It keeps their order. @template V @param {Map<string, V>} map @param {string} old @param {string} name @returns {Map<string, V>} */
const withKeyRenamed = (map, old, name) => new Map([...map].map(([key, value]) => [key === old ? name : key, value]));
