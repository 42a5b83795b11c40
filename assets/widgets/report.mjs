// A report from components/present/reports.py: its reading, and one component for each kind of block.
import { React, app, button, grouped, h, offer, preferences } from "../core/bridge.mjs";
import { BubbleMap } from "./bubble-map.mjs";
import { Pick } from "./controls.mjs";
import { HeatMap } from "./heat-map.mjs";
import { TableBlock } from "./table.mjs";
import { Timeline } from "./timeline.mjs";
import { Warnings } from "./warnings.mjs";

/** @type {Record<string, Component<BlockProperties>>} */
const KINDS = {
  note: ({ block }) => h("p", { className: block.warning ? "notice warning" : "hint" }, grouped(block.text)),
  action: ({ block, onAction }) =>
    onAction && button(grouped(block.label), () => onAction(block.changes), { className: "primary" }),
  pick: ({ block, onAction }) => onAction && h(Pick, { pick: block, onAction }),
  table: TableBlock,
  chart: (properties) => h(app.Chart, properties),
  timeline: Timeline,
  heat: HeatMap,
  bubbles: BubbleMap,
};
const ALONE = ["heat", "bubbles"];

/**
 * With a `head`, the report makes its own cards: one that starts with the head, one for each map, one for what follows.
 * `onTables` hears whether any drawing's table is open, for a page that fetches them on demand.
 * @param {{view?: Json, head?: Child, onAction?(changes: Inputs): void, onTables?(open: boolean): void}} properties
 */
export function ReportView({ view, head, onAction, onTables }) {
  preferences.use();
  const [open, setOpen] = React.useState(/** @type {number[]} */ ([]));
  /** @type {Json[]} */
  const blocks = view?.blocks ?? [];
  const isChart = (/** @type {number} */ index) => blocks[index]?.kind === "chart" && !blocks[index].aligned;
  function drawn(/** @type {number} */ index) {
    const block = blocks[index];
    const onToggleTable = () => {
      const next = open.includes(index) ? open.filter((other) => other !== index) : [...open, index];
      setOpen(next);
      onTables?.(next.length > 0);
    };
    const half = isChart(index) && (isChart(index - 1) || isChart(index + 1));
    const className = `${half ? "half" : "whole"} ${block.kind}-block ${block.aligned ? "aligned" : ""}`;
    const content = h(KINDS[block.kind], { block, onAction, tableOpen: open.includes(index), onToggleTable });
    // A note or a button that comes and goes must not cost the blocks after it their state.
    const turn = blocks.slice(0, index).filter(({ kind }) => kind === block.kind).length;
    return h("div", { key: `${block.kind} ${turn}`, className }, content);
  }

  /** @type {number[][]} */
  const parts = [[]];
  blocks.forEach(({ kind }, index) => {
    if (ALONE.includes(kind) || ALONE.includes(blocks[index - 1]?.kind)) parts.push([]);
    parts[parts.length - 1].push(index);
  });
  const top = [
    head,
    view?.reading && h("p", { className: "reading" }, grouped(view.reading)),
    view && h(Warnings, { warnings: view.warnings }),
  ];
  const part = (/** @type {number[]} */ indices, /** @type {number} */ key) =>
    h("div", { key, className: head ? "blocks card" : "blocks" }, ...(key ? [] : top), indices.map(drawn));
  return h("div", { className: "report" }, parts.map(part));
}

/** @param {{items: string[]}} properties */
function Bullets({ items }) {
  preferences.use();
  return h("ul", null, ...items.map((item) => h("li", null, grouped(item))));
}

offer({ ReportView, Bullets });
