// The left of a model's page: presets, the main levers and the folded groups. On a phone it is a bottom sheet.
(() => {
  const app = window.epiroute;
  const { h, button, same } = app;

  app.fields = {}; // the model's inputs, by name

  /** An input's declaration with the parts that follow the scenario, and its value. */
  function inputNamed(name) {
    const { draft, reply } = app.scenario.get();
    const field = { ...app.fields[name], ...reply.controls[name] };
    return { field, value: draft.inputs[name] ?? field.default };
  }

  const rowName = (row) => String(row.name || row.id || "");

  /** A reference to a table's row becomes a choice among its rows. */
  function withRows(field) {
    if (field.kind !== "reference") return field;
    const rows = inputNamed(field.table).value.map((row) => [row.id, rowName(row)]);
    return { ...field, options: field.blank ? [["", field.blank], ...rows] : rows };
  }

  // A drag redraws only the controls whose value or hint moved.
  const Lever = React.memo(({ field, value, problem }) => {
    const onChange = (to) => app.scenario.setInputs({ [field.name]: to });
    return h(field.kind === "rows" ? app.TableInput : app.Field, { field, value, problem, onChange });
  }, same);

  function Presets({ presets, inputs }) {
    const applied = ({ changes, keeps }) => ({
      ...changes,
      ...Object.fromEntries(keeps.filter((name) => name in inputs && !(name in changes)).map((n) => [n, inputs[n]])),
    });
    const isInUse = (preset) => {
      const values = applied(preset);
      const value = (name, from) => from[name] ?? inputNamed(name).field.default;
      return Object.keys({ ...values, ...inputs }).every((name) => same(value(name, values), value(name, inputs)));
    };
    const choose = (preset) => app.scenario.replaceInputs(applied(preset));
    const inGroup = (name) => presets.filter(({ group }) => group === name);
    const groups = [...new Set(presets.map(({ group }) => group))].filter(Boolean);
    return h(
      "div",
      { className: "presets" },
      inGroup("").map((preset) =>
        button(preset.label, () => choose(preset), {
          key: preset.label,
          title: preset.help,
          className: "pill",
          "aria-pressed": isInUse(preset),
        }),
      ),
      groups.map((group) =>
        h(app.Select, {
          key: group,
          "aria-label": group,
          options: [["", `${group}…`], ...inGroup(group).map(({ label }) => [label, label])],
          value: inGroup(group).find(isInUse)?.label ?? "",
          onChange: (label) => label && choose(inGroup(group).find((preset) => preset.label === label)),
        }),
      ),
    );
  }

  function Group({ title, changed, children }) {
    const [open, setOpen] = React.useState(false);
    return h(
      "details",
      { className: "group", onToggle: ({ target }) => setOpen(target.open) },
      h("summary", null, title, changed > 0 && h("span", { className: "tag" }, `${changed} changed`)),
      open && children,
    );
  }

  app.Levers = ({ model, presets, groups }) => {
    React.useEffect(() => {
      groups.forEach(([, fields]) => fields.forEach((field) => (app.fields[field.name] = field)));
      app.loadPlotly();
      app.scenario.start(model);
    }, []);
    app.preferences.use();
    const [open, setOpen] = React.useState(true);
    const { draft, reply } = app.scenario.use();
    if (!draft) return h("aside", { className: "levers", "aria-label": "Levers" });

    const problemOf = (name) => reply.problems.find(({ input }) => input === name)?.message;
    const visible = (fields) => fields.filter(({ name }) => !reply.controls[name]?.hidden || problemOf(name));
    const lever = ({ name }) =>
      h(Lever, {
        key: name,
        field: withRows(inputNamed(name).field),
        value: draft.inputs[name],
        problem: problemOf(name),
      });
    const [[, main], ...folded] = groups;
    return h(
      "aside",
      { className: `levers ${open ? "open" : ""}`, "aria-label": "Levers" },
      button(open ? "Hide the levers" : "Show the levers", () => setOpen(!open), {
        className: "sheet-handle",
        "aria-expanded": open,
      }),
      h(
        "div",
        { className: "lever-list" },
        h(
          "section",
          null,
          h("h2", null, "Start from"),
          h(Presets, { presets: reply.presets ?? presets, inputs: draft.inputs }),
        ),
        h("section", { className: "main-levers" }, h("h2", null, "Policy"), visible(main).map(lever)),
        folded.map(([title, all]) => {
          const fields = visible(all);
          const changed = fields.filter(({ name }) => app.isChanged(inputNamed(name).field, draft.inputs[name])).length;
          return fields.length > 0 && h(Group, { key: title, title, changed }, fields.map(lever));
        }),
      ),
    );
  };

  Object.assign(app, { inputNamed, withRows, rowName });
})();
