// A table input: a button among the levers, and the dialog that it opens.
import { React, button, grouped, h, notice, preferences } from "../core/bridge.mjs";
import { inputNamed, scenario } from "../model/scenario.mjs";
import { Entry, Select } from "../widgets/controls.mjs";
import { addRow, counted, removeRows, setCells, titleOf } from "./edits.mjs";
import { Grid, columnsOf } from "./grid.mjs";
import { Import } from "./importing.mjs";
import { listed } from "./names.mjs";
import { carryOut, headingOf, plan } from "./plan.mjs";
import { Squares, fitsSquares } from "./squares.mjs";

/** @typedef {import("./grid.mjs").Cells} Cells */

const PAGE = 50;
const FEW_ROWS = 8;
const FAULTS_TOLD = 5;
const plain = (/** @type {string} */ text) => text.toLowerCase().normalize("NFKD").replace(/\p{M}/gu, "");

/** @param {Edit["gone"]} gone */
function goneText(gone) {
  const parts = [...new Set(gone.map(({ noun }) => noun))].map((noun) => {
    const texts = gone.filter((row) => row.noun === noun).map(({ text }) => text);
    return `${counted(texts.length, noun)} (${listed(texts, 12)})`;
  });
  return parts.length ? `Also removed: ${parts.join(" and ")}.` : "";
}

/** One value for a column, in all the rows that were found. @param {Cells & {indices: number[]}} properties */
function Fill({ table, rows, indices, apply }) {
  const [name, setName] = React.useState("");
  const fillable = ["number", "share", "whole", "date"];
  const columns = columnsOf(table, rows).filter(({ kind, entry }) => fillable.includes(kind) && entry === undefined);
  const column = columns.find((own) => own.name === name);
  const where = counted(indices.length, table.noun);
  function onChange(/** @type {Json} */ value) {
    apply(setCells(plan, table, indices, { [name]: value }), `Set “${column?.label}” in ${where}.`);
    setName("");
  }
  const options = [["", "Fill a column…"], ...columns.map((own) => [own.name, headingOf(own)])];
  return h(
    "span",
    { className: "buttons" },
    h(Select, { options, value: name, onChange: setName, "aria-label": "Fill a column" }),
    column && h("label", null, `for ${where} `, h(Entry, { field: column, value: undefined, onChange, size: 8 })),
  );
}

/** @param {Cells & {onImport(text: string): void}} properties */
function Rows({ onImport, ...cells }) {
  const { table, rows, faults, apply } = cells;
  const [sought, setSought] = React.useState("");
  const [wantedPage, setPage] = React.useState(0);
  const [visiting, setVisiting] = React.useState(/** @type {{row: number} | null} */ (null));
  const scroller = React.useRef(/** @type {HTMLDivElement | null} */ (null));
  const isSought = (/** @type {Row} */ row) =>
    !sought || plain(titleOf(plan, table, row)).includes(plain(sought.trim()));
  const found = rows.flatMap((row, index) => (isSought(row) ? [index] : []));
  const pages = Math.max(1, Math.ceil(found.length / PAGE));
  const page = Math.min(wantedPage, pages - 1);
  const squared = fitsSquares(table, rows);

  const visit = (/** @type {number} */ row) => (setSought(""), setPage(Math.floor(row / PAGE)), setVisiting({ row }));
  React.useEffect(() => {
    const line = scroller.current?.querySelector(`[data-row="${visiting?.row}"]`);
    /** @type {HTMLElement | null | undefined} */
    const box = line?.querySelector("[aria-invalid]") ?? line?.querySelector("input, select");
    box?.focus();
  }, [visiting]);
  // The keyboard goes to the table when the button that it was on has gone.
  React.useEffect(() => {
    if (document.activeElement === document.body) scroller.current?.focus({ preventScroll: true });
  }, [rows.length]);

  function onPaste(/** @type {import("react").ClipboardEvent<HTMLElement>} */ event) {
    const text = event.clipboardData.getData("text");
    if (!/[\t\n]/.test(text.trim()) || /** @type {Element} */ (event.target).closest(".numbers")) return;
    event.preventDefault();
    onImport(text);
  }
  /** A row's empty cells are told in one line, as a new row has several. */
  const isEmpty = (/** @type {Problem} */ { row, column }) =>
    table.columns.some((own) => own.name === column && !("default" in own) && !(column in (rows[row ?? -1] ?? {})));
  const unfinished = [...new Set(faults.filter(isEmpty).map(({ row }) => row))].map((row) => {
    const needed = faults.filter((fault) => fault.row === row && isEmpty(fault));
    const labels = needed.map(({ column }) => table.columns.find(({ name }) => name === column)?.label).join(", ");
    return {
      row,
      message: `${table.label}, row ${Number(row) + 1}: ${labels} must be filled in before the table counts.`,
    };
  });
  const messages = [...faults.filter((fault) => !isEmpty(fault)), ...unfinished];
  function told(/** @type {Pick<Problem, "message" | "row">} */ { message, row }) {
    const go = typeof row === "number" && !squared && button("Go to it", () => visit(row), { className: "link" });
    return h("p", { className: "notice problem" }, grouped(message), " ", go);
  }
  const onSought = (/** @type {Typing} */ { target }) => setSought(target.value);
  const everyOne = sought ? `Remove these ${found.length}` : "Remove all";
  const removeAll = () => (
    apply(removeRows(plan, table, found), `Removed ${counted(found.length, table.noun)}.`),
    setSought("")
  );
  return h(
    React.Fragment,
    null,
    !squared &&
      (rows.length > FEW_ROWS || sought) &&
      h(
        "div",
        { className: "buttons" },
        h("input", { value: sought, onChange: onSought, placeholder: "Find by name", "aria-label": "Find by name" }),
        h(Fill, { ...cells, indices: found }),
      ),
    h(
      "div",
      { ref: scroller, className: "scroller", tabIndex: 0, role: "group", "aria-label": table.label, onPaste },
      squared
        ? h(Squares, cells)
        : h(Grid, { ...cells, indices: found.slice(page * PAGE, (page + 1) * PAGE), visited: visiting?.row }),
    ),
    h(
      "div",
      { className: "buttons" },
      !squared &&
        button(
          `Add ${/^[aeiou]/.test(table.noun) ? "an" : "a"} ${table.noun}`,
          () => (apply(addRow(plan, table)), visit(rows.length)),
          {
            disabled: rows.length >= table.allowed[1],
          },
        ),
      button("Paste or open a file", () => onImport("")),
      button(everyOne, removeAll, { disabled: !found.length }),
      ...(pages > 1 && !squared
        ? [
            button("Previous", () => setPage(page - 1), { disabled: page === 0 }),
            h("span", null, `Page ${page + 1} of ${pages}`),
            button("Next", () => setPage(page + 1), { disabled: page === pages - 1 }),
          ]
        : []),
    ),
    h("div", { role: "alert" }, ...messages.slice(0, FAULTS_TOLD).map(told)),
    messages.length > FAULTS_TOLD && h("p", null, `And ${counted(messages.length - FAULTS_TOLD, "more fault")}.`),
  );
}

/** @param {{name: string, onClose(): void}} properties */
function Editor({ name, onClose }) {
  const { draft, reply } = scenario.use();
  const { field, value: rows } = inputNamed(name);
  const table = /** @type {Table} */ (field);
  const [pasted, setPasted] = React.useState(/** @type {string | null} */ (null));
  const [last, setLast] = React.useState(/** @type {{text: string, inputs: Inputs} | null} */ (null));
  const dialog = React.useRef(/** @type {HTMLDialogElement | null} */ (null));
  React.useEffect(() => dialog.current?.showModal(), []);

  /** An edit that says what it `did`, or that takes other rows with it, can be undone. @type {Cells["apply"]} */
  function apply(edit, did = "") {
    const text = `${did} ${goneText(edit.gone)}`.trim();
    setLast(text ? { text, inputs: draft.inputs } : null);
    carryOut(table, edit);
    setPasted(null);
  }
  const undo = () => (last && scenario.replaceInputs(last.inputs), setLast(null), dialog.current?.focus());
  const faults = reply.problems.filter(({ input }) => input === name);
  const elsewhere = faults.length ? undefined : reply.problems[0];
  const done = pasted === null && button("Done", () => dialog.current?.close(), { className: "primary" });
  return h(
    "dialog",
    { ref: dialog, onClose, className: "table-editor", "aria-label": table.label },
    h("header", null, h("h2", null, table.label), done),
    h("p", { className: "quiet" }, table.hint || table.help),
    pasted === null
      ? h(Rows, { table, rows, faults, apply, onImport: (text) => (setLast(null), setPasted(text)) })
      : h(Import, { table, text: pasted, onEdit: apply, onCancel: () => setPasted(null) }),
    h(
      "div",
      { role: "status" },
      last && h("p", { className: "notice" }, last.text, " ", button("Undo", undo, { className: "link" })),
    ),
    elsewhere && notice(elsewhere.message, "problem"),
    !reply.problems.length && pasted === null && h("p", { className: "reading" }, grouped(reply.answer.sentence)),
  );
}

/** @param {{field: Field, value: Json, problem?: string}} properties */
export function TableInput({ field, value, problem }) {
  preferences.use();
  const [open, setOpen] = React.useState(false);
  const size = counted((value ?? field.default).length, field.noun ?? "row");
  const control = h(
    "div",
    { className: `control ${value ? "changed" : ""}`, "data-input": field.name },
    h(
      "div",
      { className: "control-head" },
      h("span", { className: "control-name" }, field.label),
      button(`Edit ${size}`, () => setOpen(true), { "aria-haspopup": "dialog" }),
    ),
    h("p", { className: problem ? "problem" : "hint" }, grouped(problem || field.hint || field.help)),
  );
  return h(React.Fragment, null, control, open && h(Editor, { name: field.name, onClose: () => setOpen(false) }));
}
