/** The form's boxes as typed, by the names of engine/tasks/new_plan/start.py. */
type Answers = Record<string, string>;

/** From components/web/pages/start_form.py. */
interface StartChoices {
  countries: { name: string; beds_per_1000: number | null; beds_source: string | null }[];
  diseases: { key: string; label: string; caution: string }[];
  unsuited: { key: string; label: string; reason: string }[];
  labels: Record<string, string>;
  firstCases: number;
  worldBeds: number;
}

interface StartRegions {
  names?: string[];
  table?: Json;
  notes?: string[];
  problem?: Problem | null;
}
