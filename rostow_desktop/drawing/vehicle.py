"""One vehicle seen from above: pattern at the tail, words in the middle, marks at the nose."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPolygonF

from rostow_desktop.drawing.fonts import text_width, write
from rostow_desktop.drawing.style import Style, blend, pen
from rostow_desktop.drawing.symbols import Mark, paint_mark, pattern_path
from rostow_desktop.drawing.trips import TripLook

_BLACK, _WHITE = QColor("#000000"), QColor("#ffffff")

_Line = tuple[float, float, str, int, bool, float]
"""x, y, words (empty for the unit's name), size, bold and anchor."""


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
        shade = _BLACK if self._ink == _BLACK else style.text
        edge = _BLACK if style.on_paper else blend(self._fill, shade, 0.45)
        width = 0.45 if style.on_paper else min(1.0, breadth / 10)
        self._edge = pen(blend(self._fill, style.text, 0.22) if livery.dimmed else edge, width)
        self._outline = _body(length - width, breadth - width)
        tail = min(breadth * 0.8, length * 0.18)
        # The pattern has a ground of its own, so that it looks the same on every colour.
        self._flag = QRectF(
            width - length / 2, width - breadth / 2, tail - width, breadth - 2 * width
        )
        self._pattern = pattern_path(livery.look.pattern, self._flag)
        contrast = 1.0 if style.on_paper else 0.45
        self._flag_inks = blend(self._fill, _WHITE, contrast), blend(self._fill, _BLACK, contrast)
        marks = () if livery.dimmed else livery.marks
        badge = min(breadth * 0.8, length * 0.22, (length - tail) * 0.9 / max(len(marks), 1))
        self.badge = badge = min(badge, style.text_size * 2)
        nose = length / 2 - min(breadth * 0.1, length * 0.03)
        self._marks = [
            (mark, QRectF(nose - badge * (place + 1), -badge / 2, badge, badge))
            for place, mark in enumerate(marks)
        ]
        aft = self._flag.right() if livery.look.pattern else -length / 2
        fore = nose - badge * len(marks)
        self.room, self._middle = fore - aft - style.line, (aft + fore) / 2
        self._layouts: dict[float, list[_Line]] = {}

    def paint(self, painter: QPainter) -> None:
        painter.setPen(self._edge)
        painter.setBrush(self._fill)
        painter.drawConvexPolygon(self._outline)
        if not self.livery.dimmed and not self._pattern.isEmpty():
            painter.fillRect(self._flag, self._flag_inks[0])
            painter.fillPath(self._pattern, self._flag_inks[1])
        for mark, box in self._marks:
            paint_mark(painter, mark, box)

    def fits(self, text: str, bold: bool = False) -> bool:
        least = self._style.least_text_size
        return self.breadth >= least * 1.04 and text_width(text, least, bold) <= self.room

    def paint_words(self, painter: QPainter, name: str = "", reversed_: bool = False) -> None:
        """With `reversed_` the vehicle was painted half a turn from how the painter now stands."""
        width = text_width(name, 1, True)
        if width not in self._layouts:
            self._layouts[width] = list(self._lay_out(name))
        middle = -self._middle if reversed_ else self._middle
        for x, y, words, size, bold, anchor in self._layouts[width]:
            write(painter, middle + x, y, words or name, size, self._ink, bold, anchor)

    def _lay_out(self, name: str) -> Iterator[_Line]:
        """The name and the port pair if both fit; else the name; else the port pair."""
        trip, least = self.livery.look.label, self._style.least_text_size
        both, bold = f"{name}    {trip}", self.fits(name, bold=True)
        if not (name and self.fits(name)):
            if self.fits(trip):
                yield 0, 0, trip, self._size(trip, 1), False, 0.5
        elif self.fits(both, bold=True) and self.length > 3 * self.breadth:
            size = self._size(both, 1)
            half = text_width(both, size, True) / 2
            yield -half, 0, "", size, True, 0
            yield half, 0, trip, size, False, 1
        elif self.breadth >= 2.2 * least and self.fits(trip):
            size = min(self._size(name, 2), self._size(trip, 2))
            yield 0, -size * 0.59, "", size, bold, 0.5
            yield 0, size * 0.59, trip, size, False, 0.5
        else:
            yield 0, 0, "", self._size(name, 1), bold, 0.5

    def _size(self, text: str, lines: int) -> int:
        most = min(self.room * 0.92 / text_width(text, 1, True), self.breadth * 0.82 / lines)
        return max(self._style.least_text_size, min(int(most), self._style.text_size + 2))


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
