// The Compare page's list: scenarios kept in this browser, and those that came with a link or a file.
(() => {
  const app = window.epiroute;
  const { h, button } = app;
  const without = (entries, { id }) => entries.filter((entry) => entry.id !== id);
  const isKept = ({ id }) => app.kept.get().entries.some((entry) => entry.id === id);

  /** A scenario of another model starts a new comparison. */
  function tick(entries, most) {
    const { model } = entries.at(-1).file;
    const all = [...entries.reduce(without, app.comparison.get().chosen), ...entries];
    const chosen = all.filter(({ file }) => file.model === model).slice(-most);
    app.comparison.choose(chosen.length === all.length ? { chosen } : { chosen, series: "" });
  }

  /** Puts `entry` wherever `old` stands, after it was renamed or kept. */
  function replace(old, entry) {
    const { chosen, visiting, baseline } = app.comparison.get();
    const swapped = (entries) =>
      (entry.id === old.id ? entries : without(entries, entry)).map((each) => (each.id === old.id ? entry : each));
    app.comparison.set({ visiting: isKept(entry) ? without(visiting, old) : swapped(visiting) });
    if (!chosen.some(({ id }) => id === old.id)) return;
    const changes = { chosen: swapped(chosen), baseline: baseline === old.id ? entry.id : baseline };
    app.comparison.choose(changes, "replaceState");
  }

  function NameBox({ name, onDone }) {
    const onKeyDown = (event) => {
      if (event.key !== "Enter" && event.key !== "Escape") return;
      event.preventDefault();
      if (event.key === "Escape") event.target.value = name;
      event.target.closest("li").querySelector(".rename").focus();
    };
    return h("input", {
      defaultValue: name,
      maxLength: app.kept.LONGEST_NAME,
      autoFocus: true,
      "aria-label": `New name for ${name}`,
      onFocus: ({ target }) => target.select(),
      onKeyDown,
      onBlur: ({ target }) => onDone(target.value.trim()),
    });
  }

  function Row({ entry, most, say, attempt }) {
    const [renaming, setRenaming] = React.useState(false);
    const { chosen, baseline } = app.comparison.get();
    const { file, id } = entry;
    const ticked = chosen.some((each) => each.id === id);
    const full = chosen.length >= most && chosen[0].file.model === file.model;

    function toggle() {
      if (ticked) return app.comparison.choose({ chosen: without(chosen, entry) });
      if (full) return say({ text: `Up to ${most} can be compared. Untick one first.`, kind: "warning" });
      tick([entry], most);
    }
    function store(changed, where) {
      const { entry: stored, failure } = app.kept.keep(changed, where);
      if (failure) say(app.files.notKept(failure, stored.file));
      else replace(entry, stored);
    }
    function rename(name) {
      setRenaming(false);
      if (!name || name === file.name) return;
      if (isKept(entry)) store({ ...file, name }, id);
      else replace(entry, { id, file: { ...file, name } });
    }
    function remove({ target }) {
      target.closest("details").querySelector("summary").focus();
      app.kept.remove(id);
      if (ticked) app.comparison.choose({ chosen: without(chosen, entry) });
      say({ text: `Removed “${file.name}”.`, actions: [["Undo", () => store(file, id)]] });
    }
    const open = attempt(async () => app.files.visit(await app.files.read(file)));
    const act = (label, onClick, kind = "") =>
      button(label, onClick, { className: `link ${kind}`, "aria-label": `${label}: ${file.name}` });
    const asBaseline = {
      type: "radio",
      name: "baseline",
      checked: baseline === id,
      "aria-label": `Baseline: ${file.name}`,
      onChange: () => app.comparison.choose({ baseline: id }),
    };
    const box = h("input", { type: "checkbox", checked: ticked, onChange: toggle });
    return h(
      "li",
      { className: ticked ? "ticked" : "" },
      renaming ? h(NameBox, { name: file.name, onDone: rename }) : h("label", null, box, h("span", null, file.name)),
      ticked && h("label", { className: "as-baseline" }, h("input", asBaseline), "Baseline"),
      h(
        "div",
        { className: "buttons" },
        act("Open", open),
        act("Rename", () => setRenaming(true), "rename"),
        act("Save file", () => app.files.save(file)),
        isKept(entry) ? act("Remove", remove) : act("Keep here", () => store(file)),
      ),
    );
  }

  app.CompareList = ({ models, most }) => {
    const { entries, blocked } = app.kept.use();
    const { visiting, chosen } = app.comparison.use();
    const { shown, say, attempt } = app.files.useMessage();
    // On a phone, someone who follows a link wants the result first.
    const [open] = React.useState(() => innerWidth > 760 || !(location.search || location.hash));

    const add = attempt(async (picked) => {
      const added = [];
      const notes = [];
      for (const content of picked) {
        say({ text: `Reading ${content.name}…` });
        const opened = await app.files.read(content).catch(({ message }) => ({ notes: [message] }));
        notes.push(...opened.notes.map((note) => `${content.name}: ${note}`));
        if (opened.file?.model) {
          const stem = [...content.name.replace(/\.\w+$/, "")].slice(0, app.kept.LONGEST_NAME).join("");
          const { entry, failure } = app.kept.keep({ name: stem, ...opened.file });
          if (failure) notes.push(`${failure}, so “${entry.file.name}” stays only while this page is open.`);
          if (failure) app.comparison.set({ visiting: [...app.comparison.get().visiting, entry] });
          added.push(entry);
        } else if (opened.address) {
          // A whole comparison, or a scenario with a fault that its own page will name.
          const visit = () => app.files.visit(opened);
          if (opened.file && !notes.length && !added.length) return (say(null), visit());
          if (!opened.file) notes.push(`${content.name} has a faulty input. Its page will say which.`);
          if (added.length) tick(added, most);
          return say({ text: notes.join(" "), kind: "warning", actions: [[`Open ${content.name}`, visit]] });
        }
      }
      if (added.length) tick(added, most);
      say(notes.length ? { text: notes.join(" "), kind: "warning" } : null);
    });

    // One that another tab has removed stays in the list for as long as it is compared.
    const listed = [...visiting, ...entries];
    const all = [...chosen.filter(({ id }) => !listed.some((entry) => entry.id === id)), ...listed];
    const group = ({ name, title }) => {
      const own = all.filter(({ file }) => file.model === name);
      const rows = own.map((entry) => h(Row, { key: entry.id, entry, most, say, attempt }));
      return own.length > 0 && h("div", { key: name }, h("h2", null, title), h("ul", null, rows));
    };
    const groups = models.map(group).filter(Boolean);
    const where = blocked
      ? "This browser's storage is blocked, so nothing can be kept. Save scenarios as files and open them here."
      : `${groups.length ? "" : "Nothing is kept yet. "}What you keep stays in this browser only.`;
    const trigger = (choose) => button("Open files…", choose);
    return h(
      "details",
      { className: "card kept", open },
      h("summary", null, "Scenarios", chosen.length > 0 && h("span", { className: "tag" }, `${chosen.length} ticked`)),
      groups,
      h("p", { className: blocked ? "notice warning" : "hint" }, where),
      h(app.files.Chooser, { trigger, onFiles: add, multiple: true }),
      shown,
    );
  };
})();
