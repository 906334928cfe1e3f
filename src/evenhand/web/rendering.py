"""The templates, with what every page needs. It loads no server, so a browser can run it too."""

from typing import Any

from jinja2 import Environment

from evenhand.formats import ROLE_TITLES
from evenhand.report.page import environment
from evenhand.report.wording import people_list
from evenhand.web import limits


def templates(*packages: str) -> Environment:
    """The app's templates, after those in the `templates` folder of each of `packages`."""
    found = environment(*packages, "evenhand.web")
    found.filters.update(people=people_list)
    found.globals.update(ROLE_TITLES=ROLE_TITLES, limits=limits)
    return found


TEMPLATES = templates()


def rendered(template: str, **content: Any) -> str:
    return TEMPLATES.get_template(template).render(content)
