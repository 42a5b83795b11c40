// "Update with new data": the planner's button, and what "Your data" does with the plan that it brings.
import { app, button, grouped, h, notice, offer, same, url } from "../core/bridge.mjs";

const data = app.yourData;
const MARK = "#update=";

/** @param {{reply: Reply}} properties */
function UpdateButton({ reply }) {
  const open = async () => {
    const { address } = await app.scenario.whenSettled();
    location.assign(url("/data") + MARK + encodeURIComponent(address));
  };
  return reply.file.inputs.start_from === "reported_counts" && button("Update with new data", open);
}

/**
 * Finds the plan's regions among those of the file, and takes over its populations, beds and assumptions.
 * @param {string} link
 * @param {string[]} [offered] without them, only what the plan is about
 */
async function adopt(link, offered) {
  data.state.set({ updating: { ...data.state.get().updating, link, matched: offered, busy: true } });
  const { reply, fault } = await data.post("plan", JSON.stringify({ plan: link, offered }));
  const { updating } = data.state.get();
  if (updating?.link !== link || updating.matched !== offered) return;
  data.state.set({ updating: { ...updating, about: reply?.about, fault: fault?.message, busy: false } });
  if (reply && offered) data.read(reply.entered);
}

function follow() {
  const { updating, read } = data.state.get();
  const offered = read.busy ? undefined : read.reply?.offered;
  if (updating && offered && !same(offered, updating.matched)) void adopt(updating.link, offered);
}

/** Starts the page from the plan in its address, or else from where this tab left it. */
export function begin() {
  data.resume();
  if (location.hash.startsWith(MARK)) {
    const link = new URLSearchParams(location.hash.slice(1)).get("update") ?? "";
    history.replaceState(history.state, "", location.pathname); // so that a reload keeps the new counts
    data.afresh({ updating: { link } });
    void adopt(link);
  }
  return data.state.subscribe(follow);
}

export function Updating() {
  const { updating } = data.use();
  if (!updating) return null;
  return h(
    "div",
    { className: "updating" },
    updating.fault ? notice(updating.fault, "problem") : h("p", { className: "reading" }, grouped(updating.about)),
    button("Start a new plan instead", () => data.afresh({}), { className: "link" }),
  );
}

offer({ UpdateButton });
