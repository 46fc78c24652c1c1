"""Pages, and a cursor that runs down them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter

from rostow_desktop.drawing.fonts import wrap, write
from rostow_desktop.drawing.style import PAPER, pen

Stroke = Callable[[QPainter], None]
LEADING = 1.3
_GUTTER = 12.0


@dataclass
class Page:
    """A title, and what is to be painted under it."""

    title: str
    strokes: list[Stroke] = field(default_factory=list)


def rule(painter: QPainter, line: QLineF, colour: QColor = PAPER.text, width: float = 0.5) -> None:
    painter.setPen(pen(colour, width))
    painter.drawLine(line)


class Flow:
    """Fills `frame`, and then `body` on each further page. The first page is begun at once.

    `sections` has the title and first page, from 0, of each part that `section` began.
    """

    def __init__(self, body: QRectF, title: str = "") -> None:
        self.body, self.pages = body, [Page(title)]
        self.frame, self.y = body, body.top()
        self.sections: list[tuple[str, int]] = []
        self._title = title
        self._abreast = 1
        self._next_columns: list[QRectF] = []
        self._lowest = self.y

    def enter(self, frame: QRectF) -> None:
        self._lowest = max(self._lowest, self.y)
        self.frame, self.y = frame, frame.top()

    def column_width(self, count: int) -> float:
        return (self.body.width() - (count - 1) * _GUTTER) / count

    def abreast(self, count: int, height: float = math.inf) -> None:
        """What follows runs in `count` columns, under all that is on the page.

        Given the `height` that it would have in one column, the columns end about level.
        """
        top = max(self._lowest, self.y)
        width = self.column_width(count)
        room = max(self.body.bottom() - top, 0)
        columns = [
            QRectF(self.body.left() + place * (width + _GUTTER), top, width, room)
            for place in range(count)
        ]
        for column in columns[:-1]:
            column.setHeight(min(room, height / count))
        self._abreast, self._next_columns = count, columns[1:]
        self.enter(columns[0])

    def new_page(self) -> None:
        self.pages.append(Page(self._title))
        self._lowest = self.y = self.body.top()
        self.abreast(self._abreast)

    def need(self, height: float) -> bool:
        """Goes to the next column or page if less than `height` is left, and says if it did."""
        if self.y + height <= self.frame.bottom() + 0.01:
            return False
        empty = self.y <= self.frame.top()
        if empty and (self.y <= self.body.top() or self.y + height <= self.body.bottom()):
            return False
        if self._next_columns and self.frame.top() + height <= self.body.bottom():
            self.enter(self._next_columns.pop(0))
        else:
            self.new_page()
        return True

    def section(self, title: str, keep: float = 70) -> None:
        """Begins a part: on the same page if there is room for `keep` of it, else on the next."""
        self.abreast(1)
        self._title = title
        if self.pages[-1].strokes and not self.need(26 + keep):
            self.y += 6
            self.text(title, 12, bold=True, colour=PAPER.ramp, after=3)
            line = QLineF(self.frame.left(), self.y - 2, self.frame.right(), self.y - 2)
            self.add(partial(rule, line=line, colour=PAPER.ramp, width=1.0))
        else:
            self.pages[-1].title = title
        self.sections.append((title, len(self.pages) - 1))

    def take(self, pages: list[Page], y: float) -> None:
        """Adds a section that was laid out on pages of its own, and goes on at `y` on the last."""
        if not self.pages[-1].strokes:
            self.pages.pop()
        self.sections.append((pages[0].title, len(self.pages)))
        self.pages += pages
        self._lowest = self.y = y
        self.abreast(1)

    def add(self, stroke: Stroke) -> None:
        self.pages[-1].strokes.append(stroke)

    def text(
        self,
        words: str,
        size: int = 8,
        bold: bool = False,
        colour: QColor = PAPER.text,
        after: float = 3,
        indent: float = 0,
    ) -> None:
        for line in wrap(words, self.frame.width() - indent, size, bold):
            self.need(size * LEADING)
            x, y = self.frame.left() + indent, self.y + size * LEADING / 2
            self.add(partial(write, x=x, y=y, text=line, size=size, colour=colour, bold=bold))
            self.y += size * LEADING
        self.y += after

    def heading(self, words: str, keep: float = 48) -> None:
        """`keep` is the height of what has to follow on the same page."""
        self.y += 5 if self.y > self.frame.top() else 0
        self.need(16 + keep)
        self.text(words, 9, bold=True, colour=PAPER.ramp, after=2)
