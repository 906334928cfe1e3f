"""`best` for chores. docs/chores.md has the ladder and the arguments for its proofs."""

from evenhand.chores.rounds import best

__all__ = ["best"]
