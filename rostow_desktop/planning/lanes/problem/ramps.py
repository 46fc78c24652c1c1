"""The ramps by which each surface is left at a port, and the order of working the surfaces."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from rostow_desktop.model import SHORE, Ramp, RampEnd
from rostow_desktop.planning.lanes.problem.cargo import VehicleClass
from rostow_desktop.planning.lanes.steering.ways import Throat


class Exit(NamedTuple):
    """A ramp towards the shore. It arrives on `surface` at `arrival`, or else ashore."""

    ramp: Ramp
    throat: Throat
    surface: str
    arrival: Throat | None

    def takes(self, vehicle: VehicleClass) -> bool:
        return self.ramp.takes(vehicle.breadth, vehicle.height, vehicle.weight, vehicle.body.length)


class PortRamps:
    """`order` lists the surfaces from the shore inwards. Each is left only by way of earlier ones.

    So at a port the surfaces are discharged in that order and loaded in the reverse, and a
    vehicle that crosses one meets only the cargo that stays.
    """

    def __init__(
        self, ramps: Sequence[Ramp], surfaces: Sequence[str], vehicles: Iterable[VehicleClass]
    ) -> None:
        links: dict[str, list[Exit]] = defaultdict(list)
        for ramp in ramps:
            for near, far in ((ramp.start, ramp.end), (ramp.end, ramp.start)):
                if near.surface not in (SHORE, far.surface):
                    arrival = None if far.surface == SHORE else _throat(ramp, far)
                    links[near.surface].append(
                        Exit(ramp, _throat(ramp, near), far.surface, arrival)
                    )
        remoteness = dict.fromkeys(surfaces, 0)
        for vehicle in vehicles:
            for surface, count in _ramps_from_shore(links, vehicle).items():
                if surface != SHORE:
                    remoteness[surface] = max(remoteness[surface], count)
        self.order = sorted(surfaces, key=lambda surface: remoteness[surface] or math.inf)
        self.rank = {surface: rank for rank, surface in enumerate([SHORE, *self.order])}
        self.exits = {
            surface: sorted(
                (way for way in links[surface] if self.rank[way.surface] < self.rank[surface]),
                key=lambda way: self.rank[way.surface],
            )
            for surface in surfaces
        }
        self.crossed = {way.surface for ways in self.exits.values() for way in ways}

    def reaches(self, surface: str, vehicle: VehicleClass, passable: Callable[[str], bool]) -> bool:
        """Whether the ramps, and the surfaces between them, take the vehicle all the way."""
        return surface == SHORE or (
            passable(surface)
            and any(
                way.takes(vehicle) and self.reaches(way.surface, vehicle, passable)
                for way in self.exits[surface]
            )
        )


def _throat(ramp: Ramp, end: RampEnd) -> Throat:
    assert end.at is not None and end.heading_deg is not None and ramp.width_m is not None
    return Throat(ramp.id, *end.at, math.radians(end.heading_deg), ramp.width_m)


def _ramps_from_shore(links: dict[str, list[Exit]], vehicle: VehicleClass) -> dict[str, int]:
    counts = {SHORE: 0}
    while fresh := [
        surface
        for surface, ways in links.items()
        if surface not in counts and any(w.surface in counts and w.takes(vehicle) for w in ways)
    ]:
        counts |= dict.fromkeys(fresh, max(counts.values()) + 1)
    return counts
