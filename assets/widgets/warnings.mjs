// The first warning stays in view, and the rest fold into a count.
import { React, button, grouped, h, notice } from "../core/bridge.mjs";

/** @param {{warnings: string[]}} properties */
export function Warnings({ warnings }) {
  const [open, setOpen] = React.useState(false);
  const [first, ...rest] = new Set(warnings);
  if (!first) return null;
  const count = rest.length === 1 ? "1 more warning" : `${rest.length} more warnings`;
  const more = rest.length > 0 && button(count, () => setOpen(!open), { className: "link", "aria-expanded": open });
  return h(
    "div",
    { className: "warnings" },
    h("p", { className: "notice warning" }, grouped(first), " ", more),
    open && rest.map((warning) => notice(warning, "warning")),
  );
}
