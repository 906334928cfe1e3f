"""Methods side by side: a table, and on the page a plot."""

from collections.abc import Sequence
from dataclasses import dataclass

from evenhand.comparison import Trial
from evenhand.methods import METHODS
from evenhand.report.page import environment
from evenhand.report.tables import json_text
from evenhand.report.wording import percent

_HEADINGS = (
    *("Method", "Left", "No envy", "EFX", "EF1", "Prop.", "Share", "Pareto"),
    *("Served", "Nash", "Mean", "Seconds"),
)
_LEGEND = (
    "Left: items given to nobody. Served: people with something of value.",
    "No envy, EFX, EF1, Prop. (proportional) and Share (maximin share): yes where it holds, and "
    "else the part of it that is proven. Pareto (optimal): ? is not decided.",
    "Nash and Mean: the geometric mean over those served, and the mean over everyone, of each "
    "person's bundle as a part of that person's value for everything.",
)


@dataclass(frozen=True)
class Panel:
    """One measure: for each method its name, its label and its bar's length in percent."""

    title: str
    bars: list[tuple[str, str, float]]


def comparison_as_json(trials: Sequence[Trial]) -> str:
    return json_text({"format": 1, "methods": [trial.to_dict() for trial in trials]})


def comparison_as_text(trials: Sequence[Trial]) -> str:
    import textwrap

    rows = [_HEADINGS, *map(_cells, trials)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows
    ]
    return "\n".join([*lines, "", *(textwrap.fill(line, 100) for line in _LEGEND), ""])


def comparison_as_html(trials: Sequence[Trial]) -> str:
    names = [trial.division.method for trial in trials]
    highest = max(trial.nash_welfare for trial in trials) or 1.0
    panels = [
        Panel(
            title,
            [
                (name, percent(trial.audit.factors[key]), float(100 * trial.audit.factors[key]))
                for name, trial in zip(names, trials, strict=True)
            ],
        )
        for title, key in (("Least part of a share, proven", "mms"), ("EFX factor", "efx"))
    ]
    welfare = [trial.nash_welfare for trial in trials]
    bars = [(n, f"{w:.1%}", 100 * w / highest) for n, w in zip(names, welfare, strict=True)]
    return (
        environment()
        .get_template("comparison.html")
        .render(
            title="Methods side by side",
            instance=trials[0].division.instance,
            headings=_HEADINGS,
            rows=[_cells(trial) for trial in trials],
            legend=_LEGEND,
            panels=[*panels, Panel("Nash welfare", bars)],
            methods=[METHODS[name] for name in names],
        )
    )


def _cells(trial: Trial) -> tuple[str, ...]:
    audit = trial.audit
    graded = (
        "yes" if audit.holds[name] else percent(audit.factors[name])
        for name in ("envy_free", "efx", "ef1", "proportional", "mms")
    )
    return (
        trial.division.method,
        f"{len(audit.unallocated):,}",
        *graded,
        {True: "yes", False: "no", None: "?"}[audit.holds["pareto_optimal"]],
        f"{trial.served:,}",
        f"{trial.nash_welfare:.2%}",
        f"{trial.mean_welfare:.2%}",
        f"{trial.seconds:.3f}",
    )
