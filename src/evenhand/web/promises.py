"""What is proven for everyone in a private division, in words that tell of nobody's entries."""

from evenhand.report.reasons import SHARE
from evenhand.web.kinds import AT_PRICES, BELONGINGS, BIDS, CHORES, COUNTS, RENT
from evenhand.web.plan import Plan
from evenhand.web.records import Outcome

_OF_THINGS = {
    "no_waste": "Nobody is given an item that they did not ask for, unless it was left to them.",
    "ef1": "Nobody would rather have another's things once the best item is taken out of them.",
    "weak_ef1": "Allowing for shares, any envy would end if one item were taken from the other "
    "person, or a copy of it given to the one who envies.",
    "prop1": "By their own points, everyone gets their share, or would with one more item.",
}
_WITHIN_LIMITS = {
    "no_waste": "Nobody could gain, within their limits, by taking one thing that nobody gets.",
    "ef1": "Nobody would rather have what they could hold of another's things, once the best item "
    "is taken out of them.",
}
_WORDS = {
    BELONGINGS: _OF_THINGS,
    AT_PRICES: _WITHIN_LIMITS,
    COUNTS: _OF_THINGS | _WITHIN_LIMITS,
    BIDS: {
        "no_waste": _OF_THINGS["no_waste"],
        "nobody_loses": "Everyone does at least as well as if all that has a price were sold and "
        "the money shared.",
        "paid_unenvied": "Nobody would rather have the part of someone who receives money.",
        "envy_free": "By their own values, nobody would rather have what another gets, allowing "
        "for their shares.",
        "efm": "Nobody would rather have another's part once its best item is taken out, and "
        "money goes only to those whom nobody envies.",
    },
    RENT: {},
    CHORES: {
        "weak_ef1": "Allowing for shares, anyone's wish to swap would end if their hardest chore "
        "were taken from them, or added to the other's.",
        "prop1": "Without their hardest chore, nobody does more than their share.",
    },
}
_ALWAYS = {
    AT_PRICES: "Things count at their prices, and money makes up the rest of each share. Nobody "
    "pays in more than they said they could.",
    BIDS: "The money adds up, and nobody pays in more than they said they could.",
    COUNTS: "Everyone is within the limits in the terms.",
    RENT: "The rents add up, and nobody pays more than they said they could. If those limits allow "
    "it at all, nobody would rather have another's room at its rent.",
}


def promises(plan: Plan, outcome: Outcome) -> list[str]:
    said = [words for name, words in _WORDS[plan.kind].items() if name in outcome.promised]
    if "complete" in outcome.promised:
        is_all = all(
            outcome.holders[g] or item.left_to is not None or g in outcome.sold
            for g, item in plan.listed.items()
        )
        whole = f"Every {plan.kind.noun}{'' if is_all else ' that anyone asked for'}"
        said.insert(0, f"{whole} is given out{' or sold' * bool(outcome.sold)}.")
    if plan.kind in _ALWAYS:
        said.append(_ALWAYS[plan.kind])
    if outcome.share_ratio:
        said.append(
            f"By their own points, everyone gets at least {outcome.share_ratio} of their {SHARE}: "
            f"the most that they could be sure of by splitting the items into {len(plan.heirs)} "
            "piles and choosing last. That is a yardstick, and no legal share."
        )
    return said
