// A model page's one scenario: what the user entered, the server's latest reply, and the address bar.
// components/updates.py is the other half; all checking and all numbers are done there.
(() => {
  const { store, same } = window.epiroute;
  const QUIET_MS = 250; // after the last move, before the address and a heavy analysis follow
  const ONE_STEP_MS = 1500; // moves of one lever within this time make one step of Back

  const state = store({
    draft: null, // { inputs, baseline, tab, options }: only what differs from the defaults
    reply: null,
    report: null, // { tab, view }
    linkProblems: [],
    tables: false, // whether any chart's table is open
    settled: false, // the reply answers the draft
    working: false, // a heavy analysis is on its way
  });
  let model = null;
  let version = 0; // counts changes; a request carries it as its id
  let opening = null; // the link to read, until the server has
  let quiet = null;
  let lastEdit = { what: null, at: 0, pushed: false };
  const inFlight = { scenario: null, analysis: null };
  let wantsAnalysis = false;

  // One request in flight on each channel: a drag never queues up, and the last position always wins.
  function send(channel, request) {
    inFlight[channel] = request;
    const data = { ...request, model, tables: state.get().tables, sent: performance.now() };
    window.dash_clientside.set_props(`${channel}-request`, { data });
  }

  function ask() {
    if (inFlight.scenario) return;
    const { draft, reply } = state.get();
    send("scenario", opening ? { id: version, link: opening } : { id: version, ...draft, earlier: reply.file.inputs });
  }

  function askForAnalysis() {
    if (inFlight.analysis || !wantsAnalysis) return;
    wantsAnalysis = false;
    const { file, tab, options } = state.get().reply;
    send("analysis", { id: version, inputs: file.inputs, baseline: file.baseline, tab, options });
  }

  function changed(changes) {
    version += 1;
    wantsAnalysis = false;
    clearTimeout(quiet);
    state.set({ ...changes, settled: false });
    ask();
  }

  function open() {
    opening = location.pathname + location.search + location.hash;
    lastEdit = { what: null };
    changed({});
  }

  function edit(what, changes) {
    if (!state.get().draft) return;
    const now = performance.now();
    const continues = what === lastEdit.what && now - lastEdit.at < ONE_STEP_MS;
    lastEdit = { what, at: now, pushed: continues && lastEdit.pushed };
    opening = null;
    changed({ draft: { ...state.get().draft, ...changes }, linkProblems: [] });
  }

  function writeAddress() {
    const { address } = state.get().reply;
    const here = location.pathname + location.search + location.hash;
    // A link that was only opened stays as it came, so that a reload shows its faults again.
    if (lastEdit.what === null || address === here) return;
    history[lastEdit.pushed ? "replaceState" : "pushState"](null, "", address);
    lastEdit.pushed = true;
  }

  function receiveScenario(reply, request) {
    const current = reply.id === version;
    if (!current && (opening || request.link)) return ask();
    const changes = { reply, settled: current, working: !reply.report };
    if (reply.report) changes.report = { tab: reply.tab, view: reply.report };
    if (current && (opening || !reply.problems.length)) {
      const inputs = { ...reply.file.inputs, ...reply.faulty_tables };
      const draft = { inputs, baseline: reply.file.baseline ?? null, tab: reply.tab, options: reply.options };
      if (!same(draft, state.get().draft)) changes.draft = draft;
    }
    if (opening) changes.linkProblems = reply.problems;
    opening = null;
    state.set(changes);
    if (!current) return ask();
    const settle = () => {
      writeAddress();
      wantsAnalysis = !reply.report;
      askForAnalysis();
    };
    // The first move of a drag shows in the address at once; a heavy analysis waits for the last.
    if (!lastEdit.pushed) writeAddress();
    if (state.get().report?.tab !== reply.tab) settle();
    else quiet = setTimeout(settle, QUIET_MS);
  }

  function receive(channel, reply) {
    const request = inFlight[channel];
    inFlight[channel] = null;
    if (channel === "scenario") return receiveScenario(reply, request);
    if (reply.id === version) state.set({ report: { tab: request.tab, view: reply.report }, working: false });
    askForAnalysis();
  }

  window.addEventListener("epiroute:failed", ({ detail }) => {
    const channel = Object.keys(inFlight).find((name) => detail.output.startsWith(`${name}-reply`));
    if (!channel) return;
    const failed = inFlight[channel].id;
    inFlight[channel] = null;
    if (failed !== version) return channel === "scenario" ? ask() : askForAnalysis();
    if (detail.mayPass) setTimeout(() => failed === version && changed({}), 3000);
  });

  /** `values` with `changes` made; undefined takes a value back to its default. */
  const merged = (values, changes) =>
    Object.fromEntries(Object.entries({ ...values, ...changes }).filter(([, value]) => value !== undefined));

  window.epiroute.scenario = {
    use: state.use,
    get: state.get,
    receive,
    start(name) {
      model = name;
      window.addEventListener("popstate", open);
      open();
    },
    setInputs: (changes) => edit(Object.keys(changes).join(), { inputs: merged(state.get().draft.inputs, changes) }),
    setOptions: (changes) => edit(Object.keys(changes).join(), { options: merged(state.get().draft.options, changes) }),
    replaceInputs: (inputs) => edit(Symbol(), { inputs }),
    setTab: (tab) => edit(Symbol(), { tab, options: {} }),
    setBaseline: (baseline) => edit(Symbol(), { baseline }),
    showTables: (tables) => (tables && !state.get().tables ? changed({ tables }) : state.set({ tables })),
    /** The reply to the latest edit, once it has come. */
    whenSettled: () =>
      new Promise((resolve) => {
        const check = () => state.get().settled && (stop(), resolve(state.get().reply));
        const stop = state.subscribe(check);
        check();
      }),
  };
})();
