// A table of one figure for each kind and pair, as contacts are, shown as one square for each kind.
import { h } from "../core/bridge.mjs";
import { withRows } from "../model/scenario.mjs";
import { Entry } from "../widgets/controls.mjs";
import { addRow, removeRows, setCells } from "./edits.mjs";
import { plan } from "./plan.mjs";

/** @typedef {import("./grid.mjs").Cells} Cells */

/** @type {(table: Table, row: Row) => string} */
const placeOf = (table, row) => String(table.columns.slice(0, 3).map(({ name }) => row[name]));

/** Whether every row has a cell of its own there. @type {(table: Table, rows: Row[]) => boolean} */
export function fitsSquares(table, rows) {
  if (String(table.columns.map(({ kind }) => kind)) !== "choice,reference,reference,number") return false;
  const naming = table.columns.slice(0, 3).map(withRows);
  const isPlaced = (/** @type {Row} */ row) =>
    naming.every(({ name, options = [] }) => options.some(([key]) => key === row[name]));
  const distinct = new Set(rows.map((row) => placeOf(table, row))).size === rows.length;
  return naming.every(({ options }) => options?.length) && distinct && rows.every(isPlaced);
}

/** @param {Cells} properties */
export function Squares({ table, rows, faults, apply }) {
  const [kind, down, along, figure] = table.columns.map(withRows);
  const positions = new Map(rows.map((row, index) => [placeOf(table, row), index]));

  /** @type {(...chosen: [string, string][]) => Child} */
  function cell(...chosen) {
    const place = Object.fromEntries([kind, down, along].map(({ name }, at) => [name, chosen[at][0]]));
    const index = positions.get(placeOf(table, place)) ?? -1;
    function onChange(/** @type {Json} */ value) {
      if (value === "") apply(removeRows(plan, table, [index]));
      else if (index < 0) apply(addRow(plan, table, { ...place, [figure.name]: value }));
      else apply(setCells(plan, table, [index], { [figure.name]: value }));
    }
    const box = h(Entry, {
      field: figure,
      value: rows[index]?.[figure.name],
      onChange,
      "aria-label": `${chosen[0][1]}: ${chosen[1][1]} with ${chosen[2][1]}`,
      "aria-invalid": faults.some(({ row }) => row === index) || undefined,
    });
    return h("td", { key: chosen[2][0] }, box);
  }
  const [people, met] = [down.options ?? [], along.options ?? []];
  function square(/** @type {[string, string]} */ own) {
    const line = (/** @type {[string, string]} */ person) =>
      h(
        "tr",
        { key: person[0] },
        h("th", { scope: "row" }, person[1]),
        ...met.map((other) => cell(own, person, other)),
      );
    const headings = [`${down.label} ↓ ${along.label} →`, ...met.map(([, label]) => label)];
    return h(
      "table",
      { key: own[0] },
      h("caption", null, `${own[1]}: ${figure.label.toLowerCase()}`),
      h("thead", null, h("tr", null, ...headings.map((label) => h("th", { scope: "col" }, label)))),
      h("tbody", null, people.map(line)),
    );
  }
  return h("div", { className: "squares" }, kind.options?.map(square));
}
