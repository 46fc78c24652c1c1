"""Rulers in the ship's metres. Each column and row of decks has its own zero."""

import math
from collections.abc import Iterator, Sequence

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter, QTransform

from rostow_desktop.drawing.fonts import write
from rostow_desktop.drawing.style import Style, blend
from rostow_desktop.ui.canvas.layout import DeckRow

_TEXT = 9


def paint_rulers(
    painter: QPainter, rows: Sequence[DeckRow], to_pixels: QTransform, room: QRectF, style: Style
) -> None:
    band, scale = blend(style.background, style.floor, 0.55), to_pixels.m11()
    left, top = room.left(), room.top()
    painter.fillRect(QRectF(0, 0, room.right(), top), band)
    painter.fillRect(QRectF(0, 0, left, room.bottom()), band)
    write(painter, left / 2, top / 2, "m", _TEXT, style.faint, anchor=0.5)
    ticks = []
    boxes = [(to_pixels.map(row.origin), to_pixels.mapRect(row.box)) for row in rows]
    columns = {zero.x(): (box.left(), box.right()) for zero, box in boxes}
    for x, words in _marks(columns, left + 4, room.right(), scale, 56):
        ticks.append(QLineF(x, top - 4, x, top))
        write(painter, x, top / 2 - 2, words, _TEXT, style.faint, anchor=0.5)
    # The breadths are those of the first column in sight.
    first = min((zero.x() for zero, box in boxes if box.right() > left), default=None)
    lines = {zero.y(): (box.top(), box.bottom()) for zero, box in boxes if zero.x() == first}
    for y, words in _marks(lines, top + 4, room.bottom(), -scale, 22):
        ticks.append(QLineF(left - 4, y, left, y))
        write(painter, left - 6, y, words, _TEXT, style.faint, anchor=1)
    painter.setPen(style.lane)
    edges = [QLineF(room.topLeft(), room.topRight()), QLineF(room.topLeft(), room.bottomLeft())]
    painter.drawLines(ticks + edges)


def _marks(
    spans: dict[float, tuple[float, float]], first: float, last: float, scale: float, apart: float
) -> Iterator[tuple[float, str]]:
    """`spans` has the pixel of each zero, with the pixels between which it holds."""
    least = apart / abs(scale)
    power = 10 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    for zero, (start, end) in spans.items():
        low, high = (first, last) if len(spans) == 1 else (max(start - 1, first), min(end, last))
        ends = sorted((edge - zero) / scale / step for edge in (low, high))
        for count in range(math.ceil(ends[0]), math.floor(ends[1]) + 1) if low < high else ():
            yield zero + count * step * scale, f"{count * step:g}"
