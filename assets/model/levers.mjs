// The left of a model's page: what it is about, the main levers, presets and folded groups. On a phone, a bottom sheet.
import { React, app, button, grouped, h, offer, preferences, same, url } from "../core/bridge.mjs";
import { TableInput } from "../tables/editor.mjs";
import { Field, Select, isChanged } from "../widgets/controls.mjs";
import { NewRow } from "./new-row.mjs";
import { fields, inputNamed, scenario, withRows } from "./scenario.mjs";

const MORE_TO_COME = "More settings appear here once the plan has what they act on.";

/** @typedef {{label: string, help: string, group: string, changes: Inputs, keeps: string[]}} Preset */

/**
 * A main lever that has nothing to act on yet says so, and offers what it lacks.
 * @param {{field: Field, value: Json, problem?: string}} properties
 */
function AnyLever({ field, value, problem }) {
  const [adding, setAdding] = React.useState(false);
  const { name, idle } = field;
  const onChange = (/** @type {Json} */ to) => scenario.setInputs({ ...idle?.changes, [name]: to });
  if (field.kind === "rows") return h(TableInput, { field, value, problem });
  const add = () => (idle?.table ? setAdding(true) : scenario.setInputs(idle?.changes ?? {}));
  const more = idle?.offer && button(idle.offer, add, { className: "link", "aria-label": `${idle.offer}: ${field.label}` });
  const form = adding && idle && h(NewRow, { name: idle.table, also: idle.changes, onClose: () => setAdding(false) });
  if (!idle?.table || problem) {
    return h(Field, { field: { ...field, hint: idle?.hint ?? field.hint }, value, problem, onChange, more });
  }
  return h(
    "div",
    { className: "control", "data-input": name },
    h("span", { className: "control-name" }, field.label),
    h("p", { className: "hint" }, idle.hint, " ", more),
    form,
  );
}

// A drag redraws only the controls whose value or hint moved.
const Lever = React.memo(AnyLever, same);

/** @param {{presets: Preset[], inputs: Inputs}} properties */
function Presets({ presets, inputs }) {
  /** @type {(preset: Preset) => Inputs} */
  const applied = ({ changes, keeps }) => ({
    ...Object.fromEntries(keeps.filter((name) => name in inputs).map((name) => [name, inputs[name]])),
    ...changes,
  });
  const isInUse = (/** @type {Preset} */ preset) => {
    const values = applied(preset);
    const isAlike = (/** @type {string} */ name) => {
      const usual = inputNamed(name).field.default;
      return same(values[name] ?? usual, inputs[name] ?? usual);
    };
    return Object.keys({ ...values, ...inputs }).every(isAlike);
  };
  const choose = (/** @type {Preset | undefined} */ preset) => preset && scenario.replaceInputs(applied(preset));
  const pill = (/** @type {Preset} */ preset) =>
    button(preset.label, () => choose(preset), {
      key: preset.label,
      title: preset.help,
      className: "pill",
      "aria-pressed": isInUse(preset),
    });
  const inGroup = (/** @type {string} */ name) => presets.filter(({ group }) => group === name);
  const list = (/** @type {string} */ group) =>
    h(Select, {
      key: group,
      "aria-label": group,
      options: [["", `${group}…`], ...inGroup(group).map(({ label }) => [label, label])],
      value: inGroup(group).find(isInUse)?.label ?? "",
      onChange: (label) => choose(inGroup(group).find((preset) => preset.label === label)),
    });
  const groups = [...new Set(presets.map(({ group }) => group))].filter(Boolean);
  return h("div", { className: "presets" }, inGroup("").map(pill), groups.map(list));
}

/** @param {{title: string, changed: number, children?: Child}} properties */
function Group({ title, changed, children }) {
  const [open, setOpen] = React.useState(false);
  return h(
    "details",
    { className: "group", onToggle: (/** @type {Toggling} */ { currentTarget }) => setOpen(currentTarget.open) },
    h("summary", null, title, changed > 0 && h("span", { className: "tag" }, `${changed} changed`)),
    open && children,
  );
}

/** @param {{subject: Json, address: string, onLeave(): void}} properties */
function Subject({ subject, address, onLeave }) {
  const { title, lines, invitation, analysis } = subject;
  function check() {
    scenario.setTab(analysis);
    onLeave();
  }
  return h(
    "section",
    { className: "subject", "aria-label": "What this plan is about" },
    h("h2", null, title),
    h("a", { href: `${url("/")}#${address.replace(/^[^?#]*[?#]?/, "")}` }, "Change"),
    lines.map((/** @type {string} */ line, /** @type {number} */ key) => h("p", { key }, grouped(line))),
    button(invitation, check, { className: "link" }),
  );
}

/** @param {{model: string, presets: Preset[], groups: [string, Field[]][]}} properties */
function Levers({ model, presets, groups }) {
  React.useEffect(() => {
    for (const [, declared] of groups) for (const field of declared) fields[field.name] = field;
    app.loadPlotly();
    scenario.start(model);
  }, []);
  preferences.use();
  const [open, setOpen] = React.useState(false); // of the sheet; a wide screen always shows them
  const { draft, reply, opened } = scenario.use();
  if (!draft) return h("aside", { className: "levers", "aria-label": "Levers" });

  const problemOf = (/** @type {string} */ name) => reply.problems.find(({ input }) => input === name)?.message;
  const isShown = (/** @type {Field} */ { name }) => !reply.controls[name]?.hidden || problemOf(name);
  const [[, main], ...folded] = groups;
  const { subject, address } = reply;
  /** The defaults are the example's, so a user's own plan resets to how it opened. @param {string} name */
  function fieldOf(name) {
    const field = { ...(subject?.own && { usual: opened[name] }), ...withRows(inputNamed(name).field) };
    // A plan's main levers are choices, and no assumptions.
    return subject && main.includes(fields[name]) ? { ...field, source: undefined } : field;
  }
  const lever = (/** @type {Field} */ { name }) =>
    h(Lever, { key: name, field: fieldOf(name), value: draft.inputs[name], problem: problemOf(name) });
  const group = (/** @type {[string, Field[]]} */ [title, all]) => {
    const shown = all.filter(isShown);
    const changed = subject?.own ? [] : shown.filter(({ name }) => isChanged(fieldOf(name), draft.inputs[name]));
    const more = all.some(({ name }) => reply.controls[name]?.waiting) && h("p", { className: "hint" }, MORE_TO_COME);
    return shown.length > 0 && h(Group, { key: title, title, changed: changed.length }, shown.map(lever), more);
  };
  const starts = h(Presets, { presets: reply.presets ?? presets, inputs: draft.inputs });
  return h(
    "aside",
    { className: `levers ${open ? "open" : ""}`, "aria-label": "Levers" },
    button(open ? "Hide the levers" : "Show the levers", () => setOpen(!open), {
      className: "sheet-handle",
      "aria-expanded": open,
    }),
    h(
      "div",
      { className: "lever-list" },
      subject && h(Subject, { subject, address, onLeave: () => setOpen(false) }),
      !subject?.own && h("section", null, h("h2", null, "Start from"), starts),
      h("section", { className: "main-levers" }, h("h2", null, "Policy"), main.filter(isShown).map(lever)),
      folded.map(group),
      subject?.own && h(Group, { title: "Ready-made measures", changed: 0 }, starts),
    ),
  );
}

offer({ Levers });
