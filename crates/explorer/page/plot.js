/** Draws a spectrum on logarithmic axes. @param {SVGSVGElement} svg @param {Spectrum} spectrum */
function drawSpectrum(svg, { points, statedLine }) {
  const [left, right, top, bottom] = [44, 352, 6, 175];
  const [lowest, highest, decades] = [0.25, 128, 10];
  const ceiling = Math.ceil(Math.log10(Math.max(...points.map(([, density]) => density))));
  /** @type {(frequency: number) => number} */
  const x = (frequency) => left + ((right - left) * Math.log(frequency / lowest)) / Math.log(highest / lowest);
  /** @type {(density: number) => number} */
  const y = (density) => Math.min(bottom, top + ((bottom - top) * (ceiling - Math.log10(density))) / decades);
  /** @type {(name: string, attributes: object, text?: string) => void} */
  const add = (name, attributes, text = "") => {
    const element = svg.appendChild(document.createElementNS(svg.namespaceURI, name));
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    element.textContent = text;
  };
  /** @type {(curve: Point[], kind: string) => void} */
  const draw = (curve, kind) => {
    const shown = curve.filter(([frequency]) => frequency >= lowest && frequency <= highest);
    add("polyline", { class: kind, points: shown.map(([f, density]) => [x(f), y(density)]).join(" ") });
  };

  svg.replaceChildren();
  for (let frequency = lowest; frequency <= highest; frequency *= 4) {
    add("polyline", { points: [x(frequency), top, x(frequency), bottom] });
    add("text", { x: x(frequency), y: bottom + 12, "text-anchor": "middle" }, `${frequency}`);
  }
  for (let power = ceiling; power >= ceiling - decades; power -= 2) {
    const height = y(10 ** power);
    add("polyline", { points: [left, height, right, height] });
    add("text", { x: left - 5, y: height + 3, "text-anchor": "end" }, `${signed(10 * power, 0)} dB`);
  }
  add("text", { x: (left + right) / 2, y: bottom + 26, "text-anchor": "middle" }, "cycles per unit");
  if (statedLine) draw(statedLine, "stated");
  draw(points, "measured");
}

/** A number with a true minus sign. @param {number} value @param {number} decimals @returns {string} */
function signed(value, decimals) {
  return value.toFixed(decimals).replace("-", "−");
}
