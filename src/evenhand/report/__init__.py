"""A division in words, pictures and tables. Nothing here says more than the audit found."""

from evenhand.report.page import as_html
from evenhand.report.tables import as_csv, as_json
from evenhand.report.text import as_text
from evenhand.report.workbook import as_xlsx

__all__ = ["as_csv", "as_html", "as_json", "as_text", "as_xlsx"]
