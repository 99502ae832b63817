/** @typedef {[width: number, height: number]} Size */
/** @typedef {[frequency: number, density: number]} Point */
/**
 * @typedef {object} Spectrum
 * @property {Point[]} points
 * @property {?number} measured
 * @property {?number} stated
 * @property {?Point[]} statedLine
 * @property {string} explanation
 */

/**
 * @typedef {object} Setting
 * @property {string} name
 * @property {string} example A value as JSON.
 * @property {?Array<string | boolean>} choices
 * @property {boolean} isRequired
 * @property {"number" | "count" | "seed" | "flag" | "list" | "points" | "levels" | "noise" | "pairs" | "word"} kind
 * @property {Setting[]} [items] What each of its pairs holds.
 */
/** @typedef {{name: string, settings: Setting[]}} Signature */
/**
 * @typedef {object} Vocabulary
 * @property {Signature[]} bases
 * @property {Signature[]} presets
 * @property {Signature[]} links
 * @property {Record<string, string[]>} demonstration The choices of its menus.
 */

/** A mistake in a recipe. */
class Fault extends Error {
  /** @param {string} message @param {?string} place */
  constructor(message, place) {
    super(message);
    this.place = place;
  }
}

/** The wasm module, whose functions are in `src/exports.rs`. Those of plain numbers are on `wasm`. */
class Engine {
  /** @param {WebAssembly.Instance} instance */
  constructor(instance) {
    this.wasm = instance.exports;
  }

  /** @param {string} base64 @returns {Promise<Engine>} */
  static async load(base64) {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    return new Engine((await WebAssembly.instantiate(bytes)).instance);
  }

  /** Returns whether the setting was accepted. @param {string} key @param {string | number} value @returns {boolean} */
  set(key, value) {
    return Boolean(this.given(`${key}=${value}`).wasm.set());
  }

  /** The same, for the editor's frame. @param {string} key @param {string} value @returns {boolean} */
  setFrame(key, value) {
    return Boolean(this.given(`${key}=${value}`).wasm.set_frame());
  }

  /** Leaves text for the next call. @param {string} text @returns {Engine} */
  given(text) {
    const bytes = new TextEncoder().encode(text);
    this.#buffer(bytes.length).set(bytes);
    return this;
  }

  /** Calls a function that replies with a value or a `Fault`. @param {string} name @param {...number} numbers @returns {*} */
  ask(name, ...numbers) {
    const { value, fault, place } = JSON.parse(this.text(name, ...numbers));
    if (fault) throw new Fault(fault, place);
    return value;
  }

  /** Calls a function that replies with text. @param {string} name @param {...number} numbers @returns {string} */
  text(name, ...numbers) {
    return new TextDecoder().decode(this.#buffer(this.wasm[name](...numbers)));
  }

  /** @returns {URLSearchParams} */
  settings() {
    return new URLSearchParams(this.text("query"));
  }

  /** The editor's finished picture. @param {number} side @returns {ImageData} */
  finished(side) {
    return this.#picture(this.wasm.picture_pixels(), [side, side]);
  }

  /** @param {Size} size @returns {ImageData} */
  map(size) {
    return this.#picture(this.wasm.draw_map(...size), size);
  }

  /** @param {number} octave @param {Size} mapSize @param {Size} size @returns {ImageData} */
  panel(octave, mapSize, size) {
    return this.#picture(this.wasm.draw_panel(octave, ...mapSize, ...size), size);
  }

  /** @param {Size} size @returns {Float32Array} */
  heights(size) {
    this.wasm.draw_map(...size);
    const address = this.wasm.heights();
    return new Float32Array(this.wasm.memory.buffer, address, size[0] * size[1]).slice();
  }

  /** Like every view of the module's memory, it lasts only until the next call. @param {number} length @returns {Uint8Array} */
  #buffer(length) {
    const address = this.wasm.text_buffer(length);
    return new Uint8Array(this.wasm.memory.buffer, address, length);
  }

  /** @param {number} address @param {Size} size @returns {ImageData} */
  #picture(address, [width, height]) {
    const bytes = new Uint8ClampedArray(this.wasm.memory.buffer, address, 4 * width * height);
    return new ImageData(bytes, width, height);
  }
}
