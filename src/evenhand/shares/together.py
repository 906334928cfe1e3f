"""Tighten many people's shares under one budget, on several cores where that pays."""

import math
import os
import signal
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from evenhand.budget import Budget
from evenhand.shares.interval import EXACT, ShareBounds

# About what it costs to start the other processes.
_WORK_BEFORE_SPREADING = 200_000_000
_SECONDS_BETWEEN_LOOKS = 0.05

_stop: Any = None


def tighten_all(
    bounds: Iterable[ShareBounds], budget: Budget, epsilon: Fraction = EXACT, cores: int = 0
) -> None:
    """Take turns, so that one hard share cannot use up the budget.

    A budget that counts work stays in this process, which keeps its answer repeatable. Otherwise
    hard shares go to `cores` processes (0 for one a core), so the main module must be importable.
    """
    cores = cores or os.cpu_count() or 1
    start = budget.spent
    pending = list(dict.fromkeys(bounds))
    while pending := [share for share in pending if not share.within(epsilon)]:
        for share in pending:
            if budget.exhausted:
                return
            long_enough = budget.spent - start > _WORK_BEFORE_SPREADING
            if long_enough and budget.work == math.inf and min(cores, len(pending)) > 1:
                _spread(pending, budget, epsilon, min(cores, len(pending)))
                return
            share.advance(budget, epsilon)


def _spread(pending: list[ShareBounds], budget: Budget, epsilon: Fraction, cores: int) -> None:
    from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
    from multiprocessing import get_context

    context = get_context("spawn")
    stop = context.Event()
    with ProcessPoolExecutor(cores, context, _start_worker, (stop,)) as pool:
        try:
            running = {pool.submit(_advance, share, epsilon): share for share in pending}
            while running:
                done, _ = wait(running, _SECONDS_BETWEEN_LOOKS, FIRST_COMPLETED)
                if not budget.spend(0):
                    stop.set()
                for future in done:
                    share = running.pop(future)
                    vars(share).update(vars(future.result()))
                    if not (share.within(epsilon) or stop.is_set()):
                        running[pool.submit(_advance, share, epsilon)] = share
        finally:
            stop.set()


def _start_worker(stop: Any) -> None:
    global _stop
    _stop = stop
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _advance(share: ShareBounds, epsilon: Fraction) -> ShareBounds:
    from multiprocessing import parent_process

    def look(_: float | None) -> None:
        parent = parent_process()
        if parent is not None and not parent.is_alive():
            os._exit(1)
        if _stop.is_set():
            budget.interrupt()

    budget = Budget(progress=look)
    if not _stop.is_set():
        share.advance(budget, epsilon)
    return share
