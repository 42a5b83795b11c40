import csv
import gc
import json

import pytest
from flask import Flask
from hypothesis import given, settings
from hypothesis import strategies as st

from components.web import failures
from components.web.pages.your_data.routes import routes
from engine.base import limits
from engine.base.errors import BusyError
from engine.readers.series.data_file import DataFile
from engine.runtime import workload
from engine.scenarios.scenario import Scenario
from tests import made_up_files as made
from tests.made_up_files import POPULATION, TRUE_R, weekly

BOTH = list(TRUE_R)


@pytest.fixture(scope="module")
def client():
    server = Flask(__name__)
    server.config["MAX_CONTENT_LENGTH"] = limits.BODY_BYTES
    server.register_blueprint(routes)
    failures.add_handlers(server)
    return server.test_client()


def sent(client, files, **asked):
    listed = [{"name": name, "size": len(content)} for name, content in files.items()]
    body = b"".join([json.dumps({"files": listed, **asked}).encode(), b"\n", *files.values()])
    return client.post("/_data/read", data=body)


def read(client, files, **asked):
    response = sent(client, {"counts": files} if isinstance(files, bytes) else files, **asked)
    assert response.status_code == 200, response.json
    return response.json


def totals(reply):
    return {own["key"]: {"cases": own["cases"], "deaths": own["deaths"]} for own in reply["regions"]}


def guesses(series):
    return {control["name"]: control["value"] for control in series["controls"]}


def region(key="Northvale", assumptions=None, **people):
    weeks = {"key": key, "last_date": "2025-04-13", **weekly(key)}
    return weeks | {"people": {"population": POPULATION, **people}, "assumptions": assumptions}


def check(client, *regions, **more):
    return client.post("/_data/check", json={"regions": regions, **more}).json


def test_several_regions_are_offered_and_none_is_guessed(client):
    reply = read(client, made.long_table())
    assert (reply["offered"], reply["unpicked"], reply["regions"]) == (BOTH, True, [])


@pytest.mark.parametrize("file", [made.long_table, made.sheet_for_each_region])
def test_each_chosen_region_gives_its_own_weeks(client, file):
    reply = read(client, file(), regions=BOTH)
    assert reply["offered"] == BOTH
    assert totals(reply) == {name: weekly(name) for name in BOTH}


def test_the_guesses_and_the_rows_left_out_are_shown(client):
    cases, deaths = read(client, made.long_table(), regions=["Southport"])["series"]
    expected = {"column": "New cases", "kind": "per-period", "day_order": "dmy", "header_row": 2}
    assert guesses(cases).items() >= expected.items()
    assert guesses(deaths)["column"] == "New deaths"
    assert [row[2:] for row in cases["view"]["blocks"][1]["rows"]] == [
        ["Row 1", "Daily bulletin"],
        ["Row 199", "Source: made up"],
    ]


def test_every_offered_correction_gets_an_answer_and_can_be_taken_back(client):
    file = made.long_table()
    for index, series in enumerate(read(client, file, regions=["Northvale"])["series"]):
        for control in series["controls"]:
            for value, _ in control["options"] or [(0, ""), (50, "")]:
                choices = [{}] * index + [{control["name"]: value}]
                after = read(client, file, regions=["Northvale"], choices=choices)["series"][index]
                assert guesses(after)[control["name"]] == value


def test_a_correction_to_the_kind_of_cases_leaves_the_deaths_alone(client):
    found = totals(read(client, made.long_table(), regions=["Northvale"], choices=[{"kind": "cumulative"}]))
    sundays = made.daily("Northvale", "cases")[6::7]
    assert found["Northvale"]["cases"][-1] == sundays[-1] - sundays[-2]
    assert found["Northvale"]["deaths"] == weekly("Northvale")["deaths"]


def test_deaths_can_be_left_out(client):
    reply = read(client, made.long_table(), regions=["Northvale"], one_series=True)
    assert totals(reply)["Northvale"] == weekly("Northvale") | {"deaths": []}


@pytest.mark.parametrize("order", [1, -1])
def test_two_files_are_told_apart_by_their_names(client, order):
    files = [("confirmed_global.csv", made.dates_across("cases")), ("deaths_global.csv", made.dates_across("deaths"))]
    found = totals(read(client, dict(files[::order]), regions=["Southport"]))["Southport"]
    assert found == {measure: weeks[1:] for measure, weeks in weekly("Southport").items()}  # a total opens week 2


def test_a_second_file_of_cases_is_not_silently_taken_for_deaths(client):
    files = dict.fromkeys(["cases.csv", "confirmed.csv"], made.dates_across("cases"))
    assert "name says cases" in read(client, files, regions=["Southport"])["series"][1]["view"]["warnings"][0]


def test_unnamed_counts_are_asked_about(client):
    file = made.dates_across("deaths")
    reply = read(client, file, regions=["Northvale"])
    assert (reply["series"][0]["question"]["name"], reply["regions"]) == ("measure", [])
    answered = read(client, file, regions=["Northvale"], choices=[{"measure": "deaths"}])
    assert totals(answered)["Northvale"] == {"cases": [], "deaths": weekly("Northvale")["deaths"][1:]}


def test_regions_end_on_the_last_date_that_all_reach(client):
    reply = read(client, made.long_table(days_short=7), regions=BOTH)
    assert {own["last_date"] for own in reply["regions"]} == {"2025-04-06"}
    assert totals(reply)["Northvale"]["cases"] == weekly("Northvale")["cases"][:-1]
    assert "Counts after 6 Apr 2025 are not used" in reply["weeks"]["warnings"][0]


def test_a_region_that_stopped_long_ago_does_not_hold_back_the_rest(client):
    reply = read(client, made.long_table(days_short=21), regions=BOTH, shown="Southport")
    assert (totals(reply), reply["unread"]) == ({"Northvale": weekly("Northvale")}, ["Southport"])
    assert "end on 23 Mar 2025" in reply["problem"]


def test_days_after_the_last_date_to_use_are_left_out(client):
    reply = read(client, made.long_table(), regions=["Northvale"], until="2025-03-30")
    assert totals(reply)["Northvale"]["cases"] == weekly("Northvale")["cases"][:-2]


def test_the_example_is_labelled_synthetic(client):
    reply = read(client, {}, example=True)
    assert "Synthetic" in reply["about"]
    assert (reply["regions"][0]["name"], len(reply["regions"][0]["deaths"])) == ("Synthetic example", 40)


def test_an_installed_series_is_read_and_credited(client, tmp_path, monkeypatch):
    monkeypatch.setenv("EPIROUTE_DATA_DIR", str(tmp_path))
    name = "india_pakistan_daily.csv"
    assert "epiroute data download" in sent(client, {}, installed=name).json["error"]["message"]
    rows = (f"{day},India,{10 * count},{count}" for count, day in enumerate(made.DAYS))
    (tmp_path / name).write_text("\n".join(["date,region,confirmed,deaths", *rows]))
    reply = read(client, {}, installed=name)
    assert "JHU CSSE" in reply["about"]
    assert totals(reply) == {"": {"cases": [70] * 13, "deaths": [7] * 13}}
    (tmp_path / "other.csv").write_bytes(made.long_table())
    assert sent(client, {}, installed="other.csv").status_code == 400


def test_the_published_samples_give_their_known_totals(client, outside_files):
    with (outside_files / "samples/expected.csv").open(encoding="utf-8") as lines:
        for row in csv.DictReader(lines):
            file = {row["file"]: (outside_files / "samples" / row["file"]).read_bytes()}
            picked = [name for name in read(client, file)["offered"] if name == row["region"]]
            answers = [{"column": "Dengue"}] * (row["column_in_file"] == "Dengue")  # one disease of many is a question
            found = {own["measure"]: own for own in read(client, file, regions=picked, choices=answers)["series"]}
            sentence = found[row["measure"].split()[-1]]["view"]["reading"]
            assert sentence.startswith(f"{row['dates']} ")
            assert sentence.endswith(f" {int(row['total']):,}.")


def test_a_file_may_pass_the_usual_limit_on_a_body_but_not_its_own(client):
    padded = made.long_table() + (b"\n" + b" " * 1000) * (limits.BODY_BYTES // 1000)
    assert read(client, {"padded.csv": padded})["offered"] == BOTH
    assert not [kept for kept in gc.get_objects() if type(kept) is DataFile and kept.name == "padded.csv"]
    # The body is never sent: the stated length is enough for a refusal.
    response = client.post("/_data/read", environ_overrides={"CONTENT_LENGTH": str(limits.UPLOAD_BYTES + 10**6)})
    assert response.status_code == 413
    assert "50 MB" in response.json["error"]["message"]


def test_a_busy_server_asks_for_patience(client, monkeypatch):
    def full():
        raise BusyError("Busy")

    monkeypatch.setattr(workload, "heavy", full)
    assert sent(client, {"counts": made.long_table()}).status_code == 429
    assert {client.post(f"/_data/{name}", json=region()).status_code for name in ("check", "backtest")} == {429}


def test_the_fit_finds_each_regions_r(client):
    for name, truth in TRUE_R.items():
        reply = check(client, *map(region, BOTH), shown=name)
        assert float(reply["forecast"]["figures"][0]["text"]) == pytest.approx(truth, abs=0.1)


def test_the_plan_holds_the_fitted_regions_and_names_the_rest(client):
    plan = check(client, region(name="Northvale", free_beds=900), region("Southport", population=""))["plan"]
    scenario = Scenario.from_file(plan["file"])
    assert [(own.name, own.free_beds) for own in scenario.inputs.regions] == [("Northvale", 900)]
    assert plan["address"] == scenario.link
    assert "“Southport”" in plan["view"]["warnings"][0]


@pytest.mark.parametrize(("population", "doubted"), [(2 * POPULATION, True), (POPULATION, False)])
def test_a_region_that_may_be_the_total_of_the_others_is_doubted(client, population, doubted):
    plan = check(client, *map(region, BOTH), region(population=population) | {"key": "Nation"})["plan"]
    assert any("“Nation” has about as many" in warning for warning in plan["view"]["warnings"]) == doubted


def test_the_planner_refits_with_the_assumptions_that_were_checked(client):
    assumed = {"case_share": 0.25, "estimate_immune": False, "immune": 0.4, "ignore_last_cases": True}
    plan = check(client, region(assumptions=assumed | {"outlook": "no_reaction"}))["plan"]
    inputs = Scenario.from_link(plan["address"]).inputs
    assert inputs.outlook == "no_reaction"
    assert inputs.reported[0].stored().items() >= (assumed | weekly("Northvale")).items()


@pytest.mark.parametrize(
    ("people", "reason"),
    [
        ({"population": None}, "Enter the population"),
        ({"population": "5 lakh"}, "“5 lakh”"),
        ({"population": 5000}, "Check the population"),
        ({"free_beds": -1}, "Free hospital beds"),
    ],
)
def test_without_a_fit_there_is_a_reason_and_no_plan(client, people, reason):
    reply = check(client, region(**people))
    assert (reply["forecast"]["r"], reply["plan"]) == (None, None)
    assert reply["forecast"]["sentence"].startswith("The forecast for the week ending 11 May 2025")
    assert reason in reply["refusal"]


def test_a_faulty_assumption_is_named_and_the_rest_are_kept(client):
    reply = check(client, region(assumptions={"case_share": 7, "outlook": "no_reaction"}))
    assert "Using 10% instead" in dict(reply["problems"])["Northvale"]["case_share"]
    assert reply["forecast"]["sentence"].startswith("With no reaction")


def test_pasted_populations_find_their_regions(client):
    text = "Free beds\tDistrict\tPopulation\n900\tNORTHVALE\t12,34,567\n5\tElsewhere\t10"
    reply = client.post("/_data/people", json={"regions": BOTH, "text": text}).json
    assert reply == {
        "people": [["Northvale", {"population": 1_234_567, "free_beds": 900}]],
        "notes": ["No row names “Southport”."],
    }


def test_a_back_test_with_too_few_weeks_says_so(client):
    short = region() | {"cases": [50] * 6, "deaths": []}
    assert "at least 7 weeks" in client.post("/_data/backtest", json={"regions": [short]}).json["reading"]


def test_a_country_fills_in_populations_coordinates_and_ages_for_the_regions_that_it_has(client):
    regions = [region(name="Delhi", population=""), region("Southport", population="")]
    asked = {"regions": [*regions, region(name="bihar", population=9e7) | {"key": "B"}], "country": "India"}
    reply = client.post("/_data/check", json=asked).json
    inputs = Scenario.from_file(reply["plan"]["file"]).inputs
    delhi, bihar = inputs.regions
    assert reply["populations"] == [["Northvale", delhi.population]]
    assert (delhi.population, bihar.population) == (pytest.approx(21e6, rel=0.15), 9e7)
    assert (delhi.latitude, bihar.longitude) == pytest.approx((28.6, 85.6), abs=0.5)
    assert (len(inputs.ages), inputs.country) == (5, "India")
    assert "“Southport”" in reply["setting"][-1]


def test_a_plan_to_update_gives_back_its_ticks_people_and_assumptions(client):
    north = region(name="The North", free_beds=900, assumptions={"case_share": 0.2, "ignore_last_cases": True})
    link = check(client, north, region("Southport", assumptions={"case_share": 0.2}))["plan"]["address"]
    entered = client.post("/_data/plan", json={"plan": link, "offered": ["Eastend", *BOTH]}).json["entered"]
    assert entered["regions"] == BOTH
    assert entered["people"][0] == ["Northvale", {"name": "The North", "population": POPULATION, "free_beds": 900}]
    assert entered["assumptions"] == {"case_share": 0.2, "outlook": "no_new_measures"}
    assert entered["ownAssumptions"] == [[name, {}] for name in BOTH]


def test_the_download_has_every_region_with_or_without_a_population(client):
    reply = client.post("/_data/download", json={"regions": [region(), region("Southport", population="")]}).json
    assert {row["region"] for row in reply["json"]["forecast"]} == set(BOTH)
    assert len(reply["csv"].splitlines()) == 1 + 2 * 2 * 4 * 23


_JUNK = st.recursive(
    st.none() | st.booleans() | st.integers(-2, 2**63) | st.sampled_from([0.5, "", "x", "Northvale", "cases"]),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from(["size", "name", "where", "year", "encoding", "population", "immune"]), inner)
    ),
    max_leaves=4,
)


@settings(max_examples=120)
@given(st.sampled_from(["files", "choices", "regions", "shown", "until", "installed", "one_series"]), _JUNK)
def test_any_request_to_read_is_answered_or_refused(client, key, junk):
    file = made.long_table()
    asked = {"files": [{"size": len(file)}], "regions": ["Northvale"], key: junk}
    assert client.post("/_data/read", data=json.dumps(asked).encode() + b"\n" + file).status_code in (200, 400)


@settings(max_examples=60)
@given(st.sampled_from(["key", "last_date", "cases", "people", "assumptions"]), _JUNK)
def test_any_request_to_fit_is_answered_or_refused(client, key, junk):
    assert client.post("/_data/check", json={"regions": [region() | {key: junk}]}).status_code in (200, 400)
