"""Numbers at the stated limits, which overflow a machine word and what Python will print."""

import json
from decimal import Decimal
from fractions import Fraction

import pytest

import evenhand
from evenhand import report

CLAIMS = [(1 / 3000, 2999 / 3000), (1, 10**59), (10**58 + 1, 10**58)]
KINDS = [
    {},
    {"cash": 1},
    {"at_most": 1},
    {"count_at": "prices", "prices": {0: 1}},
    {"chores": True},
]


@pytest.mark.parametrize("kind", KINDS, ids=str)
@pytest.mark.parametrize("claims", CLAIMS)
@pytest.mark.parametrize("values", [[[0], [0]], [[0, 0], [0, 1]], [[3, 1, 2], [1, 1, 5]]])
def test_long_claims_beside_small_values(values, claims, kind):
    trials = evenhand.compare(values, terms={"claims": dict(enumerate(claims)), **kind})
    assert all(trial.division.holds["no_waste"] for trial in trials)


@pytest.mark.parametrize(
    "kind", [*KINDS, {"rent": Fraction(10**1999 + 1, 11**1900)}], ids=lambda k: " ".join(k)
)
def test_results_are_written_however_long_their_numbers(kind):
    values = [
        [Fraction(10**1999 + 7, 2**6000), Fraction(10**1999 + 9)],
        [Fraction(10**1999 + 3, 7**2300), Fraction(10**1999 + 1)],
    ]
    division = evenhand.divide(values, terms=kind)
    result = json.loads(report.as_json(division))
    for agent, person in zip(result["agents"], division.audit.standings, strict=True):
        top, _, bottom = agent["value"].partition("/")
        assert Fraction(Decimal(top)) / Fraction(Decimal(bottom or 1)) == person.value
    assert report.as_text(division) and report.as_csv(division) and report.as_html(division)
