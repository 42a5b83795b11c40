// The scenario on the page, as the edits to its tables see it.
import { fields, inputNamed, scenario } from "../model/scenario.mjs";

/** @type {Plan} */
export const plan = {
  get fields() {
    return Object.values(fields);
  },
  valueOf: (name) => inputNamed(name).value,
};

/** @type {(table: Table, edit: Edit) => void} */
export function carryOut(table, { changes, moved }) {
  const { draft, reply } = scenario.get();
  // An analysis may be showing a row that has just been renamed or removed.
  const picks = reply.option_controls.filter(
    (pick) => pick.table === table.name && moved.has(draft.options[pick.name]),
  );
  const options = picks.map(({ name }) => [name, moved.get(draft.options[name]) ?? undefined]);
  scenario.setInputs(changes);
  if (options.length) scenario.setOptions(Object.fromEntries(options));
}

/** @param {Field} column */
export const headingOf = ({ label, unit, kind }) =>
  kind === "share" ? `${label} (%)` : unit ? `${label} (${unit})` : label;
