"""The measures side by side: the paper's Tables 3 and 4, and its four maps of the hospital load."""

import math

import numpy as np

from engine.analysis import contour
from engine.base import prose
from engine.base.prose import Value
from engine.inputs import Choice, Inputs
from engine.model.declaration import Case, NoOptions
from engine.models.airborne import outputs
from engine.models.airborne.inputs import AirborneInputs
from engine.models.airborne.levers import BASELINE_LEVERS, MASKS
from engine.models.airborne.presets import MASK_NAMES, STRATEGIES
from engine.results.result import Changes, Contour, Figure, Quantity, Report, Table

_SHOWN = ("hospital_reduction_pct", "notified_reduction_pct", "deaths_averted")
# The paper's figures for two rows are those of a lower rate than the one printed beside them.
_PRINTED_AS = {0.005: " (printed as 1%)", 0.01: " (printed as 3%)"}
_ONE_AT_A_TIME: dict[str, tuple[str, Changes]] = {
    **{f"masks-{kind}": (f"Wear {name} masks", {"mask_type": kind}) for kind, name in MASK_NAMES.items()},
    **{f"wearing-{100 * x:g}": (f"{x:.0%} wear masks", {"mask_compliance": x}) for x in (0.25, 0.5, 0.75)},
    **{
        f"treatment-{x}": (f"Recovery in hospital {x} times as fast", {"treatment_speedup": x}) for x in (1.1, 1.2, 1.3)
    },
    **{
        f"vaccination-{x}": (f"Vaccinate {prose.share(x)} of the susceptible a day", {"vaccination_rate": x})
        for x in (0.005, 0.01, 0.05)
    },
    **{
        f"vaccination-recovered-{x}": (
            f"Vaccinate {prose.share(x)} of the recovered a day{_PRINTED_AS.get(x, '')}",
            {"vaccination_rate_recovered": x},
        )
        for x in (0.005, 0.01, 0.03, 0.05)
    },
    **{f"arrivals-{x}": (f"Infected arrivals: {x} a day", {"infected_arrivals": x}) for x in (1, 5, 10)},
}
_RANGES = {
    "mask_efficacy": (0.1, 0.95),
    "mask_compliance": (0.1, 0.75),
    "treatment_speedup": (1, 1.3),
    "vaccination_rate": (0.00085, 0.05),
    "infected_arrivals": (0, 10),
}
_PANELS = {
    "masks": ("Mask quality and wearing", "mask_efficacy", "mask_compliance"),
    "treatment_vaccination": ("Treatment and vaccination", "treatment_speedup", "vaccination_rate"),
    "treatment_arrivals": ("Treatment and arrivals", "treatment_speedup", "infected_arrivals"),
    "vaccination_arrivals": ("Vaccination and arrivals", "vaccination_rate", "infected_arrivals"),
}


class TableOptions(Inputs):
    compared = Choice(
        "Compare",
        "strategies",
        {"strategies": "Combined strategies (Table 4)", "single": "One measure at a time (Table 3)"},
        help="The paper's two tables, for this scenario's district and dates.",
    )


def _every_lever(changes: Changes) -> Changes:
    """A row's levers with the others at the baseline, so that opening it gives the row's figures."""
    kind = changes.get("mask_type", "basic")
    return BASELINE_LEVERS | {"mask_type": kind, "mask_efficacy": MASKS[kind]} | changes


def strategies(case: Case[AirborneInputs], options: TableOptions) -> Report:
    combined = options.compared == "strategies"
    listed = STRATEGIES if combined else _ONE_AT_A_TIME
    labels, settings = [label for label, _ in listed.values()], [_every_lever(levers) for _, levers in listed.values()]
    results = outputs.outcomes([case.inputs.replace(**setting) for setting in settings])
    rows: list[list[Value]] = [
        [label, *(None if math.isnan(value) else value for value in values)]
        for label, *values in zip(labels, *(results[key].tolist() for key in _SHOWN), strict=True)
    ]
    cuts, since = results["hospital_reduction_pct"], prose.day(case.inputs.measures_start)
    if np.isnan(cuts).all():
        reading = f"From {since} the baseline has almost nobody in hospital, so there is nothing to cut."
    else:
        best = int(np.nanargmax(cuts))
        reading = f"From {since}, the largest cut in hospital load is {prose.percent(cuts[best])} ({labels[best]})."
    caption = "Against the paper's baseline, with all other levers left there. A negative cut is a rise."
    if not combined:
        caption += " Each mask row leaves the other mask lever at 10%; raised together, they do far more."
    columns = [
        Quantity("Strategy" if combined else "Measure", "text"),
        Quantity("Cut in hospital load", "percent"),
        Quantity("Cut in detected cases", "percent"),
        outputs.OUTPUTS["deaths_averted"],
    ]
    summary = {
        f"{key}_{name}": Figure(Quantity(f"{column.label}: {row[0]}", column.kind), value)
        for name, row in zip(listed, rows, strict=True)
        for key, column, value in zip(_SHOWN, columns[1:], row[1:], strict=True)
    }
    title = "Combined strategies" if combined else "One measure at a time"
    return Report(reading, [Table(title, columns, rows, caption=caption, actions=list(settings))], summary)


def hospital_maps(case: Case[AirborneInputs], options: NoOptions) -> Report:
    """The two levers off each map stay as the scenario has them: at the defaults, these are the paper's maps."""
    maps = {key: _panel(case, *panel) for key, panel in _PANELS.items()}
    lowest = {key: float(drawn.values.min()) for key, drawn in maps.items()}
    best = min(lowest, key=lambda key: lowest[key])
    summary = {
        f"lowest_{key}": Figure(Quantity(f"Fewest days in hospital: {maps[key].title.lower()}"), value)
        for key, value in lowest.items()
    }
    summary["hospital_person_days"] = here = case.run.summary["hospital_person_days"]
    reading = (
        f"Patients spend {here.quantity.written(here.value)} days in hospital in this scenario; the fewest on these "
        f"maps is {prose.people(lowest[best])}, under “{maps[best].title}”."
    )
    return Report(reading, list(maps.values()), summary)


def _panel(case: Case[AirborneInputs], title: str, *names: str) -> Contour:
    def side(name: str) -> list[float]:
        (low, high), here = _RANGES[name], getattr(case.inputs, name)
        return np.linspace(min(low, here), max(high, here), contour.POINTS).round(7).tolist()

    x, y = (contour.axis(case.inputs, name, side(name)) for name in names)
    drawn = contour.output_map(case.model, case.inputs, x, y, "hospital_person_days")
    return Contour(title, x, y, drawn.quantity, drawn.values, caption="Colours show days in hospital.")
