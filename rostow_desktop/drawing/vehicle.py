"""One vehicle seen from above: pattern at the tail, words in the middle, marks at the nose."""

from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPolygonF

from rostow_desktop.drawing.fonts import text_width, write
from rostow_desktop.drawing.style import Style, blend, pen
from rostow_desktop.drawing.symbols import Mark, paint_mark, pattern_path
from rostow_desktop.drawing.trips import TripLook

_BLACK = QColor("#000000")


@dataclass(frozen=True)
class Livery:
    """What like units have in common."""

    look: TripLook
    length_m: float
    breadth_m: float
    marks: tuple[Mark, ...] = ()
    dimmed: bool = False

    def fill(self, style: Style) -> QColor:
        return blend(self.look.colour, style.floor, 0.8) if self.dimmed else self.look.colour


class Vehicle:
    """A livery at a scale, in dots about its centre, with the nose to the right."""

    def __init__(self, livery: Livery, scale: float, style: Style) -> None:
        self.livery, self._style = livery, style
        self.length, self.breadth = livery.length_m * scale, livery.breadth_m * scale
        length, breadth = self.length, self.breadth
        self._fill = livery.fill(style)
        self._ink = blend(self._fill, style.text, 0.35) if livery.dimmed else livery.look.ink
        edge = _BLACK if style.on_paper else blend(self._fill, _BLACK, 0.45)
        self._edge = pen(blend(self._fill, style.text, 0.15) if livery.dimmed else edge, 1.0)
        self._edge.setWidthF(0.35 if style.on_paper else min(1.0, breadth / 10))
        self._outline = _body(length - self._edge.widthF(), breadth - self._edge.widthF())
        tail = min(breadth * 0.8, length * 0.18)
        band = QRectF(-length / 2, -breadth / 2, tail, breadth)
        self._pattern = pattern_path(livery.look.pattern, band)
        self._pattern_ink = self._ink if style.on_paper else blend(self._ink, self._fill, 0.45)
        marks = () if livery.dimmed else livery.marks
        badge = min(breadth * 0.8, length * 0.22, (length - tail) * 0.9 / max(len(marks), 1))
        badge = min(badge, style.text_size * 2)
        nose = length / 2 - min(breadth * 0.1, length * 0.03)
        self._marks = [
            (mark, QRectF(nose - badge * (place + 1), -badge / 2, badge, badge))
            for place, mark in enumerate(marks)
        ]
        aft, fore = band.right(), nose - badge * len(marks)
        self.room, self._middle = fore - aft - style.line, (aft + fore) / 2

    def paint(self, painter: QPainter) -> None:
        painter.setPen(self._edge)
        painter.setBrush(self._fill)
        painter.drawConvexPolygon(self._outline)
        if not self.livery.dimmed and not self._pattern.isEmpty():
            painter.fillPath(self._pattern, self._pattern_ink)
        for mark, box in self._marks:
            paint_mark(painter, mark, box)

    def fits(self, text: str, bold: bool = True) -> bool:
        least = self._style.least_text_size
        return self.breadth >= least * 1.04 and text_width(text, least, bold) <= self.room

    def paint_words(self, painter: QPainter, name: str = "", reversed_: bool = False) -> None:
        """The name and the port pair if both fit; else the name; else the port pair.

        With `reversed_` the vehicle was painted half a turn from how the painter now stands.
        """
        style, trip = self._style, self.livery.look.label
        x = -self._middle if reversed_ else self._middle
        if not (name and self.fits(name)):
            if self.fits(trip, bold=False):
                write(painter, x, 0, trip, self._size(trip, 1), self._ink, anchor=0.5)
            return
        both = f"{name}  {trip}"
        if self.fits(both) and self.length > 3 * self.breadth:
            size = self._size(both, 1)
            half = text_width(both, size, True) / 2
            write(painter, x - half, 0, name, size, self._ink, True)
            write(painter, x + half, 0, trip, size, self._ink, anchor=1)
        elif self.breadth >= 2.15 * style.least_text_size and self.fits(trip, bold=False):
            size = min(self._size(name, 2), self._size(trip, 2))
            write(painter, x, -size * 0.52, name, size, self._ink, True, 0.5)
            write(painter, x, size * 0.52, trip, size, self._ink, anchor=0.5)
        else:
            write(painter, x, 0, name, self._size(name, 1), self._ink, True, 0.5)

    def _size(self, text: str, lines: int) -> int:
        most = min(self.room / text_width(text, 1, True), self.breadth * 0.85 / lines)
        return max(self._style.least_text_size, min(int(most), self._style.text_size + 1))


def _body(length: float, breadth: float) -> QPolygonF:
    x, y = length / 2, breadth / 2
    cut = min(breadth, length) * 0.2
    corners = (-x, -y), (x - cut, -y), (x, cut - y), (x, y - cut), (x - cut, y), (-x, y)
    return QPolygonF([QPointF(*corner) for corner in corners])


@lru_cache(maxsize=2048)
def vehicle(livery: Livery, scale: float, style: Style) -> Vehicle:
    return Vehicle(livery, scale, style)


@lru_cache(maxsize=512)
def stamp(livery: Livery, scale: float, style: Style, ratio: float, worded: bool) -> QImage:
    """A vehicle painted once, to be copied to the screen for each unit like it."""
    shown = vehicle(livery, scale, style)
    width, height = int((shown.length + 2) * ratio), int((shown.breadth + 2) * ratio)
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(width / ratio / 2, height / ratio / 2)
        shown.paint(painter)
        if worded:
            shown.paint_words(painter)
    return image


def paint_swatch(painter: QPainter, box: QRectF, look: TripLook, style: Style) -> None:
    """A port pair's colour and pattern, for a legend."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(box.center())
    vehicle(Livery(look, box.width(), box.height()), 1.0, style).paint(painter)
    painter.restore()


def swatch(look: TripLook, style: Style, width: int = 30, height: int = 14) -> QImage:
    """`paint_swatch` as an image that is sharp at up to 300%."""
    return stamp(Livery(look, width - 2, height - 2), 1.0, style, 3.0, False)
