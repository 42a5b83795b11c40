// Step 2 of "Your data", first half: the disease, the country, and each region's people and beds.
import { React, app, grouped, h, notice } from "../core/bridge.mjs";
import { Entry } from "../widgets/controls.mjs";

const data = app.yourData;
const COLUMNS = ["name", "population", "free_beds", "patients"];

/**
 * @param {string} key
 * @returns {Record<string, string>} by input
 */
export const problemsOf = (key) => new Map(data.state.get().check.reply?.problems).get(key) ?? {};

/**
 * @param {Field} field
 * @param {string} id
 * @param {Omit<ControlProperties, "field">} properties
 * @param {{problem?: string, unseen?: Child}} more
 */
const labelled = (field, id, { value, onChange }, { problem, unseen } = {}) =>
  h(
    "div",
    { key: id, className: "correction" },
    h("label", { htmlFor: id }, field.label, unseen && h("span", { className: "unseen" }, unseen)),
    h(Entry, {
      id,
      field,
      value,
      onChange: /** @type {ControlProperties["onChange"]} */ (onChange),
      "aria-invalid": problem ? true : undefined,
      "aria-describedby": problem && `${id}-problem`,
    }),
    problem && h("p", { id: `${id}-problem`, className: "problem" }, grouped(problem)),
  );

/** @param {string[]} notes */
const said = (notes) =>
  h(
    "div",
    { role: "status" },
    notes.map((note) => notice(note)),
  );

/** @param {{fields: Record<string, Field>, regions: ReadRegion[]}} properties */
function Setting({ fields, regions }) {
  const { setting, check } = data.use();
  const choice = (/** @type {"country" | "disease"} */ name) =>
    labelled(fields[name], name, {
      value: setting[name] ?? "",
      onChange: (/** @type {string} */ value) => data.check({ setting: { ...setting, [name]: value } }),
    });
  return h(
    "div",
    { className: "setting" },
    choice("country"),
    choice("disease"),
    h(
      "p",
      { className: "hint" },
      `A country fills in the population${regions.length > 1 ? "s" : ""}, coordinates and ages. `,
      "The disease shapes R and the plan; the forecast is the same for any.",
    ),
    said(check.reply?.setting ?? []),
  );
}

/** @param {{fields: Record<string, Field>, regions: ReadRegion[]}} properties */
export function People({ fields, regions }) {
  const { updating, check } = data.use();
  const [notes, setNotes] = React.useState(/** @type {string[]} */ ([]));
  const fromCountry = new Map(check.reply?.populations);
  const several = regions.length > 1;

  /** @param {string} text */
  async function paste(text) {
    const { reply, fault } = await data.post("people", JSON.stringify({ text, regions: regions.map(({ key }) => key) }));
    if (reply) data.enterAll(reply.people);
    setNotes(fault ? [fault.message] : reply.notes);
  }
  /** @type {(region: ReadRegion, at: number) => Child} */
  const row = ({ key, people }, at) => {
    const cell = (/** @type {string} */ name) =>
      labelled(
        fields[name],
        `${name}-${at}`,
        {
          value: people[name] || (name === "population" && fromCountry.get(key)) || people[name],
          onChange: (/** @type {Json} */ value) => data.enter(key, { [name]: value }),
        },
        { problem: problemsOf(key)[name], unseen: several && `, ${key}` },
      );
    return h("div", { key }, COLUMNS.map(cell));
  };
  const pasting = {
    title: "Paste populations from a spreadsheet",
    label: "Columns: region, population and, if you have them, free beds and patients",
    action: "Fill in the populations",
    onText: paste,
  };
  return h(
    "div",
    null,
    !updating && h(Setting, { fields, regions }),
    h("div", { className: "people" }, regions.map(row)),
    h(
      "p",
      { className: "hint" },
      "Free beds are all those not taken by patients with other illnesses. Patients are those in hospital with this " +
        "one on the last date: without them, or a series of admissions, hospital load is only assumed.",
    ),
    several && h(data.Paste, pasting, said(notes)),
  );
}
