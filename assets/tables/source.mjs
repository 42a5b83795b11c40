// Pasted cells or a chosen file, and the server's reading of them, which follows every change.
import { React, app, url } from "../core/bridge.mjs";
import { rowName, scenario } from "../model/scenario.mjs";
import { plan } from "./plan.mjs";

const TYPING_MS = 200;
const MOST_BYTES = 3_900_000; // of the 4 MB that the server takes in one request

/**
 * A copy in memory: sending a file that has since changed on disk fails like a lost connection.
 * @param {File} file
 */
export async function copyOf(file) {
  if (file.size > MOST_BYTES) {
    throw new Error(`“${file.name}” is larger than ${MOST_BYTES / 1e6} MB. Keep only the rows and columns you need.`);
  }
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error(`“${file.name}” could not be opened. Close any program that holds it, and choose it again.`);
  });
  return new File([bytes], file.name);
}

/** @type {(table: Table, source: File | string, answers: Inputs, signal: AbortSignal) => Promise<Proposal>} */
async function propose(table, source, answers, signal) {
  const named = plan.fields.filter(({ columns }) => columns?.some(({ identifier }) => identifier));
  const names = (/** @type {Row[]} */ rows) => rows.map((row) => [row.id, rowName(row)]);
  const tables = Object.fromEntries(named.map(({ name }) => [name, names(plan.valueOf(name))]));
  const settings = JSON.stringify({ answers, tables });
  const body = new Blob([settings, "\n", source], { type: "application/x.settings-then-file" });
  const address = url(`/_table/${scenario.get().reply.file.model}/${table.name}`);
  const response = await app.patientFetch(address, { method: "POST", body, signal });
  if (!response.ok) throw new Error(await app.messageOf(response));
  return response.json();
}

/**
 * The last proposal stays on show while the next is on its way.
 * @type {(table: Table, source: File | string, answers: Inputs) => {proposal?: Proposal, problem?: string, busy: boolean}}
 */
export function useProposal(table, source, answers) {
  const request = React.useMemo(() => ({}), [source, answers]);
  const [outcome, setOutcome] = React.useState(
    /** @type {{request?: object, proposal?: Proposal, problem?: string}} */ ({}),
  );
  const empty = typeof source === "string" && !source.trim();
  React.useEffect(() => {
    if (empty) return undefined;
    const stop = new AbortController();
    const ask = () =>
      propose(table, source, answers, stop.signal).then(
        (proposal) => stop.signal.aborted || setOutcome({ request, proposal }),
        // The controls stay after an answer that led nowhere, so that it can be taken back.
        ({ message }) =>
          stop.signal.aborted ||
          setOutcome(({ proposal }) => ({
            request,
            problem: message,
            ...(Object.keys(answers).length && { proposal }),
          })),
      );
    const timer = setTimeout(ask, TYPING_MS);
    return () => (clearTimeout(timer), stop.abort());
  }, [request]);
  return empty ? { busy: false } : { ...outcome, busy: outcome.request !== request };
}
