/** @typedef {{x: number, y: number, span: number}} Square Its first corner and its width. */
/** @typedef {[across: number, down: number]} Spot In shares of the picture's side. */

/** As `Frame::SIDE`. */
const PICTURE_SIDE = 512;
/** @type {Spot} */
const MIDDLE = [0.5, 0.5];

/** Whether rounding to `f32` moves no sample by more than a twentieth of a pixel. @param {Square} square @returns {boolean} */
const isSharp = ({ x, y, span }) => 20 * 2 ** -24 * Math.max(Math.abs(x), Math.abs(y)) <= span / PICTURE_SIDE;

/** The editor's large picture, which is dragged and zoomed by pointer, wheel, fingers, keys or buttons. */
class Picture {
  #box = byId("picture");
  canvas = this.#box.querySelector("canvas");
  /** @type {Map<number, Spot>} */
  #pointers = new Map();
  /** What the canvas holds. @type {?Square} */
  #painted = null;
  /** How far the recipe itself moves the square from the origin. */
  farthestShift = 0;

  /** @param {() => Square} square Gives the one on show. @param {(square: Square, source: Element) => void} show */
  constructor(square, show) {
    this.square = square;
    this.show = show;
    this.#box.onpointerdown = (event) => {
      if (event.button !== 0) return;
      this.#pointers.set(event.pointerId, this.#spot(event));
      this.#box.setPointerCapture(event.pointerId);
    };
    this.#box.onpointermove = (event) => this.#onPointerMove(event);
    this.#box.onlostpointercapture = ({ pointerId }) => this.#pointers.delete(pointerId);
    this.#box.addEventListener("wheel", (event) => this.#onWheel(event), { passive: false });
    this.#box.onkeydown = (event) => this.#onKey(event);
    byId("zoom-in").onclick = () => this.#move(MIDDLE, MIDDLE, 2);
    byId("zoom-out").onclick = () => this.#move(MIDDLE, MIDDLE, 0.5);
  }

  /** Puts the last picture where it lies in the new square, to stand in until that is drawn. */
  follow() {
    const [old, { x, y, span }] = [this.#painted ?? this.square(), this.square()];
    const [across, down] = [old.x - x, old.y - y].map((gap) => (100 * gap) / span);
    byId("too-fine").hidden = isSharp({ x, y, span }) && isSharp({ x: this.farthestShift, y: 0, span });
    this.canvas.classList.toggle("moved", Boolean(across || down || old.span !== span));
    this.canvas.style.transform = `translate(${across}%, ${down}%) scale(${old.span / span})`;
  }

  markPainted() {
    this.#painted = this.square();
    this.follow();
  }

  /** Brings what is at one spot to another, and enlarges it. @param {Spot} from @param {Spot} to @param {number} factor */
  #move(from, to, factor) {
    const old = this.square();
    const span = Number((old.span / factor).toPrecision(4));
    // Further digits would be far less than a pixel.
    const decimals = Math.max(0, 4 - Math.floor(Math.log10(span)));
    const [x, y] = [old.x, old.y].map((at, axis) => Number((at + from[axis] * old.span - to[axis] * span).toFixed(decimals)));
    if (factor > 1 && !isSharp({ x, y, span })) return;
    this.show({ x, y, span }, this.#box);
  }

  /** @param {MouseEvent} event @returns {Spot} */
  #spot({ clientX, clientY }) {
    const { left, top, width, height } = this.#box.getBoundingClientRect();
    return [(clientX - left) / width, (clientY - top) / height];
  }

  /** @param {PointerEvent} event */
  #onPointerMove(event) {
    if (!this.#pointers.has(event.pointerId)) return;
    const grip = () => {
      const [a, b = a] = this.#pointers.values();
      return { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], gap: Math.hypot(a[0] - b[0], a[1] - b[1]) };
    };
    const before = grip();
    this.#pointers.set(event.pointerId, this.#spot(event));
    const after = grip();
    this.#move(before.middle, after.middle, before.gap && after.gap ? after.gap / before.gap : 1);
  }

  /** @param {WheelEvent} event */
  #onWheel(event) {
    event.preventDefault();
    // A wheel may count lines, and a pinch on a touchpad comes as small steps with Ctrl.
    const pixels = event.deltaY * (event.deltaMode ? 32 : event.ctrlKey ? 5 : 1);
    this.#move(this.#spot(event), this.#spot(event), 2 ** -Math.max(-0.5, Math.min(0.5, pixels / 400)));
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const from = { ArrowLeft: [0.375, 0.5], ArrowRight: [0.625, 0.5], ArrowUp: [0.5, 0.375], ArrowDown: [0.5, 0.625] }[event.key];
    const factor = { "+": 2, "=": 2, "-": 0.5 }[event.key];
    if (!(from || factor) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    this.#move(from ?? MIDDLE, MIDDLE, factor ?? 1);
  }
}
