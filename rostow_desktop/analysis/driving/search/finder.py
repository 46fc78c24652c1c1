"""A unit's route to the shore, stage by stage, past the units that are still aboard."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from rostow_desktop.analysis.driving.floors import stage_floor
from rostow_desktop.analysis.driving.operation import Operation
from rostow_desktop.analysis.driving.rectangles import bodies
from rostow_desktop.analysis.driving.search.hybrid_a_star import StageSearch
from rostow_desktop.analysis.driving.search.manoeuvres import Goal, throat_poses, tidied
from rostow_desktop.analysis.driving.search.scene import Scene
from rostow_desktop.analysis.driving.sweep import Path
from rostow_desktop.analysis.driving.vehicle import Lip, throats
from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.model import SHORE, Move, Stage

THOROUGH = 40
"""The rounds of hybrid A* that one stage is given at most."""
_SAME_LANE_M = 0.3
_MOST_EXAMPLES = 6

Stages = tuple[Stage, ...]
Arrival = tuple[str, bool]
"""The ramp by which a vehicle comes onto a surface, and whether its nose leads."""


class RouteFinder:
    """For one operation. Units only ever leave, so a stage once found stays good.

    `effort` counts the work done, in rounds of the search.
    """

    def __init__(self, operation: Operation, aboard: Iterable[Unit]) -> None:
        self._operation, self.effort = operation, 0
        self._units: dict[str, list[Unit]] = defaultdict(list)
        self._row: dict[Unit, int] = {}
        for unit in aboard:
            self._row[unit] = len(self._units[unit.placement.surface])
            self._units[unit.placement.surface].append(unit)
        names = operation.stowage.surfaces
        self._bodies = {name: bodies(self._units[name]) for name in names}
        self._there = {name: np.ones(len(self._units[name]), dtype=bool) for name in names}
        self._left = dict.fromkeys(names, 0)
        self._onward: dict[tuple[str, str, Arrival], Stages] = {}
        self._failed: dict[object, tuple[int, int]] = {}
        self._parked_examples: dict[tuple[str, str], list[tuple[Unit, Stage]]] = defaultdict(list)
        self._ramp_examples: dict[tuple[str, str, str], dict[Stage, None]] = defaultdict(dict)

    def leave(self, unit: Unit, move: Move | None) -> None:
        """Takes a unit away. Its move serves as an example to those that follow."""
        surface, came = unit.placement.surface, None
        self._there[surface][self._row[unit]] = False
        self._left[surface] += 1
        for stage in move.stages if move else ():
            if came:
                self._ramp_examples[surface, came, stage.ramp][stage] = None
            else:
                self._parked_examples[surface, stage.ramp].append((unit, stage))
            surface, came = self._operation.beyond(stage.ramp, surface), stage.ramp

    def find(self, unit: Unit, rounds: int = THOROUGH) -> Move | None:
        """With no `rounds`, only examples and closed-form manoeuvres are tried."""
        stages = self._ashore(unit, unit.placement.surface, None, rounds)
        return Move(booking=unit.key[0], unit=unit.key[1], stages=stages) if stages else None

    def _ashore(self, unit: Unit, surface: str, came: Arrival | None, rounds: int) -> Stages | None:
        if surface == SHORE:
            return ()
        if came and (known := self._onward.get((unit.key[0], surface, came))):
            return known
        for ramp in self._operation.exits(surface, unit.cargo):
            ways, beyond = [True, False], self._operation.beyond(ramp, surface)
            while ways and (found := self._stage(unit, surface, came, ramp, ways, rounds)):
                stage, nose_first = found
                rest = self._ashore(unit, beyond, (ramp, nose_first), rounds)
                if rest is not None:
                    if came:
                        self._onward[unit.key[0], surface, came] = stage, *rest
                    return stage, *rest
                ways.remove(nose_first)
        return None

    def _stage(
        self,
        unit: Unit,
        surface: str,
        came: Arrival | None,
        ramp: str,
        ways: list[bool],
        rounds: int,
    ) -> tuple[Stage, bool] | None:
        """A search that failed is not repeated until a unit has left, or it is given longer."""
        asked = (unit.key[0] if came else unit), surface, came, ramp, tuple(ways)
        left, tried = self._failed.get(asked, (-1, 0))
        if left == self._left[surface] and rounds <= tried:
            return None
        lips = tuple(self._operation.lips[name, surface] for name in (ramp, *(came or ())[:1]))
        scene = self._scene(unit, surface, lips)
        examples: Iterable[Path]
        if came:
            axle, heading = throat_poses(scene, lips[1], came[1], lips[0].at, deepest=True)
            examples = self._like_others(scene, lips[1], came[1], (surface, came[0], ramp))
        else:
            parked = scene.vehicle.axle(unit.placement.pose[1:])
            axle, heading = np.array(parked[:1]), np.array(parked[1:])
            examples = self._down_the_lane(unit, ramp)
        found = None
        self.effort += 1
        if len(axle) and scene.stands(axle, heading).all():
            goal = Goal(scene, lips[0], ways, lips[1].at if came else complex(axle[0]))
            search = StageSearch(goal, axle, heading)
            found = goal.first_sound(examples) or search.run(rounds)
            self.effort += search.rounds
        if not found:
            self._failed[asked] = self._left[surface], rounds
            return None
        path, nose_first = found
        return Stage(ramp=ramp, start=path.start if came else None, steps=path.steps), nose_first

    def _scene(self, unit: Unit, surface: str, lips: tuple[Lip, ...]) -> Scene:
        vehicle, there = self._operation.vehicle(unit.key[0]), self._there[surface].copy()
        if unit in self._row and surface == unit.placement.surface:
            there[self._row[unit]] = False
        deck = self._operation.floors(surface).deck(unit.cargo)
        floor = stage_floor(deck, lips, math.floor(vehicle.length_m))
        return Scene(vehicle, floor, self._bodies[surface].take(there))

    def _down_the_lane(self, unit: Unit, ramp: str) -> Iterator[Path]:
        """Straight to where a unit of the same lane stood, and from there as that one went."""
        vehicle, pose = self._operation.vehicle(unit.key[0]), unit.placement.pose[1:]
        axle, heading = vehicle.axle(pose)
        count = 0
        for other, stage in reversed(self._parked_examples[unit.placement.surface, ramp]):
            leader = self._operation.vehicle(other.key[0])
            seen = (leader.axle(other.placement.pose[1:])[0] - axle) * cmath.rect(1, -heading)
            if abs(seen.imag) < _SAME_LANE_M and other.placement.angle_deg == pose[2]:
                # A longer vehicle has to run further into the throat.
                last = stage.steps[-1][0] if stage.steps else 0
                further = math.copysign(max(vehicle.length_m - leader.length_m, 0), last)
                for extra in dict.fromkeys((0, further / 3, further)):
                    yield Path(vehicle, pose, tidied([(seen.real, 0), *stage.steps, (extra, 0)]))
                count += 1
                if count == _MOST_EXAMPLES:
                    return

    def _like_others(
        self, scene: Scene, lip: Lip, nose_first: bool, between: tuple[str, str, str]
    ) -> list[Path]:
        """The latest stages between the same ramps at whose start this vehicle can stand."""
        vehicle = scene.vehicle
        stages = list(self._ramp_examples[between])[: -_MOST_EXAMPLES - 1 : -1]
        paths = [Path(vehicle, stage.start, stage.steps) for stage in stages if stage.start]
        if not paths:
            return []
        axle, heading = map(np.array, zip(*(vehicle.axle(p.start) for p in paths), strict=True))
        outlines = vehicle.outlines(axle, heading)
        fits = outlines.within(throats([lip], vehicle.length_m)) & scene.stands(axle, heading)
        fits &= ((outlines.direction / lip.outward).real > 0) == nose_first
        return [path for path, fit in zip(paths, fits, strict=True) if fit]


def find_route(
    operation: Operation, unit: Unit, parked: Iterable[Unit], rounds: int = THOROUGH
) -> Move | None:
    """A route for a unit past these units and no others, or None if none is found."""
    others = [other for other in parked if other.key != unit.key]
    return RouteFinder(operation, others).find(unit, rounds)
