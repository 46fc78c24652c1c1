"""Lanes and rows of pillars, laid by count and spacing."""

import math
from collections.abc import Sequence
from typing import Any, ClassVar

from rostow_desktop.drawing.view import View
from rostow_desktop.model import Area, Lane, Point
from rostow_desktop.ui.forms.form import Field
from rostow_desktop.ui.ship.editing import adding, shapes
from rostow_desktop.ui.ship.editing import handles as marks
from rostow_desktop.ui.ship.tools.base import SNAP_KEYS, SpanTool

MOST_IN_A_ROW = 200


def _count(help_text: str) -> Field:
    return Field("count", "Count", "", help_text, "whole", True, "as dragged", (1, MOST_IN_A_ROW))


class _RowTool(SpanTool):
    """A tool that lays a row of like parts along a drag."""

    noun = ""

    def row(self, start: Point, end: Point) -> Sequence[Area | Lane]:
        raise NotImplementedError

    def finish(self, surface: str, start: Point, end: Point) -> None:
        if row := self.row(start, end):
            added = adding.add_markings(self.editor.project, surface, row)
            self.editor.add(f"Add {self.noun}s", added, surface)
            self.editor.tool_finished.emit()

    def paint(self, view: View, surface: str) -> None:
        row = self.row(*self.span) if self.span and surface == self.surface else ()
        for part in row:
            outline = shapes.lane_outline(part) if isinstance(part, Lane) else part.outline
            marks.paint_line(view, (*outline, outline[0]), self.editor.style.selection)
        if row:
            start, end = self.span
            words = f"{len(row)} {self.noun}{'s' * (len(row) > 1)}, {self.sizes(row)}"
            marks.paint_length(view, start, end, self.editor.style, words)
        super().paint(view, surface)

    def sizes(self, row: Sequence[Any]) -> str:
        raise NotImplementedError


class LanesTool(_RowTool):
    """Lays painted lanes side by side."""

    title, noun, holds_axis = "New lanes", "lane", False
    remark = "Once a deck has painted lanes, the planner puts vehicles only in them."
    option_rows = (
        _count("How many lanes. Left empty, as many as fit in what you drag."),
        Field("width_m", "Width", "m", "Between a lane's painted lines.", limits=(0.5, 20)),
        Field(
            "spacing_m",
            "Spacing",
            "m",
            "From one lane's middle to the next. Left empty, the lanes touch.",
            optional=True,
            blank="side by side",
            limits=(0.5, 50),
        ),
    )
    usual_options: ClassVar = {"count": None, "width_m": 3.1, "spacing_m": None}

    @property
    def hint(self) -> str:
        if self.start:
            return "Go along for the lanes' length, and across for their number. Esc cancels."
        return "Drag a box over the part of the deck that has lanes, from the first lane's corner."

    def row(self, start: Point, end: Point) -> list[Lane]:
        width = self.options["width_m"]
        spacing = self.options["spacing_m"] or width
        fitting = math.floor((abs(end[1] - start[1]) - width) / spacing + 1e-6) + 1
        count = self.options["count"] or min(max(fitting, 1), MOST_IN_A_ROW)
        return adding.lanes(start, end, count, width, spacing) if start[0] != end[0] else []

    def sizes(self, row: Sequence[Any]) -> str:
        return f"{marks.metres(row[0].fore_m - row[0].aft_m)} long"


class PillarsTool(_RowTool):
    """Places a row of pillars."""

    title, noun = "New row of pillars", "pillar"
    remark = "Each pillar is an obstacle of its own."
    option_rows = (
        _count("How many pillars. Left empty, as many as fit in what you drag."),
        Field(
            "spacing_m",
            "Spacing",
            "m",
            "From centre to centre. Left empty, they are spread from the first point to the last.",
            optional=True,
            blank="as dragged",
            limits=(0.1, 200),
        ),
        Field("length_m", "Length", "m", "Of one pillar, along the ship.", limits=(0.05, 20)),
        Field("breadth_m", "Breadth", "m", "Of one pillar, across the ship.", limits=(0.05, 20)),
    )
    usual_options: ClassVar = {"count": None, "spacing_m": 8.0, "length_m": 0.6, "breadth_m": 0.6}

    @property
    def hint(self) -> str:
        if self.start:
            return f"Go along the row. {SNAP_KEYS}"
        return "Drag from the middle of the first pillar along the row, or click both ends."

    def row(self, start: Point, end: Point) -> list[Area]:
        count, spacing = self.options["count"], self.options["spacing_m"]
        if not (reach := math.dist(start, end)):
            return []
        spacing = spacing or reach / max((count or 2) - 1, 1)
        count = count or min(math.floor(reach / spacing + 1e-6) + 1, MOST_IN_A_ROW)
        heading = (end[0] - start[0]) / reach, (end[1] - start[1]) / reach
        size = self.options["length_m"], self.options["breadth_m"]
        return adding.pillars(start, heading, count, spacing, size)

    def sizes(self, row: Sequence[Any]) -> str:
        if len(row) < 2:
            return marks.metres(math.dist(*self.span))
        return f"{marks.metres(math.dist(row[0].outline[0], row[1].outline[0]))} apart"
