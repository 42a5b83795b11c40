// The home page's form: a country, a disease and the first cases, and one click to the plan.
import { React, app, h, notice, offer, url } from "../core/bridge.mjs";
import { ask, askAboutAddress, keepInAddress, today, withPlainNumbers } from "./answers.mjs";

const TYPING_PAUSE = 400;
const TABLE_HINT =
  "Type or paste one region a line: its name and population, then if you have them its beds, per cent vaccinated, " +
  "latitude, longitude and intensive-care beds. With a line of headings, the columns can be in any order.";
const STARTS_AGAIN = "Its other figures start again from these answers.";
const TABLE_SAMPLE = "Name, Population, Beds, Vaccinated\nLakeside, 250000, 300, 80%\nHillside, 120000, , 72%";

/**
 * The regions that go with the answers, asked for again whenever those rest.
 * @param {Answers} answers
 * @returns {StartRegions}
 */
function useRegions(answers) {
  const { country, regions } = answers;
  const [found, setFound] = React.useState({ source: "", reply: {} });
  const source = regions ? "own" : country;
  const question = JSON.stringify(regions ? withPlainNumbers({ ...answers, first_region: "" }) : { country });
  React.useEffect(() => {
    if (!source) return undefined;
    let wanted = true;
    const send = () => ask("regions", JSON.parse(question)).then((reply) => wanted && setFound({ source, reply }));
    const timer = setTimeout(send, source === "own" ? TYPING_PAUSE : 0);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [source, question]);
  return found.source === source ? found.reply : {};
}

/**
 * @param {string} blank what an empty choice reads
 * @param {string[][]} choices values with their labels
 * @param {string} chosen kept on offer even where it is not a choice, so that a fault can be shown beside it
 */
function options(blank, choices, chosen) {
  const stray = chosen && !choices.some(([value]) => value === chosen) ? [[chosen, chosen]] : [];
  return [["", blank], ...stray, ...choices].map(([value, label]) => h("option", { key: value, value }, label));
}

/** @type {(label: string, checked: boolean, onChange: () => void) => Child} */
const tick = (label, checked, onChange) =>
  h("label", { className: "tick" }, h("input", { type: "checkbox", checked, onChange }), label);

/** @param {StartChoices} choices */
function StartForm({ countries, diseases, unsuited, labels, firstCases, worldBeds }) {
  const named = (/** @type {string} */ name) => countries.find((country) => country.name === name);
  const citedBeds = (/** @type {string} */ name) => String(named(name)?.beds_per_1000 ?? "");
  const [typed, setTyped] = React.useState(
    /** @type {Answers} */ ({
      ...Object.fromEntries(Object.keys(labels).map((name) => [name, ""])),
      start_date: today(),
      first_cases: String(firstCases),
    }),
  );
  const [own, setOwn] = React.useState(false);
  const [earlier, setEarlier] = React.useState("");
  const [keep, setKeep] = React.useState(true);
  const [refusal, setRefusal] = React.useState(/** @type {Problem | null} */ (null));
  const [busy, setBusy] = React.useState(false);
  /** @type {Answers} */
  const answers = { ...typed, regions: own && typed.regions.trim() ? typed.regions : "" };
  const found = useRegions(answers);
  const reason = unsuited.find(({ key }) => key === typed.disease)?.reason;
  const problem = reason ? { input: "disease", message: reason } : (refusal ?? found.problem);

  React.useEffect(() => {
    askAboutAddress().then(({ answers: given, problem: fault, earlier: plan = "" }) => {
      setRefusal(fault ?? null);
      if (!given) return;
      setTyped((before) => ({ ...before, beds_per_1000: citedBeds(given.country), ...given }));
      setOwn(Boolean(given.regions));
      setEarlier(plan);
    });
  }, []);

  /** @param {Answers} changes */
  function change(changes) {
    setTyped((before) => ({ ...before, ...changes }));
    setRefusal(null);
  }

  /** @param {string} country */
  function chooseCountry(country) {
    // A cited figure follows the country. The user's own stays, unless there is one to cite.
    const isUsers = typed.beds_per_1000 !== citedBeds(typed.country) && (!typed.country || !citedBeds(country));
    const beds = typed.beds_per_1000 && isUsers ? typed.beds_per_1000 : citedBeds(country);
    change({ country, beds_per_1000: beds, first_region: own ? typed.first_region : "" });
  }

  /** @param {import("react").SyntheticEvent} event */
  async function submit(event) {
    event.preventDefault();
    if (busy) return;
    const needed = ["country", "disease", "start_date", "first_cases", ...(own ? ["regions"] : [])];
    const empty = needed.find((name) => !answers[name].trim());
    setBusy(true);
    const reply = empty
      ? { problem: { input: empty, message: "This is needed for a plan." } }
      : await ask("plan", { ...withPlainNumbers(answers), measures_of: keep ? earlier : "" });
    setBusy(false);
    setRefusal(reply.problem ?? null);
    if (reply.problem) return document.getElementById(`start-${reply.problem.input}`)?.focus();
    if (!earlier) keepInAddress(answers);
    location.assign(reply.address);
  }

  /**
   * @param {string} name
   * @param {string} tag
   * @param {Child} hint
   * @param {Record<string, unknown>} [attributes]
   */
  function question(name, tag, hint, attributes) {
    const id = `start-${name}`;
    const fault = problem?.input === name ? problem.message : "";
    const onChange = (/** @type {Json} */ { target }) => change({ [name]: target.value });
    const described = { "aria-describedby": `${id}-note`, "aria-invalid": fault ? true : undefined };
    return h(
      "div",
      { className: `asked ${name}` },
      h("label", { htmlFor: id }, labels[name]),
      h(tag, { id, name, value: typed[name], onChange, autoComplete: "off", ...described, ...attributes }),
      h(
        "div",
        { id: `${id}-note` },
        fault && h("p", { className: "problem", role: "alert" }, fault),
        h("p", { className: "hint" }, hint),
      ),
    );
  }

  const names = found.names ?? [];
  const source = typed.beds_per_1000 === citedBeds(typed.country) && named(typed.country)?.beds_source;
  const bedsHint = source
    ? `${source}. All beds, taken or not.`
    : `All beds, taken or not. The world’s average is ${worldBeds}.`;
  const gives = own ? "Gives the ages and contacts." : "Gives the provinces, ages and contacts.";
  const countryHint = typed.country ? gives : `${gives} If yours is missing, choose a similar one.`;
  const caution = diseases.find(({ key }) => key === typed.disease)?.caution ?? "A past outbreak to start from.";
  const sources = h("a", { key: "sources", href: url("/diseases"), target: "_blank" }, "Figures and sources");
  const byName = names.toSorted((one, other) => one.localeCompare(other));
  const toggleOwn = () => {
    setOwn(!own);
    change({ first_region: "" });
  };
  return h(
    "form",
    { className: "card start-form", onSubmit: submit, noValidate: true, "aria-label": "Start a plan" },
    question("country", "select", countryHint, {
      onChange: (/** @type {Json} */ { target }) => chooseCountry(target.value),
      children: options("Choose…", countries.map(({ name }) => [name, name]), typed.country),
    }),
    question("disease", "select", [reason ? "" : `${caution} `, sources], {
      children: [
        ...options("Choose…", diseases.map(({ key, label }) => [key, label]), reason ? "" : typed.disease),
        h(
          "optgroup",
          { key: "unsuited", label: "Not suited to this model" },
          unsuited.map(({ key, label }) => h("option", { key, value: key }, label)),
        ),
      ],
    }),
    tick("Use my own regions in place of the provinces", own, toggleOwn),
    own && question("regions", "textarea", TABLE_HINT, { rows: 6, placeholder: TABLE_SAMPLE, spellCheck: false }),
    own &&
      h(
        "div",
        { className: "as-read" },
        found.table && h(app.Table, { table: found.table }),
        h("div", { role: "status" }, found.notes?.map((note) => notice(note, "warning"))),
      ),
    question("first_region", "select", names.length > 1 ? `One of ${names.length} regions.` : "", {
      children: options(
        names.length ? `The largest: ${names[0]}` : "The largest region",
        byName.map((name) => [name, name]),
        typed.first_region,
      ),
    }),
    question("start_date", "input", "The plan’s first day.", { type: "date", min: "1900-01-01", max: "2990-12-31" }),
    question("first_cases", "input", "On that day, found or not.", { inputMode: "numeric" }),
    question("beds_per_1000", "input", own ? `For regions without beds. ${bedsHint}` : bedsHint, { inputMode: "decimal" }),
    h(
      "div",
      { className: "go" },
      h("button", { type: "submit", className: "primary" }, busy ? "Opening…" : "Open the plan"),
      earlier && tick("Keep the plan’s measures", keep, () => setKeep(!keep)),
      h("span", { className: "hint" }, earlier ? STARTS_AGAIN : "It opens with no measures, for you to add."),
      problem && !(String(problem.input) in labels) && h("p", { className: "problem", role: "alert" }, problem.message),
    ),
  );
}

offer({ StartForm });
