"""The figures in a table's cells, in metres and tonnes and in the ship's own axes."""

import math
import re
from typing import Any

from rostow_desktop.files.booklet.axes import Axes
from rostow_desktop.files.booklet.columns import BookletColumn, TableName, column, factor
from rostow_desktop.files.booklet.conventions import SIDES, Conventions
from rostow_desktop.files.booklet.layout import TableLayout, is_number
from rostow_desktop.files.cargo_list.cells import is_nothing, quantity
from rostow_desktop.files.cargo_list.table import Cell, Finding, Table, as_text, quoted
from rostow_desktop.model import Booklet, InputError, limits

Figures = dict[str, Any]
"""One row, by the names of its columns. Empty cells are left out."""

_TOTAL = re.compile(r"(?i)(sub|grand)?[ -]?(totals?|sum)\b")
_OWN_UNITS = {"m", "t", "tm", "cbm"}


def read_figures(
    table: Table, name: TableName, layout: TableLayout, conventions: Conventions, booklet: Booklet
) -> tuple[dict[int, Figures], list[Finding]]:
    """The table's rows by their number in it, and what is wrong with its cells."""
    axes = Axes.of(booklet, conventions.datum, conventions.starboard_positive)
    findings: list[Finding] = []
    used: dict[int, tuple[BookletColumn, float]] = {}
    for index, content in enumerate(layout.contents):
        if content:
            own, heading = column(name, content), layout.headings[index]
            try:
                used[index] = own, factor(own.kind, heading)
            except InputError as error:
                findings.append(Finding("error", str(error), None, index, heading))
    rows: dict[int, Figures] = {}
    for number in range(layout.first_row, len(table.rows)):
        cells = {index: table.cell(number, index) for index in used}
        numeric = (cell for index, cell in cells.items() if used[index][0].kind != "text")
        texts = [as_text(cell) for cell in table.rows[number] if cell != ""]
        if not any(map(is_number, numeric)) or _TOTAL.match(texts[0]):
            if texts:
                findings.append(Finding("note", f"{quoted(texts[0])} is left out", number))
            continue
        rows[number] = {}
        for index, cell in cells.items():
            own, scale = used[index]
            try:
                if not is_nothing(cell):
                    value = _value(cell, own, scale, axes, conventions.decimal_mark)
                    rows[number][own.name] = value
            except InputError as error:
                findings.append(Finding("error", str(error), number, index, layout.headings[index]))
    return rows, findings


def _value(
    cell: Cell, own: BookletColumn, scale: float, axes: Axes, mark: str | None
) -> float | str:
    if own.kind == "text":
        return as_text(cell)
    found = quantity(cell)
    if found is None:
        raise InputError(f"{quoted(cell)} is not a number")
    figure, letters = found.value(mark), found.unit.casefold()
    if not (math.isfinite(figure) and abs(figure) <= 1e6 * limits.MAX_FIGURE):
        raise InputError(f"{quoted(cell)} is too large")
    for sign, side in zip((-1, 1), SIDES.get(own.kind, ()), strict=False):
        if re.fullmatch(side, letters):
            return (axes.origin_m if own.kind == "x" else 0.0) + sign * abs(figure) * scale
    if letters:
        scale = factor(own.kind, letters)
        if scale == 1 and letters not in _OWN_UNITS:
            raise InputError(f"{quoted(cell)} has a unit that Rostow does not know here")
    return axes.to_ship(own.kind, round(figure * scale, 6))
