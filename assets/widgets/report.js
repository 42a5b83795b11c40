// A report from components/reports.py: its reading, charts, tables, notes and buttons.
(() => {
  const app = window.epiroute;
  const { h, button, notice, grouped } = app;

  function Rows({ table, onAction }) {
    const actions = onAction && table.actions;
    const isShort = table.rows.length <= 40; // shown whole
    const line = (cells, index) =>
      h(
        "tr",
        { key: index },
        cells.map((cell, at) =>
          h(at ? "td" : "th", { key: at, scope: at ? undefined : "row", className: classes[at] }, grouped(cell)),
        ),
        actions &&
          h(
            "td",
            null,
            actions[index] &&
              button("Open", () => onAction(actions[index]), {
                className: "link",
                "aria-label": `Open ${cells.join(", ")}`,
              }),
          ),
      );
    // Long text keeps a readable width on a narrow screen, and the table scrolls instead.
    const classes = table.columns.map(({ numeric }, at) =>
      at && numeric ? "numeric" : table.rows.some((cells) => cells[at].length > 18) ? "wordy" : undefined,
    );
    const head = table.columns.map(({ heading }, at) =>
      h("th", { key: at, scope: "col", className: classes[at] }, grouped(heading)),
    );
    return h(
      "div",
      { className: `scroller ${isShort ? "short" : ""}`, tabIndex: 0, role: "group", "aria-label": table.title },
      h(
        "table",
        null,
        h("thead", null, h("tr", null, head, actions && h("td"))),
        h("tbody", null, table.rows.map(line)),
        table.totals && h("tfoot", null, line(table.totals, -1)),
      ),
    );
  }

  function TableBlock({ table, onAction }) {
    const [open, setOpen] = React.useState(false);
    const body = () => [
      h(Rows, { key: "rows", table, onAction }),
      table.caption && h("p", { key: "caption", className: "hint" }, grouped(table.caption)),
    ];
    if (!table.folded) return h("section", { className: "table" }, h("h3", null, grouped(table.title)), body());
    return h(
      "details",
      { className: "table", onToggle: ({ target }) => setOpen(target.open) },
      h("summary", null, grouped(table.title)),
      open && body(),
    );
  }

  /** `onTables` hears whether any chart's table is open, for a page that fetches them on demand. */
  function ReportView({ view, onAction, onTables }) {
    app.preferences.use();
    const [open, setOpen] = React.useState([]);
    const toggle = (index) => {
      const next = open.includes(index) ? open.filter((other) => other !== index) : [...open, index];
      setOpen(next);
      onTables?.(next.length > 0);
    };
    const isChart = (index) => view.blocks[index]?.kind === "chart";
    const drawn = (block, index) => {
      if (block.kind === "note")
        return h("p", { className: block.warning ? "notice warning" : "hint" }, grouped(block.text));
      if (block.kind === "table") return h(TableBlock, { table: block, onAction });
      if (block.kind === "action") {
        return onAction && button(grouped(block.label), () => onAction(block.changes), { className: "primary" });
      }
      return h(app.Chart, { block, onAction, tableOpen: open.includes(index), onToggleTable: () => toggle(index) });
    };
    const width = (block, index) =>
      isChart(index) && (isChart(index - 1) || isChart(index + 1)) ? "half" : `whole ${block.kind}-block`;
    return h(
      "div",
      { className: "report" },
      view.reading && h("p", { className: "reading" }, grouped(view.reading)),
      view.warnings.map((warning) => notice(warning, "warning")),
      h(
        "div",
        { className: "blocks" },
        view.blocks.map((block, index) =>
          h("div", { key: index, className: width(block, index) }, drawn(block, index)),
        ),
      ),
    );
  }

  function Bullets({ items }) {
    app.preferences.use();
    return h("ul", null, ...items.map((item) => h("li", null, grouped(item))));
  }

  Object.assign(app, { ReportView, Table: Rows, Bullets });
})();
