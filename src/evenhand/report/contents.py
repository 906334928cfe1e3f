"""All that a report says, before it is laid out as text, a page or a workbook."""

from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property

from evenhand.audit import Audit
from evenhand.budget import Stop
from evenhand.division import Division
from evenhand.formats.text import counted
from evenhand.instance import Instance, Name
from evenhand.instance.numbers import exact_text
from evenhand.report import record
from evenhand.report.case import Case
from evenhand.report.figures import Remark, Section
from evenhand.report.findings import Finding, cut_short
from evenhand.report.kinds import OwnPart, kind_of
from evenhand.report.listing import Listing
from evenhand.report.wording import Currency, plain

_MOST_EXPLAINED, _EXPLAINED_IN_A_CROWD = 60, 20


class Contents:
    """Without `advice`, nothing that a report adds names a flag of the command."""

    def __init__(
        self,
        instance: Instance,
        audit: Audit,
        stopped_by: Stop | None,
        division: Division | None = None,
        advice: bool = True,
    ) -> None:
        self.instance, self.audit, self.stopped_by = instance, audit, stopped_by
        self._advice = advice
        self.listing = Listing.of(instance, audit)
        self.case = Case(instance, audit, division, Currency(self.listing.currency))
        self.kind = kind_of(self.listing, self.case.problem)
        self.proofs = self.kind.proofs(self.case)
        self.own = cache(self.kind.own_parts(self.case.problem, audit.standings))

    @classmethod
    def of(cls, division: Division, *, advice: bool = True) -> "Contents":
        return cls(division.instance, division.audit, division.stopped_by, division, advice)

    @cached_property
    def remarks(self) -> list[Remark]:
        """What must be read first: who does badly, and what was assumed."""
        remarks = [
            *self.kind.remarks(self.case),
            *map(Remark, assumptions(self.instance)),
            *map(Remark, filter(None, [cut_short(self.stopped_by)])),
        ]
        return remarks if self._advice else [replace(remark, advice="") for remark in remarks]

    @property
    def title(self) -> str:
        if any(remark.is_shortfall for remark in self.remarks):
            return f"An uneven {self.kind.what}"
        return f"A {'fair' if self.kind.is_fair(self.audit) else 'proposed'} {self.kind.what}"

    @property
    def size(self) -> str:
        people, items = self.instance.shape
        return f"{counted(items, self.kind.noun)} among {counted(people, 'person')}"

    @cached_property
    def reference(self) -> str:
        outcome = sorted(
            (str(person.name), sorted(map(str, person.items)), _exact(person.money))
            for person in self.audit.standings
        )
        return record.reference(self.instance.digest, outcome, sorted(map(str, self.audit.sold)))

    def declaration(self, title: str) -> str:
        warned = " We have read the notices at its top." * bool(self.remarks)
        return self.kind.declaration(title, self.reference) + warned

    @property
    def terms(self) -> list[tuple[str, str]]:
        return self.kind.stated_terms()

    @cached_property
    def findings(self) -> list[Finding]:
        found = self.proofs.findings()
        return found if self._advice else [replace(finding, advice="") for finding in found]

    @cached_property
    def explanations(self) -> list[Section]:
        return [section for section in self.kind.explanations(self.case) if section.parts]

    @property
    def sections(self) -> list[Section]:
        return [*self.kind.sections, *self.explanations]

    @property
    def yardstick(self) -> str:
        """Where everyone has her share, `divide` has no need of the laxer measure."""
        is_needless = self.case.division and self.audit.holds["proportional"]
        return "" if is_needless else self.kind.yardstick

    @property
    def crowd(self) -> str:
        """One passage for those who are not `listed`."""
        return self._crowd[1]

    @cached_property
    def listed(self) -> list[int]:
        return [i for i, name in enumerate(self.instance.people) if name not in self._crowd[0]]

    @cached_property
    def explained(self) -> dict[int, OwnPart]:
        """Everyone who is listed, or of very many those who fare worst."""
        people = self.listed
        if len(people) > _MOST_EXPLAINED:
            people = sorted(people, key=lambda i: self.own(i).fortune)
            people = sorted(people[:_EXPLAINED_IN_A_CROWD])
        return {person: self.own(person) for person in people}

    @property
    def unexplained(self) -> str:
        if not (rest := len(self.listed) - len(self.explained)):
            return ""
        return (
            f"Reasons are given here for the {len(self.explained)} people who fare worst. The "
            f"spreadsheet explains the other {rest:,} too."
        )

    @cached_property
    def _crowd(self) -> tuple[set[Name], str]:
        return self.kind.crowd(self.case)


def _exact(money: Fraction | None) -> str:
    """As `str` would give it at any length. Signed pages rely on their reference staying so."""
    if money is None:
        return "None"
    return f"{exact_text(money.numerator)}/{exact_text(money.denominator)}".removesuffix("/1")


def assumptions(instance: Instance) -> list[str]:
    """What reading the input assumed, which stands at the top of every report of it."""
    notices = list(map(plain, instance.notices))
    if (source := instance.scored_from) and not any("scores" in notice for notice in notices):
        notices.append(
            f"The values here are scores made from {source}. What is proven is about those scores, "
            "and not about how much anyone really cares."
        )
    return notices
