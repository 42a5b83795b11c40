"""The network's reproduction number as tabs: where it stands, and how it moves with migration."""

import contextlib

import numpy as np

from engine.analysis.contour import R_IS_ONE
from engine.analysis.levers import quantity_of, steps
from engine.analysis.reproduction import EXPLANATION
from engine.base import prose
from engine.base.errors import CannotComputeError, InputError
from engine.inputs import Choice, Inputs
from engine.model.declaration import Case, NoOptions
from engine.models.cities.inputs import CitiesInputs
from engine.models.cities.outputs import OUTPUTS
from engine.models.cities.overview import TOTAL_COLOUR
from engine.models.cities.presets import R0_FIGURES
from engine.models.cities.rates import rates_of
from engine.models.cities.reproduction import METHODS, along_route, methods_for, network_r0, paper_r0
from engine.results.result import Chart, Figure, Line, Note, Quantity, Report, Rule, Table

SWEPT_RATES = np.arange(1, 101) / 100
_R, _R0 = Quantity("R, nobody immune", "number"), Quantity("R₀", "number")
_MEANINGS = {
    "initial": "Everyone in the cities on day 0. It describes the run on screen.",
    "equilibrium": "Where births, deaths and migration would settle with no disease.",
    "printed": "As the paper has it, counting those who leave a city but not those who arrive.",
    "closed_form": "The paper's state and its algebra, with the slips in our copy kept.",
}


def parts(case: Case[CitiesInputs], options: NoOptions) -> Report:
    return _by_method(case.inputs) if case.inputs.is_paper else _by_city(case.inputs)


def _by_city(inputs: CitiesInputs) -> Report:
    network = inputs.network
    when_open, when_closed = network_r0(inputs), network_r0(inputs, closed=True)
    order = np.argsort(-network.contact, kind="stable")
    alone = inputs.r0 * network.contact[order]
    places = ["The whole network", *(f"{network.names[city]} on its own" for city in order)]
    values = zip(places, [when_open, *alone], [when_closed, *alone * (1 - inputs.contact_cut)], strict=True)
    table = Table(
        "People one case infects, with nobody immune",
        [Quantity("Place", "text"), Quantity("Open (R₀)", "number"), Quantity("Closed", "number")],
        [[place, float(opened), float(closed)] for place, opened, closed in values],
        caption=f"Closing cuts contact by {prose.share(inputs.contact_cut)} and travel by "
        f"{prose.share(inputs.travel_cut)}. Travel mixes the cities' values; it cannot raise the highest.",
    )
    outcome = (
        "below 1, so cases fall while closed" if when_closed < 1 else "not below 1, so closing alone does not stop it"
    )
    reading = (
        f"One case infects {prose.number(when_open)} people with every city open and {prose.number(when_closed)} "
        f"with every city closed: {outcome}."
    )
    summary = {
        key: Figure(OUTPUTS[key], value) for key, value in (("r0_network", when_open), ("r_closed", when_closed))
    }
    return Report(reading, [table, Note(EXPLANATION)], summary)


def _by_method(inputs: CitiesInputs) -> Report:
    values = {method: paper_r0(inputs, method) for method in methods_for(inputs)}
    table = Table(
        "R₀ by each method",
        [Quantity("Method", "text"), _R0, Quantity("Who is counted as susceptible", "text")],
        [[METHODS[method], value, _MEANINGS[method]] for method, value in values.items()],
        caption="Distancing plays no part in R₀, as it acts only once there are cases.",
    )
    reading = (
        f"The run on screen starts with an R₀ of {prose.number(values['initial'])}; the paper's method gives "
        f"{prose.number(values['printed'])}, as it counts a different number of people as susceptible."
    )
    summary = {f"r0_{method}": Figure(Quantity(METHODS[method], "number"), value) for method, value in values.items()}
    return Report(reading, [table, Note(EXPLANATION)], summary)


class CurveOptions(Inputs):
    curve = Choice(
        "Settings",
        "scenario",
        {
            "scenario": "This scenario",
            "fig1": "The paper's Fig 1",
            "fig7": "The paper's Fig 7",
            "fig7_inset": "The paper's Fig 7, inset",
        },
        offered=lambda inputs: ["scenario", *(R0_FIGURES if inputs.is_paper else ())],
        help="The paper's figures use its own settings, not this scenario's.",
    )


def against_migration(case: Case[CitiesInputs], options: CurveOptions) -> Report:
    inputs = R0_FIGURES.get(options.curve, case.inputs)
    if len(inputs.network.ids) < 2:
        raise CannotComputeError("Migration needs at least two cities. Add one under “Cities and travel”.")
    return _along_route(inputs, options.curve == "scenario") if inputs.is_paper else _along_travel(inputs)


def _along_travel(inputs: CitiesInputs) -> Report:
    lever, variants = CitiesInputs.travel_multiplier, [inputs]
    for multiplier in steps(lever, inputs, 41):
        with contextlib.suppress(InputError):  # more travel than a city can send
            variants += [inputs.replace(travel_multiplier=multiplier)] * (multiplier != inputs.travel_multiplier)
    if len(variants) < 2:
        raise CannotComputeError("The cities cannot send the travellers in their table. Lower them to compare levels.")
    variants.sort(key=lambda variant: variant.travel_multiplier)
    x = np.array([variant.travel_multiplier for variant in variants])
    when_open, when_closed = (np.array([network_r0(v, closed=closed) for v in variants]) for closed in (False, True))
    actions = [{lever.name: multiplier} for multiplier in x.tolist()]
    lines = [
        Line("Every city open", x, when_open, colour=TOTAL_COLOUR, actions=actions),
        Line("Every city closed", x, when_closed, "dashed", TOTAL_COLOUR, actions),
    ]
    here = Rule("This scenario", inputs.travel_multiplier, "x")
    chart = Chart("The network's R against travel", quantity_of(lever), _R, lines, rules=[R_IS_ONE, here])
    least, most, reach = prose.number(when_open[0]), prose.number(when_open[-1]), prose.number(x[-1])
    reading = (
        f"Network R₀ stays at {least} from no travel to {reach} times the usual amount."
        if least == most
        else f"Network R₀ goes from {least} with no travel to {most} at {reach} times the usual amount: "
        "travel changes where and when the outbreak lands, and averages the cities' contact."
    )
    return Report(reading, [chart, Note(EXPLANATION)])


def _along_route(inputs: CitiesInputs, is_scenario: bool) -> Report:
    curves = {method: along_route(inputs, method, SWEPT_RATES) for method in methods_for(inputs)}
    drawn = {method: curve for method, curve in curves.items() if curve.all()}  # 0 has no place on a log axis
    lines = [
        Line(METHODS[method], SWEPT_RATES, curve, "solid" if index < 2 else "dashed", TOTAL_COLOUR - index)
        for index, (method, curve) in enumerate(drawn.items())
    ]
    names, here = inputs.network.names, float(rates_of(inputs).matrix()[0, -1])
    chart = Chart(
        "R₀ against one migration rate, by each method",
        Quantity(f"Daily rate from {names[-1]} to {names[0]}", "number"),
        _R0,
        lines,
        rules=[Rule("This scenario", here, "x")] if is_scenario and here <= 1 else [],
        log_y=True,
        caption="The other rates stay as they are. The true disease-free state moves only as uneven migration "
        "crowds one city, so draw no policy message from it.",
    )
    method = list(drawn)[-1]  # the paper's own, unless no births make it 0
    curve = drawn[method]
    lowest = int(curve.argmin())
    reading = (
        f"By “{METHODS[method]}”, R₀ is {prose.number(curve[0])} at a rate of 0.01, is lowest "
        f"({prose.number(curve[lowest])}) at {SWEPT_RATES[lowest]:g} and is {prose.number(curve[-1])} at 1."
    )
    summary = {
        f"lowest_at_{method}": Figure(Quantity(f"{METHODS[method]}: rate of lowest R₀", "number"), float(at))
        for method, at in ((method, SWEPT_RATES[curve.argmin()]) for method, curve in drawn.items())
    }
    return Report(reading, [chart, Note(EXPLANATION)], summary)
