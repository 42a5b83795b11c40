// Step 2 of "Your data": the forecast, the fit with its assumptions, and the back-test.
import { React, app, button, grouped, h, notice } from "../core/bridge.mjs";
import { Field } from "../widgets/controls.mjs";
import { People, problemsOf } from "./people.mjs";

const data = app.yourData;
const FOR_ALL = ["case_share", "death_share", "outlook"];
const MEASURES = ["cases", "deaths", "admissions"];

/** @param {ReadRegion} region */
const nameOf = ({ people, key }) => people.name || key || "Your region";

/** @param {{fields: Record<string, Field>, region: ReadRegion, several: boolean}} properties */
function Assumptions({ fields, region, several }) {
  const { assumptions } = data.use();
  const control = (/** @type {string} */ name) =>
    h(Field, {
      key: name,
      field: fields[name],
      value: region.assumptions[name],
      problem: problemsOf(region.key)[name],
      onChange: (value) =>
        FOR_ALL.includes(name)
          ? data.check({ assumptions: { ...assumptions, [name]: value } })
          : data.assumeFor(region.key, { [name]: value }),
    });
  const own = [
    "estimate_immune",
    ...(region.assumptions.estimate_immune === false ? ["immune"] : []),
    ...MEASURES.filter((measure) => region[measure]?.length).map((measure) => `ignore_last_${measure}`),
  ];
  return h(
    "section",
    { className: "assumptions", "aria-label": "Assumptions" },
    h("h3", null, several ? "Assumptions for all regions" : "Assumptions"),
    h("p", { className: "hint" }, "Reported counts cannot tell these. Change them where you know better."),
    FOR_ALL.map(control),
    several && h("h3", null, `For ${nameOf(region)} alone`),
    own.map(control),
  );
}

/** @param {{region: ReadRegion, disabled: boolean}} properties */
function Backtest({ region, disabled }) {
  const { reply, fault, busy } = data.use().backtest;
  const panel = React.useRef(/** @type {HTMLElement | null} */ (null));
  const run = () => (panel.current?.focus({ preventScroll: true }), data.backtest());
  return h(
    "section",
    { className: "backtest", ref: panel, tabIndex: -1, "aria-label": "Back-test" },
    h("h3", null, "How well would this have done?"),
    h("p", { className: "hint" }, `For ${nameOf(region)}: forecasts from past weeks, beside what then happened.`),
    !reply && !busy && button("Test it on past weeks", run, { disabled }),
    h("p", { role: "status", className: busy ? "busy" : "unseen" }, busy ? "Testing…" : reply?.reading),
    h(data.Fault, { fault: fault && { message: fault.message } }),
    reply && h(app.ReportView, { view: reply }),
  );
}

/** @param {{several: boolean, disabled: boolean}} properties */
function Download({ several, disabled }) {
  const [fault, setFault] = React.useState(/** @type {Asked["fault"]} */ (undefined));
  /** @param {"csv" | "json"} format */
  async function save(format) {
    const { reply, fault: failure } = await data.post("download", JSON.stringify(data.asked()));
    setFault(failure && { message: failure.message });
    if (!reply) return;
    const text = format === "csv" ? reply.csv : JSON.stringify(reply.json, null, 2);
    app.download(`epiroute-forecast.${format}`, new Blob([text]));
  }
  return h(
    "div",
    { className: "buttons download" },
    button("Download the forecast (CSV)", () => save("csv"), { disabled }),
    button("As JSON", () => save("json"), { disabled, "aria-label": "Download the forecast (JSON)" }),
    h("span", { className: "hint" }, `${several ? "Every ticked region, in" : "In"} the forecast hubs’ format.`),
    h(data.Fault, { fault }),
  );
}

/** @param {{region: ReadRegion, several: boolean, stale: boolean}} properties */
function Forecast({ region, several, stale }) {
  const { forecast, refusal, downloadable } = data.use().check.reply;
  const assume = (/** @type {Inputs} */ changes) => data.assumeFor(region.key, changes);
  return h(
    "div",
    { className: "fit", "data-stale": stale },
    several && h("p", { className: "kicker" }, nameOf(region)),
    h(
      "div",
      { role: "status" },
      h("h3", { className: "sentence" }, grouped(forecast.sentence)),
      refusal && notice(refusal, "warning"),
    ),
    forecast.figures.length > 0 && h(app.KeyFigures, { figures: forecast.figures }),
    downloadable && h(Download, { several, disabled: stale }),
    h(app.ReportView, { view: forecast.charts, onAction: assume }),
    forecast.r && h(app.ReportView, { view: forecast.r }),
    h(app.ReportView, { view: forecast.tables }),
  );
}

/** @param {{fields: Record<string, Field>, stale: boolean}} properties */
export function Check({ fields, stale }) {
  const { check } = data.use();
  const [regions, region] = [data.regions(), data.checkedRegion()];
  if (!regions.length) return h("p", { className: "quiet" }, "Next come a four-week forecast and the fit.");
  const several = regions.length > 1;
  const open = (/** @type {Inputs} */ { shown }) => data.check({ checked: shown });
  return h(
    React.Fragment,
    null,
    h(People, { fields, regions }),
    h(data.Fault, { fault: check.fault, retry: () => data.check() }),
    check.busy && h("p", { className: "busy" }, "Forecasting…"),
    check.reply?.overview && h(app.Table, { table: check.reply.overview, onAction: open }),
    region &&
      h(
        "div",
        { className: "checking" },
        h(Forecast, { region, several, stale }),
        h(Assumptions, { fields, region, several }),
      ),
    region && h(Backtest, { region, disabled: stale }),
  );
}
