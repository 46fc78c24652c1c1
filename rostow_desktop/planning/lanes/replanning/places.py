"""The places in lanes that one more unit could take, and who would have to make room."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.planning.lanes.building.tracks import laid_out
from rostow_desktop.planning.lanes.problem.cargo import Kind, Lot, Trip
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.problem.space import Room, Space
from rostow_desktop.planning.lanes.replanning.stow import Parked, Stow, boxes_of, is_held
from rostow_desktop.planning.lanes.steering.region import Interval, grown
from rostow_desktop.planning.problem.boxes import Floats
from rostow_desktop.planning.problem.dangerous_goods import Stand

_TOUCH_M = 0.0015
"""Cells that overlap by less than this only touch. The checker allows a little more."""
_IN_LINE_M = 0.1
_MOST_DISPLACED = 4
_MOST_PUSHED = 8
_MOST_PUSH = 0.7
"""Of the newcomer's length. Beyond it, a swap moves fewer units than closing up."""


class Place(NamedTuple):
    """`displaced` units need other places, and `pushed` ones get another x in their lane.

    `untidiness` is in metres, and tells apart places that move as many units.
    """

    surface: str
    x: float
    y: float
    untidiness: float
    displaced: tuple[Unit, ...] = ()
    pushed: tuple[tuple[Unit, float], ...] = ()

    @property
    def moving(self) -> tuple[Unit, ...]:
        return *self.displaced, *(unit for unit, _ in self.pushed)


class PlaceFinder:
    """Looks at the geometry alone. The lanes are the painted ones and those of the old plan."""

    def __init__(self, instance: LaneInstance, start: Stow) -> None:
        self._instance, plan = instance, instance.project.plan
        old = [unit for leg in (plan.legs if plan else ()) for unit in leg.units]
        self._heights = [leg.panel_heights_m for leg in start.stowage.plan.legs]
        self._lanes = {
            space.id: {lane.y_m for lane in space.surface.lanes}
            | {unit.y_m for unit in old if unit.surface == space.id and not unit.angle_deg % 180}
            for space in instance.spaces
        }
        self._rooms: dict[Kind, list[tuple[Space, Room]]] = {}
        self._stands: dict[Unit, Stand] = {}

    def places(self, stow: Stow, lot: Lot, displacing: bool) -> Iterator[Place]:
        """Each is closed up against other cargo or the end of its lane."""
        most = _MOST_DISPLACED if displacing else 0
        for space, room in self._rooms_of(lot.kind):
            parked = stow.parked(space.id).during(lot.kind.trip)
            for x, y, met, stretch in self._spots(space, room, lot, parked, displacing):
                rivals = self.rivals(stow, lot, space.id, x, y)
                there = [parked.units[index] for index in met]
                displaced = tuple(dict.fromkeys((*there, *rivals)))
                if len(displaced) <= most and not any(map(is_held, displaced)):
                    yield Place(space.id, x, y, _untidiness(space, parked, lot, x, y), displaced)
                if stretch and not rivals and (pushed := _pushed(parked, lot, x, y, stretch)):
                    yield Place(space.id, x, y, 0.0, pushed=pushed)

    def rivals(self, stow: Stow, lot: Lot, surface: str, x: float, y: float) -> list[Unit]:
        """The dangerous goods and reefers that would be too near."""
        dangerous, hazard, found = self._instance.dangerous, lot.kind.hazard, []
        if hazard is None:
            return []
        along, across = lot.cargo.length_m / 2 - _TOUCH_M, lot.cargo.breadth_m / 2 - _TOUCH_M
        box = x - along, x + along, y - across, y + across
        on_deck = dangerous.stand(hazard, surface, box).on_deck
        for unit, trip in stow.trips.items():
            if dangerous.hazard(unit.cargo) and _meet(trip, lot.kind.trip):
                out = dangerous.keep_out(hazard, surface, on_deck, self._stand(unit))
                if out and _meet(out[:2], box[:2]) and _meet(out[2:], box[2:]):
                    found.append(unit)
        return found

    def permits(self, lot: Lot, unit: Unit) -> bool:
        """Whether the booking, the ramps and the ship's certificate allow a unit its place."""
        rooms = {space.id: room for space, room in self._rooms_of(lot.kind)}
        room = rooms.get(unit.placement.surface)
        return room is not None and (room.body is None or room.body.shape.covers(unit.body))

    def _stand(self, unit: Unit) -> Stand:
        if unit not in self._stands:
            dangerous = self._instance.dangerous
            hazard, (box,) = dangerous.hazard(unit.cargo), boxes_of([unit.body]).tolist()
            assert hazard
            self._stands[unit] = dangerous.stand(hazard, unit.placement.surface, tuple(box))
        return self._stands[unit]

    def _rooms_of(self, kind: Kind) -> list[tuple[Space, Room]]:
        if kind not in self._rooms:
            rooms = (
                (s, self._instance.room(kind, s, self._heights)) for s in self._instance.spaces
            )
            self._rooms[kind] = [(space, room) for space, room in rooms if room]
        return self._rooms[kind]

    def _spots(
        self, space: Space, room: Room, lot: Lot, parked: Parked, displacing: bool
    ) -> Iterator[tuple[float, float, list[int], Interval | None]]:
        """x, y, the cells that the lot's would meet there, and the stretch if it may close up."""
        length, half = lot.cargo.cell_length_m, lot.cargo.cell_breadth_m / 2 - _TOUCH_M
        lanes = self._lanes[space.id]
        if not space.surface.lanes:
            lanes = lanes | set(laid_out(room.cell, parked.cells, 2 * half, length, 0.0).tolist())
        ys = np.array(sorted(lanes))
        lane, lows, highs = room.cell.gaps(ys, half, least=length - _TOUCH_M)
        cells = grown(parked.cells, -_TOUCH_M, 0.0)
        for y, low, high in zip(ys[lane].tolist(), lows.tolist(), highs.tolist(), strict=True):
            near = np.flatnonzero((cells[:, 2] < y + half) & (y - half < cells[:, 3]))
            aft, fore = parked.cells[near, :2].T
            starts = np.concatenate([[low, high - length], fore, aft - length])
            if displacing:
                starts = np.concatenate([starts, aft, fore - length])
            starts = starts[(low - _TOUCH_M <= starts) & (starts + length <= high + _TOUCH_M)]
            starts = np.unique((starts + length / 2).round(3))[:, None] - length / 2
            shared = np.minimum(starts + length, fore) - np.maximum(starts, aft)
            in_a_gap = shared.clip(min=0).sum(axis=1) <= _MOST_PUSH * length
            for index in np.flatnonzero(in_a_gap | displacing).tolist():
                x = round(starts[index, 0].item() + length / 2, 3)
                met = near[shared[index] > _TOUCH_M].tolist()
                yield x, round(y, 3), met, (low, high) if in_a_gap[index] else None


def _pushed(
    parked: Parked, lot: Lot, x: float, y: float, stretch: Interval
) -> tuple[tuple[Unit, float], ...]:
    """The units that close up to make room, with the x of each. Empty if they cannot."""
    half, cells = lot.cargo.cell_breadth_m / 2 - _TOUCH_M, parked.cells
    own = lot.cargo.cell_length_m
    found: list[tuple[Unit, float]] = []
    near = np.flatnonzero((cells[:, 2] < y + half) & (y - half < cells[:, 3]))
    row = sorted((parked.units[index] for index in near), key=lambda unit: unit.placement.x_m)
    astern = [unit for unit in reversed(row) if unit.placement.x_m < x]
    for way, units, end in ((-1, astern, stretch[0]), (1, row[len(astern) :], stretch[1])):
        front = way * x + own / 2
        for unit in units:
            at, length = unit.placement, unit.cargo.cell_length_m
            push = front + length / 2 - way * at.x_m
            if push <= _TOUCH_M:
                break
            front += length
            in_line = abs(at.y_m - y) < _IN_LINE_M and not at.angle_deg % 180
            fits = push <= _MOST_PUSH * own and front <= way * end + _TOUCH_M
            if is_held(unit) or not in_line or not fits or len(found) == _MOST_PUSHED:
                return ()
            found.append((unit, round(at.x_m + way * push, 3)))
    return tuple(found)


def _untidiness(space: Space, parked: Parked, lot: Lot, x: float, y: float) -> float:
    """The gaps that are left before and behind, each up to a length, and more for a new lane."""
    cells: Floats = parked.cells
    in_line = cells[np.abs(cells[:, 2] + cells[:, 3] - 2 * y) < 2 * _IN_LINE_M]
    astern = x - lot.length / 2 - in_line[in_line[:, 1] < x, 1].max(initial=-np.inf)
    ahead = in_line[in_line[:, 0] > x, 0].min(initial=np.inf) - x - lot.length / 2
    gaps = sum(min(max(gap, 0.0), lot.length) for gap in (float(astern), float(ahead)))
    painted = any(abs(lane.y_m - y) < _IN_LINE_M for lane in space.surface.lanes)
    return gaps + lot.length * (not painted and not len(in_line))


def _meet(one: Trip | Sequence[float], other: Trip | Sequence[float]) -> bool:
    return one[0] < other[1] and other[0] < one[1]
