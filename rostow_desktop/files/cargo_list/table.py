"""A list as a grid of cells, and what can be said about a cell."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

from rostow_desktop.model import InputError, limits

MAX_LIST_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 100_000_000
MAX_ROWS = 2 * limits.MAX_BOOKINGS
MAX_COLUMNS = 256
MAX_CELLS = 3_000_000

Cell = str | float
"""Trimmed text, or a number that a workbook stored as one."""
Severity = Literal["error", "warning", "note"]

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_PLAIN_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ł": "l", "đ": "d", "ı": "i", "œ": "oe"})


@dataclass(frozen=True)
class Finding:
    """An error stops the import. `row` and `column` count from 0."""

    severity: Severity
    message: str
    row: int | None = None
    column: int | None = None
    heading: str = ""

    def __str__(self) -> str:
        where = [] if self.row is None else [f"row {self.row + 1}"]
        if self.column is not None:
            named = f" ({self.heading})" if self.heading else ""
            where.append(f"column {column_letter(self.column)}{named}")
        return f"{', '.join(where)}: {self.message}" if where else self.message


@dataclass(frozen=True)
class Table:
    """`code_page` is set where the file did not say how its text is encoded."""

    rows: list[list[Cell]]
    separator: str | None = None
    code_page: str | None = None
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = field(default=())

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row] if 0 <= row < len(self.rows) else []
        return cells[column] if column < len(cells) else ""

    @property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)


def require_size(rows: int, columns: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError(
            f"the list spans {rows:,} rows and {columns:,} columns; Rostow reads at most "
            f"{MAX_ROWS:,} rows, {MAX_COLUMNS} columns and {MAX_CELLS:,} cells"
        )


def column_letter(column: int) -> str:
    more, letter = divmod(column, 26)
    return (column_letter(more - 1) if more else "") + chr(ord("A") + letter)


def tidy(text: str) -> str:
    """Without stray spaces, invisible characters, or a spreadsheet's marks for "this is text"."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    text = " ".join(text.split())
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].strip()
    return text[1:] if text.startswith("'") and not text.endswith("'") else text


def as_text(cell: Cell) -> str:
    """Some exports write every whole number with a point, such as UN number 1203.0."""
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    return cell[:-2] if cell.endswith((".0", ",0")) and cell[:-2].isdigit() else cell


def quoted(cell: Cell) -> str:
    text = as_text(cell)
    return f'"{text[:40]}{"…" if len(text) > 40 else ""}"'


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Equal for names that differ only in case, accents, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold()).translate(_PLAIN_LETTERS)
    return "".join(letter for letter in letters if letter.isalnum())
