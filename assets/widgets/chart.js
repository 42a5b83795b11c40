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

  /** A figure for Plotly to keep and change, with its numbers as the user likes them. */
  function localised({ data, layout }, more) {
    const annotations = layout.annotations?.map((note) => ({ ...note, text: grouped(note.text) }));
    const { indian } = app.preferences.get();
    const named = (trace) => ({ ...trace, name: grouped(trace.name), hovertext: trace.hovertext?.map(grouped) });
    return {
      data: indian ? data.map(named) : data,
      layout: { ...structuredClone(layout), annotations, ...more },
      config: { ...CONFIG, locale: indian ? "indian" : "en" },
    };
  }

  function draw(node, figure) {
    // On a touch screen a drag must scroll the page, not zoom the chart.
    const dragmode = matchMedia("(pointer: coarse)").matches ? false : "zoom";
    // Over a timeline, the dates must fall where the bars' do.
    const gutter = parseFloat(getComputedStyle(node).getPropertyValue("--gutter"));
    const fixed = gutter && { margin: { ...figure.layout.margin, l: gutter, r: 12, b: 34, autoexpand: false } };
    const tickformatstops = [{ dtickrange: [100000, null], value: "~s" }];
    if (gutter < 100) fixed.yaxis = { ...figure.layout.yaxis, tickformatstops };
    return window.Plotly.react(
      node,
      localised(figure, { dragmode, width: node.clientWidth, height: node.clientHeight, ...fixed }),
    );
  }

  /** Draws only while on screen, and only the newest figure. */
  function Plot({ block, onAction }) {
    const node = React.useRef();
    const latest = React.useRef();
    const [visible, setVisible] = React.useState(false);
    const [width, setWidth] = React.useState(0);
    const [height, setHeight] = React.useState(0);
    const [zoomed, setZoomed] = React.useState(false);
    const { indian } = app.preferences.use();
    latest.current = { block, onAction };

    React.useEffect(() => {
      const plot = node.current;
      const seen = new IntersectionObserver((entries) => setVisible(entries.at(-1).isIntersecting), {
        rootMargin: "80px",
      });
      const sized = new ResizeObserver(() => (setWidth(plot.clientWidth), setHeight(plot.clientHeight)));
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
      const { moves, figure } = latest.current.block;
      const act = latest.current.onAction;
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
        if (!plot.on) return; // it has left the page meanwhile
        const noteZoom = () => setZoomed([plot.layout.xaxis, plot.layout.yaxis].some((axis) => !axis.autorange && !axis.fixedrange));
        for (const [type, listener] of Object.entries({ plotly_click: onClick, plotly_relayout: noteZoom })) {
          plot.removeAllListeners(type);
          plot.on(type, listener);
        }
        noteZoom();
      });
      return () => (wanted = false);
    }, [block.figure, visible, width, height, indian]);

    const style = block.bars ? { height: 70 + 32 * block.bars } : undefined;
    const label = grouped(`${block.title}. ${block.summary}`);
    const zoomOut = () =>
      window.Plotly.relayout(node.current, {
        "xaxis.autorange": true,
        "yaxis.autorange": block.bars ? "reversed" : true,
      });
    return h(
      "div",
      { className: "plot-frame" },
      h("div", { ref: node, className: "plot", style, role: "img", "aria-label": label }),
      zoomed && button("Zoom out", zoomOut),
    );
  }

  async function save({ title, figure, legend }, format) {
    const Plotly = await app.loadPlotly();
    const text = grouped(title).replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    const layout = {
      title: { text, x: 0.02, font: { size: 16 } },
      showlegend: legend.length > 0,
      legend: { orientation: "h", y: -0.18 },
      margin: { l: 30, r: 30, t: 80, b: 30 },
    };
    const filename = title.replace(/[^\p{L}\p{M}\p{N}]+/gu, "-").replace(/^-|-$/g, "") || "chart";
    const size = { width: 900, height: 520, scale: format === "png" ? 2 : 1 };
    await Plotly.downloadImage(localised(figure, layout), { format, filename, ...size });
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
