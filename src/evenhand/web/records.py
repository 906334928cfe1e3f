"""What the store hands out. Only `Entry` holds anything that depends on a person's points."""

from dataclasses import dataclass
from typing import Literal

# The base of a draft whose author was told of newer points, and chose to replace them.
ANY_VERSION = "any"


@dataclass(frozen=True)
class Member:
    name: str
    claimed_at: int | None
    finished: bool
    reissued_at: tuple[int, ...]


@dataclass(frozen=True)
class Group:
    """A private division, as all who take part may see it."""

    id: int
    title: str
    items: list[str]
    members: list[Member]
    seed: int
    locked_at: int | None
    holders: list[int] | None

    @property
    def stage(self) -> Literal["open", "dividing", "divided"]:
        if self.holders is not None:
            return "divided"
        return "open" if self.locked_at is None else "dividing"

    @property
    def finished(self) -> int:
        return sum(member.finished for member in self.members)

    @property
    def bundles(self) -> dict[str, list[str]]:
        bundles: dict[str, list[str]] = {member.name: [] for member in self.members}
        for item, holder in zip(self.items, self.holders or (), strict=True):
            bundles[self.members[holder].name].append(item)
        return bundles


@dataclass(frozen=True)
class Entry:
    """One person's secrets. `version` names the save that `points` come from."""

    points: list[int]
    version: str
    share: tuple[int, int] | None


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


@dataclass(frozen=True)
class Draft:
    """Points from a page that began with the version `base`. This is its save number `count`."""

    points: list[int]
    base: str
    page: str
    count: int


@dataclass(frozen=True)
class Result:
    """Each item's holder, and bounds on each person's share."""

    holders: list[int]
    shares: list[tuple[int, int]]
