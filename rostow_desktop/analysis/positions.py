"""Places as officers say them: deck, lane, place in the lane and frame; and lane metres."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from rostow_desktop.analysis.stowage import Stowage, Unit, parking_floor, polygon
from rostow_desktop.model import Lane, Ship, Surface

_SAME_LANE_M = 0.75
"""Painted stretches whose centre lines are this close are one lane."""
_MOST_PAINTED_CHARACTERS = 3
_STANDARD_LANE_M = 3.0
"""The width by which lane metres are counted where no lanes are painted."""
_SHORTEST_FREE_M = 4.0
_LOWEST_USEFUL_M = 1.5


class NamedLane(NamedTuple):
    """A lane from end to end, over any breaks in it."""

    name: str
    y_m: float
    width_m: float
    aft_m: float
    fore_m: float


class Position(NamedTuple):
    """Where a unit's centre is. `lane` is None for a unit beside the painted lanes."""

    deck: str
    lane: str | None
    place: int
    """Counted from forward, among the units in the lane on this leg."""
    frame: int | None
    x_m: float
    y_m: float

    @property
    def on_deck(self) -> str:
        """Such as "lane 3, place 5, frame 112"."""
        words = f"lane {self.lane}, place {self.place}"
        if self.lane is None:
            words = f"{self.x_m:.1f} m from the stern, {side(self.y_m)}"
        return words if self.frame is None else f"{words}, frame {self.frame}"

    def __str__(self) -> str:
        return f"{self.deck}, {self.on_deck}"


def side(y_m: float) -> str:
    """Metres to port (P) or starboard (S) of the centre line (CL)."""
    return f"{abs(y_m):.1f} {'P' if y_m > 0 else 'S'}" if round(y_m, 1) else "CL"


def frame_at(ship: Ship, x_m: float) -> int | None:
    """The nearest frame. Frame 0 is at the booklet's aft perpendicular, or else at the stern."""
    if not ship.frame_spacing_m or ship.frame_spacing_m < 0:
        return None
    origin = ship.stability and ship.stability.aft_perpendicular_m
    return round((x_m - (origin or 0)) / ship.frame_spacing_m)


class Positions:
    """The positions of one plan. Keep it, since a whole surface is worked out at a time."""

    def __init__(self, stowage: Stowage) -> None:
        self._stowage = stowage
        self._lanes: dict[str, list[NamedLane]] = {}
        self._places: dict[tuple[int, str], dict[Unit, tuple[str, int]]] = {}

    def of(self, leg: int, unit: Unit) -> Position:
        surface, x, y, _ = unit.placement.pose
        if (leg, surface) not in self._places:
            units = self._stowage.units_on(leg, surface)
            self._places[leg, surface] = _places(units, self.lanes(surface))
        lane, place = self._places[leg, surface].get(unit, (None, 0))
        frame = frame_at(self._stowage.project.ship, x)
        return Position(self._stowage.surfaces[surface].name, lane, place, frame, x, y)

    def lanes(self, surface_id: str) -> list[NamedLane]:
        """From port to starboard, and the same on every leg.

        They are the painted lanes, or where there are none, the rows in which the cargo stands.
        """
        if surface_id not in self._lanes:
            stowage = self._stowage
            if painted := stowage.surfaces[surface_id].lanes:
                self._lanes[surface_id] = painted_lanes(painted)
            else:
                legs = range(len(stowage.legs))
                units = [unit for leg in legs for unit in stowage.units_on(leg, surface_id)]
                self._lanes[surface_id] = _rows(units)
        return self._lanes[surface_id]


def painted_lanes(lanes: Sequence[Lane]) -> list[NamedLane]:
    """Numbered from port, unless their references are short enough to be what is painted."""
    as_painted = all(len(lane.id) <= _MOST_PAINTED_CHARACTERS for lane in lanes)
    named: list[NamedLane] = []
    for lane in sorted(lanes, key=lambda lane: -lane.y_m):
        if as_painted or not named or named[-1].y_m - lane.y_m > _SAME_LANE_M:
            name = lane.id if as_painted else str(len(named) + 1)
            named.append(NamedLane(name, lane.y_m, lane.width_m, lane.aft_m, lane.fore_m))
        named[-1] = _extended(named[-1], lane.aft_m, lane.fore_m)
    return named


def _rows(units: Sequence[Unit]) -> list[NamedLane]:
    """Each row is narrower than any unit, so that no two in it stand abreast."""
    width = min((unit.cargo.breadth_m for unit in units), default=0)
    rows: list[NamedLane] = []
    for unit in sorted(units, key=lambda unit: -unit.placement.y_m):
        x, y, half = unit.placement.x_m, unit.placement.y_m, unit.cargo.length_m / 2
        if not rows or rows[-1].y_m - y > width / 2:
            rows.append(NamedLane(str(len(rows) + 1), y, width, x, x))
        rows[-1] = _extended(rows[-1], x - half, x + half)
    return rows


def _extended(lane: NamedLane, aft_m: float, fore_m: float) -> NamedLane:
    if lane.aft_m <= aft_m and fore_m <= lane.fore_m:
        return lane
    return lane._replace(aft_m=min(lane.aft_m, aft_m), fore_m=max(lane.fore_m, fore_m))


def _places(units: Sequence[Unit], lanes: Sequence[NamedLane]) -> dict[Unit, tuple[str, int]]:
    if not units or not lanes:
        return {}
    ordered = sorted(units, key=lambda unit: (-unit.placement.x_m, -unit.placement.y_m))
    x, y = np.array([unit.placement.pose[1:3] for unit in ordered]).T[:, :, None]
    centre, width, aft, fore = np.array([lane[1:] for lane in lanes]).T
    # Half a metre more lets a broad load on the line between two lanes count in one of them.
    inside = (np.abs(y - centre) <= width / 2 + 0.5) & (aft <= x) & (x <= fore)
    nearest = np.where(inside, np.abs(y - centre), np.inf).argmin(axis=1)
    counts: dict[int, int] = defaultdict(int)
    found = {}
    for unit, lane, in_lane in zip(ordered, nearest.tolist(), inside.any(axis=1), strict=True):
        if in_lane:
            counts[lane] += 1
            found[unit] = lanes[lane].name, counts[lane]
    return found


class LaneMetres(NamedTuple):
    """`free` leaves out gaps that are too short for a car, so it may be less than the rest."""

    used: float
    free: float
    total: float


def lane_metres(stowage: Stowage, leg: int, surface_id: str) -> LaneMetres:
    """Along the painted lanes, or along lanes 3 m wide where there are none."""
    surface = stowage.surfaces[surface_id]
    units = stowage.units_on(leg, surface_id)
    if stowage.ceilings(leg, surface_id)[0][2] < _LOWEST_USEFUL_M and not units:
        return LaneMetres(0.0, 0.0, 0.0)
    aft, starboard, fore, port = shapely.bounds([unit.cell for unit in units]).reshape(-1, 4).T
    used = free = total = 0.0
    for lane in _stretches(surface):
        # Cargo takes up a lane if it stands in the middle half of its width.
        near = (starboard < lane.y_m + lane.width_m / 4) & (port > lane.y_m - lane.width_m / 4)
        taken = np.clip([aft[near], fore[near]], lane.aft_m, lane.fore_m)
        starts, ends = np.sort(taken, axis=1)
        gaps = np.maximum(np.append(starts, lane.fore_m) - np.append(lane.aft_m, ends), 0)
        total += lane.fore_m - lane.aft_m
        used += lane.fore_m - lane.aft_m - float(gaps.sum())
        free += float(gaps[gaps >= _SHORTEST_FREE_M].sum())
    return LaneMetres(used, free, total)


def _stretches(surface: Surface) -> list[NamedLane]:
    """The parts of the lanes on which cargo may stand."""
    floor = parking_floor(surface)
    if floor.is_empty:
        return []
    lanes = [NamedLane("", a.y_m, a.width_m, a.aft_m, a.fore_m) for a in surface.lanes]
    if not lanes:
        aft, starboard, fore, port = polygon(surface.outline).bounds
        count = max(int((port - starboard) / _STANDARD_LANE_M), 1)
        centres = (port + starboard) / 2 + (np.arange(count) - (count - 1) / 2) * _STANDARD_LANE_M
        lanes = [NamedLane("", y, _STANDARD_LANE_M, aft, fore) for y in centres.tolist()]
    lines = shapely.linestrings([[(a.aft_m, a.y_m), (a.fore_m, a.y_m)] for a in lanes])
    parts, owner = shapely.get_parts(shapely.intersection(lines, floor), return_index=True)
    return [
        lanes[index]._replace(aft_m=part.bounds[0], fore_m=part.bounds[2])
        for index, part in zip(owner.tolist(), parts, strict=True)
        if part.length
    ]
