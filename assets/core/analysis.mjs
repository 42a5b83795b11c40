// A heavy analysis: asking for it, following its progress and cancelling it.
// components/web/analysis_stream.py is the other half.
import { app, button, h, url } from "./bridge.mjs";
import { jsonLines } from "./lines.mjs";

/**
 * The stream's last line, as if it had been the whole answer.
 * @param {Response} response
 * @param {(done: number) => void} onProgress
 */
async function followed(response, onProgress) {
  if (!response.ok || !response.body) return response;
  for await (const line of jsonLines(response.body)) {
    if (!("progress" in line)) return Response.json(line, { status: line.status ?? 200 });
    if (line.progress !== null) onProgress(line.progress);
  }
  throw new Error("The line dropped before the answer came.");
}

/**
 * The reply to an analysis's request. It waits out a busy server and a lost line. A refusal rejects with an Error
 * whose message is for the user; aborting `signal` rejects with its reason, and stops the work on the server.
 * @param {Json} message
 * @param {{ signal: AbortSignal, onProgress(done: number): void }} watching
 * @returns {Promise<Json>}
 */
export async function fetchAnalysis(message, { signal, onProgress }) {
  const request = { method: "POST", body: JSON.stringify(message), signal };
  const response = await app.patientFetch(url("/_analysis"), request, (coming) => followed(coming, onProgress));
  if (!response.ok) throw new Error(await app.messageOf(response));
  const { reply } = await response.json();
  signal.throwIfAborted();
  return reply;
}

/**
 * `done` runs from 0 to 1, and is null until the analysis has reported any.
 * @param {{ done: number | null, onCancel(): void }} properties
 */
export const Progress = ({ done, onCancel }) =>
  h(
    "div",
    { className: "progress" },
    h("progress", { value: done ?? undefined, "aria-label": "Work done" }),
    h("span", { "aria-hidden": true }, done === null ? "" : `${Math.floor(100 * done)}%`),
    button("Cancel", onCancel),
  );
