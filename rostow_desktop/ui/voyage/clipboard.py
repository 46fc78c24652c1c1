"""Blocks of cells to and from a spreadsheet."""

import csv
import io
from collections.abc import Sequence
from typing import Any

from rostow_desktop.files.cargo_list.table import MAX_LIST_BYTES, require_size, tidy
from rostow_desktop.model import InputError, Project
from rostow_desktop.ui.voyage.table_rows import VoyageTable


def from_text(text: str) -> list[list[str]]:
    if len(text) > MAX_LIST_BYTES:
        raise InputError("The clipboard holds too much to paste")
    try:
        rows = list(csv.reader(io.StringIO(text, newline=None), delimiter="\t"))
    except csv.Error as error:
        raise InputError("The clipboard does not hold cells of a table") from error
    require_size(len(rows), max(map(len, rows), default=0))
    while len(rows) > 1 and not any(rows[-1]):
        rows.pop()
    return [[tidy(cell) for cell in row] or [""] for row in rows]


def paste(sheet: VoyageTable, block: list[list[str]], rows: Sequence[int], column: int) -> Project:
    """Lays `block` over `rows`, and adds rows where those run out. It takes all or nothing."""
    width = max(map(len, block))
    if column + width > len(sheet.fields):
        raise InputError(f"Nothing was pasted: {width} columns do not fit from here")
    if (extra := len(block) - len(rows)) > 0:
        rows = [*rows, *range(len(sheet.rows), len(sheet.rows) + extra)]
        sheet = type(sheet)(sheet.append(extra))
    changes: dict[int, dict[str, Any]] = {}
    for number, (row, cells) in enumerate(zip(rows, block, strict=False), start=1):
        for field, text in zip(sheet.fields[column:], cells, strict=False):
            try:
                changes.setdefault(row, {})[field.name] = sheet.parse(field, text)
            except InputError as error:
                where = f"row {number} of the clipboard, under {field.label}"
                raise InputError(f"Nothing was pasted. In {where}: {error}") from error
    return sheet.update(changes)
