"""A table that wraps its cells, runs over pages and repeats its head."""

import math
import operator
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from rostow_desktop.drawing.fonts import text_width, wrap, write
from rostow_desktop.drawing.report.flow import Flow, rule
from rostow_desktop.drawing.style import PAPER, pen
from rostow_desktop.drawing.trips import TripLook
from rostow_desktop.drawing.vehicle import paint_swatch

_SIZE, _PAD, _SWATCH, _MOST_SPARE = 7, 2.5, 19.0, 36.0
_LINE = 8.5
ROW_HEIGHT = _LINE + 1.6
_MOST_LINES = 20
"""A taller row is cut into several, so that it can run on to the next page."""
_LEAST_ROWS_ABREAST = 6
_HEAD_FILL, _GRID = QColor("#e3e9ef"), QColor("#b4bdc6")


@dataclass(frozen=True)
class TableColumn:
    """A `swatch` column shows its row's port pair; a `tick` column, first, has a box to tick."""

    title: str
    right: bool = False
    bold: bool = False
    swatch: bool = False
    tick: bool = False


@dataclass(frozen=True)
class TableRow:
    """The cells of one row, and how it is marked."""

    cells: Sequence[str]
    look: TripLook | None = None
    bold: bool = False
    alarm: bool = False


def table(
    flow: Flow,
    columns: Sequence[TableColumn],
    rows: Sequence[TableRow],
    caption: str = "",
    most_abreast: int = 1,
) -> None:
    """`caption` is repeated on each further page. A column that no row fills is left out.

    With `most_abreast`, a long table is set in as many columns of the page as make it shortest.
    """
    kept = [n for n, c in enumerate(columns) if c.tick or any(row.cells[n] for row in rows)]
    columns = [columns[n] for n in kept]
    rows = [TableRow([row.cells[n] for n in kept], row.look, row.bold, row.alarm) for row in rows]
    grid, headed = _Grid(flow, columns, rows), False
    abreast = grid.best_abreast(rows, most_abreast)
    if abreast > 1:
        grid.set_abreast(abreast, rows)
    for done, row in enumerate(rows):
        first = 0
        while first < max(map(len, grid.lines(row))):
            shown = slice(first, first + _MOST_LINES)
            pages = len(flow.pages)
            if flow.need(grid.height(row, shown) + (0 if headed else grid.height(grid.head))):
                headed = False
                if len(flow.pages) > pages:
                    _continue(flow, grid, caption, abreast, rows[done:])
                if not first:  # A row that is under way must go on wrapping as it began.
                    grid.fit(flow.frame.width())
            if not headed:
                grid.put(grid.head)
            grid.put(row, shown)
            first, headed = shown.stop, True
    if abreast > 1:
        flow.abreast(1)
    flow.y += 4


def _continue(
    flow: Flow, grid: "_Grid", caption: str, abreast: int, rest: Sequence[TableRow]
) -> None:
    if caption:
        flow.heading(f"{caption} (continued)")
    if abreast > 1:
        grid.set_abreast(abreast, rest)


class _Grid:
    """A table's columns, measured for its rows."""

    def __init__(
        self, flow: Flow, columns: Sequence[TableColumn], rows: Sequence[TableRow]
    ) -> None:
        self._flow, self._columns = flow, columns
        self.head = TableRow([column.title for column in columns], bold=True)
        self._wanted = self._measure([self.head, *rows])
        self._before_words = [a for a, b in pairwise(columns) if a.right and not b.right]
        self.fit(flow.frame.width())

    def best_abreast(self, rows: Sequence[TableRow], most: int) -> int:
        """The number of columns of the page that takes least height and can still be read."""
        if most == 1:
            return 1
        longest = [self._unbroken(row) for row in (self.head, *rows)]
        least_widths, heights = self._measure(longest), {1: math.inf}
        for count in range(1, min(most, len(rows) // _LEAST_ROWS_ABREAST) + 1):
            self.fit(self._flow.column_width(count))
            if count == 1 or all(map(operator.ge, self._widths, least_widths)):
                heights[count] = sum(map(self.height, rows)) / count
        self.fit(self._flow.frame.width())
        return min(heights, key=heights.__getitem__)

    def _unbroken(self, row: TableRow) -> TableRow:
        """What has to stay on one line: a cell of a bold column, and else its longest word."""
        cells = [
            cell if column.bold else max(cell.split(" "), key=len)
            for column, cell in zip(self._columns, row.cells, strict=True)
        ]
        return replace(row, cells=cells)

    def set_abreast(self, count: int, rows: Sequence[TableRow]) -> None:
        """Begins the page's columns, to end level if `rows` end on this page."""
        self.fit(self._flow.column_width(count))
        fitting = count * int(self._flow.body.height() / ROW_HEIGHT)
        heads_and_spare = count * (self.height(self.head) + ROW_HEIGHT)
        self._flow.abreast(count, sum(map(self.height, rows[:fitting])) + heads_and_spare)

    def fit(self, width: float) -> None:
        """Shares `width` out among the columns."""
        ticks = sum(column.tick for column in self._columns)
        fixed, wanted = self._wanted[:ticks], self._wanted[ticks:]
        widths = _share(wanted, width - sum(fixed))
        if not self._columns[-1].right and widths[0] > wanted[0] + _MOST_SPARE:
            widths = [each + _MOST_SPARE for each in wanted]
            widths[-1] += width - sum(fixed + widths)
        self._widths = fixed + widths
        # Figures stand off from the words in the next column, where there is room.
        self._stand_off = max(widths[0] - wanted[0], 0) / 2

    def _measure(self, rows: Sequence[TableRow]) -> list[float]:
        return [
            max(text_width(row.cells[n], _SIZE, _is_bold(column, row)) for row in rows)
            + _spare(column)
            + 0.1
            for n, column in enumerate(self._columns)
        ]

    def lines(self, row: TableRow) -> list[list[str]]:
        cells = zip(self._columns, self._widths, row.cells, strict=True)
        return [wrap(text, width - _spare(c), _SIZE, _is_bold(c, row)) for c, width, text in cells]

    def height(self, row: TableRow, shown: slice = slice(None)) -> float:
        return (max(len(lines[shown]) for lines in self.lines(row)) - 1) * _LINE + ROW_HEIGHT

    def put(self, row: TableRow, shown: slice = slice(None)) -> None:
        left = self._flow.frame.left()
        box = QRectF(left, self._flow.y, sum(self._widths), self.height(row, shown))
        self._flow.add(partial(copy(self)._paint, row, shown, box))  # The widths may change.
        self._flow.y = box.bottom()

    def _paint(self, row: TableRow, shown: slice, box: QRectF, painter: QPainter) -> None:
        if row is self.head:
            painter.fillRect(box, _HEAD_FILL)
        rule(painter, QLineF(box.bottomLeft(), box.bottomRight()), _GRID, 0.4)
        x, middle = box.left(), box.top() + ROW_HEIGHT / 2
        colour = PAPER.fault if row.alarm else PAPER.text
        for column, width, lines in zip(self._columns, self._widths, self.lines(row), strict=True):
            if column.tick and row is not self.head:
                painter.setPen(pen(PAPER.text, 0.5))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(QRectF(x + _PAD, middle - 3.25, 6.5, 6.5))
            start = x + width - _PAD if column.right else x + _PAD
            start -= self._stand_off if column in self._before_words else 0
            if column.swatch and row.look:
                paint_swatch(
                    painter, QRectF(start, middle - 3.75, _SWATCH - 3, 7.5), row.look, PAPER
                )
                start += _SWATCH
            for n, line in enumerate(lines[shown]):
                if line:
                    bold = _is_bold(column, row)
                    write(
                        painter, start, middle + n * _LINE, line, _SIZE, colour, bold, column.right
                    )
            x += width


def _is_bold(column: TableColumn, row: TableRow) -> bool:
    return column.bold or row.bold or row.alarm


def _spare(column: TableColumn) -> float:
    return 2 * _PAD + (_SWATCH if column.swatch else 6.5 if column.tick else 0)


def _share(wanted: Sequence[float], width: float) -> list[float]:
    """Room to spare is shared out; when room is short, the widest columns give way."""
    if sum(wanted) <= width:
        return [each + (width - sum(wanted)) / len(wanted) for each in wanted]
    most = width
    for place, each in enumerate(sorted(wanted)):
        most = width / (len(wanted) - place)
        if each > most:
            break
        width -= each
    return [min(each, most) for each in wanted]
