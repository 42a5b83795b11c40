// The right of a model's page: the answer, and the tabs of analyses.
(() => {
  const app = window.epiroute;
  const { h, button, notice, grouped } = app;
  const ARROWS = { up: "▲ ", down: "▼ ", none: "" };

  const keyFigure = ({ label, text, note, direction, tone }, index) =>
    h(
      "div",
      { key: index, className: "card key-figure" },
      h("dt", null, grouped(label)),
      h("dd", { className: "value" }, grouped(text)),
      h("dd", { className: `change ${tone}` }, h("span", { "aria-hidden": true }, ARROWS[direction]), grouped(note)),
    );

  function KeyFigures({ figures }) {
    const long = figures.some(({ text }) => text.length > 12);
    return h("dl", { className: `key-figures ${long ? "long" : ""}` }, figures.map(keyFigure));
  }

  /** Tells a screen reader the answer once it has stopped changing, and not at every step of a drag. */
  function Announcement({ text }) {
    const [said, say] = React.useState("");
    React.useEffect(() => {
      const timer = setTimeout(() => say(text), 700);
      return () => clearTimeout(timer);
    }, [text]);
    return h("p", { role: "status", className: "unseen" }, said);
  }

  app.Answer = () => {
    app.preferences.use();
    const { reply, linkProblems, settled } = app.scenario.use();
    if (!reply) return h("p", { className: "sentence quiet" }, "Working it out…");
    const { sentence, figures, warnings, caveat } = reply.answer;
    const problems = [...new Set([...linkProblems, ...reply.problems].map(({ message }) => message))];
    return h(
      "section",
      { className: "answer", "aria-label": "The answer", "data-settled": settled },
      h(
        "div",
        { role: "alert" },
        problems.slice(0, 6).map((message) => notice(message, "problem")),
      ),
      problems.length > 6 && notice(`There are ${problems.length - 6} more faults.`, "problem"),
      h("h2", { className: "sentence" }, grouped(sentence)),
      h(Announcement, { text: grouped(sentence) }),
      h(KeyFigures, { figures }),
      h(
        "p",
        { className: "hint" },
        grouped(`${reply.baseline} `),
        reply.file.baseline &&
          button("Use the usual baseline", () => app.scenario.setBaseline(null), { className: "link" }),
        grouped(` ${caveat}`),
      ),
      warnings.map((warning) => notice(warning, "warning")),
    );
  };

  function Options({ draft, reply }) {
    const option = (field) =>
      h(app.Field, {
        key: field.name,
        field: app.withRows(field),
        value: draft.options[field.name],
        problem: reply.problems.find(({ input }) => input === field.name)?.message,
        onChange: (value) => app.scenario.setOptions({ [field.name]: value }),
        compact: true,
      });
    const shown = reply.option_controls.filter(({ hidden }) => !hidden);
    return shown.length > 0 && h("div", { className: "options" }, shown.map(option));
  }

  app.Analyses = () => {
    app.preferences.use();
    const { draft, reply, report, working, settled } = app.scenario.use();
    if (!reply) return h("div", { className: "analyses" });
    const tab = settled ? reply.tab : draft.tab;
    const choose = (name) => name !== tab && (app.scenario.showTables(false), app.scenario.setTab(name));
    const tabButton = ([name, title]) =>
      button(title, () => choose(name), { key: name, "data-tab": name, "aria-current": name === tab });
    const view = report?.tab === tab && report.view;
    const waiting = working || !view;
    return h(
      "section",
      { className: "analyses", "aria-label": "Analyses" },
      h("nav", { className: "tabs", "aria-label": "Analyses" }, reply.tabs.map(tabButton)),
      h(
        "div",
        { className: "card panel", "aria-busy": waiting || !settled, "data-waiting": waiting },
        reply.tab === tab && h(Options, { draft, reply }),
        h("p", { role: "status", className: "working" }, waiting && "Working…"),
        view &&
          h(app.ReportView, { key: tab, view, onAction: app.scenario.setInputs, onTables: app.scenario.showTables }),
      ),
    );
  };

  Object.assign(app, { KeyFigures });
})();
