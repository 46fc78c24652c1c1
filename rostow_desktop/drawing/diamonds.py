"""The diamonds of the classes of dangerous goods: each label's colours, with its number."""

from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPolygonF, QTransform

from rostow_desktop.drawing.fonts import font, plain
from rostow_desktop.drawing.style import pen

_RED, _ORANGE, _YELLOW, _GREEN = "#d40000", "#ff8f1f", "#ffdd00", "#00803c"
_BLUE, _WHITE, _BLACK = "#1257c4", "#ffffff", "#000000"
_LEAST_NUMBER_DOTS = 7.0
"""A diamond smaller than this has its colours alone."""


class _Label(NamedTuple):
    """The colours of a diamond. The number lies on `ground`; `tip` is the other half's colour."""

    ground: str
    ink: str
    tip: str | None = None
    tip_below: bool = False
    striped: bool = False


_LABELS = {
    "1": _Label(_ORANGE, _BLACK),
    "2.1": _Label(_RED, _WHITE),
    "2.2": _Label(_GREEN, _WHITE),
    "3": _Label(_RED, _WHITE),
    "4.1": _Label(_WHITE, _BLACK, _RED, striped=True),
    "4.2": _Label(_WHITE, _BLACK, _RED, tip_below=True),
    "4.3": _Label(_BLUE, _WHITE),
    "5.1": _Label(_YELLOW, _BLACK),
    "5.2": _Label(_YELLOW, _BLACK, _RED),
    "7": _Label(_WHITE, _BLACK, _YELLOW),
    "8": _Label(_BLACK, _WHITE, _WHITE),
    "9": _Label(_WHITE, _BLACK, _BLACK, striped=True),
    "": _Label(_RED, _WHITE),
}
_PLAIN = _Label(_WHITE, _BLACK)


def _label(dg_class: str) -> _Label:
    return _LABELS.get("1" if dg_class.startswith("1") else dg_class, _PLAIN)


def paint_diamond(painter: QPainter, box: QRectF, dg_class: str) -> None:
    """Fills a square `box`, given in dots. An empty class is one that is not known."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    centre = box.center()
    painter.setTransform(QTransform(box.width(), 0, 0, box.height(), *centre.toTuple()), True)
    label = _label(dg_class)
    # The white rim keeps a dark diamond apart from a dark unit.
    painter.fillPath(_diamond(0.56), QColor(_WHITE))
    painter.fillPath(_diamond(0.5), QColor(label.ground))
    if label.tip:
        painter.fillPath(_tips(dg_class), QColor(label.tip))
    painter.strokePath(_diamond(0.49), pen(QColor(_BLACK), 0.035))
    if box.width() >= _LEAST_NUMBER_DOTS:
        painter.fillPath(_number(dg_class), QColor(label.ink))
    painter.restore()


@lru_cache(maxsize=4)
def _diamond(reach: float) -> QPainterPath:
    corners = (0, -reach), (reach, 0), (0, reach), (-reach, 0)
    path = QPainterPath()
    path.addPolygon(QPolygonF([QPointF(x, y) for x, y in corners]))
    path.closeSubpath()
    return path


@lru_cache(maxsize=16)
def _tips(dg_class: str) -> QPainterPath:
    """The second colour, which keeps clear of the number."""
    label = _label(dg_class)
    above, below = -0.5, 0.2
    tops = (above, below) if dg_class == "4.1" else (below if label.tip_below else above,)
    bars = [(left, 0.08) for left in (-0.2, -0.04, 0.12)] if label.striped else [(-0.5, 1.0)]
    path = QPainterPath()
    for top in tops:
        for left, width in bars:
            path.addRect(left, top, width, 0.3)
    # Clipping is exact only on shapes much larger than one.
    grow, shrink = QTransform.fromScale(100, 100), QTransform.fromScale(0.01, 0.01)
    return shrink.map(grow.map(path).intersected(grow.map(_diamond(0.5))))


@lru_cache(maxsize=256)
def _number(dg_class: str) -> QPainterPath:
    """As large as fits the diamond."""
    path = QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill)
    path.addText(0, 0, font(100, bold=True), plain(dg_class) or "?")
    bounds = path.boundingRect()
    scale = min(0.92 / max(bounds.width() + bounds.height(), 1), 0.37 / max(bounds.height(), 1))
    centre = bounds.center()
    return QTransform().scale(scale, scale).translate(-centre.x(), -centre.y()).map(path)
