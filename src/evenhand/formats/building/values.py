"""Each person's values: the numbers as they stand, or scores made from ranks or ticks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import compress

import numpy as np

from evenhand.errors import InputError
from evenhand.formats.building.catalogue import Catalogue, appraisal_line
from evenhand.formats.options import RANKS, ROWS, VALUES
from evenhand.formats.roles.layout import Layout, Line, Role, as_argument, describe, having
from evenhand.formats.scoring import Score, scorer
from evenhand.formats.tables.amounts import POINT
from evenhand.formats.tables.grid import Kind
from evenhand.formats.tables.values import Block
from evenhand.formats.tables.words import is_cross, place_of, split_unit, tick_of
from evenhand.formats.typed import currency_of
from evenhand.instance import Instance, Name

_MONEY = (Role.CASH, Role.DEBT, Role.OWED_ON, Role.ADVANCES, Role.CAN_PAY, Role.RENT)


def decimal_mark_of(layout: Layout) -> str:
    """All the amounts that are read bear on it."""
    priced = [line for line in [appraisal_line(layout)] if line]
    priced += having(layout.people_side, Role.PRICES, *_MONEY)
    people = layout.people if layout.cells == VALUES else []
    if people:
        layout.block(people, layout.items).refuse_unreadable(layout.options.mark)
    block = layout.block([*people, *priced], having(layout.item_side, Role.ITEM, *_MONEY))
    return block.mark(layout.options.mark, layout.table.notices) if block.present else POINT


def read_values(
    layout: Layout, people: Sequence[Name], catalogue: Catalogue, mark: str
) -> Instance:
    if layout.sharers and having(layout.people_side, Role.MINUTES):
        # Nobody says how much she minds, so a chore costs everyone its time.
        ones = [1] * len(catalogue.names)
        return Instance.from_rows([ones] * len(people), people, catalogue.names)
    lines = [_shared_line(layout)] * len(people) if layout.sharers else layout.people
    block = layout.block(lines, catalogue.lines)
    if layout.cells == VALUES:
        block.check_units(layout.by_person(np.arange(len(lines))[:, None]), layout.table.notices)
        values = block.values(mark)
        values = values if layout.people_in == ROWS else values.transposed()
        instance = values.to_instance(people, catalogue.names)
        return replace(instance, currencies=_currencies(layout, lines, block))
    rows = _ranked(layout, block) if layout.cells == RANKS else _ticked(layout, block, catalogue)
    return replace(Instance.from_rows(rows, people, catalogue.names), scored_from=layout.cells)


def _shared_line(layout: Layout) -> Line:
    if not (line := appraisal_line(layout)):
        raise InputError(
            "--names names nobody in the table, and it has no one list of values for them to share"
        )
    others = [k for k in having(layout.people_side, Role.APPRAISAL) if k is not line][:1]
    advice = f" For another list, give --role {as_argument(others)}=appraisal." if others else ""
    layout.table.notices.append(
        f"Everyone is taken to have the values in {describe([line])}.{advice}"
    )
    return line


def _currencies(layout: Layout, people: list[Line], block: Block) -> tuple[str, ...]:
    """Those of the values, and of any amounts of money beside them."""
    priced = having(layout.people_side, Role.PRICES, *_MONEY)
    units = {*block.units(), *layout.block(priced, layout.items).units()}
    units |= {*layout.block(people, having(layout.item_side, *_MONEY)).units()}
    units |= {currency_of(split_unit(line.label)[1]) for line in (*people[:100], *priced)}
    return tuple(sorted(units - {"", "%"}))


def _ranked(layout: Layout, block: Block) -> Iterator[list[Score]]:
    """A blank, a 0 and a no are not ranked."""
    grid, places = block.grid, block.rough(layout.options.mark)
    is_odd = (block.kinds() > Kind.NUMBER) | (places < 0) | (places % 1 != 0)
    for row, column in np.argwhere(is_odd).tolist():
        at = int(block.rows[row]), int(block.columns[column])
        place = 0 if tick_of(text := grid.cell(*at)) == 0 else place_of(text)
        if place is None:
            raise InputError(block.complaint(*at, "is not a rank such as 1 or 2nd"))
        places[row, column] = place
    places = layout.by_person(places)
    score = scorer(layout.options.scoring or "borda", places.shape[1], layout.table.notices)

    def scores(row: np.ndarray) -> list[Score]:
        ranks, sizes = np.unique(row[row > 0], return_counts=True)
        worth = dict(zip(ranks.tolist(), score(sizes.tolist()), strict=True))
        return [worth.get(rank, 0) for rank in row.tolist()]

    return map(scores, places)


def _ticked(layout: Layout, block: Block, catalogue: Catalogue) -> Iterator[list[Score]]:
    shapes, scores = block.grid.shapes, dict[int, Score]()
    for code in block.present:
        tick = tick_of(shapes[code]) if not block.grid.amounts[code] else int("1" in shapes[code])
        if tick is None:
            raise InputError(block.complaint(*block.first([code]), "is not a tick, a yes or a no"))
        scores[code] = tick
    codes = layout.by_person(block.codes)
    crosses = [code for code in scores if is_cross(shapes[code])]
    signs = {c for c, tick in scores.items() if tick == 1 and not shapes[c].isalnum()} - {*crosses}
    said = "A tick or a yes counts 1" + ", a maybe 1/2" * (Fraction(1, 2) in scores.values())
    if (np.isin(codes, crosses).any(axis=1) & np.isin(codes, list(signs)).any(axis=1)).any():
        scores |= dict.fromkeys(crosses, 0)
        said += ", and a cross 0"
    wanted = np.isin(codes, [code for code, tick in scores.items() if tick]).sum(axis=0).tolist()
    prices: list[Score] = [catalogue.appraisals.get(name, 0) for name in catalogue.names]
    if catalogue.appraisals and all(compress(prices, wanted)):
        said += ", times the item's listed value"
    else:
        prices = [1] * len(prices)
    layout.table.notices.append(
        f"The table says who wants what, but not how much. {said}. What is proven is about these "
        "scores."
    )
    return (
        [scores[code] * price for code, price in zip(row.tolist(), prices, strict=True)]
        for row in codes
    )
