"""What the store hands out. Only `Values` and `Entry` hold anything of a person's own."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from evenhand.report.record import reference
from evenhand.web.corrections import Change
from evenhand.web.plan import Plan

# The base of a draft whose author was told of newer entries, and chose to replace them.
ANY_VERSION = "any"


class Member(NamedTuple):
    """How far one heir has come.

    `has_confirmed` says that she has entries which count, and stays true when a correction reopens
    her. `confirmed_in` is the revision that she last finished with, in this kind or another.
    `erased` is how far she had come under links that were replaced.
    """

    name: str
    claimed_at: int | None
    finished: bool
    has_confirmed: bool
    reissued_at: tuple[int, ...] = ()
    confirmed_in: int | None = None
    erased: Literal["begun", "finished"] | None = None


class Unconfirmed(NamedTuple):
    """A correction, and the names of those who never confirmed it."""

    text: str
    made_at: int | None
    names: tuple[str, ...]


@dataclass(frozen=True)
class Outcome:
    """The result as all may see it.

    `holders` has the holders of each item, by number, but for what was left to someone.
    `promised` names the properties that the terms alone ensure, as the release that divided it
    promised them, and `share_ratio` is the part of a maximin share among them. `cents` is the
    money as it was rounded, where that depended on the entries. With `averaged`, an absent heir
    was given the average of the others' values.
    """

    holders: list[list[int]]
    sold: list[int]
    money: list[Fraction]
    promised: list[str]
    share_ratio: Fraction | None
    cents: list[int] | None = None
    averaged: bool = False


@dataclass(frozen=True)
class Group:
    """A private division, as all who take part may see it.

    `revision` counts corrections. `handed_back` says that the last of them was no correction, but
    word that the money was not enough. `held_until` is when a hold for a replaced link ends, if one
    is in force. `unconfirmed` is filled in once the deadline has passed.
    """

    id: int
    plan: Plan
    members: list[Member]
    seed: int
    revision: int
    handed_back: bool
    invited_at: int | None
    deadline: int | None
    deadline_set_at: int | None
    latest_deadline: int | None
    locked_at: int | None
    held_until: int | None
    unconfirmed: list[Unconfirmed]
    outcome: Outcome | None

    @property
    def stage(self) -> Literal["draft", "open", "dividing", "divided"]:
        if self.locked_at is None:
            return "draft" if self.invited_at is None else "open"
        return "dividing" if self.outcome is None else "divided"

    @property
    def title(self) -> str:
        return self.plan.title

    @property
    def reference(self) -> str:
        return reference(self.seed)

    @property
    def finished(self) -> int:
        return sum(member.finished for member in self.members)

    @property
    def unfinished(self) -> list[Member]:
        return [member for member in self.members if not member.finished]

    @property
    def absent(self) -> list[Member]:
        """Those who have no entries that count."""
        return [member for member in self.members if not member.has_confirmed]


@dataclass(frozen=True)
class Values:
    """Entries by item number, and the most cents that she can pay; None is any."""

    of_items: dict[int, int]
    can_pay: int | None = 0


@dataclass(frozen=True)
class Entry:
    """One person's secrets. `version` names the save that `values` come from.

    `confirmed` is what she last finished with. `changes` are the corrections since she began or
    last finished. `shows_code` says whether this device was given her present recovery code.
    """

    values: Values
    confirmed: Values
    version: str
    share: tuple[int, int] | None
    changes: list[Change]
    on_shared_computer: bool
    has_code: bool
    shows_code: bool


@dataclass(frozen=True)
class Visit:
    """Where a person's link leads. There is an `entry` only on a device that is signed in."""

    group: Group
    position: int
    replaced_at: int | None
    entry: Entry | None

    @property
    def member(self) -> Member:
        return self.group.members[self.position]

    @property
    def is_last(self) -> bool:
        """Whether all entries lock when she finishes."""
        return self.group.unfinished == [self.member] and not self.group.held_until


@dataclass(frozen=True)
class Draft:
    """Values from a page that began with the version `base`. This is its save number `count`."""

    values: Values
    kind: str
    base: str
    page: str
    count: int


@dataclass(frozen=True)
class Assent:
    """What the page on which she finishes showed her, and whether it said that she is the last."""

    version: str
    revision: int
    may_lock: bool


@dataclass(frozen=True)
class Result:
    """The outcome, and without money, bounds on each person's maximin share."""

    outcome: Outcome
    shares: list[tuple[int, int]]
