"""A unit's way to or from the shore: its swept path, or a plain line with the driving rule off."""

from collections.abc import Sequence

import shapely
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPainterPath, QPolygonF

from rostow_desktop.analysis.access.routes import Stretch
from rostow_desktop.analysis.driving.tracks import Track
from rostow_desktop.drawing.style import Style, faded, pen
from rostow_desktop.drawing.view import View
from rostow_desktop.model import Point

Route = Sequence[Stretch | Track]

_REVERSING_DASHES = (2.0, 1.5)
_ARROWHEAD = (QPointF(4, 0), QPointF(-8, -6), QPointF(-8, 6))


def paint_route(
    view: View, route: Route, surface_id: str, style: Style, veil: bool = False
) -> None:
    """The parts on one surface, each with an arrowhead. The line is broken in reverse.

    With `veil` a swept path pales the units under it, which are gone when it is driven.
    """
    view.painter.resetTransform()
    for part in route:
        if part.surface != surface_id:
            continue
        runs = part.runs() if isinstance(part, Track) else [(False, list(part.points))]
        if isinstance(part, Track):
            _paint_swept(view, part, style, veil)
        for reverse, points in runs:
            _paint_line(view, points, style, _REVERSING_DASHES if reverse else ())
        if runs and len(runs[-1][1]) > 1:
            _paint_arrowhead(view, runs[-1][1], style)


def _paint_swept(view: View, track: Track, style: Style, veil: bool) -> None:
    path = QPainterPath()
    for ring in shapely.get_rings(shapely.get_parts(track.swept)):
        path.addPolygon(_mapped(view, shapely.get_coordinates(ring).tolist()))
    if veil:
        view.painter.fillPath(path, faded(style.floor, 0.75))
    view.painter.setPen(pen(faded(style.selection, 0.7), style.line))
    view.painter.setBrush(faded(style.selection, 0.16))
    view.painter.drawPath(path)


def _paint_line(view: View, points: list[Point], style: Style, dashes: tuple[float, ...]) -> None:
    line = _mapped(view, points)
    view.painter.setBrush(Qt.BrushStyle.NoBrush)
    for stroke in (pen(style.floor, style.line * 4), pen(style.selection, style.line * 2, dashes)):
        view.painter.setPen(stroke)
        view.painter.drawPolyline(line)


def _paint_arrowhead(view: View, points: list[Point], style: Style) -> None:
    painter, last = view.painter, QLineF(view.point(points[-2]), view.point(points[-1]))
    painter.translate(last.p2())
    painter.rotate(-last.angle())
    painter.scale(style.line, style.line)
    painter.setPen(pen(style.floor, 1.0))
    painter.setBrush(style.selection)
    painter.drawPolygon(_ARROWHEAD)
    painter.resetTransform()


def _mapped(view: View, points: Sequence[Point]) -> QPolygonF:
    return view.to_dots.map(QPolygonF([QPointF(*point) for point in points]))
