// How a pasted table was read: what each column was taken for, and each doubt as a question. All can be changed.
import { h } from "../core/bridge.mjs";
import { Select } from "../widgets/controls.mjs";

/** @param {{proposal: Proposal, onAnswer(key: string, value: string): void}} properties */
export function Decisions({ proposal: { columns, decisions }, onAnswer }) {
  /** @type {(decision: Decision, about?: string) => Child} */
  function choice({ key, label, options, value, question }, about) {
    const select = h(Select, {
      options,
      value: question ? "?" : value,
      onChange: (answer) => onAnswer(key, answer),
      ...(about && { "aria-label": `${label}: ${about}` }),
      ...(question && { "aria-invalid": true, options: [["?", "Choose…"], ...options] }),
    });
    const text = question || (about ? "" : label);
    return h("label", { key, className: question ? "question-to-answer" : "" }, text && h("span", null, text), select);
  }
  const line = (/** @type {Proposal["columns"][0]} */ { at, title, cells }) =>
    h(
      "li",
      { key: at },
      h("span", null, h("strong", null, title), h("span", { className: "hint" }, cells.join(" · "))),
      h(
        "span",
        { className: "buttons" },
        decisions.filter(({ column }) => column === at).map((decision) => choice(decision, title)),
      ),
    );
  const general = decisions.filter(({ column }) => column === null);
  return h(
    "section",
    { className: "decisions" },
    h("h3", null, "What each column was taken for"),
    h("ul", null, columns.map(line)),
    h("div", { className: "buttons" }, ...general.map((decision) => choice(decision))),
  );
}
