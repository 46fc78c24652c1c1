"""A vehicle's way across one surface, and the throats that it starts and ends in."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.model import Step
from rostow_desktop.planning.lanes.steering.body import AxlePose, Body, driven, joined
from rostow_desktop.planning.problem.boxes import Floats

INSIDE_M = 0.01
"""How far past a ramp's lip a vehicle stops, to be wholly in its throat."""
_DEEPEST_M = 3.0
_HAIR_M = 5e-4


class Throat(NamedTuple):
    """A ramp's end on a surface. `heading` points out of the ramp, in radians."""

    ramp: str
    x: float
    y: float
    heading: float
    width: float

    def shape(self, depth: float) -> BaseGeometry:
        """A hair narrower than the ramp, so that a slope of just its width keeps its sides."""
        cos, sin, half = math.cos(self.heading), math.sin(self.heading), self.width / 2 - _HAIR_M
        corners = (0, -half), (0, half), (-depth, half), (-depth, -half)
        return shapely.Polygon(
            [
                (round(self.x + u * cos - v * sin, 9), round(self.y + u * sin + v * cos, 9))
                for u, v in corners
            ]
        )

    def nose_out(self, angle: float) -> bool:
        return math.cos(angle - self.heading) > 0

    def depth_of(self, body: Body, pose: AxlePose) -> float:
        """How far behind the lip the outer end of a vehicle on the ramp's axis is."""
        out = (pose[0] - self.x) * math.cos(self.heading)
        out += (pose[1] - self.y) * math.sin(self.heading)
        return -out - (body.front if self.nose_out(pose[2]) else body.rear)

    def run_in(self, body: Body, pose: AxlePose) -> Step:
        """The straight run that brings a vehicle on the axis wholly into the throat."""
        depth = self.depth_of(body, pose)
        deeper = min(max(depth, INSIDE_M), _DEEPEST_M) - depth
        return -deeper if self.nose_out(pose[2]) else deeper, 0.0


@dataclass(frozen=True, eq=False)
class Way:
    """Steps from `start` to the axis of a ramp, for `body` and for any vehicle within it."""

    throat: Throat
    body: Body
    start: AxlePose
    steps: tuple[Step, ...]

    @cached_property
    def end(self) -> AxlePose:
        return driven(self.start, self.steps)

    @property
    def nose_first(self) -> bool:
        """Whether the vehicle's nose leads as it takes the ramp."""
        return not self.throat.nose_out(self.end[2])

    def steps_for(self, body: Body, run_m: float = 0.0) -> tuple[Step, ...]:
        """With a straight run before them, and the run into the throat after."""
        return joined(((run_m, 0.0), *self.steps, self.throat.run_in(body, self.end)))

    @cached_property
    def sweep(self) -> Floats:
        steps = (*self.steps, self.throat.run_in(self.body, self.end))
        return self.body.sweep(self.start, steps)
