"""With the driving rule off: an order in which each unit's disc gets past those not yet gone.

Driving a unit off never hinders another. So any unit with a way out may go next, and if
none has, no order exists. Loading is the same order backwards.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import shapely

from rostow_desktop.analysis.access.ramps import RampPassage
from rostow_desktop.analysis.access.reachability import DISC_SLACK_M, Roads
from rostow_desktop.analysis.driving.operation import Operation
from rostow_desktop.analysis.sequence.balance import Balance
from rostow_desktop.analysis.sequence.runs import DiscFloors, Profile, Shapes, profiles
from rostow_desktop.analysis.sequence.surface_order import SurfaceOrder
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.model import SHORE, Cargo, Point, RampEnd


def discharge_order(operation: Operation, tidily: bool) -> tuple[list[Unit], list[Unit]]:
    """All the units in outward order, and those of them that are stuck.

    An order that suits a crew takes longer to find than just any order.
    """
    aboard = [unit for unit in operation.movers if operation.is_aboard(unit)]
    waiting = [unit for unit in operation.movers if not operation.is_aboard(unit)]
    balance = Balance.of(operation) if tidily and operation.movers else None
    order, stuck = _order(operation, waiting, operation.stayers + aboard, balance)
    # Those already aboard got there somehow, so none of them is stuck.
    first, somehow = _order(operation, aboard, operation.stayers, balance)
    return [*order, *stuck, *first, *somehow], stuck


def _order(
    operation: Operation, movers: list[Unit], parked: list[Unit], balance: Balance | None
) -> tuple[list[Unit], list[Unit]]:
    if not movers or (balance and operation.is_heaped):
        return [], movers
    return _OrderSearch(operation, movers, parked, balance).run()


def _by_surface(units: Iterable[Unit]) -> dict[str, list[Unit]]:
    found = defaultdict(list)
    for unit in units:
        found[unit.placement.surface].append(unit)
    return found


def _gates(operation: Operation) -> dict[str, list[RampPassage]]:
    """Each surface's ways towards the shore.

    The surfaces come from the shore inwards, with a deck's panels straight after it.
    """
    stowage, graph = operation.stowage, operation.graph
    rank = {ramp.id: index for index, ramp in enumerate(graph.ramps)}
    trails = {
        name: [(way.far.surface not in stowage.panels, rank[way.ramp.id]) for way in path]
        for name, path in graph.paths().items()
        if name in stowage.surfaces
    }
    gates: dict[str, list[RampPassage]] = {}
    for name in dict.fromkeys([*sorted(trails, key=trails.__getitem__), *stowage.surfaces]):
        ways = graph.ways_from(name)
        gates[name] = [way for way in ways if way.far.surface in (SHORE, *gates)]
    return gates


class _OrderSearch:
    """Empties one surface after another, by quick proofs while they last."""

    def __init__(
        self, operation: Operation, movers: list[Unit], parked: list[Unit], balance: Balance | None
    ) -> None:
        self._operation, self._parked, self._balance = operation, parked, balance
        self._stowage, self._port, self._leg = operation.stowage, operation.port, operation.leg
        self._gates = _gates(operation)
        self._profile_of = profiles(operation.stowage)
        self._movers, self._standing = _by_surface(movers), _by_surface(parked)
        self._busy = [name for name in self._gates if name in self._movers]
        self._floors: dict[str, SurfaceOrder] = {}
        self._passed: dict[RampEnd, list[Profile]] = defaultdict(list)
        self._order: list[Unit] = []

    def run(self) -> tuple[list[Unit], list[Unit]]:
        """The units that can leave, in order, and those that are stuck."""
        while True:
            gone = len(self._order)
            for name in self._busy:
                self._empty(name)
            left = [unit for name in self._busy for unit in self._floor(name).remaining()]
            if not left or (len(self._order) == gone and not self._search(left)):
                return self._order, left

    def _leave(self, units: list[Unit]) -> None:
        self._order += units
        if self._balance:
            self._balance.remove(units)

    def _floor(self, name: str) -> SurfaceOrder:
        if name not in self._floors:
            self._floors[name] = SurfaceOrder(
                DiscFloors(self._operation.floors(name)),
                self._movers.get(name, ()),
                self._standing.get(name, ()),
                self._profile_of,
                [way.near.at for way in self._gates[name] if way.near.at],
                self._balance,
            )
        return self._floors[name]

    def _empty(self, name: str) -> None:
        while self._floor(name).has_way or self._find_way(name) or self._squeeze(name):
            floor = self._floor(name)
            while floor.has_way:
                self._widen_choice(name)
                if floor.adds_heel() and self._right_her(name):
                    continue
                self._leave(floor.drive_off())

    def _widen_choice(self, name: str) -> None:
        floor = self._floor(name)
        for profile in floor.worth_trying():
            floor.open_to_rooms(profile, self._rooms(name, profile))

    def _right_her(self, busy: str) -> bool:
        """Takes a run that lessens the heel from any other surface, if one has a way."""
        for name in self._busy:
            floor = self._floor(name)
            if name != busy and floor.remaining() and (floor.has_way or self._find_way(name)):
                self._widen_choice(name)
                if floor.lessens_heel():
                    self._leave(floor.drive_off())
                    return True
        return False

    def _find_way(self, name: str) -> bool:
        floor = self._floor(name)
        waiting = floor.waiting()
        if any(floor.open_to_ramps(profile, self._exits(name, profile)) for profile in waiting):
            return True
        return any(floor.open_to_rooms(profile, self._rooms(name, profile)) for profile in waiting)

    def _squeeze(self, name: str) -> bool:
        floor = self._floor(name)
        for profile in floor.waiting():
            if unit := floor.squeeze(profile, self._rooms(name, profile)):
                self._let_out(unit)
                return True
        return False

    def _let_out(self, unit: Unit) -> None:
        """A unit from the middle of a run leaves two runs, so its floor is laid out again."""
        name = unit.placement.surface
        if not self._floor(name).open_for(unit):
            self._leave([unit])
            self._movers[name] = [u for u in self._floors.pop(name).remaining() if u is not unit]

    def _rooms(self, name: str, profile: Profile) -> Shapes:
        """Parts of a surface that are known to lead to the shore."""
        return self._floor(name).rooms_at(profile, self._exits(name, profile))

    def _exits(self, name: str, profile: Profile) -> list[Point]:
        """The ramp ends on a surface that are known to lead to the shore."""
        return [
            near.at
            for ramp, near, far in self._gates[name]
            if near.at and self._operation.takes(ramp.id, profile.cargo)
            if self._leads_ashore(far, profile)
        ]

    def _leads_ashore(self, end: RampEnd, profile: Profile) -> bool:
        if end.surface == SHORE or any(known.covers(profile) for known in self._passed[end]):
            return True
        exits = self._exits(end.surface, profile)
        if exits and end.at and self._floor(end.surface).links(profile, exits, end.at):
            self._passed[end].append(profile)
            return True
        return False

    def _search(self, left: list[Unit]) -> bool:
        """When the quick proofs stall: the checker's own geometry, which has the last word."""
        aboard = [*self._parked, *left]
        roads = Roads(self._stowage, self._port, aboard)
        waiting = dict.fromkeys(p for name in self._busy for p in self._floor(name).waiting())
        reach = {profile: roads.reach(self._leg, profile.cargo) for profile in waiting}
        for profile, rooms in reach.items():
            for name in self._busy:
                if self._floor(name).open_to_rooms(profile, rooms.get(name, [])):
                    return True
        for unit in left:
            name = unit.placement.surface
            rooms_here = reach[self._profile_of[unit.placement.booking]].get(name, [])
            if self._borders(unit, rooms_here):
                others = [u for u in aboard if u.placement.surface == name and u is not unit]
                detour = _Detour(self._stowage, self._port, others, name, roads)
                if not detour.blocked(self._leg, [unit]):
                    self._let_out(unit)
                    return True
        return False

    def _borders(self, unit: Unit, rooms: list[shapely.Geometry]) -> bool:
        """A unit's going frees space only round itself, so its way out has to begin there."""
        ways = self._operation.graph.ways_from(unit.placement.surface)
        points = [shapely.Point(way.near.at) for way in ways if way.near.at]
        radius = unit.cargo.breadth_m / 2 + 2 * DISC_SLACK_M
        near_room = any(room.dwithin(unit.body, radius) for room in rooms)
        return near_room or any(point.dwithin(unit.body, 2 * radius) for point in points)


class _Detour(Roads):
    """Roads that differ from `usual` on one surface, and share its work on the others."""

    def __init__(
        self, stowage: Stowage, port: int, parked: Sequence[Unit], surface_id: str, usual: Roads
    ) -> None:
        super().__init__(stowage, port, parked)
        self._changed, self._usual = surface_id, usual

    def rooms(self, leg: int, cargo: Cargo, surface_id: str) -> Shapes:
        if surface_id == self._changed:
            return super().rooms(leg, cargo, surface_id)
        return self._usual.rooms(leg, cargo, surface_id)
