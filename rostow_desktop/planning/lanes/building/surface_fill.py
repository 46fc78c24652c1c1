"""Fills one surface, a row at a time and the deepest first.

Each row is given routes past the rows before it, and keeps off the routes of those that move
while it stays. So the rows can be loaded in the order of building, and leave in the reverse.
"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random

import numpy as np

from rostow_desktop.planning.lanes.building.access import Access, Call, FreeLane, RouteMemory
from rostow_desktop.planning.lanes.building.approaches import Approaches
from rostow_desktop.planning.lanes.building.batches import Batch, Choice, Manner, batches
from rostow_desktop.planning.lanes.building.gates import Gates
from rostow_desktop.planning.lanes.building.heel import HeelForecast
from rostow_desktop.planning.lanes.building.row_fill import RowFill
from rostow_desktop.planning.lanes.building.stock import Stock
from rostow_desktop.planning.lanes.building.stretches import Stretches
from rostow_desktop.planning.lanes.building.tracks import depths
from rostow_desktop.planning.lanes.problem.cargo import Lot, Trip, VehicleClass
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.problem.solution import LaneSolution, Row, Work, stacked
from rostow_desktop.planning.lanes.problem.space import Space
from rostow_desktop.planning.lanes.steering.ways import Throat
from rostow_desktop.planning.problem.boxes import Floats

_SCARCE_BONUS_M = 8.0
_LAST_M = 500.0
_IN_LINE_M = 30.0
_NARROW_M = 7.0
_MOUTH_M = 25.0
_SIDE_STEERING_M = 8.0
"""Lanes on opposite sides of the way in may be filled in any order, so the heel decides."""


class SurfaceFill:
    """Adds rows to those that the solution has on the surface."""

    def __init__(
        self,
        instance: LaneInstance,
        solution: LaneSolution,
        space: Space,
        stock: Stock,
        manner: Manner,
        memory: RouteMemory,
        random: Random,
    ) -> None:
        self._instance, self._space, self._stock = instance, space, stock
        self._manner, self._random = manner, random
        self._access = Access(instance, solution, space, memory)
        self._heel = HeelForecast(instance, solution, space, stock)
        self._approaches = Approaches(self._access, manner.content_m)
        self.rows = list(solution.rows[space.index])
        self._stretches = Stretches(instance, solution, space, stock, manner)
        done = {row.fixed for row in self.rows}
        self._waiting: list[Row] = [r for r in instance.fixed[space.index] if r.fixed not in done]
        self._waiting = sorted(map(self._routed, self._waiting), key=self._depth_of)

    def fill(self, stop: Callable[[], bool], turn: int | None = None) -> list[Row]:
        """Each batch gets its share. Then, if the ship is short of room, any cargo fills up.

        The new rows are loaded last, or else at `turn` in the order of loading.
        """
        if turn is not None:
            self.rows, self._stretches.later = self.rows[:turn], self.rows[turn:]
        self._serve(batches(self._stock, self._manner, self._random), stop)
        if self._manner.fillers:
            self._stock.wanted = self._stock.allowed.copy()
            self._serve(batches(self._stock, self._manner, self._random, True), stop)
        self._admit_fixed(-math.inf)
        return self.rows + self._stretches.later

    def _serve(self, pending: list[Batch], stop: Callable[[], bool]) -> None:
        """A batch's claim only falls as rows are added, so only the best is kept up to date."""
        self._stretches.reserving = []
        for batch in pending if self._manner.reserving and len(pending) > 1 else ():
            inside = range(batch.trip[0] + 1, batch.trip[1])
            if not batch.topping_up and not any(p in inside for b in pending for p in b.trip):
                self._stretches.reserve(batch, [*self.rows, *self._waiting])
        while pending and not stop():
            batch = max(pending, key=lambda one: one.claim)
            if batch.choice is None or any(r.overlaps(batch.trip) for r in self.rows[batch.seen :]):
                batch.choice = self._next_choice(batch)
                batch.seen = len(self.rows)
                if batch.choice is None:
                    pending.remove(batch)
                    batch.reserved = []
                continue
            choice, batch.choice, batch.last_claim = batch.choice, None, batch.claim
            self._admit_fixed(choice.depth)
            row, done = self._row(batch, choice)
            if row:
                self.rows.append(row)
                self._heel.add(row)
            if choice.direction and row:
                # The block's other lanes come before the rest of this one.
                metres = sum(lot.length for lot in row.lots)
                batch.blocks.rest(choice.lane, choice.direction, metres)
            else:
                batch.closed.append(done.line)

    def _throats(self, port: int) -> tuple[Throat, ...]:
        return tuple(way_out.throat for way_out in self._access.exits(port))

    def _depths(self, trip: Trip, half: float, x: Floats, y: Floats) -> Floats:
        maps = {depths(self._space, self._throats(port), half): None for port in trip}
        return np.mean([one.at(x, y) for one in maps], axis=0)

    def _next_choice(self, batch: Batch) -> Choice | None:
        """The deepest free stretch on either side of the way in, whichever has the better claim."""
        stock = self._stock
        if not (kinds := batch.kinds_left(stock)):
            return None
        heeling = self._heel.moment(batch.trip)
        if not (stretches := self._stretches.free(batch, [*self.rows, *self._waiting], heeling)):
            return None
        lanes, directions = zip(*stretches, strict=True)
        depth, axis = self._urgency(batch, lanes), self._stretches.door(batch)[1]
        y, choices = np.array([lane.y for lane in lanes]), []
        for side in (y >= axis, y < axis):
            if side.any():
                index = int(np.where(side, depth, -np.inf).argmax())
                lane, claim = lanes[index], depth[index] + batch.priority
                gain = self._heel.gain(kinds, lane)
                claim += self._manner.steering * gain + self._manner.noise * self._random.random()
                if not batch.topping_up and any(k.scarce and stock.slots(k, lane) for k in kinds):
                    claim += _SCARCE_BONUS_M
                choice = Choice(lane, directions[index], float(depth[index]), float(claim))
                choices.append((claim + _SIDE_STEERING_M * gain, choice))
        return max(choices, key=lambda pair: pair[0])[1]

    def _urgency(self, batch: Batch, lanes: Sequence[FreeLane]) -> Floats:
        """The lanes' depths, but less for those that have to be left until last."""
        y, aft, fore, half = np.array(lanes).T
        middle = (aft + fore) / 2
        depth = self._depths(batch.trip, lanes[0].half, middle, y)
        if batch.reserved:
            door_x = self._stretches.door(batch)[0]
            depth -= _LAST_M * np.array([self._stretches.shuts_off(lane, door_x) for lane in lanes])
        # Every other lane is reached by way of those in line with a narrow ramp.
        only_ramps = [ways[0] for port in batch.trip if len(ways := self._throats(port)) == 1]
        for throat in dict.fromkeys(ramp for ramp in only_ramps if ramp.width < _NARROW_M):
            in_line = np.abs(y - throat.y) < half + np.minimum(throat.width / 2, half)
            in_front = math.cos(throat.heading) * (middle - throat.x) > 0
            near = (aft < throat.x + _MOUTH_M) & (fore > throat.x - _MOUTH_M)
            depth -= _IN_LINE_M * (in_line & in_front & near)
        return depth

    def _cargo(self, trip: Trip, but: Row | None = None) -> dict[Call, Floats]:
        """What is in the way at the trip's two calls."""
        found = {}
        for call in (Call(trip[0], trip[0]), Call(trip[1], trip[1] - 1)):
            still = [
                row
                for row in (*self._waiting, *self._stretches.later)
                if row.stands_still(call.port)
            ]
            rows = [row for row in (*self.rows, *still) if row is not but]
            found[call] = stacked(row.bodies for row in rows if row.aboard(call.leg))
        return found

    def _row(self, batch: Batch, choice: Choice) -> tuple[Row | None, FreeLane]:
        """With the part of the stretch that is now done with."""
        stock, lane = self._stock, choice.lane
        menu = batch.menu(stock, lane, self._manner, self._heel.wants_weight(batch.trip, lane))
        slots = {kind: stock.slots(kind, lane) for kind in menu.kinds if stock.wanted[kind] > 0}
        if not (usable := [slot for found in slots.values() for slot in found]):
            return None, lane
        part = min(low for low, _ in usable), max(high for _, high in usable)
        metres: Counter[VehicleClass] = Counter()
        for kind in filter(slots.__getitem__, slots):
            if kind.lots[-1].length <= part[1] - part[0] + 1e-4:
                metres[kind.vehicle] += round(stock.wanted[kind] * kind.length)
        vehicles = [vehicle for vehicle, _ in metres.most_common()]
        shortest = min(kind.lots[-1].length for kind in slots)
        cargo = self._cargo(batch.trip)
        approach = self._approaches.best(lane, part, vehicles, cargo, choice.direction)
        if approach is None:
            return None, lane
        row = RowFill(stock, menu, approach)
        done = row.fill(part, shortest)
        units = sorted(row.units, key=lambda unit: unit[0])
        made = self._drivable(batch.trip, approach.gates, units)
        return made, done if made else lane

    def _drivable(self, trip: Trip, gates: Gates, units: list[tuple[float, Lot]]) -> Row | None:
        """The row, less any units that keep it from being driven on or off."""
        while units:
            xs, lots = zip(*units, strict=True)
            work: dict[int, Work] = {}
            for call in gates.calls:
                work[call.port], culprit = gates.work(lots, xs, call)
                if culprit is not None:
                    x, lot = units.pop(culprit)
                    self._stock.take(lot, x, gates.lane.y, -1)
                    break
            else:
                angle = 0.0 if gates.facing > 0 else 180.0
                return Row(self._space.index, trip, gates.lane.y, angle, lots, xs, work)
        return None

    def _depth_of(self, row: Row) -> float:
        half = row.lots[0].cargo.breadth_m / 2
        return float(self._depths(row.trip, half, np.array(row.xs), np.array([row.y]))[0])

    def _admit_fixed(self, depth: float) -> None:
        """A fixed unit is loaded when its lane's turn is past, and is in the way from then on."""
        while self._waiting and self._depth_of(self._waiting[-1]) > depth:
            self.rows.append(self._routed(self._waiting.pop()))

    def _routed(self, row: Row) -> Row:
        """A fixed unit with its routes past the cargo so far, or else with those that it had."""
        if row.angle_deg % 180:
            return row
        aft, fore, starboard, port = row.bodies[0].tolist()
        lane = FreeLane(row.y, aft, fore, (port - starboard) / 2)
        facing = -1 if row.angle_deg % 360 else 1
        gates = Gates(self._access, lane, facing, self._cargo(row.trip, but=row))
        work = dict(row.work)
        for call in gates.calls:
            found, culprit = gates.work(row.lots, row.xs, call)
            if culprit is None:
                work[call.port] = found
        return replace(row, work=work)
