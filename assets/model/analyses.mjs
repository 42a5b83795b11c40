// The tabs of a model's page, and the open view with its options.
import { Progress } from "../core/analysis.mjs";
import { React, button, h, offer, preferences } from "../core/bridge.mjs";
import { Field } from "../widgets/controls.mjs";
import { ReportView } from "../widgets/report.mjs";
import { fields, inputNamed, scenario, withRows } from "./scenario.mjs";

const showTabs = () => document.querySelector('.tabs [aria-current="true"]')?.scrollIntoView({ block: "nearest" });

/** @param {{draft: Draft, reply: Reply}} properties */
function Options({ draft, reply }) {
  const option = (/** @type {Field} */ field) =>
    h(Field, {
      key: field.name,
      field: withRows(field),
      value: draft.options[field.name],
      problem: reply.problems.find(({ input }) => input === field.name)?.message,
      onChange: (value) => scenario.setOptions({ [field.name]: value }),
      compact: true,
    });
  const isChoice = (/** @type {Field} */ { table }) => !table || inputNamed(table).value.length > 1;
  const shown = reply.option_controls.filter((field) => !field.hidden && isChoice(field));
  return shown.length > 0 && h("div", { className: "options" }, shown.map(option));
}

/**
 * What a click in a view sets: inputs, its own options, or those of the main view. No option shares an input's name.
 * @param {Inputs} changes
 */
function act(changes) {
  const { reply } = scenario.get();
  const main = reply.tabs[0].views[0].name;
  if (Object.keys(changes).every((name) => name.split(".")[0] in fields)) {
    scenario.setInputs(changes);
    // What a search found is best seen in the main view, and its own result is now out of date.
    if (reply.button) scenario.setTab(main);
    return;
  }
  if (reply.option_controls.some(({ name }) => name in changes)) scenario.setOptions(changes);
  else scenario.setTab(main, changes);
  showTabs();
}

/** @param {{tabs: Tab[], open: string}} properties */
function Tabs({ tabs, open }) {
  const shown = React.useRef(open);
  // A button far down the page, or among the levers, may have opened it.
  React.useEffect(() => {
    if (shown.current !== open) showTabs();
    shown.current = open;
  }, [open]);
  const current = tabs.find(({ views }) => views.some(({ name }) => name === open));
  const choose = (/** @type {string} */ name) => () => name !== open && scenario.setTab(name);
  const tab = (/** @type {Tab} */ item) => {
    const [{ name }] = item.views;
    return button(item.title, choose(name), { key: name, "data-tab": name, "aria-current": item === current });
  };
  const view = (/** @type {Tab["views"][0]} */ { name, title }) =>
    button(title, choose(name), { key: name, className: "pill", "data-view": name, "aria-pressed": name === open });
  return [
    h("nav", { key: "tabs", className: "tabs", "aria-label": "Analyses" }, tabs.map(tab)),
    current &&
      current.views.length > 1 &&
      h("nav", { key: "views", className: "views", "aria-label": current.title }, current.views.map(view)),
  ];
}

function Analyses() {
  preferences.use();
  const { draft, reply, report, work, progress, settled } = scenario.use();
  if (!reply) return h("div", { className: "analyses" });
  const tab = settled ? reply.tab : draft.tab;
  const arrived = reply.tab === tab;
  const view = report?.question.tab === tab && report.view;
  const paused = arrived && work === "paused";
  const waiting = !paused && (work === "running" || !view);
  const measured = arrived && work === "running" && progress !== undefined;
  const start = () => scenario.whenSettled().then(scenario.analyse); // an option may just have been typed
  const head = [
    arrived && !view && reply.promise && h("p", { key: "promise", className: "promise" }, reply.promise),
    arrived && h(Options, { key: "options", draft, reply }),
    paused && button(reply.button || "Run again", start, { key: "start", className: "primary start" }),
    measured && h(Progress, { key: "progress", done: progress, onCancel: scenario.cancel }),
    h("p", { key: "status", role: "status", className: measured ? "unseen" : "working" }, waiting && "Working…"),
  ];
  return h(
    "section",
    { className: "analyses", "aria-label": "Analyses" },
    h(Tabs, { tabs: reply.tabs, open: tab }),
    h(
      "div",
      { className: "panel", "aria-busy": waiting || !settled, "data-waiting": waiting },
      h(ReportView, { key: tab, view: view || undefined, head, onAction: act, onTables: scenario.showTables }),
    ),
  );
}

offer({ Analyses });
