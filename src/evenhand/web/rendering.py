"""The templates, with what every page needs. It loads no server, so a browser can run it too."""

from typing import Any

from evenhand.formats import ROLE_TITLES
from evenhand.report.page import environment
from evenhand.report.wording import people_list
from evenhand.web import limits

TEMPLATES = environment("evenhand.web")
TEMPLATES.filters.update(people=people_list)
TEMPLATES.globals.update(ROLE_TITLES=ROLE_TITLES, limits=limits)


def rendered(template: str, **content: Any) -> str:
    return TEMPLATES.get_template(template).render(content)
