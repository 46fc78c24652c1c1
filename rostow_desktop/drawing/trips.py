"""The colour, pattern and label of each port pair."""

from dataclasses import dataclass
from functools import cached_property

from PySide6.QtGui import QColor

from rostow_desktop.analysis.port_codes import port_codes
from rostow_desktop.drawing.style import blend
from rostow_desktop.drawing.symbols import PATTERN_COUNT
from rostow_desktop.model import Project

Trip = tuple[int, int]

HUES = (
    "#62b0ea", "#f6cf4f", "#5fcfa4", "#ee8f52", "#b79af0",
    "#f29ac2", "#b5d95a", "#4fd8e6", "#c4a484", "#8299f5",
)  # fmt: skip
"""Neighbours differ most. Strong red is kept for faults, and grey for obstacles."""

# By load port: how much white, or if negative black, goes into the discharge port's hue.
_SHADES = (0.0, 0.56, -0.38, -0.6, -0.18, 0.78, 0.3, -0.5)
_BLACK, _WHITE = QColor("#000000"), QColor("#ffffff")


@dataclass(frozen=True)
class Look:
    """How one class of units is painted, and what a key calls it. Pattern 0 is none."""

    label: str
    colour_name: str
    pattern: int = 0

    @cached_property
    def colour(self) -> QColor:
        return QColor(self.colour_name)

    @cached_property
    def ink(self) -> QColor:
        """Black or white, whichever reads better on `colour`."""
        colour = self.colour
        brightness = 0.3 * colour.redF() + 0.59 * colour.greenF() + 0.11 * colour.blueF()
        return _BLACK if brightness > 0.5 else _WHITE


@dataclass(frozen=True, kw_only=True)
class TripLook(Look):
    """The look of a port pair. `code` is that of its discharge port."""

    trip: Trip
    code: str


Looks = dict[Trip, TripLook]


def trip_looks(project: Project) -> Looks:
    """For each booked port pair, in order: a hue for each discharge port, a shade for each load
    port, and a pattern that tells pairs apart without colour."""
    trips = sorted({booking.trip for booking in project.voyage.bookings})
    known = dict(enumerate(port_codes(project)))
    # Pairs among the first six ports keep their patterns, whatever else is booked.
    own = {(a, b): b * (b - 1) // 2 + a for a, b in trips if 0 <= a < b < 6}
    spare = (slot for slot in range(len(trips) + len(own)) if slot not in own.values())
    looks = {}
    for trip in trips:
        start, end = (known.get(port, str(port + 1)) for port in trip)
        pattern = (own[trip] if trip in own else next(spare)) % PATTERN_COUNT
        looks[trip] = TripLook(f"{start}→{end}", _colour(*trip), pattern, trip=trip, code=end)
    return looks


def _colour(load_port: int, discharge_port: int) -> str:
    hue = QColor(HUES[(discharge_port - 1) % len(HUES)])
    shade = _SHADES[load_port % len(_SHADES)]
    return blend(hue, _WHITE if shade > 0 else _BLACK, abs(shade)).name()
