"""What every kind of division must say: to all, to one person, and from everyone's values."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import ClassVar, NamedTuple

from evenhand.audit import Audit, Standing
from evenhand.formats.text import counted, joined
from evenhand.instance import Instance, Name, Problem, Terms
from evenhand.report.case import Case
from evenhand.report.charts import Chart
from evenhand.report.checklists import by_room
from evenhand.report.figures import Cell, Figure, Remark, Section, Table, TickList
from evenhand.report.findings import Proofs
from evenhand.report.listing import Listing, Lot, Pile
from evenhand.report.measures import Measure
from evenhand.report.standings import standings_seen_by
from evenhand.report.terms import stated_terms
from evenhand.report.wording import (
    Currency,
    Voice,
    amount,
    item_list,
    people_list,
    person_label,
    plain,
)

_MOST_NAMED, _MOST_TO_SIGN = 3, 60


class Line(NamedTuple):
    """A sentence with a list of items in it, if it has any."""

    opening: str
    items: Sequence[Name] = ()
    closing: str = "."


class OwnPart(ABC):
    """How one person fares. It is made from her values and from what all may see, and no more."""

    def __init__(self, standing: Standing, to_reader: bool) -> None:
        self.standing, self.to_reader = standing, to_reader
        self.voice = Voice.of(standing.name, to_reader)

    @property
    @abstractmethod
    def fortune(self) -> Fraction:
        """Lower for whoever fares worse."""

    @property
    @abstractmethod
    def figures(self) -> list[Figure]:
        """One or two, to stand beside her name."""

    @property
    @abstractmethod
    def reasons(self) -> list[str]: ...

    @property
    def sore_point(self) -> str:
        """What became of the thing that she cared about most, if it went against her."""
        return ""

    @property
    def shortfall(self) -> str:
        """Nothing, unless she does far worse than her share."""
        return ""

    @property
    def first(self) -> str:
        """What she should read before the rest."""
        return f"{self.sore_point} {self.shortfall}".strip()

    @property
    def passage(self) -> str:
        """For a report to all, in which shortfalls have come already."""
        return " ".join(filter(None, [self.sore_point, *self.reasons]))

    @property
    def chart(self) -> Chart | None:
        return None

    @property
    def table(self) -> Table | None:
        """Her figures, to check with a calculator."""
        return None

    @property
    def footnote(self) -> str:
        return ""


OwnParts = Callable[[int], OwnPart]


class ReportKind(ABC):
    """It keeps only the listing. What needs people's values is given them in a `Case`."""

    heading: ClassVar[str] = "Who gets what"
    what: ClassVar[str] = "division"
    noun: ClassVar[str] = "item"
    verb: ClassVar[str] = "get"
    judged_by: ClassVar[str] = "the values that each person gave"
    bequest: ClassVar[str] = "bequest"
    tables_heading: ClassVar[str] = "To check with a calculator"
    # In a workbook: the heading over an item's value to its holder, and the figures of a person.
    value_heading: ClassVar[str] = "Value"
    own_columns: ClassVar[Mapping[str, Callable[[Standing], Cell]]] = {}
    # The terms that its tables give, and that need no sentence.
    tabled_terms: ClassVar[Sequence[str]] = ()
    measures: ClassVar[Sequence[Measure]]

    def __init__(self, listing: Listing) -> None:
        self.listing, self.terms = listing, listing.terms
        self.currency = Currency(listing.currency)

    @staticmethod
    @abstractmethod
    def describes(terms: Terms) -> bool: ...

    # What all may see.

    def stated_terms(self, with_limits: bool = True) -> list[tuple[str, str]]:
        return stated_terms(
            self.terms, with_limits=with_limits, currency=self.currency, but=self.tabled_terms
        )

    def movement(self, lot: Lot, to_reader: bool = False) -> str:
        """What goes with her items, starting with a verb: "pays in 10.00"."""
        account = self.listing.account
        return account.movement(lot.person, to_reader) if account else ""

    def line(self, lot: Lot, to_reader: bool = False) -> Line:
        voice, movement = Voice.of(lot.person, to_reader), self.movement(lot, to_reader)
        closing = f", and {movement}." if movement else "."
        if movement and not lot.items:
            return Line(f"{voice.subject} {voice.verb('take')} no {self.noun}", (), closing)
        opening = f"{voice.subject} {voice.verb(self.verb)}"
        return Line(opening + " nothing" * (not lot.items), lot.items, closing)

    def further_lines(self, lot: Lot) -> Iterator[Line]:
        if lot.bequests:
            yield Line(f"Also left to {person_label(lot.person)}:", lot.bequests)
        if lot.kept:
            yield Line(f"{person_label(lot.person)} also keeps", lot.kept)

    def told(self, lot: Lot, to_reader: bool = False) -> str:
        """One short sentence, which counts her items if they are many."""
        whole = Lot(lot.person, [*lot.items, *lot.bequests, *lot.kept], [], [], [])
        opening, items, closing = self.line(whole, to_reader)
        things = item_list(items) if len(items) <= _MOST_NAMED else counted(len(items), self.noun)
        return f"{opening} {things}".rstrip() + closing

    def takes(self, lot: Lot) -> str:
        """What one person signs for, in a few words."""
        count = len(lot.everything)
        items = counted(count, self.noun) if count else f"no {self.noun}"
        return joined([f"takes {items}", *filter(None, [self.movement(lot)])])

    @property
    def signers(self) -> dict[Name, str]:
        """Who has a line to sign, with what she takes. Of very many, only a witness has."""
        lots = self.listing.lots
        return {lot.person: self.takes(lot) for lot in lots if len(lots) <= _MOST_TO_SIGN}

    def beneath(self, lot: Lot) -> str:
        """Small print under her items. An item with no appraisal is not thereby worth nothing."""
        appraisals = self.listing.appraisals
        if not (appraisals and lot.items) or self.terms.prices:
            return ""
        known = [appraisals[item] for item in lot.items if item in appraisals]
        total = f"Appraised in all: {self._appraised(sum(known, Fraction(0)))}"
        if not (missing := len(lot.items) - len(known)):
            return total
        return (
            f"{total}, and {counted(missing, 'item')} not appraised" if known else "Not appraised"
        )

    @cached_property
    def item_notes(self) -> Mapping[Name, str]:
        """What stands in brackets after an item."""
        return {item: self._appraised(sum_) for item, sum_ in self.listing.appraisals.items()}

    @property
    def item_notes_meaning(self) -> str:
        said = "Figures in brackets are appraised values. They played no part in the division."
        return said if self.item_notes else ""

    @property
    def item_columns(self) -> Mapping[str, Mapping[Name, Cell]]:
        """Further columns of a workbook's first sheet."""
        return {"Appraised value": self.listing.appraisals}

    @property
    def piles(self) -> list[Pile]:
        return self.listing.piles

    @property
    def sections(self) -> list[Section]:
        return []

    @property
    def appendix(self) -> list[Section]:
        """What is printed on pages of its own, after the signatures."""
        if not (self.listing.rooms or self.listing.descriptions):
            return []
        lists = [self._checklist(lot) for lot in self.listing.lots if lot.everything]
        return [Section("Checklists", lists)]

    @property
    def yardstick(self) -> str:
        """What a maximin share is, where there is one."""
        return ""

    def declaration(self, title: str, reference: str) -> str:
        """What a signature stands under."""
        listing = self.listing
        payments = " and the payments that it states" * bool(listing.account)
        return (
            f"We have read “{plain(title)}”, reference {reference}, which divides "
            f"{counted(len(listing.holders), self.noun)} among "
            f"{people_list(list(listing.bundles))}. We accept it, with its terms{payments}."
        )

    # What one person may see.

    @abstractmethod
    def own_parts(
        self, problem: Problem, standings: Sequence[Standing], to_reader: bool = False
    ) -> OwnParts:
        """Each is worked out when it is asked for, since there may be thousands of people."""

    def own_part(
        self, instance: Instance, person: int, share: tuple[Fraction, Fraction] | None = None
    ) -> OwnPart:
        """Spoken to her. Only her row is read. `share` encloses her maximin share."""
        problem = Problem.of(instance)
        standings = standings_seen_by(person, problem, self.listing, share)
        return self.own_parts(problem, standings, to_reader=True)(person)

    # What takes everyone's values.

    @abstractmethod
    def proofs(self, case: Case) -> Proofs: ...

    def is_fair(self, audit: Audit) -> bool:
        """Whether its title may say so, if nobody is far short."""
        return bool(audit.holds["weak_ef1"] or audit.holds["ef1"])

    def remarks(self, case: Case) -> list[Remark]:
        """What must be read first."""
        return []

    def explanations(self, case: Case) -> list[Section]:
        return []

    def workings(self, case: Case) -> list[Table]:
        """The figures that each person's own table starts from."""
        return []

    def crowd(self, case: Case) -> tuple[set[Name], str]:
        """People who are better described together, and the passage that does so."""
        return set(), ""

    def _appraised(self, appraisal: Fraction) -> str:
        figure = amount(appraisal)
        exact = figure.removeprefix("about ")
        return figure.removesuffix(exact) + self.currency.signed(exact)

    def _checklist(self, lot: Lot) -> TickList:
        apart = {"a bequest": lot.bequests, "kept": lot.kept, "unwanted": lot.unwanted}
        notes = {item: note for note, items in apart.items() for item in items}
        described = {
            item: "; ".join(filter(None, (self.listing.descriptions.get(item), notes.get(item))))
            for item in lot.everything
        }
        return TickList(person_label(lot.person), by_room(described, self.listing.rooms, described))
