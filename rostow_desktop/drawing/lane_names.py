"""The names of lanes, in a column beside a deck."""

import math
from collections.abc import Iterable

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QTransform

from rostow_desktop.analysis.positions import NamedLane
from rostow_desktop.drawing.fonts import text_width, write
from rostow_desktop.drawing.style import Style


def paint_lane_names(
    painter: QPainter, lanes: Iterable[NamedLane], to_dots: QTransform, x: float, style: Style
) -> None:
    """Centred on `x`, in dots. Lanes run from port; a name that would touch the last is skipped."""
    size, last = style.least_text_size + 1, -math.inf
    for lane in lanes:
        y = to_dots.map(QPointF(0, lane.y_m)).y()
        if y - last >= size:
            # On a plate, since a stern ramp may lie under it.
            plate = QRectF(0, 0, text_width(lane.name, size, True) + 2, size - 1)
            plate.moveCenter(QPointF(x, y))
            painter.fillRect(plate, style.background)
            write(painter, x, y, lane.name, size, style.ramp, bold=True, anchor=0.5)
            last = y
