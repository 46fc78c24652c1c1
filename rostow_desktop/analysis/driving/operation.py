"""The discharge or the loading at one port, seen as units that drive ashore one by one."""

import math
from collections.abc import Iterable, Mapping
from functools import cached_property

from rostow_desktop.analysis.access.ramps import RampGraph
from rostow_desktop.analysis.driving.floors import DrivingFloors
from rostow_desktop.analysis.driving.vehicle import Lip, Vehicle, ramp_ends
from rostow_desktop.analysis.stowage import Stowage, Unit, heaped
from rostow_desktop.model import Cargo, Move, Point, PortRoutes


class Operation:
    """`leg` is `port` for loading and `port - 1` for discharge.

    Loading is discharge played backwards, so all orders here are *outward*: the unit that
    is loaded last comes first.
    """

    def __init__(self, stowage: Stowage, port: int, leg: int) -> None:
        self.stowage, self.port, self.leg = stowage, port, leg
        self.loading = leg == port
        self.movers = stowage.movers(port, leg)
        self.stayers = stowage.stayers(port)
        self.ramps = {ramp.id: ramp for ramp in stowage.project.ramps_at(port)}
        self.graph = RampGraph(self.ramps.values())
        self._floors: dict[str, DrivingFloors] = {}
        self._vehicles: dict[str, Vehicle] = {}
        self._takes: dict[tuple[str, str], bool] = {}
        self._gates: dict[str, tuple[int, list[Point]]] = {}

    @cached_property
    def lips(self) -> dict[tuple[str, str], Lip]:
        """By ramp and surface, for the ramps in use."""
        return {
            (ramp.id, end.surface): lip
            for ramp in self.ramps.values()
            for end in (ramp.start, ramp.end)
            if end.surface in self.stowage.surfaces and (lip := Lip.of(ramp, end.surface))
        }

    @cached_property
    def is_heaped(self) -> bool:
        """Whether units lie several deep. A search would then weigh each against every other."""
        return any(heaped(self.stowage.units_on(self.leg, name)) for name in self.stowage.surfaces)

    def beyond(self, ramp_id: str, surface_id: str) -> str:
        """The surface, or the shore, to which a ramp leads from a surface."""
        return ramp_ends(self.ramps[ramp_id], surface_id)[1].surface

    def takes(self, ramp_id: str, cargo: Cargo) -> bool:
        key = ramp_id, cargo.booking.id
        if key not in self._takes:
            sizes = cargo.breadth_m, cargo.height_m, cargo.weight_t, cargo.length_m
            self._takes[key] = self.ramps[ramp_id].takes(*sizes)
        return self._takes[key]

    def exits(self, surface_id: str, cargo: Cargo) -> list[str]:
        """The ramps that take a vehicle from a surface nearer to the shore."""
        ways = self.graph.taking(cargo).ways_ashore(surface_id)
        return [way.ramp.id for way in ways if (way.ramp.id, surface_id) in self.lips]

    def remoteness(self, unit: Unit) -> tuple[int, float]:
        """The ramps between a unit and the shore, and the metres to the first of them."""
        surface, x, y, _ = unit.placement.pose
        if surface not in self._gates:
            ends = [way.near.at for way in self.graph.ways_ashore(surface) if way.near.at]
            self._gates[surface] = len(self.graph.paths().get(surface, self.ramps)), ends
        ramps, ends = self._gates[surface]
        return ramps, min((math.dist((x, y), end) for end in ends), default=0.0)

    def vehicle(self, booking: str) -> Vehicle:
        if booking not in self._vehicles:
            self._vehicles[booking] = Vehicle.of(self.stowage.cargo[booking])
        return self._vehicles[booking]

    def floors(self, surface_id: str) -> DrivingFloors:
        if surface_id not in self._floors:
            self._floors[surface_id] = DrivingFloors(self.stowage, self.leg, surface_id)
        return self._floors[surface_id]

    def is_aboard(self, unit: Unit) -> bool:
        return self.loading and is_aboard(unit, self.port)

    def stored_moves(self) -> dict[Unit, Move]:
        """The plan's moves for the units that are worked, in outward order.

        Units that are already aboard were loaded before the rest, whatever the plan says.
        """
        routes = self.stowage.plan.routes
        work = routes[self.port] if self.port < len(routes) else PortRoutes()
        units = {unit.key: unit for unit in self.movers}
        found: dict[Unit, Move] = {}
        for move in reversed(work.load) if self.loading else work.discharge:
            if unit := units.get((move.booking, move.unit)):
                found.setdefault(unit, move)
        return {unit: found[unit] for unit in sorted(found, key=self.is_aboard)}


def is_aboard(unit: Unit, port: int) -> bool:
    """Whether a unit that boards at a port is marked as having done so."""
    return unit.placement.loaded and unit.cargo.booking.load_port == port


def no_move(unit: Unit) -> Move:
    """Stands in for a missing route, and fails the replay."""
    return Move(booking=unit.key[0], unit=unit.key[1], stages=())


def operations(stowage: Stowage) -> list[Operation]:
    """In the order of the voyage: the first loading, the next port's discharge, and so on."""
    legs = range(len(stowage.legs))
    return [Operation(stowage, port, leg) for leg in legs for port in (leg, leg + 1)]


def port_routes(outward: Iterable[Mapping[Unit, Move]]) -> tuple[PortRoutes, ...]:
    """A plan's routes, from the moves of each of its `operations`."""
    moves = [(), *(tuple(part.values()) for part in outward), ()]
    calls = zip(moves[::2], moves[1::2], strict=True)
    return tuple(PortRoutes(discharge=off, load=on[::-1]) for off, on in calls)
