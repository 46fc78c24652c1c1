"""Icons for tools and kinds of shape, drawn in the colours that those have on the canvas."""

from collections.abc import Callable
from functools import cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap, QPolygonF

from rostow_desktop.drawing.style import Style, blend, pen
from rostow_desktop.drawing.surface import SKY, paint_shape
from rostow_desktop.drawing.view import in_dots

_SIZE = 20
_HULL = ((2, 5), (13, 5), (18.5, 10), (13, 15), (2, 15))
_FIGURES: dict[str, tuple[tuple[float, float], ...]] = {
    "select": ((5, 2), (15.5, 11.5), (11, 12), (13.3, 17), (11, 18), (8.8, 13), (5, 16)),
    "outline": _HULL,
    "ship": ((1.5, 11), (5, 11), (5, 5), (12, 5), (13, 11), (18.5, 11), (15, 16), (2.5, 16)),
    "rectangle": ((3, 5), (17, 5), (17, 15), (3, 15)),
    "polygon": ((3, 8), (10, 3), (17, 7), (15, 16), (5, 16)),
    "measure": ((2, 7), (18, 7), (18, 14), (2, 14)),
    "background": ((2, 4), (18, 4), (18, 16), (2, 16)),
    "cargo": ((2, 7), (15, 7), (18, 10), (15, 13), (2, 13)),
}
_STROKES: dict[str, tuple[tuple[float, float, float, float], ...]] = {
    "measure": ((6, 7, 6, 10.5), (10, 7, 10, 11.5), (14, 7, 14, 10.5)),
    "background": ((3, 15, 8, 9), (8, 9, 12, 13), (12, 13, 14, 11), (14, 11, 17, 14)),
    "lane": ((2, 4, 18, 4), (2, 16, 18, 16), (2, 10, 5, 10), (8.5, 10, 11.5, 10), (15, 10, 18, 10)),
    "label": ((5, 16, 10, 4), (10, 4, 15, 16), (7, 12, 13, 12)),
}


@cache
def kind_icon(kind: str, style: Style) -> QIcon:
    icon = QIcon()
    for pixels in (16, 20, 32, 40, 60):
        picture = QPixmap(pixels, pixels)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            painter.setWindow(0, 0, _SIZE, _SIZE)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            _PAINTERS.get(kind, _paint_figure)(painter, kind, style)
        icon.addPixmap(picture)
    return icon


def _paint_figure(painter: QPainter, kind: str, style: Style) -> None:
    painter.setPen(pen(style.hull, 1.4))
    painter.setBrush(style.floor)
    corners = [QPointF(*corner) for corner in _FIGURES.get(kind, ())]
    painter.drawPolygon(corners)
    painter.drawLines([QLineF(*line) for line in _STROKES.get(kind, ())])
    for corner in corners if kind in ("rectangle", "polygon") else ():
        painter.fillRect(QRectF(corner, corner).adjusted(-1.8, -1.8, 1.8, 1.8), style.hull)


def _paint_swatch(painter: QPainter, kind: str, style: Style) -> None:
    box = QRectF(2.5, 4.5, 15, 11)
    painter.fillRect(box, style.floor)
    with in_dots(painter) as view:
        paint_shape(view, QPolygonF(box), kind, style)


def _paint_weather(painter: QPainter, kind: str, style: Style) -> None:
    painter.fillRect(QRectF(2.5, 4.5, 15, 11), blend(style.floor, SKY, 0.3))
    with in_dots(painter) as view:
        paint_shape(view, QPolygonF(QRectF(2.5, 4.5, 15, 11)), "certified", style)


def _paint_ramp(painter: QPainter, kind: str, style: Style) -> None:
    painter.setPen(pen(style.ramp, 1.4))
    painter.setBrush(blend(style.ramp, style.floor, 0.7))
    painter.drawPolygon([QPointF(1.5, 15.5), QPointF(18, 15.5), QPointF(18, 5)])


def _paint_pillars(painter: QPainter, kind: str, style: Style) -> None:
    for left in (1, 8, 15):
        painter.fillRect(QRectF(left, 8, 4, 4), style.hull)


_PAINTERS: dict[str, Callable[[QPainter, str, Style], None]] = {
    **dict.fromkeys(("obstacle", "keep_clear", "limit", "zone", "panel"), _paint_swatch),
    "weather": _paint_weather,
    "ramp": _paint_ramp,
    "pillars": _paint_pillars,
}
