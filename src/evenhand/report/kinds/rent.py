"""Rooms and their rents."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import ClassVar

from evenhand.audit import Audit, Standing
from evenhand.division import Division
from evenhand.formats.cents import Cents
from evenhand.instance import Name, Problem, Terms
from evenhand.rent import explain
from evenhand.report import measures as columns
from evenhand.report.case import Case
from evenhand.report.figures import Cell, Figure, Remark, Section, Table, column_sums
from evenhand.report.findings import Aim, Finding, Proofs, Question
from evenhand.report.kinds.kind import OwnPart, OwnParts, ReportKind
from evenhand.report.listing import Lot
from evenhand.report.measures import Measure
from evenhand.report.questions import QUESTIONS, named
from evenhand.report.wording import Voice, item_label, person_label, rounded_up

_MOST_ROOMS_SHOWN, _MOST_TOLD = 30, 4


class OwnRoom(OwnPart):
    def __init__(
        self, home: "Rent", problem: Problem, standing: Standing, person: int, to_reader: bool
    ) -> None:
        super().__init__(standing, to_reader)
        self._home, self._name, self._money = home, standing.name, home.currency
        goods = problem.goods
        self._row, self._unit = goods.scaled[person].tolist(), goods.units[person]
        assert problem.rent
        self._rooms, self._budget = goods.items, problem.rent.budgets[person]

    @cached_property
    def _values(self) -> dict[Name, Fraction]:
        """What each tenant's room is worth to her."""
        scaled = dict(zip(self._rooms, self._row, strict=True))
        return {tenant: scaled[room] * self._unit for tenant, room in self._home.rooms.items()}

    def _left(self, tenant: Name) -> Fraction:
        return self._values[tenant] - self._home.rents[tenant]

    def _left_in_cents(self, tenant: Name) -> Cents:
        return Cents(Cents.nearest(self._values[tenant]) - self._home.printed_rent(tenant))

    @cached_property
    def _others(self) -> list[Name]:
        """Those whom she envies come first, and then it goes by what is printed."""
        others = (tenant for tenant in self._values if tenant != self._name)
        own = self._left(self._name)
        return sorted(others, key=lambda t: (self._left(t) <= own, -self._left_in_cents(t)))

    @property
    def fortune(self) -> Fraction:
        return self.standing.value + (self.standing.money or 0)

    @property
    def figures(self) -> list[Figure]:
        left = self._left_in_cents(self._name)
        return [
            Figure("Own value for it", self._money(self._values[self._name])),
            Figure("Left after the rent", self._money(left), is_poor=left < 0),
        ]

    @property
    def reasons(self) -> list[str]:
        voice, money, name = self.voice, self._money, self._name
        rent, left = self._home.printed_rent(name), self._left_in_cents(name)
        less = (
            f"Less the rent of {money(rent)}" if rent >= 0 else f"With {money(Cents(-rent))} on top"
        )
        said = [
            f"{voice.subject} {voice.verb('value')} {self._room_of(name)} at "
            f"{money(self._values[name])}. {less}, that leaves {money(left)}."
        ]
        if self._home.rents[name] == self._budget:
            said.append(f"That rent is the most that {voice.object} can pay.")
        return [*said, self._swap()] if self._others else said

    @cached_property
    def table(self) -> Table:
        tenants = [self._name, *self._others[: _MOST_ROOMS_SHOWN - 1]]
        rows: list[Sequence[Cell]] = [
            (
                f"{self._room_of(tenant)} "
                f"({self.voice.object if tenant == self._name else person_label(tenant)})",
                Cents.nearest(self._values[tenant]),
                self._home.printed_rent(tenant),
                self._left_in_cents(tenant),
            )
            for tenant in tenants
        ]
        note = (
            "What is left is a person's own value for a room, less its rent. A swap would help "
            "only if a figure in the last column is above the one in the first row."
        )
        if len(tenants) < len(self._values):
            note += f" Only the best {len(tenants)} rooms are shown."
        caption = f"By {self.voice.possessive} values"
        return Table(("Room", "Value", "Rent", "Left"), rows, (), note, caption, self._money)

    def _room_of(self, tenant: Name) -> str:
        return item_label(self._home.rooms[tenant])

    def _leaving(self, left: Cents) -> str:
        if left >= 0:
            return f"leave {self._money(left)}"
        return f"cost {self._money(Cents(-left))} more than it is worth to {self.voice.object}"

    def _swap(self) -> str:
        voice, rival = self.voice, self._others[0]
        room, left = self._room_of(rival), self._left_in_cents(rival)
        if self._left(rival) > self._left(self._name):
            is_beyond = self._budget is not None and self._home.rents[rival] > self._budget
            return (
                f"{voice.subject} would rather have {room} at its rent, which would "
                f"{self._leaving(left)}"
                + f", but that rent is more than {voice.object} can pay" * is_beyond
                + "."
            )
        said = (
            f"{voice.subject} would gain nothing by a swap: the best other room at its rent, "
            f"{room}, would {self._leaving(left)}."
        )
        is_rounded = left > self._left_in_cents(self._name)
        return said + " The difference comes only from rounding to whole cents." * is_rounded


def _envy(case: Case, name: str) -> str:
    witness = case.audit.witnesses[name]
    assert witness.amount is not None
    return (
        f"{named(witness.person)} would rather have {named(witness.envies)}'s room at its rent, by "
        f"{case.currency(witness.amount)}."
    )


def _paid(case: Case, name: str) -> str:
    return f"{named(case.audit.witnesses[name].person)} is paid to take a room."


class RentProofs(Proofs):
    questions: ClassVar = {
        "envy_free": Question(
            "Does everyone like their own room and rent at least as much as anyone else's?",
            _envy,
        ),
        "no_negative_rent": Question("Is every rent 0 or more?", _paid),
        "pareto_optimal": QUESTIONS["pareto_optimal"]._replace(
            text="Would every swap of rooms that helps someone hurt someone else, whatever new "
            "rents within the budgets went with it?"
        ),
    }
    aims: ClassVar = {
        "envy_free": Aim("no envy, within the budgets", "envy_free"),
        "no_negative_rent": Aim("no rent below 0", "no_negative_rent"),
        "least_gain": Aim("the most left for whoever has least left after the rent"),
    }

    def impossible(self, rung: str, division: Division) -> str:
        if rung == "envy_free":
            return "No rents within the budgets end all envy, whoever has which room."
        return "Without that, someone would envy."

    def trade_not_made(self, finding: Finding, division: Division) -> Finding:
        return finding


class Rent(ReportKind):
    heading, what, noun, verb = "Rooms and rents", "split of the rent", "room", "take"
    tables_heading = "Would a swap help?"
    own_columns: ClassVar = {"Own room": lambda own: own.value}
    measures = (
        columns.NO_ENVY,
        Measure(
            "Least left",
            lambda trial: str(
                Cents.nearest(min(p.value + (p.money or 0) for p in trial.audit.standings))
            ),
            "Least left: the lowest of anyone's value for their own room, less its rent.",
        ),
        columns.PARETO,
    )

    @staticmethod
    def describes(terms: Terms) -> bool:
        return terms.rent is not None

    def proofs(self, case: Case) -> Proofs:
        return RentProofs(case)

    def is_fair(self, audit: Audit) -> bool:
        return bool(audit.holds["envy_free"])

    @cached_property
    def rooms(self) -> dict[Name, Name]:
        return {tenant: room for tenant, (room,) in self.listing.bundles.items()}

    @cached_property
    def rents(self) -> dict[Name, Fraction]:
        return {tenant: -money for tenant, money in (self.listing.money or {}).items()}

    def printed_rent(self, tenant: Name) -> Cents:
        assert self.listing.account
        return Cents(-self.listing.account.cents[tenant])

    def movement(self, lot: Lot, to_reader: bool = False) -> str:
        voice, rent = Voice.of(lot.person, to_reader), self.printed_rent(lot.person)
        if rent < 0:
            return f"{voice.verb('are')} paid {self.currency(Cents(-rent))} by the others"
        return f"{voice.verb('pay')} {self.currency(rent)}"

    def takes(self, lot: Lot) -> str:
        return f"takes {item_label(self.rooms[lot.person])} and {self.movement(lot)}"

    @property
    def item_columns(self) -> Mapping[str, Mapping[Name, Cell]]:
        return {"Rent": {room: self.printed_rent(tenant) for tenant, room in self.rooms.items()}}

    @property
    def sections(self) -> list[Section]:
        assert self.listing.account
        rows: list[Sequence[Cell]] = [
            (f"{item_label(room)} ({person_label(tenant)})", self.printed_rent(tenant))
            for tenant, room in self.rooms.items()
        ]
        total: Sequence[Cell] = ("In all", *column_sums(rows, range(1, 2)))
        note, headings = self.listing.account.table.note, ("Room, and who takes it", "Rent")
        return [Section("The rents", [Table(headings, rows, total, note, "", self.currency)])]

    @property
    def appendix(self) -> list[Section]:
        return []

    def own_parts(
        self, problem: Problem, standings: Sequence[Standing], to_reader: bool = False
    ) -> OwnParts:
        return lambda person: OwnRoom(self, problem, standings[person], person, to_reader)

    def remarks(self, case: Case) -> list[Remark]:
        return [*self._envy(case), *map(Remark, self._negative_rents(case))]

    def _envy(self, case: Case) -> Iterator[Remark]:
        if case.audit.holds["envy_free"]:
            return
        said = _envy(case, "envy_free")
        if case.audit.largest_envy <= Fraction(1, 100) and not case.division:
            yield Remark(f"{said} Rounding the rents to whole cents can cause that much.")
        elif rise := explain(case.problem).budgets_must_rise_by:
            yield Remark(
                f"{said} The budgets leave no way to end all envy. There would be one if every "
                f"budget were {self.currency(rounded_up(rise))} higher.",
                is_shortfall=True,
            )
        else:
            said += " There are rooms and rents that nobody would envy."
            yield Remark(said, "`evenhand divide` finds them.", is_shortfall=True)

    def _negative_rents(self, case: Case) -> Iterator[str]:
        paid = [lot for lot in self.listing.lots if self.printed_rent(lot.person) < 0]
        for lot in paid[:_MOST_TOLD]:
            room = item_label(self.rooms[lot.person])
            yield f"{person_label(lot.person)} {self.movement(lot)} to take {room}."
        if paid and explain(case.problem).negative_rent_is_forced:
            within = " within the budgets" * (self.terms.can_pay is not None)
            yield (
                "By the values given, the rooms are so unequal that sharing out the rent cannot "
                f"make up for it: however it is split{within}, with no rent below 0 someone would "
                "rather have another's room. If that seems wrong, look at the values again."
            )
