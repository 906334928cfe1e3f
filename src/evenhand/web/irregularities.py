"""What everyone must know before signing: who had no part, and what the organiser changed."""

from evenhand.report.wording import people_list
from evenhand.web.plan import Heir, Item
from evenhand.web.records import Group, Member

_AVERAGED = (
    "Where they had confirmed no entry, an item counted for them at the average of the others' "
    "entries, or at its price if it could be sold."
)


def absences(group: Group) -> list[str]:
    """How far each person came who had not finished at the close, and what counted for her."""
    assert group.outcome is not None
    said = [f"{member.name} {_how_far(member, group)}." for member in group.unfinished]
    if group.outcome.averaged:
        return [*said, _AVERAGED] if said else []
    if absent := [member.name for member in group.absent]:
        said.append(
            f"So no wishes were counted for {people_list(absent, len(absent))}. "
            f"{group.plan.kind.absence} They had no part in the rest, and must still agree to it."
        )
    return said


def renamings(group: Group) -> list[str]:
    """Even those that everyone confirmed, since entries were made under the earlier name."""
    everything: list[Heir | Item] = [*group.plan.heirs, *group.plan.listed.values()]
    return [
        f"“{named.name}” was listed as “{'”, then “'.join(named.former)}”."
        for named in everything
        if named.former
    ]


def as_notes(group: Group) -> list[str]:
    """All of it, for the head of a spreadsheet."""
    closed = ["This was closed after its deadline, before everyone had finished."]
    return [
        *closed * bool(group.unfinished),
        *absences(group),
        *(
            f"Not confirmed by {people_list(change.names, len(change.names))}: {change.text}"
            for change in group.unconfirmed
        ),
        *(f"The organiser replaced the link for {m.name}." for m in group.members if m.reissued_at),
        *renamings(group),
    ]


def _how_far(member: Member, group: Group) -> str:
    if member.confirmed_in == group.revision:
        return "had finished, and then went back. The entries that they finished with counted"
    if member.has_confirmed:
        return (
            "had finished, and those entries counted. Then came changes that they never confirmed, "
            "so they must still agree"
        )
    if member.confirmed_in is not None:
        return "had finished, but the organiser then changed what people enter, so it did not count"
    began = member.claimed_at is not None and member.claimed_at < (group.locked_at or 0)
    if not member.reissued_at:
        return "began, but did not finish" if began else "did not begin"
    since = f"did not {'finish with' if began else 'use'} the new link"
    erased = f"had {member.erased}, but the organiser erased that by replacing the link; they "
    return erased + since if member.erased else since
