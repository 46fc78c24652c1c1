"""What the tools draw over the ship: highlights, handles, snap markers and dimensions."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor

from rostow_desktop.drawing.fonts import text_width, write
from rostow_desktop.drawing.style import Style, faded, pen
from rostow_desktop.drawing.view import View
from rostow_desktop.model import Outline, Point
from rostow_desktop.ui.ship.editing.shapes import PartShape, bounds
from rostow_desktop.ui.ship.editing.snapping import Snap

_SNAP_COLOUR = QColor("#e8309a")
_RAMP_RING = 12.0
_HANDLE = 3.5


def metres(length: float) -> str:
    return f"{length:.2f} m"


def _square(centre: QPointF, half: float) -> QRectF:
    return QRectF(centre, centre).adjusted(-half, -half, half, half)


def paint_highlight(
    view: View, shape: PartShape, colour: QColor, width: float, fill: float
) -> None:
    painter = view.painter
    painter.setPen(pen(colour, width))
    painter.setBrush(faded(colour, 0 if shape.kind == "outline" else fill))
    if shape.is_point:
        painter.drawEllipse(view.point(shape.points[0]), _RAMP_RING, _RAMP_RING)
    else:
        painter.drawPolygon(view.polygon(shape.points))


def paint_handles(view: View, points: Outline, style: Style, lit: Sequence[int] = ()) -> None:
    """A shape too small to show them gets none, so that it stays visible."""
    box = view.polygon(points).boundingRect()
    view.painter.setPen(pen(style.selection, 1.3))
    for index, point in enumerate(points):
        centre = view.point(point)
        if index in lit or (max(box.width(), box.height()) > 12 and view.visible.contains(centre)):
            view.painter.setBrush(style.selection if index in lit else style.floor)
            view.painter.drawRect(_square(centre, _HANDLE + (index in lit)))


def paint_line(
    view: View, points: Sequence[Point], colour: QColor, width: float = 1.6, dashed: bool = False
) -> None:
    view.painter.setPen(pen(colour, width, (4, 3) if dashed else ()))
    view.painter.drawPolyline(view.polygon(points))


def paint_snap(view: View, snap: Snap) -> None:
    """A square on a corner, a diamond on an edge, and a cross anywhere else."""
    painter, centre = view.painter, view.point(snap.at)
    painter.setPen(pen(_SNAP_COLOUR, 1.8))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    arms = [centre + QPointF(x, y) for x, y in ((7, 0), (0, 7), (-7, 0), (0, -7))]
    if snap.kind == "corner":
        painter.drawRect(_square(centre, 6))
    elif snap.kind == "edge":
        painter.drawPolygon(arms)
    else:
        painter.drawLines([QLineF(arms[0], arms[2]), QLineF(arms[1], arms[3])])


def paint_tag(
    view: View, centre: QPointF, text: str, style: Style, colour: QColor | None = None
) -> None:
    """Words on a plate, kept inside the view."""
    plate = QRectF(0, 0, text_width(text, style.text_size) + 10, style.text_size + 7)
    plate.moveCenter(centre)
    room = view.visible.adjusted(2, 2, -plate.width() - 2, -plate.height() - 2)
    if not view.shows(plate, 120):
        return
    plate.moveLeft(max(min(plate.left(), room.right()), room.left()))
    plate.moveTop(max(min(plate.top(), room.bottom()), room.top()))
    view.painter.setPen(Qt.PenStyle.NoPen)
    view.painter.setBrush(colour or faded(style.text, 0.88))
    view.painter.drawRoundedRect(plate, 4, 4)
    write(view.painter, plate.left() + 5, plate.center().y(), text, style.text_size, style.floor)


def paint_size(view: View, points: Outline, style: Style) -> None:
    """The length under the shape, and the breadth to its right."""
    aft, starboard, fore, port = bounds(points)
    box = view.polygon(points).boundingRect()
    paint_tag(view, QPointF(box.center().x(), box.bottom() + 18), metres(fore - aft), style)
    paint_tag(view, QPointF(box.right() + 36, box.center().y()), metres(port - starboard), style)


def paint_length(view: View, start: Point, end: Point, style: Style, text: str = "") -> None:
    line = QLineF(view.point(start), view.point(end))
    if line.length() > 1:
        normal = line.normalVector().unitVector()
        beside = line.center() + QPointF(normal.dx() * 34, normal.dy() * 16)
        paint_tag(view, beside, text or metres(math.dist(start, end)), style)


def paint_position(view: View, at: Point, style: Style, shun: Point | None = None) -> None:
    """On the side away from `shun`, where the dimensions are."""
    left, below = (shun[0] > at[0], shun[1] > at[1]) if shun else (False, False)
    beside = view.point(at) + QPointF(-62 if left else 62, 22 if below else -22)
    paint_tag(view, beside, f"x {at[0]:.2f}   y {at[1]:.2f}", style)
