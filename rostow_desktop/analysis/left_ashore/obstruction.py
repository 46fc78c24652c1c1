"""Could one more unit be driven to a place, and would it stand in the way of others?"""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.access.reachability import Roads
from rostow_desktop.analysis.left_ashore.free_places import Floats
from rostow_desktop.analysis.left_ashore.infeasibility import gauge
from rostow_desktop.analysis.stowage import SLACK_M, Stowage, Unit, make_units
from rostow_desktop.model import Cargo, Placement

_PLACES_TRIED = 5
_MOST_REACHES = 64
_MOST_TRIALS = 150
"""Each trial redraws the roads of the whole ship, so a long list cannot have its own for all."""


class OutOfTrials(Exception):
    pass


class Traffic:
    def __init__(self, stowage: Stowage) -> None:
        self._stowage = stowage
        self._roads: dict[tuple[int, int], Roads] = {}
        self._reach: dict[tuple[object, ...], dict[str, list[BaseGeometry]]] = {}
        self._blocked: dict[tuple[int, int], int] = {}
        self._trials: dict[tuple[int, str], list[tuple[BaseGeometry, bool]]] = {}
        self._moving: dict[tuple[int, int], list[Unit]] = {}
        self._trials_left = _MOST_TRIALS

    def reachable(self, cargo: Cargo, surface_id: str, places: Floats, port: int) -> Floats:
        leg = min(port, cargo.booking.discharge_port - 1)
        key = port, leg, gauge(self._stowage, cargo)
        if key not in self._reach:
            if len(self._reach) >= _MOST_REACHES:
                del self._reach[next(iter(self._reach))]
            self._reach[key] = self._roads_at(port, leg).reach(leg, cargo)
        reached = np.zeros(len(places), dtype=bool)
        for room in self._reach[key].get(surface_id, []):
            reached |= shapely.intersects_xy(room, places[:, 0], places[:, 1])
        return places[reached]

    def obstructed_port(self, cargo: Cargo, surface_id: str, places: Floats) -> int | None:
        """None if one of the likeliest places is in nobody's way; else a port where one is."""
        port = None
        calls = [p for p in cargo.booking.legs[1:] if self._movers(p, p - 1) or self._movers(p, p)]
        for x_m, y_m in self._likeliest(surface_id, places) if calls else ():
            name = cargo.booking.id
            placement = Placement(booking=name, unit=-1, surface=surface_id, x_m=x_m, y_m=y_m)
            [unit] = make_units([placement], self._stowage.cargo)
            port = next((p for p in calls if self._obstructs(unit, p)), None)
            if port is None:
                break
        return port

    def _likeliest(self, surface_id: str, places: Floats) -> list[list[float]]:
        """The farthest from the ramps, then each time the farthest from all those before."""
        ends = [end for ramp in self._stowage.project.ship.ramps for end in (ramp.start, ramp.end)]
        distance = np.full(len(places), 1e9)
        for end in ends:
            if end.surface == surface_id and end.at:
                distance = np.minimum(distance, np.hypot(*(places - end.at).T))
        chosen: list[list[float]] = []
        while len(chosen) < _PLACES_TRIED and (not chosen or distance.max() > SLACK_M):
            chosen.append(places[distance.argmax()].tolist())
            distance = np.minimum(distance, np.hypot(*(places - chosen[-1]).T))
        return chosen

    def _obstructs(self, unit: Unit, port: int) -> bool:
        legs = [leg for leg in (port - 1, port) if self._movers(port, leg)]
        trials = self._trials.setdefault((port, unit.placement.surface), [])
        for body, blocks in trials:
            if unit.body.covers(body) if blocks else body.covers(unit.body):
                return blocks
        if not self._trials_left:
            raise OutOfTrials
        self._trials_left -= 1
        blocks = any(self._count_blocked(port, leg, unit) > self._before(port, leg) for leg in legs)
        trials.append((unit.body if blocks else unit.body.buffer(SLACK_M / 10), blocks))
        return blocks

    def _before(self, port: int, leg: int) -> int:
        if (port, leg) not in self._blocked:
            blocked = self._roads_at(port, leg).blocked(leg, self._movers(port, leg))
            self._blocked[port, leg] = len(blocked)
        return self._blocked[port, leg]

    def _count_blocked(self, port: int, leg: int, unit: Unit) -> int:
        roads = Roads(self._stowage, port, [*self._parked(port, leg), unit], coarse=True)
        return len(roads.blocked(leg, self._movers(port, leg)))

    def _movers(self, port: int, leg: int) -> list[Unit]:
        if (port, leg) not in self._moving:
            movers = self._stowage.movers(port, leg)
            self._moving[port, leg] = [u for u in movers if not _already_aboard(u, port, leg)]
        return self._moving[port, leg]

    def _parked(self, port: int, leg: int) -> list[Unit]:
        aboard = [unit for unit in self._stowage.legs[leg] if _already_aboard(unit, port, leg)]
        return [*self._stowage.stayers(port), *aboard]

    def _roads_at(self, port: int, leg: int) -> Roads:
        if (port, leg) not in self._roads:
            self._roads[port, leg] = Roads(
                self._stowage, port, self._parked(port, leg), coarse=True
            )
        return self._roads[port, leg]


def _already_aboard(unit: Unit, port: int, leg: int) -> bool:
    return unit.placement.loaded and unit.cargo.booking.load_port == port == leg
