"""A route as it is shown and told: the poses along it, the ground swept, and words for drivers."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.driving.rectangles import Floats, Points
from rostow_desktop.analysis.driving.vehicle import BodyPose, Vehicle, chord, ramp_ends
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.model import Move, Point, Step

_DEGREES_APART = 3.0
_SQUARE_DEG = 10.0
_FACING = ("forward", "to port", "aft", "to starboard")


@dataclass(frozen=True, eq=False)
class Track:
    """One stage as poses of the axle, in the direction in which it is driven.

    `travel` is the metres from each pose to the next, negative in reverse.
    """

    surface: str
    vehicle: Vehicle
    axle: Points
    heading: Floats
    travel: Floats

    def backwards(self) -> "Track":
        poses = self.axle[::-1], self.heading[::-1]
        return Track(self.surface, self.vehicle, *poses, -self.travel[::-1])

    def pose(self, at: float) -> BodyPose:
        """Between two of the poses, for an index with a fraction."""
        indexes = np.arange(len(self.axle))
        axle, heading = np.interp(at, indexes, self.axle), np.interp(at, indexes, self.heading)
        return self.vehicle.body(complex(axle), float(heading))

    @cached_property
    def swept(self) -> BaseGeometry:
        """The ground that the vehicle covers, for the eye: the replay is finer."""
        outlines = self.vehicle.outlines(self.axle, self.heading).polygons()
        corners = shapely.get_coordinates(outlines).reshape(-1, 5, 2)
        # Each side sweeps a patch of its own, since the hull of two bodies would cut corners.
        sides = np.stack([corners[:, :-1], corners[:, 1:]], axis=2)
        patches = np.concatenate([sides[:-1], sides[1:]], axis=2)[:, [1, 3]].reshape(-1, 4, 2)
        hulls = shapely.convex_hull(shapely.multipoints(patches)) if len(patches) else outlines
        return shapely.union_all([*outlines, *hulls[shapely.area(hulls) > 0]]).simplify(0.03)

    def runs(self) -> list[tuple[bool, list[Point]]]:
        """The axle's line, cut at each change of direction, and whether each part is reversed."""
        points = [(axle.real, axle.imag) for axle in self.axle.tolist()]
        parts = groupby(range(len(self.travel)), lambda index: bool(self.travel[index] < 0))
        spans = [(reverse, list(indexes)) for reverse, indexes in parts]
        return [(reverse, points[span[0] : span[-1] + 2]) for reverse, span in spans]


def tracks(stowage: Stowage, unit: Unit, move: Move, loading: bool = False) -> list[Track]:
    """Of a move that has passed the replay: ashore, or from the shore when `loading`."""
    ramps = {ramp.id: ramp for ramp in stowage.project.ship.ramps}
    vehicle, surface = Vehicle.of(unit.cargo), unit.placement.surface
    found: list[Track] = []
    for stage in move.stages:
        start = (stage.start if found else None) or unit.placement.pose[1:]
        found.append(_track(surface, vehicle, start, stage.steps))
        surface = ramp_ends(ramps[stage.ramp], surface)[1].surface
    return [track.backwards() for track in reversed(found)] if loading else found


def _track(surface: str, vehicle: Vehicle, start: BodyPose, steps: tuple[Step, ...]) -> Track:
    travel, curvature = np.array([step for step in steps if step[0]]).reshape(-1, 2).T
    parts = 1 + (np.degrees(np.abs(travel * curvature)) // _DEGREES_APART).astype(np.intp)
    travel, curvature = (travel / parts).repeat(parts), curvature.repeat(parts)
    axle, heading = vehicle.axle(start)
    headings = np.cumsum([heading, *(travel * curvature)])
    axles = np.cumsum([axle, *chord(headings[:-1], travel, curvature)])
    return Track(surface, vehicle, axles, headings, travel)


def facing(unit: Unit) -> str:
    """Such as "forward", "aft" or "35° to port"."""
    angle = math.remainder(unit.placement.angle_deg, 360)
    if abs(math.remainder(angle, 90)) <= _SQUARE_DEG:
        return _FACING[round(angle / 90) % 4]
    return f"{abs(angle):.0f}° to {'port' if angle > 0 else 'starboard'}"


def manner(unit: Unit, move: Move, loading: bool) -> str:
    """Drive in or back in, or drive out or back out.

    It goes by the first run from the unit's place that is more than a shuffle.
    """
    steps = [travel for travel, _ in move.stages[0].steps if travel]
    runs = [sum(run) for _, run in groupby(steps, lambda travel: travel > 0)]
    longest = max(runs, key=abs, default=0.0)
    leaves_ahead = next((run for run in runs if abs(run) > unit.cargo.length_m / 2), longest) > 0
    if loading:
        return "back in" if leaves_ahead else "drive in"
    return "drive out" if leaves_ahead else "back out"
