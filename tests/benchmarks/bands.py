"""What a 400-draw band costs beside single runs, in time and in memory."""

import tracemalloc

from engine.models import get_model
from engine.models.planner.figures.ensemble import draw_all
from tests.benchmarks.ratio import Ratio, cpu_seconds
from tests.engine.models.planner.scenarios import fitted

MODEL = get_model("planner")
_FEWER, _DRAWS = 200, 400  # both fill more than two batches


def _band(inputs):
    return draw_all(inputs, "in_hospital")


def _memory_beyond_outputs(inputs):
    """The peak, less one curve and a dozen figures for each region and draw. The solver's own arrays are fixed."""
    tracemalloc.start()
    _band(inputs)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak - 8 * inputs.draws * len(inputs.regions) * (inputs.days + 1 + 12)


def measure():
    ratios = []
    for what, inputs in {
        "one region from reported counts, 12 weeks": fitted(lockdown_mode="one_off"),
        "the default scenario with three ranges": MODEL.preset("uncertain_inputs").replace(draws=_DRAWS),
    }.items():
        plain = _without_bands(inputs)
        single, band = (
            cpu_seconds(lambda own=plain: MODEL.simulate(own), 20),
            cpu_seconds(lambda own=inputs: _band(own), 3),
        )
        detail = f"{1e3 * band:.0f} ms against {1e3 * single:.1f} ms"
        ratios.append(Ratio(f"{_DRAWS} draws in single runs, {what}", band / single, at_most=100, detail=detail))
        few, many = (_memory_beyond_outputs(inputs.replace(draws=draws)) for draws in (_FEWER, _DRAWS))
        label = f"working memory at {_DRAWS} draws against {_FEWER}, {what}"
        ratios.append(Ratio(label, many / few, at_most=1.1, detail=f"{many / 1e6:.1f} MB against {few / 1e6:.1f} MB"))
    return ratios


def _without_bands(inputs):
    """The same regions, days and measures as one plain run."""
    regions = [region.changes() | ({"exposed": 1000} if inputs.fitted else {}) for region in inputs.regions]
    return inputs.replace(ranges=[], start_from="regions", regions=regions)
