// Step 1 of "Your data", second half: what was understood, the questions, and the corrections.
(() => {
  const app = window.epiroute;
  const { h, button, notice, grouped, yourData: data } = app;
  const MOST_BUTTONS = 5;

  function Correction({ control, onChange }) {
    const id = React.useId();
    const field = { kind: "text", options: control.options };
    const fixed = control.options?.length === 1 && control.options[0][0] === control.value;
    return h(
      "div",
      { className: "correction" },
      h("label", { htmlFor: id }, control.label),
      fixed
        ? h("output", { id, "aria-live": "off" }, control.value)
        : h(app.Entry, { id, field, value: control.value, onChange }),
    );
  }

  function Question({ question, onAnswer }) {
    const { label, options } = question;
    const answers =
      options && options.length <= MOST_BUTTONS
        ? options.map(([value, text]) => button(text, () => onAnswer(value), { key: value }))
        : h(app.Entry, { field: { kind: "text", options }, value: "", onChange: onAnswer, "aria-label": label });
    return h(
      "fieldset",
      { className: "asking" },
      h("legend", null, grouped(label)),
      h("div", { className: "buttons" }, answers, !options && button("Answer", () => {})), // leaving the box answers
    );
  }

  function Series({ series, index, mostBytes }) {
    const { source, choices, one_series } = data.use();
    const { measure, question, problem, controls, view, preview } = series;
    const panel = React.useRef();
    const file = source.files?.[index];
    const absent = index > 0 && !view && !question && !problem;
    // A question vanishes once it is answered, and would take the keyboard's place with it.
    const answer = (value) => (panel.current.focus({ preventScroll: true }), data.correct(index, question, value));
    const corrections = (folded) =>
      h(
        "div",
        { className: "corrections" },
        controls
          .filter((control) => control.folded === folded)
          .map((control) =>
            h(Correction, { key: control.label, control, onChange: (value) => data.correct(index, control, value) }),
          ),
      );
    const choose = (own) => data.read({ choices: index ? Object.assign([...choices], { [index]: own }) : [{}, {}] });
    const undo = () => choose({});
    const link = (label, onClick) => button(label, onClick, { className: "link" });
    const title = measure ? measure[0].toUpperCase() + measure.slice(1) : "The file";
    const none = one_series || measure === "cases" ? `No ${measure} are being read.` : "No deaths were found.";
    const onFiles = (files) => data.takeFiles(files, { mostBytes, adding: true });
    return h(
      "section",
      { className: "series", ref: panel, tabIndex: -1, "aria-label": title },
      h(
        "div",
        { className: "buttons" },
        h("h3", null, title),
        source.files?.length > 1 && file && h("span", { className: "hint" }, `from ${file.name}`),
        Object.keys(choices[index] ?? {}).length > 0 &&
          link(choices[index].left_out ? "Read them" : "Undo my corrections", undo),
        index > 0 && !absent &&
          link(`Leave ${measure} out`, index === 1 ? data.dropSecond : () => choose({ left_out: true })),
        absent && one_series && measure === "deaths" && link("Look for them", () => data.read({ one_series: false })),
      ),
      question && h(Question, { question, onAnswer: answer }),
      problem && notice(problem, "problem"),
      absent && index === 1 && h("p", null, `${none} One series is enough for a fit; with both, deaths are projected better.`),
      corrections(false),
      absent && index === 1 && source.files && h(data.FilePicker, { label: `Add a file of ${measure}`, onFiles }),
      view?.warnings.map((warning) => notice(warning, "warning")), // unfolded: any may show a misreading
      view && h(app.ReportView, { view: { ...view, warnings: [] } }),
      preview &&
        h(
          "details",
          { open: !view && Boolean(question || problem) },
          h("summary", null, "The first rows, and more corrections"),
          h(app.Table, { table: preview }),
          corrections(true),
        ),
      !preview && view && h("details", null, h("summary", null, "More corrections"), corrections(true)),
    );
  }

  function announcement({ reply, fault, busy }) {
    if (busy) return "Reading…";
    if (!reply || fault) return "";
    if (reply.unpicked) return "Tick the regions to read.";
    const [{ question, problem }] = reply.series;
    return question?.label || problem || reply.problem || reply.weeks.reading;
  }

  function Understood({ fields, mostBytes, mostRegions }) {
    const { read, until, regions } = data.use();
    const { reply, fault } = read;
    const untilFault = fault?.input === "until" && fault.message;
    const series = (own, index) => h(Series, { key: index, series: own, index, mostBytes });
    return h(
      "div",
      { className: "understood" },
      h("p", { role: "status", className: read.busy ? "busy" : "unseen" }, grouped(announcement(read))),
      h(data.Fault, { fault: !untilFault && fault, retry: data.read }),
      reply &&
        h(
          "div",
          { "data-stale": Boolean(read.busy) },
          reply.about && notice(reply.about),
          (reply.offered.length > 0 || regions.length > 0) && h(data.Regions, { reply, mostRegions }),
          reply.overview && h(app.Table, { table: reply.overview, onAction: data.read }),
          reply.overview && h("h3", { className: "shown" }, `What was read for ${reply.shown}`),
          h("div", { className: "both" }, reply.series.map(series)),
          reply.series[0].view &&
            h(
              "div",
              { className: "weeks" },
              h(app.Field, {
                field: { ...fields.until, span: null, default: "" },
                value: until,
                problem: untilFault,
                onChange: (value) => data.read({ until: value ?? "" }),
              }),
              reply.problem && notice(reply.problem, "problem"),
              reply.weeks && !fault && h(app.ReportView, { view: reply.weeks }),
            ),
        ),
    );
  }

  data.Fault = ({ fault, retry }) =>
    h(
      "div",
      { role: "alert" },
      fault && notice(fault.message, "problem"),
      fault?.mayPass && button("Try again", () => retry()),
    );

  data.Understood = Understood;
})();
