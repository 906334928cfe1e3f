"""Rents in whole cents that add up, keep the budgets and, where they can, make no new envy."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

from evenhand.instance import Instance, Name, Terms
from evenhand.instance.terms import ANY_AMOUNT

_MOST_STEPS = 20_000


def _budget_of(terms: Terms, person: Name) -> Fraction | None:
    """None for no bound."""
    budget = terms.can_pay.get(person) if isinstance(terms.can_pay, Mapping) else terms.can_pay
    return None if budget is None or budget == ANY_AMOUNT else Fraction(budget)


def rents_in_cents(
    terms: Terms,
    money: Mapping[Name, Fraction],
    instance: Instance | None = None,
    bundles: Mapping[Name, Sequence[Name]] | None = None,
) -> dict[Name, int]:
    """Each rent rounded up or down, and below 0 as the `money` is.

    The largest remainders go up first, and ties go by name. With the `instance` and `bundles`, a
    rent goes up only together with those of the rooms that its tenant would then rather have.
    """
    exact = {name: -100 * money[name] for name in sorted(money, key=str)}
    cents = {name: math.floor(rent) for name, rent in exact.items()}
    missing = round(sum(exact.values())) - sum(cents.values())

    def is_over_budget(name: Name) -> bool:
        return (budget := _budget_of(terms, name)) is not None and cents[name] + 1 > 100 * budget

    uneven = [name for name in exact if cents[name] < exact[name]]
    uneven.sort(key=lambda name: (is_over_budget(name), cents[name] - exact[name]))
    raised = None
    if instance and bundles and missing:
        able = [name for name in uneven if not is_over_budget(name)]
        raised = _closed_set(able, _tempted(instance, bundles, exact, uneven), missing)
    for name in raised or uneven[:missing]:
        cents[name] += 1
    return {name: -cents[name] for name in money}


def _tempted(
    instance: Instance,
    bundles: Mapping[Name, Sequence[Name]],
    exact: Mapping[Name, Fraction],
    uneven: Sequence[Name],
) -> dict[Name, set[Name]]:
    """Whose rooms each would newly envy, if her rent were rounded up and theirs down."""
    position = {item: g for g, item in enumerate(instance.items)}
    rooms = {name: [position[room] for room in bundles[name]] for name in exact}
    tempted = {}
    for i, name in enumerate(instance.people):
        if name in uneven:
            value = {other: 100 * instance.value(i, held) for other, held in rooms.items()}
            gain, rounded = value[name] - exact[name], value[name] - math.ceil(exact[name])
            tempted[name] = {
                other
                for other, rent in exact.items()
                if other != name
                and value[other] - rent <= gain
                and value[other] - math.floor(rent) > rounded
            }
    return tempted


def _closed_set(
    able: Sequence[Name], needs: Mapping[Name, set[Name]], size: int
) -> frozenset[Name] | None:
    """`size` of the `able`, early ones first, with everyone whom any of them `needs`."""
    together = [group for name in able if (group := _reached(name, needs)) <= set(able)]
    waiting: list[tuple[int, frozenset[Name]]] = [(0, frozenset())]
    for _ in range(_MOST_STEPS):
        if not waiting:
            break
        k, chosen = waiting.pop()
        if len(chosen) == size:
            return chosen
        if k < len(together) and len(chosen) < size:
            waiting += [(k + 1, chosen)] * (not together[k] <= chosen)
            waiting.append((k + 1, chosen | together[k]))
    return None


def _reached(start: Name, needs: Mapping[Name, set[Name]]) -> frozenset[Name]:
    reached, waiting = {start}, [start]
    while waiting:
        new = needs.get(waiting.pop(), set()) - reached
        reached |= new
        waiting += new
    return frozenset(reached)
