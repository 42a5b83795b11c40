// "Your data": the frame of the three steps, and step 3 (plan).
import { React, app, button, grouped, h, notice, offer, preferences } from "../core/bridge.mjs";
import { Check } from "./checking.mjs";
import { Updating, begin } from "./updating.mjs";

const data = app.yourData;

/** @param {{stale: boolean}} properties */
function Plan({ stale }) {
  const { check, read, updating } = data.use();
  const plan = check.reply?.plan;
  const waiting = updating ? "what changed is shown here" : "one click opens it in the planner";
  if (!plan) return h("p", { className: "quiet" }, `Once there is a fit, ${waiting}.`);
  if (plan.refusal) return notice(plan.refusal, "problem");
  const file = () => new Blob([JSON.stringify(plan.file, null, 2)], { type: "application/json" });
  const { unread } = read.reply;
  const label = updating ? "Open the updated plan" : "Open the planner";
  return h(
    "div",
    { "data-stale": stale },
    h("p", { className: "reading" }, grouped(plan.sentence)),
    unread.length > 0 && notice(`These could not be read: ${unread.join(", ")}.`, "warning"),
    h(app.ReportView, { view: plan.view }),
    h(
      "div",
      { className: "buttons" },
      stale
        ? button(label, undefined, { className: "primary", disabled: true })
        : h("a", { className: "button primary", href: plan.address }, label),
      button("Save scenario file", () => app.download("epiroute-planner.json", file()), { disabled: stale }),
    ),
    h(
      "p",
      { className: "hint" },
      "The weekly totals travel inside the planner’s link and the scenario file, so both give the same bands " +
        "anywhere, and whoever gets one can read those totals. Your own file is not in them.",
      !plan.shareable && " This scenario’s link is too long for mail or chat: send the file.",
    ),
  );
}

/** @type {(number: string, id: string, title: string, busy: boolean, ...content: Child[]) => Child} */
const step = (number, id, title, busy, ...content) =>
  h(
    "section",
    { id, key: id, className: "card step", "aria-labelledby": `${id}-title`, "data-busy": busy },
    h("h2", { id: `${id}-title` }, number && h("span", { className: "step-number" }, number), " ", title),
    ...content,
  );

/** @param {YourDataSettings} settings */
function YourData(settings) {
  React.useEffect(begin, []);
  preferences.use();
  const { source, read, check, backtest, updating } = data.use();
  const reading = Boolean(read.busy || updating?.busy);
  const stale = Boolean(reading || check.busy || check.fault);
  const about = read.reply?.about && source.example && notice(read.reply.about);
  const understood = source && h(data.Understood, { key: JSON.stringify(source.files?.[0] ?? source), ...settings });
  const chosen = h(React.Fragment, null, h(Updating), h(data.Source, settings));
  const checked = h(React.Fragment, null, about, h(Check, { fields: settings.fields, stale }));
  const checking = Boolean(check.busy || backtest.busy);
  // An update needs nothing but the file, so its result comes before the details.
  const steps = updating
    ? [
        step("1", "file", "The new file", reading, chosen),
        step("2", "plan", "The updated plan", false, h(Plan, { stale })),
        source && step("", "read", "What was read", reading, understood),
        source && step("", "check", "Patients today, and the new forecast", checking, checked),
      ]
    : [
        step("1", "read", "Read", reading, chosen, understood),
        step("2", "check", "Forecast", checking, checked),
        step("3", "plan", "Plan", false, h(Plan, { stale })),
      ];
  return h("div", { className: "steps" }, ...steps);
}

offer({ YourData });
