"""The names of panels, ramps, zones and limits, set beside a strip where they hide no cargo."""

from collections.abc import Iterator
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QTransform

from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.drawing.fonts import elide, text_width, write
from rostow_desktop.drawing.report.flow import rule
from rostow_desktop.drawing.report.strips import Strip
from rostow_desktop.drawing.signs import area_caption, panel_caption, ramp_signs
from rostow_desktop.drawing.style import PAPER
from rostow_desktop.drawing.surface import kind_colour
from rostow_desktop.model import Outline

_SIZE, _ROW, _MOST_ROWS = 7, 10.0, 4
_RAMP_WORDS = {"up": "▲ Up to {}", "down": "▼ Down to {}", "shore": "Shore: {}"}


@dataclass(frozen=True)
class _Callout:
    """In points from the strip's left edge: the extent of the thing, and its words' start."""

    kind: str
    words: str
    start: float
    end: float
    words_at: float
    y_m: float

    @property
    def extent(self) -> tuple[float, float]:
        words_end = self.words_at + text_width(self.words, _SIZE, self.kind == "panel")
        return min(self.start + 1, self.words_at - 2), max(self.end - 1, words_end + 2)

    def meets(self, other: "_Callout") -> bool:
        return self.extent[0] < other.extent[1] and other.extent[0] < self.extent[1]


class Callouts:
    """Rows above and below a strip. A bracket shows how far a shape reaches fore and aft."""

    def __init__(self, stowage: Stowage, leg: int, strip: Strip, room: float) -> None:
        self._strip, self._room = strip, room
        self._rows: dict[bool, list[list[_Callout]]] = {True: [], False: []}
        self.left_out = 0
        for kind, words, outline in _subjects(stowage, leg, strip):
            if outline:
                self._place(kind, words, outline)

    def height(self, above: bool) -> float:
        return len(self._rows[above]) * _ROW + 2

    def _place(self, kind: str, words: str, outline: Outline) -> None:
        window, scale = self._strip.window, self._strip.scale
        xs, ys = zip(*outline, strict=True)
        aft, fore = max(min(xs), window.left()), min(max(xs), window.right())
        if aft > fore or min(ys) > window.bottom() or max(ys) < window.top():
            return
        start, end = (aft - window.left()) * scale, (fore - window.left()) * scale
        words = elide(words, self._room / 2, _SIZE, kind == "panel")
        width, y = text_width(words, _SIZE, kind == "panel"), (min(ys) + max(ys)) / 2
        at = min(max((start + end - width) / 2, 0), self._room - width)
        callout = _Callout(kind, words, start, end, at, y)
        rows = self._rows[y >= window.center().y()]
        for row in rows:
            if not any(callout.meets(other) for other in row):
                row.append(callout)
                return
        if len(rows) < _MOST_ROWS:
            rows.append([callout])
        else:
            self.left_out += 1

    def paint_leaders(self, painter: QPainter, box: QRectF, to_points: QTransform) -> None:
        """From each ramp end to the strip's edge. These go under the cargo."""
        for above, rows in self._rows.items():
            for callout in (c for row in rows for c in row if c.kind == "ramp"):
                x, y = box.left() + callout.start, to_points.map(QPointF(0, callout.y_m)).y()
                edge = box.top() - 3 if above else box.bottom() + 3
                rule(painter, QLineF(x, y, x, edge), PAPER.ramp, 0.4)

    def paint(self, painter: QPainter, box: QRectF) -> None:
        for above, rows in self._rows.items():
            edge, outward = (box.top(), -1) if above else (box.bottom(), 1)
            for place, row in enumerate(rows):
                for callout in row:
                    y = edge + outward * (2 + (place + 0.5) * _ROW)
                    _paint_callout(painter, callout, box.left(), y, outward)


def _paint_callout(painter: QPainter, callout: _Callout, x: float, y: float, outward: int) -> None:
    colour, bold = kind_colour(callout.kind, PAPER), callout.kind == "panel"
    start, end, at = x + callout.start + 1, x + callout.end - 1, x + callout.words_at
    write(painter, at, y, callout.words, _SIZE, colour, bold)
    words_end = at + text_width(callout.words, _SIZE, bold)
    for tip, stop, room in ((start, at - 2, at - start), (end, words_end + 2, end - words_end)):
        if room > 3:
            rule(painter, QLineF(tip, y, stop, y), colour)
            rule(painter, QLineF(tip, y, tip, y - outward * 3.5), colour)


def _subjects(stowage: Stowage, leg: int, strip: Strip) -> Iterator[tuple[str, str, Outline]]:
    """The most needed first, in case the rows run out."""
    level = strip.level
    for panel in level.deck.panels:
        yield "panel", panel_caption(panel, stowage.panel_height_m(leg, panel.id)), panel.outline
    for sign in () if level.panels else ramp_signs(stowage.project.ship, level.deck.id):
        if not sign.to_panel:
            yield "ramp", _RAMP_WORDS[sign.way].format(sign.leads_to), (sign.at,)
    for area in (area for surface in level.surfaces for area in surface.areas):
        if area.kind in ("zone", "limit"):
            yield area.kind, f"{area.kind.capitalize()} {area_caption(area)}", area.outline
