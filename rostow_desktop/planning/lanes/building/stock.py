"""The units that are still to be placed, and the limits that those placed are using up."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import shapely

from rostow_desktop.planning.lanes.building.access import FreeLane
from rostow_desktop.planning.lanes.problem.cargo import Kind, Lot, Trip
from rostow_desktop.planning.lanes.problem.instance import LaneInstance, count_by_kind
from rostow_desktop.planning.lanes.problem.solution import LaneSolution, Row, stacked
from rostow_desktop.planning.lanes.problem.space import Space
from rostow_desktop.planning.lanes.steering.region import FAR, TOUCH_M, Interval, box_of
from rostow_desktop.planning.problem.boxes import Floats
from rostow_desktop.planning.problem.dangerous_goods import Box, Stand


class Stock:
    """For one surface. It is to get `wanted` units of each kind, and may get `allowed`."""

    def __init__(
        self,
        instance: LaneInstance,
        solution: LaneSolution,
        space: Space,
        wanted: Mapping[Kind, int],
        reserved: Mapping[Kind, int],
    ) -> None:
        self._instance, self._space, self._heights = instance, space, solution.heights
        self.left = solution.ashore(instance.lots)
        ashore = count_by_kind(instance.lots, self.left)
        self.rooms = {
            kind: room for kind in ashore if (room := instance.room(kind, space, solution.heights))
        }
        self.wanted = Counter({kind: min(wanted.get(kind, 0), ashore[kind]) for kind in self.rooms})
        self.allowed = Counter(
            {
                kind: max(ashore[kind] - reserved.get(kind, 0), self.wanted[kind])
                for kind in self.rooms
            }
        )
        most = space.surface.max_load_t
        self._spare_t = [FAR if most is None else most] * instance.legs
        self._guests: Counter[tuple[str, int]] = Counter()
        self._stands: list[tuple[Trip, Stand]] = []
        self._counted = {kind: space.counted_zones(kind) for kind in instance.kinds}
        fixed = [row for rows in instance.fixed for row in rows]
        for row in (*fixed, *(row for row in solution if not row.fixed)):
            self._enter(row)

    def needs_care(self, kind: Kind) -> bool:
        """Whether placing one of its units changes where another may stand."""
        return bool(kind.hazard or self._counted[kind])

    def lots(self, kind: Kind) -> Iterator[Lot]:
        """Those with a unit left that the surface can still bear, the longest first."""
        spare = min(self._spare_t[slice(*kind.trip)])
        return (lot for lot in kind.lots if self.left[lot.index] and lot.cargo.weight_t <= spare)

    def take(self, lot: Lot, x: float, y: float, count: int = 1) -> None:
        """A count of -1 puts the unit back."""
        self.left[lot.index] -= count
        self.wanted[lot.kind] -= count
        self.allowed[lot.kind] -= count
        along, across = lot.body_length / 2, lot.kind.vehicle.breadth / 2
        box = x - along, x + along, y - across, y + across
        self._record(lot, lot.kind.trip, self._space, box, count)

    def slots(self, kind: Kind, lane: FreeLane) -> list[Interval]:
        """The parts of a lane that the kind's cells may take."""
        room, keep_out = self.rooms[kind], self._keep_out(kind, lane)
        if room.body is None and not len(keep_out):
            return [lane.stretch]
        half, gap = kind.vehicle.breadth / 2, kind.sample.end_gap_m / 2
        aft, fore = self._drivable(kind, lane)
        found = (room.body or room.cell).along(lane.y, half, keep_out)
        gap = gap if room.body else 0.0
        slots = [(max(low - gap, aft), min(high + gap, fore)) for low, high in found]
        return [(low, high) for low, high in slots if high - low > kind.lots[-1].length - TOUCH_M]

    def _drivable(self, kind: Kind, lane: FreeLane) -> Interval:
        """The longest part of the lane that nothing too low or too weak divides."""
        barred = self._space.barred(kind.vehicle, self._heights[slice(*kind.trip)])
        if not barred:
            return lane.stretch
        floor, margin = self._space.floor(barred, (), 0.0), kind.sample.end_gap_m / 4
        parts = [
            (max(low - margin, lane.aft), min(high + margin, lane.fore))
            for low, high in floor.along(lane.y, kind.vehicle.body.half)
        ]
        return max(parts, key=lambda part: part[1] - part[0], default=(0.0, 0.0))

    def _keep_out(self, kind: Kind, lane: FreeLane) -> Floats:
        """Zones that are full, and the distances from dangerous goods and reefers."""
        boxes = [
            box_of(shape)
            for zone, shape in self._counted[kind]
            if any(self._guests[zone.id, leg] >= (zone.max_units or 0) for leg in kind.legs)
        ]
        if kind.hazard:
            dangerous, on_deck = self._instance.dangerous, self._on_deck(kind, lane)
            for (first, last), other in self._stands:
                if first < kind.trip[1] and kind.trip[0] < last:
                    box = dangerous.keep_out(kind.hazard, self._space.id, on_deck, other)
                    boxes += [np.clip([box], -FAR / 2, FAR / 2)] if box else []
        return stacked(boxes)

    def _on_deck(self, kind: Kind, lane: FreeLane) -> bool:
        """Whether the kind is on weather deck wherever in the lane it may stand."""
        weather, room = self._instance.dangerous.weather_deck(self._space.id), self.rooms[kind]
        if weather.is_empty:
            return False
        strip = shapely.box(lane.aft, lane.y - lane.half, lane.fore, lane.y + lane.half)
        return bool(weather.covers(strip.intersection(room.body.shape) if room.body else strip))

    def _enter(self, row: Row) -> None:
        space = self._instance.spaces[row.space]
        for place, lot in enumerate(row.lots):
            if space is self._space or lot.kind.hazard:
                self._record(lot, row.trip, space, row.body_box(place), 1)

    def _record(self, lot: Lot, trip: Trip, space: Space, box: Box, count: int) -> None:
        if hazard := lot.kind.hazard:
            entry = trip, self._instance.dangerous.stand(hazard, space.id, box)
            (self._stands.append if count > 0 else self._stands.remove)(entry)
        if space is not self._space:
            return
        touched = [zone.id for zone, shape in self._counted[lot.kind] if _touches(shape, box)]
        for leg in range(*trip):
            self._spare_t[leg] -= count * lot.cargo.weight_t
            for zone in touched:
                self._guests[zone, leg] += count


def _touches(shape: shapely.Geometry, box: Sequence[float]) -> bool:
    aft, fore, starboard, port = box
    slack = 5 * TOUCH_M
    return shape.intersects(shapely.box(aft + slack, starboard + slack, fore - slack, port - slack))
