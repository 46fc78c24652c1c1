"""Pages, and a cursor that runs down them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter

from rostow_desktop.drawing.fonts import wrap, write
from rostow_desktop.drawing.style import PAPER, pen

Stroke = Callable[[QPainter], None]
LEADING = 1.3


@dataclass
class Page:
    title: str
    strokes: list[Stroke] = field(default_factory=list)


def rule(painter: QPainter, line: QLineF, colour: QColor = PAPER.text, width: float = 0.5) -> None:
    painter.setPen(pen(colour, width))
    painter.drawLine(line)


class Flow:
    """Fills `frame`, and then `body` on each further page. The first page is begun at once."""

    def __init__(self, body: QRectF, title: str) -> None:
        self.body, self.pages = body, [Page(title)]
        self.frame, self.y = body, body.top()

    def enter(self, frame: QRectF) -> None:
        self.frame, self.y = frame, frame.top()

    def new_page(self) -> None:
        self.pages.append(Page(self.pages[0].title))
        self.enter(self.body)

    def need(self, height: float) -> bool:
        """Turns the page if less than `height` is left, and says whether it did."""
        full = self.y + height > self.frame.bottom() + 0.01 and self.y > self.frame.top()
        if full:
            self.new_page()
        return full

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
        self.y += 7 if self.y > self.frame.top() else 0
        self.need(16 + keep)
        self.text(words, 10, bold=True, colour=PAPER.ramp, after=2)
