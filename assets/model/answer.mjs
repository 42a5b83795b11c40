// The top of a model's page: the sentence, the key figures, and what limits them.
import { React, button, grouped, h, notice, offer, preferences } from "../core/bridge.mjs";
import { Warnings } from "../widgets/warnings.mjs";
import { scenario } from "./scenario.mjs";

const MOST_PROBLEMS = 6;
/** @type {Record<string, string>} */
const ARROWS = { up: "▲ ", down: "▼ ", none: "" };

/**
 * The options of a comparison also have a `price`, and say which other has `beaten` them.
 * @param {{figures: Record<string, string>[]}} properties
 */
function KeyFigures({ figures }) {
  const long = figures.some(({ text }) => text.length > 12);
  return h(
    "dl",
    { className: `key-figures ${long ? "long" : ""}`, tabIndex: figures.length ? 0 : undefined }, // it scrolls on a phone
    figures.map(({ label, text, note, direction, tone, unit, price, beaten }, key) =>
      h(
        "div",
        { key, className: "card key-figure" },
        h("dt", null, grouped(label)),
        h("dd", { className: "value" }, grouped(text)),
        price && h("dd", { className: "price" }, grouped(`${unit}, ${price}`)),
        h("dd", { className: `change ${tone}` }, h("span", { "aria-hidden": true }, ARROWS[direction]), grouped(note)),
        beaten && h("dd", { className: "beaten" }, beaten),
      ),
    ),
  );
}

/**
 * Tells a screen reader the answer once it has stopped changing, and not at every step of a drag.
 * @param {{text: string}} properties
 */
function Announcement({ text }) {
  const [said, say] = React.useState("");
  React.useEffect(() => {
    const timer = setTimeout(() => say(text), 700);
    return () => clearTimeout(timer);
  }, [text]);
  return h("p", { role: "status", className: "unseen" }, said);
}

/**
 * What the figures are set against, and what limits them. Under a plan, which needs the room, it starts as one line.
 * @param {{reply: Reply}} properties
 */
function Limits({ reply: { answer, baseline, file, subject } }) {
  const [open, setOpen] = React.useState(false);
  const folds = subject && !file.baseline;
  const usual = file.baseline && button("Use the usual baseline", () => scenario.setBaseline(null), { className: "link" });
  const text = folds ? [grouped(`${answer.caveat} ${baseline}`)] : [grouped(`${baseline} `), usual, grouped(` ${answer.caveat}`)];
  const toggle = { className: "link", "aria-expanded": open, "aria-label": `${open ? "Less" : "More"} on the limits` };
  return h(
    "div",
    { className: `limits hint ${folds && !open ? "folded" : ""}` },
    h("p", null, ...text),
    folds && button(open ? "Less" : "More", () => setOpen(!open), toggle),
  );
}

/**
 * It keeps the most lines that it has needed at this width, so that the charts do not jump during a drag.
 * @param {{text: string}} properties
 */
function Sentence({ text }) {
  const node = React.useRef(/** @type {HTMLElement | null} */ (null));
  React.useEffect(() => {
    const heading = /** @type {HTMLElement} */ (node.current);
    const release = () => heading.style.removeProperty("min-height");
    const keep = () => (heading.style.minHeight = `${heading.getBoundingClientRect().height}px`);
    const grown = new ResizeObserver(keep);
    grown.observe(heading);
    window.addEventListener("resize", release);
    return () => (grown.disconnect(), window.removeEventListener("resize", release));
  }, []);
  return h("h2", { ref: node, className: "sentence" }, text);
}

/** On a phone, where the plan's card is in the closed sheet. @param {{subject: Json}} properties */
const About = ({ subject: { title, invitation, analysis } }) =>
  h("p", { className: "subject-line hint" }, `${title} · `, button(invitation, () => scenario.setTab(analysis), { className: "link" }));

function Answer() {
  preferences.use();
  const { reply, linkProblems, settled } = scenario.use();
  if (!reply) return h("p", { className: "sentence quiet" }, "Working it out…");
  const { sentence, figures, warnings } = reply.answer;
  const problems = [...new Set([...linkProblems, ...reply.problems].map(({ message }) => message))];
  const unsaid = problems.length - MOST_PROBLEMS;
  return h(
    "section",
    { className: "answer", "aria-label": "The answer", "data-settled": settled },
    h("div", { role: "alert" }, ...problems.slice(0, MOST_PROBLEMS).map((message) => notice(message, "problem"))),
    unsaid > 0 && notice(unsaid === 1 ? "There is 1 more fault." : `There are ${unsaid} more faults.`, "problem"),
    reply.subject && h(About, { subject: reply.subject }),
    h(Sentence, { text: grouped(sentence) }),
    h(Announcement, { text: grouped(sentence) }),
    h(KeyFigures, { figures }),
    h(Limits, { reply }),
    h(Warnings, { warnings }),
  );
}

offer({ Answer, KeyFigures, Warnings });
