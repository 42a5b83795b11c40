"""A briefing, printed."""

import re

import pytest

from components.exports import briefing
from components.exports.briefing.measuring import HEIGHT, WIDTH
from components.exports.contents import Reader, contents_of
from engine.models import NAMES
from tests.plans import country_plan, fitted_plan, measure, sixty_measures

WIDE = "WM" * 5 + " उत्तर प्रदेश 東京都 " + "W" * 45
LONG = "close schools, then lock down the capital, then masks until the summer"


def crowded():
    """As many regions, routes and measures as a plan may have, under the widest names."""
    keys = [f"r{at}" for at in range(100)]
    regions = [{"id": key, "name": key + WIDE, "population": 1e6, "beds": 20, "exposed": 500} for key in keys]
    route = {"workers": 5000, "km": 500, "train_per_day": 1000}
    returns = [route | {"origin": keys[at % 100], "destination": keys[(at + 1) % 100]} for at in range(200)]
    rows = [row | {"regions": keys[at : at + 3]} for at, row in enumerate(sixty_measures())]
    dates = dict.fromkeys(("start_date", "lockdown_date", "mask_date", "vaccination_date", "return_date"), "2027-01-01")
    inputs = {"regions": regions, "returns": returns, "links": [], "measures": rows, "days": 130, **dates}
    return {"model": "planner", "name": WIDE, "inputs": inputs}


def four_long_plans():
    rows, plan = sixty_measures(), fitted_plan(lockdown_mode="one_off")
    options = [
        {"name": f"Option {at}: {LONG}", "inputs": plan["inputs"] | {"measures": rows[3 * at :]}} for at in range(4)
    ]
    return {"scenarios": [plan | option for option in options]}


CASES = {
    "India": lambda: country_plan("India", measures=[measure("lockdown", "2027-02-01", 42, 0.6)]),
    "Kenya, sixty measures": lambda: country_plan("Kenya", measures=sixty_measures()),
    "fitted": lambda: fitted_plan(lockdown_mode="one_off"),
    "crowded": crowded,
    "four long plans": four_long_plans,
    **{name: lambda name=name: {"model": name} for name in NAMES},
}


@pytest.mark.parametrize("case", CASES)
def test_a_briefing_prints_on_two_pages_of_either_paper(visit, tmp_path, case):
    path = tmp_path / "briefing.html"
    path.write_bytes(briefing.write(contents_of(CASES[case]()), Reader("https://health.test")))
    page = visit(path.as_uri(), WIDTH, offline=True)
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 2
    page.emulate_media(media="print")
    assert page.evaluate("document.documentElement.scrollWidth") <= WIDTH
    assert max(part.bounding_box()["height"] for part in page.locator(".page").all()) <= HEIGHT
    assert page.locator(".page").first.locator("figure").count()
    assert page.locator("details").is_hidden()
    page.emulate_media(media="null")
