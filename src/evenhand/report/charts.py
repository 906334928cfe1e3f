"""A bar for each bundle in one person's values, with her share marked across them."""

from dataclasses import dataclass
from fractions import Fraction

from evenhand.report.views import View, Views
from evenhand.report.wording import amount, interval, person_label

_MOST_BARS = 40
_BARS_IN_A_CROWD = 12
_LONGEST_LABEL = 40


@dataclass(frozen=True)
class Bar:
    label: str
    worth: str
    length: float
    kind: str


@dataclass(frozen=True)
class Chart:
    """Lengths and places are percentages of the chart's width."""

    bars: list[Bar]
    hidden: int
    share: str
    share_from: float
    share_to: float


def charted(views: Views, person: int) -> tuple[View, Chart]:
    holders = len(views.holders)
    view = views.of(person, holders if holders <= _MOST_BARS else _BARS_IN_A_CROWD - 1)
    own = view.standing
    rows = [(person_label(own.name), own.value, "own")]
    rows += [(person_label(other.holder), other.worth, "other") for other in view.others]
    if view.leftovers:
        rows.append(("Left over", view.leftovers, "left"))
    longest = max(own.share_upper, *(worth for _, worth, _ in rows)) or Fraction(1)

    def length(worth: Fraction) -> float:
        return float(round(98 * worth / longest, 2))

    return view, Chart(
        [
            Bar(_short(label), amount(worth).replace("about ", "≈"), length(worth), kind)
            for label, worth, kind in rows
        ],
        holders - bool(own.items) - len(view.others),
        interval(own.share_lower, own.share_upper),
        length(own.share_lower),
        length(own.share_upper),
    )


def _short(label: str) -> str:
    """Cut in the middle, for long names often differ only at the end."""
    half = _LONGEST_LABEL // 2
    return label if len(label) <= _LONGEST_LABEL else f"{label[:half]}…{label[-half:]}"
