"""What a table leaves unsaid: its datum, its signs and its decimal mark."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from rostow_desktop.files.booklet.columns import TableName, column, factor, words_of
from rostow_desktop.files.booklet.layout import TableLayout, is_figures
from rostow_desktop.files.cargo_list.cells import marks_shown, quantity
from rostow_desktop.files.cargo_list.table import Cell, Table, as_text
from rostow_desktop.model import Booklet
from rostow_desktop.model.booklet import Datum

_AFT, _FORWARD = r"aft|a|astern", r"fwd|forward|fore|f"
_PORT, _STARBOARD = r"p|ps|port", r"s|sb|stb|stbd|starboard"
SIDES = {"x": (_AFT, _FORWARD), "y": (_STARBOARD, _PORT)}
"""The letters that may follow a position in place of a sign: the negative way, then the other."""


@dataclass(frozen=True)
class Conventions:
    """How a table gives its figures. None is not known, and has to be asked."""

    datum: Datum | None = None
    starboard_positive: bool | None = None
    decimal_mark: str | None = None


def guess_conventions(
    table: Table, name: TableName, layout: TableLayout, booklet: Booklet
) -> Conventions:
    """From the table where it shows them, and else from the booklet's particulars."""
    columns = _Columns(table, name, layout)
    mark = _decimal_mark(columns)
    return Conventions(_datum(columns, booklet, mark), _starboard(columns, booklet, mark), mark)


@dataclass(frozen=True)
class _Columns:
    """A table's columns, picked by the kind of figure that they hold."""

    table: Table
    name: TableName
    layout: TableLayout

    def indexes(self, *kinds: str) -> list[int]:
        contents = enumerate(self.layout.contents)
        return [
            n for n, content in contents if content and column(self.name, content).kind in kinds
        ]

    def cells(self, *kinds: str) -> Iterator[Cell]:
        for index in self.indexes(*kinds):
            yield from (self.table.cell(row, index) for row in self.rows())

    def rows(self) -> list[int]:
        below = range(self.layout.first_row, len(self.table.rows))
        return [row for row in below if is_figures(self.table.rows[row])]

    def headings(self, kind: str) -> str:
        return " | ".join(self.layout.headings[index] for index in self.indexes(kind)).casefold()

    def figures(self, kind: str, mark: str | None) -> list[float]:
        found = (quantity(cell) for cell in self.cells(kind))
        scale = factor("length", self.headings(kind))
        return [q.value(mark or ".") * scale for q in found if q]


def _decimal_mark(columns: _Columns) -> str | None:
    lengths = ("length", "x", "y")
    shown = marks_shown(columns.cells(*lengths, "weight", "moment", "mct", "plain"))
    if not shown and not any("mm" in words_of(columns.headings(k)).split() for k in lengths):
        # No length aboard is thousands of metres, so its mark is the decimal one.
        texts = (cell for cell in columns.cells(*lengths) if isinstance(cell, str))
        shown = {mark for text in texts for mark in ".," if mark in text}
    return shown.pop() if len(shown) == 1 else None


def _positive_way(headings: str, negative: str, positive: str) -> bool | None:
    """Whether a heading such as "LCB (+ aft)" makes positive what Rostow has as negative."""
    headings = headings.replace("−", "-")
    ways = rf"\b(?P<way>{negative}|{positive})\b"
    signs = r"(?P<sign>\+(?:ve)?|(?<![\w/])-(?:ve)?|\bpos(?:itive)?\b|\bneg(?:ative)?\b)"
    # In "aft - fwd +" each sign follows its way, and in "- aft + fwd" it leads.
    pairs = (f"{signs}[ )=:]*(?:to )?{ways}", f"{ways}[ (=:]*{signs}")
    found = [match for pair in pairs if (match := re.search(pair, headings))]
    if not found:
        return None
    first = min(found, key=lambda match: match.start())
    return (first["sign"][0] in "+p") == bool(re.fullmatch(negative, first["way"]))


def _datum(columns: _Columns, booklet: Booklet, mark: str | None) -> Datum | None:
    headings, figures = columns.headings("x"), columns.figures("x", mark)
    words = words_of(headings)
    if re.search(r"\b(fp|fpp|forward perp\w*|fore perp\w*|bow)\b", words):
        return None
    if re.search(r"\b(ap|a p|app|aft perp\w*)\b", words):
        return "aft_perpendicular"
    if re.search(r"\bstern\b", words):
        return "stern"
    # Centres of buoyancy lie near midships, and tanks and frames anywhere between the ends.
    reach = booklet.lbp_m * (0.25 if columns.name == "hydrostatics" else 0.6)
    beyond_midships = max(figures, default=0) > reach
    astern = min(figures, default=0) < -booklet.lbp_m / 10
    near = columns.name == "hydrostatics" and not beyond_midships
    cells = [found for cell in columns.cells("x") if (found := quantity(cell))]
    lettered = [bool(re.fullmatch(f"{_AFT}|{_FORWARD}", found.unit.casefold())) for found in cells]
    own = booklet.datum if booklet.datum.startswith("midships") else None
    if not (astern or near or any(lettered) or re.search(r"\b(a?mid\w*|ms)\b", words)):
        return "aft_perpendicular" if own and beyond_midships else booklet.datum
    aft_positive = _positive_way(headings, _AFT, _FORWARD)
    if aft_positive is None and (way := re.search(r"\b(aft|fwd|forward) of\b", words)):
        aft_positive = way[1] == "aft"
    if aft_positive is not None:
        return "midships_aft" if aft_positive else "midships_forward"
    signless = all(letter or not q.value(".") for letter, q in zip(lettered, cells, strict=True))
    return own or ("midships_forward" if signless else None)


def _starboard(columns: _Columns, booklet: Booklet, mark: str | None) -> bool | None:
    """Tanks named for their side show which sign that side has."""
    said = _positive_way(columns.headings("y"), _STARBOARD, _PORT)
    if said is not None:
        return said
    votes = set()
    if "id" in columns.layout.contents and (across := columns.indexes("y")):
        names = columns.layout.contents.index("id")
        for row in columns.rows():
            name = as_text(columns.table.cell(row, names))
            side = re.search(rf"(?i)(?:\b|\d|_)(?:({_PORT})|{_STARBOARD})\)?$", name)
            found = quantity(columns.table.cell(row, across[0]))
            if side and found and found.unit in ("", "m") and (y := found.value(mark or ".")):
                votes.add((y < 0) == bool(side[1]))
    if not votes:
        return booklet.starboard_positive
    return votes.pop() if len(votes) == 1 else None
