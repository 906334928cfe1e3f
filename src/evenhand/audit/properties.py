"""The properties that an audit may decide. The ledger of each kind says what they mean there."""

from typing import NamedTuple


class Property(NamedTuple):
    """`name` is its key in `holds`, and `term` what researchers call it.

    One that is `usual` is in `holds` for every kind of problem.
    """

    name: str
    term: str
    usual: bool = True


AUDITED = (
    Property("complete", "complete"),
    Property("no_waste", "no waste"),
    Property("envy_free", "envy-free"),
    Property("efx", "EFX"),
    Property("efx_positive", "EFX for valued items"),
    Property("ef1", "EF1"),
    Property("weak_ef1", "weak EF1"),
    Property("efm", "EFM", usual=False),
    Property("nobody_loses", "nobody loses", usual=False),
    Property("paid_unenvied", "no envy of anyone paid", usual=False),
    Property("no_negative_rent", "no negative rent", usual=False),
    Property("proportional", "proportional"),
    Property("prop1", "PROP1"),
    Property("mms", "maximin share, MMS"),
    Property("pareto_optimal", "Pareto optimal"),
)
PROPERTIES = tuple(audited.name for audited in AUDITED)
USUAL = tuple(audited.name for audited in AUDITED if audited.usual)
