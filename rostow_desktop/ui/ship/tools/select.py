"""Selecting, moving and reshaping."""

from PySide6.QtCore import Qt

from rostow_desktop.drawing.view import View
from rostow_desktop.ui.canvas.tool import Pointer
from rostow_desktop.ui.ship.editing import commands, picking
from rostow_desktop.ui.ship.editing import handles as marks
from rostow_desktop.ui.ship.editing.editor import Editor
from rostow_desktop.ui.ship.editing.picking import Hit
from rostow_desktop.ui.ship.editing.snapping import Snapper
from rostow_desktop.ui.ship.tools.base import ShipTool
from rostow_desktop.ui.ship.tools.drags import BoxDrag, Drag, HandleDrag, ShapeDrag

NUDGE_M, LONG_NUDGE_M = 0.1, 1.0
_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}
_NUDGING = "Arrows nudge 0.1 m, or 1 m with Shift."


class SelectTool(ShipTool):
    """The tool that selects, moves and reshapes."""

    takes_points = False

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.hit: Hit | None = None
        self._press: Pointer | None = None
        self._drag: Drag | None = None

    @property
    def _body(self) -> bool:
        """Whether the pointer is on a shape that a drag would move whole."""
        return bool(self.hit and not self.hit.corners and self.hit.shape.item.kind != "deck")

    @property
    def hint(self) -> str:
        hit, editor = self.hit, self.editor
        if self._drag:
            return self._drag.hint
        if hit and hit.edge is not None:
            adding = "" if hit.shape.is_rectangle else " Double-click to add a corner."
            return f"Drag to move this edge.{adding}"
        if hit and hit.corner is not None:
            removing = "" if hit.shape.is_rectangle else " Click it and press Delete to remove it."
            return f"Drag to move this corner.{removing}"
        if hit and self._body and hit.shape.item not in editor.selection:
            name = editor.name_of(hit.shape.item)
            return f"Click to select {name}, or drag it. Shift-click adds to the selection."
        if editor.corner is not None:
            return f"Delete removes the corner. {_NUDGING} Esc lets go of it."
        if editor.movable and editor.movable[0].kind != "deck":
            return f"Drag the shape, an edge or a corner. {_NUDGING} Delete removes it."
        return (
            "Click a shape, or drag a box round several. The wheel zooms; the middle button pans."
        )

    @property
    def cursor(self) -> Qt.CursorShape:
        if not (self.hit and self.hit.corners):
            return Qt.CursorShape.SizeAllCursor if self._body else Qt.CursorShape.ArrowCursor
        ends = [self.hit.shape.points[corner] for corner in self.hit.corners]
        if len(ends) == 2 and ends[0][0] == ends[1][0]:
            return Qt.CursorShape.SizeHorCursor
        level = len(ends) == 2 and ends[0][1] == ends[1][1]
        return Qt.CursorShape.SizeVerCursor if level else Qt.CursorShape.CrossCursor

    def _pick(self, pointer: Pointer) -> Hit | None:
        shapes = self.editor.pickable(pointer.surface)
        return picking.pick(shapes, pointer.at, pointer.reach, self.editor.selection)

    def move(self, pointer: Pointer) -> None:
        if self._press is None:
            self.hit = self._pick(pointer)
            return
        if self._drag is None and pointer.left(self._press.at):
            self._drag = self._begin(self._press)
        if self._drag:
            self._drag.move(pointer)
            self.editor.preview(self._drag.project)

    def leave(self) -> None:
        self.hit = None

    def refresh(self) -> None:
        self.hit = self.hit if self.busy else None
        super().refresh()

    def press(self, pointer: Pointer) -> None:
        self.hit, self._press, self.surface = self._pick(pointer), pointer, pointer.surface

    def _begin(self, press: Pointer) -> Drag:
        hit = self.hit
        if hit is None or not (hit.corners or self._body):
            return BoxDrag(self, press)
        if hit.corners or hit.shape.item not in self.editor.selection:
            self._take(hit, press)
        return HandleDrag(self, press, hit) if hit.corners else ShapeDrag(self, press)

    def _take(self, hit: Hit | None, pointer: Pointer) -> None:
        corner = hit.corner if hit and not hit.shape.is_rectangle else None
        self.editor.select([hit.shape.item] if hit else [], corner, pointer.surface)

    def release(self, pointer: Pointer) -> None:
        if self._press is None:
            return
        self.move(pointer)
        hit, drag = self.hit, self._drag
        self._press = self._drag = self.surface = None
        if drag:
            drag.finish()
            self.editor.preview(None)
        elif not (pointer.shift or pointer.control):
            self._take(hit, pointer)
        elif hit and hit.shape.item.kind != "deck":
            self._toggle(hit, pointer)
        self.move(pointer)

    def _toggle(self, hit: Hit, pointer: Pointer) -> None:
        item, selection = hit.shape.item, self.editor.selection
        others = [one for one in selection if one != item and one.kind not in ("deck", "ship")]
        self.editor.select(others if item in selection else [*others, item], None, pointer.surface)

    def double_click(self, pointer: Pointer) -> None:
        hit = self._pick(pointer)
        if hit is None or hit.edge is None or hit.shape.is_rectangle:
            self.press(pointer)
            return
        start, end = (hit.shape.points[corner] for corner in hit.corners)
        edge = Snapper([(start, end)], centre_line=False)
        on_edge = picking.nearest_on_edge(start, end, pointer.at)
        snap = edge.snap(on_edge, pointer.pixel_m, self.pulls(pointer)[1])
        if snap.at not in hit.shape.points:
            self._take(hit, pointer)
            commands.add_corner(self.editor, hit.edge, snap.at)
            # With the button still down, the new corner can be dragged at once.
            self.press(pointer)

    def key(self, key: int, modifiers: Qt.KeyboardModifier, repeating: bool) -> bool:
        if key == Qt.Key.Key_Escape:
            self.editor.select(() if self.editor.corner is None else self.editor.selection)
            return True
        if key == Qt.Key.Key_Backspace and not self.busy:
            # A Mac keyboard has no other Delete.
            commands.delete_selection(self.editor)
            return True
        if key not in _ARROWS or not self.editor.movable:
            return False
        if not self.busy:
            step = LONG_NUDGE_M if modifiers & Qt.KeyboardModifier.ShiftModifier else NUDGE_M
            commands.nudge(self.editor, (_ARROWS[key][0] * step, _ARROWS[key][1] * step), repeating)
        return True

    def cancel(self) -> None:
        super().cancel()
        self.hit = self._press = self._drag = None
        self.editor.preview(None)

    def paint(self, view: View, surface: str) -> None:
        hit, style = self.hit, self.editor.style
        if self.pointer is None or self.pointer.surface != surface:
            return
        if self._drag:
            self._drag.paint(view)
            if self._drag.snap:
                marks.paint_snap(view, self._drag.snap)
        elif hit and hit.corners:
            ends = [hit.shape.points[corner] for corner in hit.corners]
            marks.paint_line(view, ends, style.selection, 4)
            marks.paint_handles(view, hit.shape.points, style, hit.corners)
            marks.paint_length(view, ends[0], ends[-1], style)
        elif hit:
            marks.paint_highlight(view, hit.shape, style.selection, 1.3, 0.1)
