"""What the colour of a unit tells: its ports, its weight, its type or its hazard."""

from bisect import bisect_right
from itertools import pairwise
from typing import Literal

from PySide6.QtGui import QColor

from rostow_desktop.drawing.style import blend
from rostow_desktop.drawing.trips import HUES, Look, trip_looks
from rostow_desktop.model import DANGEROUS, ELECTRIC, REEFER, Cargo, Project

ColourBy = Literal["ports", "weight", "type", "hazard"]
COLOUR_BY: dict[ColourBy, str] = {
    "ports": "Ports",
    "weight": "Weight",
    "type": "Type",
    "hazard": "Hazard",
}

_WEIGHT_STEPS_T = (2, 4, 10, 20, 30, 40)
_WEIGHT_LABELS = (
    f"under {_WEIGHT_STEPS_T[0]} t",
    *(f"{low}–{high} t" for low, high in pairwise(_WEIGHT_STEPS_T)),
    f"{_WEIGHT_STEPS_T[-1]} t or more",
)
_LIGHT_TO_HEAVY = "#fbf3c4", "#d3ecb0", "#97d6b0", "#52bbc0", "#2b8fc0", "#2559a8", "#3b2a7c"
_WEIGHTS = tuple(map(Look, _WEIGHT_LABELS, _LIGHT_TO_HEAVY))
# A unit with several hazards takes the first.
_HAZARDS = {
    DANGEROUS: Look("Dangerous goods", "#f08a3c"),
    REEFER: Look("Reefer", "#62b0ea"),
    ELECTRIC: Look("Electric vehicle", "#b5d95a"),
}
_HARMLESS = Look("No hazard", "#dcd7cc")


class Colouring:
    """Gives each unit of a project its look. `looks` has them all, in the order of a key."""

    def __init__(self, project: Project, by: ColourBy = "ports") -> None:
        self.by = by
        self._trips = trip_looks(project)
        booked = {booking.type for booking in project.voyage.bookings}
        types = [kind for kind in project.cargo_types if kind.id in booked]
        self._types = {kind.id: Look(kind.name, _nth_colour(n)) for n, kind in enumerate(types)}
        keys: dict[ColourBy, tuple[Look, ...]] = {
            "ports": tuple(self._trips.values()),
            "weight": _WEIGHTS,
            "type": tuple(self._types.values()),
            "hazard": (*_HAZARDS.values(), _HARMLESS),
        }
        self.looks = keys[by]

    def look(self, cargo: Cargo) -> Look:
        if self.by == "weight":
            return _WEIGHTS[bisect_right(_WEIGHT_STEPS_T, cargo.weight_t)]
        if self.by == "type":
            return self._types[cargo.type.id]
        if self.by == "hazard":
            return next((look for tag, look in _HAZARDS.items() if tag in cargo.tags), _HARMLESS)
        return self._trips[cargo.booking.trip]


def _nth_colour(number: int) -> str:
    """The hues, and then darker ones."""
    rounds, place = divmod(number, len(HUES))
    return blend(QColor(HUES[place]), QColor("#000000"), 1 - 0.6**rounds).name()
