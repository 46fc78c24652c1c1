"""An order in which units can be driven ashore, each past those not yet gone.

Driving a unit off never hinders another. So any unit with a way out may go next, and if
none has, no order exists. Loading is the same order backwards.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import shapely

from rostow_desktop.analysis.access.reachability import DISC_SLACK_M, Roads
from rostow_desktop.analysis.sequence.runs import Profile, Shapes, Walls, profiles
from rostow_desktop.analysis.sequence.surface_order import Floor
from rostow_desktop.analysis.stowage import Stowage, Unit, heaped
from rostow_desktop.model import SHORE, Cargo, Point, Ramp, RampEnd

Gate = tuple[int, Point, RampEnd]
"""A ramp's index, its end on a surface, and its other end, which is nearer the shore."""


def clear(
    stowage: Stowage,
    port: int,
    leg: int,
    movers: Sequence[Unit],
    parked: Sequence[Unit],
    tidily: bool,
) -> tuple[list[Unit], list[Unit]]:
    """The movers that can leave, in order, and those that are stuck.

    An order that suits a crew takes longer to find than just any order.
    """
    # A heap has no order, and the search for one would weigh each unit against every other.
    if not movers or (tidily and any(map(heaped, _by_surface([*movers, *parked]).values()))):
        return [], list(movers)
    return _Clearing(stowage, port, leg, movers, parked).finish(tidily)


def _by_surface(units: Iterable[Unit]) -> dict[str, list[Unit]]:
    found = defaultdict(list)
    for unit in units:
        found[unit.placement.surface].append(unit)
    return found


def _gates(stowage: Stowage, ramps: Sequence[Ramp]) -> dict[str, list[Gate]]:
    """For every surface, from the shore inwards, with a deck's panels straight after it."""
    joins: dict[str, list[tuple[int, RampEnd, RampEnd]]] = defaultdict(list)
    for index, ramp in enumerate(ramps):
        ends = ramp.start, ramp.end
        if all(e.surface == SHORE or (e.surface in stowage.surfaces and e.at) for e in ends):
            joins[ramp.start.surface].append((index, ramp.start, ramp.end))
            joins[ramp.end.surface].append((index, ramp.end, ramp.start))
    trails: dict[str, tuple[tuple[bool, int], ...]] = {SHORE: ()}
    queue = [SHORE]
    for name in queue:
        for index, _, far in joins[name]:
            if far.surface not in trails:
                trails[far.surface] = (*trails[name], (far.surface not in stowage.panels, index))
                queue.append(far.surface)
    gates: dict[str, list[Gate]] = {}
    for name in sorted(queue[1:], key=trails.__getitem__) + list(stowage.surfaces):
        if name not in gates:
            earlier = [j for j in joins[name] if j[2].surface == SHORE or j[2].surface in gates]
            gates[name] = [(index, near.at, far) for index, near, far in earlier if near.at]
    return gates


class _Clearing:
    def __init__(
        self, stowage: Stowage, port: int, leg: int, movers: Sequence[Unit], parked: Sequence[Unit]
    ) -> None:
        self._stowage, self._port, self._leg, self._parked = stowage, port, leg, parked
        self._ramps = stowage.project.ramps_at(port)
        self._gates = _gates(stowage, self._ramps)
        self._profile_of = profiles(stowage.cargo, self._ramps)
        self._movers, self._standing = _by_surface(movers), _by_surface(parked)
        self._busy = [name for name in self._gates if name in self._movers]
        self._floors: dict[str, Floor] = {}
        self._passed: dict[RampEnd, list[Profile]] = defaultdict(list)
        self._order: list[Unit] = []

    def finish(self, tidily: bool) -> tuple[list[Unit], list[Unit]]:
        while True:
            gone = len(self._order)
            for name in self._busy:
                self._empty(name, tidily)
            left = [unit for name in self._busy for unit in self._floor(name).remaining()]
            if not left or (len(self._order) == gone and not self._search(left)):
                return self._order, left

    def _floor(self, name: str) -> Floor:
        if name not in self._floors:
            self._floors[name] = Floor(
                Walls(self._stowage, self._leg, name),
                self._movers.get(name, ()),
                self._standing.get(name, ()),
                self._profile_of,
                [at for _, at, _ in self._gates[name]],
            )
        return self._floors[name]

    def _empty(self, name: str, tidily: bool) -> None:
        while self._floor(name).has_way or self._find_way(name) or self._squeeze(name):
            floor = self._floor(name)
            while floor.has_way:
                for profile in floor.worth_trying() if tidily else ():
                    floor.open_to_rooms(profile, self._rooms(name, profile))
                self._order += floor.drive_off(tidily)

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
            self._order.append(unit)
            self._movers[name] = [u for u in self._floors.pop(name).remaining() if u is not unit]

    def _rooms(self, name: str, profile: Profile) -> Shapes:
        """Parts of a surface that are known to lead to the shore."""
        return self._floor(name).rooms_at(profile, self._exits(name, profile))

    def _exits(self, name: str, profile: Profile) -> list[Point]:
        """The ramp ends on a surface that are known to lead to the shore."""
        gates = (gate for gate in self._gates[name] if gate[0] not in profile.barred)
        return [at for _, at, far in gates if self._leads_ashore(far, profile)]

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
                if not _Detour(self._stowage, self._port, others, name, roads).blocked(
                    self._leg, [unit]
                ):
                    self._let_out(unit)
                    return True
        return False

    def _borders(self, unit: Unit, rooms: list[shapely.Geometry]) -> bool:
        """A unit's going frees space only round itself, so its way out has to begin there."""
        ends = [e for r in self._ramps for e in (r.start, r.end) if e.at]
        points = [shapely.Point(e.at) for e in ends if e.surface == unit.placement.surface]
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
