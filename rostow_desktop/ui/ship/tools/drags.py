"""The drags of the Select tool. Each works from the project as it was at the press."""

import math

from rostow_desktop.drawing.style import faded, pen
from rostow_desktop.drawing.view import View
from rostow_desktop.model import Item, Outline, Point, Project
from rostow_desktop.ui.canvas.tool import Pointer
from rostow_desktop.ui.ship.editing import commands, picking, shapes
from rostow_desktop.ui.ship.editing import handles as marks
from rostow_desktop.ui.ship.editing.picking import Hit
from rostow_desktop.ui.ship.editing.snapping import Axis, Snap, Snapper, held_axis
from rostow_desktop.ui.ship.tools.base import SNAP_KEYS, ShipTool


def _middle(points: Outline) -> Point:
    aft, starboard, fore, port = shapes.bounds(points)
    return (aft + fore) / 2, (starboard + port) / 2


class Drag:
    """One drag of the Select tool. `project` is its result so far."""

    label = hint = ""

    def __init__(self, tool: ShipTool, press: Pointer) -> None:
        self.tool, self.editor, self.press = tool, tool.editor, press
        self.snap: Snap | None = None
        self.project: Project | None = None

    def move(self, pointer: Pointer) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        if self.project:
            self.editor.apply(self.label, self.project)

    def paint(self, view: View) -> None:
        raise NotImplementedError


class BoxDrag(Drag):
    """A drag that selects what lies in a box."""

    hint = "Release to select what lies wholly in the box. Esc cancels."

    def __init__(self, tool: ShipTool, press: Pointer) -> None:
        super().__init__(tool, press)
        self._box = shapes.rectangle(press.at, press.at)
        self._shapes = self.editor.pickable(press.surface)
        self._caught: list[Item] = []

    def move(self, pointer: Pointer) -> None:
        self._box = shapes.rectangle(self.press.at, pointer.at)
        self._caught = picking.within(self._shapes, shapes.bounds(self._box))

    def finish(self) -> None:
        kept = self.editor.selection if self.press.shift or self.press.control else ()
        kept = tuple(item for item in kept if item.kind not in ("deck", "ship"))
        self.editor.select([*kept, *self._caught], surface=self.press.surface)

    def paint(self, view: View) -> None:
        colour = self.editor.style.selection
        for shape in self._shapes:
            if shape.item in self._caught:
                marks.paint_highlight(view, shape, colour, 1.5, 0.12)
        view.painter.setPen(pen(colour, 1, (4, 3)))
        view.painter.setBrush(faded(colour, 0.06))
        view.painter.drawPolygon(view.polygon(self._box))


class ShapeDrag(Drag):
    """A drag that moves the selected shapes whole."""

    hint = f"Release to put it down. {SNAP_KEYS}"

    def __init__(self, tool: ShipTool, press: Pointer) -> None:
        super().__init__(tool, press)
        self._items = self.editor.movable
        self.label = commands.step_name("Move", self._items)
        shown = self.editor.visible(press.surface)
        self._corners = tuple(at for s in shown if s.item in self._items for at in s.points)
        self._snapper = Snapper(self.editor.guides(press.surface, set(self._items)))
        self._lead: Point = press.at

    def move(self, pointer: Pointer) -> None:
        start, pulls = self.press.at, self.tool.pulls(pointer)
        if pointer.shift:
            self._lead = min(self._corners, key=lambda corner: math.dist(corner, start))
            wanted, axis = shapes.shift(start, pointer.at)(self._lead), held_axis(start, pointer.at)
            self.snap = self._snapper.snap_along(self._lead, wanted, axis, *pulls)
        else:
            moved = self._snapper.snap_shape(self._corners, start, pointer.at, *pulls)
            self._lead, self.snap = moved
        to = shapes.shift(self._lead, self.snap.at)
        self.project = shapes.transform(self.editor.project, self._items, self.press.surface, to)

    def paint(self, view: View) -> None:
        if self.snap:
            middle = shapes.shift(self._lead, self.snap.at)(_middle(self._corners))
            marks.paint_line(view, (self._lead, self.snap.at), self.editor.style.faint, 1, True)
            marks.paint_position(view, self.snap.at, self.editor.style, middle)


class HandleDrag(Drag):
    """Of a corner or an edge. An edge that runs along or across the ship moves only sideways.

    Where the shape would be flat, it stays as it last was.
    """

    hint = f"Release to finish. {SNAP_KEYS}"

    def __init__(self, tool: ShipTool, press: Pointer, hit: Hit) -> None:
        super().__init__(tool, press)
        self._hit, self._points = hit, hit.shape.points
        self.label = "Move edge" if hit.corner is None else "Move corner"
        ends = [self._points[corner] for corner in hit.corners]
        self._lead = min(ends, key=lambda end: math.dist(end, press.at))
        level: list[Axis] = [n for n in (0, 1) if len(ends) == 2 and ends[0][n] == ends[1][n]]
        self._axis = level[0] if level else None
        others = self.editor.guides(press.surface, [hit.shape.item])
        # Its own corners serve only to line up with: landing on one would fold the shape.
        own = [(at,) for at in self._points if at not in ends]
        self._snapper, self._aligner = Snapper(others), Snapper([*others, *own])

    def move(self, pointer: Pointer) -> None:
        wanted = shapes.shift(self.press.at, pointer.at)(self._lead)
        axis, pulls = self._axis, self.tool.pulls(pointer)
        if axis is None and pointer.shift:
            axis = held_axis(self.press.at, pointer.at)
        if axis is None:
            snap = self._snapper.snap(wanted, *pulls)
        else:
            snap = self._aligner.snap_along(self._lead, wanted, axis, *pulls)
        to = shapes.shift(self._lead, snap.at)
        points = shapes.drag_corners(self._hit.shape, self._hit.corners, to)
        aft, starboard, fore, port = shapes.bounds(points)
        if aft == fore or starboard == port:
            return
        self.snap, self._points = snap, points
        self.project = shapes.reshape(self.editor.project, self._hit.shape.item, self._points)
        if self._axis is not None:
            # The marker belongs under the hand, not at the edge's far end.
            (x, y), (grip_x, grip_y) = self.snap.at, self.press.at
            self.snap = Snap((grip_x, y) if self._axis else (x, grip_y), self.snap.kind)

    def paint(self, view: View) -> None:
        corner, points, style = self._hit.corner, self._points, self.editor.style
        if corner is None or self._hit.shape.is_rectangle:
            marks.paint_size(view, points, style)
        else:
            marks.paint_length(view, points[corner], points[corner - 1], style)
            marks.paint_length(view, points[(corner + 1) % len(points)], points[corner], style)
        if self.snap and self._axis is None:
            marks.paint_position(view, self.snap.at, style, _middle(points))
