// What the server sends and the plain scripts share. `Json` stands where a module has no need to look inside.
type Json = any;
type Inputs = Record<string, Json>;
type Row = Record<string, Json>;
type Child = import("react").ReactNode;
type Component<Properties> = import("react").FunctionComponent<Properties>;
type Typing = import("react").ChangeEvent<HTMLInputElement>;
type Toggling = import("react").SyntheticEvent<HTMLDetailsElement>;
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
  /** Hidden only until the scenario has what it acts on. */
  waiting?: boolean;
  allowed?: [Json, Json];
  span?: [Json, Json];
  log?: boolean;
  options?: [string, string][];
  table?: string;
  blank?: string;
  noun?: string;
  identifier?: boolean;
  columns?: Field[];
  idle?: { hint: string; offer: string; table: string; changes: Inputs };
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

interface Tab {
  title: string;
  views: { name: string; title: string }[];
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
  tabs: Tab[];
  button: string;
  tab: string;
  options: Inputs;
  [more: string]: Json;
}

/** `draft` and `reply` are there from the first reply on. */
interface ScenarioState {
  /** Only what differs from the defaults. */
  draft: Draft;
  reply: Reply;
  /** The inputs with which the page was opened. */
  opened: Inputs;
  /** The reply answers the draft. */
  settled: boolean;
  linkProblems: Problem[];
  /** Whether any drawing's table is open. */
  tables: boolean;
  report?: { question: { tab: string }; view: Json };
  /** Of the open view; a paused one waits for its button. */
  work: "done" | "running" | "paused";
  /** From 0 to 1; null before the first word of it, and undefined where none is expected. */
  progress?: number | null;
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
  Field: Component<ControlProperties & { problem?: string; compact?: boolean; hinted?: boolean; more?: Child }>;
  Entry: Component<ControlProperties>;
  Select: Component<{ options: string[][]; value: string; onChange(value: string): void; [attribute: string]: unknown }>;
  ReportView: Component<{ view: Json; onAction?(changes: Inputs): void }>;
  Table: Component<{ table: Json; onAction?(changes: Inputs): void }>;
  Chart: Component<BlockProperties>;
  loadPlotly(): Promise<unknown>;
  scenario: {
    start(model: string): void;
    receive(reply: Reply): void;
    analyse(): Promise<void>;
    cancel(): void;
    setBaseline(inputs: Inputs | null): void;
    showTables(open: boolean): void;
    use(): ScenarioState;
    get(): ScenarioState;
    setInputs(changes: Inputs): void;
    setOptions(changes: Inputs): void;
    replaceInputs(inputs: Inputs): void;
    setTab(tab: string, options?: Inputs): void;
    /** The reply to the latest edit, once it has come. */
    whenSettled(): Promise<Reply>;
  };
}

interface Window {
  React: typeof import("react");
  epiroute: EpiRoute;
  dash_clientside: { set_props(id: string, properties: Json): void };
}
