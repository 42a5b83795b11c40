// The steps of colour that a heat map and a map share. A place's weeks come as one digit each, or "-" for unknown.
import { grouped, h } from "../core/bridge.mjs";

const STEPS = ["#eaf1f8", "#b7d3ea", "#f5c27a", "#e8833a", "#b42318"];

/** @param {string} step */
export const shade = (step) => STEPS[Number(step)] ?? "#fff";

/** @param {string[]} labels one for each step above the lowest */
export const shadeKey = (labels) =>
  h(
    "ul",
    { className: "legend" },
    labels.map((label, at) =>
      h("li", { key: at }, h("span", { className: "swatch bars", style: { color: STEPS[at + 1] } }), grouped(label)),
    ),
  );
