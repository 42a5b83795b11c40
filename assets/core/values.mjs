// Between stored values and what a person reads, types or drags.
import { grouped } from "./bridge.mjs";
import { dateText, dayNumber, isoDate, readDate } from "./dates.mjs";
import { decimalMark, readList, readNumber } from "./numbers.mjs";

const LOG_STEPS = 200;
const mark = decimalMark(navigator.language);

/** @param {Field} field */
export const isNumeric = (field) => ["number", "share", "whole"].includes(field.kind);

/** @param {number} value */
export function numberText(value) {
  const size = Math.abs(value);
  if (size > 0 && size < 1e-4) return Number(value.toPrecision(6)).toExponential();
  const digits = size >= 1e5 ? { maximumFractionDigits: 2 } : { maximumSignificantDigits: 6 };
  return grouped(value.toLocaleString("en-US", digits));
}

/**
 * @param {Field} field
 * @param {Json} value
 * @returns {string}
 */
export function shown(field, value) {
  if (value === undefined || value === null) return "";
  if (Array.isArray(value)) return value.map((entry) => entry ?? "").join(", ");
  if (typeof value === "number" && isNumeric(field)) return numberText(field.kind === "share" ? value * 100 : value);
  return (field.kind === "date" && dateText(value)) || String(value);
}

/**
 * What `entry` may mean: one value, or two to choose from. What cannot be read stays as typed, for the server to name.
 * @param {Field} field
 * @param {string} entry
 * @param {Json} before
 * @returns {Json[]}
 */
export function meanings(field, entry, before) {
  const text = entry.trim();
  if (field.kind === "date") return [readDate(text, before) ?? text];
  if (field.kind === "numbers") return readList(text, mark);
  if (!isNumeric(field)) return [text];
  const box = { mark, percent: field.kind === "share", counts: field.kind === "whole", allowed: field.allowed };
  const { value, readings } = readNumber(text, box);
  return readings ?? [value ?? text];
}

/**
 * A slider's range, and the two ways between its positions and values.
 * @param {Field} field
 * @returns {{min: number, max: number, step: number, position(value: Json): number, value(position: number): Json}}
 */
export function scale(field) {
  const [low, high] = field.span ?? [0, 1];
  const within = (/** @type {number} */ value) => Math.min(Math.max(value, low), high);
  if (field.kind === "date") {
    return { min: dayNumber(low), max: dayNumber(high), step: 1, position: dayNumber, value: isoDate };
  }
  if (field.log) {
    const rounded = (/** @type {number} */ value) =>
      field.kind === "whole" ? Math.round(value) : Number(value.toPrecision(3));
    return {
      min: field.allowed?.[0] === 0 ? -1 : 0, // one step below the scale is zero
      max: LOG_STEPS,
      step: 1,
      position: (value) => (value > 0 ? (LOG_STEPS * Math.log(value / low)) / Math.log(high / low) : -1),
      value: (position) => (position < 0 ? 0 : within(rounded(low * (high / low) ** (position / LOG_STEPS)))),
    };
  }
  const hundredth = (high - low) / 100 || 1;
  const power = 10 ** Math.floor(Math.log10(hundredth) + 1e-9);
  const tidy = Number((power * ([5, 2].find((size) => size * power <= hundredth * 1.000001) ?? 1)).toPrecision(1));
  const step = field.kind === "whole" ? (high - low <= 400 ? 1 : Math.max(1, tidy)) : tidy;
  const clean = (/** @type {number} */ value) => Number(value.toPrecision(12));
  return {
    min: clean(Math.floor(low / step + 1e-9) * step),
    max: clean(Math.ceil(high / step - 1e-9) * step),
    step,
    position: (value) => value,
    value: (position) => within(clean(position)),
  };
}
