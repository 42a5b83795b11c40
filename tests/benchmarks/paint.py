"""From a slider's move to painted charts, beside a bare Dash page that redraws the same charts from constant data."""

import json
import statistics
import sys
import tempfile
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
_FIGURES = """() => {
  const plots = document.querySelectorAll('.plot');
  const figures = window.epiroute.scenario.get().report.view.blocks.flatMap((block) => block.figure ?? []);
  const size = (at) => ({ width: plots[at].clientWidth, height: plots[at].clientHeight });
  return figures.map(({ data, layout }, at) => ({ data, layout: { ...layout, ...size(at) } }));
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


def measure():
    with (
        tempfile.TemporaryDirectory() as folder,
        servers.dashboard(EPIROUTE_CACHE_DIR=folder) as site,
        servers.chromium() as browser,
    ):
        for name, scenario in pages().items():
            ours, figures, file = _opened(browser, site + scenario.link), [], Path(folder, "figures.json")
            if name == "country":  # its first slider dates a lockdown, and it has none
                ours.locator('[data-input="mask_compliance"]').get_by_role("slider").focus()
            ours.keyboard.press("Home")
            ours.wait_for_timeout(1000)
            for _ in range(2):
                _move(ours, "ArrowRight")
                figures.append(ours.evaluate(_FIGURES))
            file.write_text(json.dumps(figures))
            port = servers.free_port()
            with servers.running([sys.executable, "-m", __name__, str(file), str(port)]) as process:
                servers.wait_until_listening(port, process)
                bare = _opened(browser, f"http://127.0.0.1:{port}", len(figures[0]))
                # In turns, so that both meet the same noise. Each of our moves is to a value not yet cached.
                times = [[_move(page, "ArrowRight") for page in (ours, bare)] for _ in range(MOVES)]
            ours.close()
            bare.close()
            our_time, bare_time = map(statistics.median, zip(*times, strict=True))
            detail = f"{our_time:.0f} ms against {bare_time:.0f} ms, {len(figures[0])} charts."
            yield Ratio(f"{name}: slider to paint beside bare Dash", our_time / bare_time, at_most=1.3, detail=detail)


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
