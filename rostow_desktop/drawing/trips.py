"""The colour, pattern and label of each port pair."""

from dataclasses import dataclass
from functools import cached_property

from PySide6.QtGui import QColor

from rostow_desktop.drawing.symbols import PATTERN_COUNT
from rostow_desktop.model import Project

Trip = tuple[int, int]

# Each is far from those before it under simulated protan, deutan and tritan vision, and light
# or dark enough to carry a number. Strong red is kept for faults, and grey for obstacles.
_COLOURS = (
    "#62b0ea", "#f6d55c", "#e58146", "#1f63a8", "#9be3c8", "#932556", "#68551a", "#c292b0",
    "#d1f59b", "#b6ad80", "#3fe3f3", "#9b5c53", "#6a4f7e", "#8299f5", "#537714", "#f5b66e",
)  # fmt: skip


@dataclass(frozen=True)
class TripLook:
    trip: Trip
    slot: int

    @cached_property
    def colour(self) -> QColor:
        return QColor(_COLOURS[self.slot % len(_COLOURS)])

    @cached_property
    def ink(self) -> QColor:
        """Black or white, whichever reads better on `colour`."""
        colour = self.colour
        brightness = 0.3 * colour.redF() + 0.59 * colour.greenF() + 0.11 * colour.blueF()
        return QColor("#000000" if brightness > 0.5 else "#ffffff")

    @property
    def pattern(self) -> int:
        return self.slot % PATTERN_COUNT

    @property
    def label(self) -> str:
        return f"{self.trip[0] + 1}→{self.trip[1] + 1}"


Looks = dict[Trip, TripLook]


def trip_looks(project: Project) -> Looks:
    """For each booked port pair, in order. Pairs among the first six ports never change look."""
    trips = sorted({booking.trip for booking in project.voyage.bookings})
    own = {(a, b): b * (b - 1) // 2 + a for a, b in trips if 0 <= a < b < 6}
    spare = (slot for slot in range(len(trips) + len(own)) if slot not in own.values())
    return {trip: TripLook(trip, own[trip] if trip in own else next(spare)) for trip in trips}
