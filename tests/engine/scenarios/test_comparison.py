import math
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.analysis.curves import against_baseline
from engine.base.errors import InputError, TooLargeError
from engine.inputs import Choice, Inputs, Number, Numbers, Reference, Rows, Text
from engine.model.declaration import About, Analysis, Model
from engine.models import NAMES, get_model
from engine.results.against_baseline import Outcome
from engine.results.profile import Price
from engine.results.result import Answer, Band, Chart, Figure, Note, Quantity, Report, Rule, Run, Series, calendar
from engine.scenarios.comparison import Comparison, is_comparison_link
from engine.scenarios.differences import differing_inputs
from engine.scenarios.scenario import Scenario
from engine.tasks.side_by_side import SideBySide
from tests.strategies import valid_inputs

AIRBORNE = get_model("airborne")


def file(name="A", model="airborne", **inputs):
    return {"v": 1, "model": model, "name": name, "inputs": inputs}


@given(st.data())
def test_any_comparison_survives_its_link_and_its_file(data):
    model = get_model(data.draw(st.sampled_from(NAMES)))
    inputs = data.draw(st.lists(valid_inputs(model, 4), min_size=1, max_size=4))
    names = ["=1+1", "<b>North</b> & #1?", "उत्तर प्रदेश", "a/b %41"]
    baseline = data.draw(st.integers(0, len(inputs) - 1))
    comparison = Comparison(model, dict(zip(names, inputs, strict=False)), baseline, "deaths")
    for link in (f"https://example.org/sub{comparison.link}&utm_source=mail", comparison.link.replace("?", "#")):
        assert is_comparison_link(link)
        assert Comparison.from_link(link) == comparison
    assert list(Comparison.from_file(comparison.to_file()).scenarios.items()) == list(comparison.scenarios.items())


@pytest.mark.parametrize(
    ("parts", "said"),
    [
        ({"scenarios": []}, "list of 1 to 4"),
        ({"scenarios": [file(), file(model="border")]}, "one model, but these are of airborne and border"),
        ({"scenarios": [file(), file("Late", mask_compliance=2)]}, r"In “Late”: .*mask_compliance"),
        ({"scenarios": [file(), 7]}, "In scenario 2"),
        ({"scenarios": [file()], "baseline": 1}, "must be under 1"),
        ({"scenarios": [file()], "basline": 0}, "Did you mean baseline"),
        ({"scenarios": [file()], "v": 99}, "format"),
    ],
)
def test_a_faulty_comparison_is_refused_by_name(parts, said):
    with pytest.raises(InputError, match=said):
        Comparison.from_file(parts)


def test_a_fifth_scenario_and_a_cut_link_are_refused():
    with pytest.raises(TooLargeError, match="Up to 4"):
        Comparison.from_file({"scenarios": [file()] * 5})
    with pytest.raises(InputError, match="cut off"):
        Comparison.from_link(Comparison.from_file({"scenarios": [file()]}).link[:-5])


def test_every_scenario_gets_a_name_of_its_own():
    comparison = Comparison.from_file({"scenarios": [file("A"), file("A"), file(None), file("two\nlines" + "x" * 99)]})
    assert list(comparison.scenarios) == ["A", "A (2)", "Scenario 3", "two lines" + "x" * 71]


def test_a_page_is_compared_with_its_baseline_and_the_newest_kept():
    kept = [file(f"K{share}", mask_compliance=share / 100) for share in (21, 22, 23)]
    kept += [None, file("Faulty", mask_compliance=9), file("Other", "border"), file("Mine", mask_compliance=0.31)]
    scenario = Scenario(AIRBORNE, AIRBORNE.inputs(mask_compliance=0.31), AIRBORNE.inputs(mask_compliance=0.02))
    comparison = Comparison.around(scenario, kept)
    assert list(comparison.scenarios) == ["Baseline", "K22", "K23", "Mine"]
    assert comparison.scenario("Mine") == scenario


@pytest.mark.parametrize(
    ("kind", "value", "baseline", "said"),
    [
        ("people", 80_000.0, 100_000.0, "−20,000 (−20%)"),
        ("people", 350.0, 100.0, "+250 (+250%)"),
        ("people", 12.0, 0.0, "+12"),
        ("people", -50.0, -100.0, "+50"),
        ("people", 100.2, 100.0, "same"),
        ("people", 10_000.7, 10_000.0, "<1 more (<0.1%)"),
        ("people", 2.0, 1000.0, "−998 (>99% less)"),
        ("count", 0, 39, "−39 (−100%)"),
        ("share", 0.3, 0.2, "+10 points (+50%)"),
        ("percent", 10.0, 44.5, "−34.5 points"),
        ("date", date(2030, 3, 1), date(2030, 3, 11), "10 days earlier"),
        ("date", None, date(2030, 3, 11), ""),
    ],
)
def test_differences_are_absolute_and_relative_where_that_means_something(kind, value, baseline, said):
    assert Outcome("x", Quantity("X", kind), {"A": value}, baseline).change("A") == said


class Place(Inputs):
    id = Text("Key", identifier=True)
    name = Text("Name", "")
    beds = Number("Beds", 0.0, (0, 100))


class Road(Inputs):
    origin = Reference("From", table="places")
    destination = Reference("To", table="places")
    cars = Number("Cars", 0.0, (0, 100))


class ToyInputs(Inputs):
    harm = Number("Harm", 100.0, (-1, 1000))
    closed = Number("Closed", 0.0, (0, 99))
    days = Number("Days", 3.0, (1, 9))
    mode = Choice("Mode", "on", {"on": "On", "off": "Off"})
    dial = Number("Dial", 0.0, (0, 9), only_when={"mode": ["on"]})
    places = Rows("Places", (), row=Place, noun="place", allowed=(0, 9))
    roads = Rows("Roads", (), row=Road, noun="road", allowed=(0, 9))
    counts = Numbers("Counts", (), gaps=True)


def toy(better="lower", priced=False):
    """A model that the comparison has never met. Its outcomes are its inputs; below zero it has no harm."""
    outputs = {"harm": Quantity("Harm", better=better), "closed": Quantity("Days closed", "number")}

    def main_view(case, options):
        run, dial = case.run, case.inputs.dial
        bands = [Band("90% band", run.time, run["harm"] - 1, run["harm"] + 1)] * (dial == 3)
        limits = [Rule(f"{place.beds:g} beds", place.beds) for place in case.inputs.places]
        chart = against_baseline(case, "harm", "Harm", rules=limits)
        return Report("", [replace(chart, bands=bands)])

    def simulate(inputs):
        time = calendar(date(2030, 1, 1), int(inputs.days))
        curve = inputs.harm + 0 * time.astype(float)
        series = {"harm": Series(outputs["harm"], curve, main=True)}
        series |= {f"beds_{place.id}": Series(Quantity(f"Beds, {place.name}"), curve) for place in inputs.places}
        values = {"harm": inputs.harm if inputs.harm >= 0 else None, "closed": inputs.closed}
        return Run(time, series, {key: Figure(outputs[key], value) for key, value in values.items()})

    return Model(
        f"toy-{better}-{priced}", "Toy", "How bad?", About("", "", [], [], ""), ToyInputs, {}, simulate, outputs,
        outcomes=None, baseline=lambda inputs: inputs, baseline_text="", map_axes=("harm", "dial"),
        answer=lambda case: Answer("So it goes.", [], ["Dial is high."] * (case.inputs.dial > 5)),
        own_analyses=[Analysis("main", "Main", main_view)],
        price=Price("closed", "closure", "cases") if priced else None,
    )  # fmt: skip


def compared(*scenarios, better="lower", priced=False, **choices):
    named = {name: ToyInputs(**inputs) for name, inputs in zip("ABCD", scenarios, strict=False)}
    return SideBySide(Comparison(toy(better, priced), named, **choices))


def priced(*pairs):
    return compared(*({"harm": harm, "closed": closed} for harm, closed in pairs), priced=True).answer()


@pytest.mark.parametrize(
    ("pairs", "said", "marks"),
    [
        (
            [(100, 0), (80, 10), (50, 26), (90, 12)],
            "“C” has the fewest cases, 50, for 26 days of closure: 2.6 times the price of “B”, which has 80. "
            "“D” is beaten on both counts.",
            ["", "", "", "Beaten on both by “B”"],
        ),
        (
            [(100, 0), (80, 1)],
            "“B” has the fewest cases, 80, for 1 day of closure, against 100 for no closure with “A”.",
            ["", ""],
        ),
        (
            [(100, 5), (80, 5), (80, 9)],
            "“B” has the fewest cases, 80, for 5 days of closure, and no other option costs less.",
            ["“B” has fewer at the same price", "", "“B” has as few at a lower price"],
        ),
        ([(100, 5), (100, 5)], "Harm: 100 in every scenario.", ["", ""]),
    ],
)
def test_gain_and_price_are_given_together_and_beaten_options_are_marked(pairs, said, marks):
    answer = priced(*pairs)
    assert (answer.sentence, [figure.beaten for figure in answer.figures]) == (said, marks)


@given(st.lists(st.tuples(st.integers(1, 5), st.integers(0, 3)), min_size=2, max_size=4))
def test_an_option_is_marked_exactly_when_another_is_no_worse_on_both_and_differs(pairs):
    beaten = [any(other != own and other[0] <= own[0] and other[1] <= own[1] for other in pairs) for own in pairs]
    assert [bool(figure.beaten) for figure in priced(*pairs).figures] == beaten


def test_options_over_different_periods_are_not_marked():
    answer = compared({"closed": 5}, {"harm": 50, "days": 2}, priced=True).answer()
    assert [(figure.price, figure.beaten) for figure in answer.figures] == [
        ("for 5 days of closure", ""),
        ("for no closure", ""),
    ]


@pytest.mark.parametrize(
    ("harms", "choices", "said"),
    [
        ([100, 80, 90], {}, "lowest with “B”, at 80, against 100 with the baseline, “A”."),
        ([100, 80, 80], {}, "lowest with “B” and “C”, at 80, against 100 with the baseline, “A”."),
        ([100, 80], {"baseline": 1}, "none is lower than the baseline, “B”, at 80; highest with “A”, at 100."),
        ([100, 120], {"better": "higher"}, "highest with “B”, at 120, against 100 with the baseline, “A”."),
        ([100, 100.1], {}, "100 in every scenario."),
        ([100, -1], {}, "not every scenario has this figure, so they cannot be ranked on it."),
        ([100], {}, "100 with “A”. There is no other scenario to compare it with yet."),
    ],
)
def test_the_sentence_is_true_whichever_way_the_figures_fall(harms, choices, said):
    assert compared(*({"harm": harm} for harm in harms), **choices).answer().sentence == f"Harm: {said}"


def test_different_dates_and_regions_are_overlaid_and_flagged():
    north, south = ([{"id": "a", "name": name}] for name in ("North", "South"))
    both = compared({"places": north}, {"places": south, "days": 5, "dial": 9}, {}, series="beds_a")
    (chart,) = both.charts()
    assert [(line.name, line.style, len(line.x)) for line in chart.lines] == [("A", "baseline", 4), ("B", "solid", 6)]
    assert chart.caption == "For “B” the curve is “Beds, South”. “C” has no such curve."
    periods, regions, own = both.answer().warnings
    assert "“A”, 1 Jan 2030 to 4 Jan 2030; “B”, 1 Jan 2030 to 6 Jan 2030" in periods
    assert "“Places” lists different rows" in regions
    assert own == "“B”: Dial is high."
    with pytest.raises(InputError, match="Did you mean harm"):
        compared({}, series="harms").charts()


def test_bands_and_limits_come_from_each_scenarios_own_chart():
    few, many = ({"places": [{"id": "a", "beds": beds}]} for beds in (5, 9))
    (chart,) = compared(few | {"dial": 3}, few, many | {"dial": 3, "harm": 50}).charts()
    assert [(band.name, band.high[0], band.colour) for band in chart.bands] == [
        ("A, 90% band", 101, None),
        ("C, 90% band", 51, chart.lines[2].colour),
    ]
    assert [(rule.label, rule.at) for rule in chart.rules] == [("5 beds", 5), ("9 beds in “C”", 9)]


def differences(*scenarios):
    return differing_inputs("", {str(at): ToyInputs(**inputs) for at, inputs in enumerate(scenarios)}).rows


def test_only_inputs_that_differ_and_have_an_effect_are_listed():
    assert differences({"mode": "off", "dial": 1}, {"mode": "off", "dial": 2}) == []
    assert differences({"dial": 1}, {"mode": "off"}) == [["Mode", "On", "Off"], ["Dial", "1", "not used"]]
    assert differences({"counts": [1, None, 3]}, {"counts": [1, None, 4]}) == [
        ["Counts", "3 values; no. 3 is 3", "3 values; no. 3 is 4"]
    ]


def test_tables_differ_cell_by_cell_whatever_their_order():
    north, south = {"id": "n", "name": "North", "beds": 5}, {"id": "s", "name": "South"}
    road = {"origin": "n", "destination": "s"}
    first = {"places": [north, south], "roads": [road]}
    assert differences(first, first | {"places": [south, north]}) == []
    second = {"places": [south, north | {"beds": 7}, {"id": "e"}, {"id": "w"}], "roads": [road | {"cars": 2}]}
    assert differences(first, second) == [
        ["Places, North: Beds", "5", "7"],
        ["Places: e and w", "not included", "included"],
        ["Roads, North to South: Cars", "0", "2"],
    ]


@pytest.mark.parametrize("name", NAMES)
def test_every_model_compares_its_first_and_last_presets(name):
    model = get_model(name)
    first, *_, last = (model.preset(key) for key in model.presets)
    both = SideBySide(Comparison(model, {"A": first, "B": last}))
    blocks = both.report().blocks
    assert ["A", "B"] in ([line.name for line in block.lines[:2]] for block in blocks if isinstance(block, Chart))
    assert both.differing_inputs().rows
    has_r = any(key.startswith(("r0", "r_")) for key in model.outputs)
    assert ("one case infects" in "".join(b.text for b in blocks if isinstance(b, Note))) == has_r
    headline = next(iter(model.outputs))
    alone = [float(model.outcomes([inputs])[headline][0]) for inputs in (first, last)]
    if all(map(math.isfinite, alone)):
        assert both.outcomes[0].difference("B") == pytest.approx(alone[1] - alone[0], abs=1e-4 * max(map(abs, alone)))
