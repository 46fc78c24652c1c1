"""One vehicle seen from above: pattern at the tail, words in the middle, marks at the nose."""

from dataclasses import dataclass
from functools import lru_cache, partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPolygonF

from rostow_desktop.drawing.diamonds import paint_diamond
from rostow_desktop.drawing.fonts import text_width, write
from rostow_desktop.drawing.style import Style, blend, pen
from rostow_desktop.drawing.symbols import Mark, paint_mark, pattern_path
from rostow_desktop.drawing.trips import Look

_BLACK, _WHITE = QColor("#000000"), QColor("#ffffff")

_SPACE = 0.4
"""Between words, as a share of the font's size."""

Words = tuple[str, ...]
"""What to write on a unit, the most needed first."""

_Spot = tuple[float, float, int, bool]
"""Where a word goes: its left end, its middle's height, its size and whether it is bold."""


@dataclass(frozen=True)
class Livery:
    """What like units have in common."""

    look: Look
    length_m: float
    breadth_m: float
    marks: tuple[Mark, ...] = ()
    dimmed: bool = False
    dg_classes: tuple[str, ...] = ()
    """Each has a diamond, in place of the plain mark for dangerous goods."""

    def fill(self, style: Style) -> QColor:
        return blend(self.look.colour, style.floor, 0.8) if self.dimmed else self.look.colour


class VehiclePicture:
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
        # A pattern is for copies in black and white. On a screen the words need its room.
        pattern = livery.look.pattern if style.on_paper else 0
        tail = min(breadth * 0.55, length * 0.14) if pattern else 0.0
        # The pattern has a ground of its own, so that it looks the same on every colour.
        self._flag = QRectF(
            width - length / 2, width - breadth / 2, tail - width, breadth - 2 * width
        )
        self._pattern = pattern_path(pattern, self._flag)
        self._flag_inks = blend(self._fill, _WHITE, 0.75), blend(self._fill, _BLACK, 0.75)
        plain_marks = [m for m in livery.marks if m != "dg" or not livery.dg_classes]
        marks = [partial(paint_diamond, dg_class=name) for name in livery.dg_classes]
        marks += [partial(paint_mark, mark=mark) for mark in plain_marks]
        marks = [] if livery.dimmed else marks
        badge = min(breadth * 0.88, length * 0.3, (length - tail) * 0.9 / max(len(marks), 1))
        self.badge = badge = min(badge, style.text_size * 2)
        nose = length / 2 - min(breadth * 0.1, length * 0.03)
        self._marks = [
            (mark, QRectF(nose - badge * (place + 1), -badge / 2, badge, badge))
            for place, mark in enumerate(marks)
        ]
        aft = tail - length / 2
        fore = nose - badge * len(marks)
        self.room, self._middle = fore - aft - style.line, (aft + fore) / 2
        # One size for most units at a scale, or the short words would shout.
        self._largest = min(
            max(scale * style.text_size / 7, style.least_text_size), style.text_size + 2
        )
        self._layouts: dict[tuple[float, ...], list[_Spot]] = {}

    def paint(self, painter: QPainter, reversed_: bool = False) -> None:
        """With `reversed_` the nose is to the left. The marks stay upright."""
        painter.rotate(180 * reversed_)
        painter.setPen(self._edge)
        painter.setBrush(self._fill)
        painter.drawConvexPolygon(self._outline)
        if not self.livery.dimmed and not self._pattern.isEmpty():
            painter.fillRect(self._flag, self._flag_inks[0])
            painter.fillPath(self._pattern, self._flag_inks[1])
        painter.rotate(180 * reversed_)
        for paint, box in self._marks:
            place = box.translated(-2 * box.center().x(), 0) if reversed_ else box
            paint(painter, box=place)

    def shows(self, words: Words) -> int:
        """How many of `words` there is room for."""
        return len(self._layout(words))

    def may_show_more(self) -> bool:
        """Whether there could be room for a reference as well as a port code."""
        least = self._style.least_text_size
        lines = min(int(self.breadth / (1.05 * least)), 2)
        return self.room * lines >= 5 * least

    def paint_words(
        self, painter: QPainter, words: Words, reversed_: bool = False, x: float = 0, y: float = 0
    ) -> None:
        """On a vehicle centred at `x`, `y`. With `reversed_` its nose is to the left."""
        x += -self._middle if reversed_ else self._middle
        for text, (left, down, size, bold) in zip(words, self._layout(words), strict=False):
            write(painter, x + left, y + down, text, size, self._ink, bold)

    def _layout(self, words: Words) -> list[_Spot]:
        """Kept by the words' widths, since all numbers of one length are as wide."""
        widths = tuple([text_width(word, 1) for word in words])
        if widths not in self._layouts:
            self._layouts[widths] = self._lay_out(words)
        return self._layouts[widths]

    def _lay_out(self, words: Words) -> list[_Spot]:
        """As many of the words as can be read, on one line or two, with the first in bold."""
        least = self._style.least_text_size
        if not words or self.breadth < least * 1.04:
            return []
        bold = text_width(words[0], least, True) <= self.room
        ems = [text_width(word, 1, bold and not n) for n, word in enumerate(words)]
        for count in range(len(words), 0, -1):
            # One line, unless two that are broken evenly take a larger font.
            even = sorted(range(1, count), key=lambda at: abs(sum(ems[:at]) - sum(ems[at:count])))
            sizes = {at: self._size(ems[:at], ems[at:count]) for at in (count, *even[:1])}
            first, size = max(sizes.items(), key=lambda item: item[1])
            if size >= least:
                break
        else:
            return []
        lines = [line for line in (range(first), range(first, count)) if line]
        spots = []
        for place, line in enumerate(lines):
            x = -_line_ems(ems[line.start : line.stop]) * size / 2
            y = (place - (len(lines) - 1) / 2) * size * 1.06
            for n in line:
                spots.append((x, y, size, bold and not n))
                x += (ems[n] + _SPACE) * size
        return spots

    def _size(self, upper: list[float], lower: list[float]) -> int:
        """The largest font for two lines of words so wide, of which `lower` may be empty."""
        along = self.room / max(_line_ems(upper), _line_ems(lower), 0.1)
        across = self.breadth / (2.1 if lower else 1.04)
        least = self._style.least_text_size
        # Small text may fill the unit to its edges. Larger text leaves a margin.
        tight, roomy = min(along, across), min(along * 0.92, across * 0.86)
        return int(min(max(roomy, min(tight, least)), self._largest))


def _line_ems(ems: list[float]) -> float:
    return sum(ems) + _SPACE * (len(ems) - 1)


def _body(length: float, breadth: float) -> QPolygonF:
    x, y = length / 2, breadth / 2
    cut = min(breadth, length) * 0.2
    corners = (-x, -y), (x - cut, -y), (x, cut - y), (x, y - cut), (x - cut, y), (-x, y)
    return QPolygonF([QPointF(*corner) for corner in corners])


@lru_cache(maxsize=2048)
def vehicle(livery: Livery, scale: float, style: Style) -> VehiclePicture:
    return VehiclePicture(livery, scale, style)


@lru_cache(maxsize=512)
def stamp(
    livery: Livery, scale: float, style: Style, ratio: float, words: Words, reversed_: bool = False
) -> QImage:
    """A vehicle painted once, to be copied to the screen for each unit like it."""
    shown = vehicle(livery, scale, style)
    width, height = int((shown.length + 2) * ratio), int((shown.breadth + 2) * ratio)
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(width / ratio / 2, height / ratio / 2)
        shown.paint(painter, reversed_)
        shown.paint_words(painter, words, reversed_)
    return image


def paint_swatch(painter: QPainter, box: QRectF, look: Look, style: Style) -> None:
    """A look's colour and pattern, for a key."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(box.center())
    vehicle(Livery(look, box.width(), box.height()), 1.0, style).paint(painter)
    painter.restore()


def swatch(look: Look, style: Style, width: int = 30, height: int = 14) -> QImage:
    """`paint_swatch` as an image that is sharp at up to 300%."""
    return stamp(Livery(look, width - 2, height - 2), 1.0, style, 3.0, ())
