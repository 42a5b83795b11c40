// "Your data": the frame of the three steps, step 2 (check) and step 3 (plan).
(() => {
  const app = window.epiroute;
  const { h, button, notice, grouped, yourData: data } = app;
  const FOR_ALL = ["case_share", "death_share", "outlook"];

  const nameOf = ({ people, key }) => people.name || key || "Your region";
  const problemsOf = (check, key) => check.reply?.problems.find(([own]) => own === key)?.[1] ?? {};

  function People({ fields, regions, check }) {
    const [notes, setNotes] = React.useState([]);
    const cell = (region, name) => {
      const problem = problemsOf(check, region.key)[name];
      const label = fields[name].label + (name === "free_beds" ? " (optional)" : "");
      const id = `${name}-${regions.indexOf(region)}`;
      return h(
        "div",
        { key: name, className: "correction" },
        h("label", { htmlFor: id }, label, regions.length > 1 && h("span", { className: "unseen" }, `, ${region.key}`)),
        h(app.Entry, {
          id,
          field: fields[name],
          value: region.people[name],
          onChange: (value) => data.enter(region.key, { [name]: value }),
          "aria-invalid": problem ? true : undefined,
          "aria-describedby": problem && `${id}-problem`,
        }),
        problem && h("p", { id: `${id}-problem`, className: "problem" }, grouped(problem)),
      );
    };
    const row = (region) =>
      h(
        "div",
        { key: region.key },
        ["name", "population", "free_beds"].map((name) => cell(region, name)),
      );
    return h(
      "div",
      null,
      h("div", { className: "people" }, regions.map(row)),
      h("p", { className: "hint" }, "Free beds are all those not taken by patients with other illnesses."),
      regions.length > 1 &&
        h(
          data.Paste,
          {
            title: "Paste populations from a spreadsheet",
            label: "Columns: region, population and, if you have them, free beds",
            action: "Fill in the populations",
            onText: async (text) => setNotes(await data.pastePeople(text)),
          },
          h(
            "div",
            { role: "status" },
            notes.map((note) => notice(note, "warning")),
          ),
        ),
    );
  }

  function Assumptions({ fields, region, several, check }) {
    const { assumptions } = data.use();
    const control = (name) =>
      h(app.Field, {
        key: name,
        field: fields[name],
        value: region.assumptions[name],
        problem: problemsOf(check, region.key)[name],
        onChange: (value) =>
          FOR_ALL.includes(name)
            ? data.check({ assumptions: { ...assumptions, [name]: value } })
            : data.assumeFor(region.key, { [name]: value }),
      });
    const own = [
      "estimate_immune",
      ...(region.assumptions.estimate_immune === false ? ["immune"] : []),
      ...["cases", "deaths"].filter((measure) => region[measure].length).map((measure) => `ignore_last_${measure}`),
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

  function Backtest({ disabled }) {
    const { reply, fault, busy } = data.use().backtest;
    const panel = React.useRef();
    const run = () => (panel.current.focus({ preventScroll: true }), data.backtest());
    return h(
      "section",
      { className: "backtest", ref: panel, tabIndex: -1, "aria-label": "Back-test" },
      h("h3", null, "How well would this have done?"),
      h(
        "p",
        { className: "hint" },
        `For ${nameOf(data.checkedRegion())}: projections from past weeks, beside what then happened.`,
      ),
      !reply && !busy && button("Test it on past weeks", run, { disabled }),
      h("p", { role: "status", className: busy ? "busy" : "unseen" }, busy ? "Testing…" : reply?.reading),
      h(data.Fault, { fault: fault && { message: fault.message } }),
      reply && h(app.ReportView, { view: reply }),
    );
  }

  function Fit({ check, region, several, stale }) {
    const { forecast: fit, refusal } = check.reply;
    const headline = fit ? h("h3", { className: "sentence" }, grouped(fit.sentence)) : notice(refusal, "warning");
    return h(
      "div",
      { className: "fit", "data-stale": stale },
      several && h("p", { className: "kicker" }, nameOf(region)),
      h("div", { role: "status" }, headline),
      fit && h(app.KeyFigures, { figures: fit.figures }),
      fit && h(app.ReportView, { view: fit.charts, onAction: (changes) => data.assumeFor(region.key, changes) }),
      fit.r ? h(app.ReportView, { view: fit.r }) : notice(refusal, "warning"),
      fit && h(app.ReportView, { view: fit.tables }),
    );
  }

  function Check({ fields, stale }) {
    const { check } = data.use();
    const [regions, region] = [data.regions(), data.checkedRegion()];
    if (!regions.length) return h("p", { className: "quiet" }, "Next come the fit and a four-week projection.");
    const several = regions.length > 1;
    const open = ({ shown }) => data.check({ checked: shown });
    const begun = regions.some(({ people }) => people.population);
    return [
      h(People, { key: "people", fields, regions, check }),
      h(data.Fault, { key: "fault", fault: check.fault, retry: data.check }),
      !begun && notice(`Enter the population${several ? " of each region" : ""} to see the fit.`),
      begun && check.busy && h("p", { key: "busy", className: "busy" }, "Fitting…"),
      begun && check.reply?.overview && h(app.Table, { key: "all", table: check.reply.overview, onAction: open }),
      begun &&
        region &&
        h(
          "div",
          { key: "fit", className: "checking" },
          h(Fit, { check, region, several, stale }),
          h(Assumptions, { fields, region, several, check }),
        ),
      begun && region &&  h(Backtest, { key: "backtest", disabled: stale }),
    ];
  }

  function Plan({ stale }) {
    const { check, read } = data.use();
    const plan = check.reply?.plan;
    if (!plan) return h("p", { className: "quiet" }, "Once there is a fit, one click opens it in the planner.");
    const file = () => new Blob([JSON.stringify(plan.file, null, 2)], { type: "application/json" });
    const { unread } = read.reply;
    return h(
      "div",
      { "data-stale": stale },
      h("p", { className: "reading" }, grouped(plan.sentence)),
      h(
        "p",
        null,
        "The fit already holds the measures in force, so the levers there act on top of them: " +
          "left alone, they give the baseline.",
      ),
      unread.length > 0 && notice(`Left out of the plan, as they could not be read: ${unread.join(", ")}.`, "warning"),
      plan.warnings.map((warning) => notice(warning, "warning")),
      h(
        "div",
        { className: "buttons" },
        stale
          ? button("Open the planner", null, { className: "primary", disabled: true })
          : h("a", { className: "button primary", href: plan.address }, "Open the planner"),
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

  const step = (number, title, busy, ...content) =>
    h(
      "section",
      { id: title.toLowerCase(), className: "card step", "aria-labelledby": `step-${number}`, "data-busy": busy },
      h("h2", { id: `step-${number}` }, h("span", { className: "step-number" }, number), " ", title),
      ...content,
    );

  app.YourData = (settings) => {
    React.useEffect(data.resume, []);
    app.preferences.use();
    const { source, read, check, backtest } = data.use();
    const stale = Boolean(read.busy || check.busy || check.fault);
    const about = read.reply?.about && source.example && notice(read.reply.about);
    const understood = source && h(data.Understood, { key: JSON.stringify(source.files?.[0] ?? source), ...settings });
    return h(
      "div",
      { className: "steps" },
      step(1, "Read", Boolean(read.busy), h(data.Source, settings), understood),
      step(2, "Check", Boolean(check.busy || backtest.busy), about, h(Check, { fields: settings.fields, stale })),
      step(3, "Plan", false, h(Plan, { stale })),
    );
  };
})();
