// Reads a number as a person typed it, in whichever way they write numbers. It needs no browser.

/**
 * What `readNumber` found: one `value`, or the two `readings` between which the person must choose, or neither.
 * @typedef {{value?: number, readings?: number[]}} Reading
 */

const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66, 0xe50, 0x1040, 0xff10];
const NUMBER = /^([+-]?)([\d., ]+)(?:e([+-]?\d+))?$/i;

/** @param {string} digit */
function westernDigit(digit) {
  const code = digit.charCodeAt(0);
  const zero = ZEROS.find((first) => first <= code && code < first + 10);
  return zero === undefined ? digit : String(code - zero);
}

/**
 * The digits with a decimal point, if `text` is a number whose decimal mark is `mark`.
 * Groups are of three, or of two before the last as in India, so "0,5" and "1,5" cannot be grouped numbers.
 * @param {string} text
 * @param {string} mark
 */
function withMark(text, mark) {
  const [whole, fraction = "", ...more] = text.split(mark);
  const isWhole = /^\d*$|^[1-9]\d{0,2}([., ])(\d{3}\1)*\d{3}$|^[1-9]\d?([., ])(\d\d\3)+\d{3}$/.test(whole);
  if (more.length || !isWhole || !/^\d*$/.test(fraction) || !(whole || fraction)) return null;
  return `${whole.replace(/\D/g, "") || 0}.${fraction || 0}`;
}

/**
 * The decimal mark of a browser's language.
 * @param {string} [language]
 */
export function decimalMark(language) {
  try {
    return new Intl.NumberFormat(language).formatToParts(1.5).some(({ value }) => value === ",") ? "," : ".";
  } catch {
    return "."; // some systems give a tag that is none, such as "en-US@posix"
  }
}

/**
 * Only "1.250" and "1,250" have two readings. The page writes a decimal point, so a person whose language does too is
 * taken to mean that. For anyone else, a reading that does not fit the box is ruled out; if both fit, they are asked.
 * @param {string} typed
 * @param {object} [box]
 * @param {string} [box.mark] the decimal mark of the person's language
 * @param {boolean} [box.percent] the box shows a share in per cent; the value is the share
 * @param {boolean} [box.counts] the box takes whole numbers only
 * @param {[number, number]} [box.allowed]
 * @returns {Reading}
 */
export function readNumber(typed, { mark = ".", percent = false, counts = false, allowed } = {}) {
  const plain = typed
    .replace(/\p{Nd}/gu, westernDigit)
    .replace(/[−–]/, "-")
    .replace("٫", ".")
    .replace(percent ? /^\s*[%٪]|[%٪]\s*$/ : /[×x]\s*$/, "")
    .trim()
    .replace(/^([+-])\s+/, "$1")
    .replace(/[\s'’٬]+/g, " ");
  const [, sign, digits, exponent = "0"] = NUMBER.exec(plain) ?? [];
  if (!digits) return {};
  // Shifting the exponent keeps 0.085% exactly 0.00085; adding zero turns -0 into 0.
  const valueWith = (/** @type {string} */ decimal) =>
    Number(`${sign}${withMark(digits, decimal)}e${Number(exponent) - (percent ? 2 : 0)}`) + 0;
  const readings = [...new Set([".", ","].map(valueWith).filter(Number.isFinite))];
  if (readings.length < 2) return readings.length ? { value: readings[0] } : {};

  const [small, large] = readings.toSorted((first, second) => Math.abs(first) - Math.abs(second));
  if (counts) return { value: large };
  const fitting = readings.filter((value) => !allowed || (allowed[0] <= value && value <= allowed[1]));
  const doubtful = { readings: [large, small] };
  if (mark === ".") return /\.000$/.test(digits) && fitting.length === 2 ? doubtful : { value: valueWith(".") };
  if (fitting.length < 2) return { value: fitting[0] ?? valueWith(mark) };
  // The page writes no zeros at the end of a fraction, so "12.500" is the person's own twelve and a half thousand.
  return /\.\d\d0$|,000$/.test(digits) ? { value: large } : doubtful;
}

/**
 * The one or two lists that `text` may mean. A column from a spreadsheet has one number a line, and may have gaps.
 * @param {string} text
 * @param {string} mark the decimal mark of the person's language
 * @returns {(number | string | null)[][]} with null for a gap, and what is no number as it was typed
 */
export function readList(text, mark) {
  const decimalCommas = mark === "," && /\s/.test(text);
  const between = /[\n\t;]/.test(text) ? /\r?\n|[\t;]/ : decimalCommas ? /,\s+|\s+/ : /\s*,\s*|\s+/;
  const entries = (text ? text.split(between) : []).map((entry) => {
    const { value, readings } = readNumber(entry, { mark });
    return readings ?? [value ?? (entry.trim() || null)];
  });
  const lists = [0, 1].map((choice) => entries.map((readings) => readings[choice] ?? readings[0]));
  return entries.some((readings) => readings.length > 1) ? lists : lists.slice(0, 1);
}
