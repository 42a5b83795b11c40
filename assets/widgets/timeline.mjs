// Measures as bars on a calendar. Where they have handles, they can be dragged, moved by key, added and selected.
import { React, app, button, grouped, h } from "../core/bridge.mjs";
import { dateText, dayNumber, isoDate } from "../core/dates.mjs";
import { BarEditor, keyOf, move, remove, stretchOf } from "../model/bar-editor.mjs";
import { inputNamed, isOffered, scenario } from "../model/scenario.mjs";
import { monthAxis } from "./month-axis.mjs";
import { openTable, tableButton } from "./table.mjs";

/** @type {Record<string, number>} */
const KEY_DAYS = { ArrowLeft: -1, ArrowRight: 1, PageDown: -7, PageUp: 7 };
const DRAG_PIXELS = 3; // a smaller move is a click
const ROOM = 0.3; // the share of a lane that a bar's words need

/**
 * The stretch after moving a `part` of it by `days`. It keeps at least a day, and some of it stays on the calendar.
 * @param {Stretch} stretch
 * @param {string} part
 * @param {number} days
 * @param {Stretch} calendar
 * @returns {Stretch}
 */
function shifted({ start, end }, part, days, calendar) {
  const within = (/** @type {number} */ day) =>
    Math.min(Math.max(day, Math.min(calendar.start, start)), Math.max(calendar.end - 1, start));
  if (part === "start") return { start: Math.min(within(start + days), end - 1), end };
  if (part === "end") return { start, end: Math.max(Math.min(end + days, Math.max(calendar.end, end)), start + 1) };
  return { start: within(start + days), end: end + within(start + days) - start };
}

/** @param {{bar: Bar, calendar: Stretch, run: Stretch, selected: boolean, select(key: string): void, help: string}} _ */
function Lane({ bar, calendar, run, selected, select, help }) {
  const drag = React.useRef(/** @type {{x: number, part: string, from: Stretch, moved: boolean} | null} */ (null));
  const dragged = React.useRef(false);
  const { handle } = bar;
  const now = stretchOf(bar);
  const at = (/** @type {number} */ day) =>
    Math.min(Math.max((day - calendar.start) / (calendar.end - calendar.start), 0), 1);
  const placed = (/** @type {number} */ shift) => ({
    left: `${100 * at(now.start + shift)}%`,
    width: `${100 * (at(now.end + shift) - at(now.start + shift))}%`,
    "--ramp": `${(100 * bar.ramp_days) / (now.end - now.start || 1)}%`,
  });
  const shifts = bar.repeats.map((start) => dayNumber(start) - dayNumber(bar.start));
  const [left, right] = [at(now.start), at(now.end + (shifts.at(-1) ?? 0))];
  const side = 1 - right > ROOM ? "after" : left > ROOM ? "before" : shifts.length ? "over" : "inside";
  const [begin, finish] = side === "after" ? [right, 1] : side === "before" ? [0, left] : [left, right];
  const edge = side === "before" ? { right: `${100 - 100 * finish}%` } : { left: `${100 * begin}%` };
  const words = { ...edge, maxWidth: `${100 * (finish - begin)}%` };

  /** @type {(handle: Handle) => ButtonProperties} */
  const grabbing = (held) => ({
    onPointerDown(event) {
      if (event.button) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      const part = /** @type {HTMLElement} */ (event.target).dataset.part ?? "whole";
      // An end that lies beyond the calendar is taken hold of where it is drawn.
      const from = part === "end" ? { ...now, end: Math.min(now.end, calendar.end) } : now;
      drag.current = { x: event.clientX, part, from, moved: false };
      dragged.current = false;
    },
    onPointerMove({ clientX, currentTarget }) {
      if (!drag.current) return;
      const { x, part, from } = drag.current;
      dragged.current ||= Math.abs(clientX - x) > DRAG_PIXELS;
      const days = ((clientX - x) * (calendar.end - calendar.start)) / (currentTarget.parentElement?.clientWidth || 1);
      if (dragged.current) move(bar, shifted(from, part, Math.round(days), run), part);
    },
    onLostPointerCapture: () => (drag.current = null),
    onKeyDown(event) {
      const part = event.shiftKey && held.length ? "end" : "whole";
      if (event.key in KEY_DAYS && !event.altKey) move(bar, shifted(now, part, KEY_DAYS[event.key], run), part);
      else if (["Delete", "Backspace"].includes(event.key)) (select(""), remove(held));
      else return;
      event.preventDefault();
    },
    "aria-label": `${bar.label}: ${dateText(isoDate(now.start))} to ${dateText(isoDate(now.end - 1))}, ${bar.detail}`,
    "aria-describedby": help,
    "aria-expanded": selected,
  });
  const grips = handle?.length ? ["start", "end"].map((key) => h("span", { key, "data-part": key })) : [];
  const look = { className: "bar", style: placed(0) };
  const onClick = (/** @type {import("react").MouseEvent} */ { detail }) =>
    handle && !(detail && dragged.current) && select(selected ? "" : keyOf(handle));
  return h(
    "div",
    { className: "lane", style: { "--colour": bar.colour } },
    h("span", { className: "lane-name" }, bar.label, h("small", null, grouped(bar.detail))),
    h(
      "div",
      { className: "track" },
      shifts.map((shift) => h("span", { key: shift, className: "bar", style: placed(shift) })),
      handle ? button(grips, onClick, { ...look, ...grabbing(handle) }) : h("span", look),
      h("span", { className: `words ${side}`, style: words, "aria-hidden": Boolean(handle) }, grouped(bar.detail)),
    ),
  );
}

/** @param {{offers: Json[], select(key: string): void}} properties */
function AddMenu({ offers, select }) {
  function add(/** @type {Json} */ { table, row, changes, selects }) {
    const rows = table && inputNamed(table).value;
    scenario.setInputs(table ? { [table]: [...rows, row] } : changes);
    select(table ? keyOf({ table, row: rows.length, start: "" }) : selects);
  }
  const item = (/** @type {Json} */ offer) =>
    app.files.menuItem(`${offer.label}: ${grouped(offer.detail)}`, offer.source, () => add(offer));
  function onToggle(/** @type {Toggling} */ { currentTarget }) {
    if (!currentTarget.open) return;
    select("");
    requestAnimationFrame(() => currentTarget.lastElementChild?.scrollIntoView({ block: "nearest" }));
  }
  return React.cloneElement(app.files.menu("+ Add a measure", ...offers.map(item)), { onToggle });
}

/** @param {BlockProperties} properties */
export function Timeline(properties) {
  const { block, onAction } = properties;
  const [selected, select] = React.useState("");
  const node = React.useRef(/** @type {HTMLElement | null} */ (null));
  const help = React.useId();
  /** @type {Bar[]} */
  const given = onAction ? block.bars : block.bars.map((/** @type {Bar} */ bar) => ({ ...bar, handle: null }));
  const keys = given.map(({ handle }, index) => (handle ? keyOf(handle) : String(index)));
  // Lanes keep their order while a bar is moved past another.
  const order = React.useMemo(() => keys, [keys.toSorted().join()]);
  const bars = order.map((key) => given[keys.indexOf(key)]);
  const calendar = { start: dayNumber(block.from), end: dayNumber(block.to) };
  const run = { start: dayNumber(block.first), end: dayNumber(block.last) };
  const editable = Boolean(onAction) && (block.offers.length > 0 || bars.some(({ handle }) => handle));
  const chosen = bars.find(({ handle }) => handle && keyOf(handle) === selected);
  /** The keyboard must not be left on something that has gone. @param {string} key */
  function leaveFor(key) {
    if (!key) /** @type {HTMLElement | null | undefined} */ (node.current?.querySelector("summary"))?.focus();
    select(key);
  }
  const lane = (/** @type {Bar} */ bar, /** @type {number} */ index) =>
    h(Lane, { key: order[index], bar, calendar, run, help, selected: bar === chosen, select: leaveFor });
  const advice = bars.length ? "Drag a bar or its ends, or select it to type its details." : "No measures yet.";
  return h(
    "figure",
    { ref: node, className: "timeline", "aria-label": block.title },
    !editable && h("div", { className: "chart-head" }, h("h3", null, block.title), tableButton(properties)),
    bars.map(lane),
    !editable && !bars.length && h("p", { className: "hint" }, "No measures."),
    !block.aligned && bars.length > 0 && monthAxis(calendar.start, calendar.end, 6),
    chosen?.handle && h(BarEditor, { key: selected, bar: chosen, handle: chosen.handle, onClose: () => leaveFor("") }),
    editable &&
      h(
        "div",
        { className: "buttons" },
        block.offers.length > 0 && h(AddMenu, { offers: block.offers, select }),
        isOffered(block.improve) && button("Improve this plan", () => scenario.setTab(block.improve)),
        h("span", { className: "hint" }, advice),
        bars.length > 0 && tableButton(properties),
        h("span", { id: help, hidden: true }, "Arrow keys move it, and with Shift its end. Delete removes it."),
      ),
    openTable(properties),
  );
}
