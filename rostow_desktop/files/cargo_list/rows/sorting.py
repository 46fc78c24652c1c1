"""Sorts the rows of a list: cargo, further goods of a unit, titles, totals, and cancellations."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from rostow_desktop.files.cargo_list.cells import quantity
from rostow_desktop.files.cargo_list.columns.layout import Layout
from rostow_desktop.files.cargo_list.columns.recognising import known_headings
from rostow_desktop.files.cargo_list.contents import (
    DECLARATIONS,
    GOODS_DETAILS,
    REQUIRED,
    WHOLE_WEIGHTS,
)
from rostow_desktop.files.cargo_list.measures import MEASURES
from rostow_desktop.files.cargo_list.names import Names
from rostow_desktop.files.cargo_list.rows.goods import goods_columns
from rostow_desktop.files.cargo_list.rows.identity import identity_of
from rostow_desktop.files.cargo_list.rows.row import ListRow
from rostow_desktop.files.cargo_list.rows.statuses import Standing, standing_of
from rostow_desktop.files.cargo_list.rows.titles import Section, Titles
from rostow_desktop.files.cargo_list.table import Finding, Table, as_text, fold
from rostow_desktop.files.cargo_list.words.hints import hints_in
from rostow_desktop.files.cargo_list.words.vocabulary import vocabulary

HEADINGS, TITLES, TOTALS, UNTICKED = "headings", "titles and notes", "totals", "unticked by you"
"""Reasons for which rows are left out. A `Standing` has the others."""
_OF_THE_UNIT = (*REQUIRED, "count", "length", "status", "cancelled", *WHOLE_WEIGHTS)


@dataclass
class CargoRows:
    """A row of cargo, then those that list more of its dangerous goods.

    `waiting` is None if the list has no way of saying whether it is.
    """

    rows: list[ListRow]
    waiting: bool | None = None
    left_out: str = ""

    @property
    def row(self) -> ListRow:
        return self.rows[0]


@dataclass
class SortedRows:
    """`skipped` has the reason for each row that holds anything but no cargo."""

    entries: list[CargoRows] = field(default_factory=list)
    skipped: dict[int, str] = field(default_factory=dict)


class RowSorter:
    """The officer has unticked the rows `left_out`, and ticked those that are `taken`."""

    def __init__(
        self,
        table: Table,
        layout: Layout,
        names: Names,
        findings: list[Finding],
        left_out: Collection[int],
        taken: Collection[int],
    ) -> None:
        self._table, self._layout, self._names, self._findings = table, layout, names, findings
        self._left_out, self._taken = left_out, taken
        self._sorted, self._titles = SortedRows(), Titles(names)
        self._above: CargoRows | None = None
        self._by_key: dict[tuple[str, str], CargoRows] = {}
        heading_rows = range(max(layout.heading_row, 0), layout.first_row)
        self._headings = [self._folded(row) for row in heading_rows]

    def sort(self) -> SortedRows:
        layout = self._layout
        for index, cells in enumerate(self._table.rows):
            if len(cells) == cells.count(""):
                continue
            row = ListRow(self._table, layout, index, self._findings)
            if layout.heading_row <= index < layout.first_row:
                self._sorted.skipped[index] = HEADINGS
            elif reason := self._sort(row):
                self._sorted.skipped[index] = reason
        self._titles.finish(entry.row for entry in self._sorted.entries)
        entries = self._sorted.entries
        self._sorted.skipped |= {r.index: e.left_out for e in entries if e.left_out for r in e.rows}
        self._sorted.entries = [entry for entry in entries if not entry.left_out]
        return self._sorted

    def _folded(self, index: int) -> list[str]:
        return [fold(as_text(self._table.cell(index, c.index))) for c in self._layout.columns]

    def _sort(self, row: ListRow) -> str | None:
        """Why the row is no cargo, or None if it is."""
        typed = bool(self._names.types(row.text("type")))
        named = typed + sum(bool(self._names.calls(row.text(end))) for end in ("from", "to"))
        if row.index in self._left_out:
            row.say("note", None, "left out, as you chose")
            if row.filled(*REQUIRED):
                self._add(CargoRows([row], left_out=UNTICKED))
            return UNTICKED
        if row.index < self._layout.heading_row:
            if typed and named > 1:
                row.say("error", None, "this looks like cargo, but is above the headings")
            elif _is_total(row, named) and not hints_in(row.all_text) - {"several"}:
                row.say("note", None, "a total; not read as cargo")
                return TOTALS
            else:
                self._titles.read(row)
            return TITLES
        if reason := self._furniture(row, named):
            self._above = None
            return reason
        if owner := self._owner(row):
            owner.rows.append(row)
            _report_the_rest(row, owner.row)
        elif named < len(REQUIRED) and self._is_text(row, named):
            self._titles.read(row)
            return TITLES
        else:
            self._add_cargo(row, self._titles.section_for(row))
        return None

    def _furniture(self, row: ListRow, named: int) -> str | None:
        """Totals, and headings that come again."""
        if _is_total(row, named):
            row.say("note", None, "a total; not read as cargo")
            return TOTALS
        if named:
            return None
        if self._folded(row.index) in self._headings:
            row.say("note", None, "the headings again; not read")
            return HEADINGS
        if len(known_headings(self._table.rows[row.index])) >= len(REQUIRED):
            message = "these headings differ from the first; import their rows by themselves"
            row.say("error", None, message)
            return HEADINGS
        return None

    def _is_text(self, row: ListRow, named: int) -> bool:
        """A title or a note, as opposed to cargo that may have errors."""
        cells = [as_text(cell) for cell in self._table.rows[row.index] if cell != ""]
        if row.index in self._table.titles or not any(map(fold, cells)):
            return True
        mark = next(filter(None, identity_of(row)), "")
        if re.fullmatch(r"[^\s#]*\d\S*", mark) or _figures(row) or goods_columns(row):
            return False
        if named:
            return len(cells) == 1 or (len(cells) == 2 and cells[0].endswith(":"))
        return len(cells) <= 2 or len(row.filled(*REQUIRED)) < 2 or cells[0].endswith(":")

    def _owner(self, row: ListRow) -> CargoRows | None:
        """The unit whose dangerous goods the row goes on with."""
        if not goods_columns(row):
            return None
        key, own = _key(row), [c for c in row.filled(*_OF_THE_UNIT) if not row.is_merged(c)]
        owner = self._by_key.get(key) if any(key) else self._above
        if not any(column.content in REQUIRED for column in own):
            if owner is None and not key[1] and self._above and _key(self._above.row)[0] == key[0]:
                return self._above
            return owner
        # A unit that was cancelled may have been booked again.
        if owner is None or owner.left_out or not any(key):
            return None
        if any(row.cell(column) != owner.row.cell(column) for column in own):
            return None
        if not key[1]:
            # With no plate, only other goods suggest that this is the same unit again.
            columns = goods_columns(row)
            known = any(all(row.cell(c) == other.cell(c) for c in columns) for other in owner.rows)
            if known or not goods_columns(owner.row):
                return None
            where = self._table.row_name(owner.row.index)
            message = f"taken as more goods in the unit of {where}, and not as another unit"
            row.say("warning", None, message, "same unit")
        return owner

    def _add_cargo(self, row: ListRow, section: Section | None) -> None:
        standing = (
            Standing() if row.index in self._taken else standing_of(row, self._names, section)
        )
        self._add(CargoRows([row], standing.waiting, standing.left_out))

    def _add(self, entry: CargoRows) -> None:
        self._sorted.entries.append(entry)
        self._above = self._by_key[_key(entry.row)] = entry


def _key(row: ListRow) -> tuple[str, str]:
    number, plate, unit_number = identity_of(row)
    return number.casefold(), fold(unit_number or plate)


def _report_the_rest(row: ListRow, unit: ListRow) -> None:
    """Of a row that adds goods to a unit, what it says besides."""
    for column in row.layout.columns:
        if not column.content or column.content == "remark" or row.cell(column) == "":
            continue
        if column.content in (*DECLARATIONS, *GOODS_DETAILS):
            if (row.index, column.index) in row.table.markup.struck:
                row.say("warning", column, "it is struck through, but is read all the same")
        elif row.cell(column) != unit.cell(column) and column.content not in ("tare", "payload"):
            row.say("warning", column, "not read, since the row only adds dangerous goods")


def _figures(row: ListRow) -> int:
    return sum(bool(quantity(row.cell(column))) for column in row.filled("count", *MEASURES))


def _is_total(row: ListRow, named: int) -> bool:
    """`named` is how many of the type and the two ports the row names."""
    words = vocabulary()
    if named == len(REQUIRED):
        return "total" in words.kinds(row.text("reference"))
    cells = [cell for cell in row.table.rows[row.index] if cell != ""]
    texts = [cell for cell in cells if isinstance(cell, str) and not quantity(cell)]
    if not texts:
        return len(cells) == _figures(row)
    if any("total" in words.kinds(text) for text in texts[:2]):
        return not re.search(r"\d", row.text("reference")) or not row.filled(*REQUIRED)
    # A customer may be called Total, but then the row has a type and ports, known or not.
    return (
        len(row.filled(*REQUIRED)) < len(REQUIRED)
        and named < 2
        and any("total" in words.mentions(text) for text in texts[:2])
    )
