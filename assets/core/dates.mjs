// Dates stay text, as 2030-02-08, or whole days in UTC, so that no time zone can move them.
export const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const DAY_MS = 86_400_000;

/** @param {string} iso */
export const dayNumber = (iso) => Date.parse(`${iso}T00:00:00Z`) / DAY_MS;

/** @param {number} days */
export const isoDate = (days) => new Date(days * DAY_MS).toISOString().slice(0, 10);

/**
 * "8 Feb 2030", or "" for what is no date.
 * @param {string} iso
 */
export function dateText(iso, withYear = true) {
  const [, year, month, day] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(iso) ?? [];
  const name = MONTHS[Number(month) - 1];
  return name ? `${Number(day)} ${name}${withYear ? ` ${year}` : ""}` : "";
}

/**
 * The month must be a name, as 8/2/2030 has two readings. Without a year, the date stays in the year it was in.
 * @param {string} text
 * @param {string} before
 */
export function readDate(text, before) {
  const dayFirst = text.replace(/^([a-z]{3,9})\.?\s*(\d{1,2}(?:st|nd|rd|th)?)\b/i, "$2 $1");
  const [, day, name, year = /^\d{4}(?=-)/.exec(before)?.[0]] =
    /^(\d{1,2})(?:st|nd|rd|th)?[\s./-]*([a-z]{3,9})[\s.,/-]*(\d{4})?$/i.exec(dayFirst) ?? [];
  const month = MONTHS.findIndex((short) => name?.toLowerCase().startsWith(short.toLowerCase())) + 1;
  return month && year ? `${year}-${String(month).padStart(2, "0")}-${day.padStart(2, "0")}` : null;
}

/**
 * The first days of months from `first` to `last`, thinned to at most `most`.
 * @param {number} first
 * @param {number} last
 * @param {number} most
 */
export function monthStarts(first, last, most) {
  const days = Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  const starts = days.filter((day) => isoDate(day).endsWith("-01"));
  const stride = Math.ceil(starts.length / most);
  return starts
    .filter((_, index) => index % stride === 0)
    .map((day) => ({ day, name: MONTHS[new Date(day * DAY_MS).getUTCMonth()] }));
}
