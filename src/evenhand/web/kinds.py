"""What can be divided in private: what each kind asks for, and the words that it uses."""

from dataclasses import dataclass, replace
from typing import Literal

from evenhand.screens import words

# How much someone minds a chore, as it is stored: its minutes count for that many halves.
NOT_MINDING = 2
MINDING = {int(NOT_MINDING * factor): label for label, factor in words.MINDING.items()}


@dataclass(frozen=True)
class Kind:
    """`asks` names the fields of a plan, its heirs and its items that count in this kind.

    `scale` is what each person enters, and `absence` the rule for one who never does.
    """

    name: str
    title: str
    blurb: str
    asks: frozenset[str]
    scale: Literal["points", "money", "minding"]
    question: str
    instruction: str
    absence: str
    untitled: str = "Our things"
    noun: str = "item"
    list_name: str = "Inventory"
    section: str = "Room"
    example: str = "Dining table and chairs"

    @property
    def one(self) -> str:
        return f"{'an' if self.noun[0] in 'aeiou' else 'a'} {self.noun}"

    @property
    def may_become(self) -> tuple["Kind", ...]:
        """Things can be shared with money or without, so the organiser can correct that."""
        return _OF_THINGS if self in _OF_THINGS else (self,)

    @property
    def asks_or_may(self) -> frozenset[str]:
        return self.asks.union(*(kind.asks for kind in self.may_become))


_THINGS = frozenset({"claim", "room", "price", "left_to", "barred", "currency"})
_ESTATE = _THINGS | {"cash", "debts", "advance", "kept", "owed", "can_pay"}
_IN_MONEY = (
    "They get their share in money: at least what they would get if everything with a price were "
    "sold. They pay nothing in. What has no price, and nobody asked for, is kept for them."
)

BELONGINGS = Kind(
    "belongings",
    *words.KIND_WORDS["belongings"],
    _THINGS,
    "points",
    "What matters to you?",
    "Tick all that you would take. Give more points to what matters more. Any numbers will do.",
    "They get nothing of what the others asked for. What nobody asked for is kept for them.",
)
AT_PRICES = replace(
    BELONGINGS,
    name="priced",
    **words.KIND_WORDS["estate"]._asdict(),
    asks=_ESTATE,
    absence=_IN_MONEY,
)
BIDS = replace(
    AT_PRICES,
    name="estate",
    title="An estate, with bids",
    blurb="Each heir says what things are worth to them in money, and may be charged up to that.",
    scale="money",
    instruction="Tick all that you would take at its price. If it is worth more to you, say so.",
)
RENT = Kind(
    "rent",
    *words.KIND_WORDS["rent"],
    frozenset({"rent", "can_pay", "currency"}),
    "money",
    "What is each room worth?",
    "Split the rent so that you would be as happy with one room as with any other.",
    "They count as liking every room alike, so they get the one that is left, at the lowest rent.",
    "Our home",
    "room",
    "Rooms",
    example="Attic",
)
CHORES = Kind(
    "chores",
    *words.KIND_WORDS["chores"],
    frozenset({"claim", "minutes", "times", "barred"}),
    "minding",
    "Which do you mind?",
    "The more you mind a chore, the more its time counts for you.",
    "They still do their part, and each chore counts for them at the time that it takes.",
    "Our chores",
    "chore",
    "Chores",
    example="Washing up",
)
COUNTS = replace(
    BELONGINGS,
    name="counts",
    **words.KIND_WORDS["counts"]._asdict(),
    asks=frozenset({"claim", "room", "seats", "barred", "at_most", "per_group"}),
    absence="They get nothing of what the others asked for. What is left over is kept for them.",
    untitled="Our weeks and places",
    list_name="Weeks or places",
    section="Group",
    example="First week of July",
)

KINDS = {kind.name: kind for kind in (BELONGINGS, AT_PRICES, BIDS, RENT, CHORES, COUNTS)}
ESTATES = (AT_PRICES, BIDS)
_OF_THINGS = (BELONGINGS, *ESTATES)


def read_kind(text: str) -> Kind:
    return KINDS.get(text, BELONGINGS)
