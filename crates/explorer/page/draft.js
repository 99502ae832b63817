/** @typedef {{use: string} & Record<string, *>} Step */

const SIGNATURES = new Map([...vocabulary.bases, ...vocabulary.presets, ...vocabulary.links].map((it) => [it.name, it]));

/** A part has none. @param {string} name @returns {Setting[]} */
const settingsOf = (name) => SIGNATURES.get(name)?.settings ?? [];

/** The names of a step's settings that are chains. @param {Step} step @returns {string[]} */
const inputsOf = (step) => settingsOf(step.use).flatMap(({ name, kind }) => (kind === "noise" ? [name] : []));

/** A recipe that is being edited, and so may be wrong. Each chain in it is a list, and each step a table. */
class Draft {
  /** @param {string} text A recipe in JSON, as the module or a draft wrote it. */
  constructor(text) {
    const { version, parts = {}, chain } = JSON.parse(text);
    this.version = version;
    /** @type {Map<string, Step[]>} */
    this.parts = new Map(Object.entries(parts).map(([name, part]) => [name, Draft.#spelledOut(part)]));
    this.chain = Draft.#spelledOut(chain);
  }

  /** @param {*} chain In any of its stored forms. @returns {Step[]} */
  static #spelledOut(chain) {
    return [chain].flat().map((stored) => {
      const step = { number: { use: "constant", value: stored }, string: { use: stored } }[typeof stored] ?? stored;
      for (const name of inputsOf(step)) step[name] = Draft.#spelledOut(step[name]);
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
    return Draft.#spelledOut({ use: name, ...Object.fromEntries(entries) })[0];
  }

  /** The recipe in JSON, or that of another chain with the same parts. @param {Step[]} chain @returns {string} */
  text(chain = this.chain) {
    const parts = this.parts.size ? Object.fromEntries(this.parts) : undefined;
    return JSON.stringify({ version: this.version, parts, chain });
  }

  addPart() {
    let number = 1;
    while (this.parts.has(`part${number}`)) number += 1;
    this.parts.set(`part${number}`, [Draft.step(vocabulary.bases[0].name)]);
  }

  /** Renames its uses too. @param {string} old @param {string} name */
  renamePart(old, name) {
    /** @type {(chain: Step[]) => void} */
    const follow = (chain) => {
      if (chain[0].use === old) chain[0].use = name;
      for (const step of chain) inputsOf(step).forEach((input) => follow(step[input]));
    };
    [this.chain, ...this.parts.values()].forEach(follow);
    this.parts = new Map([...this.parts].map(([key, part]) => [key === old ? name : key, part]));
  }
}
