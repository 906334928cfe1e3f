"""Tighten many people's shares under one budget, on several cores where that pays."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from evenhand.budget import Budget
from evenhand.shares.bounds import EXACT, Bounds
from evenhand.workers import process_pool, usable_cores

# About what it costs to start the other processes.
_WORK_BEFORE_SPREADING = 100_000_000
_SECONDS_BETWEEN_LOOKS = 0.05

# In a worker: the flag by which its parent asks for what is proven so far.
_stop: Any = None


def tighten_all(
    bounds: Iterable[Bounds], budget: Budget, epsilon: Fraction = EXACT, cores: int = 0
) -> None:
    """Take turns, so that one hard share cannot use up the budget.

    A budget that counts work stays in this process, which keeps its answer repeatable. Otherwise
    hard shares go to `cores` processes, or to one a core if that is 0.
    """
    start = budget.spent
    pending = list(dict.fromkeys(bounds))
    while pending := [share for share in pending if not share.within(epsilon)]:
        for share in pending:
            if budget.exhausted:
                return
            spread = budget.work == math.inf and budget.spent - start > _WORK_BEFORE_SPREADING
            if spread and (size := min(cores or usable_cores(), len(pending))) > 1:
                _spread(pending, budget, epsilon, size)
                return
            share.advance(budget, epsilon)


def _spread(pending: list[Bounds], budget: Budget, epsilon: Fraction, size: int) -> None:
    from collections import deque
    from concurrent.futures import FIRST_COMPLETED, Future, wait
    from multiprocessing.sharedctypes import RawValue

    # Not an Event, whose lock a killed worker could take with it.
    stop: Any = RawValue("b", 0)
    waiting = deque(share for share in pending if not share.within(epsilon))
    running: dict[Future[Bounds], Bounds] = {}
    with process_pool(
        size, _listen_for, stop, advice="an epsilon or a time limit needs less"
    ) as pool:
        while running or (waiting and not stop.value):
            while waiting and len(running) < 2 * size and not stop.value:
                share = waiting.popleft()
                running[pool.submit(_advance, share, epsilon)] = share
            done, _ = wait(running, _SECONDS_BETWEEN_LOOKS, FIRST_COMPLETED)
            if not budget.spend(0):
                stop.value = 1
            for future in done:
                share = running.pop(future)
                vars(share).update(vars(future.result()))
                if not share.within(epsilon):
                    waiting.append(share)


def _listen_for(stop: Any) -> None:
    global _stop
    _stop = stop


def _advance(share: Bounds, epsilon: Fraction) -> Bounds:
    budget: Budget = Budget(progress=lambda _: budget.interrupt() if _stop.value else None)
    if not _stop.value:
        share.advance(budget, epsilon)
    return share
