"""Lines that arithmetic shows to be worked out from others.

Each function of `values` takes a row for each line, so columns come as the transposed table.
"""

import math
import re
from collections.abc import Callable, Sequence
from itertools import pairwise, permutations

import numpy as np
from numpy.typing import NDArray

from evenhand.formats.roles.layout import Floats, Layout, Line, Role, having, likely
from evenhand.formats.tables.words import mentions, mentions_total


def points_to_spend(layout: Layout) -> None:
    """On a points sheet, a first or last line of the round number that people's points come to."""
    people = layout.people
    lines = [line for line in having(layout.item_side, None) if line.label]
    if len(people) < 2 or len(lines) < 3 or not layout.is_typed:
        return
    values, is_live = layout.numbers(people, lines).T, np.array([line.is_live for line in lines])
    for k in (*range(max(2, len(lines) - 3), len(lines)), 0):
        body, after = (slice(k), values[k + 1 :]) if k else (slice(1, None), values[:0])
        points, budget = values[body][is_live[body]], values[k].max()
        spent = points.sum(axis=0)
        # Under it may stand the same again, or what is left to spend.
        sums = (budget, spent, budget - spent, 0)
        is_last = all(any(_equal(row, np.asarray(s)).all() for s in sums) for row in after)
        is_stated = _equal(values[k], budget).all() or _equal(values[k], spent).all()
        # The last of "Week 1", "Week 2" and "Week 3" is no sum.
        is_numbered = len({re.sub(r"\d+", "0", line.label) for line in lines}) == 1
        if is_last and is_stated and not is_numbered and _is_spent(points, budget):
            for line in lines[k : k + 1 + len(after)]:
                decide = line.guess if line.is_live else line.decide
                decide(Role.TOTAL, "what each person's numbers add up to")
            return


def _is_spent(points: Floats, budget: float) -> bool:
    """Someone's add up to it, and the others' do too or come near."""
    spent = points.sum(axis=0)
    is_round = budget % 10 == 0 < budget or budget == 1
    is_met, is_near = _equal(spent, np.asarray(budget)), np.abs(spent - budget) <= budget / 10
    if len(points) < 2 or ((points == points[:, :1]).all() and budget not in (100, 1_000)):
        return False  # All agree, so this is no more than one sum, which may be an accident.
    return bool(is_round and is_met.any() and (is_near.all() or is_met.mean() > 0.5))


def summed_items(layout: Layout) -> None:
    people, items = layout.people, layout.items
    labels = [line.label for line in items]
    if not any(labels) or not (layout.is_typed or any(map(_may_be_sum, labels))):
        return
    values = layout.numbers(people, items).T
    for k in named_sums(values, labels, quantities(layout, items)):
        items[k].decide(Role.TOTAL, "worked out from the others")
    if not layout.is_typed or not people:
        return
    values, items = values[[line.is_live for line in items]], layout.items
    while tail := _closing_lines(values):
        for line in items[-tail:]:
            line.guess(Role.TOTAL, "worked out from all the lines before it")
        values, items = values[:-tail], items[:-tail]
    if not _subtotals(values, items, Role.SECTION, "after"):
        _subtotals(values[::-1], items[::-1], Role.TOTAL, "before")


def _subtotals(values: Floats, lines: list[Line], role: Role, where: str) -> bool:
    """Find lines that sum the ones that follow. True if such sums account for every line."""
    ends, heads, at, why = _runs(values), [], 0, f"the sum of the lines {where} it"
    while at in ends:
        heads.append(at)
        at = ends[at]
    # Sums that account for every line are no accident, though each alone might be.
    is_whole = at == len(lines) > 2 * len(heads) > 2 and _odds(values, heads) > 200
    for k, end in ends.items():
        label, odds, is_of_several = lines[k].label, _odds(values, [k], True), end > k + 2
        is_room = mentions("room", label) and len(label.split()) < 4
        # A room of one item, unless both lines are rooms that happen to be valued alike.
        is_of_one = lines[k].is_just("room") and not lines[k + 1].is_just("room")
        is_sure = odds > 30 if is_room and is_of_several else is_of_one and odds > 200
        if (is_sure and (is_of_several or role is Role.SECTION)) or (is_whole and k in heads):
            lines[k].guess(role, why)
        elif is_of_several and (is_room or odds > 4 * len(lines) ** 2 + 100):
            lines[k].question(f"it equals {why}", "If it is a total, give --ignore {}.")
    return is_whole


def _runs(values: Floats) -> dict[int, int]:
    """For each line that is the sum of those right after it, where they end."""
    if values.min(initial=0) < 0:
        return {}
    running = np.cumsum(values, axis=0)
    level = running.sum(axis=1)
    sizes = values.sum(axis=1)
    last = np.searchsorted(level, (level + sizes) * (1 + 1e-12), side="right") - 1
    fits = _equal(running[last] - running, values).all(axis=1) & (sizes > 0)
    return {k: int(last[k]) + 1 for k in np.flatnonzero(fits).tolist()}


def _closing_lines(values: Floats) -> int:
    """How many of the last lines start with the total of those before, or an equal part of it."""
    for tail in (tail for tail in (1, 2) if len(values) > 2 + tail and values[-tail].any()):
        total, line, last = values[:-tail].sum(axis=0), values[-tail], values[-1]
        # Subtotals among the lines make their sum twice the total.
        is_twice = _equal(2 * line, total).all() and _runs(values[:-tail])
        odds = max(_odds(values, [-tail]), _odds(values, [-tail], True) * (np.ptp(line) > 0))
        is_total = (_equal(line, total).all() or is_twice) and odds > 300
        is_part = last.min() > 50 and np.ptp(last) > 0 and _rounds_to(last, total / len(last))
        if (is_total and (tail == 1 or is_part)) or (
            tail == 1 and is_part and _odds(values, [-1], True) > 400
        ):
            return tail
    return 0


def summed_people(layout: Layout) -> None:
    people, items = layout.people, layout.items
    labels = [line.label for line in people]
    is_typed = layout.is_typed and len(people) <= 12
    if not any(labels) or not (is_typed or any(map(_may_be_sum, labels))):
        return
    values = layout.numbers(people, items)
    for k in named_sums(values, labels):
        if not people[k].is_given:
            people[k].decide(Role.TOTAL, "worked out from the others")
    if not is_typed or len(items) < 3:
        return
    facts = [k for k in layout.people_side if k.suggested and k.meaning != "total"]
    known = layout.numbers(facts[:6], items)
    for k in reversed(range(len(people))):
        others = values[[j for j, line in enumerate(people) if j != k and line.is_live]]
        if len(others) < 2 or people[k].is_given or mentions("person", people[k].name):
            continue
        if _odds(values, [k], True) > 400 and (how := _formula(values[k], others, known)):
            people[k].guess(Role.IGNORED, how)


def _formula(line: Floats, others: Floats, facts: Floats) -> str:
    if _equal(line, others.sum(axis=0)).all():
        return "the sum of the people's values"
    if _rounds_to(line, others.mean(axis=0)) and not (others == line).all(axis=1).any():
        return "the mean of the people's values"
    if _is_extreme(line, others, np.max) or _is_extreme(line, others, np.min):
        return "the highest or lowest of the people's values" if len(line) > 4 else ""
    # One of the two may be a line that is itself no person, while two people would still be left.
    spare = others if len(others) > 2 else others[:0]
    pairs = [*permutations(facts, 2), *((fact, other) for fact in facts for other in spare)]
    for one, other in pairs:
        results = (one - other, one + other, one * other) if other.any() and one.any() else ()
        if any(_equal(line, result).all() for result in results) and not _equal(line, one).all():
            return "worked out from two other lines"
    return ""


def named_sums(values: Floats, labels: Sequence[str], counts: Floats | None = None) -> list[int]:
    """The lines with no label, or one like "Kitchen total", that the numbers show to be sums.

    A sum may count each line once, or `counts` times.
    """
    found: list[int] = []
    suspects = [k for k, label in enumerate(labels) if _may_be_sum(label) and not _extreme(label)]
    plain = np.ones(len(labels))
    plain[suspects] = 0
    weights = [plain] if counts is None else [plain, plain * counts]
    sums = [np.cumsum(values * weight[:, None], axis=0) for weight in weights if suspects]
    for k, following in pairwise([*suspects, len(labels)]):
        above = [running[k] for running in sums]
        totals = above + [running[k] - running[found[-1]] for running in sums if found]
        if labels[k] and following > k + 1:
            totals += [running[following - 1] - running[k] for running in sums]
        adds_up = any(agree(values[k], total).all() for total in totals)
        # A last line called a total is one even if it is out of date.
        stale = labels[k] and k == len(labels) - 1 > 2 and (values[k] >= 0.75 * above[0]).all()
        if (adds_up and (labels[k] or k > 1) and values[k].any()) or stale:
            found.append(k)
    # Max and Min are people too, even ones who agree with somebody else.
    extremes = [k for k, label in enumerate(labels) if _extreme(label)][:2]
    if extremes and values.shape[1] + len(extremes) > 3:
        others = np.delete(values, [*extremes, *found], axis=0)
        pick = {k: np.max if labels[k].lower() == "max" else np.min for k in extremes}
        found += [k for k in extremes if _is_extreme(values[k], others, pick[k])]
    return found


def quantities(layout: Layout, items: Sequence[Line]) -> Floats | None:
    lines = likely(layout.people_side, Role.QUANTITY)
    return np.maximum(layout.numbers(lines[:1], items)[0], 1) if lines else None


def agree(one: Floats, other: Floats) -> NDArray[np.bool_]:
    """Equal but for the rounding of what a sheet displays."""
    return np.isclose(one, other, rtol=2e-4, atol=0)


def are_alike(totals: Floats) -> bool:
    return len(totals) > 1 and totals[0] > 0 and bool(agree(totals, totals[:1]).all())


def _equal(one: Floats, other: Floats) -> NDArray[np.bool_]:
    return np.abs(one - other) <= 1e-9 * np.abs(other)


def _rounds_to(shown: Floats, exact: Floats) -> bool:
    return bool((np.abs(shown - exact) <= np.minimum(0.51, np.abs(exact) / 200)).all())


def _is_extreme(line: Floats, others: Floats, pick: Callable[..., Floats]) -> bool:
    is_copy = (others == line).all(axis=1).any()
    return len(others) > 1 and not is_copy and bool((line == pick(others, axis=0)).all())


def _odds(values: Floats, lines: list[int], in_one_unit: bool = False) -> float:
    """Roughly, the odds against these lines having just these numbers by chance.

    Round numbers collide easily, and people who agree on everything count as one. Each column is
    taken to have its own unit, which gives lower odds, unless `in_one_unit`.
    """
    cents = np.rint(np.clip(np.abs(values), 0, 1e15) * 100).astype(np.int64)
    steps = cents // np.maximum(np.gcd.reduce(cents, axis=0), 1)
    if in_one_unit:
        steps = cents // max(int(np.gcd.reduce(cents, axis=None)), 1)
    return math.exp(min(sum(np.log(np.unique(np.maximum(steps[k], 1))).sum() for k in lines), 100))


def _extreme(label: str) -> bool:
    return len(label) == 3 and label.lower() in ("max", "min")


def _may_be_sum(label: str) -> bool:
    return not label or _extreme(label) or mentions_total(label)
