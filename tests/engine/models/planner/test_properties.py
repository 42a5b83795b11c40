"""What holds for any regions and any measures."""

import numpy as np
import pytest
from hypothesis import given, settings

from engine.base.errors import InputError, TooLargeError
from engine.models import get_model
from engine.models.planner.dynamics.batch import daily_states, pack
from engine.models.planner.inputs.core import MOST_SPREAD
from engine.models.planner.inputs.plan import PlannerInputs
from tests.engine.models.planner import reference
from tests.engine.models.planner.scenarios import NOTHING, any_plan, own_regions, ring, run_of

MODEL = get_model("planner")
EVERYWHERE = ("living", "dead", "in_transit", "in_quarantine")


def near(expected, inputs):
    """Within the solver's tolerance, which for a small group is set by the large ones that feed it."""
    return pytest.approx(expected, rel=1e-3, abs=0.01 + 1e-7 * inputs.population)


@settings(max_examples=60)
@given(own_regions())
def test_people_are_conserved_and_never_negative(inputs):
    run, batch = MODEL.simulate(inputs), pack([inputs])
    everyone = sum(run[key] for key in EVERYWHERE) - run["imported"]
    assert everyone == pytest.approx(inputs.population, rel=1e-7, abs=0.01)
    assert all(np.isfinite(series.values).all() and (series.values >= 0).all() for series in run.series.values())
    # A run cuts round-off at zero, so look at the solver's own states too.
    assert daily_states(batch).min() > -0.01 - 1e-9 * inputs.population


@settings(max_examples=20)
@given(own_regions())
def test_a_second_implementation_agrees(inputs):
    """Of the plain model, which has none of the parts that are off by default."""
    inputs = inputs.replace(**{name: field.default for name, field in inputs.fields.items() if field.off_by_default})
    run, expected = MODEL.simulate(inputs), reference.Reference(inputs).solve()
    rows = {"susceptible": reference.S, "vaccinated": reference.V, "in_hospital": reference.H, "dead": reference.D}
    for at, region in enumerate(inputs.regions):
        for key, row in (rows | {"infections": reference.INFECTIONS}).items():
            assert run[f"{key}_{region.id}"] == near(expected[:, row, at], inputs), key


@given(own_regions())
def test_the_order_of_rows_changes_nothing(inputs):
    turned = inputs.replace(**{name: getattr(inputs, name)[::-1] for name in ("regions", "links", "returns")})
    run, other = MODEL.simulate(inputs), MODEL.simulate(turned)
    for key, series in run.series.items():
        assert other[key] == pytest.approx(series.values, rel=1e-4, abs=0.01), key
    for key in MODEL.outputs:
        assert other.number(key) == pytest.approx(run.number(key), rel=1e-4, abs=0.01, nan_ok=True), key


@given(own_regions())
def test_a_longer_run_leaves_earlier_days_as_they_were(inputs):
    run, longer = MODEL.simulate(inputs), MODEL.simulate(inputs.replace(days=inputs.days + 9))
    for key, series in run.series.items():
        assert np.array_equal(longer[key][: inputs.days + 1], series.values), key


@settings(max_examples=25)
@given(any_plan())
def test_keeping_yesterdays_measures_is_like_working_them_out_again(inputs):
    """A season too faint to matter makes every morning a new one."""
    kept = inputs.replace(returns=[], seasonal_swing=0)
    run, afresh = MODEL.simulate(kept), MODEL.simulate(kept.replace(seasonal_swing=1e-13))
    for key in ("infections", "dead", "in_hospital"):
        assert run[key] == near(afresh[key], inputs), key


def test_each_lane_of_a_batch_keeps_its_own_trigger():
    runs = [MODEL.preset("hospital_trigger").replace(trigger_close=level) for level in (0.15, 0.25, 0.8)]
    closed = MODEL.outcomes(runs)["days_closed"]
    assert closed.tolist() == [MODEL.simulate(run).number("days_closed") for run in runs]
    assert len(set(closed)) == 3


def test_moving_every_date_together_changes_no_number():
    run = run_of(days=120)
    dates = {"start_date": "2026-07-01", "lockdown_date": "2026-08-22", "mask_date": "2026-07-15"}
    dates |= {"vaccination_date": "2026-08-15", "treatment_date": "2026-07-01", "return_date": "2026-08-29"}
    assert np.array_equal(run_of(days=120, **dates)["in_hospital"], run["in_hospital"])


def test_repeated_links_add():
    whole = {"origin": "delhi", "destination": "bihar", "migrants_per_day": 800, "visitors": 2000}
    half = whole | {"migrants_per_day": 400, "visitors": 1000}
    assert run_of(links=[half, half])["dead_bihar"] == pytest.approx(run_of(links=[whole])["dead_bihar"], rel=1e-5)


def test_an_origin_with_too_few_people_leaves_workers_waiting():
    regions = [{"id": "camp", "population": 1000}, {"id": "home", "population": 1e6}]
    route = {"origin": "camp", "destination": "home", "workers": 50_000, "km": 100, "train_per_day": 5000}
    run = run_of(**NOTHING | {"regions": regions, "returns": [route]})
    assert run.number("workers_moved") == pytest.approx(1000, abs=1)
    assert run.number("workers_waiting") == pytest.approx(49_000, abs=1)


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"links": [{"origin": "delhi", "destination": "bihar", "migrants_per_day": 1e9}]}, "Migration out of Delhi"),
        ({"links": [{"origin": "delhi", "destination": "bihar", "visitors": 1e9}]}, "90% of the people of Delhi"),
        ({"journey_contact": 10, "transmission_scale": 3}, "On journeys from Delhi and Maharashtra"),
        ({"days": 55}, "before the start of the organised return"),
        ({"return_date": "2029-12-30"}, "Departures dated before the first day"),
    ],
)
def test_a_run_says_when_it_did_other_than_it_was_asked(changes, warning):
    (found,) = run_of(**changes).warnings
    assert warning in found


@pytest.mark.parametrize(
    ("region", "column", "words"),
    [
        ({"exposed": 600, "recovered": 600}, "population", "more than its population"),
        ({"r0": 20, "transmission_by_day": [1, 4]}, "r0", f"most allowed is {MOST_SPREAD:g}"),
    ],
)
def test_an_impossible_region_is_named(region, column, words):
    regions = [{"id": "fine", "population": 1000}, {"id": "odd", "name": "Oddtown", "population": 1000} | region]
    with pytest.raises(InputError, match=f"Oddtown.*{words}") as refusal:
        PlannerInputs(**NOTHING, regions=regions)
    assert (refusal.value.input, refusal.value.row, refusal.value.column) == ("regions", 1, column)


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"trigger_open": 0.5}, "trigger_open"),
        ({"links": [{"origin": "delhi", "destination": "delhi"}]}, "links"),
        ({"returns": [{"origin": "delhi", "destination": "goa", "workers": 1, "km": 1}]}, "returns"),
    ],
)
def test_rules_between_inputs_name_the_one_to_mend(changes, name):
    with pytest.raises(InputError) as refusal:
        PlannerInputs(**changes)
    assert refusal.value.input == name


def test_more_than_a_hundred_regions_are_refused():
    with pytest.raises(TooLargeError, match="101"):
        PlannerInputs(**ring(101))
