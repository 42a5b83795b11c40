// One input's control. It shows the value it is given, and never rounds one that the user has not touched.
(() => {
  const app = window.epiroute;
  const { h, button, grouped, same } = app;

  /** A text box that hands over its value on Enter or on leaving it. */
  function Box({ field, value, onChange, tag = "input", ...rest }) {
    app.preferences.use();
    const [typing, setTyping] = React.useState(null);
    const text = app.values.shown(field, value);
    const commit = () => {
      if (typing !== null && typing !== text) onChange(app.values.typed(field, typing, value));
      setTyping(null);
    };
    return h(tag, {
      value: typing ?? text,
      size: Math.max(2, Math.min((typing ?? text).length, 16)),
      inputMode: app.values.isNumeric(field) && field.allowed[0] >= 0 ? "decimal" : undefined,
      autoComplete: "off",
      spellCheck: false,
      onChange: ({ target }) => setTyping(target.value),
      onBlur: commit,
      onKeyDown: (event) => {
        if (event.key === "Enter" && tag === "input") commit();
        if (event.key === "Escape" && typing !== null) (event.preventDefault(), setTyping(null));
      },
      ...rest,
    });
  }

  function Select({ options, value, onChange, ...rest }) {
    const listed = options.some(([key]) => key === value) ? options : [[value ?? "", value || "Choose…"], ...options];
    return h(
      "select",
      { value: value ?? "", onChange: ({ target }) => onChange(target.value), ...rest },
      listed.map(([key, label]) => h("option", { key, value: key }, grouped(label))),
    );
  }

  function Slider({ field, value, onChange, ...rest }) {
    const { min, max, step, position, value: valueAt } = app.values.scale(field);
    const at = Math.min(Math.max(Number(position(value)) || 0, min), max);
    return h("input", {
      type: "range",
      min,
      max,
      step,
      value: at,
      style: { "--filled": `${(100 * (at - min)) / (max - min || 1)}%` },
      "aria-label": field.label,
      "aria-valuetext": `${app.values.shown(field, value)} ${unitOf(field)}`.trim(),
      onChange: ({ target }) => onChange(valueAt(Number(target.value))),
      ...rest,
    });
  }

  const unitOf = (field) => (field.kind === "share" ? `% ${field.unit}`.trim() : field.unit);

  /** The part of a control that takes the value, without its label. */
  function Entry({ field, value, onChange, ...rest }) {
    if (field.kind === "switch") {
      const checked = /^(true|yes|on|1)$/i.test(value);
      return h("input", { type: "checkbox", checked, onChange: ({ target }) => onChange(target.checked), ...rest });
    }
    if (field.options) return h(Select, { options: field.options, value, onChange, ...rest });
    return h(Box, { field, value, onChange, ...rest });
  }

  /** Beside its own control, a message need not give the name that links use. */
  const plainly = (message) => message && grouped(message.replace(/ \([a-z][a-z0-9_]*\)(?=, row | must )/g, ""));

  /** `usual` is where a lever rests in a user's own plan, when that is not at its default. */
  const isChanged = (field, value) => !same(value ?? field.default, field.usual ?? field.default);

  /** `value` is undefined while the input is at its default. `compact` leaves out the slider. */
  function Field({ field, value, problem, onChange, compact }) {
    app.preferences.use();
    const id = React.useId();
    const current = value ?? field.default;
    const changed = isChanged(field, value);
    const assumed = field.source === "assumed";
    const unread = problem && field.kind === "date" && !/^\d{4}-/.test(current);
    const described = { "aria-describedby": `${id}-note`, "aria-invalid": problem ? true : undefined };
    const isList = field.kind === "numbers";
    const entry = h(Entry, { field, value: current, onChange, id, ...described, ...(isList && { tag: "textarea" }) });
    const reset = () => (onChange(field.usual), document.getElementById(id).focus());
    const wide = isList || (field.options && field.options.some(([, label]) => label.length > 14));
    return h(
      "div",
      {
        className: `control ${field.kind} ${changed ? "changed" : ""} ${wide ? "wide" : ""}`,
        "data-input": field.name,
      },
      h(
        "div",
        { className: "control-head" },
        h(
          "span",
          { className: `control-name ${assumed || compact ? "" : "untagged"}` },
          h("label", { htmlFor: id, title: field.help }, field.label),
          h(
            "span",
            { className: "control-state" },
            assumed && h("span", { className: "tag" }, "assumed"),
            !compact && button("reset", reset, { className: "link", "aria-label": `reset ${field.label}` }),
          ),
        ),
        field.span ? h("span", { className: "box" }, entry, unitOf(field) && h("span", null, unitOf(field))) : entry,
      ),
      field.span && !compact && h(Slider, { field, value: current, onChange, ...described }),
      h(
        "p",
        { id: `${id}-note`, className: problem ? "problem" : "hint", hidden: compact && !problem && !isList },
        plainly(problem) || grouped(field.hint || field.help),
        unread && " Write a date as 8 Feb 2030.",
      ),
    );
  }

  Object.assign(app, { Field, Entry, Select, isChanged, plainly });
})();
