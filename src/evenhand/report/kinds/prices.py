"""An estate whose items count at their prices. Its accounts are checked without anyone's wishes."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from evenhand.audit import Audit, Standing
from evenhand.formats.cents import Cents, limit_of
from evenhand.formats.text import counted, joined
from evenhand.instance import Instance, Name, Problem, Terms
from evenhand.instance.terms import ANY_AMOUNT
from evenhand.report.case import Case
from evenhand.report.figures import Cell, Figure, Remark, Section, Table, column_sums
from evenhand.report.findings import Finding, Proofs
from evenhand.report.kinds.estate import Estate
from evenhand.report.kinds.kind import OwnPart, OwnParts
from evenhand.report.kinds.places import OwnWishes, Places, WishesProofs
from evenhand.report.listing import Lot
from evenhand.report.room import Room
from evenhand.report.wishes import lost_favourite
from evenhand.report.wording import (
    claim_words,
    item_label,
    item_list,
    people_list,
    person_label,
    rounded_up,
)

# A sale is dear if it fetches this part of the estate, or more.
_DEAR = Fraction(1, 20)
_MOST_ON_THE_FIRST_SCREEN, _MOST_SALES_TOLD, _MOST_PEOPLE_TOLD = 3, 20, 3
_CENT = Fraction(1, 100)
_HEADINGS = ("Entry", "Amount")


class Portion(NamedTuple):
    """What one heir ends with, at the prices."""

    items: Fraction
    kept: Fraction
    advance: Fraction
    money: Fraction

    @property
    def in_all(self) -> Fraction:
        return sum(self, Fraction(0))


class OwnAccount(OwnWishes):
    def __init__(
        self, estate: "AtPrices", room: Room, standing: Standing, person: int, to_reader: bool
    ) -> None:
        super().__init__(room, standing, person, to_reader)
        self._estate = estate

    @property
    def figures(self) -> list[Figure]:
        estate, name = self._estate, self.standing.name
        in_all, is_short = estate.currency(estate.printed_in_all(name)), estate.excess(name) < 0
        return [
            Figure("Share", claim_words(self.standing.claim)),
            Figure("In all, at the prices", in_all, is_poor=is_short),
        ]

    @property
    def reasons(self) -> list[str]:
        estate, name, voice = self._estate, self.standing.name, self.voice
        money, excess = estate.currency, estate.excess(name)
        share = f"{voice.opening_possessive} share is {claim_words(self.standing.claim)}"
        ends = f"{voice.object} {voice.verb('end')} with {money(estate.printed_in_all(name))}"
        if not excess:
            return [f"{share}, and at the prices {ends}, which is just that.", *self.wishes]
        gap = f"{money(abs(excess))} {'more' if excess > 0 else 'less'}"
        return [f"{share}, but at the prices {ends}, which is {gap}.", *self.wishes]

    def beyond_reach(self, item: int) -> str:
        accounts = self.room.problem.accounts
        assert accounts
        payment, limit = -accounts.balance(self.person, [item]), accounts.money.limits[self.person]
        if limit is None or payment <= limit:
            return ""
        return (
            f"To take even that alone, {self.voice.object} would have had to pay in "
            f"{self._estate.currency(rounded_up(payment))}."
        )


class PricesProofs(WishesProofs):
    def __init__(self, case: Case, estate: "AtPrices") -> None:
        super().__init__(case)
        self._estate = estate

    @property
    def preface(self) -> str:
        said = "Only the first question is about money. The rest are about wishes for items."
        return f"{said} {super().preface}".strip()

    def audited(self) -> dict[str, Finding]:
        uneven = [name for name in self.case.instance.people if self._estate.excess(name)]
        even = Finding(
            "Does everyone end with just their share, to the cent, counted at the prices?",
            "even accounts",
            not uneven,
            f"It is more or less for {people_list(uneven)}." * bool(uneven),
        )
        return {"even": even, **super().audited()}


class AtPrices(Estate):
    judged_by = "the prices, and the wishes that each person gave"
    value_heading = "Wish"
    own_columns: ClassVar = {
        "Wishes met": lambda own: own.value,
        "All wishes": lambda own: own.total,
    }
    measures = Places.measures

    @staticmethod
    def describes(terms: Terms) -> bool:
        return terms.at_prices

    def proofs(self, case: Case) -> Proofs:
        return PricesProofs(case, self)

    def is_fair(self, audit: Audit) -> bool:
        return bool(audit.holds["no_waste"]) and audit.holds["ef1"] is not False

    def excess(self, person: Name) -> Fraction:
        """How much more she has than her share. Less than a cent counts as 0."""
        excess = self._portions[person].in_all - self.listing.claims[person] * self._whole
        return excess if abs(excess) >= _CENT else Fraction(0)

    def printed_in_all(self, person: Name) -> Cents:
        total = self._accounts[person].total[1]
        assert isinstance(total, Cents)
        return total

    @property
    def sections(self) -> list[Section]:
        parts: list[str | Table] = [
            self._estate(),
            *self._accounts.values(),
            *self._unevenness(),
            *self.debts_taken_over(),
        ]
        return [
            Section("Statement of account", parts, "Each account"),
            Section("Money in and out", [self.account.table]),
        ]

    def own_parts(
        self, problem: Problem, standings: Sequence[Standing], to_reader: bool = False
    ) -> OwnParts:
        room = Room(problem, self.listing)
        return lambda person: OwnAccount(self, room, standings[person], person, to_reader)

    def own_part(
        self, instance: Instance, person: int, share: tuple[Fraction, Fraction] | None = None
    ) -> OwnPart:
        """The others' limits are secret, but what each pays gives the same accounts."""
        limits: dict[Name, Any] = {
            name: max(0, -each.money) for name, each in self._portions.items()
        }
        own = limit_of(instance.terms, instance.people[person])
        limits[instance.people[person]] = ANY_AMOUNT if own is None else own
        return super().own_part(instance.with_terms({"can_pay": limits}), person, share)

    def remarks(self, case: Case) -> list[Remark]:
        room, items, sold = (
            Room(case.problem, self.listing),
            case.problem.goods.items,
            set(self.listing.sold),
        )
        loved = {lost_favourite(case.problem, self.listing, i) for i in range(len(self._portions))}
        grave = [
            g
            for g, item in enumerate(items)
            if item in sold and (g in loved or self.prices[item] >= _DEAR * self._whole > 0)
        ]
        grave.sort(key=lambda g: -self.prices[items[g]])
        remarks = [Remark(self._sale(room, g, 1)) for g in grave[:_MOST_ON_THE_FIRST_SCREEN]]
        if rest := [items[g] for g in grave[_MOST_ON_THE_FIRST_SCREEN:]]:
            remarks.append(Remark(f"Also sold: {item_list(rest, 5)}."))
        if uneven := " ".join(self._unevenness()):
            remarks.insert(0, Remark(uneven, is_shortfall=True))
        return [*remarks, *self._sales_that_a_trade_would_undo(case)]

    def _sales_that_a_trade_would_undo(self, case: Case) -> Iterator[Remark]:
        """The ladder puts less envy before a gain for all, and a family may well not."""
        witness = case.audit.witnesses.get("pareto_optimal")
        moves = witness.trade if witness else ()
        if saved := [move.item for move in moves if move.item in self.listing.sold]:
            yield Remark(
                f"A trade would keep {item_list(saved, 5)} from being sold, and hurt nobody. It is "
                "set out below, with what is proven.",
                "--method nash puts such gains before envy.",
            )

    def explanations(self, case: Case) -> list[Section]:
        room, items = Room(case.problem, self.listing), case.problem.goods.items
        wanted = sorted(room.free_but_wanted, key=lambda g: -self.prices.get(items[g], 0))
        why = [self._sale(room, item) for item in wanted[:_MOST_SALES_TOLD]]
        if rest := [items[g] for g in wanted[_MOST_SALES_TOLD:]]:
            why.append(f"Someone also asked for {item_list(rest)}.")
        asked = {items[g] for g in wanted}
        if unasked := [item for item in self.listing.sold if item not in asked]:
            why.append(f"Sold for want of a taker: {item_list(unasked)}.")
        return [Section("What is sold or left, and why", why, "Why it is sold")]

    def _sale(self, room: Room, item: int, people: int = _MOST_PEOPLE_TOLD) -> str:
        name = room.problem.goods.items[item]
        price = f" for {self.item_notes[name]}" if name in self.listing.sold else ""
        return f"{room.fate(item)}{price}. {room.who_asked(item, people)}"

    def _priced(self, items: Sequence[Name]) -> Fraction:
        return sum((self.prices[item] for item in items if item in self.prices), Fraction(0))

    @cached_property
    def _portions(self) -> dict[Name, Portion]:
        advances, money = self.terms.advances or {}, self.listing.money or {}
        return {
            lot.person: Portion(
                self._priced([*lot.items, *lot.unwanted]),
                self._priced(lot.kept),
                Fraction(advances.get(lot.person, 0)),
                money[lot.person],
            )
            for lot in self.listing.lots
        }

    @cached_property
    def _whole(self) -> Fraction:
        bequests, advances = self.terms.left_to or {}, (self.terms.advances or {}).values()
        items = self._priced([item for item in self.prices if item not in bequests])
        return sum((Fraction(had) for had in advances), items + Fraction(self.terms.cash or 0))

    def _estate(self) -> Table:
        """Its rows are sums of the printed amounts, so that the accounts add up to it."""
        account, lots = self.account, self.listing.lots

        def printed(items: Iterator[Name]) -> Cents:
            return Cents(sum(Cents.nearest(self.prices.get(item, Fraction(0))) for item in items))

        amounts = {
            "Items that people take": printed(
                g for lot in lots for g in (*lot.items, *lot.unwanted)
            ),
            "Items that are kept": printed(g for lot in lots for g in lot.kept),
            "Items that are sold": Cents(sum(account.sales.values())),
            "Advances": Cents(sum(Cents.nearest(each.advance) for each in self._portions.values())),
            **{e.label: e.cents for e in account.entries if e.kind in ("cash", "rounding")},
        }
        return self._summed("The whole estate", [row for row in amounts.items() if row[1]])

    @cached_property
    def _accounts(self) -> dict[Name, Table]:
        return {lot.person: self._account(lot) for lot in self.listing.lots}

    def _account(self, lot: Lot) -> Table:
        rows: list[tuple[str, Cell]] = []
        for item in (*lot.items, *lot.unwanted, *lot.kept):
            if item in self.prices:
                label = item_label(item) + ", kept" * (item in lot.kept)
                if item in (self.terms.owed_on or {}):
                    label += f" ({self.item_notes[item]})"
                rows.append((label, Cents.nearest(self.prices[item])))
        if unpriced := sum(item not in self.prices for item in (*lot.items, *lot.unwanted)):
            rows.append((f"{counted(unpriced, 'item')} with no price", Cents(0)))
        if advance := self._portions[lot.person].advance:
            rows.append(("Had in advance", Cents.nearest(advance)))
        cents = self.account.cents[lot.person]
        rows.append(("Pays in" if cents < 0 else "Receives in money", cents))
        share = claim_words(self.listing.claims[lot.person])
        return self._summed(f"{person_label(lot.person)}, whose share is {share}", rows)

    def _summed(self, caption: str, rows: Sequence[Sequence[Cell]]) -> Table:
        total: Sequence[Cell] = ("In all", *column_sums(rows, range(1, 2)))
        return Table(_HEADINGS, rows, total, caption=caption, currency=self.currency)

    def _unevenness(self) -> Iterator[str]:
        above, money = [name for name in self._portions if self.excess(name) > 0], self.currency
        for person in above[:_MOST_PEOPLE_TOLD]:
            portion, name, excess = (
                self._portions[person],
                person_label(person),
                self.excess(person),
            )
            # She may be asked to pay against what she keeps, but never against a gift.
            unpaid = min(excess, portion.in_all - portion.advance)
            causes = ["an advance is never paid back"] * (unpaid < excess)
            if unpaid >= _CENT:
                causes.append(
                    f"{name} cannot pay in the further {money(rounded_up(unpaid))} that is due "
                    f"against what {name} keeps"
                )
            more = f"{money(excess)} more than {name}'s share"
            yield f"{name} ends with {more}, because {joined(causes)}."
        if rest := above[_MOST_PEOPLE_TOLD:]:
            yield f"So, for like reasons, {'do' if rest[1:] else 'does'} {people_list(rest, 5)}."
        below = [person for person in self._portions if self.excess(person) < 0]
        if below:
            short = [f"{person_label(name)} by {money(-self.excess(name))}" for name in below[:6]]
            yield f"Short of their share: {joined(short, len(below))}."
