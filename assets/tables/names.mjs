// The names in a pasted table beside those of the plan: which are unknown, and which were taken for which.
import { button, h } from "../core/bridge.mjs";
import { rowName } from "../model/scenario.mjs";
import { Select } from "../widgets/controls.mjs";
import { counted } from "./edits.mjs";
import { plan } from "./plan.mjs";

const MOST_OFFERED = 1000;

/** @param {string[]} names */
export const listed = (names, most = 5) =>
  names.slice(0, most).join("; ") + (names.length > most ? `; and ${names.length - most} more` : "");

/** @param {{names: string[], rows: number, skipping: boolean, onSkip(skip: boolean): void}} properties */
export function Unknown({ names, rows, skipping, onSkip }) {
  const which = `${counted(names.length, "name")} not in this plan (${listed(names)})`;
  return h(
    "p",
    { className: `notice ${skipping ? "" : "warning"}` },
    skipping ? `Skipping ${counted(rows, "row")}, with ${which}. ` : `Found ${which}, in ${counted(rows, "row")}. `,
    button(skipping ? "Keep them" : "Skip them", () => onSkip(!skipping)),
  );
}

/**
 * A list for each row of the plan's table that the file spells otherwise, or seems to lack.
 * @param {object} properties
 * @param {string} properties.table
 * @param {Map<string, string>} properties.ids by the file's names
 * @param {string[]} properties.unknown the file's other names
 * @param {(id: string, name: string) => void} properties.onPair
 */
export function OtherNames({ table, ids, unknown, onPair }) {
  /** @type {Row[]} */
  const rows = plan.valueOf(table);
  const namesOf = (/** @type {Row} */ row) => [...ids].filter(([, id]) => id === row.id).map(([name]) => name);
  const isPlain = (/** @type {Row} */ row) =>
    namesOf(row).some((name) => [row.id, rowName(row).toLowerCase()].includes(name.toLowerCase()));
  const doubtful = rows.filter((row) => !isPlain(row) && (namesOf(row).length || unknown.length));
  if (!doubtful.length || unknown.length > MOST_OFFERED) return null;
  function line(/** @type {Row} */ row) {
    const [own = ""] = namesOf(row);
    const options = [
      ["", "Not in the file"],
      ...[own, ...unknown.toSorted()].filter(Boolean).map((name) => [name, name]),
    ];
    const select = h(Select, { options, value: own, onChange: (name) => onPair(row.id, name) });
    return h("label", { key: row.id }, h("span", null, `${rowName(row)} is`), select);
  }
  return h(
    "details",
    { className: "other-names", open: doubtful.length <= 6 },
    h("summary", null, `${counted(doubtful.length, "name")} of the plan under another spelling, or not found`),
    h("div", { className: "buttons" }, doubtful.map(line)),
  );
}
