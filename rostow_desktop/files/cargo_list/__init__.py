"""Cargo lists: file → `Table` → `Reading` (bookings and findings) → a project with them."""

from rostow_desktop.files.cargo_list.changes import Changes, compare
from rostow_desktop.files.cargo_list.matching import Matching
from rostow_desktop.files.cargo_list.reading import Reading, interpret, read_list
from rostow_desktop.files.cargo_list.sources import read_table
from rostow_desktop.files.cargo_list.table import Finding, Table

__all__ = [
    "Changes",
    "Finding",
    "Matching",
    "Reading",
    "Table",
    "compare",
    "interpret",
    "read_list",
    "read_table",
]
