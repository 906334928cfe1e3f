"""The five kinds of division, each with its own questions."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from evenhand.errors import InputError, quoted
from evenhand.formats.text import counted, joined
from evenhand.instance.declared_terms import GIVE, SET_ASIDE
from evenhand.instance.problem import Problem
from evenhand.instance.term_forms import ANY_AMOUNT
from evenhand.report.wording import Currency, amount
from evenhand.screens.plan import Entries, Kind, Plan, Sheet
from evenhand.screens.questions import COUNT, MONEY, NUMBER, POINTS, SHARE, TEXT, Question
from evenhand.screens.words import CANNOT, CURRENCIES, MINDING

_CURRENCY = Question("currency", "Currency", choices={sign: sign for sign in CURRENCIES})
_SHARE = Question("share", "Share", SHARE, "A share is like 1/2 or 25%. Blank means equal shares.")
_LEFT_TO, _KEPT_BY = "left to ", "kept by "


class Belongings(Kind):
    name = "belongings"
    items_label = "What is there to divide?"
    details_title = "What does the will say?"
    overall = (
        Question(
            "will",
            "Does everyone have an equal share of everything?",
            choices={"": "Yes", "yes": "No: shares differ, or something is left to someone"},
        ),
        Question(
            "unwanted",
            "What nobody wants is",
            choices={SET_ASIDE: "Set aside, to sell or give away", GIVE: "Given out too"},
            seldom=True,
        ),
    )

    def of_items(self, plan: Plan) -> Sequence[Question]:
        return [_fate(plan, may_be_kept=False)] if plan.overall["will"] else []

    def of_people(self, plan: Plan) -> Sequence[Question]:
        return [_SHARE] if plan.overall["will"] else []

    def terms(self, plan: Plan) -> dict[str, Any]:
        will = {"claims": _shares(plan), "left_to": _fated(plan, _LEFT_TO)}
        return will | {"unwanted": plan.overall["unwanted"]}

    def sheet(self, plan: Plan) -> Sheet:
        return _wishes(dict.fromkeys(_to_divide(plan), ""))


class Estate(Kind):
    name = "estate"
    items_label = "What is there, apart from money?"
    details_title = "Prices and shares"
    overall = (
        _CURRENCY,
        Question("cash", "Money in the estate", MONEY, "Savings and cash, all added up."),
        Question("debts", "Debts and costs", MONEY, "Leave out a mortgage: that comes next."),
        Question(
            "count_at",
            "What does each thing count for?",
            hint="Prices suit most families. With bids, wanting a thing more can cost you more.",
            choices={"prices": "Its price, whoever gets it", "values": "What each person bids"},
        ),
    )

    def of_items(self, plan: Plan) -> Sequence[Question]:
        return [
            Question(
                "price",
                "Price",
                MONEY,
                "A price is what a thing would sell for. One with no price is never sold.",
            ),
            Question("owed", "Mortgage or loan on it", MONEY, seldom=True),
            _fate(plan, may_be_kept=True),
        ]

    def of_people(self, plan: Plan) -> Sequence[Question]:
        return [_SHARE, Question("advance", "Has already had", MONEY)]

    def terms(self, plan: Plan) -> dict[str, Any]:
        left_to = _fated(plan, _LEFT_TO)
        return {
            "count_at": plan.overall["count_at"],
            "cash": (plan.overall["cash"] or 0) - (plan.overall["debts"] or 0),
            "prices": {g: price for g, price in plan.details["price"].items() if g not in left_to},
            "owed_on": plan.details["owed"],
            "claims": _shares(plan),
            "advances": plan.details["advance"],
            "left_to": left_to,
            "keeps": _fated(plan, _KEPT_BY),
            "unwanted": SET_ASIDE,
        }

    def own_terms(self, entries: Mapping[str, Entries]) -> dict[str, Any]:
        return {"can_pay": {name: own.limit for name, own in entries.items() if own.limit}}

    def sheet(self, plan: Plan) -> Sheet:
        money, prices, owed = Currency(plan.sign), plan.details["price"], plan.details["owed"]
        _check_prices(plan)
        notes = {
            item: (f"Price {money(prices[item])}" if item in prices else "No price")
            + (f", with {money(owed[item])} owed on it" if item in owed else "")
            for item in _to_divide(plan)
        }
        at_prices = plan.overall["count_at"] == "prices"
        limit = Question(
            "limit",
            "The most that you could pay in",
            MONEY,
            "From your own pocket. Left blank, you pay nothing, and a thing that costs more than "
            "your share goes to someone else or is sold."
            + (_shares_told(plan) if at_prices else ""),
        )
        if at_prices:
            return _wishes(notes, limit)
        hint = (
            "Bid what you would pay for it, before any loan is taken off. If you get it, up to that"
            " much can count against your share. A bid below the price gets nothing."
        )
        return Sheet(
            "What is each thing worth to you?", hint, Question("", "", MONEY), notes, limit
        )


class Rent(Kind):
    name = "rent"
    items_label = "Which bedrooms are there?"
    overall = (_CURRENCY, Question("rent", "The whole rent, a month", MONEY, required=True))

    def terms(self, plan: Plan) -> dict[str, Any]:
        return {"rent": plan.overall["rent"]}

    def own_terms(self, entries: Mapping[str, Entries]) -> dict[str, Any]:
        if all(own.limit is None for own in entries.values()):
            return {}
        limits = {name: own.limit for name, own in entries.items()}
        return {"can_pay": {name: ANY_AMOUNT if x is None else x for name, x in limits.items()}}

    def sheet(self, plan: Plan) -> Sheet:
        rent = Currency(plan.sign)(plan.overall["rent"])
        return Sheet(
            "What would be a fair rent for each room?",
            f"Split the {rent} so that you would be as happy with one room as with any other.",
            Question("", "", MONEY, required=True),
            dict.fromkeys(plan.items, ""),
            Question("limit", "The most that you can pay", MONEY, "Leave it blank for no limit."),
        )


class Chores(Kind):
    name = "chores"
    items_label = "Which chores are there?"
    details_title = "How long does each take?"

    def of_items(self, plan: Plan) -> Sequence[Question]:
        return [
            Question("minutes", "Minutes each time", NUMBER, required=True),
            Question(
                "times", "Times a week", NUMBER, "Leave “Times a week” blank for once a week."
            ),
        ]

    def of_people(self, plan: Plan) -> Sequence[Question]:
        hint = "Whoever has more free time does more. Leave all blank to share the work equally."
        return [Question("share", "Free hours a week", NUMBER, hint)]

    def minutes(self, plan: Plan) -> dict[str, Fraction]:
        times = plan.details["times"]
        return {g: each * times.get(g, 1) for g, each in plan.details["minutes"].items()}

    def terms(self, plan: Plan) -> dict[str, Any]:
        return {"chores": True, "claims": _shares(plan)}

    def entries(self, plan: Plan, answers: dict[str, Any], limit: Fraction | None) -> Entries:
        """A chore that she cannot do costs its minutes: it is part of what others do for her."""
        costs = {g: each * MINDING.get(answers[g], 1) for g, each in self.minutes(plan).items()}
        return Entries(dict(costs), barred=[g for g, said in answers.items() if said == CANNOT])

    def own_terms(self, entries: Mapping[str, Entries]) -> dict[str, Any]:
        return {"barred": {name: own.barred for name, own in entries.items() if own.barred}}

    def sheet(self, plan: Plan) -> Sheet:
        usual_first = sorted([*MINDING, CANNOT], key=lambda words: MINDING.get(words) != 1)
        return Sheet(
            "How much do you mind each chore?",
            f"Change those that you feel strongly about. Everyone is told of “{CANNOT}”.",
            Question("", "", choices={words: words for words in usual_first}),
            {g: f"{amount(each)} minutes a week" for g, each in self.minutes(plan).items()},
        )


class Counts(Kind):
    name = "counts"
    items_label = "Which weeks or places are there?"
    details_title = "How many?"
    overall = (
        Question("most", "The most that one person may have", COUNT, "Blank means no limit."),
        Question(
            "per_group",
            "The most that one person may have of one sort",
            COUNT,
            "Such as 1 summer week. You say next which are of a sort.",
        ),
    )

    def of_items(self, plan: Plan) -> Sequence[Question]:
        seats = Question(
            "seats", "Places", COUNT, "Leave “Places” blank where only one person can have it."
        )
        group = Question(
            "group", "Sort", TEXT, "Give those of one sort the same word, such as Summer."
        )
        return [seats, group] if plan.overall["per_group"] else [seats]

    def of_people(self, plan: Plan) -> Sequence[Question]:
        hint = "Only for someone whose limit is not the same as everyone's."
        return [Question("most", "The most for this person", COUNT, hint)]

    def terms(self, plan: Plan) -> dict[str, Any]:
        usual, own = plan.overall["most"], plan.details["most"]
        groups: dict[str, list[str]] = {}
        for item, group in plan.details.get("group", {}).items():
            groups.setdefault(group.casefold(), []).append(item)
        if (most := plan.overall["per_group"]) and not groups:
            raise InputError("You set a limit for each sort. Please say which are of a sort.")
        return {
            "at_most": {p: own.get(p, usual or len(plan.items)) for p in plan.people}
            if own
            else usual,
            "seats": {item: seats for item, seats in plan.details["seats"].items() if seats > 1},
            "groups": [{"items": items, "at_most": most} for items in groups.values()] or None,
            "unwanted": SET_ASIDE,
        }

    def sheet(self, plan: Plan) -> Sheet:
        seats, groups = plan.details["seats"], plan.details.get("group", {})
        notes = {
            g: [groups.get(g), counted(seats[g], "place") if g in seats else ""] for g in plan.items
        }
        return _wishes({g: ", ".join(filter(None, said)) for g, said in notes.items()})


KINDS: dict[str, Kind] = {
    kind.name: kind for kind in (Belongings(), Estate(), Rent(), Chores(), Counts())
}


def _wishes(notes: dict[str, str], limit: Question | None = None) -> Sheet:
    hint = "Give 100 to your favourite, and less to the others. Leave blank what you do not want."
    return Sheet("How much would you like each?", hint, Question("", "", POINTS), notes, limit)


def _check_prices(plan: Plan) -> None:
    """The terms would refuse these too, but not in the words of this form."""
    prices = plan.details["price"]
    for item in _fated(plan, _KEPT_BY):
        if item not in prices:
            raise InputError(f"{quoted(item)} counts towards a share. Please give its price.")
    for item, loan in plan.details["owed"].items():
        if item in _fated(plan, _LEFT_TO):
            raise InputError(f"{quoted(item)} is not divided, so please leave its loan blank.")
        if item not in prices or prices[item] < loan:
            raise InputError(
                f"{quoted(item)} needs a price that covers its loan. Put any part of the loan "
                "that is above the price under “Debts and costs”, on the page before."
            )


def _shares_told(plan: Plan) -> str:
    """So that an heir can tell what it would take to keep a thing."""
    accounts, money = Problem.of(plan.instance()).accounts, Currency(plan.sign)
    assert accounts
    if len(set(accounts.amounts)) == 1:
        return f" Each share comes to {money(accounts.amounts[0])}."
    each = (f"{money(x)} for {name}" for name, x in zip(plan.people, accounts.amounts, strict=True))
    return f" What is left of each share comes to {joined(list(each))}."


def _fate(plan: Plan, *, may_be_kept: bool) -> Question:
    choices = {"": "Still to be divided"}
    choices |= {_LEFT_TO + name: f"Left to {name}, on top of a share" for name in plan.people}
    if may_be_kept:
        choices |= {_KEPT_BY + name: f"Kept by {name}, as part of a share" for name in plan.people}
    return Question("fate", "Who gets it", choices=choices, seldom=may_be_kept)


def _fated(plan: Plan, fate: str) -> dict[str, str]:
    fates = plan.details.get("fate", {})
    return {item: said.removeprefix(fate) for item, said in fates.items() if said.startswith(fate)}


def _to_divide(plan: Plan) -> list[str]:
    return [item for item in plan.items if item not in plan.details.get("fate", {})]


def _shares(plan: Plan) -> dict[str, Any]:
    shares = plan.details.get("share", {})
    for name in plan.people:
        if shares and name not in shares:
            raise InputError(f"The box for {quoted(name)} is blank. Fill in everyone's, or none.")
    return shares
