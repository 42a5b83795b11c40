// A table input: a button among the levers, and the dialog that it opens.
(() => {
  const app = window.epiroute;
  const { h, button, notice, grouped } = app;
  const PAGE = 25;
  const nouns = (noun) => (/[^aeiou]y$/.test(noun) ? `${noun.slice(0, -1)}ies` : `${noun}s`);
  const counted = (count, noun) => `${count} ${count === 1 ? noun : nouns(noun)}`;

  function goneText(gone) {
    const parts = [...new Set(gone.map(({ noun }) => noun))].map((noun) => {
      const texts = gone.filter((row) => row.noun === noun).map(({ text }) => text);
      return `${counted(texts.length, noun)} (${texts.slice(0, 12).join("; ")}${texts.length > 12 ? "; …" : ""})`;
    });
    return parts.length ? ` Also removed: ${parts.join(" and ")}.` : "";
  }

  function Paste({ table, text, setText, onRows }) {
    const [problem, setProblem] = React.useState("");
    const [file, setFile] = React.useState(null);
    async function read(replace) {
      const address = app.url(`/_table/${app.scenario.get().reply.file.model}/${table.name}`);
      const response = await app.patientFetch(address, { method: "POST", body: file ?? text });
      if (response.ok) onRows(await response.json(), replace);
      else setProblem(await app.messageOf(response));
    }
    return h(
      "div",
      { className: "paste" },
      h(
        "label",
        null,
        "Paste cells from a spreadsheet. Give a header row, or keep the columns in the order of the table.",
        h("textarea", { value: text, rows: 5, autoFocus: true, onChange: ({ target }) => setText(target.value) }),
      ),
      h(
        "label",
        null,
        "Or choose a file ",
        h("input", { type: "file", onChange: ({ target }) => setFile(target.files[0]) }),
      ),
      h("div", { role: "alert" }, problem && notice(problem, "problem")),
      h(
        "div",
        { className: "buttons" },
        button("Replace the table", () => read(true), { className: "primary" }),
        button("Add to the table", () => read(false)),
        button("Cancel", () => setText(null)),
      ),
    );
  }

  function Grid({ table, rows, first, faults, apply, remove, onPaste }) {
    const columns = table.columns.filter(({ identifier }) => !identifier).map(app.withRows);
    const heading = ({ label, unit, kind }) =>
      kind === "share" ? `${label} (%)` : unit ? `${label} (${unit})` : label;
    const cell = (row, index, column) => {
      const fault = faults.find((f) => f.row === index && (f.column === "id" ? "name" : f.column) === column.name);
      const entry = h(app.Entry, {
        field: column,
        value: row[column.name] ?? (column.name === "name" ? row.id : column.default),
        onChange: (value) => apply(app.tableEdits.setCell(table, index, column.name, value)),
        "aria-label": `${column.label}, row ${index + 1}`,
        "aria-invalid": fault ? true : undefined,
        title: grouped(fault?.message),
      });
      const className = column.source === "assumed" ? `${column.kind} assumed` : column.kind;
      return h("td", { key: column.name, className, "data-label": heading(column) }, entry);
    };
    const line = (row, offset) => {
      const index = first + offset;
      const name = app.rowName(row) || `row ${index + 1}`;
      const removeRow = () => remove((_, at) => at !== index, `Removed ${name}.`);
      return h(
        "tr",
        { key: index },
        h("th", { scope: "row" }, index + 1),
        h("td", null, button("Remove", removeRow, { className: "link", "aria-label": `Remove ${name}` })),
        columns.map((column) => cell(row, index, column)),
      );
    };
    const head = columns.map((column) =>
      h(
        "th",
        { key: column.name, scope: "col", title: column.help },
        heading(column),
        column.source === "assumed" && h("span", { className: "tag" }, "assumed"),
      ),
    );
    return h(
      "div",
      { className: "scroller", tabIndex: 0, role: "group", "aria-label": table.label, onPaste },
      h(
        "table",
        { className: "editor" },
        h("thead", null, h("tr", null, h("th", { scope: "col" }, "Row"), h("td"), head)),
        h("tbody", null, rows.slice(first, first + PAGE).map(line)),
      ),
    );
  }

  function Editor({ name, onClose }) {
    const { draft, reply } = app.scenario.use();
    const { field: table, value: rows } = app.inputNamed(name);
    const [wantedPage, setPage] = React.useState(0);
    const [pasted, setPasted] = React.useState(null);
    const [last, setLast] = React.useState(null); // what the last large edit did, and how to undo it
    const dialog = React.useRef();
    const adding = React.useRef(false);
    React.useEffect(() => dialog.current.showModal(), []);
    // The keyboard goes to a new row, and to the table when the button that it was on has gone.
    React.useEffect(() => {
      const within = (selector) => dialog.current.querySelector(selector);
      if (adding.current) within("tbody tr:last-child :is(input, select)").focus();
      else if (document.activeElement === document.body) within(".scroller").focus({ preventScroll: true });
      adding.current = false;
    }, [rows.length, last, pasted === null]);
    const pages = Math.max(1, Math.ceil(rows.length / PAGE));
    const page = Math.min(wantedPage, pages - 1);
    const faults = reply.problems.filter(({ input }) => input === name);

    function apply({ changes, options = {}, gone }, did) {
      setLast(did && { text: did + goneText(gone), inputs: draft.inputs });
      app.scenario.setInputs(changes);
      if (Object.keys(options).length) app.scenario.setOptions(options);
    }
    function onRows({ rows: read, notes }, replace) {
      apply(
        app.tableEdits.pasteRows(table, read, replace),
        [`Read ${counted(read.length, table.noun)}.`, ...notes].join(" "),
      );
      setPasted(null);
    }
    function onPaste(event) {
      const text = event.clipboardData.getData("text");
      if (!/[\t\n]/.test(text.trim()) || event.target.closest(".numbers")) return;
      event.preventDefault();
      setPasted(text);
    }
    const undo = () => (app.scenario.replaceInputs(last.inputs), setLast(null));
    const remove = (keep, did) => apply(app.tableEdits.removeRows(table, keep), did);
    function add() {
      adding.current = true;
      apply(app.tableEdits.addRow(table));
      setPage(Math.floor(rows.length / PAGE));
    }
    return h(
      "dialog",
      { ref: dialog, onClose, "aria-label": table.label },
      h(
        "header",
        null,
        h("h2", null, table.label),
        button("Done", () => dialog.current.close(), { className: "primary" }),
      ),
      h("p", { className: "quiet" }, table.help),
      h(Grid, { table, rows, first: page * PAGE, faults, apply, remove, onPaste }),
      h(
        "div",
        { className: "buttons" },
        button(`Add a ${table.noun}`, add, { disabled: rows.length >= table.allowed[1] }),
        button("Paste or open a file", () => setPasted("")),
        button("Remove all", () => remove(() => false, "Removed every row.")),
        pages > 1 && [
          button("Previous", () => setPage(page - 1), { key: "back", disabled: page === 0 }),
          h("span", { key: "where" }, `Page ${page + 1} of ${pages}`),
          button("Next", () => setPage(page + 1), { key: "on", disabled: page === pages - 1 }),
        ],
      ),
      pasted !== null && h(Paste, { table, text: pasted, setText: setPasted, onRows }),
      h(
        "div",
        { role: "status" },
        last && h("p", { className: "notice" }, last.text, " ", button("Undo", undo, { className: "link" })),
      ),
      h(
        "div",
        { role: "alert" },
        faults.slice(0, 5).map(({ message }) => notice(message, "problem")),
      ),
      faults.length > 5 && h("p", null, `${faults.length - 5} more cells are marked.`),
      !faults.length && h("p", { className: "reading" }, grouped(reply.answer.sentence)),
    );
  }

  app.TableInput = ({ field, value, problem }) => {
    app.preferences.use();
    const [open, setOpen] = React.useState(false);
    const size = counted((value ?? field.default).length, field.noun);
    return h(
      "div",
      { className: `control ${value ? "changed" : ""}`, "data-input": field.name },
      h(
        "div",
        { className: "control-head" },
        h("span", { className: "control-name" }, field.label),
        button(`Edit ${size}`, () => setOpen(true), { "aria-haspopup": "dialog" }),
      ),
      h("p", { className: problem ? "problem" : "hint" }, grouped(problem || field.hint || field.help)),
      open && h(Editor, { name: field.name, onClose: () => setOpen(false) }),
    );
  };
})();
