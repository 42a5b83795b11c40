"""Starting points: the practical scenarios, and the settings of each of the paper's figures."""

from engine.model.declaration import Preset
from engine.models.cities.inputs import CitiesInputs
from engine.models.cities.tables import Matrix, paper_cities, paper_routes
from engine.results.result import Changes

_TWO, _THREE = (0.9, 0.5), (0.5, 0.25, 1.0)  # distancing, inferred from the published peaks
_TO_RURAL = [[0, 0.15, 0.35], [0.02, 0, 0.25], [0.05, 0.05, 0]]
_TO_METROPOLIS = [[0, 0.05, 0.05], [0.15, 0, 0.02], [0.35, 0.25, 0]]


def _pair(to_large: float, to_small: float) -> Matrix:
    return [[0, to_large], [to_small, 0]]


def _practical(label: str, about: str, **changes: object) -> Preset:
    return Preset(label, changes, about, keeps=("cities", "travel"))


def _figure(
    label: str, migration: Matrix, when_open: tuple[float, ...] = (), closed_migration: Matrix | None = None
) -> Preset:
    """With `when_open`, cities stop and go, and the inferred distancing is what holds while they are closed."""
    distancing = _TWO if len(migration) == 2 else _THREE
    changes: Changes = {
        "mode": "paper",
        "paper_cities": CitiesInputs.paper_cities.stored(paper_cities(when_open or distancing, distancing)),
        "paper_migration": CitiesInputs.paper_migration.stored(paper_routes(migration, closed_migration)),
    }
    if when_open:
        changes |= {"schedule": "punctuated", "days": 300}
    return Preset(label, CitiesInputs(**changes).changes(), group="The paper's figures")


PRESETS = {
    "no_action": _practical("No action", "Nothing closes and travel goes on."),
    "one_off": _practical("One lockdown", "Every city closes for 60 days from day 80.", schedule="one_off"),
    "punctuated": _practical("Stop and go", "10 days closed, then 20 open, until day 365.", schedule="punctuated"),
    "triggered": _practical("Triggered", "A city closes when 1% of it is infectious.", schedule="triggered"),
    "travel_only": _practical(
        "Travel limits only",
        "Travel is cut by 90% throughout; contact within cities is not.",
        schedule="one_off",
        start_day=0,
        length_days=540,
        contact_cut=0,
        travel_cut=0.9,
    ),
    "exodus": _practical("Exodus", "A tenth of the first city moves to the last.", exodus_share=0.1),
    "caution": _practical("Voluntary caution", "People halve their contact when 2% are infectious.", caution=50),
    "fig2": _figure("Fig 2: two cities", _pair(0.01, 0.02)),
    "fig3": _figure("Fig 3: five times the migration", _pair(0.05, 0.1)),
    "fig4_low": _figure("Fig 4: slowly towards the large city", _pair(0.002, 0.001)),
    "fig4_high": _figure("Fig 4: quickly towards the large city", _pair(0.08, 0.04)),
    "fig5_low": _figure("Fig 5: slowly towards the small city", _pair(0.001, 0.002)),
    "fig5_high": _figure("Fig 5: quickly towards the small city", _pair(0.1, 0.5)),
    "fig6": _figure("Fig 6: two cities stop and go", _pair(0.75, 0.25), (0.05, 0.025), _pair(0.05, 0.02)),
    "fig8a": _figure("Fig 8a: towards the countryside", _TO_RURAL),
    "fig8b": _figure("Fig 8b: towards the metropolis", _TO_METROPOLIS),
    "fig9": _figure(
        "Fig 9: three cities stop and go (our inputs)",
        _TO_RURAL,
        (0.025, 0.0125, 0.05),
        [[round(0.07 * rate, 6) for rate in row] for row in _TO_RURAL],
    ),
}


def figure(name: str, **changes: object) -> CitiesInputs:
    return CitiesInputs(**PRESETS[name].changes | changes)


def _evenly_linked(transmission_rate: float) -> CitiesInputs:
    """Fig 7's three cities, before one of their six equal rates is varied."""
    return figure("fig8a", transmission_rate=transmission_rate, paper_migration=paper_routes([[0.1] * 3] * 3))


R0_FIGURES = {
    "fig1": figure("fig2", paper_migration=paper_routes(_pair(0.05, 0.05))),
    "fig7": _evenly_linked(0.005),
    "fig7_inset": _evenly_linked(0.05),
}
