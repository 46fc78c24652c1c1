"""The patterns of port pairs and the marks on units, drawn as shapes so that they scale."""

from collections.abc import Collection
from functools import cache
from typing import Literal

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPolygonF, QTransform

Mark = Literal["dg", "reefer", "ev", "restowed", "pinned", "loaded"]
MARK_NAMES: dict[Mark, str] = {
    "dg": "Dangerous goods",
    "reefer": "Reefer",
    "ev": "Electric vehicle",
    "restowed": "Restowed",
    "pinned": "Pinned",
    "loaded": "Already loaded",
}

# Polygons on a square of 10 by 10, parted by "|".
_PATTERNS = (
    "",
    "0,1.4 10,1.4 10,2.8 0,2.8|0,4.3 10,4.3 10,5.7 0,5.7|0,7.2 10,7.2 10,8.6 0,8.6",
    "0,0 10,5 0,10",
    "1.5,0 3.7,0 3.7,10 1.5,10|6.3,0 8.5,0 8.5,10 6.3,10",
    "0,0 5,0 5,5 0,5|5,5 10,5 10,10 5,10",
    "0,0 2,0 10,10 8,10|8,0 10,0 2,10 0,10",
    "3,1.2 7,1.2 7,4 3,4|3,6 7,6 7,8.8 3,8.8",
    "0,0 10,0 0,10",
    "0,0 4,0 10,5 4,10 0,10 6,5",
    "0,3.4 10,3.4 10,6.6 0,6.6",
    "4,1 6.4,1 6.4,9 4,9|0.6,4.1 9.8,4.1 9.8,5.9 0.6,5.9",
    "0,0 10,0 10,2.6 0,2.6|0,7.4 10,7.4 10,10 0,10",
    "6,0 10,0 4,10 0,10",
    "0,0 10,0 0,10 10,10",
    "0,5 10,0 10,10",
    "0,0 10,0 10,5 0,5",
    "0,0 10,0 10,10 0,10",
)
PATTERN_COUNT = len(_PATTERNS)

_GLYPHS: dict[Mark, str] = {
    "dg": "4.2,2.2 5.8,2.2 5.5,5.8 4.5,5.8|4.3,6.5 5.7,6.5 5.7,7.8 4.3,7.8",
    "reefer": "4.4,1.2 5.6,1.2 5.6,8.8 4.4,8.8|2,2.6 8.6,6.4 8,7.4 1.4,3.6"
    "|8,2.6 8.6,3.6 2,7.4 1.4,6.4",
    "ev": "6.4,1 2.4,5.7 4.6,5.7 3.6,9 7.6,4.2 5.4,4.2",
    "restowed": "2,2.7 5.8,2.7 5.8,1.3 8.6,3.3 5.8,5.2 5.8,3.9 2,3.9"
    "|8,6.1 8,7.3 4.2,7.3 4.2,8.7 1.4,6.7 4.2,4.8 4.2,6.1",
    "pinned": "3.2,1.6 6.8,1.6 6.2,4.4 7.8,6.2 5.5,6.2 5,9.2 4.5,6.2 2.2,6.2 3.8,4.4",
    "loaded": "1.8,5.4 3,4.2 4.3,5.6 7.2,2.4 8.4,3.5 4.3,8",
}
# The badge, then its glyph. Reefer is light and EV dark, so that they differ in grey too.
_INKS: dict[Mark, tuple[str, str]] = {
    "dg": ("#d40000", "#ffffff"),
    "reefer": ("#ffffff", "#003f8a"),
    "ev": ("#101418", "#ffee58"),
    "restowed": ("#ffffff", "#000000"),
    "pinned": ("#37424e", "#ffffff"),
    "loaded": ("#146c36", "#ffffff"),
}


@cache
def _shape(polygons: str) -> QPainterPath:
    path = QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill)
    for polygon in filter(None, polygons.split("|")):
        corners = (corner.split(",") for corner in polygon.split())
        path.addPolygon(QPolygonF([QPointF(float(x), float(y)) for x, y in corners]))
        path.closeSubpath()
    return path


def _fitted(polygons: str, box: QRectF) -> QPainterPath:
    fit = QTransform(box.width() / 10, 0, 0, box.height() / 10, box.left(), box.top())
    return fit.map(_shape(polygons))


def pattern_path(pattern: int, box: QRectF) -> QPainterPath:
    return _fitted(_PATTERNS[pattern], box)


def hazard_colour(marks: Collection[Mark]) -> QColor | None:
    """The colour of the gravest hazard among `marks`, for a unit too small to carry them."""
    hazards: tuple[Mark, ...] = "dg", "reefer", "ev"
    return next((QColor(_INKS[mark][0]) for mark in hazards if mark in marks), None)


def paint_mark(painter: QPainter, mark: Mark, box: QRectF) -> None:
    badge, glyph = map(QColor, _INKS[mark])
    rim = glyph if badge.lightness() > 200 else QColor("#ffffff")
    for colour, inset in ((rim, 0.0), (badge, box.width() * 0.06)):
        inner = box.adjusted(inset, inset, -inset, -inset)
        if mark == "dg":
            painter.fillPath(_fitted("5,-0.6 10.6,5 5,10.6 -0.6,5", inner), colour)
        else:
            disc = QPainterPath()
            disc.addEllipse(inner)
            painter.fillPath(disc, colour)
    painter.fillPath(_fitted(_GLYPHS[mark], box), glyph)
