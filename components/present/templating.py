"""HTML from `components/present/templates/`. Whatever is put into a template stays text."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from components.present import urls

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).parent / "templates"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def render(template: str, /, **values: object) -> str:
    return _TEMPLATES.get_template(template).render(url=urls.url, **values)
