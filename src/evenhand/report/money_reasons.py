"""Why each person has the money she has, why things are sold, and what would end any envy."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from evenhand.audit import Standing
from evenhand.division import Division
from evenhand.formats.cents import Cents
from evenhand.formats.text import counted, joined
from evenhand.instance import Name
from evenhand.report.account import Account
from evenhand.report.case import Case
from evenhand.report.reasons import made_up_of
from evenhand.report.sale_reasons import dear_sales, kept_for_envy, sale_reasons
from evenhand.report.wording import (
    Currency,
    in_a_list,
    item_label,
    item_list,
    people_list,
    percent,
    person_label,
    rounded_up,
)

if TYPE_CHECKING:
    from evenhand.settlement import Cash, Explanation, Remedy

_MOST_PEOPLE, _MOST_MOVES = 30, 8
_WITHOUT_ENVY = {
    "limit": "{} can pay no more than that.",
    "need": "With less, {} would do worse than if all that has a price were sold.",
    "remainder": "That is what remains once the others have theirs.",
    "unpaid": "{} could have that only if others paid in more.",
    "shared": "{} bears a part of the extra money that goes to others.",
}
_NOT_PAID_BACK = "To pay more, {} would have to give an advance back, and nobody is asked to."
_LOWEST = {
    "least_envy": (
        " That is proven to be the least that these terms and the method's guarantees allow.",
        " That is the least that the search found; it is not proven to be the least.",
    ),
    "envy_and_loss": (
        " It is proven that any less would give up a higher aim of the method, or take sales that "
        "lose at least as much as the envy they end.",
        " The search found no better balance of envy and sales; that is not proven.",
    ),
}


def puts_envy_first(division: Division) -> bool:
    """By its ladder and not its method, for a stored result of `best` may have that ladder too."""
    return "envy_and_loss" not in division.ladder


def money_remarks(case: Case) -> list[str]:
    """For the first screen: dear sales, and envy that remains because things are kept."""
    if not (case.audit.sold or _is_felt(case)):
        return []
    why = _explained(case)
    kept = [*_beyond_reach(case), *kept_for_envy(case, why)] if _is_felt(case) else []
    return [*dear_sales(case, why), *kept]


def money_reasons(case: Case, account: Account) -> list[str]:
    """Only a search has reasons for its amounts; those of someone else's are not guessed."""
    why = _explained(case)
    return [
        *([_envy(case, why.remedy)] if why.remedy else []),
        *(_cash(why, case, account) if case.division else ()),
        *sale_reasons(case, why),
    ]


def _explained(case: Case) -> "Explanation":
    from evenhand.settlement import explain

    people = case.audit.standings
    return explain(
        case.problem,
        {person.name: person.items for person in people},
        case.audit.sold,
        {person.name: person.money or Fraction(0) for person in people},
        broken=[name for name, holds in case.audit.holds.items() if holds is False],
        least_envy=case.division is not None and puts_envy_first(case.division),
    )


def _is_felt(case: Case) -> bool:
    """Whether there is more envy than rounding the amounts to whole cents can cause."""
    claims = [person.claim for person in case.audit.standings]
    return case.audit.largest_envy >= min(Fraction(1), (1 + max(claims) / min(claims)) / 100)


def _had(person: Standing) -> Fraction:
    return person.advance + person.kept_amount


def _beyond_reach(case: Case) -> Iterator[str]:
    """Where the largest envy would not be there but for what someone keeps or has had."""
    witness, people = case.audit.witnesses["envy_free"], case.audit.standings
    envier, envied = (
        next(person for person in people if person.name == name)
        for name in (witness.person, witness.envies)
    )
    ahead = _had(envied) * envier.claim / envied.claim - _had(envier)
    if ahead < case.audit.largest_envy:
        return
    had = []
    if envied.kept_amount:
        had.append(f"keeps {item_list(envied.kept, 3)} ({case.currency(envied.kept_amount)})")
    if envied.advance:
        had.append(f"has already had {case.currency(envied.advance)}")
    yield (
        f"Some envy remains because {person_label(envied.name)} {joined(had)}, and what "
        f"{person_label(envier.name)} gets falls {case.currency(case.audit.largest_envy)} short of "
        "making up for that."
    )


def _envy(case: Case, remedy: "Remedy") -> str:
    witness, currency = case.audit.witnesses["envy_free"], case.currency
    assert witness.person is not None and witness.envies is not None
    said = (
        f"Some envy remains. The largest is {person_label(witness.person)}'s of "
        f"{person_label(witness.envies)}, at {currency(case.audit.largest_envy)}."
    )
    if not _is_felt(case):
        return f"{said} Rounding the amounts to whole cents can cause that much."
    if division := case.division:
        is_least = puts_envy_first(division) or division.ladder["least_envy"] == "reached"
        rung = "least_envy" if is_least else "envy_and_loss"
        proven, unproven = _LOWEST[rung]
        said += proven if division.ladder[rung] == "reached" else unproven
    steps = [
        f"{in_a_list(item_label(item))} went to {person_label(person)}"
        for item, person in list(remedy.moves.items())[:_MOST_MOVES]
    ]
    if len(remedy.moves) > len(steps):
        steps.append(f"{len(remedy.moves) - len(steps):,} more went to their highest bidders")
    if steps:
        said += " No payment would end it with the items as they are."
    further = list(remedy.further.items())
    steps += [
        _further(name, more, remedy.money[name], currency) for name, more in further[:_MOST_PEOPLE]
    ]
    if len(further) > _MOST_PEOPLE:
        steps.append(f"{len(further) - _MOST_PEOPLE:,} more people did likewise")
    said += f" All envy would end if {joined(steps)}"
    said += ", and the others had that money." if further else "."
    if remedy.paying_back:
        said += f" But {people_list(remedy.paying_back, 5)} would then be paying an advance back."
    return said


def _further(person: Name, more: Fraction, then: Fraction, currency: Currency) -> str:
    name, extra, in_all = person_label(person), *map(currency, map(rounded_up, (more, -then)))
    if then >= 0:
        return f"{name} received {extra} less"
    if then + more > 0:
        return f"{name} paid in {in_all} and received nothing"
    return (
        f"{name} paid in {in_all}"
        if more == -then
        else f"{name} paid in {extra} more ({in_all} in all)"
    )


def _cash(why: "Explanation", case: Case, account: Account) -> Iterator[str]:
    people = {person.name: person for person in case.audit.standings}
    counting = ["advances"] * any(p.advance for p in people.values())
    counting += ["what is kept"] * any(p.kept_amount for p in people.values())
    rule = "by share" + f", counting {joined(counting)}" * bool(counting)
    uneven = {name: cash for name, cash in why.cash.items() if cash.cause != "claim"}
    if not uneven:
        if any(account.cents.values()):
            yield f"The money is split {rule}."
        return
    for_items = any(cash.other is not None for cash in uneven.values())
    why_not = ": it also has to make up for uneven items" * for_items
    yield f"The money is not simply split {rule}{why_not}."
    compared: set[tuple[Name, Name]] = set()
    for name, cash in list(uneven.items())[:_MOST_PEOPLE]:
        said = f"{person_label(name)} {account.movement(name)}"
        if cash.by_claim > 0:
            said += f", where such a split would give {case.currency(cash.by_claim)}"
        if cash.other is None:
            yield f"{said}. {_without_envy(cash, people[name]).format(person_label(name))}"
            continue
        pair = (name, cash.other) if cash.cause == "envy" else (cash.other, name)
        envier, envied = people[pair[0]], people[pair[1]]
        figures = "" if pair in compared else f" {_side_by_side(cash, envier, envied, account)}"
        compared.add(pair)
        yield f"{said}. {_envy_held_off(cash, envier, envied)}{figures}"
    if len(uneven) > _MOST_PEOPLE:
        yield f"The money of {counted(len(uneven) - _MOST_PEOPLE, 'other')} differs likewise."
    if len(uneven) < len(why.cash):
        yield "Everyone else's money is just what such a split gives."


def _without_envy(cash: "Cash", person: Standing) -> str:
    ends_with_nothing = cash.money + person.value + person.kept_amount == 0
    if cash.cause == "need" and ends_with_nothing:
        return _NOT_PAID_BACK if person.advance else "Nobody pays for more than they get."
    return _WITHOUT_ENVY[cash.cause]


def _envy_held_off(cash: "Cash", envier: Standing, envied: Standing) -> str:
    if cash.cause == "envy":
        change = "With less" if cash.money > 0 else "By paying more"
    else:
        change = f"If {person_label(envied.name)} {'paid less' if cash.money < 0 else 'had more'}"
    mine, theirs = (
        ((items or 0) + (person.money or 0) + _had(person)) / person.claim
        for items, person in ((cash.mine, envier), (cash.theirs, envied))
    )
    more = " even more" * (theirs > mine)
    return f"{change}, {person_label(envier.name)} would envy {person_label(envied.name)}{more}."


def _side_by_side(cash: "Cash", envier: Standing, envied: Standing, account: Account) -> str:
    def has(person: Standing, worth: Fraction | None) -> str:
        figures = (worth or Fraction(0), person.advance, person.kept_amount)
        (items, advance, kept), money = map(Cents.nearest, figures), account.cents[person.name]
        in_all = account.currency(Cents(items + money + advance + kept))
        share = f" on a share of {percent(person.claim)}" * (envier.claim != envied.claim)
        parts = made_up_of(items, money, advance, account.currency, kept)
        return f"{person_label(person.name)} has {in_all}{share} ({parts})"

    return (
        f"By {person_label(envier.name)}'s values, {has(envied, cash.theirs)}, and "
        f"{has(envier, cash.mine)}."
    )
