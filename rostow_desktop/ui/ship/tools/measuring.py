"""Measuring between two points, and scaling a scanned drawing by them."""

import math
from dataclasses import replace as replaced

from rostow_desktop.drawing.view import View
from rostow_desktop.model import InputError, Point
from rostow_desktop.ui.canvas.tool import Pointer
from rostow_desktop.ui.forms.dialog import FormDialog
from rostow_desktop.ui.forms.form import Field
from rostow_desktop.ui.forms.ship_fields import POSITION, SIZE
from rostow_desktop.ui.ship.editing import handles as marks
from rostow_desktop.ui.ship.editing import parts
from rostow_desktop.ui.ship.editing import scan as tracing
from rostow_desktop.ui.ship.tools.base import SNAP_KEYS, SpanTool

_SKEW_DEG = 3
_SCALE_ROWS = (
    Field("distance_m", "Distance", "m", "Between the two points, on the real ship.", limits=SIZE),
    Field(
        "ahead",
        "The second point is straight ahead of the first",
        "",
        "Turns a picture that is askew, or has its bow to the left.",
        "flag",
    ),
    "Where the first point lies",
    Field("x", "From the stern", "m", "0 if you clicked the stern.", limits=POSITION),
    Field("y", "To port", "m", "0 if you clicked on the centre line.", limits=POSITION),
)


class MeasureTool(SpanTool):
    """The last measurement stays in sight until the next begins."""

    title = "Measure"
    remark = "Measures between any two points of a deck. It changes nothing."
    measured: tuple[str, Point, Point] | None = None

    @property
    def hint(self) -> str:
        if self.start:
            return f"Go to the second point. {SNAP_KEYS}"
        last = f"{_reading(*self.measured[1:])}. " if self.measured else ""
        return f"{last}Drag between two points, or click both."

    def finish(self, surface: str, start: Point, end: Point) -> None:
        self.measured = surface, start, end

    def cancel(self) -> None:
        super().cancel()
        self.measured = None

    def paint(self, view: View, surface: str) -> None:
        span = self.span
        line = (self.surface, span[0], span[1]) if span else self.measured
        if line and line[0] == surface:
            (_, start, end), style = line, self.editor.style
            marks.paint_line(view, (start, end), style.selection)
            marks.paint_handles(view, (start, end), style)
            marks.paint_length(view, start, end, style, _reading(start, end))
        super().paint(view, surface)


def _reading(start: Point, end: Point) -> str:
    along, across = abs(end[0] - start[0]), abs(end[1] - start[1])
    parts = f" ({along:.2f} along, {across:.2f} across)" if along and across else ""
    return marks.metres(math.dist(start, end)) + parts


class ScaleTool(MeasureTool):
    """Scales a scanned drawing from two points of known distance."""

    title = "Scale the drawing"
    remark = (
        "Click two points of the picture whose distance you know, the further apart the better. "
        "Best are the stern and the bow, on the centre line."
    )

    @property
    def hint(self) -> str:
        if self.start:
            return "Click the second point. The wheel zooms, Shift holds an axis, Esc cancels."
        return "Click the first point of the picture, such as the stern on the centre line."

    def pulls(self, pointer: Pointer) -> tuple[float, float | None]:
        """The picture is not yet in its place, so nothing on the ship says where its points are."""
        return super().pulls(replaced(pointer, control=True))

    def finish(self, surface: str, start: Point, end: Point) -> None:
        deck = self.editor.ship.deck_of(surface)
        if deck.background is None or start == end:
            self.editor.say(f"{deck.name} has no scanned drawing to scale.")
            return
        level = abs(tracing.bearing_deg(start, end)) < _SKEW_DEG
        values = {"distance_m": round(math.dist(start, end), 2), "x": 0.0, "y": 0.0, "ahead": level}
        dialog = FormDialog(self.editor.window, self.title, _SCALE_ROWS, values, "Scale")
        if not (answers := dialog.ask()):
            return
        picture = deck.background
        try:
            picture = tracing.straighten(picture, start, end) if answers["ahead"] else picture
        except InputError as error:
            self.editor.say(str(error))
            return
        first_at, item = (answers["x"], answers["y"]), parts.surface_item(deck)
        picture = tracing.calibrate(picture, start, end, answers["distance_m"], first_at)
        project = parts.change(self.editor.project, item, background=picture)
        self.editor.add("Scale drawing", (project, [item]))
        self.editor.framing.emit(deck.id, tracing.corners(picture))
        self.editor.tool_finished.emit()
        self.editor.say("Now trace it: Outline for the deck's edge, then Obstacle and the rest.")
