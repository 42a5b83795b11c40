// The buttons beside a model's question.
(() => {
  const app = window.epiroute;
  const { h, button } = app;

  app.download = (name, blob) => {
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  };

  /** Copies a link; where the browser forbids that, as on plain http, it shows the link ready to copy. */
  app.CopyLink = ({ getLink }) => {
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
    const select = ({ target }) => target.select();
    return [
      button(outcome?.copied ? "Link copied" : "Copy link", copy, { key: "copy", className: "primary", "aria-live": "polite" }),
      outcome?.link &&
        h("input", {
          key: "link",
          className: "link-box",
          value: outcome.link,
          readOnly: true,
          autoFocus: true,
          onFocus: select,
          onBlur: () => setOutcome(null),
          "aria-label": "The link, ready to copy",
        }),
    ];
  };

  async function saveFile() {
    const { file } = await app.scenario.whenSettled();
    app.download(`epiroute-${file.model}.json`, new Blob([JSON.stringify(file, null, 2)], { type: "application/json" }));
  }

  app.Toolbar = () => {
    const { reply } = app.scenario.use();
    if (!reply) return null;
    const setBaseline = async () => app.scenario.setBaseline((await app.scenario.whenSettled()).file.inputs);
    const getLink = async () => location.origin + (await app.scenario.whenSettled()).address;
    return h(
      "div",
      { className: "buttons toolbar" },
      button("Set as baseline", setBaseline),
      reply.shareable
        ? h(app.CopyLink, { getLink })
        : button("Save scenario file", saveFile, { className: "primary", title: "This scenario is too large for a link." }),
    );
  };
})();
