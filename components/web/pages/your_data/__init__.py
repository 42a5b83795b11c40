"""“Your data”: from an official's own file to the planner. `assets/your-data/` is the browser's half.

The browser holds the file and sends it again with each correction. After the reading, only weekly totals travel.
"""

from dash import html

from components.present import controls
from components.web import widgets
from components.web.pages.page import Page
from components.web.pages.your_data import regions, sources
from components.web.pages.your_data.routes import routes
from engine.base import limits
from engine.readers.public.installed import HOW_TO_INSTALL


class YourData(widgets.Widget):
    """The three steps."""


def _layout() -> html.Main:
    declared = (*regions.ASSUMPTIONS.values(), *regions.PEOPLE.values(), *regions.setting_fields(), sources.UNTIL)
    return html.Main(
        [
            html.H1("Start from your own data"),
            html.P(
                "Give it the file of cases, deaths or admissions that you already have, see the forecast, and plan "
                "from where the outbreak stands on its last date.",
                className="lead",
            ),
            YourData(
                fields={field.name: controls.control(field) for field in declared},
                installed=sources.installed_series(),
                howToInstall=HOW_TO_INSTALL,
                mostBytes=limits.UPLOAD_BYTES,
                mostRegions=sources.MOST_REGIONS,
            ),
        ],
        className="sheet your-data",
    )


PAGE = Page("/data", "Your data", _layout, "tools", lambda app: app.server.register_blueprint(routes))
