// The blocks of a report, from components/present/reports.py and drawings.py.
interface BlockProperties {
  block: Json;
  tableOpen: boolean;
  onToggleTable(): void;
  onAction?(changes: Inputs): void;
}

interface Action {
  label: string;
  changes: Inputs;
}

interface Choices {
  label: string;
  choices: Action[];
  chosen: number | null;
}

interface Handle {
  start: string;
  length: string;
  more: string[];
  table: string;
  row: number;
  per_day: number;
  removal: Inputs;
  marks: { table: string; column: string; everywhere: string } | null;
  pick: Choices | null;
  action: Action | null;
  analysis: string;
}

interface Bar {
  label: string;
  start: string;
  end: string;
  detail: string;
  colour: string;
  repeats: string[];
  ramp_days: number;
  source: string;
  handle: Handle | null;
}

/** Day numbers; `end` is the first day after it. */
interface Stretch {
  start: number;
  end: number;
}
