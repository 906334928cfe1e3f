"""How much work a search gets when no time limit is given."""

from collections.abc import Iterator

from evenhand.search.rounded import Rounded

# By what is unsettled: only no envy and welfare; full shares; the floor or EFX.
_BASE_WORK = (110_000_000, 400_000_000, 1_500_000_000)
_WORK_FOR_EACH_VALUE = (10, 60, 500)
# With this few, only near ties outlast the search, and more work would seldom settle them.
_FEW_ITEMS = 24
_WORK_FOR_FEW_ITEMS = 200_000_000
_MOST_VALUES_TO_BRANCH = 20_000
_MOST_PEOPLE_TO_BRANCH = 300
# Past this many bits to name an allocation, an exhaustive search rarely ends.
_MOST_BITS_TO_EXHAUST = 500
_MOST_BITS_WHEN_TINY = 40
_LEAST_EFFORT_TO_BRANCH = 3_000_000
_WORK_BEFORE_MAKING_WAY = 25_000_000


def _bits(table: Rounded) -> int:
    return table.items * (table.people - 1).bit_length()


def is_tiny(table: Rounded) -> bool:
    """So small that exhaustive search usually ends before annealing has started."""
    return _bits(table) <= _MOST_BITS_WHEN_TINY


def allowance(table: Rounded, unsettled: int) -> int:
    if table.items <= _FEW_ITEMS:
        return _WORK_FOR_FEW_ITEMS
    return _BASE_WORK[unsettled] + _WORK_FOR_EACH_VALUE[unsettled] * table.size


def effort_to_branch(table: Rounded, effort: int, spent: int) -> int:
    """What the exhaustive search gets in a round, or 0 if the instance is too large for it.

    It usually ends soon or not at all, so once much is `spent` it makes way for annealing.
    """
    if table.size > _MOST_VALUES_TO_BRANCH or table.people > _MOST_PEOPLE_TO_BRANCH:
        return 0
    if _bits(table) > _MOST_BITS_TO_EXHAUST:
        return effort // 4
    if spent < _WORK_BEFORE_MAKING_WAY or table.items <= _FEW_ITEMS:
        return max(effort * 4, _LEAST_EFFORT_TO_BRANCH)
    return effort // 2


def efforts(table: Rounded) -> Iterator[int]:
    """The work for each search in each round, so that easy instances end early."""
    size = table.size
    effort = min(1_000 * size, 20 * size + 10_000_000)
    while True:
        yield effort
        effort *= 3
