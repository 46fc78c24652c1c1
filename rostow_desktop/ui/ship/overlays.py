"""What the Ship page adds to the canvas whatever the tool: the selection, cells and the grid."""

import math
from functools import lru_cache

from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF, QRegion

from rostow_desktop.analysis.wording import counted
from rostow_desktop.drawing.fonts import elide, write
from rostow_desktop.drawing.signs import certificate_words
from rostow_desktop.drawing.style import blend, faded, pen
from rostow_desktop.drawing.surface import kind_colour
from rostow_desktop.drawing.view import View
from rostow_desktop.model import Ship
from rostow_desktop.model.validation import outline_error
from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.ship.editing import capacity
from rostow_desktop.ui.ship.editing import handles as marks
from rostow_desktop.ui.ship.editing.cell_shapes import cell_shapes, usable_together
from rostow_desktop.ui.ship.editing.editor import Editor
from rostow_desktop.ui.ship.editing.shapes import PartShape, shapes_on

_CELL_COLOUR = QColor("#e58146")
_NAME_PIXELS = 200
_LEAST_GRID_PIXELS = 14
_LEAST_EDGE_SCALE = 2.5
"""Pixels a metre. Further out there is no telling one edge from another."""
_flaw = lru_cache(maxsize=8192)(outline_error)


class Overlays:
    """`cell_type` is the cargo type whose cells are shown, if any."""

    def __init__(self, editor: Editor, canvas: Canvas) -> None:
        self._editor, self._canvas = editor, canvas
        self.cell_type: str | None = None
        self.drawing = False
        self._flawed: dict[str, list[PartShape]] = {}
        self._flawed_of: Ship | None = None

    def paint_under(self, view: View, surface_id: str) -> None:
        document, pointer = self._editor.document, self._canvas.tool.pointer
        working = pointer and pointer.surface == surface_id
        if self.cell_type:
            self._paint_cells(view, surface_id, self.cell_type)
        elif working and (self.drawing or document.previewing):
            self._paint_grid(view, self._floor(view, surface_id))

    def paint_over(self, view: View, surface_id: str) -> None:
        editor, pointer = self._editor, self._canvas.tool.pointer
        dragged = editor.document.previewing and pointer and pointer.surface == surface_id
        shown = editor.document.shown
        flawed = _flawed(shown.ship, surface_id) if dragged else self._settled_flaws(surface_id)
        if self._canvas.cargo and view.scale >= _LEAST_EDGE_SCALE:
            self._paint_covered(view, surface_id)
        if editor.selection and not self.drawing:
            self._paint_selection(view, surface_id)
        for shape in (shape for shape in flawed if shape.kind not in editor.hidden):
            marks.paint_highlight(view, shape, editor.style.fault, 2.0, 0.12)
        if self.cell_type:
            self._paint_cell_count(view, surface_id, self.cell_type)
        if "label" not in editor.hidden:
            self._paint_certificate(view, surface_id)

    def _paint_certificate(self, view: View, surface_id: str) -> None:
        """Over a deck's fore end, in line with its name."""
        deck = self._editor.document.shown.ship.deck_of(surface_id)
        box = self._floor(view, surface_id).boundingRect()
        if deck.id == surface_id and (said := certificate_words(deck)) and view.shows(box, 24):
            right = min(box.right(), view.visible.right() - 6)
            room = right - max(box.left(), view.visible.left()) - _NAME_PIXELS
            words = elide(" · ".join(said), room, 11) if room > 40 else ""
            write(view.painter, right, box.top() - 9, words, 11, self._editor.style.faint, anchor=1)

    def _paint_cell_count(self, view: View, surface_id: str, type_id: str) -> None:
        box = self._floor(view, surface_id).boundingRect()
        if box.width() > 70 and view.visible.contains(box.center()):
            project = self._editor.document.shown
            size = capacity.cell_size(project, type_id)
            cells = capacity.cells(project, type_id, surface_id)
            words = counted(usable_together(cells, *size), "cell") if cells and size else "no cells"
            marks.paint_tag(view, box.center(), words, self._editor.style)

    def _floor(self, view: View, surface_id: str) -> QPolygonF:
        return view.polygon(self._editor.document.shown.ship.surfaces()[surface_id].outline)

    def _settled_flaws(self, surface_id: str) -> list[PartShape]:
        if self._flawed_of is not self._editor.ship:
            self._flawed_of, self._flawed = self._editor.ship, {}
        if surface_id not in self._flawed:
            self._flawed[surface_id] = _flawed(self._editor.ship, surface_id)
        return self._flawed[surface_id]

    def _paint_covered(self, view: View, surface_id: str) -> None:
        """The edges of the shapes that cargo stands on."""
        editor = self._editor
        if not view.shows(self._floor(view, surface_id).boundingRect()):
            return
        for shape in shapes_on(editor.document.shown.ship, surface_id):
            if shape.kind in ("zone", "limit", "panel") and shape.kind not in editor.hidden:
                colour = kind_colour(shape.kind, editor.style)
                marks.paint_line(view, (*shape.points, *shape.points[:1]), colour, 1.2)

    def _paint_selection(self, view: View, surface_id: str) -> None:
        editor, chosen = self._editor, set(self._editor.selection)
        if chosen.isdisjoint(shape.item for shape in editor.visible(surface_id)):
            return
        shown, style = editor.document.shown, editor.style
        for shape in shapes_on(shown.ship, surface_id):
            if shape.item not in chosen or shape.kind in editor.hidden:
                continue
            marks.paint_highlight(view, shape, style.selection, 2.0, 0.08)
            if editor.only and not shape.is_point and editor.movable:
                editor.gauge.paint(view, shown, shape.item, style)
                lit = () if editor.corner is None else (editor.corner,)
                marks.paint_handles(view, shape.points, style, lit)

    def _paint_grid(self, view: View, floor: QPolygonF) -> None:
        """Every so many lines of the snapping grid, and the centre line."""
        style, step = self._editor.style, self._editor.grid_m(1 / view.scale)
        floor, origin = floor.intersected(QPolygonF(view.visible)), view.point((0, 0))
        box, painter = floor.boundingRect(), view.painter
        painter.setClipRegion(QRegion(floor.toPolygon()), Qt.ClipOperation.IntersectClip)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        if step:
            steps = (step * n * 10**power for power in range(7) for n in (1, 2, 5))
            pitch = next(s * view.scale for s in steps if s * view.scale >= _LEAST_GRID_PIXELS)
            xs = _ticks(origin.x(), box.left(), box.right(), pitch)
            ys = _ticks(origin.y(), box.top(), box.bottom(), pitch)
            painter.setPen(pen(faded(style.faint, 0.14), 1))
            painter.drawLines([QLineF(x, box.top(), x, box.bottom()) for x in xs])
            painter.drawLines([QLineF(box.left(), y, box.right(), y) for y in ys])
        painter.setPen(pen(faded(style.faint, 0.7), 1, (12, 3, 2, 3)))
        painter.drawLine(QLineF(box.left(), origin.y(), box.right(), origin.y()))

    def _paint_cells(self, view: View, surface_id: str, type_id: str) -> None:
        project, style = self._editor.document.shown, self._editor.style
        size = capacity.cell_size(project, type_id)
        if size is None or not view.shows(self._floor(view, surface_id).boundingRect()):
            return
        square, turned = cell_shapes(capacity.cells(project, type_id, surface_id), *size)
        painter = view.painter
        painter.setWorldTransform(view.to_dots)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(pen(blend(_CELL_COLOUR, style.text, 0.25), 0))
        painter.setBrush(faded(_CELL_COLOUR, 0.22))
        painter.drawRects(square)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for cell in turned:
            painter.drawPolygon(cell)


def _flawed(ship: Ship, surface_id: str) -> list[PartShape]:
    """The shapes whose outline crosses itself or encloses nothing."""
    drawn = (shape for shape in shapes_on(ship, surface_id) if shape.kind not in ("ramp", "lane"))
    return [shape for shape in drawn if _flaw(shape.points)]


def _ticks(origin: float, low: float, high: float, pitch: float) -> list[float]:
    first, last = math.ceil((low - origin) / pitch), math.floor((high - origin) / pitch)
    return [origin + number * pitch for number in range(first, last + 1)]
