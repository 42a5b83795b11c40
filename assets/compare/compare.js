// The Compare page: which scenarios are chosen, and the server's comparison of them. Its link always holds them.
// components/pages/compare.py is the other half, and compare-list.js draws the list.
(() => {
  const app = window.epiroute;
  const { h, notice, grouped } = app;
  const NOTHING = { chosen: [], baseline: null, series: "" };

  const state = app.store({
    ...NOTHING, // `chosen` has entries, { id, file }; `baseline` is the id of one
    visiting: [], // entries from a link or a file that are not kept here
    reply: null,
    problem: "",
    working: true,
  });
  let version = 0;

  /** Gives the reply, unless the request failed or a newer one has overtaken it. */
  async function ask(request) {
    const own = (version += 1);
    state.set({ working: true });
    const changes = await app.files.post("/_compare", request).then(
      async (response) => ({ reply: await response.json(), problem: "" }),
      (error) => ({ reply: null, problem: error.message }),
    );
    if (own !== version) return null;
    state.set({ ...changes, working: false });
    return changes.reply;
  }

  function showAddress(address, how) {
    if (how && address !== location.pathname + location.search + location.hash) history[how](null, "", address);
  }

  async function choose(changes, how = "pushState") {
    const { chosen, baseline: wanted, series } = { ...state.get(), ...changes };
    const baseline = Math.max(
      0,
      chosen.findIndex(({ id }) => id === wanted),
    );
    state.set({ ...changes, baseline: chosen[baseline]?.id ?? null });
    if (!chosen.length) {
      version += 1;
      state.set({ ...NOTHING, reply: null, problem: "", working: false });
      return showAddress(location.pathname, how);
    }
    const reply = await ask({ file: { scenarios: chosen.map(({ file }) => file), baseline, series } });
    if (!reply) return;
    state.set({ series: reply.file.series ?? "" });
    showAddress(reply.address, how);
  }

  async function openAddress(models, most) {
    const kept = app.kept.get().entries.filter(({ file }) => models.some(({ name }) => name === file.model));
    if (!/[?#&]scenarios=|^[?#]v=/.test(location.search + location.hash)) {
      const latest = kept.filter(({ file }) => file.model === kept.at(-1).file.model).slice(-most);
      return choose({ ...NOTHING, chosen: latest }, "replaceState");
    }
    state.set(NOTHING);
    const reply = await ask({ link: location.pathname + location.search + location.hash });
    if (!reply) return;
    const isAs = (file) => (entry) => entry.file.name === file.name && app.kept.sameInputs(entry.file, file);
    const known = [...kept, ...state.get().visiting];
    const chosen = reply.file.scenarios.map((file, at) => known.find(isAs(file)) ?? { id: `${version}-${at}`, file });
    const visiting = [...state.get().visiting, ...chosen.filter((entry) => !known.includes(entry))];
    state.set({ chosen, visiting, baseline: chosen[reply.file.baseline ?? 0].id, series: reply.file.series ?? "" });
  }

  const whenSettled = () =>
    new Promise((resolve) => {
      const check = () => !state.get().working && state.get().reply && (stop(), resolve(state.get().reply));
      const stop = state.subscribe(check);
      check();
    });

  function Result({ reply, series, model }) {
    const { shown, say, attempt } = app.files.useMessage();
    const { sentence, figures, warnings, caveat } = reply.answer;
    const getSubject = async () => ({ file: (await whenSettled()).file });
    const getLink = async () => location.origin + (await whenSettled()).address;
    const sharing = { getSubject, noun: "Comparison", say, attempt };
    const curves = [["", "The main curves"], ...reply.curves];
    return [
      h(
        "div",
        { key: "head", className: "question" },
        h("p", { className: "quiet" }, model.question),
        h(
          "div",
          { className: "buttons toolbar" },
          h(app.files.ExportMenu, sharing),
          h(app.files.Share, { ...sharing, shareable: reply.shareable, getLink }),
          shown,
        ),
      ),
      h("h2", { key: "sentence", className: "sentence" }, grouped(sentence)),
      h(app.KeyFigures, { key: "figures", figures }),
      h("p", { key: "caveat", className: "hint" }, grouped(caveat)),
      h(app.Warnings, { key: "warnings", warnings }),
      h(
        "div",
        { key: "report", className: "card panel" },
        h(
          "div",
          { className: "curve" },
          h("label", { htmlFor: "curve" }, "Show"),
          h(app.Select, { id: "curve", options: curves, value: series, onChange: (to) => choose({ series: to }) }),
        ),
        h(app.ReportView, { view: reply.report }),
      ),
    ];
  }

  function HowTo({ models, most }) {
    const firstPage = h("a", { href: models[0].address }, models[0].title);
    const example = ({ name, title, example: href, presets }) =>
      href &&
      h("a", { key: name, href, className: "card choice" }, h("h3", null, title), h("p", null, presets.join(" · ")));
    return h(
      "div",
      { className: "how-to" },
      h("h2", null, `Put up to ${most} scenarios of one model side by side`),
      h(
        "ol",
        null,
        h("li", null, "Set the levers on a model's page, such as the ", firstPage, "."),
        h("li", null, "Under “Scenarios”, name it and press “Keep”. Do the same for each option."),
        h("li", null, "Tick them here, pick the baseline, and send the link or a briefing."),
      ),
      h("h2", null, "Or start from an example"),
      h("div", { className: "cards" }, models.map(example)),
    );
  }

  app.Compare = ({ models, most }) => {
    React.useEffect(() => {
      const open = () => openAddress(models, most);
      window.addEventListener("popstate", open);
      open();
    }, []);
    app.preferences.use();
    const { reply, problem, working, series } = state.use();
    const model = reply && models.find(({ name }) => name === reply.file.scenarios[0].model);
    const problems = problem ? [problem] : (reply?.problems ?? []);
    return h(
      "div",
      { className: "comparison", "aria-busy": working },
      h(app.CompareList, { models, most }),
      h(
        "section",
        { "aria-label": "The comparison" },
        h(
          "div",
          { role: "alert" },
          problems.map((text) => notice(text, "problem")),
        ),
        h("p", { role: "status", className: "unseen" }, grouped(reply?.answer.sentence)),
        reply && h(Result, { reply, series, model }),
        !reply && (working ? h("p", { className: "sentence quiet" }, "Working it out…") : h(HowTo, { models, most })),
      ),
    );
  };

  app.comparison = { use: state.use, get: state.get, set: state.set, choose };
})();
