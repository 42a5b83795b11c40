// The inputs behind a bar of the timeline: reading them, moving them, and the form that opens when it is selected.
import { button, grouped, h } from "../core/bridge.mjs";
import { dayNumber, isoDate } from "../core/dates.mjs";
import { Field, Pick } from "../widgets/controls.mjs";
import { fields, inputNamed, isOffered, scenario, withRows } from "./scenario.mjs";

/** @param {Pick<Handle, "table" | "row" | "start">} handle */
export const keyOf = ({ table, row, start }) => (table ? `${table}.${row}` : start);

/**
 * One of a handle's inputs or cells, with the `name` by which it is set.
 * @param {Handle} handle
 * @param {string} part
 */
function inputOf({ table, row }, part) {
  const { problems } = scenario.get().reply;
  if (!table) return { ...inputNamed(part), name: part, problem: problems.find(({ input }) => input === part) };
  const field = /** @type {Field} */ (fields[table].columns?.find(({ name }) => name === part));
  return {
    field,
    value: inputNamed(table).value[row]?.[part] ?? field.default,
    name: `${table}.${row + 1}.${part}`,
    problem: problems.find((fault) => fault.input === table && fault.row === row && fault.column === part),
  };
}

/**
 * Where a bar is now. It follows the pointer at once, ahead of the server's reply.
 * @param {Bar} bar
 * @returns {Stretch}
 */
export function stretchOf({ start: first, end: last, handle }) {
  const told = { start: dayNumber(first), end: dayNumber(last) };
  if (!handle || scenario.get().settled) return told;
  const start = dayNumber(inputOf(handle, handle.start).value) || told.start;
  const days = handle.length && Math.ceil(inputOf(handle, handle.length).value / handle.per_day);
  return { start, end: days ? start + days : Math.max(told.end, start + 1) };
}

/**
 * @param {Bar} bar
 * @param {Stretch} to
 * @param {string} part what was moved: its "start", its "end" or the "whole"
 */
export function move(bar, to, part) {
  const [{ handle }, now] = [bar, stretchOf(bar)];
  if (!handle || (part === "end" ? to.end === now.end : to.start === now.start)) return;
  /** @type {Inputs} */
  const changes = { [inputOf(handle, handle.start).name]: isoDate(to.start) };
  if (part !== "whole") {
    const { name, field } = inputOf(handle, handle.length);
    changes[name] = Math.min((to.end - to.start) * handle.per_day, field.allowed?.[1]);
  }
  scenario.setInputs(changes);
}

/** @param {Handle} handle */
export const remove = ({ table, row, removal }) =>
  scenario.setInputs(table ? { [table]: inputNamed(table).value.toSpliced(row, 1) } : removal);

/**
 * The regions of a measure that is switched on, or weighted, in each region's own row.
 * @param {{marks: NonNullable<Handle["marks"]>}} properties
 */
function Marked({ marks: { table, column, everywhere } }) {
  /** @type {{field: Field, value: Row[]}} */
  const { field, value: rows } = inputNamed(table);
  const usual = field.columns?.find(({ name }) => name === column)?.default;
  const marked = rows.filter((row) => row[column] ?? usual).map(({ id }) => id);
  function onChange(/** @type {string[]} */ ids) {
    const isIn = (/** @type {Row} */ row) => !ids.length || ids.includes(row.id);
    const cell = everywhere ? isIn : (/** @type {Row} */ row) => (isIn(row) ? row[column] || usual : 0);
    const cells = { [table]: rows.map((row) => ({ ...row, [column]: cell(row) })) };
    scenario.setInputs(everywhere ? { [everywhere]: !ids.length, ...(ids.length > 0 && cells) } : cells);
  }
  const choice = { name: column, kind: "references", label: field.label, help: "", unit: "", default: [], table };
  const value = (everywhere && inputNamed(everywhere).value) || marked.length === rows.length ? [] : marked;
  return h(Field, { field: withRows({ ...choice, blank: "Everywhere" }), value, onChange, compact: true });
}

/** @param {{bar: Bar, handle: Handle, onClose(): void}} properties */
export function BarEditor({ bar, handle, onClose }) {
  function control(/** @type {string} */ part) {
    const { field, value, name, problem } = inputOf(handle, part);
    return h(Field, {
      key: part,
      field: withRows({ ...field, source: undefined }),
      value,
      problem: problem?.message,
      onChange: (to) => scenario.setInputs({ [name]: to }),
      compact: true,
    });
  }
  function lastDay() {
    const { start, end } = stretchOf(bar);
    const { name } = inputOf(handle, handle.length);
    const field = { ...inputOf(handle, handle.start).field, name: "last_day", label: "Last day", source: undefined };
    // What is no date goes to the length as typed, for the server to refuse.
    const onChange = (/** @type {string} */ to) =>
      scenario.setInputs({ [name]: Number.isNaN(dayNumber(to)) ? to : dayNumber(to) + 1 - start });
    return h(Field, { field, value: isoDate(end - 1), onChange, compact: true });
  }
  const { pick, marks, action, analysis } = handle;
  const onKeyDown = (/** @type {import("react").KeyboardEvent} */ { key }) => key === "Escape" && onClose();
  return h(
    "div",
    { className: "bar-editor", role: "group", "aria-label": bar.label, style: { "--colour": bar.colour }, onKeyDown },
    h("h3", null, bar.label),
    h(
      "div",
      { className: "options" },
      control(handle.start),
      handle.length && handle.per_day === 1 && lastDay(),
      [handle.length, ...handle.more].filter(Boolean).map(control),
      marks && h(Marked, { marks }),
      pick && h(Pick, { pick, onAction: scenario.setInputs }),
    ),
    bar.source && h("p", { className: "hint" }, grouped(bar.source)),
    h(
      "div",
      { className: "buttons" },
      button("Done", onClose, { className: "primary" }),
      button("Remove", () => (onClose(), remove(handle))),
      isOffered(analysis) && button("Compare the choices", () => scenario.setTab(analysis)),
      action && button(action.label, () => (onClose(), scenario.setInputs(action.changes))),
    ),
  );
}
