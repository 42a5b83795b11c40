// Changes to a scenario's tables, with whatever refers to their rows kept in step. It needs no browser.
import { readNumber } from "../core/numbers.mjs";

/** The lists that have one entry for each row of another table. @type {Record<string, string>} */
export const LISTED_BY = { age_shares: "ages" };

const MOST_BEDS_A_HEAD = 0.05; // more is a share of something else, such as the beds that are taken

export const hasIds = (/** @type {Table} */ table) => table.columns.some(({ identifier }) => identifier);
const nameOf = (/** @type {Row} */ row) => String(row.name || row.id || "");
const idsOf = (/** @type {Row[]} */ rows) => new Set(rows.map(({ id }) => id));
const folded = (/** @type {string} */ text) => text.trim().toLowerCase();

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) =>
  `${count.toLocaleString("en-US")} ${count === 1 ? noun : `${noun.replace(/([^aeiou])y$/, "$1ie")}s`}`;

/**
 * A key for links and exported columns, from a name in any script.
 * @type {(name: string, noun: string, taken: Set<string>) => string}
 */
function freeId(name, noun, taken) {
  const letters = folded(name).normalize("NFKD").replace(/\p{M}/gu, "");
  const slug = letters.replace(/[^a-z0-9]+/g, "_").replace(/^_|_$/g, "");
  const stem = slug.slice(0, 36) || noun.replace(/\W/g, "_");
  let id = stem;
  for (let number = 2; taken.has(id); number += 1) id = `${stem}_${number}`;
  return id;
}

/**
 * What a row is called: its name, or else its kind and the rows that it refers to.
 * @type {(plan: Plan, table: Table, row: Row) => string}
 */
export function titleOf(plan, table, row) {
  if (hasIds(table)) return nameOf(row);
  const label = (/** @type {Field} */ { name, options = [] }) => options.find(([key]) => key === row[name])?.[1];
  const referred = (/** @type {Field} */ { name, table: other = "" }) =>
    nameOf(plan.valueOf(other).find((/** @type {Row} */ { id }) => id === row[name]) ?? { name: row[name] });
  const ends = table.columns.filter(({ kind }) => kind === "reference").map(referred);
  return [...table.columns.map(label), ends.filter(Boolean).join(" to ")].filter(Boolean).join(", ");
}

/**
 * Sets `table` to `rows`, some of which may have been `renamed` from one id to another.
 * @type {(plan: Plan, table: Table, rows: Row[], renamed?: [string, string][]) => Edit}
 */
function withRows(plan, table, rows, renamed = []) {
  /** @type {string[]} */
  const before = hasIds(table) ? plan.valueOf(table.name).map((/** @type {Row} */ { id }) => id) : [];
  const kept = idsOf(rows);
  /** @type {Edit} */
  const edit = { changes: { [table.name]: rows }, moved: new Map(), gone: [] };
  for (const id of before) if (!kept.has(id)) edit.moved.set(id, new Map(renamed).get(id) ?? null);
  const follow = (/** @type {string} */ id) => (edit.moved.has(id) ? edit.moved.get(id) : id);
  const positions = rows.map(({ id }) => before.findIndex((earlier) => follow(earlier) === id));
  for (const other of plan.fields) {
    const value = plan.valueOf(other.name);
    if (other.table === table.name && edit.moved.has(value)) {
      edit.changes[other.name] = follow(value) ?? (other.blank ? "" : (rows[0]?.id ?? ""));
    } else if (other.columns?.some((column) => (column.table ?? LISTED_BY[column.name]) === table.name)) {
      const dependent = /** @type {Table} */ (other);
      edit.changes[other.name] = value.flatMap((/** @type {Row} */ row) => {
        const text = titleOf(plan, dependent, row);
        const followed = { ...row };
        for (const { name, table: target, label } of dependent.columns.filter((column) => row[column.name]?.length)) {
          if (target === table.name) {
            const ids = [row[name]].flat().map(follow);
            // An empty list would mean every row.
            if (!ids.some(Boolean)) return (edit.gone.push({ noun: dependent.noun, text }), []);
            followed[name] = Array.isArray(row[name]) ? ids.filter(Boolean) : ids[0];
          } else if (LISTED_BY[name] === table.name && before.length) {
            followed[name] = positions.map((position) => row[name][position]);
            if (rows.length && !positions.includes(-1)) continue;
            delete followed[name];
            edit.gone.push({ noun: `“${label}” list`, text });
          }
        }
        return [followed];
      });
    }
  }
  return edit;
}

/**
 * “70%” under a column of people, such as those vaccinated, is that part of the row's population.
 * @type {(table: Table, row: Row) => Row}
 */
function inPeople(table, row) {
  const most = table.columns.find(({ name }) => name === "population")?.allowed?.[1];
  const cells = { ...row };
  for (const { name, kind, allowed } of table.columns) {
    if (kind !== "number" || allowed?.[1] !== most || !/%\s*$/.test(row[name])) continue;
    const { value } = readNumber(row[name], { percent: true });
    if (value === undefined || typeof row.population !== "number") continue;
    if (!name.endsWith("beds") || value <= MOST_BEDS_A_HEAD) cells[name] = Math.round(value * row.population);
  }
  return cells;
}

/** An empty cell takes its column's default. @type {(row: Row, cells: Row) => Row} */
const withCells = (row, cells) =>
  Object.fromEntries(Object.entries({ ...row, ...cells }).filter(([, value]) => value !== "" && value?.length !== 0));

/** @type {(plan: Plan, table: Table, indices: number[], cells: Row) => Edit} */
export function setCells(plan, table, indices, cells) {
  /** @type {Row[]} */
  const before = plan.valueOf(table.name);
  const rows = before.map((row, index) => (indices.includes(index) ? inPeople(table, withCells(row, cells)) : row));
  if (!("name" in cells) || !hasIds(table)) return { changes: { [table.name]: rows }, moved: new Map(), gone: [] };
  const [index] = indices;
  rows[index].id = freeId(cells.name, table.noun, idsOf(rows.toSpliced(index, 1)));
  return withRows(plan, table, rows, [[before[index].id, rows[index].id]]);
}

/** @type {(plan: Plan, table: Table, cells?: Row) => Edit} */
export function addRow(plan, table, cells = {}) {
  const rows = plan.valueOf(table.name);
  const name = `${table.noun[0].toUpperCase()}${table.noun.slice(1)} ${rows.length + 1}`;
  return withRows(plan, table, [...rows, hasIds(table) ? { id: freeId(name, table.noun, idsOf(rows)), name } : cells]);
}

/** @type {(plan: Plan, table: Table, indices: number[]) => Edit} */
export function removeRows(plan, table, indices) {
  const unwanted = new Set(indices);
  /** @type {Row[]} */
  const rows = plan.valueOf(table.name);
  const left = rows.filter((_, index) => !unwanted.has(index));
  return withRows(plan, table, left);
}

/**
 * Pasted rows with ids where they name other tables' rows. An unknown name stays, to be marked, and is listed.
 * @param {Table} table
 * @param {Row[]} pasted
 * @param {(table: string, name: string) => string | undefined} idOf
 * @returns {{row: Row, unknown: string[]}[]}
 */
export const resolved = (table, pasted, idOf) =>
  pasted.map((cells) => {
    const [row, unknown] = [{ ...cells }, /** @type {string[]} */ ([])];
    for (const { name, table: target } of table.columns) {
      if (!target || !(name in row)) continue;
      const find = (/** @type {string} */ text) => idOf(target, text) ?? (unknown.push(text), text);
      row[name] = Array.isArray(row[name]) ? row[name].map(find) : find(row[name]);
    }
    return { row, unknown };
  });

/**
 * For each pasted row, the position of the table's own row that it stands for, or -1.
 * @type {(plan: Plan, table: Table, pasted: Row[], idNamed: (name: string) => string | undefined) => number[]}
 */
export function counterparts(plan, table, pasted, idNamed) {
  const naming = table.columns.filter(({ kind }) => ["reference", "choice", "date"].includes(kind));
  const key = (/** @type {Row} */ row) => JSON.stringify(naming.map(({ name }) => row[name]));
  /** @type {Row[]} */
  const rows = plan.valueOf(table.name);
  const free = new Map(rows.map((row, index) => [hasIds(table) ? row.id : key(row), index]));
  return pasted.map((row) => {
    const own = hasIds(table) ? (row.id ?? idNamed(row.name)) : key(row);
    const index = free.get(own) ?? -1;
    free.delete(own);
    return index;
  });
}

/**
 * The table with `pasted` rows, whose `counterparts` are known. An update fills in the cells that were given. It adds
 * no row to a table of named rows: a list of all districts' beds should not bring in all districts.
 * @type {(plan: Plan, table: Table, pasted: Row[], found: number[], mode: ImportMode) => Edit}
 */
export function pasteRows(plan, table, pasted, found, mode) {
  /** @type {Row[]} */
  const before = plan.valueOf(table.name);
  const rows = mode === "replace" ? [] : [...before];
  const taken = idsOf(mode === "replace" ? found.flatMap((index) => before[index] ?? []) : before);
  pasted.forEach((cells, position) => {
    const own = mode === "add" ? undefined : before[found[position]];
    if (mode === "update" && own) {
      const names = hasIds(table) && { id: own.id, name: own.name ?? "" };
      rows[found[position]] = inPeople(table, withCells(own, { ...cells, ...names }));
    } else if (!hasIds(table)) {
      rows.push(cells);
    } else if (mode !== "update") {
      const id = own?.id ?? freeId(cells.id ?? cells.name ?? "", table.noun, taken);
      taken.add(id);
      rows.push(withCells(cells, { id, name: cells.name ?? cells.id ?? "" }));
    }
  });
  return withRows(plan, table, rows);
}
