"""A vehicle as a rigid body that rolls on its fixed axle, and the throats that it steers for."""

import cmath
import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rostow_desktop.analysis.driving.rectangles import Floats, Points, Rectangles
from rostow_desktop.analysis.stowage import SLACK_M
from rostow_desktop.model import Cargo, Ramp, RampEnd, Step

MOST_SHUNTS = 4
"""Changes of direction in one stage."""
THROAT_SPARE_M = 5.0
"""How much longer than the vehicle a throat is."""

BodyPose = tuple[float, float, float]
"""x and y of the body's centre, and the way that it faces in degrees."""


class Vehicle(NamedTuple):
    """What steering needs of a unit. The half sizes include a quarter of each gap."""

    length_m: float
    half_length_m: float
    half_breadth_m: float
    ahead_m: float
    """From the fixed axle to the body's centre."""
    radius_m: float

    @classmethod
    def of(cls, cargo: Cargo) -> "Vehicle":
        return cls(
            length_m=cargo.length_m,
            half_length_m=cargo.length_m / 2 + cargo.end_gap_m / 4 - SLACK_M,
            half_breadth_m=cargo.breadth_m / 2 + cargo.side_gap_m / 4 - SLACK_M,
            ahead_m=cargo.length_m / 2 - cargo.axle_m,
            radius_m=cargo.turning_radius_m,
        )

    def axle(self, pose: BodyPose) -> tuple[complex, float]:
        """The middle of the fixed axle, and the heading in radians."""
        heading = math.radians(pose[2])
        return complex(*pose[:2]) - cmath.rect(self.ahead_m, heading), heading

    def body(self, axle: complex, heading: float) -> BodyPose:
        centre = axle + cmath.rect(self.ahead_m, heading)
        return centre.real, centre.imag, math.degrees(heading)

    def outlines(self, axle: Points, heading: Floats) -> Rectangles:
        direction = np.exp(1j * heading)
        return Rectangles(
            axle + self.ahead_m * direction,
            direction,
            np.full(heading.shape, self.half_length_m),
            np.full(heading.shape, self.half_breadth_m),
        )


def chord(heading: Floats, travel: Floats, curvature: Floats) -> Points:
    """How far a step moves the axle."""
    turn = travel * curvature
    return travel * np.sinc(turn / math.tau) * np.exp(1j * (heading + turn / 2))


def shunts(steps: Iterable[Step]) -> int:
    """How often the vehicle changes between forward and reverse."""
    forwards = [travel > 0 for travel, _ in steps if travel]
    return sum(before != after for before, after in pairwise(forwards))


def ramp_ends(ramp: Ramp, surface_id: str) -> tuple[RampEnd, RampEnd]:
    """The end on a surface that the ramp serves, and then the other."""
    return (ramp.start, ramp.end) if ramp.start.surface == surface_id else (ramp.end, ramp.start)


class Lip(NamedTuple):
    """Where a ramp meets a surface. Its throat lies behind."""

    at: complex
    outward: complex
    """The direction in which a vehicle comes off the ramp."""
    half_width_m: float

    @classmethod
    def of(cls, ramp: Ramp, surface_id: str) -> "Lip | None":
        """None if the ramp does not serve the surface, or lacks its width or heading."""
        end = ramp_ends(ramp, surface_id)[0]
        if end.surface != surface_id or None in (end.heading_deg, ramp.width_m) or not end.at:
            return None
        outward = cmath.rect(1, math.radians(end.heading_deg or 0))
        return cls(complex(*end.at), outward, (ramp.width_m or 0) / 2)


def throats(lips: Iterable[Lip], vehicle_length_m: Floats | float) -> Rectangles:
    at, outward, half_width = np.array(list(lips), dtype=complex).reshape(-1, 3).T
    half_depth = np.broadcast_to((vehicle_length_m + THROAT_SPARE_M) / 2, at.shape)
    return Rectangles(at - outward * half_depth, outward, half_depth, half_width.real)
