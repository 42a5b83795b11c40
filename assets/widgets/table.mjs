// A table from components/present/tables.py.
import { React, button, grouped, h, offer } from "../core/bridge.mjs";

/** @type {EpiRoute["Table"]} */
export const Table = ({ table, onAction }) => {
  /** @type {{columns: {heading: string, numeric: boolean}[], rows: string[][]}} */
  const { columns, rows } = table;
  const actions = onAction && table.actions;
  // Long text keeps a readable width on a narrow screen, and the table scrolls instead.
  const classes = columns.map(({ numeric }, at) =>
    at && numeric ? "numeric" : rows.some((cells) => cells[at].length > 18) ? "wordy" : undefined,
  );
  const line = (/** @type {string[]} */ cells, /** @type {number} */ index) => {
    const named = { className: "link", "aria-label": `Open ${cells.join(", ")}` };
    return h(
      "tr",
      { key: index },
      cells.map((cell, at) =>
        h(at ? "td" : "th", { key: at, scope: at ? undefined : "row", className: classes[at] }, grouped(cell)),
      ),
      actions && h("td", null, actions[index] && button("Open", () => onAction?.(actions[index]), named)),
    );
  };
  const head = columns.map(({ heading }, at) =>
    h("th", { key: at, scope: "col", className: classes[at] }, grouped(heading)),
  );
  return h(
    "div",
    { className: `scroller ${rows.length <= 40 ? "short" : ""}`, tabIndex: 0, role: "group", "aria-label": table.title },
    h(
      "table",
      null,
      h("thead", null, h("tr", null, head, actions && h("td"))),
      h("tbody", null, rows.map(line)),
      table.totals && h("tfoot", null, line(table.totals, -1)),
    ),
  );
};

/** @param {BlockProperties} properties */
export function TableBlock({ block, onAction }) {
  const [open, setOpen] = React.useState(false);
  const body = [
    h(Table, { key: "rows", table: block, onAction }),
    block.caption && h("p", { key: "caption", className: "hint" }, grouped(block.caption)),
  ];
  if (!block.folded) return h("section", { className: "table" }, h("h3", null, grouped(block.title)), body);
  return h(
    "details",
    { className: "table", onToggle: (/** @type {Toggling} */ { currentTarget }) => setOpen(currentTarget.open) },
    h("summary", null, grouped(block.title)),
    open && body,
  );
}

/**
 * The button that opens a drawing's table.
 * @param {BlockProperties} properties
 */
export function tableButton({ block, tableOpen, onToggleTable }) {
  const label = tableOpen ? "Hide table" : "Show table";
  const named = { "aria-label": `${label}: ${block.title}`, "aria-expanded": tableOpen };
  return button(label, onToggleTable, { className: "link", ...named });
}

/** @param {BlockProperties} properties */
export const openTable = ({ block, tableOpen }) => tableOpen && block.table && h(Table, { table: block.table });

offer({ Table });
