"""The paper's measures, alone and combined."""

from engine.model.declaration import Preset
from engine.models.airborne.inputs import AirborneInputs
from engine.models.airborne.levers import BASELINE_LEVERS
from engine.results.result import Changes

_CASES: dict[str, Changes] = {
    "a": {"mask_type": "cloth", "mask_compliance": 0.25},
    "b": {"mask_type": "cloth", "mask_compliance": 0.5},
    "c": {"mask_type": "surgical", "mask_compliance": 0.25},
}
MASK_NAMES = {"cloth": "cloth", "surgical": "surgical", "n95": "N95"}


def _strategy(number: str, case: str, adds: str, **levers: float) -> tuple[str, Changes]:
    masks = _CASES[case]
    label = f"{number}-{case}: {masks['mask_type']} masks on {masks['mask_compliance']:.0%}, {adds}"
    return label, masks | {"vaccination_rate": 0.005} | levers


def _strategies() -> dict[str, tuple[str, Changes]]:
    found = {f"strategy-1{case}": _strategy("I", case, "vaccine") for case in _CASES}
    for case in _CASES:
        found[f"strategy-2{case}"] = _strategy("II", case, "vaccine, treatment", treatment_speedup=1.1)
    for arrivals in (5, 10):
        adds, levers = f"treatment, {arrivals} arrivals", {"treatment_speedup": 1.1, "infected_arrivals": arrivals}
        for case in _CASES:
            found[f"strategy-3{case}-{arrivals}"] = _strategy("III", case, f"vaccine, {adds}", **levers)
        found[f"strategy-4b-{arrivals}"] = _strategy(
            "IV", "b", f"vaccine for the recovered too, {adds}", vaccination_rate_recovered=0.01, **levers
        )
    return dict(sorted(found.items(), key=lambda item: item[0][:10]))


STRATEGIES = _strategies()  # the paper's Table 4: name -> label and levers


def _all_but(*names: str) -> tuple[str, ...]:
    return tuple(name for name in AirborneInputs.fields if name not in names)


def _one_lever(group: str, label: str, changes: Changes, *resets: str) -> Preset:
    return Preset(label, changes, group=group, keeps=_all_but(*changes, *resets))


_DISTRICT = _all_but(*BASELINE_LEVERS, "mask_type", "measures_start", "end_date")
PRESETS = {
    "baseline": Preset("Baseline", {}, "The levers where the paper leaves them.", keeps=_DISTRICT),
    "favoured": Preset(
        "The authors' choice",
        STRATEGIES["strategy-4b-5"][1],
        "Cloth masks on half the people, faster vaccination and treatment, and 5 infected arrivals a day.",
        keeps=_DISTRICT,
    ),
    "spring": Preset(
        "Before the spring wave",
        STRATEGIES["strategy-1b"][1] | {"measures_start": "2021-04-01"},
        "Our extension of the paper: cloth masks on half the people and faster vaccination, from 1 Apr 2021.",
        keeps=_DISTRICT,
    ),
    **{
        name: Preset(label, levers, group="The paper's strategies", keeps=(*_DISTRICT, "measures_start", "end_date"))
        for name, (label, levers) in STRATEGIES.items()
    },
    **{
        f"masks-{kind}": _one_lever("Change one measure", f"Wear {name} masks", {"mask_type": kind}, "mask_efficacy")
        for kind, name in MASK_NAMES.items()
    },
    **{
        f"wearing-{share}": _one_lever("Change one measure", f"{share}% wear masks", {"mask_compliance": share / 100})
        for share in (25, 50, 75)
    },
    **{
        f"arrivals-{count}": _one_lever(
            "Change one measure", f"Infected arrivals: {count} a day", {"infected_arrivals": count}
        )
        for count in (1, 5, 10)
    },
}
