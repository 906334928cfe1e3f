"""What becomes of the items that a method leaves: those that nobody values, and those sold."""

from dataclasses import replace

from evenhand.audit import Ledger
from evenhand.instance import Accounts, Kind, Problem
from evenhand.search.outcome import Outcome


def with_leftovers_placed(problem: Problem, outcome: Outcome, complete: bool) -> Outcome:
    """Set the unwanted aside if the terms say so. Else give them out, if it is to be `complete`."""
    if problem.accounts:
        outcome = _with_accounts_evened(problem, problem.accounts, outcome)
    unwanted = set(problem.unwanted)
    if problem.set_aside:
        return replace(
            outcome, bundles=[[g for g in b if g not in unwanted] for b in outcome.bundles]
        )
    left = unwanted.difference(*outcome.bundles)
    if constraints := problem.constraints:
        # A course that nobody asked for is not held.
        left = {item for item in left if constraints.seats[item] == 1}
    if not left or not (complete or constraints):
        return outcome
    return replace(outcome, bundles=_given_in_turn(problem, outcome, sorted(left)))


def _with_accounts_evened(problem: Problem, accounts: Accounts, outcome: Outcome) -> Outcome:
    """Nobody is charged for what she does not want. What has a price and is left over is sold."""
    prices, wants = accounts.money.prices, problem.takers
    bundles = [
        [item for item in bundle if wants[person, item] or prices[item] is None]
        for person, bundle in enumerate(outcome.bundles)
    ]
    held = set().union(*bundles)
    sold = [item for item, price in enumerate(prices) if price is not None and item not in held]
    money = [accounts.balance(person, bundle) for person, bundle in enumerate(bundles)]
    return replace(outcome, bundles=bundles, sold=sold, money=money)


def _given_in_turn(problem: Problem, outcome: Outcome, items: list[int]) -> list[list[int]]:
    """They matter only to strict EFX, for which they go to the unenvied where that fits."""
    bundles = [list(bundle) for bundle in outcome.bundles]
    if problem.kind is Kind.CONSTRAINED:
        envied = [False] * len(bundles)
    else:
        envied = Ledger(problem, bundles, outcome.sold, outcome.money).envied
    people = sorted(range(len(bundles)), key=lambda i: (envied[i], len(bundles[i])))
    in_turn = [person for person in people if not envied[person]] or people[:1]
    limited = bool(problem.barred or problem.constraints)
    for turn, item in enumerate(items):
        taker: int | None = in_turn[turn % len(in_turn)]
        if limited:
            candidates = (in_turn[turn % len(in_turn)], *people)
            taker = next((i for i in candidates if problem.fits(i, [*bundles[i], item])), None)
        if taker is not None:
            bundles[taker].append(item)
    return bundles
