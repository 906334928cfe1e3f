"""Run an annealer from hot and lax to cold and strict."""

import math
from dataclasses import dataclass

from evenhand.budget import Budget
from evenhand.kernels.anneal import Annealer
from evenhand.search.rounded import Owners

# The annealer keeps three numbers for each pair of people.
MOST_PEOPLE_TO_ANNEAL = 4_500
_STAGES = 32


@dataclass(frozen=True)
class Schedule:
    """First and last values. Temperature is in units of welfare for an item of average size."""

    temperature: tuple[float, float]
    strictness: tuple[float, float]


def seed_of(run: int) -> int:
    return run * 1_234_567 % 2_147_483_646 + 1


def cool(
    annealer: Annealer, schedule: Schedule, people_an_item: float, work: int, budget: Budget
) -> Owners:
    """The best allocation met that keeps to the annealer's level of envy, or else the last one."""
    temperature = schedule.temperature[0] * min(1, people_an_item)
    strictness = schedule.strictness[0]
    cooling, hardening = _step_factor(*schedule.temperature), _step_factor(*schedule.strictness)
    work = int(min(work, budget.work - budget.spent))
    for _ in range(_STAGES):
        if not annealer.run(work // _STAGES, temperature, strictness, budget.spend):
            break
        temperature *= cooling
        strictness *= hardening
    best = annealer.best_found()
    found: Owners = annealer.current() if best is None else best
    return found


def _step_factor(first: float, last: float) -> float:
    # Square roots round the same everywhere, and powers do not.
    factor = last / first
    for _ in range(_STAGES.bit_length() - 1):
        factor = math.sqrt(factor)
    return factor
