"""Which properties an allocation has. It shares no code with the methods that it checks."""

from evenhand.audit.auditor import audit, check, check_within, settle_shares
from evenhand.audit.bundles import bundle_positions
from evenhand.audit.findings import PROPERTIES, Audit, Standing, Transfer, Witness

__all__ = [
    "PROPERTIES",
    "Audit",
    "Standing",
    "Transfer",
    "Witness",
    "audit",
    "bundle_positions",
    "check",
    "check_within",
    "settle_shares",
]
