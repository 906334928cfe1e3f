"""The methods that `divide` and `compare` can run."""

from evenhand.methods.method import Method, Run
from evenhand.methods.table import METHODS, METHODS_FOR_GOODS, method_named, require_support

__all__ = ["METHODS", "METHODS_FOR_GOODS", "Method", "Run", "method_named", "require_support"]
