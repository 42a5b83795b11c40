// A short form for the first row of a table, such as a return route.
import { React, button, h, notice } from "../core/bridge.mjs";
import { kilometres } from "../core/globe.mjs";
import { Field } from "../widgets/controls.mjs";
import { inputNamed, merged, scenario, withRows } from "./scenario.mjs";

/**
 * The distance between the places that a row names, if it has such a column and they have coordinates.
 * @param {Field[]} columns
 * @param {Row} row
 * @returns {Row}
 */
export function distanceOf(columns, row) {
  const distance = columns.find(({ unit }) => unit === "km");
  const [from, to] = columns
    .filter(({ kind }) => kind === "reference")
    .map(({ name, table = "" }) => inputNamed(table).value.find((/** @type {Row} */ { id }) => id === row[name]));
  const between = from && to && kilometres(from, to);
  return distance && between ? { [distance.name]: Number(between.toPrecision(3)) } : {};
}

/** @param {{name: string, also: Inputs, onClose(): void}} properties `also` is set along with the row. */
export function NewRow({ name, also, onClose }) {
  const { field: table, value: rows } = inputNamed(name);
  const columns = (table.columns ?? []).map(withRows);
  const [typed, setTyped] = React.useState(/** @type {Row} */ ({}));
  const [problems, setProblems] = React.useState(/** @type {Problem[]} */ ([]));
  const dialog = React.useRef(/** @type {HTMLDialogElement | null} */ (null));
  const [earlier] = React.useState(() => ({ rows, inputs: scenario.get().draft.inputs }));
  React.useEffect(() => dialog.current?.showModal(), []);
  const measured = distanceOf(columns, typed);
  const row = { ...measured, ...typed };

  async function add() {
    scenario.setInputs({ ...also, [name]: [...earlier.rows, row] });
    const faults = (await scenario.whenSettled()).problems.filter(({ input }) => input === name);
    if (!faults.length) return dialog.current?.close();
    setProblems(faults);
    return scenario.replaceInputs(earlier.inputs);
  }
  function cell(/** @type {Field} */ column) {
    const isMeasured = column.name in measured && !(column.name in typed);
    const hint = isMeasured ? "In a straight line between their centres. Rail and road are longer." : column.help;
    return h(Field, {
      key: column.name,
      field: { ...column, hint, source: undefined },
      value: row[column.name],
      problem: problems.find((problem) => problem.column === column.name)?.message,
      onChange: (value) => setTyped((cells) => merged(cells, { [column.name]: value === "" ? undefined : value })),
      compact: true,
      hinted: true,
    });
  }
  const title = `Add a ${table.noun}`;
  const elsewhere = problems.filter(({ column }) => !column);
  return h(
    "dialog",
    { ref: dialog, onClose, className: "new-row", "aria-label": title },
    h("h2", null, title),
    columns.map(cell),
    h("div", { role: "alert" }, ...elsewhere.map(({ message }) => notice(message, "problem"))),
    h(
      "div",
      { className: "buttons" },
      button("Add", add, { className: "primary" }),
      button("Cancel", () => dialog.current?.close()),
    ),
  );
}
