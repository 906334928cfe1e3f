"""The columns by which methods are compared."""

from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from evenhand.report.wording import percent

if TYPE_CHECKING:
    from evenhand.comparison import Trial

_VERDICTS = {True: "yes", False: "no", None: "?"}


class Measure(NamedTuple):
    """One with a `plot` has a panel under that title, whose bars have its `size`, if it has one."""

    heading: str
    cell: Callable[["Trial"], str]
    legend: str = ""
    plot: str = ""
    size: Callable[["Trial"], Fraction | float | None] = lambda _: None


def graded(heading: str, name: str, legend: str = "", plot: str = "") -> Measure:
    """Yes where a property holds, and else the part of it that is proven."""

    def cell(trial: "Trial") -> str:
        holds, factor = trial.audit.holds.get(name), trial.audit.factors.get(name)
        return _VERDICTS[holds] if holds or factor is None else percent(factor)

    return Measure(heading, cell, legend, plot, lambda trial: trial.audit.factors.get(name))


LEFT = Measure(
    "Left", lambda trial: f"{len(trial.audit.unallocated):,}", "Left: items given to nobody."
)
NO_ENVY = graded(
    "No envy",
    "envy_free",
    "A column says yes where its property holds, and else the part of it that is proven; ? is "
    "not decided.",
)
EF1 = graded(
    "EF1",
    "ef1",
    "EFX: all envy ends once any one item is taken away. EF1: once the best item is.",
)
PROPORTIONAL = graded("Prop.", "proportional", "Prop.: proportional, everyone has their share.")
WASTE = Measure(
    "Waste",
    lambda trial: {True: "none", False: "some", None: "?"}[trial.audit.holds["no_waste"]],
    "Waste: an item goes to someone who does not want it, while another does.",
)
PARETO = graded("Pareto", "pareto_optimal", "Pareto: no trade helps someone and hurts nobody.")
WELFARE = (
    Measure("Served", lambda trial: f"{trial.served:,}", "Served: people with something of value."),
    Measure(
        "Nash",
        lambda trial: f"{trial.nash_welfare:.2%}",
        "Nash and Mean: the geometric mean over those served, and the mean over everyone, of each "
        "person's items as a part of that person's value for everything.",
        "Nash welfare",
        lambda trial: trial.nash_welfare,
    ),
    Measure("Mean", lambda trial: f"{trial.mean_welfare:.2%}"),
)
