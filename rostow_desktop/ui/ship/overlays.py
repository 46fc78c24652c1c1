"""What the Ship page adds to the canvas whatever the tool: the selection, cells and the grid."""

import math
from functools import lru_cache

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainterPath, QPolygonF, QTransform

from rostow_desktop.drawing.style import blend, faded, pen
from rostow_desktop.drawing.view import View
from rostow_desktop.model.validation import outline_error
from rostow_desktop.ui.dialogs import counted
from rostow_desktop.ui.ship import capacity, marks
from rostow_desktop.ui.ship.editor import Editor
from rostow_desktop.ui.ship.shapes import shapes_on

_LEAST_GRID_PIXELS = 14
_crossed = lru_cache(maxsize=8192)(outline_error)


class Overlays:
    """`cell_type` is the cargo type whose cells are shown, if any."""

    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self.cell_type: str | None = None
        self.drawing = False

    def paint_under(self, view: View, surface_id: str) -> None:
        outline = self._editor.document.shown.ship.surfaces()[surface_id].outline
        if not view.shows(view.polygon(outline).boundingRect()):
            return
        if self.cell_type:
            self._paint_cells(view, surface_id, self.cell_type)
        elif self.drawing or self._editor.document.previewing:
            self._paint_grid(view, view.polygon(outline))

    def paint_over(self, view: View, surface_id: str) -> None:
        editor, style = self._editor, self._editor.style
        shown = editor.document.shown
        handled = bool(editor.movable) and not self.drawing
        box = view.polygon(shown.ship.surfaces()[surface_id].outline).boundingRect()
        if self.cell_type and view.shows(box) and box.width() > 70:
            count = len(capacity.cells(shown, self.cell_type, surface_id))
            marks.paint_tag(view, box.center(), counted(count, "cell"), style)
        for shape in shapes_on(shown.ship, surface_id):
            if shape.kind in editor.hidden:
                continue
            if shape.item in editor.selection and not self.drawing:
                marks.paint_highlight(view, shape, style.selection, 2.0, 0.08)
            if shape.kind not in ("ramp", "lane") and _crossed(shape.points):
                marks.paint_highlight(view, shape, style.fault, 2.0, 0.12)
            if shape.item == editor.only and shape.kind != "ramp" and handled:
                lit = () if editor.corner is None else (editor.corner,)
                marks.paint_handles(view, shape.points, style, lit)
                marks.paint_capacity(view, shown, shape.item, style)

    def _paint_grid(self, view: View, floor: QPolygonF) -> None:
        """Every so many lines of the snapping grid, and the centre line."""
        style, step = self._editor.style, self._editor.grid_m(1 / view.scale)
        box = floor.boundingRect().intersected(view.visible)
        clip, origin = QPainterPath(), view.point((0, 0))
        clip.addPolygon(floor)
        view.painter.setClipPath(clip, Qt.ClipOperation.IntersectClip)
        if step:
            steps = (step * n * 10**power for power in range(7) for n in (1, 2, 5))
            pitch = next(s * view.scale for s in steps if s * view.scale >= _LEAST_GRID_PIXELS)
            xs = _ticks(origin.x(), box.left(), box.right(), pitch)
            ys = _ticks(origin.y(), box.top(), box.bottom(), pitch)
            view.painter.setPen(pen(faded(style.faint, 0.14), 1))
            view.painter.drawLines([QLineF(x, box.top(), x, box.bottom()) for x in xs])
            view.painter.drawLines([QLineF(box.left(), y, box.right(), y) for y in ys])
        view.painter.setPen(pen(faded(style.faint, 0.7), 1, (12, 3, 2, 3)))
        view.painter.drawLine(QLineF(box.left(), origin.y(), box.right(), origin.y()))

    def _paint_cells(self, view: View, surface_id: str, type_id: str) -> None:
        project, style = self._editor.document.shown, self._editor.style
        size = capacity.cell_size(project, type_id)
        if size is None:
            return
        cells = capacity.cells(project, type_id, surface_id)
        cell = QRectF(-size[0] / 2, -size[1] / 2, *size)
        view.painter.setPen(pen(blend(style.panel, style.floor, 0.35), 0.8))
        view.painter.setBrush(faded(style.panel, 0.1))
        square = [view.to_dots.mapRect(cell.translated(x, y)) for x, y, turn in cells if not turn]
        view.painter.drawRects([one for one in square if view.shows(one)])
        for x, y, turn in (one for one in cells if one[2]):
            placing = QTransform().translate(x, y).rotate(turn) * view.to_dots
            view.painter.drawPolygon(placing.map(QPolygonF(cell)))


def _ticks(origin: float, low: float, high: float, pitch: float) -> list[float]:
    first, last = math.ceil((low - origin) / pitch), math.floor((high - origin) / pitch)
    return [origin + number * pitch for number in range(first, last + 1)]
