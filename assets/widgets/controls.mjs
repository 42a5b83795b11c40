// One input's control. It shows the value it is given, and never rounds one that the user has not touched.
import { React, button, grouped, h, offer, preferences, same } from "../core/bridge.mjs";
import { isNumeric, meanings, scale, shown } from "../core/values.mjs";

/** @param {Field} field */
const unitOf = (field) => (field.kind === "share" ? `% ${field.unit}`.trim() : field.unit);

/**
 * One reading of a typed number, in words that have only that one.
 * @param {Field} field
 * @param {Json} value
 */
function beyondDoubt(field, value) {
  if (Array.isArray(value)) return value.slice(0, 4).join("; ") + (value.length > 4 ? "; …" : "");
  const onScreen = Number((field.kind === "share" ? value * 100 : value).toPrecision(12));
  const text = `${onScreen}${field.kind === "share" ? "%" : ""}`;
  return Number.isInteger(onScreen) ? text : `${text} (less than ${Math.ceil(onScreen)})`;
}

/**
 * A text box that hands over its value on Enter or on leaving it, or asks which of two numbers was meant.
 * @param {ControlProperties & {tag?: string}} properties
 */
function Box({ field, value, onChange, tag = "input", ...rest }) {
  preferences.use();
  const node = React.useRef(/** @type {HTMLElement | null} */ (null));
  const [typing, setTyping] = React.useState(/** @type {string | null} */ (null));
  const [doubt, setDoubt] = React.useState(/** @type {Json[]} */ ([]));
  const text = shown(field, value);
  const forget = () => (setTyping(null), setDoubt([]));
  React.useEffect(() => void (doubt.length && forget()), [text]); // its slider has moved meanwhile

  function commit() {
    if (typing === null || typing === text) return forget();
    const readings = meanings(field, typing, value);
    if (readings.length > 1) return setDoubt(readings);
    onChange(readings[0]);
    return forget();
  }
  const choice = (/** @type {Json} */ reading) => {
    const choose = () => (node.current?.focus(), onChange(reading), forget());
    return button(beyondDoubt(field, reading), choose, { key: String(reading) });
  };
  const box = h(tag, {
    ref: node,
    value: typing ?? text,
    size: Math.max(2, Math.min((typing ?? text).length, 16)),
    inputMode: isNumeric(field) && field.allowed?.[0] >= 0 ? "decimal" : undefined,
    autoComplete: "off",
    spellCheck: false,
    onChange: (/** @type {Typing} */ { target }) => {
      setTyping(target.value);
      setDoubt([]);
    },
    onBlur: commit,
    onKeyDown: (/** @type {import("react").KeyboardEvent} */ event) => {
      if (event.key === "Enter" && tag === "input") commit();
      if (event.key === "Escape" && typing !== null) (event.preventDefault(), event.stopPropagation(), forget());
    },
    ...rest,
    ...(doubt.length > 0 && { "aria-invalid": true }),
  });
  const question = h("span", { className: "doubt", role: "alert" }, "Which do you mean?", doubt.map(choice));
  return h(React.Fragment, null, box, doubt.length > 0 && question);
}

/** @type {EpiRoute["Select"]} */
export const Select = ({ options, value, onChange, ...rest }) => {
  const listed = options.some(([key]) => key === value) ? options : [[value ?? "", value || "Choose…"], ...options];
  const choose = (/** @type {import("react").ChangeEvent<HTMLSelectElement>} */ { target }) => onChange(target.value);
  return h(
    "select",
    { value: value ?? "", onChange: choose, ...rest },
    listed.map(([key, label]) => h("option", { key, value: key }, grouped(label))),
  );
};

/**
 * Any of a table's rows: a list adds one, and each that is chosen has a button that takes it out again.
 * @param {ControlProperties} properties
 */
function Several({ field, value, onChange, ...rest }) {
  const names = new Map(field.options);
  /** @type {string[]} */
  const chosen = Array.isArray(value) ? value : value ? [String(value)] : [];
  const others = [...names].filter(([key]) => !chosen.includes(key));
  const chip = (/** @type {string} */ key) => {
    const name = names.get(key) ?? key;
    const drop = () => onChange(chosen.filter((other) => other !== key));
    return button(`${name} ×`, drop, { key, className: "pill", "aria-label": `Take out ${name}` });
  };
  const options = [["", chosen.length ? "Add another…" : (field.blank ?? "")], ...others];
  const list = h(Select, { ...rest, options, value: "", onChange: (key) => key && onChange([...chosen, key]) });
  return h("span", { className: "buttons" }, chosen.map(chip), list);
}

/** @param {ControlProperties} properties */
function Slider({ field, value, onChange, ...rest }) {
  const { min, max, step, position, value: valueAt } = scale(field);
  const at = Math.min(Math.max(Number(position(value)) || 0, min), max);
  return h("input", {
    type: "range",
    min,
    max,
    step,
    value: at,
    style: { "--filled": `${(100 * (at - min)) / (max - min || 1)}%` },
    "aria-label": field.label,
    "aria-valuetext": `${shown(field, value)} ${unitOf(field)}`.trim(),
    onChange: (/** @type {Typing} */ { target }) => onChange(valueAt(Number(target.value))),
    ...rest,
  });
}

/**
 * The part of a control that takes the value, without its label.
 * @param {ControlProperties} properties
 */
export function Entry({ field, value, onChange, ...rest }) {
  if (field.kind === "switch") {
    const checked = /^(true|yes|on|1)$/i.test(value);
    return h("input", { type: "checkbox", checked, onChange: ({ target }) => onChange(target.checked), ...rest });
  }
  if (field.kind === "references") return h(Several, { field, value, onChange, ...rest });
  if (field.options) return h(Select, { options: field.options, value, onChange, ...rest });
  return h(Box, { field, value, onChange, ...rest });
}

/**
 * `usual` is where a lever rests in a user's own plan, when that is not at its default.
 * @param {Field} field
 * @param {Json} value
 */
export const isChanged = (field, value) => !same(value ?? field.default, field.usual ?? field.default);

/**
 * `value` is undefined while the input is at its default. `compact` leaves out the slider and, unless `hinted`, the
 * hint. `more` follows the hint.
 * @type {EpiRoute["Field"]}
 */
export const Field = ({ field, value, problem, onChange, compact, hinted, more }) => {
  preferences.use();
  const id = React.useId();
  const current = value ?? field.default;
  const assumed = field.source === "assumed";
  const unread = problem && field.kind === "date" && !/^\d{4}-/.test(current);
  const described = { "aria-describedby": `${id}-note`, "aria-invalid": problem ? true : undefined };
  const isList = field.kind === "numbers";
  const entry = h(Entry, { field, value: current, onChange, id, ...described, ...(isList && { tag: "textarea" }) });
  const reset = () => (onChange(field.usual), document.getElementById(id)?.focus());
  const wide = isList || field.options?.some(([, label]) => label.length > 14);
  return h(
    "div",
    {
      className: `control ${field.kind} ${isChanged(field, value) ? "changed" : ""} ${wide ? "wide" : ""}`,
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
      { id: `${id}-note`, className: problem ? "problem" : "hint", hidden: compact && !hinted && !problem && !isList },
      grouped(problem || field.hint || field.help),
      unread && " Write a date as 8 Feb 2030.",
      more && " ",
      more,
    ),
  );
};

/**
 * A list whose entries each set inputs.
 * @param {{pick: Choices, onAction(changes: Inputs): void}} properties
 */
export function Pick({ pick: { label, choices, chosen }, onAction }) {
  const options = choices.map((choice, index) => /** @type {[string, string]} */ ([String(index), choice.label]));
  const field = { name: "pick", kind: "choice", label, help: "", unit: "", default: "", options };
  const onChange = (/** @type {string} */ index) => index && onAction(choices[Number(index)].changes);
  return h(Field, { field, value: String(chosen ?? ""), onChange, compact: true });
}

offer({ Field, Entry, Select });
