// The form's answers on their way to and from the server and the address bar.
import { app, url } from "../core/bridge.mjs";
import { decimalMark, readNumber } from "../core/numbers.mjs";

/**
 * A failure comes back as a `problem`, like a fault in an answer.
 * @param {string} route
 * @param {Answers} answers
 * @returns {Promise<Json>}
 */
export async function ask(route, answers) {
  const response = await app.patientFetch(url(`/_start/${route}`), { method: "POST", body: JSON.stringify(answers) });
  return response.ok ? response.json() : { problem: { input: null, message: await app.messageOf(response) } };
}

/**
 * The answers that the address gives, by name or as a whole plan. `earlier` is that plan, if it has measures to keep.
 * @returns {Promise<{answers?: Answers, problem?: Problem, earlier?: string}>}
 */
export async function askAboutAddress() {
  const query = (location.hash.includes("=") ? location.hash : location.search).slice(1);
  if (!query) return {};
  const named = new URLSearchParams(query);
  const reply = await ask("answers", named.has("v") ? { link: query } : Object.fromEntries(named));
  return { ...reply, earlier: reply.keep ? query : "" };
}

/**
 * So that Back returns to the form as it was left. After the #, no server sees it or can find it too long.
 * @param {Answers} answers
 */
export function keepInAddress(answers) {
  const filled = Object.entries(answers).filter(([, text]) => text);
  history.replaceState(null, "", `${location.pathname}#${new URLSearchParams(filled)}`);
}

/**
 * With its numbers as the server writes them. One that cannot be read stays as typed, for the server to refuse.
 * @param {Answers} answers
 * @returns {Answers}
 */
export function withPlainNumbers(answers) {
  const mark = decimalMark(navigator.language);
  const cases = readNumber(answers.first_cases, { mark, counts: true }).value;
  const beds = readNumber(answers.beds_per_1000, { mark, allowed: [0, 100] }).value;
  return {
    ...answers,
    first_cases: String(cases ?? answers.first_cases),
    beds_per_1000: String(beds ?? answers.beds_per_1000),
  };
}

/** In the user's time zone, as a date box writes it. */
export function today() {
  const now = new Date();
  return new Date(now.getTime() - 60_000 * now.getTimezoneOffset()).toISOString().slice(0, 10);
}
