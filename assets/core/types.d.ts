// What the server sends and the plain scripts share. `Json` stands where a module has no need to look inside.
type Json = any;
type Inputs = Record<string, Json>;
type Row = Record<string, Json>;
type Child = import("react").ReactNode;
type Component<Properties> = import("react").FunctionComponent<Properties>;
type Typing = import("react").ChangeEvent<HTMLInputElement>;
type ButtonProperties = import("react").ComponentProps<"button"> & { [data: `data-${string}`]: unknown };

/** An input's declaration, from components/present/controls.py. */
interface Field {
  name: string;
  kind: string;
  label: string;
  help: string;
  unit: string;
  default: Json;
  usual?: Json;
  source?: string;
  hint?: string;
  hidden?: boolean;
  allowed?: [Json, Json];
  span?: [Json, Json];
  log?: boolean;
  options?: [string, string][];
  table?: string;
  blank?: string;
  noun?: string;
  identifier?: boolean;
  columns?: Field[];
}

interface Problem {
  message: string;
  input: string | null;
  row?: number | null;
  column?: string | null;
}

interface Store<State> {
  get(): State;
  set(changes: Partial<State>): void;
  use(): State;
  subscribe(listener: () => void): () => void;
}

interface Draft {
  inputs: Inputs;
  baseline: Inputs | null;
  tab: string;
  options: Inputs;
}

/** From components/web/updates.py. */
interface Reply {
  id: number;
  address: string;
  shareable: boolean;
  file: { model: string; inputs: Inputs; baseline?: Inputs };
  problems: Problem[];
  controls: Record<string, Partial<Field>>;
  option_controls: Field[];
  tab: string;
  options: Inputs;
  [more: string]: Json;
}

interface ScenarioState {
  draft: Draft;
  reply: Reply;
  settled: boolean;
  [more: string]: Json;
}

interface ControlProperties {
  field: Field;
  value: Json;
  onChange(value: Json): void;
  [attribute: string]: unknown;
}

/** `window.epiroute`. A module that needs more of it adds to this interface in a `.d.ts` file of its own folder. */
interface EpiRoute {
  url(path: string): string;
  store<State>(value: State): Store<State>;
  preferences: Store<{ indian: boolean }>;
  grouped<Text>(text: Text): Text;
  same(first: unknown, second: unknown): boolean;
  button(label: Child, onClick: ButtonProperties["onClick"], properties?: ButtonProperties): import("react").ReactElement;
  notice(text: string, kind?: string, key?: string | number): import("react").ReactElement;
  patientFetch(address: string, options?: RequestInit, follow?: (coming: Response) => Promise<Response>): Promise<Response>;
  messageOf(response: Response): Promise<string>;
  download(name: string, blob: Blob): void;
  files: Record<string, Json>;
  kept: Record<string, Json>;
  fields: Record<string, Field>;
  inputNamed(name: string): { field: Field; value: Json };
  withRows(field: Field): Field;
  rowName(row: Row): string;
  Field: Component<ControlProperties & { problem?: string; compact?: boolean }>;
  Entry: Component<ControlProperties>;
  Select: Component<{ options: string[][]; value: string; onChange(value: string): void; [attribute: string]: unknown }>;
  ReportView: Component<{ view: Json; onAction?(changes: Inputs): void }>;
  Table: Component<{ table: Json; onAction?(changes: Inputs): void }>;
  scenario: {
    use(): ScenarioState;
    get(): ScenarioState;
    setInputs(changes: Inputs): void;
    setOptions(changes: Inputs): void;
    replaceInputs(inputs: Inputs): void;
    setTab(tab: string, options?: Inputs): void;
    whenSettled(): Promise<Reply>;
  };
}

interface Window {
  React: typeof import("react");
  epiroute: EpiRoute;
}
