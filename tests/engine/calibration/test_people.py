import pytest

from engine.calibration.people import read_people

TABLE = "State,Code,District,Population\nNorth,N1,Ash,1234\nNorth,N2,Elm,2345\nSouth,S1,Oak,3456\nSouth,S2,Yew,10"


@pytest.mark.parametrize(
    ("text", "people"),
    [
        (TABLE, {"Ash": 1234, "Yew": 10}),
        (TABLE, {"N2": 2345}),
        (TABLE, {"North": 3579, "South": 3466}),
        ("Area,Population\nNorland,7035\nAsh,1234\nElm,2345\nOak,3456", {"Norland": 7035, "Oak": 3456}),
        ("Region,Population\nAll regions,30\nAsh,10\nElm,20", {"All regions": 30}),
        ("State,Population\nNCT of Delhi,16787941\nOrissa,41974218", {"Delhi": 16_787_941, "Odisha": 41_974_218}),
    ],
    ids=["names", "codes", "added up", "a nation", "a total", "other spellings"],
)
def test_populations_are_found_by_whatever_the_counts_call_their_regions(text, people):
    found, _ = read_people(text, list(people))
    assert {region: cells["population"] for region, cells in found.items()} == people
