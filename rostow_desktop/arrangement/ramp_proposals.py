"""The headings and widths that the driving rule needs, read off the drawing for ramps without."""

import math
from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.stowage import areas, floor_without, polygon
from rostow_desktop.arrangement.ramps import direction_deg, unit_vector
from rostow_desktop.model import Panel, Point, Ramp, RampEnd, Ship, Surface, limits, replace

_AXES = (0.0, 180.0, 90.0, 270.0)
"""Fore and aft come first, and so win a tie."""
_FAR_M = 2 * limits.MAX_DECK_LENGTH_M
_APART_M = 8.0
"""Ends further apart than this show the way that the ramp runs."""
_SQUARE_DEG = 15.0
_BEHIND_M = 6.0
"""An obstacle that begins this near to an end may be the ramp's slope or well."""
_LANE_M, _DOOR_M = 4.0, 8.0
_SIDES_M = 0.3
"""Of a slope's breadth, what its kerbs and plating take."""
_CREDIBLE_M = (2.5, 12.0)


@dataclass(frozen=True)
class _Spot:
    """Where a ramp ends on a surface."""

    surface: Surface
    at: Point

    def ray(self, heading_deg: float, length_m: float = _FAR_M) -> shapely.LineString:
        cos, sin = unit_vector(heading_deg)
        x, y = self.at
        return shapely.LineString([self.at, (x + length_m * cos, y + length_m * sin)])

    def run_m(self, floor: BaseGeometry, heading_deg: float) -> float:
        """How far one gets on `floor`, going straight from here."""
        here = shapely.Point(self.at)
        pieces = shapely.get_parts(self.ray(heading_deg).intersection(floor))
        return max((piece.length for piece in pieces if piece.distance(here) < 1), default=0.0)

    def free_run_m(self, heading_deg: float) -> float:
        return self.run_m(floor_without(self.surface, "obstacle"), heading_deg)

    def slope(self, heading_deg: float) -> BaseGeometry | None:
        """The obstacle close behind, if it has the breadth of a ramp."""
        behind = self.ray(heading_deg + 180, _BEHIND_M)
        for _, shape in areas(self.surface, "obstacle"):
            breadth = _extent_m(shape, heading_deg + 90)
            if shape.intersects(behind) and _CREDIBLE_M[0] <= breadth <= _CREDIBLE_M[1]:
                return shape
        return None


def with_proposals(ship: Ship) -> Ship:
    """The ship with a width for every ramp and a heading for every end. Given ones are kept."""
    return replace(ship, ramps=tuple(_completed(ship, ramp) for ramp in ship.ramps))


def proposals_in_words(before: Ship, after: Ship) -> list[str]:
    """A line for each ramp that `with_proposals` changed, for the officer to confirm."""
    surfaces = after.surfaces()
    lines = []
    for old, new in zip(before.ramps, after.ramps, strict=True):
        if old != new:
            ways = [
                f"onto {surfaces[end.surface].name} {heading_words(end.heading_deg)}"
                for end in (new.start, new.end)
                if end.heading_deg is not None and end.surface in surfaces
            ]
            lines.append(f"{new.id}: {', '.join([f'{new.width_m:g} m wide', *ways])}")
    return lines


def heading_words(heading_deg: float) -> str:
    words = {0: "going forward", 90: "going to port", 180: "going aft", 270: "going to starboard"}
    return words.get(round(heading_deg) % 360, f"at {heading_deg:g}°")


def _completed(ship: Ship, ramp: Ramp) -> Ramp:
    start, end = _spot(ship, ramp.start), _spot(ship, ramp.end)
    if end is None or (start is None and not ramp.from_shore):
        return ramp
    if start is None:
        ramp = replace(ramp, end=_headed(ramp.end, _inboard(end)))
    else:
        back, ahead = _headings(start, end)
        ramp = replace(ramp, start=_headed(ramp.start, back), end=_headed(ramp.end, ahead))
    if ramp.width_m is not None:
        return ramp
    ends = [(start, ramp.start), (end, ramp.end)]
    widths = [_width_m(spot, at.heading_deg or 0.0, ramp.from_shore) for spot, at in ends if spot]
    return replace(ramp, width_m=min((width for width in widths if width), default=_LANE_M))


def _spot(ship: Ship, end: RampEnd) -> _Spot | None:
    surface = ship.surfaces().get(end.surface)
    return _Spot(surface, end.at) if surface and end.at else None


def _headed(end: RampEnd, heading_deg: float) -> RampEnd:
    return end if end.heading_deg is not None else replace(end, heading_deg=heading_deg)


def _inboard(spot: _Spot) -> float:
    """Away from the nearest edge. In a corner, the way with the longer run."""
    floor = polygon(spot.surface.outline)
    behind = {heading: spot.run_m(floor, heading + 180) for heading in _AXES}
    doors = [heading for heading in _AXES if behind[heading] <= min(behind.values()) + _BEHIND_M]
    return max(doors, key=spot.free_run_m)


def _headings(start: _Spot, end: _Spot) -> tuple[float, float]:
    """At the start and at the end of a ramp inside the ship."""
    if math.dist(start.at, end.at) > _APART_M:
        ahead = direction_deg(start.at, end.at)
        square = round(ahead / 90) * 90.0
        ahead = square % 360 if abs(ahead - square) <= _SQUARE_DEG else float(round(ahead))
    elif isinstance(end.surface, Panel):
        ahead = max(_AXES, key=end.free_run_m)
    elif isinstance(start.surface, Panel):
        ahead = (max(_AXES, key=start.free_run_m) + 180) % 360
    else:
        return _off_the_slope(start), _off_the_slope(end)
    return (ahead + 180) % 360, ahead


def _off_the_slope(spot: _Spot) -> float:
    """Away from the longest obstacle that could be the ramp, or else towards the most room."""

    def merit(heading_deg: float) -> tuple[float, float]:
        slope = spot.slope(heading_deg)
        return _extent_m(slope, heading_deg) if slope else 0.0, spot.free_run_m(heading_deg)

    return max(_AXES, key=merit)


def _width_m(spot: _Spot, heading_deg: float, from_shore: bool) -> float | None:
    """That of the slope behind the end, or of the floor kept clear inside a door."""
    if not from_shore:
        slope = spot.slope(heading_deg)
        return _tenths(_extent_m(slope, heading_deg + 90) - _SIDES_M) if slope else None
    floor = floor_without(spot.surface, "obstacle")
    room = 2 * min(spot.run_m(floor, heading_deg + side) for side in (90, 270))
    here = shapely.Point(spot.at)
    doors = [shape for _, shape in areas(spot.surface, "keep_clear") if shape.covers(here)]
    door = max((_extent_m(shape, heading_deg + 90) for shape in doors), default=_DOOR_M)
    return _tenths(max(min(door, room), _LANE_M))


def _extent_m(shape: BaseGeometry, angle_deg: float) -> float:
    along = shapely.get_coordinates(shape) @ unit_vector(angle_deg)
    return float(along.max() - along.min()) if len(along) else 0.0


def _tenths(length_m: float) -> float:
    return math.floor(length_m * 10 + 1e-6) / 10
