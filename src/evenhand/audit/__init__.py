"""Which properties an allocation has. It shares no code with the methods that it checks."""

from evenhand.audit import bids, chores, constrained, goods, rent  # noqa: F401  Each adds a kind.
from evenhand.audit.auditor import audit, check, check_within, settle_shares, shares_for
from evenhand.audit.bundles import bundle_positions, ledger_for
from evenhand.audit.findings import Audit, Standing, Transfer, Witness
from evenhand.audit.ledger import Ledger
from evenhand.audit.properties import AUDITED, PROPERTIES, USUAL

__all__ = [
    "AUDITED",
    "PROPERTIES",
    "USUAL",
    "Audit",
    "Ledger",
    "Standing",
    "Transfer",
    "Witness",
    "audit",
    "bundle_positions",
    "check",
    "check_within",
    "ledger_for",
    "settle_shares",
    "shares_for",
]
