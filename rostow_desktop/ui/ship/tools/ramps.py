"""Drawing a ramp with one drag."""

import math
from typing import ClassVar

import shapely
from PySide6.QtCore import QPointF

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.arrangement import ramps
from rostow_desktop.arrangement.ramps import Footprint
from rostow_desktop.drawing.ramps import paint_band
from rostow_desktop.drawing.view import View
from rostow_desktop.model import (
    SHORE,
    Deck,
    InputError,
    Point,
    Ramp,
    RampEnd,
    RampKind,
    Ship,
    Surface,
)
from rostow_desktop.ui.forms import ship_fields as fields
from rostow_desktop.ui.ship.editing import adding, shapes
from rostow_desktop.ui.ship.editing import handles as marks
from rostow_desktop.ui.ship.editing.ramp_edits import slope_words
from rostow_desktop.ui.ship.tools.base import SpanTool

_NARROWEST_M = 2.0
"""A narrower box is taken for a line along the ramp's middle."""
_SQUARE_DEG = 5.0
_OUTSIDE_M = 0.3
_STEMS = {"covered": "hatch-ramp-1", "lift": "lift-1"}


class RampTool(SpanTool):
    """A box gives a ramp inside the ship, and a line in from outside gives one from the shore."""

    title = "New ramp"
    remark = (
        "Drag a box over the ramp, from the end that meets this deck. "
        "For a stern, bow or quarter ramp, drag a line from outside the ship in."
    )
    holds_axis = False
    option_rows = fields.NEW_RAMP
    usual_options: ClassVar = {
        "kind": "fixed",
        "leads": "up",
        "width_m": 4.0,
        "shore_width_m": 8.0,
        "max_height_m": None,
        "max_weight_t": None,
    }

    @property
    def hint(self) -> str:
        if self.start:
            return "Go to the ramp's other end. Ctrl turns snapping off, Esc cancels."
        return "Drag a box from where the ramp meets this deck, or a line in from outside the ship."

    def _ramp(self, surface_id: str, start: Point, end: Point) -> Ramp:
        """Raises `InputError` if the drag makes no ramp."""
        ship, options = self.editor.ship, self.options
        surface = ship.surfaces()[surface_id]
        aboard = shapely.dwithin(polygon(surface.outline), shapely.Point(start), _OUTSIDE_M)
        kind: RampKind
        if isinstance(surface, Deck) and not aboard:
            place = _door(surface, start, end, options["shore_width_m"])
            name, kind, ends = _door_name(place), "fixed", (SHORE, surface_id)
        else:
            place, kind = _box(start, end, options["width_m"]), options["kind"]
            other = _destination(ship, surface, place, kind, options["leads"] == "up")
            name, ends = _STEMS.get(kind, "ramp-1"), (surface_id, other.id)
        ramp = Ramp(
            id=name,
            start=RampEnd(surface=ends[0]),
            end=RampEnd(surface=ends[1]),
            kind=kind,
            max_height_m=options["max_height_m"],
            max_weight_t=options["max_weight_t"],
        )
        return ramps.laid(ramp, place)

    def finish(self, surface: str, start: Point, end: Point) -> None:
        try:
            ramp = self._ramp(surface, start, end)
        except InputError as error:
            self.editor.say(str(error))
            return
        self.editor.add("Add ramp", adding.add_ramp(self.editor.project, ramp), surface)
        self.editor.tool_finished.emit()

    def paint(self, view: View, surface: str) -> None:
        if self.span and surface == self.surface:
            self._paint_draft(view, surface)
        super().paint(view, surface)

    def _paint_draft(self, view: View, surface: str) -> None:
        style, (start, end) = self.editor.style, self.span
        try:
            ramp = self._ramp(surface, start, end)
        except InputError:
            marks.paint_line(view, self.span, style.selection, dashed=True)
            return
        if place := ramps.footprint(ramp):
            paint_band(view, place, style)
            marks.paint_line(view, (*place.outline, place.outline[0]), style.selection)
            words = f"{place.length_m:g} × {place.width_m:g} m. "
            words += slope_words(self.editor.ship, ramp)
            box = view.polygon(place.outline).boundingRect()
            marks.paint_tag(view, QPointF(box.center().x(), box.top() - 16), words, style)


def _box(start: Point, end: Point, usual_width_m: float) -> Footprint:
    """It runs along its longer side, away from `start`."""
    sizes = [shapes.tidy(abs(end[axis] - start[axis])) for axis in (0, 1)]
    length, width = max(sizes), min(sizes)
    if length < ramps.LANDING_M:
        raise InputError("That is too short for a ramp. Drag from one of its ends to the other.")
    if sizes[0] >= sizes[1]:
        origin, direction = (start[0], (start[1] + end[1]) / 2), 0 if end[0] > start[0] else 180
    else:
        origin, direction = ((start[0] + end[0]) / 2, start[1]), 90 if end[1] > start[1] else 270
    width = width if width >= _NARROWEST_M else usual_width_m
    return Footprint(origin, float(direction), length, width)


def _door(deck: Deck, outside: Point, inside: Point, width_m: float) -> Footprint:
    """From where the line comes aboard to where it ends."""
    aboard = shapely.LineString([outside, inside]).intersection(polygon(deck.outline))
    if not aboard.length:
        raise InputError("A ramp from the shore has to reach the deck. Drag from outside it in.")
    x, y = shapely.shortest_line(aboard, shapely.Point(outside)).coords[0]
    direction = ramps.direction_deg(outside, inside)
    square = round(direction / 90) * 90
    direction = square if abs(direction - square) <= _SQUARE_DEG else round(direction)
    length = max(round(math.dist((x, y), inside), 1), ramps.LANDING_M)
    return Footprint((round(x, 2), round(y, 2)), float(direction % 360), length, width_m)


def _door_name(place: Footprint) -> str:
    names = {0: "stern-ramp", 180: "bow-ramp", 90: "side-ramp", 270: "side-ramp"}
    slanting = "bow-ramp" if 90 < place.direction_deg < 270 else "quarter-ramp"
    return names.get(round(place.direction_deg), slanting)


def _destination(ship: Ship, surface: Surface, place: Footprint, kind: str, up: bool) -> Surface:
    """The next floor that lies at the ramp's far end, the way that was asked if there is one."""
    if not isinstance(surface, Deck):
        return ship.deck_of(surface.id)
    arrival = shapely.Point(place.point(place.length_m + ramps.LANDING_M / 2))
    others = surface.panels if kind == "hoistable" else [d for d in ship.decks if d is not surface]
    rises = [
        (ramps.level_m(ship, other.id) - surface.floor_m, other)
        for other in others
        if polygon(other.outline).covers(arrival)
    ]
    if not rises:
        wanted = "panel over this deck" if kind == "hoistable" else "other deck"
        raise InputError(f"No {wanted} lies at the ramp's far end. Add that first.")
    return min(rises, key=lambda pair: ((pair[0] > 0) != up, abs(pair[0])))[1]
