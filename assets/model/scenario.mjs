// A model page's one scenario: what the user entered, the server's latest reply, and the address bar.
// components/web/updates.py is the other half; all checking and all numbers are done there.
import { fetchAnalysis } from "../core/analysis.mjs";
import { offer, same, store } from "../core/bridge.mjs";

const QUIET_MS = 250; // after the last move, before the address and a heavy analysis follow
const ONE_STEP_MS = 1500; // moves of one lever within this time make one step of Back

/** @type {Store<ScenarioState>} */
const state = store(/** @type {Json} */ ({ linkProblems: [], tables: false, settled: false, work: "done" }));
let model = "";
let version = 0; // counts changes; a request carries it as its id
let opening = ""; // the link to read, until the server has
let quiet = 0;
/** @type {{what: unknown, at: number, pushed: boolean} | null} */
let lastEdit = null;
/** @type {{id: number, link?: string} | null} */
let inFlight = null;
/** @type {AbortController | null} */
let analysis = null;
/** @type {Inputs | null} The inputs before the latest edits, from which the server sees what was changed. */
let before = null;

const here = () => location.pathname + location.search + location.hash;

/**
 * `inputs` with `{}` for each table that the draft has too. A country's come to 16 kB, on every move of a slider.
 * @param {Draft} draft
 * @param {Inputs} inputs
 */
function beside(draft, inputs) {
  const brief = Object.entries(inputs).map(([name, value]) => {
    return [name, Array.isArray(value) && same(value, draft.inputs[name]) ? {} : value];
  });
  return Object.fromEntries(brief);
}

// One request in flight: a drag never queues up, and the last position always wins.
function ask() {
  if (inFlight) return;
  const { draft, reply, tables } = state.get();
  const request = opening
    ? { link: opening }
    : { ...draft, earlier: beside(draft, reply.file.inputs), before: before && beside(draft, before) };
  inFlight = { id: version, ...request };
  window.dash_clientside.set_props("scenario-request", { data: { ...inFlight, model, tables, sent: performance.now() } });
}

/** @param {Reply} reply */
const questionOf = ({ file, tab, options }) => ({ inputs: file.inputs, baseline: file.baseline, tab, options });

async function analyse() {
  analysis?.abort();
  const { signal } = (analysis = new AbortController());
  const { reply, tables } = state.get();
  const question = questionOf(reply);
  state.set({ work: "running", progress: reply.button ? null : undefined });
  // One that runs on request brings its tables along, so that opening one never starts it again.
  const message = { id: version, model, ...question, tables: tables || Boolean(reply.button) };
  const view = await fetchAnalysis(message, { signal, onProgress: (progress) => state.set({ progress }) }).then(
    ({ report }) => report,
    ({ message: reading }) => ({ reading, warnings: [], blocks: [], failed: true }),
  );
  if (!signal.aborted) state.set({ report: { question, view }, work: view.failed ? "paused" : "done" });
}

function cancel() {
  analysis?.abort();
  clearTimeout(quiet);
  state.set({ work: "paused", report: undefined });
}

/** @param {Partial<ScenarioState>} changes */
function changed(changes) {
  version += 1;
  analysis?.abort();
  clearTimeout(quiet);
  state.set({ ...changes, settled: false });
  ask();
}

function open() {
  opening = here();
  lastEdit = before = null;
  changed({});
}

/**
 * @param {unknown} what
 * @param {Partial<Draft>} changes
 */
function edit(what, changes) {
  const { draft } = state.get();
  if (!draft) return;
  const at = performance.now();
  const pushed = lastEdit !== null && what === lastEdit.what && at - lastEdit.at < ONE_STEP_MS && lastEdit.pushed;
  lastEdit = { what, at, pushed };
  opening = "";
  changed({ draft: { ...draft, ...changes }, linkProblems: [] });
}

function writeAddress() {
  const { address } = state.get().reply;
  // A link that was only opened stays as it came, so that a reload shows its faults again.
  if (!lastEdit || address === here()) return;
  history[lastEdit.pushed ? "replaceState" : "pushState"](null, "", address);
  lastEdit.pushed = true;
}

/**
 * What a reply means for the open view.
 * @param {Reply} reply
 * @returns {Partial<ScenarioState>}
 */
function viewAfter(reply) {
  const question = questionOf(reply);
  if (reply.report) return { report: { question, view: reply.report }, work: "done" };
  if (!reply.button) return { work: "running", progress: undefined };
  const { report } = state.get();
  return same(report?.question, question) && !report?.view.failed
    ? { work: "done" }
    : { work: "paused", report: undefined };
}

/** @param {Reply} reply */
function receive(reply) {
  const [request, current] = [inFlight, reply.id === version];
  inFlight = null;
  if (!current && (opening || request?.link)) return ask();
  const changes = { reply, settled: current, ...viewAfter(reply) };
  if (current && (opening || !reply.problems.length)) {
    const inputs = { ...reply.file.inputs, ...reply.faulty_tables };
    const draft = { inputs, baseline: reply.file.baseline ?? null, tab: reply.tab, options: reply.options };
    if (!same(draft, state.get().draft)) changes.draft = draft;
    before = reply.file.inputs;
  }
  if (opening) changes.linkProblems = reply.problems;
  changes.opened = state.get().opened ?? reply.file.inputs;
  opening = "";
  state.set(changes);
  if (!current) return ask();
  const settle = () => {
    writeAddress();
    if (!reply.report && !reply.button) analyse();
  };
  // The first move of a drag shows in the address at once; a heavy analysis waits for the last.
  if (!lastEdit?.pushed) writeAddress();
  if (state.get().report?.question.tab !== reply.tab) return settle();
  quiet = setTimeout(settle, QUIET_MS);
}

window.addEventListener("epiroute:failed", (event) => {
  const { output, mayPass } = /** @type {CustomEvent} */ (event).detail;
  if (!inFlight || !output.startsWith("scenario-reply")) return;
  const failed = inFlight.id;
  inFlight = null;
  if (failed !== version) ask();
  else if (mayPass) setTimeout(() => failed === version && changed({}), 3000);
});

/**
 * `values` with `changes` made; undefined takes a value back to its default.
 * @param {Inputs} values
 * @param {Inputs} changes
 */
export const merged = (values, changes) =>
  Object.fromEntries(Object.entries({ ...values, ...changes }).filter(([, value]) => value !== undefined));

/** @type {Record<string, Field>} The model's inputs, by name. */
export const fields = {};

/** Whether the page has a view of that name to offer. @param {string} view */
export const isOffered = (view) =>
  state.get().reply?.tabs.some(({ views }) => views.some(({ name }) => name === view));

/** An input's declaration with the parts that follow the scenario, and its value. @type {EpiRoute["inputNamed"]} */
export function inputNamed(name) {
  const { draft, reply } = state.get();
  const field = { ...fields[name], ...reply.controls[name] };
  return { field, value: draft.inputs[name] ?? field.default };
}

/** @type {EpiRoute["rowName"]} */
export const rowName = (row) => String(row.name || row.id || "");

/** A reference to a table's rows becomes a choice among them. @type {EpiRoute["withRows"]} */
export function withRows(field) {
  if (!field.table) return field;
  const rows = inputNamed(field.table).value.map((/** @type {Row} */ row) => [row.id, rowName(row)]);
  return { ...field, options: field.blank && field.kind === "reference" ? [["", field.blank], ...rows] : rows };
}

/**
 * A name such as `measures.2.days` stands for a cell of a table, whose rows count from 1.
 * @param {Inputs} changes
 */
function setInputs(changes) {
  /** @type {Inputs} */
  const whole = {};
  for (const [name, value] of Object.entries(changes)) {
    const [table, row, column] = name.split(".");
    const [rows, index] = [column && (whole[table] ?? inputNamed(table).value), Number(row) - 1];
    whole[table] = column ? rows.with(index, merged(rows[index], { [column]: value })) : value;
  }
  edit(Object.keys(changes).join(), { inputs: merged(state.get().draft.inputs, whole) });
}

/** @type {EpiRoute["scenario"]} */
export const scenario = {
  use: state.use,
  get: state.get,
  receive,
  analyse,
  cancel,
  start(name) {
    model = name;
    window.addEventListener("popstate", open);
    open();
  },
  setInputs,
  setOptions: (changes) => edit(Object.keys(changes).join(), { options: merged(state.get().draft.options, changes) }),
  replaceInputs: (inputs) => ((before = null), edit(Symbol(), { inputs })),
  setTab: (tab, options = {}) => (state.set({ tables: false }), edit(Symbol(), { tab, options })),
  setBaseline: (baseline) => edit(Symbol(), { baseline }),
  showTables: (tables) => (tables && !state.get().tables ? changed({ tables }) : state.set({ tables })),
  whenSettled: () =>
    new Promise((resolve) => {
      const check = () => state.get().settled && (stop(), resolve(state.get().reply));
      const stop = state.subscribe(check);
      check();
    }),
};

offer({ scenario, fields, inputNamed, withRows, rowName });
