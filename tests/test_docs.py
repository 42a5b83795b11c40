"""The docs against the product."""

import html
import math
import re
import subprocess
import sys

import pytest

from engine.models import NAMES, get_model
from engine.scenarios.scenario import Draft
from tests import model_pages, reference_pages
from tests.servers import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.mark.parametrize("name", NAMES)
def test_a_model_page_is_up_to_date(name):
    written = (model_pages.FOLDER / f"{name}.md").read_text(encoding="utf-8")
    assert written == model_pages.page(get_model(name)), "run `make docs`"


def test_the_page_of_diseases_is_up_to_date():
    assert reference_pages.PAGE.read_text(encoding="utf-8") == reference_pages.page(), "run `make docs`"


def test_links_between_pages_lead_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text("utf-8"))]
    assert links
    assert not [(page.name, link) for page, link in links if not (page.parent / link).exists()]


def test_every_scenario_link_in_the_docs_opens():
    pattern = rf"/(?:{'|'.join(NAMES)})\?[\w=&.,%-]*\w(?![\w=&.,%-]*(?:\.\.\.|…|=<))"
    links = [link for page in PAGES if page.name != "api.md" for link in re.findall(pattern, page.read_text("utf-8"))]
    assert links
    for link in links:
        Draft.from_link(html.unescape(link)).checked()


def example(page, language):
    return re.search(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.S)[1]


def printed_by(code, *arguments):
    command = [sys.executable, "-c", code, *arguments]
    return subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def test_the_python_example_prints_what_the_page_says():
    assert printed_by(example("python.md", "python")) == example("python.md", "text")


SEVENTH_MODEL = """
import sys
import engine.models
engine.models.__path__.append(sys.argv[1])
engine.models.NAMES += ("sir",)

from components.cli import main
from components.web.server import create_server

client = create_server().test_client()
assert client.get("/sir").status_code == 200
for name in ("sweep", "contour", "sensitivity"):
    assert main(["run", "/sir?r0=3", "--analysis", name, "--output", f"{sys.argv[1]}/{name}.html"]) == 0
assert main(["run", "/sir?r0=3", "--output", f"{sys.argv[1]}/sir.xlsx"]) == 0
print(client.get("/api/v1/sir?r0=3").json["summary"]["infections"])
"""


def test_the_guides_seventh_model_needs_one_folder_and_one_name(tmp_path):
    (tmp_path / "sir").mkdir()
    (tmp_path / "sir" / "__init__.py").write_text(example("architecture.md", "python"), encoding="utf-8")
    share = float(printed_by(SEVENTH_MODEL, tmp_path)) / 1e6
    assert share == pytest.approx(1 - math.exp(-3 * share), abs=1e-5)  # the final-size relation
    assert share > 0.5
