"""A profile and a section that show how the ship floats."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF, QTransform

from rostow_desktop.drawing.fonts import write
from rostow_desktop.drawing.style import Style, faded, pen
from rostow_desktop.ui.stability.watch import ShownCondition
from rostow_desktop.ui.widgets.theme import tone_colour

SKETCH_HEIGHT = 92
EXAGGERATION = 5
"""A tenth of a degree would not show at all."""

_MOST_TILT_DEG = 25.0
_MOST_PITCH_DEG = 7.0
_WATER = QColor("#2f8fd6")
_SIZE = 11
_SECTION_WIDTH = 92

# Outlines in shares of the length or breadth and of the depth, with the keel at 0.
_PROFILE = (
    (0, 1), (0, 0.36), (0.12, 0), (0.95, 0), (0.98, 0.14), (0.95, 0.36), (1, 1),
    (0.88, 1), (0.87, 1.3), (0.74, 1.3), (0.74, 1),
)  # fmt: skip
_SECTION = (0, 1), (0, 0.12), (0.1, 0), (0.9, 0), (1, 0.12), (1, 1)
_USUAL_IMMERSION = 0.4


def paint_sketch(painter: QPainter, box: QRectF, shown: ShownCondition, style: Style) -> None:
    """The water is level and the hull is tilted. The section is seen from aft."""
    condition, booklet = shown.condition, shown.ship.booklet
    draughts = None if condition.doubt else condition.draughts
    immersion, pitch = _USUAL_IMMERSION, 0.0
    if draughts and booklet:
        immersion *= min(draughts.mean.value / booklet.max_draught_m, 2.0)
        pitch = math.degrees(math.atan(draughts.trim.value / booklet.lbp_m)) * EXAGGERATION
    heel = condition.heel.value * EXAGGERATION if condition.heel else _MOST_TILT_DEG
    sea = box.adjusted(0, 0, 0, -18)
    profile = sea.adjusted(0, 0, -_SECTION_WIDTH - 8, 0)
    section = sea.adjusted(sea.width() - _SECTION_WIDTH, 0, 0, 0)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    pitch, heel = _within(pitch, _MOST_PITCH_DEG), _within(heel, _MOST_TILT_DEG)
    _paint_afloat(painter, profile, _PROFILE, 0.92, immersion, pitch, style)
    _paint_afloat(painter, section, _SECTION, 0.5, immersion, heel, style)
    y = box.bottom() - 8
    if draughts:
        write(painter, profile.left(), y, f"Aft {draughts.aft.reading}", _SIZE, style.text)
        fore = f"Fwd {draughts.fore_m:z.2f} m"
        write(painter, profile.right(), y, fore, _SIZE, style.text, anchor=1)
    else:
        words = "Draughts not known" if shown.ship.ship.stability else "Draughts need a booklet"
        write(painter, profile.center().x(), y, words, _SIZE, style.faint, anchor=0.5)
    colour = tone_colour(shown.heel_tone) if shown.heel_tone else style.text
    words = condition.heel_words.replace("to starboard", "stbd").replace("to port", "port")
    bold = bool(shown.heel_tone)
    write(painter, section.center().x(), y, words.capitalize(), _SIZE, colour, bold, 0.5)
    write(painter, section.left() + 3, sea.bottom() - 8, "P", 9, style.faint)
    write(painter, section.right() - 3, sea.bottom() - 8, "S", 9, style.faint, anchor=1)
    write(painter, box.left(), box.top() + 6, f"Angles ×{EXAGGERATION}", 9, style.faint)
    painter.restore()


def _within(angle: float, most: float) -> float:
    return max(-most, min(angle, most))


def _paint_afloat(
    painter: QPainter,
    box: QRectF,
    outline: Sequence[tuple[float, float]],
    width_share: float,
    immersion: float,
    left_down_deg: float,
    style: Style,
) -> None:
    waterline = box.top() + 0.66 * box.height()
    width, depth = width_share * box.width(), 0.5 * box.height()
    hull = QPolygonF([QPointF((x - 0.5) * width, (immersion - z) * depth) for x, z in outline])
    tilt = QTransform().translate(box.center().x(), waterline).rotate(-left_down_deg)
    painter.setPen(pen(style.hull, 1.3))
    painter.setBrush(faded(style.hull, 0.12))
    painter.drawPolygon(tilt.map(hull))
    if outline is _SECTION:
        painter.setPen(pen(style.faint, 0.8, (4, 3)))
        painter.drawLine(tilt.map(QLineF(0, immersion * depth, 0, (immersion - 1.4) * depth)))
    water = QRectF(box.left(), waterline, box.width(), box.bottom() - waterline)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.fillRect(water, faded(_WATER, 0.25))
    painter.setPen(pen(_WATER, 1.0))
    painter.drawLine(QLineF(water.topLeft(), water.topRight()))
