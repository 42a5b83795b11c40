// The months under a drawing that runs from one day to another.
import { h } from "../core/bridge.mjs";
import { dateText, isoDate, monthStarts } from "../core/dates.mjs";

/**
 * @param {number} first
 * @param {number} last
 * @param {number} most labels that there is room for
 */
export function monthAxis(first, last, most) {
  const long = last - first > 400;
  const ticks = monthStarts(first, Math.floor(last - (last - first) / 12), long ? Math.ceil(most / 2) : most);
  const labels = (ticks.length ? ticks : [{ day: first, name: dateText(isoDate(first), false) }]).map(({ day, name }) => {
    const style = { left: `${(100 * (day - first)) / (last - first)}%` };
    return h("span", { key: day, style }, long ? `${name} ${isoDate(day).slice(0, 4)}` : name);
  });
  return h("div", { className: "months", "aria-hidden": true }, labels);
}
