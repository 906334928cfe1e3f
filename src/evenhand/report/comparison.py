"""Methods side by side: a table, and on the page a plot."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from evenhand.comparison import Trial, left_out
from evenhand.formats.text import joined
from evenhand.instance import Instance
from evenhand.methods import METHODS
from evenhand.report.contents import assumptions
from evenhand.report.figures import Remark
from evenhand.report.kinds import ReportKind, kind_of
from evenhand.report.listing import Listing
from evenhand.report.measures import Measure
from evenhand.report.page import environment
from evenhand.report.record import reference
from evenhand.report.tables import json_text
from evenhand.report.terms import stated_terms
from evenhand.report.text import aligned, opening, passages, wrapped
from evenhand.report.wording import percent, plain


@dataclass(frozen=True)
class Panel:
    """One measure: for each method its name, its label and its bar's length in percent."""

    title: str
    bars: list[tuple[str, str, float]]


def comparison_as_json(trials: Sequence[Trial]) -> str:
    methods, unable = [trial.to_dict() for trial in trials], left_out(trials[0].division.instance)
    return json_text({"format": 1, "methods": methods, "left_out": unable})


def comparison_as_text(trials: Sequence[Trial]) -> str:
    instance, kind = trials[0].division.instance, _kind(trials)
    return passages(
        *opening(assumptions(instance), stated_terms(instance.terms, currency=kind.currency)),
        "\n".join(aligned(_rows(trials, kind))),
        *(wrapped(f"Left out: {line}") for line in _left_out(instance)),
        "\n".join(wrapped(measure.legend) for measure in kind.measures if measure.legend),
    )


def comparison_as_html(trials: Sequence[Trial]) -> str:
    instance, kind = trials[0].division.instance, _kind(trials)
    headings, *rows = _rows(trials, kind)
    return (
        environment()
        .get_template("comparison.html")
        .render(
            title="Methods side by side",
            instance=instance,
            noun=kind.noun,
            reference=reference(instance.digest),
            notices=list(map(Remark, assumptions(instance))),
            terms=stated_terms(instance.terms, currency=kind.currency),
            left_out=_left_out(instance),
            headings=headings,
            rows=rows,
            legend=[measure.legend for measure in kind.measures if measure.legend],
            panels=[_panel(measure, trials) for measure in kind.measures if measure.plot],
            methods=[METHODS[trial.division.method] for trial in trials],
        )
    )


def _kind(trials: Sequence[Trial]) -> ReportKind:
    return kind_of(
        Listing.of(trials[0].division.instance, trials[0].audit), trials[0].division.problem
    )


def _rows(trials: Sequence[Trial], kind: ReportKind) -> list[list[str]]:
    """The headings first."""
    return [["Method", *(measure.heading for measure in kind.measures), "Seconds"]] + [
        [
            trial.division.method,
            *(each.cell(trial) for each in kind.measures),
            f"{trial.seconds:.3f}",
        ]
        for trial in trials
    ]


def _panel(measure: Measure, trials: Sequence[Trial]) -> Panel:
    sizes = [Fraction(measure.size(trial) or 0) for trial in trials]
    longest = max(sizes) or 1
    bars = [
        (trial.division.method, percent(size), float(100 * size / longest))
        for trial, size in zip(trials, sizes, strict=True)
    ]
    return Panel(measure.plot, bars)


def _left_out(instance: Instance) -> list[str]:
    """A sentence for each reason, with the methods that it keeps out."""
    by_reason: dict[str, list[str]] = {}
    for name, reason in left_out(instance).items():
        by_reason.setdefault(reason, []).append(name)
    return [f"{joined(names)}: {plain(reason)}." for reason, names in by_reason.items()]
