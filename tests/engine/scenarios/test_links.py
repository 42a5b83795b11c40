"""Links and scenario files: programs are refused, and pages are told what was used instead."""

from datetime import date

import pytest

import engine
from engine.base.errors import InputError
from engine.scenarios.scenario import Draft, Scenario

LINK = "/airborne?v=1&district=chennai&mask_compliance=0.5&measures_start=2021-04-01"
FILE = {
    "v": 1,
    "model": "airborne",
    "inputs": {"district": "chennai", "mask_compliance": 0.5, "measures_start": "2021-04-01"},
}


def test_the_three_spellings_are_one_value():
    model = engine.get_model("airborne")
    inputs = model.inputs(district="chennai", mask_compliance=0.5, measures_start=date(2021, 4, 1))
    assert Scenario.from_link(LINK) == Scenario.from_file(FILE) == Scenario(model, inputs)
    assert Scenario.from_link(LINK).to_file() == FILE
    assert sorted(Scenario.from_file(FILE).link.split("&")) == sorted(LINK.split("&"))


@pytest.mark.parametrize(
    "link",
    [
        f"https://health.example/tools/epiroute{LINK}",
        f"{LINK}&utm_source=mail&fbclid=1&gclid=2",
        LINK.replace("v=1&", ""),
        LINK.replace("?", "#"),
        LINK.replace("?", "/?"),
        f" {LINK}#results\n",
    ],
)
def test_what_mail_and_proxies_do_to_a_link_changes_nothing(link):
    assert Scenario.from_link(link) == Scenario.from_file(FILE)


def test_inputs_are_frozen():
    with pytest.raises(AttributeError, match="frozen"):
        Scenario.from_link(LINK).inputs.mask_compliance = 1


FAULTS = [
    ("mask_complaince=0.5", "mask_complaince", "Did you mean mask_compliance?"),
    ("mask_compliance=50", "mask_compliance", "from 0 to 1"),
    ("mask_compliance=", "mask_compliance", "it is empty"),
    ("mask_compliance=0.", "mask_compliance", "“0.”"),
    ("mask_compliance=nan", "mask_compliance", "“nan”"),
    ("mask_compliance=0.1&mask_compliance=0.2", "mask_compliance", "second, different value"),
    ("measures_start=2021-04-", "measures_start", "a date from"),
    ("measures_start=2021-02-30", "measures_start", "a date from"),
    ("baseline=eJyr", "baseline", "baseline"),
    ("tab=nothing", "tab", "nothing"),
]


@pytest.mark.parametrize(("query", "name", "says"), FAULTS)
def test_a_program_is_refused_with_the_name_of_the_input(query, name, says):
    with pytest.raises(InputError) as refusal:
        Scenario.from_link(f"/airborne?district=chennai&{query}")
    assert refusal.value.input == name.replace("tab", "analysis")
    assert says in refusal.value.message


@pytest.mark.parametrize(("query", "name", "says"), FAULTS)
def test_a_page_names_the_fault_and_keeps_the_other_inputs(query, name, says):
    view, (problem,) = Draft.from_link(f"/airborne?district=chennai&{query}").repaired()
    assert view.scenario.inputs.district == "chennai"
    assert problem.input == name
    assert says in problem.message
    assert problem.message.endswith(("instead.", "left out."))


def test_an_end_before_a_start_blames_the_input_that_was_just_changed():
    earlier = {"measures_start": "2021-09-01"}
    draft = Draft.from_file({"model": "airborne", "inputs": earlier | {"end_date": "2021-06-01"}})
    view, (problem,) = draft.repaired(earlier)
    assert problem.input == "end_date"
    assert view.scenario.inputs.changes() == earlier


def test_a_link_cut_anywhere_in_its_tables_is_never_read_as_other_tables():
    planner = engine.get_model("planner")
    link = Scenario(planner, planner.inputs(links=[], returns=[], mask_compliance=0.7)).link
    start = link.index("tables=") + len("tables=")
    for end in range(start, len(link)):
        view, problems = Draft.from_link(link[:end]).repaired()
        assert [problem.input for problem in problems] == ["tables"]
        assert view.scenario.inputs.changes() == {"mask_compliance": 0.7}


def test_every_faulty_cell_of_a_table_is_named():
    regions = [{"id": "a", "population": "many"}, {"id": "b", "population": 1000}, {"id": "c", "population": -5}]
    file = {"model": "planner", "inputs": {"regions": regions, "links": [], "returns": [], "mask_compliance": 0.7}}
    view, problems = Draft.from_file(file).repaired()
    assert [(p.input, p.row, p.column) for p in problems] == [
        ("regions", 0, "population"),
        ("regions", 2, "population"),
    ]
    assert view.scenario.inputs.mask_compliance == 0.7


def test_a_newer_format_is_refused_and_not_guessed_at():
    with pytest.raises(InputError, match="newest that this release reads is 1"):
        Scenario.from_link("/airborne?v=2")
