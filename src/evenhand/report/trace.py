"""The rounds of an algorithm, in words."""

from collections.abc import Iterator, Sequence

from evenhand.algorithms import Step
from evenhand.division import Division
from evenhand.instance import Instance
from evenhand.report.text import passages, with_items
from evenhand.report.wording import person_label

# "{}" is the first person of the step.
_HEADINGS = {
    "divide": "{} proposes piles from what is left.",
    "tighten": "{}'s share is worked out more closely, and the rounds start again.",
    "match": "People are matched with proposed piles that are good enough for them.",
    "swap": "{} envies part of a proposed pile, and gives up the old pile for it.",
    "rotate": "Each person in a circle of envy takes the next one's pile.",
    "take_from_pool": "{} envies the leftovers, and trades the old pile for some of them.",
    "shift_along_paths": "Piles move along chains of envy, taking in leftover items.",
    "take_for_good": "{} takes an earlier pick for good, and its holder will pick again.",
    "give_back": "{} puts back the items that are of no value to that person.",
    "search": "This is the search's best division so far.",
}
_VERBS = {"add": "is given", "pick": "picks"}


def trace_as_text(division: Division) -> str:
    lines = [
        line
        for number, step in enumerate(division.trace, 1)
        for line in _lines(f"{number}.", step, division.instance)
    ]
    return passages("HOW IT WAS REACHED", "\n".join(lines) or "No round was recorded.")


def _lines(number: str, step: Step, instance: Instance) -> Iterator[str]:
    def holding(opening: str, bundle: Sequence[int]) -> str:
        return with_items(opening, [instance.items[g] for g in bundle])

    people = [person_label(instance.people[i]) for i in step.people]
    if step.action in _VERBS:
        yield holding(f"{number} {people[0]} {_VERBS[step.action]}", step.bundles[0])
        return
    yield f"{number} {_HEADINGS[step.action].format(*people)}"
    for k, bundle in enumerate(step.bundles):
        opening = f"Pile {k + 1}:" if step.action == "divide" else f"{people[k]} now holds"
        yield holding(f"   {opening}", bundle)
