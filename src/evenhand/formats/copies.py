"""Several of one item."""

from collections.abc import Sequence

from evenhand.errors import LimitError, quoted
from evenhand.formats.limits import MAX_QUANTITY, ReadLimits
from evenhand.formats.text import listed
from evenhand.instance import Name


def make_copies(
    items: Sequence[Name],
    quantities: Sequence[int],
    people: int,
    limits: ReadLimits,
    notices: list[str],
) -> tuple[list[Name], list[int]]:
    """The name of every copy, and the position of the item that it is a copy of."""
    pairs = list(zip(items, quantities, strict=True))
    for item, quantity in pairs:
        if quantity > MAX_QUANTITY:
            raise LimitError(
                f"the quantity of {quoted(item)} is {quoted(quantity, 20)}; "
                f"the limit is {MAX_QUANTITY:,}"
            )
    limits.check_size(people, sum(quantities))
    if several := [item for item, quantity in pairs if quantity > 1]:
        notices.append(f"Made copies of {listed(several)}. A value is taken to be for one copy.")
    if absent := [item for item, quantity in pairs if quantity == 0]:
        notices.append(f"Skipped {listed(absent)}, of which the quantity is 0.")
    names = [
        item if quantity == 1 else f"{item} ({copy} of {quantity})"
        for item, quantity in pairs
        for copy in range(1, quantity + 1)
    ]
    return names, [k for k, quantity in enumerate(quantities) for _ in range(quantity)]
