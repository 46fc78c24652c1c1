"""What every tool has in common, and the tools that work between two points."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, ClassVar

from PySide6.QtCore import Qt

from rostow_desktop.drawing.view import View
from rostow_desktop.model import Outline, Point
from rostow_desktop.ui.canvas import tool as canvas_tool
from rostow_desktop.ui.canvas.tool import Pointer
from rostow_desktop.ui.forms.form import Form
from rostow_desktop.ui.forms.ship_fields import Rows
from rostow_desktop.ui.ship.editing import handles as marks
from rostow_desktop.ui.ship.editing.editor import Editor
from rostow_desktop.ui.ship.editing.snapping import Snap, Snapper, held_axis

_PULL = 1.3
"""Shapes pull from a little further off than they can be picked."""
SNAP_KEYS = "Shift holds an axis, Ctrl turns snapping off, Esc cancels."


class ShipTool(canvas_tool.Tool):
    """`title`, `remark` and the form of its options take the place of the selection's."""

    takes_points = True
    title = ""
    remark = ""
    option_rows: Rows = ()
    usual_options: ClassVar[Mapping[str, Any]] = {}

    def __init__(self, editor: Editor) -> None:
        self.editor = editor
        self.snap: Snap | None = None
        self.options = dict(self.usual_options)

    @cached_property
    def form(self) -> Form | None:
        if not self.option_rows:
            return None
        form = Form(self.option_rows)
        form.show_value(self.options)
        form.edited.connect(self.options.__setitem__)
        return form

    def set_options(self, options: Mapping[str, Any]) -> None:
        self.options.update(options)
        if self.form:
            self.form.show_value(self.options)

    @property
    def cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.CrossCursor

    def move(self, pointer: Pointer) -> None:
        self.snap = self.snapped(pointer)

    def leave(self) -> None:
        self.snap = self.snap if self.busy else None

    def refresh(self) -> None:
        """The tool, the project or the selection has changed under a still mouse."""
        if self.pointer and self.pointer.surface not in self.editor.ship.surfaces():
            self.pointer = None
        if self.pointer and not self.busy:
            self.move(self.pointer)

    def key(self, key: int, modifiers: Qt.KeyboardModifier, repeating: bool) -> bool:
        """Backspace drops a first point, and Escape with no gesture puts the tool down."""
        if key == Qt.Key.Key_Backspace:
            self.cancel()
        elif key == Qt.Key.Key_Escape:
            self.editor.tool_finished.emit()
        return key in (Qt.Key.Key_Backspace, Qt.Key.Key_Escape)

    def cancel(self) -> None:
        """Abandons the gesture."""
        self.surface = self.snap = None

    def paint(self, view: View, surface: str) -> None:
        if self.snap and self.pointer and self.pointer.surface == surface:
            marks.paint_snap(view, self.snap)
            if not self.busy:
                marks.paint_position(view, self.snap.at, self.editor.style)

    def snapped(
        self, pointer: Pointer, start: Point | None = None, snapper: Snapper | None = None
    ) -> Snap:
        """With Shift, on an axis through `start`."""
        snapper = snapper or self.editor.snapper(pointer.surface)
        reach, grid_m = self.pulls(pointer)
        if start is not None and pointer.shift:
            axis = held_axis(start, pointer.at)
            return snapper.snap_along(start, pointer.at, axis, reach, grid_m)
        return snapper.snap(pointer.at, reach, grid_m)

    def pulls(self, pointer: Pointer) -> tuple[float, float | None]:
        """How far shapes pull the pointer, and the step of the grid."""
        if pointer.control:
            return 0.0, None
        reach = pointer.reach * _PULL if self.editor.snaps_to_shapes else 0.0
        return reach, self.editor.grid_m(pointer.pixel_m)


class SpanTool(ShipTool):
    """Takes two points, from a drag or from two clicks."""

    holds_axis = True

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.start: Point | None = None
        self._pressed_at: Point | None = None

    @property
    def span(self) -> Outline:
        """Both points while a gesture is under way."""
        return (self.start, self.snap.at) if self.start and self.snap else ()

    def move(self, pointer: Pointer) -> None:
        self.snap = self.snapped(pointer, self.start if self.holds_axis else None)

    def press(self, pointer: Pointer) -> None:
        if self.start is None:
            self.start, self.surface = self.snapped(pointer).at, pointer.surface
            self._pressed_at = pointer.at
        self.move(pointer)

    def release(self, pointer: Pointer) -> None:
        self.move(pointer)
        if self.span and self._pressed_at and pointer.left(self._pressed_at):
            start, end = self.span
            self.cancel()
            self.finish(pointer.surface, start, end)

    def cancel(self) -> None:
        super().cancel()
        self.start = None

    def finish(self, surface: str, start: Point, end: Point) -> None:
        raise NotImplementedError
