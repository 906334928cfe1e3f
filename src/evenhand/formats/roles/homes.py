"""What only a table of rooms or of chores has: the rent, budgets, minutes and times a week."""

from evenhand.formats.roles.layout import Layout, Role, having
from evenhand.formats.tables.words import Meaning, Topic, is_just, mentions


def rent_and_budgets(layout: Layout) -> None:
    """Once there is a line for each tenant's room, a line of sums must be something else."""
    if layout.options.rent is None and not having(layout.item_side, Role.RENT):
        return
    for line in having(layout.item_side, None):
        if mentions(Topic.BUDGET, line.label) and not mentions(Topic.ROOM, line.label):
            line.decide(Role.CAN_PAY, "its heading says so", "If not, give --ignore {}.")
        elif mentions(Topic.RENT, line.label) and len(layout.items) > len(layout.people):
            line.decide(Role.TOTAL, "rent, and no room")
    if len(layout.items) == len(layout.people):
        for line in layout.items:
            line.decide(Role.ITEM, "there is a room for each person")


def time_taken(layout: Layout) -> None:
    """Minutes and times a week are for everyone, or for the one person whom the heading names."""
    if not layout.options.chores:
        return
    lines = [line for line in having(layout.people_side, None) if not line.is_given]
    for role in (Role.MINUTES, Role.TIMES):
        found = [line for line in lines if factor_in(line.label) is role]
        personal = [line for line in found if line.aspect and not is_just(Topic.MINUTES, line.name)]
        for line in found:
            if line not in personal or len(personal) < 2:
                line.decide(
                    role, "its heading says so", "If it should not count, give --ignore {}."
                )
            elif any(other.name == line.name for other in lines if other not in found):
                line.decide(role, "its heading says so")
            else:
                line.suggested, line.aspect = None, Meaning.VALUE


def factor_in(label: str) -> Role | None:
    """ "Times a week" has the word time in it, and "Minutes a week" a word for how often."""
    if mentions(Topic.MINUTES, label.lower().replace("times", "")):
        return Role.MINUTES
    return Role.TIMES if mentions(Topic.TIMES, label) else None
