// Saving, exporting and opening files, for the toolbar and the Compare page. components/exports/ is the other half.
(() => {
  const app = window.epiroute;
  const { h, button } = app;
  const LARGEST_UPLOAD = 50e6;

  app.download = (name, blob) => {
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  };

  /** Letters of any script stay; what a file system or a spreadsheet might act on goes. */
  function fileName(file, extension, detail = "") {
    const parts = file.scenarios ? [file.scenarios[0].model, "comparison"] : [file.model, file.name ?? "", detail];
    const stem = ["epiroute", ...parts].join("-").replace(/[^\p{L}\p{M}\p{N}]+/gu, "-");
    return `${[...stem].slice(0, 70).join("").replace(/-$/, "")}.${extension}`;
  }

  const save = (file) =>
    app.download(fileName(file, "json"), new Blob([JSON.stringify(file, null, 2)], { type: "application/json" }));

  /** Throws the server's own message when it refuses. */
  async function post(path, content) {
    const body = content instanceof Blob ? content : JSON.stringify(content);
    const response = await app.patientFetch(app.url(path), { method: "POST", body });
    if (response.ok) return response;
    throw new Error(response.status < 500 ? await app.messageOf(response) : "The server could not answer. Try again.");
  }

  /** From a chosen file or a kept scenario: its page's `address`, the checked `file`, and `notes` for the user. */
  async function read(content) {
    if (content.size > LARGEST_UPLOAD) throw new Error(`The file is larger than ${LARGEST_UPLOAD / 1e6} MB.`);
    // A file that changes on disk while it is sent would fail like a lost connection, for ever.
    const copy = content instanceof Blob ? new Blob([await content.arrayBuffer()]) : content;
    return (await post("/_open", copy)).json();
  }

  function visit({ address, file }) {
    if (file?.name) app.kept.noteOpened(file);
    location.assign(address);
  }

  /** One message at a time, and `attempt`, which shows what a failed action throws. */
  function useMessage() {
    const [message, say] = React.useState(null);
    const attempt =
      (action) =>
      async (...given) => {
        try {
          await action(...given);
        } catch (error) {
          say({ text: error.message, kind: "problem" });
        }
      };
    const act = ([label, onClick]) => button(label, () => (say(null), attempt(onClick)()), { key: label });
    const shown = h(
      "div",
      { role: "status", className: "message" },
      message &&
        h(
          "div",
          { className: `notice ${message.kind ?? ""}` },
          h("p", null, message.text),
          h("div", { className: "buttons" }, [...(message.actions ?? []), ["Close", () => {}]].map(act)),
        ),
    );
    return { shown, say, attempt };
  }

  /** What to say when a scenario could not be stored. */
  const notKept = (failure, file) => ({
    text: `${failure}, so “${file.name}” is not kept. Save it as a file instead.`,
    kind: "warning",
    actions: [["Save as a file", () => save(file)]],
  });

  function closeMenu(node) {
    const menu = node.closest("details.menu");
    if (!menu) return;
    menu.open = false;
    menu.querySelector("summary").focus();
  }

  const menu = (label, ...items) =>
    h("details", { className: "menu" }, h("summary", { className: "button" }, label), h("div", null, ...items));

  const menuItem = (label, hint, onClick) =>
    button([label, h("small", { key: "hint" }, hint)], ({ currentTarget }) => (closeMenu(currentTarget), onClick()));

  /** `trigger` draws the button that opens the browser's file chooser. */
  function Chooser({ trigger, onFiles, multiple }) {
    const input = React.useRef();
    const onChange = ({ target }) => {
      const files = [...target.files];
      target.value = ""; // or choosing the same file again, once edited, would do nothing
      if (files.length) onFiles(files);
    };
    const accept = ".json,.xlsx,application/json";
    const hidden = h("input", { ref: input, type: "file", accept, multiple, hidden: true, onChange });
    return h(
      React.Fragment,
      null,
      trigger(() => input.current.click()),
      hidden,
    );
  }

  /** `getSubject` gives the `file` to export, and for a scenario its `tab` and `options`. */
  function ExportMenu({ getSubject, noun, tabTitle, say, attempt }) {
    const exporting = (extension, what, analysis = false) =>
      attempt(async () => {
        say({ text: `Making the ${what}…` });
        const subject = await getSubject();
        const request = { ...subject, analysis, origin: location.origin, indian: app.preferences.get().indian };
        const name = fileName(subject.file, extension, analysis ? subject.tab : "");
        app.download(name, await (await post(`/_export/${extension}`, request)).blob());
        say(null);
      });
    const saveFile = async () => save((await getSubject()).file);
    return menu(
      "Export",
      menuItem("Briefing", "One HTML file to send, or print to PDF", exporting("html", "briefing")),
      menuItem("Excel workbook", "Every figure and input; opens here again", exporting("xlsx", "workbook")),
      menuItem("CSV of the series", "A row for each day", exporting("csv", "CSV file")),
      tabTitle && menuItem("CSV of this tab", `The tables of “${tabTitle}”`, exporting("csv", "CSV file", true)),
      menuItem(`${noun} file`, "The inputs alone, to open later", saveFile),
    );
  }

  /** Copies a link; where the browser forbids that, as on plain http, it shows the link ready to copy. */
  function CopyLink({ getLink }) {
    const [outcome, setOutcome] = React.useState(null);
    async function copy() {
      const link = await getLink();
      try {
        await navigator.clipboard.writeText(link);
        setOutcome({ copied: true });
        setTimeout(() => setOutcome(null), 2500);
      } catch {
        setOutcome({ link });
      }
    }
    const label = outcome?.copied ? "Link copied" : "Copy link";
    return [
      button(label, copy, { key: "copy", className: "primary", "aria-live": "polite" }),
      outcome?.link &&
        h("input", {
          key: "link",
          className: "link-box",
          value: outcome.link,
          readOnly: true,
          autoFocus: true,
          onFocus: ({ target }) => target.select(),
          onBlur: () => setOutcome(null),
          "aria-label": "The link, ready to copy",
        }),
    ];
  }

  /** The link, or the file in its place where mail and chat programs would cut the link. */
  function Share({ shareable, getLink, getSubject, noun, say }) {
    if (shareable) return h(CopyLink, { getLink });
    const why = `This ${noun.toLowerCase()} is too large for a link. Send its file, which anyone can open in EpiRoute.`;
    const saveFile = async () => (save((await getSubject()).file), say({ text: why }));
    return button("Save file", saveFile, { className: "primary", title: why });
  }

  app.files = { save, post, read, visit, useMessage, notKept, closeMenu, menu, menuItem, Chooser, ExportMenu, Share };
})();
