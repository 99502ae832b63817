// Numbers as people type them. What could mean two things is refused.

/** @typedef {{value?: *, problem?: string}} Reading A value, or else why there is none. */

/** With the signs and digits of a plain keyboard. @param {string} text @returns {string} */
const plainly = (text) => text.replace(/[\uFF00-\uFFEF]/g, (wide) => wide.normalize("NFKC")).replace(/[−–]/g, "-").trim();

/** @param {string} text @returns {boolean} */
const isParameter = (text) => /^\$\w+$/.test(text);

/** It may have a decimal comma. An infinity or a parameter is a word, as in a recipe. @param {string} text @returns {Reading} */
function readNumber(text) {
  if (isParameter(text)) return { value: text };
  const [plain, infinity] = [text.replace(",", "."), text.match(/^(?:\+|(-))?(?:inf|infinity|∞)$/i)];
  if (infinity) return { value: `${infinity[1] ?? ""}inf` };
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)) {
    return { problem: `“${text}” could mean two things: write ${text.replace(",", "")} or ${plain}.` };
  }
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain)) return { problem: `“${text}” is not a number.` };
  return Number.isFinite(Number(plain)) ? { value: Number(plain) } : { problem: `“${text}” is too large.` };
}

/** @param {Reading[]} readings @returns {Reading} */
const together = (readings) => readings.find(({ problem }) => problem) ?? { value: readings.map(({ value }) => value) };

/** @param {string} text @returns {Reading} */
function readList(text) {
  const inner = text.replace(/^[[({](.*)[\])}]$/, "$1").trim();
  const items = (separator) => together(inner.split(separator).filter(Boolean).map(readNumber));
  if (/^[,;]|[,;]\s*[,;]/.test(inner)) return { problem: `A number is missing from “${text}”.` };
  if (inner.includes(".") || !/\d,\d/.test(inner)) return items(/[\s,;]/);
  // A comma stands between digits, so it is a decimal comma if something else parts the numbers.
  if (/[\s;]/.test(inner) && !/,(\D|$)/.test(inner)) return items(/[\s;]/);
  if (!/\s/.test(inner) && (inner !== text || inner.split(",").length > 2)) return items(",");
  const [decimal, parted] = [inner.replace(/(\d),(?=\d)/g, "$1."), inner.replace(/,\s*/g, ", ")];
  return { problem: `“${text}” could mean two things: write “${decimal}” or “${parted}”.` };
}

/** @param {string} text @returns {Reading} */
function readPoints(text) {
  const pair = /[[({][^[\](){}]*[\])}]/g;
  const points = together((text.match(pair) ?? []).map(readList));
  const isPairs = /^[[({]?[\s,;]*[\])}]?$/.test(text.replace(pair, "")) && points.value?.every(({ length }) => length === 2);
  return points.problem || isPairs ? points : { problem: "Write each point as a pair in brackets, as in [0, 0], [0.5, 1]." };
}

/** @type {Record<string, (text: string) => Reading>} */
const READERS = {
  number: readNumber,
  list: readList,
  points: readPoints,
  count(text) {
    const { value } = readNumber(text);
    return Number.isInteger(value) ? { value } : { problem: `“${text}” is not a whole number.` };
  },
  // Its digits may be more than a number holds.
  seed: (text) => (/^[+-]?\d+$/.test(text) ? { value: text } : { problem: `“${text}” is not a whole number.` }),
  levels: (text) => (/^\d+$/.test(text) ? readNumber(text) : readList(text)),
  flag: (text) => ({ value: text === "true" }),
  word: (text) => ({ value: text }),
};

/** @param {string} kind That of a `Setting`. @param {string} text @returns {Reading} */
const readTyped = (kind, text) => READERS[kind !== "list" && isParameter(plainly(text)) ? "number" : kind](plainly(text));

/** A value as it would be typed. @param {*} value @returns {string} */
function asTyped(value) {
  const item = (it) => (Array.isArray(it) ? `[${asTyped(it)}]` : it);
  return Array.isArray(value) ? value.map(item).join(", ") : String(value ?? "");
}

/**
 * Makes a field take effect as it is typed in. While its text is refused, the value is the one from before the typing
 * began, and not the last prefix that made sense.
 * @param {HTMLInputElement} field
 * @param {() => string} current Gives the value in force.
 * @param {(text: string) => string | undefined} take Sets the value, or says why not.
 */
function takeTyping(field, current, take) {
  let [before, taken] = [null, null];
  field.addEventListener("input", () => {
    // Something else, such as Undo, may have set it in between.
    if (current() !== taken) before = current();
    const problem = take(field.value);
    if (problem) take(before);
    taken = current();
    remarkOn(field, problem && `${problem} It stays ${before}.`);
  });
  // Refused text made no change, so Undo has only that text to take back.
  field.addEventListener("keydown", (event) => {
    if (field.ariaInvalid !== "true" || wayOfShortcut(event) !== "undo") return;
    event.preventDefault();
    event.stopPropagation();
    field.value = current();
    remarkOn(field);
  });
  field.addEventListener("change", () => {
    taken = null;
    if (field.ariaInvalid !== "true") field.value = current();
  });
}

const SEED_RULE = "A seed is a whole number from 0 to 18446744073709551615.";
