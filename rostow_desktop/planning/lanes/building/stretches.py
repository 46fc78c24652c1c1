"""The stretches of lane that are still free for a batch."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from rostow_desktop.planning.lanes.building.access import FreeLane
from rostow_desktop.planning.lanes.building.batches import Batch, Manner
from rostow_desktop.planning.lanes.building.stock import Stock
from rostow_desktop.planning.lanes.building.tracks import laid_out
from rostow_desktop.planning.lanes.problem.cargo import Kind, Trip
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.problem.solution import LaneSolution, Row, stacked
from rostow_desktop.planning.lanes.problem.space import Space
from rostow_desktop.planning.lanes.steering.region import grown
from rostow_desktop.planning.problem.boxes import Floats

_OPEN_END_M = 6.0
_SAME_M = 1e-3


class Stretches:
    """Cargo that stays through a port keeps off every route that is driven there."""

    def __init__(
        self,
        instance: LaneInstance,
        solution: LaneSolution,
        space: Space,
        stock: Stock,
        manner: Manner,
    ) -> None:
        self._instance, self._space, self._stock, self._manner = instance, space, stock, manner
        self._aisles: dict[int, list[Floats]] = defaultdict(list)
        for port, crossed, way in {key: None for row in solution for key in row.crossings}:
            if crossed == space.index and 0 < port < instance.legs:
                self._aisles[port].append(way.sweep)
        for port in range(1, instance.legs):
            self._aisles[port] += instance.thresholds(space, port)
        self.reserving: list[Batch] = []
        self.later: list[Row] = []
        """Rows that are loaded after the new ones, and whose routes must stay clear."""

    def door(self, batch: Batch) -> tuple[float, float]:
        exits = self._instance.ramps[batch.trip[0]].exits[self._space.id]
        return (exits[0].throat.x, exits[0].throat.y) if exits else (0.0, 0.0)

    def free(
        self, batch: Batch, rows: Sequence[Row], heeling_tm: float
    ) -> list[tuple[FreeLane, int]]:
        """Each with the direction in which a block grows there, or else 0."""
        kinds = batch.kinds_left(self._stock)
        rows = [row for row in (*self.later, *rows) if row.overlaps(batch.trip)]
        lanes = self._lanes(batch, kinds, rows, afresh=False)
        if not lanes and not batch.painted and not batch.blocks.resting:
            lanes = self._lanes(batch, kinds, rows, afresh=True)
        if not batch.blocks.anchors:
            return [(lane, 0) for lane in lanes]
        # A block starts from the ship or from other cargo, never from the edge of an aisle.
        whole = self._lanes(batch, kinds, rows, afresh=False, swept=False)
        starts = {(lane.y, 1, lane.aft) for lane in whole} | {(n.y, -1, n.fore) for n in whole}
        blocks = batch.blocks.parts(lanes, starts, kinds, self._stock, heeling_tm)
        usable = [one for one in blocks if any(self._stock.slots(kind, one[0]) for kind in kinds)]
        if not usable and batch.blocks.resting:
            batch.blocks.resting = []
            return self.free(batch, rows, heeling_tm)
        return usable

    def reserve(self, batch: Batch, rows: Sequence[Row]) -> None:
        """Keeps room by the door for cargo that, loaded in its turn, would shut off its lanes."""
        stock, (door_x, door_y) = self._stock, self.door(batch)
        kinds = batch.kinds_left(stock)
        if not kinds or any(stock.rooms[kind].body is None for kind in kinds):
            return
        rows = [row for row in (*self.later, *rows) if row.overlaps(batch.trip)]
        lanes = self._lanes(batch, kinds, rows, afresh=True)
        length = max(kind.length for kind in kinds)
        count = sum(stock.wanted[kind] for kind in kinds)
        shutting = [lane for lane in lanes if self.shuts_off(lane, door_x)]
        if sum((lane.fore - lane.aft) // length for lane in lanes if lane not in shutting) >= count:
            return
        for lane in sorted(shutting, key=lambda n: abs(n.y - door_y) + _distance(n, door_x)):
            units = min(count, int((lane.fore - lane.aft + _SAME_M) / length))
            if units:
                aft = lane.aft if door_x < lane.fore else lane.fore - units * length
                half = max(kind.pitch for kind in kinds) / 2
                batch.reserved.append(
                    np.array([[aft, aft + units * length, lane.y - half, lane.y + half]])
                )
                count -= units
        self.reserving.append(batch)

    def shuts_off(self, lane: FreeLane, door_x: float) -> bool:
        """Whether the lane goes on beyond this stretch, away from the door."""
        away = 1 if door_x < (lane.aft + lane.fore) / 2 else -1
        beyond = (lane.fore if away > 0 else lane.aft) + away * _OPEN_END_M
        inside = (lane.aft + lane.fore) / 2
        return any(
            aft < min(inside, beyond) and max(inside, beyond) < fore
            for aft, fore in self._space.parking.along(lane.y, 0.5)
        )

    def _sweeps(self, trip: Trip, rows: list[Row]) -> list[Floats]:
        """The routes that are driven while cargo of this trip stands still."""
        found = [row.sweep(port) for row in rows for port in row.trip if trip[0] < port < trip[1]]
        for row in self.later:
            found += [
                row.sweep(port) for port, own in zip(row.trip, trip, strict=True) if port == own
            ]
        return found

    def _lanes(
        self, batch: Batch, kinds: list[Kind], rows: list[Row], afresh: bool, swept: bool = True
    ) -> list[FreeLane]:
        """`afresh` lays the batch's own lanes out anew. `swept` keeps off the other routes."""
        stock = self._stock
        region = max((stock.rooms[kind] for kind in kinds), key=lambda room: room.area).cell
        pitch = max(kind.pitch for kind in kinds)
        shortest = min(lot.length for kind in kinds for lot in stock.lots(kind))
        ports = range(batch.trip[0] + 1, batch.trip[1]) if swept else ()
        others = [
            box
            for other in self.reserving
            if other is not batch
            and other.trip[0] < batch.trip[1]
            and batch.trip[0] < other.trip[1]
            for box in other.reserved
        ]
        aisles = [box for port in ports for box in self._aisles[port]]
        taken = [*(row.cells for row in rows), *batch.closed, *batch.blocks.resting, *others]
        kept_clear = stacked([self._instance.patrol_gaps(self._space), *aisles])
        boxes = stacked([*taken, _for_cells(kept_clear, kinds)])
        if not batch.painted:
            known = set(batch.tracks.tolist())
            if afresh or pitch != batch.pitch or any(r.y not in known for r in rows[batch.laid :]):
                usual = max(kinds, key=lambda kind: stock.wanted[kind] * kind.length).length
                length = usual if len(kinds) == 1 else max(shortest, usual / 3)
                length = min(length, shortest) if afresh else length
                batch.tracks = laid_out(region, boxes, pitch, length, self.door(batch)[1])
            batch.pitch, batch.laid = pitch, len(rows)
        index, aft, fore = region.gaps(batch.tracks, pitch / 2 - _SAME_M, boxes, shortest)
        if swept and len(index) and (sweeps := self._sweeps(batch.trip, rows)):
            # Routes are many boxes, so only the lanes that are otherwise free are tried on them.
            tracks = np.unique(index)
            near = _for_cells(stacked(sweeps), kinds)
            near = near[(near[:, 1] > aft.min()) & (near[:, 0] < fore.max())]
            boxes = np.vstack([boxes, near])
            index, aft, fore = region.gaps(
                batch.tracks[tracks], pitch / 2 - _SAME_M, boxes, shortest
            )
            index = tracks[index]
        if batch.painted:
            ends = np.array([(lane.aft_m, lane.fore_m) for lane in self._manner.lanes])
            aft = np.maximum(aft, ends[index, 0])
            fore = np.minimum(fore, ends[index, 1])
        half = max(kind.vehicle.breadth for kind in kinds) / 2
        columns = batch.tracks[index].tolist(), aft.tolist(), fore.tolist()
        return [
            FreeLane(y, low, high, half)
            for y, low, high in zip(*columns, strict=True)
            if high - low > shortest - 1e-4
        ]


def _distance(lane: FreeLane, x: float) -> float:
    return max(lane.aft - x, x - lane.fore, 0.0)


def _for_cells(boxes: Floats, kinds: list[Kind]) -> Floats:
    """What bodies must keep off, made smaller by the gaps that their cells have to spare."""
    along = min(kind.sample.end_gap_m for kind in kinds) / 2
    across = min(kind.sample.side_gap_m for kind in kinds) / 2
    smaller = grown(boxes, -along, _SAME_M - across)
    thin = smaller[:, 0] > smaller[:, 1]
    smaller[thin, :2] = boxes[thin, :2].mean(axis=1, keepdims=True)
    return smaller
