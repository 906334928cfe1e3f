"""Whether the cells are values, ranks or ticks."""

from itertools import compress

from evenhand.errors import quoted
from evenhand.formats.options import RANKS, TICKS, VALUES
from evenhand.formats.roles.layout import Layout, Role
from evenhand.formats.roles.people import is_it_a_person, is_known_person
from evenhand.formats.roles.remarks import HOLDS_WORDS
from evenhand.formats.scoring import looks_ranked
from evenhand.formats.tables.words import VALUING, meanings_in, mentions, place_of


def marked_lines(layout: Layout) -> None:
    """Ticks and places are what the table is made of, or else are out of place among values."""
    options, people, items = layout.options, layout.people, layout.items
    layout.cells = options.cells or layout.cells
    if not layout.table.grid.marks.any():
        return
    tallies = layout.tallies(people, items)
    marked = [line for line, t in tallies.items() if t.marks > t.numbers and t.marks >= t.texts]
    if marked and not options.cells and layout.cells == VALUES:
        cells = [cell for line in marked[:20] for cell in layout.texts(line, items[:200]) if cell]
        is_ranked = 2 * sum(place_of(cell) is not None for cell in cells) > len(cells)
        others = [line for line, tally in tallies.items() if tally.numbers >= max(tally.marks, 1)]
        largest = layout.numbers(others, items).max(axis=1, initial=0)
        valued = list(compress(others, largest > (len(items) if is_ranked else 1)))
        if len(valued) == 1 < len(marked) and not is_known_person(valued[0]):
            valued.pop().guess(Role.APPRAISAL, "the only numbers beside marks")
        if not valued:
            layout.cells = RANKS if is_ranked else TICKS
    if layout.cells != VALUES:
        return
    columns = [line for line in layout.columns if line.is_live and not line.is_given]
    rows = [line for line in layout.rows if line.is_live]
    for line, tally in layout.tallies(columns, rows).items():
        if tally.marks and not tally.numbers:
            line.decide(Role.IGNORED, HOLDS_WORDS)


def bare_ranks(layout: Layout) -> None:
    """1, 2, 3 may be places or points, and the two give opposite results."""
    options, people, items, table = layout.options, layout.people, layout.items, layout.table
    if layout.cells != VALUES or options.cells or options.inventory or options.chores or not people:
        return
    if options.scoring:
        layout.cells = RANKS
        return
    # Only a corner of a large table is looked at, unless that corner may be ranks.
    numbers, most = layout.numbers(people[:3], items[:1_000]), 2 * len(items) + 2
    if numbers.max(axis=1, initial=0).min() <= most and not (numbers % 1).any():
        numbers = layout.numbers(people, items)
    is_small = 0 < numbers.max(initial=0) <= most and not (numbers % 1).any()
    is_ranked = looks_ranked(numbers)
    headed = [line for line in people if line.aspect == "rank"]
    columns = [line for line in layout.columns if line.is_live][:50]
    is_headed = len(headed) == len(people) or all(c.mentions("rank") for c in columns)
    is_titled = any(mentions("rank", text) for text in layout.surrounding_words())
    if is_small and (is_headed or (is_titled and is_ranked)):
        layout.cells = RANKS
        table.notices.append(
            "The numbers were read as ranks, where 1 is best, because the table speaks of ranks. "
            "If more is better, give --cells values."
        )
    elif headed or (is_ranked and len(items) > 2) or (is_small and is_titled):
        table.notices.append(
            "The numbers may be ranks, but were read as values, where more is better. If 1 is a "
            "first choice, this result is upside down: give --cells ranks. If not, --cells values."
        )


def people_who_wrote_words(layout: Layout) -> None:
    """Skipping a column of words must not drop an heir."""
    people, items, side = layout.people, layout.items[:200], layout.people_side
    for k, line in enumerate(side if people and not layout.options.names else ()):
        if line.why != HOLDS_WORDS or line.meaning or line.aspect not in (None, *VALUING):
            continue
        cells = layout.filled(line, items)
        if not cells or meanings_in(line.label) - set(VALUING):
            continue
        opinions = layout.tally(line, items).marks
        opinions += sum(mentions("opinion", cell) for cell in cells.values())
        is_near = any(other.role is Role.PERSON for other in side[max(k - 1, 0) : k + 2])
        is_word = line.name.istitle() and not line.name.endswith(("?", "ed", "ble"))
        is_namelike = is_near and (is_word or (not line.name.isascii() and line.name.isalpha()))
        is_named = is_known_person(line) and line.name.replace(" ", "").isalpha()
        if is_named or (is_namelike and 2 * opinions >= len(cells)):
            item, cell = next(iter(cells.items()))
            reason = f"has words, as in {layout.place(line, item)} ({quoted(cell, 30)}), where"
            is_it_a_person(layout, line, f"{reason} the others gave {layout.cells}")
