/** The most pixels that the map has, however dense the screen. */
const MOST_PIXELS = 960 * 540;
/** The milliseconds that a frame may take to compute, which leaves the browser time to show it. */
const FRAME_BUDGET = 12;
/** The shares of the full resolution, along a side, from which a moving picture takes one. */
const QUALITIES = [1, 0.8, 0.64, 0.5, 0.4, 0.32, 0.25];
/** Frames whose median time decides the quality, so that one slow frame does not. */
const TIMED_FRAMES = 7;

/** The map and the strip. They lose resolution while they move, if they must, and never when still. */
class Stage {
  #level = 0;
  /** @type {number[]} */
  #times = [];
  /** Whether the canvases are out of date, or below their full resolution. */
  stale = true;

  /** @param {Engine} engine */
  constructor(engine) {
    this.engine = engine;
    this.map = document.querySelector("#map canvas");
    this.strip = document.querySelector("#strip");
    this.remark = document.querySelector("#resolution");
    new ResizeObserver(() => (this.stale = true)).observe(this.map);
  }

  /** The map's size at full resolution. @returns {Size} */
  size() {
    const fitting = Math.sqrt(MOST_PIXELS / (this.map.clientWidth * this.map.clientHeight));
    return scaled([this.map.clientWidth, this.map.clientHeight], Math.min(devicePixelRatio, fitting));
  }

  /** @param {number} octaves */
  setPanelCount(octaves) {
    const template = document.querySelector("#panel").content.firstElementChild;
    while (this.strip.children.length > octaves) this.strip.lastElementChild.remove();
    while (this.strip.children.length < octaves) this.strip.append(template.cloneNode(true));
  }

  /** @param {boolean} moving */
  draw(moving) {
    const [start, quality] = [performance.now(), moving ? QUALITIES[this.#level] : 1];
    const size = scaled(this.size(), quality);
    const { clientWidth, clientHeight } = this.strip.firstElementChild;
    const panelSize = scaled([clientWidth, clientHeight], quality);
    paint(this.map, this.engine.map(size));
    [...this.strip.children].forEach((panel, octave) => this.#drawPanel(panel, octave, size, panelSize));
    this.remark.hidden = quality === 1;
    write(this.remark, size.join("×"));
    this.stale = quality < 1;
    if (moving) this.#adapt(performance.now() - start);
  }

  /** @param {HTMLElement} panel @param {number} octave @param {Size} mapSize @param {Size} size */
  #drawPanel(panel, octave, mapSize, size) {
    const { wasm } = this.engine;
    const [canvas, index, remark, weight, bar] = panel.children;
    const zoom = wasm.zoom(octave, ...mapSize, ...size);
    const remarks = [wasm.is_faded(octave, ...mapSize) && "faded", zoom > 1 && `zoom ${zoom}×`];
    paint(canvas, this.engine.panel(octave, mapSize, size));
    write(index, `k=${octave}`);
    write(remark, remarks.filter(Boolean).join(", "));
    write(weight, wasm.weight(octave).toFixed(3));
    bar.style.width = `${100 * wasm.weight(octave)}%`;
  }

  /** Takes the best quality that would fit the budget. @param {number} milliseconds */
  #adapt(milliseconds) {
    // A picture that is far too slow cannot wait for many frames.
    const needed = milliseconds > 4 * FRAME_BUDGET ? 3 : TIMED_FRAMES;
    if (this.#times.push(milliseconds) < needed) return;
    const median = this.#times.sort((a, b) => a - b)[this.#times.length >> 1];
    const atFull = median / QUALITIES[this.#level] ** 2;
    // Going up needs a margin, or the quality would flicker.
    const best = QUALITIES.findIndex(
      (quality, level) => atFull * quality ** 2 < FRAME_BUDGET * (level < this.#level ? 0.9 : 1),
    );
    this.#level = best < 0 ? QUALITIES.length - 1 : best;
    this.#times = [];
  }
}

/** @param {Size} size @param {number} factor @returns {Size} */
function scaled(size, factor) {
  return size.map((side) => Math.max(1, Math.round(side * factor)));
}
