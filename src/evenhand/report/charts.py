"""A bar for each bundle in one person's values, with a mark where its holder's claim falls."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from evenhand.formats.text import counted
from evenhand.report.views import Views
from evenhand.report.wording import Voice, amount, person_label

_MOST_BARS = 40
_BARS_IN_A_CROWD = 12
_LONGEST_LABEL = 40


@dataclass(frozen=True)
class Bar:
    """`length` and `mark` are percentages of the chart's width."""

    label: str
    worth: str
    length: float
    mark: float | None
    kind: str


@dataclass(frozen=True)
class Chart:
    """`key` says what the marks are, and `hidden` what is not shown."""

    bars: list[Bar]
    hidden: str = ""
    caption: str = ""
    key: str = ""


class Height(NamedTuple):
    """A bar before it is scaled. `kind` is own, other or left."""

    label: str
    figure: str
    size: Fraction
    mark: Fraction | None
    kind: str


def scaled(heights: Sequence[Height]) -> list[Bar]:
    ends = (end for each in heights for end in (each.size, each.mark or Fraction(0)))
    longest = max(*ends, Fraction(0)) or Fraction(1)

    def length(size: Fraction) -> float:
        return float(round(98 * max(size, Fraction(0)) / longest, 2))

    return [
        Bar(_short(label), figure, length(size), None if mark is None else length(mark), kind)
        for label, figure, size, mark, kind in heights
    ]


def others_to_chart(people: int) -> int:
    return people if people <= _MOST_BARS else _BARS_IN_A_CROWD - 1


def charted(views: Views, person: int, to_reader: bool) -> Chart:
    view = views.of(person, others_to_chart(len(views.holders)))
    heights = [
        Height(
            person_label(bundle.holder),
            near(bundle.worth) if bundle.money is None else view.currency(bundle.cents_in_all),
            bundle.in_all,
            bundle.claim * view.standing.total,
            "own" if bundle is view.own else "other",
        )
        for bundle in (view.own, *view.others)
    ]
    if view.leftovers:
        heights.append(Height("Left over", near(view.leftovers), view.leftovers, None, "left"))
    hidden = f"Not shown: {counted(view.unseen, 'other')}, none better off than the last above."
    caption = f"What each gets, by {Voice.of(view.own.holder, to_reader).possessive} values."
    return Chart(scaled(heights), hidden * bool(view.unseen), caption, "That person's share")


def near(worth: Fraction) -> str:
    return amount(worth).replace("about ", "≈")


def _short(label: str) -> str:
    """Cut in the middle, for long names often differ only at the end."""
    half = _LONGEST_LABEL // 2
    return label if len(label) <= _LONGEST_LABEL else f"{label[:half]}…{label[-half:]}"
