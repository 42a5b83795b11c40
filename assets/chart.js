// One chart: the figure from components/charts.py, drawn by the plotly.js that the plotly package ships.
(() => {
  const app = window.epiroute;
  const { h, button, grouped } = app;
  const CONFIG = {
    displayModeBar: false,
    displaylogo: false,
    showSendToCloud: false,
    showTips: false,
    locales: { indian: { format: { decimal: ".", thousands: ",", grouping: [3, ...Array(8).fill(2)] } } },
  };

  let loading = null;
  app.loadPlotly = () =>
    (loading ??= new Promise((resolve) => {
      const attempt = () => {
        const script = Object.assign(document.createElement("script"), { src: document.body.dataset.plotly });
        script.onload = () => resolve(window.Plotly);
        script.onerror = () => setTimeout(attempt, 2000);
        document.head.append(script);
      };
      attempt();
    }));

  function draw(node, { data, layout }) {
    const annotations = layout.annotations?.map((note) => ({ ...note, text: grouped(note.text) }));
    // On a touch screen a drag must scroll the page, not zoom the chart.
    const dragmode = matchMedia("(pointer: coarse)").matches ? false : "zoom";
    const size = { width: node.clientWidth, height: node.clientHeight };
    const config = { ...CONFIG, locale: app.preferences.get().indian ? "indian" : "en" };
    return window.Plotly.react(node, data, { ...structuredClone(layout), annotations, dragmode, ...size }, config);
  }

  /** Draws only while on screen, and only the newest figure. */
  function Plot({ block, onAction }) {
    const node = React.useRef();
    const latest = React.useRef();
    const [visible, setVisible] = React.useState(false);
    const [width, setWidth] = React.useState(0);
    const { indian } = app.preferences.use();
    latest.current = { block, onAction };

    React.useEffect(() => {
      const plot = node.current;
      const seen = new IntersectionObserver((entries) => setVisible(entries.at(-1).isIntersecting), {
        rootMargin: "80px",
      });
      const sized = new ResizeObserver(() => setWidth(plot.clientWidth));
      const beforePrint = () => window.Plotly && draw(plot, latest.current.block.figure);
      seen.observe(plot);
      sized.observe(plot);
      window.addEventListener("beforeprint", beforePrint);
      return () => {
        seen.disconnect();
        sized.disconnect();
        window.removeEventListener("beforeprint", beforePrint);
        window.Plotly?.purge(plot);
      };
    }, []);

    function onClick({ points: [point] }) {
      const {
        block: { moves, figure },
        onAction: act,
      } = latest.current;
      if (point.customdata) act?.(point.customdata);
      else if (moves) {
        const [row, column] = point.pointNumber;
        act?.({ [moves[0]]: figure.data[0].x[column], [moves[1]]: figure.data[0].y[row] });
      }
    }

    React.useEffect(() => {
      let wanted = width > 0 && (visible || !node.current.data);
      app.loadPlotly().then(async () => {
        if (!wanted) return;
        const plot = await draw(node.current, block.figure);
        plot.removeAllListeners?.("plotly_click");
        plot.on?.("plotly_click", onClick);
      });
      return () => (wanted = false);
    }, [block.figure, visible, width, indian]);

    const style = block.bars ? { height: 70 + 24 * block.bars } : undefined;
    return h("div", {
      ref: node,
      className: "plot",
      style,
      role: "img",
      "aria-label": grouped(`${block.title}. ${block.summary}`),
    });
  }

  async function save({ title, figure, legend }, format) {
    const Plotly = await app.loadPlotly();
    const text = title.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    const layout = {
      ...structuredClone(figure.layout),
      title: { text, x: 0.02, font: { size: 16 } },
      showlegend: legend.length > 0,
      legend: { orientation: "h", y: -0.18 },
      margin: { l: 30, r: 30, t: 60, b: 30 },
    };
    const filename = title.replace(/[^\p{L}\p{M}\p{N}]+/gu, "-").replace(/^-|-$/g, "") || "chart";
    const size = { width: 900, height: 520, scale: format === "png" ? 2 : 1 };
    await Plotly.downloadImage({ data: figure.data, layout, config: CONFIG }, { format, filename, ...size });
  }

  app.Chart = ({ block, tableOpen, onToggleTable, onAction }) => {
    const key = ({ name, style, colour }, index) =>
      h("li", { key: index }, h("span", { className: `swatch ${style}`, style: { color: colour } }), grouped(name));
    const action = (label, onClick, more) =>
      button(label, onClick, { className: "link", "aria-label": `${label}: ${block.title}`, ...more });
    const clickable = onAction && (block.moves || block.figure.data.some((trace) => trace.customdata));
    return h(
      "figure",
      { className: `chart ${block.shape ?? ""}` },
      h(
        "div",
        { className: "chart-head" },
        h("h3", null, grouped(block.title)),
        h(
          "div",
          { className: "chart-actions" },
          action(tableOpen ? "Hide table" : "Show table", onToggleTable, { "aria-expanded": tableOpen }),
          action("PNG", () => save(block, "png")),
          action("SVG", () => save(block, "svg")),
        ),
      ),
      h("ul", { className: "legend" }, block.legend.map(key)),
      h(Plot, { block, onAction }),
      tableOpen && block.table && h(app.Table, { table: block.table }),
      (block.caption || clickable) &&
        h("figcaption", null, grouped(block.caption), clickable && " Click a point to move the levers there."),
    );
  };
})();
