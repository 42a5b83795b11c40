"""From a slider's move to painted charts, beside a bare Dash page that redraws the same charts from constant data."""

import json
import math
import statistics
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

from tests import servers
from tests.benchmarks.country import pages
from tests.benchmarks.ratio import Ratio, trial_size

MOVES = trial_size(30, 12)
_SCREEN = {"width": 1400, "height": 3200}  # tall, so that our page too must draw every chart

# The time from the key press to the frame after the last chart has been redrawn.
_TIMER = """() => {
  const plots = [...document.querySelectorAll('.js-plotly-plot')];
  window.painted = new Promise((resolve) => {
    let began, left = plots.length;
    addEventListener('keydown', () => (began = performance.now()), { capture: true, once: true });
    const frame = () => requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - began)));
    plots.forEach((plot) => plot.once('plotly_react', () => --left || frame()));
  });
}"""
# The open view as Plotly figures. Our page draws its map and heat map itself; a Dash page would leave them to Plotly.
_FIGURES = """() => {
  const { blocks } = window.epiroute.scenario.get().report.view;
  const sized = (figure, node) => {
    return { data: figure.data, layout: { ...figure.layout, width: node.clientWidth, height: node.clientHeight } };
  };
  const drawn = (kind, traces) => blocks.filter((block) => block.kind === kind).map((block) => {
    return sized({ data: traces(block), layout: { showlegend: false } }, document.querySelector(`.${kind}-block`));
  });
  const heat = ({ places, weeks }) => {
    const z = places.map(({ steps }) => [...steps].map(Number));
    return [{ type: 'heatmap', x: weeks, y: places.map(({ name }) => name), z }];
  };
  const bubbles = ({ places, flows, week }) => {
    const at = (rows) => ({ x: rows.map((row) => row?.longitude), y: rows.map((row) => row?.latitude) });
    const color = places.map(({ steps }) => Number(steps[week]));
    const size = places.map(({ population }) => 4 + Math.sqrt(population) / 500);
    const ends = flows.flatMap(({ origin, destination }) => [places[origin], places[destination], null]);
    return [{ mode: 'lines', ...at(ends) }, { mode: 'markers', ...at(places), marker: { color, size } }];
  };
  const plots = document.querySelectorAll('.plot');
  const curves = blocks.flatMap((block) => block.figure ?? []).map((figure, at) => sized(figure, plots[at]));
  return { curves, maps: [...drawn('heat', heat), ...drawn('bubbles', bubbles)] };
}"""


def _move(page, key):
    page.evaluate(_TIMER)
    page.keyboard.press(key)
    milliseconds = page.evaluate("window.painted")
    page.wait_for_timeout(350)  # a user's pause, in which the address bar follows
    return milliseconds


def _opened(browser, address, charts=1):
    page = browser.new_page(viewport=_SCREEN)
    page.goto(address)
    page.locator(".js-plotly-plot .main-svg").nth(3 * charts - 1).wait_for(state="attached")
    page.wait_for_timeout(1000)
    page.get_by_role("slider").first.focus()
    return page


@contextmanager
def _bare(browser, figures):
    """A page that takes turns between two sets of figures."""
    port = servers.free_port()
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "figures.json")).write_text(json.dumps(figures))
        with servers.running([sys.executable, "-m", __name__, str(file), str(port)]) as process:
            servers.wait_until_listening(port, process)
            with _opened(browser, f"http://127.0.0.1:{port}", len(figures[0])) as page:
                yield page


def _beside_bare(browser, name, ours):
    if name == "country":  # its first slider dates a lockdown, and it has none
        ours.locator('[data-input="mask_compliance"]').get_by_role("slider").focus()
    ours.keyboard.press("Home")
    ours.wait_for_timeout(1000)
    shown = []
    for _ in range(2):
        _move(ours, "ArrowRight")
        shown.append(ours.evaluate(_FIGURES))
    rivals = [("bare Dash", 1.3, [own["curves"] + own["maps"] for own in shown])]
    if shown[0]["maps"]:
        rivals.append(("bare Dash without the maps", math.inf, [own["curves"] for own in shown]))
    with ExitStack() as stack:
        each = [ours, *(stack.enter_context(_bare(browser, figures)) for _, _, figures in rivals)]
        # In turns, so that all meet the same noise. Each of our moves is to a value not yet cached.
        times = [[_move(page, "ArrowRight") for page in each] for _ in range(MOVES)]
    our_time, *others = map(statistics.median, zip(*times, strict=True))
    for (rival, most, figures), theirs in zip(rivals, others, strict=True):
        detail = f"{our_time:.0f} ms against {theirs:.0f} ms, {len(figures[0])} charts."
        yield Ratio(f"{name}: slider to paint beside {rival}", our_time / theirs, at_most=most, detail=detail)


def measure():
    with (
        tempfile.TemporaryDirectory() as folder,
        servers.dashboard(EPIROUTE_CACHE_DIR=folder) as site,
        servers.chromium() as browser,
    ):
        for name, scenario in pages().items():
            with _opened(browser, site + scenario.link) as ours:
                yield from _beside_bare(browser, name, ours)


def _serve_bare(file, port):
    import waitress
    from dash import Dash, Input, Output, dcc, html

    figures = json.loads(Path(file).read_text())
    graphs = [dcc.Graph(f"chart{at}", figure=f, config={"displayModeBar": False}) for at, f in enumerate(figures[0])]
    app = Dash()
    slider = dcc.Slider(0, 100, 1, value=0, marks=None, updatemode="drag", id="lever")
    app.layout = html.Div([slider, *graphs])
    app.callback([Output(graph, "figure") for graph in graphs], Input(slider, "value"))(lambda at: figures[at % 2])
    waitress.serve(app.server, host="127.0.0.1", port=int(port), _quiet=True)


if __name__ == "__main__":
    _serve_bare(*sys.argv[1:])
