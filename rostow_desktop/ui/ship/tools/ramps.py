"""Placing a ramp by its two ends."""

from typing import ClassVar

import shapely
from PySide6.QtCore import QPointF

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.drawing.signs import paint_ramp
from rostow_desktop.drawing.view import View
from rostow_desktop.model import SHORE, Deck, Point, Ramp, RampEnd
from rostow_desktop.ui.canvas.tool import Pointer
from rostow_desktop.ui.forms import ship_fields as fields
from rostow_desktop.ui.ship.editing import adding
from rostow_desktop.ui.ship.editing import handles as marks
from rostow_desktop.ui.ship.tools.base import ShipTool


class RampTool(ShipTool):
    """Its gesture crosses decks, so it keeps to no one surface's frame."""

    title = "New ramp"
    remark = "A ramp joins two decks, a deck and a panel, or a deck and the shore."
    option_rows = fields.pick(fields.RAMP, "width_m", "max_height_m", "max_weight_t")
    usual_options: ClassVar = dict.fromkeys(("width_m", "max_height_m", "max_weight_t"))
    first: RampEnd | None = None

    @property
    def busy(self) -> bool:
        return self.first is not None

    @property
    def hint(self) -> str:
        if self.first is None:
            return "Click where the ramp meets a deck. For the shore, click outside the ship."
        if self.first.surface == SHORE:
            return "Click where the ramp from the shore meets the deck. Esc cancels."
        return (
            "Click its other end: another deck (Page Up, Page Down), a panel, or outside the ship."
        )

    def _end(self, pointer: Pointer, at: Point) -> RampEnd | None:
        """None beside a panel, and where the ramp would lead back to where it starts."""
        surface, point = self.editor.ship.surfaces()[pointer.surface], shapely.Point(at)
        if not shapely.dwithin(polygon(surface.outline), point, 0.01):
            if not isinstance(surface, Deck):
                return None
            end = RampEnd(surface=SHORE)
        else:
            end = RampEnd(surface=surface.id, at=at)
        if self.first is None or end.surface != self.first.surface:
            return end
        panels = surface.panels if isinstance(surface, Deck) and end.at else ()
        over = (RampEnd(surface=p.id, at=at) for p in panels if polygon(p.outline).covers(point))
        return next(over, None)

    def press(self, pointer: Pointer) -> None:
        first, end = self.first, self._end(pointer, self.snapped(pointer).at)
        if end is None:
            self.editor.say("A ramp needs two different ends, each on a deck, a panel or ashore.")
        elif first is None:
            self.first = end
        else:
            self.cancel()
            name = "shore-ramp" if SHORE in (first.surface, end.surface) else "ramp-1"
            ramp = Ramp(id=name, start=first, end=end, **self.options)
            shown = first.surface if end.surface == SHORE else pointer.surface
            self.editor.add("Add ramp", adding.add_ramp(self.editor.project, ramp), shown)
            self.editor.tool_finished.emit()
            if {first.surface, end.surface} <= {deck.id for deck in self.editor.ship.decks}:
                self.editor.say("Draw the ramp's slope as an obstacle, or cargo will park on it.")

    def double_click(self, pointer: Pointer) -> None:
        """A ramp to a panel has both ends in one place."""
        self.press(pointer)

    def cancel(self) -> None:
        super().cancel()
        self.first = None

    def _name(self, end: RampEnd) -> str:
        return (
            "the shore" if end.surface == SHORE else self.editor.ship.surfaces()[end.surface].name
        )

    def paint(self, view: View, surface: str) -> None:
        first, style = self.first, self.editor.style
        if first and first.at and first.surface == surface:
            paint_ramp(view.painter, view.point(first.at), 9, ["up", "down"], style)
        elif first and first.at and surface not in self.editor.ship.panels():
            # Where the first end lies, seen from above.
            view.painter.setOpacity(0.25)
            paint_ramp(view.painter, view.point(first.at), 9, ["up", "down"], style)
            view.painter.setOpacity(1)
        if self.snap and self.pointer and self.pointer.surface == surface:
            marks.paint_snap(view, self.snap)
            end = self._end(self.pointer, self.snap.at)
            names = [self._name(one) for one in (first, end) if one]
            words = "From " + " to ".join([*names, "…", "…"][:2])
            marks.paint_tag(view, view.point(self.snap.at) + QPointF(0, -24), words, style)
