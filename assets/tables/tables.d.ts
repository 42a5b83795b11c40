interface Table extends Field {
  noun: string;
  allowed: [number, number];
  columns: Field[];
}

/** What an edit needs to know of the scenario. */
interface Plan {
  fields: Field[];
  valueOf(name: string): Json;
}

interface Edit {
  /** The inputs to set. */
  changes: Inputs;
  /** The ids that changed; a removed row's leads to null. */
  moved: Map<string, string | null>;
  /** What else had to go. */
  gone: { noun: string; text: string }[];
}

/** From engine/readers/tables/decisions.py. */
interface Decision {
  key: string;
  label: string;
  options: [string, string][];
  value: string;
  column: number | null;
  question: string;
}

/** From components/web/pasted_tables.py. */
interface Proposal {
  rows: Row[];
  notes: string[];
  columns: { at: number; title: string; cells: string[] }[];
  decisions: Decision[];
  /** By table, the names that stand for its rows, each with that row's id. */
  ids: Record<string, [string, string][]>;
}

type ImportMode = "replace" | "add" | "update";
