"""The result of a division, and the options that repeat it."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from html import escape
from typing import Any

from evenhand.algorithms import Step
from evenhand.algorithms.divider import TWO_THIRDS
from evenhand.audit import Audit
from evenhand.budget import Stop
from evenhand.instance import Instance, Name, Problem
from evenhand.instance.numbers import (
    Number,
    as_fraction,
    as_seconds,
    as_whole_number,
    exact_text,
)
from evenhand.methods import method_named
from evenhand.search.outcome import Reach
from evenhand.version import VERSION

_MOST_ROWS_IN_A_NOTEBOOK = 60


@dataclass(frozen=True)
class Options:
    method: str = "best"
    epsilon: Fraction = Fraction(0)
    delta: Fraction = Fraction(0)
    seed: int = 0
    time_limit: float | None = None

    @classmethod
    def checked(
        cls,
        method: str = "best",
        epsilon: Number = 0,
        delta: Number = 0,
        seed: int = 0,
        time_limit: Number | None = None,
    ) -> Options:
        return cls(
            method_named(method).name,
            as_fraction(epsilon, "epsilon", below=TWO_THIRDS),
            as_fraction(delta, "delta", below=Fraction(1)),
            as_whole_number(seed, "the seed"),
            as_seconds(time_limit),
        )

    def to_dict(self) -> dict[str, Any]:
        """The options as a result records them."""
        limit = self.time_limit
        return {
            "method": self.method,
            "options": {
                "epsilon": exact_text(self.epsilon),
                "delta": exact_text(self.delta),
                "time_limit": None if limit is None else exact_text(Fraction(repr(limit))),
            },
            "seed": self.seed,
        }


@dataclass(frozen=True, repr=False)
class Division:
    """Who gets what, and what is proven about it.

    `stopped_by` names the limit that cut the run short, if one did. The steps of `trace` give
    people and items by their position in `instance`.
    """

    instance: Instance
    options: Options
    audit: Audit
    optimal: bool
    ladder: dict[str, Reach]
    stopped_by: Stop | None
    trace: tuple[Step, ...] = ()

    @property
    def method(self) -> str:
        return self.options.method

    @property
    def bundles(self) -> dict[Name, list[Name]]:
        return {person.name: list(person.items) for person in self.audit.standings}

    @property
    def unallocated(self) -> list[Name]:
        return list(self.audit.unallocated)

    @property
    def unwanted(self) -> list[Name]:
        """The items that nobody values, whether given out or set aside."""
        return list(self.audit.unwanted)

    @property
    def sold(self) -> list[Name]:
        return list(self.audit.sold)

    @property
    def money(self) -> dict[Name, Fraction]:
        """What each person receives, negative where she pays. Empty without money terms."""
        return {p.name: p.money for p in self.audit.standings if p.money is not None}

    @cached_property
    def problem(self) -> Problem:
        return Problem.of(self.instance)

    @property
    def holds(self) -> dict[str, bool | None]:
        return dict(self.audit.holds)

    @property
    def mms_ratio(self) -> Fraction | None:
        return self.audit.mms_ratio

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": 1,
            "method": self.method,
            **self.audit.to_dict(),
            "optimal": self.optimal,
            "ladder": dict(self.ladder),
            **self.options.to_dict(),
            "version": VERSION,
            "digest": self.instance.digest,
            "cut_short": self.stopped_by is not None,
            "stopped_by": self.stopped_by,
            "notices": list(self.instance.notices),
        }

    def __repr__(self) -> str:
        shown = repr(self.bundles)
        shown = shown if len(shown) <= 300 else f"{shown[:299]}…"
        return f"<Division by {self.method}: {shown}; {self._proven()}>"

    def _repr_html_(self) -> str:
        rows, unwanted = [], set(self.unwanted)
        for person in self.audit.standings[:_MOST_ROWS_IN_A_NOTEBOOK]:
            figures = (person.share_lower, person.share_upper, person.money)
            ends = dict.fromkeys(exact_text(figure) for figure in figures if figure is not None)
            chosen = (str(item) for item in person.items if item not in unwanted)
            items = ", ".join([*chosen, *map("{} (bequest)".format, person.bequests)])
            rows.append((person.name, items, exact_text(person.value), " to ".join(ends)))
        if hidden := len(self.audit.standings) - len(rows):
            rows.append((f"and {hidden:,} more", "", "", ""))
        left = [item for item in self.unallocated if item not in unwanted]
        apart = {"(sold)": self.sold, "(nobody wants)": self.unwanted, "(left over)": left}
        for fate, names in apart.items():
            if names:
                rows.append((fate, ", ".join(map(str, names)), "", ""))
        last = "Money" if self.money else "Maximin share"
        body = "".join(
            f"<tr>{''.join(f'<td>{escape(str(cell))}</td>' for cell in row)}</tr>" for row in rows
        )
        # The classes stop a notebook from reading names between dollar signs as mathematics.
        return (
            '<table class="tex2jax_ignore mathjax_ignore">'
            f"<caption>{self.method}: {self._proven()}</caption><thead><tr><th>Person</th>"
            f"<th>Items</th><th>Own value</th><th>{last}</th></tr></thead>"
            f"<tbody>{body}</tbody></table>"
        )

    def _proven(self) -> str:
        return "proven " + (
            ", ".join(name for name, held in self.holds.items() if held) or "nothing"
        )
