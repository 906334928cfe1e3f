"""The flags of the declared terms, for argparse."""

import argparse
import re
from typing import Any

from evenhand.flags import TERM_FLAGS, TypedTerms
from evenhand.instance.declared_terms import Topic
from evenhand.instance.term_forms import SWITCH

_TITLES = {
    Topic.WILL: "belongings under a will (each term replaces what FILE says of it)",
    Topic.MONEY: "an estate or a separation, with money",
    Topic.CONSTRAINT: "weeks, tickets and places",
    Topic.HOME: "rent and chores",
}


def add_term_arguments(parser: argparse.ArgumentParser) -> None:
    groups = {topic: parser.add_argument_group(title) for topic, title in _TITLES.items()}
    for term, flag in TERM_FLAGS.values():
        how: dict[str, Any] = {"action": "append", "metavar": flag.example}
        if term.form is SWITCH:
            how = {"action": "store_const", "const": "yes"}
        elif choices := term.form.schema.get("enum"):
            how = {"type": str.lower, "choices": choices, "metavar": "|".join(choices)}
        groups[term.topic].add_argument(flag.spelling, help=flag.help, **how)
    # Left to itself, argparse takes -$5,000 for a flag.
    parser._negative_number_matcher = re.compile(r"-\W?\d")


def typed_terms(args: argparse.Namespace) -> TypedTerms:
    return TypedTerms.of({name.replace("_", "-"): given for name, given in vars(args).items()})


def term_words(args: argparse.Namespace) -> list[str]:
    """The term flags that were given, as words that a command would read back."""
    words = []
    for key, texts in typed_terms(args).texts.items():
        term, flag = TERM_FLAGS[key]
        for text in texts:
            if term.form is SWITCH:
                words.append(flag.spelling)
            else:
                words += [f"{flag.spelling}={text}"] if text[:1] == "-" else [flag.spelling, text]
    return words
