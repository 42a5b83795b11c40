// Regions by weeks, with a date at the end of each row.
import { React, button, grouped, h } from "../core/bridge.mjs";
import { dayNumber } from "../core/dates.mjs";
import { monthAxis } from "./month-axis.mjs";
import { shade, shadeKey } from "./shades.mjs";
import { openTable, tableButton } from "./table.mjs";

const FEW = 12; // rows shown even if they call for no attention
const ONE_COLUMN = 16;
const MOST_AT_FIRST = 50;

/**
 * One gradient a row keeps a drag cheap, where an element for each cell would not.
 * @param {string} steps
 */
function strip(steps) {
  const stops = [...steps.matchAll(/(.)\1*/g)].map(
    (run) => `${shade(run[1])} 0 ${(100 * (run.index + run[0].length)) / steps.length}%`,
  );
  return h("span", { className: "strip", style: { "--shades": `linear-gradient(to right, ${stops.join()})` } });
}

/** @param {BlockProperties} properties */
export function HeatMap(properties) {
  const { block, onAction } = properties;
  const [all, showAll] = React.useState(false);
  /** @type {{name: string, opens: Inputs, is_open: boolean, steps: string, end: string}[]} */
  const places = block.places;
  const needed = Math.min(Math.max(FEW, block.marked), MOST_AT_FIRST);
  const atFirst = needed + FEW / 3 < places.length ? needed : places.length; // a button would take as much room
  const count = all ? places.length : Math.min(atFirst, places.length);
  const rows = places.slice(0, count).map(({ name, opens, is_open: isOpen, steps, end }, index) => {
    const cells = [
      h("span", { className: "place", title: name }, name),
      strip(steps),
      h("span", { className: index < block.marked ? "end marked" : "end" }, grouped(end)),
    ];
    if (!onAction || !Object.keys(opens).length) return h("div", { key: index, className: "heat-row" }, ...cells);
    const named = { key: index, className: "heat-row", "aria-label": `${name} ${end}`, "aria-pressed": isOpen };
    return button(h(React.Fragment, null, ...cells), () => onAction(opens), named);
  });
  const half = count > ONE_COLUMN ? Math.ceil(count / 2) : count;
  const columns = [rows.slice(0, half), rows.slice(half)].filter(({ length }) => length);
  const first = dayNumber(block.weeks[0]);
  const longest = Math.max(...places.map(({ end }) => end.length));
  const axis = monthAxis(first, first + 7 * block.weeks.length, 4);
  const fuller = monthAxis(first, first + 7 * block.weeks.length, 12);
  return h(
    "figure",
    { className: "heat", style: { "--weeks": block.weeks.length, "--end": `${longest * 0.56}em` } },
    h(
      "div",
      { className: "chart-head" },
      h("h3", null, block.title),
      block.other && onAction && button(block.other.label, () => onAction(block.other.changes), { className: "link" }),
      h("span", { className: "hint" }, block.end),
    ),
    h(
      "div",
      { className: `heat-columns ${columns.length > 1 ? "two" : ""}` },
      columns.map((column, key) => h("div", { key }, column, h("div", { className: "heat-row axis" }, axis, fuller))),
    ),
    h(
      "div",
      { className: "chart-head foot" },
      h("span", { className: "hint" }, block.quantity),
      shadeKey(block.labels),
      tableButton(properties),
      atFirst < places.length &&
        button(all ? "Fewer" : `All ${places.length} regions`, () => showAll(!all), { className: "link" }),
    ),
    openTable(properties),
  );
}
