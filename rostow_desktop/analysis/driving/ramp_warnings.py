"""Ramps that a booked vehicle cannot steer into, even on the empty ship."""

import cmath
import math
import operator
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

import numpy as np
import shapely

from rostow_desktop.analysis.access.ramps import RampGraph, RampPassage
from rostow_desktop.analysis.driving.floors import DrivingFloors, StageFloor, stage_floor
from rostow_desktop.analysis.driving.rectangles import Floats, Points, bodies, edges
from rostow_desktop.analysis.driving.search.hybrid_a_star import StageSearch
from rostow_desktop.analysis.driving.search.manoeuvres import Goal, throat_poses
from rostow_desktop.analysis.driving.search.scene import Scene
from rostow_desktop.analysis.driving.vehicle import Lip, Vehicle, throats
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import SHORE, Cargo, Item, Leg, Plan, Problem, Project

_ROUNDS = 20
_MOST_RAMPS, _MOST_VEHICLES = 60, 6
"""How many are tried, the largest vehicles first, since the warnings follow every edit."""
_PLACES = 3
"""The parking places nearest to a ramp, from which it is tried."""
_GRID = np.add.outer(np.linspace(-3, 3, 25), 1j * np.linspace(-1.5, 1.5, 25)).ravel()
"""Where they are looked for, in vehicle lengths from the ramp."""


def ramp_warnings(project: Project) -> Iterator[Problem]:
    """For a project with no errors."""
    if not project.rules.driving:
        return
    ship, graph = _EmptyFloors(project), RampGraph(project.ship.ramps)
    booked = [cargo for cargo in project.cargo().values() if cargo.booking.count]
    booked.sort(key=lambda cargo: (cargo.length_m, cargo.breadth_m), reverse=True)
    ways = (way for surface in ship.names for way in graph.ways_ashore(surface))
    for way in islice(ways, _MOST_RAMPS):
        failed: dict[str, list[str]] = {}
        passed: list[tuple[float, ...]] = []
        for cargo in islice(ship.users(way, booked), _MOST_VEHICLES):
            sizes = (*Vehicle.of(cargo), cargo.height_m, cargo.pressure_t_m2)
            if any(all(map(operator.ge, larger, sizes)) for larger in passed):
                continue
            if surface := ship.stops_on(way, graph.taking(cargo), cargo):
                failed.setdefault(surface, []).append(f"{cargo.type.name} ({cargo.length_m:g} m)")
            else:
                passed.append(sizes)
        for surface, vehicles in failed.items():
            message = (
                f'No way was found to steer into ramp "{way.ramp.id}" on {ship.names[surface]}, '
                f"even on the empty ship, for: {', '.join(vehicles)}"
            )
            yield Problem(message, Item("ramp", way.ramp.id), "warning")


class _EmptyFloors:
    """Each surface with the most headroom that the panels can give it."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self.names = {name: surface.name for name, surface in project.ship.surfaces().items()}
        self._stowed = Stowage(project, Plan(legs=()))
        self._floors: dict[str, DrivingFloors] = {}

    def _deck(self, surface: str, cargo: Cargo) -> bytes:
        if surface not in self._floors:
            stowage = self._stowed
            if panel := stowage.panels.get(surface):
                lowered = Leg(panel_heights_m={surface: panel.min_height_m}, units=())
                stowage = Stowage(self._project, Plan(legs=(lowered,)))
            self._floors[surface] = DrivingFloors(stowage, 0, surface)
        return self._floors[surface].deck(cargo)

    def users(self, way: RampPassage, booked: list[Cargo]) -> Iterator[Cargo]:
        """The first of each type that the ramp takes, and that has some floor on both sides."""
        seen = set()
        surfaces = {way.near.surface, way.far.surface} - {SHORE}
        for cargo in booked:
            sizes = cargo.breadth_m, cargo.height_m, cargo.weight_t, cargo.length_m
            if cargo.type.id in seen or not way.ramp.takes(*sizes):
                continue
            if all(_has_floor(self._deck(surface, cargo)) for surface in surfaces):
                seen.add(cargo.type.id)
                yield cargo

    def stops_on(self, way: RampPassage, graph: RampGraph, cargo: Cargo) -> str | None:
        """The surface on which a vehicle cannot get into the ramp, if there is one."""
        vehicle, inner, outer = Vehicle.of(cargo), way.near.surface, way.far.surface
        lip = Lip.of(way.ramp, inner)
        if lip and not _from_a_place(vehicle, self._deck(inner, cargo), lip):
            return inner
        lip = Lip.of(way.ramp, outer)
        exits = [each for on in graph.ways_ashore(outer) if (each := Lip.of(on.ramp, outer))]
        if lip and exits:
            deck = self._deck(outer, cargo)
            if not any(_between(vehicle, deck, lip, each) for each in exits):
                return outer
        return None


@lru_cache(maxsize=1024)
def _has_floor(deck: bytes) -> bool:
    return not shapely.from_wkb(deck).is_empty


@lru_cache(maxsize=1024)
def _from_a_place(vehicle: Vehicle, deck: bytes, lip: Lip) -> bool:
    """So too if the vehicle has nowhere to stand near the ramp, which is not the ramp's fault."""
    floor = shapely.from_wkb(deck)
    centres = lip.at + np.tile(_GRID[np.argsort(np.abs(_GRID))] * vehicle.length_m, 2)
    heading = np.repeat([cmath.phase(lip.outward), 0], len(_GRID))
    axle = centres - vehicle.ahead_m * np.exp(1j * heading)
    stands = Scene(vehicle, StageFloor(floor, edges(floor)), bodies([])).stands(axle, heading)
    stands &= ~vehicle.outlines(axle, heading).overlap(throats([lip], vehicle.length_m))
    # Places straight off the ramp come first.
    aside = np.abs(((centres - lip.at) / lip.outward).imag)
    places = np.flatnonzero(stands)
    places = places[np.argsort(aside[places], kind="stable")[:_PLACES]]
    scene = _scene(vehicle, deck, (lip,))
    return not len(places) or _reaches(scene, axle[places], heading[places], lip)


@lru_cache(maxsize=1024)
def _between(vehicle: Vehicle, deck: bytes, start: Lip, end: Lip) -> bool:
    scene = _scene(vehicle, deck, (end, start))
    return any(
        _reaches(scene, *throat_poses(scene, start, nose_first, end.at, deepest=True), end)
        for nose_first in (True, False)
    )


def _scene(vehicle: Vehicle, deck: bytes, lips: tuple[Lip, ...]) -> Scene:
    return Scene(vehicle, stage_floor(deck, lips, math.floor(vehicle.length_m)), bodies([]))


def _reaches(scene: Scene, axle: Points, heading: Floats, lip: Lip) -> bool:
    goal = Goal(scene, lip, (True, False), complex(axle[0]) if len(axle) else lip.at)
    return StageSearch(goal, axle, heading).run(_ROUNDS) is not None
