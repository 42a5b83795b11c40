// Regions as bubbles at their coordinates, with the main flows, week by week. It draws no border and fetches nothing.
import { React, button, grouped, h } from "../core/bridge.mjs";
import { dateText } from "../core/dates.mjs";
import { apart, flattened } from "../core/globe.mjs";
import { shade } from "./shades.mjs";
import { openTable, tableButton } from "./table.mjs";

const [WIDTH, HEIGHT, MARGIN] = [340, 290, 20];
const MOST_NAMES = 7;
const LETTER = 6; // its usual width
const WEEK_MS = 350;

/** @typedef {{name: string, opens: Inputs, is_open: boolean, steps: string, latitude: number, longitude: number, population: number}} Place */
/** @typedef {Place & {x: number, y: number, r: number}} Bubble */

/** @param {Place[]} places */
function laidOut(places) {
  const largest = Math.max(...places.map(({ population }) => population), 1);
  const widest = places.length > 20 ? 15 : 22;
  const circles = flattened(places, WIDTH - 2 * MARGIN, HEIGHT - 2 * MARGIN).map(({ x, y }, at) => {
    const r = Math.max(3.5, widest * Math.sqrt(places[at].population / largest));
    return { x: x + MARGIN, y: y + MARGIN, r };
  });
  return apart(circles);
}

/**
 * The names of the first few, as far as they do not run into each other.
 * @param {Bubble[]} bubbles
 */
function names(bubbles) {
  /** @type {{name: string, x: number, y: number, half: number}[]} */
  const placed = [];
  for (const { name, x: centre, y: middle, r } of bubbles) {
    const half = (LETTER * name.length) / 2;
    const [x, y] = [Math.min(Math.max(centre, half), WIDTH - half), Math.max(middle - r - 3, 10)];
    const isClear = placed.every((other) => Math.abs(other.y - y) > 24 || Math.abs(other.x - x) > other.half + half + 8);
    if (isClear && placed.length < MOST_NAMES) placed.push({ name, x, y, half });
  }
  return placed.map(({ name, x, y }, key) => h("text", { key, x, y }, name));
}

/** @param {BlockProperties} properties */
export function BubbleMap(properties) {
  const { block, onAction } = properties;
  const last = block.weeks.length - 1;
  const [chosen, choose] = React.useState(/** @type {number | null} */ (null));
  const [playing, play] = React.useState(false);
  const week = Math.min(chosen ?? block.week, last);
  React.useEffect(() => {
    const timer = playing ? setTimeout(() => (week < last ? choose(week + 1) : play(false)), WEEK_MS) : 0;
    return () => clearTimeout(timer);
  }, [playing, week]);

  /** @type {Place[]} */
  const places = block.places;
  const geography = places.map(({ latitude, longitude, population }) => [latitude, longitude, population]).join();
  const circles = React.useMemo(() => laidOut(places), [geography]);
  const bubbles = places.map((place, at) => ({ ...place, ...circles[at] }));
  const largestFirst = bubbles.toSorted((first, second) => second.r - first.r);
  const bubble = (/** @type {Bubble} */ { name, opens, is_open: isOpen, steps, x, y, r }, /** @type {number} */ key) => {
    const look = { cx: x, cy: y, r, fill: shade(steps[week]), className: isOpen ? "open" : undefined };
    return h("circle", { key, ...look, onClick: () => onAction?.(opens) }, h("title", null, name));
  };
  const flow = (/** @type {Json} */ { origin, destination, weight }, /** @type {number} */ key) => {
    const [from, to] = [bubbles[origin], bubbles[destination]];
    return h("line", { key, x1: from.x, y1: from.y, x2: to.x, y2: to.y, strokeWidth: 0.7 + 2.3 * weight });
  };
  const date = dateText(block.weeks[week]);
  const title = `${block.title}, week of ${date}`;
  const worst = bubbles.filter(({ steps }) => Number(steps[week]) === block.labels.length).map(({ name }) => name);
  const summary = `${title}. ${block.labels.at(-1)}: ${worst.join(", ") || "none"}.`;
  const toggle = () => (playing || (chosen !== null && week < last) || choose(0), play(!playing));
  return h(
    "figure",
    { className: "bubbles" },
    h("h3", null, title),
    h(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": grouped(summary) },
      block.flows.map(flow),
      largestFirst.map(bubble),
      names([...new Set([...bubbles.filter((one) => one.is_open), ...largestFirst])]),
    ),
    h(
      "div",
      { className: "player" },
      button(playing ? "❚❚" : "▶", toggle, { "aria-label": playing ? "Pause" : "Play the weeks" }),
      h("input", {
        type: "range",
        max: last,
        value: week,
        style: { "--filled": `${(100 * week) / (last || 1)}%` },
        "aria-label": "Week on the map",
        "aria-valuetext": date,
        onChange: (/** @type {Typing} */ { target }) => (play(false), choose(Number(target.value))),
      }),
      tableButton(properties),
    ),
    h("figcaption", null, block.flows.length ? "Area is population; lines are the main travel." : "Area is population."),
    openTable(properties),
  );
}
