// A table's cells, to type in. On a phone each row folds into a small form.
import { React, button, grouped, h } from "../core/bridge.mjs";
import { distanceOf } from "../model/new-row.mjs";
import { rowName, withRows } from "../model/scenario.mjs";
import { Entry } from "../widgets/controls.mjs";
import { LISTED_BY, removeRows, setCells, titleOf } from "./edits.mjs";
import { headingOf, plan } from "./plan.mjs";

/** @typedef {Field & {entry?: number, entries?: number}} Column `entry` is its place in a list that is spread out. */
/** @typedef {{table: Table, rows: Row[], faults: Problem[], apply(edit: Edit, did?: string): void}} Cells */

/**
 * A list by age has a column for each age group, and none while there are no groups and no lists.
 * @type {(table: Table, rows: Row[]) => Column[]}
 */
export function columnsOf(table, rows) {
  const shown = table.columns.filter(({ identifier }) => !identifier).map(withRows);
  return shown.flatMap((column) => {
    /** @type {Row[] | undefined} */
    const groups = LISTED_BY[column.name] && plan.valueOf(LISTED_BY[column.name]);
    const lists = rows.map((row) => row[column.name]).filter((list) => list?.length);
    if (!groups || lists.some((list) => !Array.isArray(list) || list.length !== groups.length)) return [column];
    const whole = { ...column, kind: "number", default: undefined, entries: groups.length };
    return groups.map((group, entry) => ({ ...whole, entry, label: `${column.label}: ${rowName(group)}` }));
  });
}

/** The cells that change when `column` is set in `row`. @type {(table: Table, row: Row, column: Column, value: Json) => Row} */
function cellsFor(table, row, { name, kind, entry, entries = 0 }, value) {
  if (entry !== undefined) {
    const list = Array.from({ length: entries }, (_, at) => (at === entry ? value : (row[name]?.[at] ?? "")));
    return { [name]: list.every((count) => count === "") ? "" : list };
  }
  if (kind !== "reference") return { [name]: value };
  // A distance that the user has not typed follows the map.
  const [before, after] = [row, { ...row, [name]: value }].map((cells) => distanceOf(table.columns, cells));
  const untyped = Object.entries(after).filter(([key]) => row[key] === undefined || row[key] === before[key]);
  return { ...Object.fromEntries(untyped), [name]: value };
}

/** @param {Cells & {columns: Column[], index: number, unfolded: boolean}} properties */
function Line({ table, rows, faults, apply, columns, index, unfolded }) {
  const row = rows[index];
  const [wanted, setWanted] = React.useState(/** @type {boolean | null} */ (null));
  const own = faults.filter((fault) => fault.row === index);
  const open = wanted ?? (unfolded || own.length > 0);
  const title = titleOf(plan, table, row) || `row ${index + 1}`;
  function cell(/** @type {Column} */ column) {
    const { name, entry, kind } = column;
    const fault = own.find((problem) => (problem.column === "id" ? "name" : problem.column) === name);
    const box = h(Entry, {
      field: column,
      value: entry === undefined ? (row[name] ?? (name === "name" ? row.id : column.default)) : row[name]?.[entry],
      onChange: (value) => apply(setCells(plan, table, [index], cellsFor(table, row, column, value))),
      "aria-label": `${column.label}, row ${index + 1}`,
      "aria-invalid": fault ? true : undefined,
      title: grouped(fault?.message),
    });
    const className = column.source === "assumed" ? `${kind} assumed` : kind;
    return h("td", { key: column.label, className, "data-label": headingOf(column) }, box);
  }
  const remove = () => apply(removeRows(plan, table, [index]), `Removed ${title}.`);
  return h(
    "tr",
    // Mending a row's last fault must not fold it under the user's hands.
    { className: open ? "" : "folded", "data-row": index, onChange: () => setWanted(true) },
    h(
      "th",
      { scope: "row" },
      index + 1,
      button(title, () => setWanted(!open), { className: "link unfold", "aria-expanded": open }),
    ),
    h("td", null, button("Remove", remove, { className: "link", "aria-label": `Remove ${title}` })),
    columns.map(cell),
  );
}

/** @param {Cells & {indices: number[], visited?: number}} properties `indices` are the rows to show. */
export function Grid({ indices, visited, ...cells }) {
  const columns = columnsOf(cells.table, cells.rows);
  const heading = (/** @type {Column} */ column) =>
    h(
      "th",
      { key: column.label, scope: "col", title: column.help },
      headingOf(column),
      column.source === "assumed" && h("span", { className: "tag" }, "assumed"),
    );
  const line = (/** @type {number} */ index) =>
    h(Line, { ...cells, key: index, columns, index, unfolded: indices.length <= 2 || index === visited });
  return h(
    "table",
    { className: "editor" },
    h("thead", null, h("tr", null, h("th", { scope: "col" }, "Row"), h("td"), columns.map(heading))),
    h("tbody", null, indices.map(line)),
  );
}
