// The buttons beside a model's question.
(() => {
  const app = window.epiroute;
  const { h, button, files, kept } = app;

  async function getSubject() {
    const { file, tab, options } = await app.scenario.whenSettled();
    const name = kept.nameOf(file);
    return { file: name ? { ...file, name } : file, tab, options };
  }

  const getLink = async () => location.origin + (await app.scenario.whenSettled()).address;
  const setBaseline = async () => app.scenario.setBaseline((await app.scenario.whenSettled()).file.inputs);
  const keptOf = (model) => kept.get().entries.filter(({ file }) => file.model === model);

  async function compare() {
    const { file } = await getSubject();
    const others = keptOf(file.model).map((entry) => entry.file);
    // The newest few are enough to fill a comparison; the rest matter only if they name what is on the page.
    const naming = others.filter(({ inputs }) => [file.inputs, file.baseline].some((own) => app.same(own, inputs)));
    const request = { file, kept: [...naming, ...others.slice(-6), ...(file.name ? [file] : [])] };
    files.visit(await (await files.post("/_compare/start", request)).json());
  }

  function KeepForm({ file, say }) {
    const [typed, setTyped] = React.useState(null);
    const name = typed ?? kept.nameOf(file);
    const fallback = `Scenario ${keptOf(file.model).length + 1}`;
    async function onSubmit(event) {
      event.preventDefault();
      files.closeMenu(event.target);
      const { entry, failure } = kept.keep({ ...(await getSubject()).file, name: name.trim() || fallback });
      if (failure) return say(files.notKept(failure, entry.file));
      setTyped(null);
      say({ text: `“${entry.file.name}” is kept in this browser.`, actions: [["Compare", compare]] });
    }
    const box = { id: "scenario-name", value: name, placeholder: fallback, maxLength: kept.LONGEST_NAME };
    return h(
      "form",
      { className: "keep", onSubmit },
      h("label", { htmlFor: box.id }, "Name and keep in this browser"),
      h("input", { ...box, autoComplete: "off", onChange: ({ target }) => setTyped(target.value) }),
      h("button", { className: "primary" }, "Keep"),
    );
  }

  function ScenariosMenu({ file, say, attempt }) {
    const open = attempt(async ([chosen]) => {
      say({ text: `Reading ${chosen.name}…` });
      const opened = await files.read(chosen);
      if (!opened.notes.length) return (say(null), files.visit(opened));
      say({ text: opened.notes.join(" "), kind: "warning", actions: [["Open it", () => files.visit(opened)]] });
    });
    const asBaseline = async (entry) => {
      const opened = await files.read(entry.file);
      if (!opened.file) throw new Error(`“${entry.file.name}” has a faulty input. Open it to see which.`);
      app.scenario.setBaseline(opened.file.inputs);
    };
    const row = (entry) => {
      const act = (label, action) =>
        button(label, ({ target }) => (files.closeMenu(target), attempt(action)(entry)), {
          className: "link",
          "aria-label": `${label}: ${entry.file.name}`,
        });
      const visit = async () => files.visit(await files.read(entry.file));
      const name = h("span", null, entry.file.name);
      return h("li", { key: entry.id }, name, act("Open", visit), act("As baseline", asBaseline));
    };
    const entries = keptOf(file.model).reverse();
    const trigger = (choose) => files.menuItem("Open a file…", "A scenario file or an exported workbook", choose);
    return files.menu(
      "Scenarios",
      h(KeepForm, { file, say }),
      entries.length > 0 && h("ul", { className: "kept-short", "aria-label": "Kept scenarios" }, entries.map(row)),
      files.menuItem("Compare", "This scenario, its baseline and those kept", attempt(compare)),
      h(files.Chooser, { trigger, onFiles: open }),
    );
  }

  app.Toolbar = () => {
    kept.use();
    const { shown, say, attempt } = files.useMessage();
    const { reply, draft } = app.scenario.use();
    React.useEffect(() => say(null), [draft]); // a message covers the answer, which has now changed
    if (!reply) return null;
    const tabTitle = reply.tabs.flatMap(({ views }) => views).find(({ name }) => name === reply.tab)?.title;
    return h(
      "div",
      { className: "buttons toolbar" },
      h(app.UpdateButton, { reply }),
      button("Set as baseline", setBaseline),
      h(ScenariosMenu, { file: reply.file, say, attempt }),
      h(files.ExportMenu, { getSubject, noun: "Scenario", tabTitle, say, attempt }),
      h(files.Share, { shareable: reply.shareable, getLink, getSubject, noun: "Scenario", say }),
      shown,
    );
  };
})();
