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
Place = tuple[int, int]
"""A row and a column."""
Severity = Literal["error", "warning", "note"]

_ROWS_NAMED = 3
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_NOT_PLAIN = re.compile("[^a-z0-9]+")
_PLAIN_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ł": "l", "đ": "d", "ı": "i", "œ": "oe"})


@dataclass(frozen=True)
class Finding:
    """An error stops the import, and a warning is put to the officer. Rows count from 0.

    Findings with one `topic` are told once: the first has the rest as its `others`.
    `row_name` is for a row that has another number in its own sheet.
    """

    severity: Severity
    message: str
    row: int | None = None
    column: int | None = None
    heading: str = ""
    topic: str = ""
    row_name: str = ""
    others: tuple["Finding", ...] = ()

    def __str__(self) -> str:
        where = [] if self.row is None else [self._row]
        if self.column is not None:
            named = f" ({self.heading})" if self.heading else ""
            where.append(f"column {column_letter(self.column)}{named}")
        words = f"{', '.join(where)}: {self.message}" if where else self.message
        rows = list({other._row: None for other in self.others if other.row != self.row})
        more = f" and {len(rows) - _ROWS_NAMED:,} more" if len(rows) > _ROWS_NAMED else ""
        return f"{words} (also {', '.join(rows[:_ROWS_NAMED])}{more})" if rows else words

    @property
    def _row(self) -> str:
        return self.row_name or f"row {(self.row or 0) + 1}"


@dataclass
class Markup:
    """What a sheet says besides its values. `merged` cells repeat one that is merged down."""

    struck: set[Place] = field(default_factory=set)
    merged: set[Place] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    comments: dict[Place, str] = field(default_factory=dict)

    def add(self, other: "Markup", rows_down: int) -> None:
        self.struck |= {(row + rows_down, column) for row, column in other.struck}
        self.merged |= {(row + rows_down, column) for row, column in other.merged}
        self.hidden_rows |= {row + rows_down for row in other.hidden_rows}
        self.comments |= {(r + rows_down, c): text for (r, c), text in other.comments.items()}


@dataclass(frozen=True)
class Table:
    """`code_page` is set where the file did not say how its text is encoded.

    Further sheets may follow the first, each under a row with its name: `titles` has those rows.
    """

    rows: list[list[Cell]]
    separator: str | None = None
    code_page: str | None = None
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()
    markup: Markup = field(default_factory=Markup)
    titles: dict[int, str] = field(default_factory=dict)

    def row_name(self, row: int) -> str:
        title = max((title for title in self.titles if title <= row), default=None)
        if title is None:
            return f"row {row + 1}"
        sheet = f"sheet {quoted(self.titles[title])}"
        return f"{sheet} row {row - title}" if row > title else sheet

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


@lru_cache(maxsize=32_768)
def fold(text: str) -> str:
    """Equal for names that differ only in case, accents, spaces or punctuation."""
    if text.isascii():
        return _NOT_PLAIN.sub("", text.lower())
    letters = unicodedata.normalize("NFKD", text.casefold()).translate(_PLAIN_LETTERS)
    return "".join(letter for letter in letters if letter.isalnum())
