// The state of the "Your data" page, and its requests to components/pages/your_data/routes.py.
(() => {
  const app = window.epiroute;
  const KEPT_AS = "epiroute.your-data";
  const OF_THE_TABLE = ["sheet", "layout", "header_row", "separator", "encoding"];
  const FRESH = {
    source: null, // { files: [{ name, size, pasted }] }, { installed } or { example }
    choices: [{}, {}], // corrections to the first series, the second and, if there are any, the admissions
    one_series: false,
    regions: [],
    shown: "",
    until: "",
    people: [], // [region's key, { name, population, free_beds, patients }]
    setting: {}, // { country, disease }
    updating: null, // the plan that these counts are to update
    assumptions: {},
    ownAssumptions: [], // [region's key, those that hold for it alone]
    checked: null, // the region that step 2 shows
    refusal: "", // of a file, before it is sent
    // By request: its `reply`, its `fault`, or that it is `busy`.
    read: {},
    check: {},
    backtest: {},
  };
  const state = app.store(FRESH);
  let blobs = [];

  const entry = (pairs, key) => pairs.find(([own]) => own === key)?.[1] ?? {};
  const amended = (pairs, key, changes) => [
    ...pairs.filter(([own]) => own !== key),
    [key, { ...entry(pairs, key), ...changes }],
  ];

  async function post(name, body) {
    const response = await app.patientFetch(app.url(`/_data/${name}`), { method: "POST", body });
    if (response.ok) return { reply: await response.json() };
    const error = (await response.json().catch(() => null))?.error;
    if (error && response.status < 500) return { fault: error };
    const message =
      response.status === 413
        ? "This server does not accept so large a file. Keep only the regions and columns you need."
        : "The server could not answer. Your inputs are kept.";
    return { fault: { message, mayPass: response.status >= 500 } };
  }

  /** One request at a time, and only the newest one's answer is shown. Without a `body()` it is cleared. */
  function channel(name, body, then = () => {}) {
    let turn = 0;
    let running = false;
    return async (wanted = true) => {
      turn += 1;
      state.set({ [name]: wanted && body() ? { reply: state.get()[name].reply, busy: true } : {} });
      if (running) return;
      running = true;
      while (state.get()[name].busy) {
        const asked = turn;
        const outcome = await post(name, body());
        if (asked !== turn) continue;
        state.set({ [name]: { reply: state.get()[name].reply, ...outcome } });
        then();
      }
      running = false;
    };
  }

  function readBody() {
    const { source, choices, one_series, regions, shown, until } = state.get();
    if (!source) return null;
    return new Blob([JSON.stringify({ ...source, choices, one_series, regions, shown, until }), "\n", ...blobs]);
  }

  /** Each region that was read, with its weekly totals and what the user has entered for it. */
  function regions() {
    const { read, people, assumptions, ownAssumptions } = state.get();
    if (!read.reply || read.fault) return [];
    return read.reply.regions.map(({ name, ...weekly }) => ({
      ...weekly,
      people: { name, ...read.reply.people, ...entry(people, weekly.key) },
      assumptions: { ...assumptions, ...entry(ownAssumptions, weekly.key) },
    }));
  }

  const asked = (shown = state.get().checked) => {
    const { setting, updating } = state.get();
    return { regions: regions(), shown, ...setting, plan: updating?.link };
  };
  const checkBody = () => regions().length > 0 && JSON.stringify(asked());
  const checkedRegion = () => regions().find(({ key }) => key === state.get().check.reply?.shown);

  const backtest = channel("backtest", () => JSON.stringify(asked(checkedRegion().key)));
  const askCheck = channel("check", checkBody);
  const askRead = channel("read", readBody, () => check());

  function check(changes) {
    state.set(changes);
    backtest(false);
    askCheck();
  }

  const hasBytes = () => blobs.length === (state.get().source?.files?.length ?? 0);

  function read(changes) {
    if (!hasBytes()) return state.set({ refusal: "Choose the same file again to change how it is read." });
    state.set({ ...changes, refusal: "" });
    askRead();
  }

  function start(source, bytes = []) {
    const again = !hasBytes() && app.same(source, state.get().source);
    blobs = bytes;
    const { updating } = state.get();
    if (!again) state.set({ ...FRESH, source, updating: updating && { ...updating, matched: undefined } });
    check();
    read();
  }

  /** `adding` keeps the first file. The bytes are copied, as a browser will not resend a file that has changed. */
  async function takeFiles(picked, { mostBytes, adding = false, pasted = false }) {
    const refuse = (refusal) => state.set({ refusal });
    if (!picked.length) return;
    if (adding && !hasBytes()) return read();
    const [kept, keptBytes] = adding ? [state.get().source.files.slice(0, 1), blobs.slice(0, 1)] : [[], []];
    const files = [...kept, ...picked.map(({ name, size }) => ({ name, size, pasted }))];
    const size = files.reduce((sum, file) => sum + file.size, 0);
    if (files.length > 2) return refuse("Choose one file, or two: one of cases and one of deaths.");
    if (size > mostBytes) {
      const subject = files.length > 1 ? "The two files together have" : `“${files[0].name}” has`;
      const sizes = `${Math.ceil(size / 1e5) / 10} MB, and the limit is ${mostBytes / 1e6} MB`;
      return refuse(`${subject} ${sizes}. Keep only the regions and columns you need.`);
    }
    let bytes;
    try {
      bytes = await Promise.all(picked.map(async (file) => new Blob([await file.arrayBuffer()])));
    } catch {
      return refuse("That could not be opened. Choose a file, not a folder, and close any program that holds it.");
    }
    if (!adding) return start({ files }, bytes);
    blobs = [...keptBytes, ...bytes];
    state.set({ source: { files } });
    read({ one_series: false, choices: [state.get().choices[0], {}] });
  }

  function dropSecond() {
    if (!hasBytes()) return read();
    const { source, choices } = state.get();
    blobs = blobs.slice(0, 1);
    if (source.files) state.set({ source: { files: source.files.slice(0, 1) } });
    read({ one_series: true, choices: [choices[0], {}] });
  }

  /** Sets one choice, and forgets the earlier corrections that rested on it. */
  function correct(index, { name, heading }, value) {
    const choices = [...state.get().choices];
    const own = { ...choices[index] };
    const changes = { choices, ...(index === 1 && { one_series: false }) };
    const forget = (...names) => names.forEach((other) => delete own[other]);
    if (OF_THE_TABLE.includes(name)) forget("column", "date_column", "where", "kind");
    if (name === "sheet") forget("header_row", "layout", "day_order", "year", "measure");
    if (name === "column") forget("kind", "measure");
    if (index === 0 && (name === "measure" || OF_THE_TABLE.includes(name))) choices.splice(1, 2, {});
    if (index === 0 && name === "sheet") changes.regions = [];
    if (name === "where") own.where = [...(own.where ?? []).filter(([other]) => other !== heading), [heading, value]];
    else own[name] = ["year", "header_row"].includes(name) && /^\d+$/.test(value) ? Number(value) : value;
    choices[index] = own;
    read(changes);
  }

  const enter = (key, changes) => check({ people: amended(state.get().people, key, changes) });
  const assumeFor = (key, changes) => check({ ownAssumptions: amended(state.get().ownAssumptions, key, changes) });

  const enterAll = (rows) => check({ people: rows.reduce((all, row) => amended(all, ...row), state.get().people) });
  const afresh = (changes) => ((blobs = []), check({ ...FRESH, ...changes }), askRead());

  /** All but the file's bytes outlives a reload, or a visit to the planner, within this tab. */
  function resume() {
    const attempt = (action) => {
      try {
        action();
      } catch {
        // Storage is blocked or full: the page then starts afresh.
      }
    };
    window.addEventListener("pagehide", () =>
      attempt(() => {
        const { read: reading, source, updating } = state.get();
        sessionStorage.removeItem(KEPT_AS);
        if (!(source || updating) || reading.busy || updating?.busy) return;
        sessionStorage.setItem(KEPT_AS, JSON.stringify({ ...state.get(), check: {} }));
      }),
    );
    attempt(() => check({ ...JSON.parse(sessionStorage.getItem(KEPT_AS)), refusal: "" }));
  }

  app.yourData = {
    ...{ use: state.use, resume, start, takeFiles, dropSecond, hasBytes, read, correct },
    ...{ regions, checkedRegion, check, enter, enterAll, assumeFor, backtest, state, post, asked, afresh },
  };
})();
