// Brings pasted cells or a file into a table, once the user has seen how they were read.
import { React, button, h, notice } from "../core/bridge.mjs";
import { shown } from "../core/values.mjs";
import { withRows } from "../model/scenario.mjs";
import { Decisions } from "./decisions.mjs";
import { counted, counterparts, hasIds, pasteRows, resolved } from "./edits.mjs";
import { OtherNames, Unknown } from "./names.mjs";
import { headingOf, plan } from "./plan.mjs";
import { copyOf, useProposal } from "./source.mjs";

const PREVIEWED = 5;

/** @typedef {{table: Table, onEdit(edit: Edit, did: string): void, onCancel(): void}} Importing */

/** @param {{table: Table, rows: Row[]}} properties */
function Preview({ table, rows }) {
  const columns = table.columns.filter(({ name }) => rows.some((row) => name in row)).map(withRows);
  /** @type {(column: Field, value: Json) => string} */
  const text = (column, value) =>
    [value]
      .flat()
      .map((entry) => new Map(column.options).get(entry) ?? shown(column, entry))
      .join(", ");
  const line = (/** @type {Row} */ row) =>
    h("tr", null, ...columns.map((column) => h("td", null, text(column, row[column.name]))));
  const title = `${counted(rows.length, table.noun)} as read${rows.length > PREVIEWED ? `: the first ${PREVIEWED}` : ""}`;
  return h(
    "div",
    { className: "scroller preview", tabIndex: 0, role: "group", "aria-label": title },
    h(
      "table",
      null,
      h("caption", null, title),
      h("thead", null, h("tr", null, ...columns.map((column) => h("th", { scope: "col" }, headingOf(column))))),
      h("tbody", null, ...rows.slice(0, PREVIEWED).map(line)),
    ),
  );
}

/** @param {Importing & {proposal: Proposal, ready: boolean}} properties */
function Outcome({ table, proposal, ready, onEdit, onCancel }) {
  const [skipping, setSkipping] = React.useState(false);
  const [paired, setPaired] = React.useState(/** @type {Map<string, string>} */ (new Map())); // a name for an id
  const other = table.columns.find((column) => column.table)?.table ?? table.name;
  const guessed = (proposal.ids[other] ?? []).filter(([, id]) => !paired.has(id));
  const ids = new Map([...guessed, ...[...paired].map(([id, name]) => /** @type {[string, string]} */ ([name, id]))]);
  ids.delete("");

  const all = resolved(table, proposal.rows, (_, name) => ids.get(name));
  const strange = all.filter(({ unknown }) => unknown.length);
  const rows = all.filter(({ unknown }) => !(skipping && unknown.length)).map(({ row }) => row);
  const found = counterparts(plan, table, rows, (name) => ids.get(name));
  const matched = found.filter((index) => index >= 0).length;
  const names = hasIds(table) ? rows.map(({ name }) => name) : strange.flatMap((row) => row.unknown);
  const unknown = [...new Set(names)].filter((name) => name && !ids.has(name));

  const held = plan.valueOf(table.name).length;
  const sizes = {
    replace: rows.length,
    add: held + rows.length,
    update: held + (hasIds(table) ? 0 : rows.length - matched),
  };
  const lacking = table.columns.filter(
    (column) => column.default === undefined && !column.identifier && !proposal.rows.some((row) => column.name in row),
  );
  const asking = proposal.decisions.some(({ question }) => question);
  const most = table.allowed[1];
  const best = matched && (lacking.length || sizes.replace > most) ? "update" : "replace";
  /** @type {(mode: ImportMode, label: string) => Child} */
  function action(mode, label) {
    const count = mode === "update" && hasIds(table) ? matched : rows.length;
    const did = [`Read ${counted(count, table.noun)}.`, ...proposal.notes].join(" ");
    const disabled = !ready || asking || !rows.length || sizes[mode] > most;
    const go = () => onEdit(pasteRows(plan, table, rows, found, mode), did);
    return button(label, go, { disabled, className: mode === best ? "primary" : "" });
  }
  const onPair = (/** @type {string} */ id, /** @type {string} */ name) => setPaired(new Map([...paired, [id, name]]));
  return h(
    React.Fragment,
    null,
    strange.length > 0 && h(Unknown, { names: unknown, rows: strange.length, skipping, onSkip: setSkipping }),
    (!hasIds(table) || matched > 0) && h(OtherNames, { table: other, ids, unknown, onPair }),
    rows.length > 0 && h(Preview, { table, rows }),
    proposal.notes.length > 0 && h("p", { className: "hint" }, proposal.notes.join(" ")),
    best === "replace" && lacking.map(({ label }) => notice(`No column was taken for “${label}”.`, "warning")),
    sizes[best] > most && notice(`The table takes at most ${counted(most, table.noun)}.`, "warning"),
    h(
      "div",
      { className: "buttons deciding" },
      action("replace", "Replace the table"),
      action("add", "Add to the table"),
      matched > 0 && action("update", `Update ${counted(matched, table.noun)} and keep the rest`),
      button("Cancel", onCancel),
      asking && h("span", { role: "status" }, "Answer the marked questions first."),
    ),
  );
}

/** @param {Importing & {text: string}} properties `text` was pasted into the table itself. */
export function Import({ text, ...importing }) {
  const [source, setSource] = React.useState(/** @type {File | string} */ (text));
  const [answers, setAnswers] = React.useState(/** @type {Record<string, string>} */ ({}));
  const [refusal, setRefusal] = React.useState("");
  const { proposal, problem, busy } = useProposal(importing.table, source, answers);
  const take = (/** @type {File | string} */ given) => (setSource(given), setAnswers({}), setRefusal(""));

  async function onFile(/** @type {Typing} */ { target }) {
    const [file] = target.files ?? [];
    if (file) await copyOf(file).then(take, ({ message }) => setRefusal(message));
    target.value = ""; // so that the same file can be chosen again once it is mended
  }
  /** An input is filled from one column, so giving it to another frees the first. A sheet or header starts afresh. */
  function onAnswer(/** @type {string} */ key, /** @type {string} */ value) {
    const isColumn = (/** @type {string} */ own) => own.startsWith("column:");
    const isOutdated = (/** @type {string[]} */ [own, answer]) =>
      key === "sheet" ||
      (key === "header" && own !== "sheet") ||
      (isColumn(key) && isColumn(own) && answer === value && /^[a-z]/.test(value) && value !== "age_shares");
    setAnswers({ ...Object.fromEntries(Object.entries(answers).filter((pair) => !isOutdated(pair))), [key]: value });
  }
  const pasted = typeof source === "string";
  const onChange = (/** @type {import("react").ChangeEvent<HTMLTextAreaElement>} */ { target }) => take(target.value);
  return h(
    "div",
    { className: "importing", "aria-busy": busy },
    h(
      "label",
      null,
      "Paste cells from a spreadsheet, with their headings if they have any",
      h("textarea", { value: pasted ? source : "", rows: pasted ? 4 : 1, autoFocus: true, wrap: "off", onChange }),
    ),
    h(
      "div",
      { className: "buttons" },
      h(
        "label",
        { className: "button" },
        "Or choose a file",
        h("input", { type: "file", className: "unseen", onChange: onFile }),
      ),
      !pasted && h("span", null, source.name),
      busy && h("span", { className: "quiet" }, "Reading…"),
    ),
    h("div", { role: "alert" }, ...[refusal, problem].map((message) => message && notice(message, "problem"))),
    proposal && h(Decisions, { proposal, onAnswer }),
    proposal
      ? h(Outcome, { ...importing, proposal, ready: !busy && !problem })
      : h("div", { className: "buttons" }, button("Cancel", importing.onCancel)),
  );
}
