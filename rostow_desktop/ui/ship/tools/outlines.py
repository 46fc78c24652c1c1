"""Drawing a deck's outline, an area or a panel, as a rectangle or corner by corner."""

import math
from typing import Any

from PySide6.QtCore import Qt

from rostow_desktop.drawing.surface import paint_shape
from rostow_desktop.drawing.view import View
from rostow_desktop.model import ELECTRIC, Outline, Point, replace
from rostow_desktop.ui.canvas.tool import Pointer
from rostow_desktop.ui.forms import ship_fields as fields
from rostow_desktop.ui.ship.editing import adding, parts, shapes
from rostow_desktop.ui.ship.editing import handles as marks
from rostow_desktop.ui.ship.editing.editor import Editor
from rostow_desktop.ui.ship.editing.snapping import Snap
from rostow_desktop.ui.ship.tools.base import SNAP_KEYS, ShipTool, SpanTool

_WORDS = {
    "outline": ("deck outline", "Replaces the outline of the deck that you draw it on."),
    "obstacle": ("obstacle", "A casing, stair or funnel. Nothing parks on it or passes it."),
    "keep_clear": ("keep-clear area", "A door or walkway. Vehicles may pass, but not park."),
    "limit": ("limit", "A part of the deck with less headroom, or a weaker floor."),
    "zone": ("zone", "Where reefers, EVs or other tagged cargo are to stand."),
    "weather": (
        "weather-deck zone",
        "For a part of a deck. A whole deck is marked in its own form.",
    ),
    "panel": (
        "hoistable panel",
        "It comes with its own ramp, which you can move.",
    ),
}
_OPTIONS: dict[str, dict[str, Any]] = {
    "limit": {"clear_height_m": 2.5, "max_pressure_t_m2": None},
    "zone": {"accepts": (ELECTRIC,), "max_units": None},
    "weather": {"weather_deck": True, "dg_classes": ()},
}


class _OutlineTool(ShipTool):
    """A tool that draws a deck's outline, an area or a panel."""

    def __init__(self, editor: Editor, kind: str) -> None:
        super().__init__(editor)
        self.kind = "zone" if kind == "weather" else kind
        self.noun, self.remark = _WORDS[kind]
        self.title = f"New {self.noun}"
        self.options = dict(_OPTIONS.get(kind, {}))
        self.option_rows = fields.pick(fields.AREA, *self.options)

    def _added(self, surface_id: str, outline: Outline) -> adding.Added:
        project, surface = self.editor.project, self.editor.ship.surfaces()[surface_id]
        if self.kind == "outline":
            item = parts.surface_item(surface)
            return parts.change(project, item, outline=outline), [item]
        if self.kind == "panel":
            deck = project.ship.deck_of(surface_id)
            return adding.add_panel(project, deck.id, adding.new_panel(deck, outline))
        tags = self.options.get("accepts", ())
        project = adding.confine(project, adding.unzoned(project, tags))
        area = adding.new_area(self.kind, outline, **self.options)
        if self.kind == "zone":
            area = replace(area, id=f"{adding.zone_stem(area)}-1")
        return adding.add_markings(project, surface_id, [area])

    def add(self, surface: str, outline: Outline) -> None:
        self.editor.add(f"Draw {self.noun}", self._added(surface, outline), surface)
        self.editor.tool_finished.emit()

    def paint_draft(self, view: View, surface: str, outline: Outline) -> None:
        style = self.editor.style
        if self.kind != "outline":
            paint_shape(view, view.polygon(outline), self.kind, style)
        if self.kind == "zone":
            project, (item,) = self._added(surface, outline)
            self.editor.gauge.paint(view, project, item, style)


class RectangleTool(_OutlineTool, SpanTool):
    """Draws a shape from two opposite corners."""

    holds_axis = False

    @property
    def hint(self) -> str:
        if self.start:
            return "Go to the opposite corner. Ctrl turns snapping off, Esc cancels."
        return f"Drag from corner to corner of the {self.noun}, or click both. P draws a polygon."

    def finish(self, surface: str, start: Point, end: Point) -> None:
        if start[0] == end[0] or start[1] == end[1]:
            self.editor.say("A rectangle needs both length and breadth. Zoom in for a small one.")
        else:
            self.add(surface, shapes.rectangle(start, end))

    def paint(self, view: View, surface: str) -> None:
        if self.span and surface == self.surface:
            outline, style = shapes.rectangle(*self.span), self.editor.style
            self.paint_draft(view, surface, outline)
            marks.paint_line(view, (*outline, outline[0]), style.selection)
            marks.paint_size(view, outline, style)
        super().paint(view, surface)


class PolygonTool(_OutlineTool):
    """Draws a shape corner by corner."""

    points: Outline = ()

    @property
    def hint(self) -> str:
        if not self.points:
            return f"Click each corner of the {self.noun}. R draws a rectangle."
        closing = " Enter or a double-click finishes." if len(self.points) > 2 else ""
        return f"Click the next corner.{closing} Backspace drops the last. {SNAP_KEYS}"

    def move(self, pointer: Pointer) -> None:
        if len(self.points) > 2 and math.dist(pointer.at, self.points[0]) < pointer.reach:
            self.snap = Snap(self.points[0], "corner")
        else:
            snapper = self.editor.snapper(pointer.surface, self.points if pointer.shift else ())
            self.snap = self.snapped(pointer, self.points[-1] if self.points else None, snapper)

    def press(self, pointer: Pointer) -> None:
        self.move(pointer)
        self.surface = pointer.surface
        if self.snap and self.snap.at not in self.points:
            self.points = (*self.points, self.snap.at)
        elif self.snap and self.snap.at == self.points[0] and len(self.points) > 2:
            self._close()

    def double_click(self, pointer: Pointer) -> None:
        self._close()

    def key(self, key: int, modifiers: Qt.KeyboardModifier, repeating: bool) -> bool:
        if key == Qt.Key.Key_Backspace:
            self.points = self.points[:-1]
            self.surface = self.surface if self.points else None
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._close()
        else:
            return super().key(key, modifiers, repeating)
        return True

    def _close(self) -> None:
        surface, points = self.surface, self.points
        if surface and len(points) > 2:
            self.cancel()
            self.add(surface, points)
        elif points:
            self.editor.say("A shape needs three corners.")

    def cancel(self) -> None:
        super().cancel()
        self.points = ()

    def paint(self, view: View, surface: str) -> None:
        if self.points and surface == self.surface:
            style, tip = self.editor.style, self.snap.at if self.snap else self.points[-1]
            self.paint_draft(view, surface, tuple(dict.fromkeys((*self.points, tip))))
            marks.paint_line(view, (tip, self.points[0]), style.selection, 1, dashed=True)
            marks.paint_line(view, (*self.points, tip), style.selection)
            marks.paint_handles(view, self.points, style, [len(self.points) - 1])
            marks.paint_length(view, self.points[-1], tip, style)
            marks.paint_position(view, tip, style, self.points[-1])
        super().paint(view, surface)
