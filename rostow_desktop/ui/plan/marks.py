"""What the Stowage page draws over the cargo."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPolygonF

from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.drawing.fonts import text_width, wrap, write
from rostow_desktop.drawing.style import Style, faded, pen
from rostow_desktop.drawing.view import View
from rostow_desktop.ui.plan.edits import PlanChanges

_TEXT, _LINE, _WIDEST = 12, 16, 420
_CHANGED = QColor("#e8309a")


def paint_outline(view: View, unit: Unit, colour: QColor, width: float, fill: float = 0.0) -> None:
    corners = QPolygonF([view.point(corner) for corner in unit.body.exterior.coords])
    view.painter.setPen(pen(colour, width))
    view.painter.setBrush(faded(colour, fill))
    view.painter.drawPolygon(corners)


def paint_note(view: View, at: QPointF, lines: Sequence[str], colour: QColor, style: Style) -> None:
    """On a plate under `at`, or over it where there is no room."""
    rows = [row for line in lines for row in wrap(line, _WIDEST, _TEXT)]
    width = max(text_width(row, _TEXT) for row in rows) + 16
    plate, room = QRectF(at.x() + 14, at.y() + 26, width, len(rows) * _LINE + 8), view.visible
    plate.moveLeft(max(min(plate.left(), room.right() - width - 4), room.left()))
    if plate.bottom() > room.bottom():
        plate.moveBottom(at.y() - 26)
    view.painter.setPen(pen(colour, 1.5))
    view.painter.setBrush(style.floor)
    view.painter.drawRoundedRect(plate, 4, 4)
    for index, row in enumerate(rows):
        y = plate.top() + 4 + (index + 0.5) * _LINE
        write(view.painter, plate.left() + 8, y, row, _TEXT, style.text)


def paint_changes(
    view: View, surface: str, stowage: Stowage, leg: int, changes: PlanChanges
) -> None:
    """Rings round the units that re-planning moved or added, and lines from where they stood."""
    added = set(changes.added)
    for unit in stowage.units_on(leg, surface):
        if unit.key in added or unit.key in changes.moved:
            paint_outline(view, unit, _CHANGED, 2.4)
            before = changes.moved.get(unit.key, {}).get(leg)
            centre = view.point(unit.placement.pose[1:3])
            if before and before.surface == surface:
                start = view.point(before.pose[1:3])
                view.painter.setPen(pen(_CHANGED, 1.4, (3, 2)))
                view.painter.drawLine(QLineF(start, centre))
                view.painter.setPen(Qt.PenStyle.NoPen)
                view.painter.setBrush(_CHANGED)
                view.painter.drawEllipse(start, 3, 3)
