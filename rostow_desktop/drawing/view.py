"""Going from the ship's metres to the dots in which lines and text are sized."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPolygonF, QTransform

from rostow_desktop.model import Outline, Point

_BLANK = QRectF(0, -10, 100, 20)


@dataclass(frozen=True)
class View:
    """`visible` is in dots, and `scale` in dots a metre."""

    painter: QPainter
    to_dots: QTransform
    visible: QRectF
    scale: float

    def point(self, at: Point) -> QPointF:
        return self.to_dots.map(QPointF(*at))

    def polygon(self, outline: Iterable[Point]) -> QPolygonF:
        corners = _polygon(tuple(outline))
        # Mapped, an empty polygon comes back as one of integers.
        return corners if corners.isEmpty() else self.to_dots.map(corners)

    def shows(self, box: QRectF, margin: float = 2.0) -> bool:
        return self.visible.intersects(box.adjusted(-margin, -margin, margin, margin))


@lru_cache(maxsize=8192)
def _polygon(outline: Outline) -> QPolygonF:
    return QPolygonF([QPointF(*corner) for corner in outline])


@contextmanager
def in_dots(painter: QPainter) -> Iterator[View]:
    """Takes the world transform off the painter for a while, and hands it over in a view."""
    to_dots = painter.worldTransform()
    painter.save()
    try:
        painter.setWorldTransform(QTransform())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        visible = painter.clipBoundingRect() if painter.hasClipping() else QRectF(painter.window())
        # Rounded, so that panning finds the vehicles of the last frame in the cache.
        scale = float(f"{math.sqrt(abs(to_dots.determinant())):.6g}")
        yield View(painter, to_dots, visible, scale)
    finally:
        painter.restore()


def ship_to_dots(scale: float, origin: QPointF) -> QTransform:
    """Stern left and port side up, with the ship's (0, 0) at `origin`."""
    return QTransform(scale, 0, 0, -scale, origin.x(), origin.y())


def extent(boxes: Sequence[QRectF]) -> QRectF:
    """The box round them all; or, round nothing, that of a deck yet to be drawn."""
    whole = QRectF()
    for box in boxes:
        whole = whole.united(box)
    return whole if min(whole.width(), whole.height()) > 0.1 else QRectF(_BLANK)


def box_round(points: Sequence[Point]) -> QRectF:
    if not points:
        return QRectF()
    along, across = zip(*points, strict=True)
    return QRectF(QPointF(min(along), min(across)), QPointF(max(along), max(across)))
