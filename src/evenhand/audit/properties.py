"""The properties that an audit may decide. The ledger of each kind says what they mean there."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Property:
    """`name` is its key in `holds`, `term` what researchers call it, `question` the plain words.

    One that is `usual` is in `holds` for every kind of problem.
    """

    name: str
    term: str
    question: str
    usual: bool = True


_ENVY_ENDS = "Does all envy end when a bundle loses"

AUDITED = (
    Property("complete", "complete", "Is every item accounted for?"),
    Property("no_waste", "no waste", "Does each wanted item go to someone who wants it?"),
    Property(
        "envy_free",
        "envy-free",
        "Does everyone like their own bundle at least as much as any other?",
    ),
    Property("efx", "EFX", f"{_ENVY_ENDS} any one item?"),
    Property(
        "efx_positive",
        "EFX for valued items",
        f"{_ENVY_ENDS} any one item that the envious person values?",
    ),
    Property("ef1", "EF1", f"{_ENVY_ENDS} its best item?"),
    Property(
        "weak_ef1",
        "weak EF1",
        f"{_ENVY_ENDS} its best item, or the envious person gets a copy of it?",
    ),
    Property(
        "efm",
        "EFM",
        f"{_ENVY_ENDS} its best item, with no envy at all of anyone who receives money?",
        usual=False,
    ),
    Property(
        "nobody_loses",
        "nobody loses",
        "Does everyone do at least as well as if all were sold?",
        usual=False,
    ),
    Property(
        "paid_unenvied",
        "no envy of anyone paid",
        "Is nobody envied who receives money?",
        usual=False,
    ),
    Property("no_negative_rent", "no negative rent", "Is nobody paid to take a room?", usual=False),
    Property(
        "proportional",
        "proportional",
        "Does everyone get their claim or more, by their own values?",
    ),
    Property(
        "prop1", "PROP1", "Would one more item bring anyone who falls short up to their claim?"
    ),
    Property(
        "mms",
        "maximin share, MMS",
        "Does everyone get at least what they could be sure of by choosing last?",
    ),
    Property(
        "pareto_optimal",
        "Pareto optimal",
        "Would every trade that helps someone hurt someone else?",
    ),
)
PROPERTIES = tuple(audited.name for audited in AUDITED)
USUAL = tuple(audited.name for audited in AUDITED if audited.usual)
