// Step 1 of "Your data", first half: where the counts come from, and which regions.
(() => {
  const app = window.epiroute;
  const { h, button, notice, yourData: data } = app;
  const MOST_LISTED = 300;

  function FilePicker({ label, onFiles, className = "", multiple }) {
    const onChange = ({ target }) => {
      onFiles([...target.files]);
      target.value = ""; // so that the same file can be chosen again once it is mended
    };
    const input = h("input", { type: "file", className: "unseen", multiple, onChange });
    return h("label", { className: `button file-picker ${className}` }, label, input);
  }

  /** A folded box for pasted cells. */
  function Paste({ title, label, action, onText, children }) {
    const box = React.useRef();
    return h(
      "details",
      { className: "pasting" },
      h("summary", null, title),
      h("label", null, label, h("textarea", { ref: box, rows: 5, wrap: "off", spellCheck: false })),
      button(action, () => onText(box.current.value)),
      children,
    );
  }

  /** A file may be dropped anywhere: elsewhere the browser would open it, and the page would be lost. */
  function useDrops(onFiles) {
    const [over, setOver] = React.useState(false);
    React.useEffect(() => {
      const stop = new AbortController();
      for (const type of ["dragover", "dragleave", "drop"]) {
        const listener = (event) => {
          if (!event.dataTransfer.types.includes("Files")) return;
          event.preventDefault();
          setOver(type === "dragover");
          if (type === "drop") onFiles([...event.dataTransfer.files]);
        };
        window.addEventListener(type, listener, { signal: stop.signal });
      }
      return () => stop.abort();
    }, []);
    return over;
  }

  function Source({ installed, howToInstall, mostBytes }) {
    const { source, refusal } = data.use();
    const onFiles = (files) => data.takeFiles(files, { mostBytes });
    const onText = (text) => data.takeFiles([new File([text], "Pasted cells")], { mostBytes, pasted: true });
    const over = useDrops(onFiles);
    const sample = (key, wanted) =>
      button(key, () => data.start(wanted), { key, className: "pill", "aria-pressed": app.same(source, wanted) });
    const refused = React.useRef();
    React.useEffect(() => void (refusal && refused.current.scrollIntoView({ block: "nearest" })), [refusal]);
    return h(
      "div",
      { className: "source" },
      h(
        "div",
        { className: `drop ${over ? "over" : ""}` },
        h(FilePicker, { label: "Choose a file", onFiles, className: source ? "" : "primary", multiple: true }),
        h("p", null, source?.files ? source.files.map(({ name }) => name).join(" and ") : "or drop it here"),
        h(
          "p",
          { className: "hint" },
          data.hasBytes()
            ? `Excel, LibreOffice, CSV or text, up to ${mostBytes / 1e6} MB: daily or weekly counts, or a row for ` +
                "each patient. If cases and deaths are in two files, choose both. The server reads the file and " +
                "does not keep it."
            : "The weekly totals are still here, but not the file. To change how it is read, choose it again.",
        ),
      ),
      h(
        "div",
        { className: "other-sources" },
        h(Paste, {
          title: "Paste cells from a spreadsheet",
          label: "The cells, with their headings",
          action: "Read these cells",
          onText,
        }),
        h("p", { className: "hint" }, "No file to hand?"),
        h(
          "div",
          { className: "buttons" },
          sample("Synthetic example", { example: true }),
          installed.map(([name, title]) => sample(title, { installed: name })),
        ),
        !installed.length && h("p", { className: "hint" }, `No public COVID-19 series is installed. ${howToInstall}`),
      ),
      h("div", { role: "alert", ref: refused }, refusal && notice(refusal, "problem")),
    );
  }

  function Regions({ reply, mostRegions }) {
    const { regions } = data.use();
    const [search, setSearch] = React.useState("");
    const plain = (text) =>
      text
        .normalize("NFD")
        .replace(/[\u0300-\u036f\s_]/g, "")
        .toLowerCase();
    const all = [...new Set([...reply.offered, ...regions])];
    const found = all.filter((name) => plain(name).includes(plain(search)));
    const choose = (names, shown) => data.read({ regions: names, shown });
    const toggle = (name) =>
      choose(regions.includes(name) ? regions.filter((other) => other !== name) : [...regions, name], name);
    const tick = (name) => {
      const checked = regions.includes(name);
      const disabled = !checked && regions.length >= mostRegions;
      const box = h("input", { type: "checkbox", checked, disabled, onChange: () => toggle(name) });
      return h("label", { key: name }, box, name);
    };
    const withFound = [...new Set([...regions, ...found.filter((name) => !reply.totals?.includes(name))])];
    const totals = reply.totals?.length > 3 ? `${reply.totals.length} larger areas` : reply.totals?.join(", ");
    const chosen = regions.length > 6 ? `${regions.length} chosen` : regions.join(", ");
    return h(
      "fieldset",
      { className: `regions ${reply.unpicked ? "asking" : ""}` },
      h("legend", null, "Which should be read? Tick one or several."),
      h(
        "div",
        { className: "buttons" },
        all.length > 12 &&
          h("input", {
            value: search,
            placeholder: `Search ${all.length} names`,
            "aria-label": "Search the regions",
            onChange: ({ target }) => setSearch(target.value),
          }),
        withFound.length <= mostRegions && button("Tick all", () => choose(withFound, ""), { className: "link" }),
        regions.length > 0 && button("Untick all", () => choose([], ""), { className: "link" }),
        h("span", { className: "hint" }, chosen, regions.length >= mostRegions && ", the most a plan can hold"),
      ),
      h("div", { className: "ticks" }, found.slice(0, MOST_LISTED).map(tick)),
      found.length > MOST_LISTED && h("p", { className: "hint" }, `Search to see ${found.length - MOST_LISTED} more.`),
      regions.length > 1 && h("p", { className: "hint" }, "A plan adds them up, so none should lie inside another."),
      totals && h("p", { className: "hint" }, `“Tick all” leaves out ${totals}, which would count people twice.`),
      !found.length && h("p", { className: "hint" }, "No name matches."),
    );
  }

  Object.assign(data, { Source, Regions, FilePicker, Paste });
})();
