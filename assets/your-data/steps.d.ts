// What steps 2 and 3 of "Your data" use of your-data-actions.js and of step 1.
interface Asked {
  reply?: Json;
  fault?: { message: string };
  busy?: boolean;
}

interface ReadRegion {
  key: string;
  last_date: string;
  people: Row;
  assumptions: Inputs;
  [measure: string]: Json;
}

interface YourDataState {
  source: Json;
  people: [string, Row][];
  assumptions: Inputs;
  setting: { country?: string; disease?: string };
  /** The plan that new data is to update; `matched` is the list of regions that its own were last found among. */
  updating: { link: string; about?: string; fault?: string; matched?: string[]; busy?: boolean } | null;
  read: Asked;
  check: Asked;
  backtest: Asked;
  [more: string]: Json;
}

interface YourDataSettings {
  fields: Record<string, Field>;
  [more: string]: Json;
}

interface YourDataActions {
  use(): YourDataState;
  state: Store<YourDataState>;
  post(step: string, body: string): Promise<Asked>;
  asked(): Json;
  resume(): void;
  afresh(changes: Partial<YourDataState>): void;
  read(changes: Partial<YourDataState>): void;
  check(changes?: Partial<YourDataState>): void;
  backtest(): void;
  regions(): ReadRegion[];
  checkedRegion(): ReadRegion | undefined;
  enter(key: string, changes: Row): void;
  enterAll(people: [string, Row][]): void;
  assumeFor(key: string, changes: Inputs): void;
  Source: Component<YourDataSettings>;
  Understood: Component<YourDataSettings>;
  Fault: Component<{ fault?: { message: string }; retry?(): void }>;
  Paste: Component<{ title: string; label: string; action: string; onText(text: string): void }>;
}

interface EpiRoute {
  yourData: YourDataActions;
  KeyFigures: Component<{ figures: Json[] }>;
}
