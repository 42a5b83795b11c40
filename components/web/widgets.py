"""Our own Dash components. Each is a React function of the same name in `assets/`.

Dash's stock slider snaps a value to its step, and its other controls fail accessibility checks; these wrap the
browser's native ones.
"""

from typing import Any

from dash.development.base_component import Component


class Widget(Component):
    _namespace = "epiroute"
    _valid_wildcard_attributes: list[str] = []  # noqa: RUF012

    def __init__(self, **properties: Any) -> None:
        self._type = type(self).__name__
        self._prop_names = self.available_properties = list(properties)
        self.available_wildcard_properties = []
        vars(self).update(properties)


class ReportView(Widget):
    """`view` is from `reports.report_view`."""


class Bullets(Widget):
    """A list of `items` whose numbers follow the choice of digit grouping."""


# The parts of a model's page. They read and write the page's one scenario, in `assets/model/scenario.mjs`.
class Levers(Widget):
    """`model`, its `presets`, and its controls in `groups`; the first holds the main levers."""


class Toolbar(Widget):
    pass


class Answer(Widget):
    """The sentence, key figures, and any problem with the inputs."""


class Analyses(Widget):
    """The tabs, the open one's options and its report."""
