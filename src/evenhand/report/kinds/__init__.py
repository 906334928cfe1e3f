"""Each kind of division, described once. Text, pages, workbooks and CSV only lay it out."""

from evenhand.instance import Kind, Problem
from evenhand.report.kinds.bids import Bids
from evenhand.report.kinds.chores import Chores
from evenhand.report.kinds.goods import Goods
from evenhand.report.kinds.kind import OwnPart, ReportKind
from evenhand.report.kinds.places import Places
from evenhand.report.kinds.prices import AtPrices
from evenhand.report.kinds.rent import Rent
from evenhand.report.listing import Listing

__all__ = ["OwnPart", "ReportKind", "kind_of"]

_KINDS = (Chores, Rent, AtPrices, Bids, Places, Goods)


def kind_of(listing: Listing, problem: Problem | None = None) -> ReportKind:
    """The terms decide it. Only the `problem`, which has values, shows that no constraint binds."""
    if problem and problem.kind is Kind.GOODS and not problem.accounts:
        return Goods(listing)
    return next(kind for kind in _KINDS if kind.describes(listing.terms))(listing)
