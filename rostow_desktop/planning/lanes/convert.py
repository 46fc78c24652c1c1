"""A balanced solution as a plan, with its routes in the order of work."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import count

from rostow_desktop.model import (
    Cargo,
    Leg,
    Move,
    Placement,
    Plan,
    PortRoutes,
    Stage,
    Step,
    UnitKey,
)
from rostow_desktop.planning.ballast.least_ballast import with_ballast
from rostow_desktop.planning.lanes.balance import Balanced
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.problem.solution import Route, Row
from rostow_desktop.planning.lanes.steering.body import Body
from rostow_desktop.planning.lanes.steering.ways import Way


class PlanWriter:
    """`places` gives the index in the weights of each unit that the planner placed."""

    def __init__(self, instance: LaneInstance, balanced: Balanced) -> None:
        self._instance, self._balanced = instance, balanced
        self._solution = balanced.weights.solution
        self._units: dict[Row, list[tuple[Placement, Cargo] | None]] = {}
        self._onward: dict[object, tuple[Stage, ...]] = {}
        self.places: dict[UnitKey, int] = {}
        self._place_units()

    def plan(self) -> Plan:
        instance, project = self._instance, self._instance.project
        legs = [
            Leg(
                panel_heights_m=heights,
                pinned_panels=instance.pinned_panels(leg),
                units=tuple(sorted(self._aboard(leg), key=lambda unit: unit.key)),
            )
            for leg, heights in enumerate(self._balanced.weights.heights())
        ]
        ports = range(instance.legs + 1) if project.rules.driving else ()
        routes = [
            PortRoutes(
                discharge=tuple(self._outward(port, 1)), load=tuple(self._outward(port, 0))[::-1]
            )
            for port in ports
        ]
        plan = Plan(basis=project.fingerprint(), legs=tuple(legs), routes=tuple(routes))
        return with_ballast(project, plan, [leg.contents for leg in self._balanced.ballast])

    def _place_units(self) -> None:
        instance, weights = self._instance, self._balanced.weights
        numbers: dict[str, count[int]] = defaultdict(count)
        entries = zip(count(), weights.lot.tolist(), weights.kept.tolist())
        for row in self._solution:
            units = self._units[row] = []
            for x, (place, lot, kept) in zip(row.xs, entries, strict=False):
                cargo = instance.lots[lot].cargo
                if row.fixed or not kept:
                    units.append((row.fixed[0], cargo) if row.fixed else None)
                    continue
                name = cargo.booking.id
                unit = Placement(
                    booking=name,
                    unit=next(n for n in numbers[name] if (name, n) not in instance.fixed_keys),
                    surface=instance.spaces[row.space].id,
                    x_m=round(float(x), 3) + 0.0,
                    y_m=round(row.y, 3) + 0.0,
                    angle_deg=row.angle_deg,
                )
                self.places[unit.key] = place
                units.append((unit, cargo))

    def _aboard(self, leg: int) -> Iterator[Placement]:
        for row, units in self._units.items():
            if row.aboard(leg) and row.fixed:
                yield row.fixed[leg - row.trip[0]]
            elif row.aboard(leg):
                yield from (unit[0] for unit in units if unit)

    def _outward(self, port: int, end: int) -> Iterator[Move]:
        """The moves of the rows whose trip starts (0) or ends (1) here, from the shore inwards."""
        instance = self._instance
        for surface in instance.ramps[port].order:
            for row in reversed(self._solution.rows[instance.space_of[surface].index]):
                for place, route in row.work.get(port, ()) if row.trip[end] == port else ():
                    if unit := self._units[row][place]:
                        yield self._move(*unit, route)

    def _move(self, unit: Placement, cargo: Cargo, route: Route) -> Move:
        body, way = Body.of(cargo), route.way
        facing = math.cos(way.start[2])
        axle = unit.x_m - facing * (cargo.length_m / 2 - cargo.axle_m)
        steps = way.steps_for(body, facing * (way.start[0] - axle))
        if (key := (body, route.onward)) not in self._onward:
            self._onward[key] = tuple(_crossing(body, way) for _, way in route.onward)
        stages = Stage(ramp=way.throat.ramp, steps=_rounded(steps)), *self._onward[key]
        return Move(booking=unit.booking, unit=unit.unit, stages=stages)


def _crossing(body: Body, way: Way) -> Stage:
    (x, y, angle), ahead = way.start, (body.front - body.rear) / 2
    start = x + ahead * math.cos(angle), y + ahead * math.sin(angle)
    return Stage(
        ramp=way.throat.ramp,
        start=(round(float(start[0]), 4), round(float(start[1]), 4), round(math.degrees(angle), 6)),
        steps=_rounded(way.steps_for(body)),
    )


def _rounded(steps: tuple[Step, ...]) -> tuple[Step, ...]:
    return tuple(
        (round(float(travel), 6 if curvature else 4), curvature) for travel, curvature in steps
    )
