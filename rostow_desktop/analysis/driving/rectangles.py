"""Rectangles at any angle, many at a time. Points and directions are complex numbers."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.stowage import SLACK_M, Unit

Points = NDArray[np.complex128]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indexes = NDArray[np.intp]

_ROUNDING_M = 1e-7
"""Shapes this close count as touching, so that rounding never lets one through."""


class Rectangles(NamedTuple):
    """Arrays of one shape. Two sets are compared row by row, and broadcast as arrays do."""

    centre: Points
    direction: Points
    """Of length one, along the rectangle."""
    half_length: Floats
    half_breadth: Floats

    def take(self, rows: Any) -> "Rectangles":
        return Rectangles(*(column[rows] for column in self))

    def overlap(self, other: "Rectangles") -> Flags:
        """By the separating axis theorem: no side of either has the other wholly beyond it."""
        offset = other.centre - self.centre
        turn = other.direction * self.direction.conj()
        cos, sin = np.abs(turn.real), np.abs(turn.imag)
        apart = np.zeros(offset.shape, dtype=bool)
        for near, far in ((self, other), (other, self)):
            seen = offset * near.direction.conj()
            along = near.half_length + far.half_length * cos + far.half_breadth * sin
            across = near.half_breadth + far.half_length * sin + far.half_breadth * cos
            apart |= np.abs(seen.real) > along + _ROUNDING_M
            apart |= np.abs(seen.imag) > across + _ROUNDING_M
        return ~apart

    def within(self, outer: "Rectangles") -> Flags:
        seen = (self.centre - outer.centre) * outer.direction.conj()
        turn = self.direction * outer.direction.conj()
        cos, sin = np.abs(turn.real), np.abs(turn.imag)
        along = np.abs(seen.real) + self.half_length * cos + self.half_breadth * sin
        across = np.abs(seen.imag) + self.half_length * sin + self.half_breadth * cos
        return (along < outer.half_length - _ROUNDING_M) & (
            across < outer.half_breadth - _ROUNDING_M
        )

    def extents(self) -> tuple[Floats, Floats]:
        """How far each reaches from its centre, fore and aft and athwartships."""
        cos, sin = np.abs(self.direction.real), np.abs(self.direction.imag)
        return (
            self.half_length * cos + self.half_breadth * sin + _ROUNDING_M,
            self.half_length * sin + self.half_breadth * cos + _ROUNDING_M,
        )

    def diagonals(self) -> NDArray[np.object_]:
        """The cheapest shapes with the same bounds, for a spatial index."""
        along, across = self.extents()
        reach = along + 1j * across
        ends = np.stack([self.centre - reach, self.centre + reach], axis=-1)
        return np.asarray(shapely.linestrings(_coordinates(ends)))

    def polygons(self) -> NDArray[np.object_]:
        along = self.direction * self.half_length
        across = self.direction * self.half_breadth * 1j
        offsets = np.stack([-along - across, along - across, along + across, across - along], -1)
        return np.asarray(shapely.polygons(_coordinates(self.centre[..., None] + offsets)))


def _coordinates(points: Points) -> Floats:
    return np.stack([points.real, points.imag], axis=-1)


def joined(parts: Sequence[Rectangles]) -> Rectangles:
    return Rectangles(*map(np.concatenate, zip(*parts, strict=True)))


def bodies(units: Sequence[Unit]) -> Rectangles:
    """Parked units, smaller than life by the slack that rounding needs."""
    rows = [(*u.placement.pose[1:], u.cargo.length_m, u.cargo.breadth_m) for u in units]
    x, y, angle_deg, length, breadth = np.array(rows, dtype=float).reshape(-1, 5).T
    direction = np.exp(1j * np.radians(angle_deg))
    return Rectangles(x + 1j * y, direction, length / 2 - SLACK_M, breadth / 2 - SLACK_M)


def edges(shape: BaseGeometry) -> Floats:
    """The sides of a floor and of its holes, as rows of x, y, x, y."""
    rings = shapely.get_rings(shapely.get_parts(shape))
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    return np.hstack([corners[:-1], corners[1:]])[ring[:-1] == ring[1:]]


def walls(sides: Floats) -> Rectangles:
    """Rows of `edges` as rectangles of no breadth."""
    start, end = sides[:, 0] + 1j * sides[:, 1], sides[:, 2] + 1j * sides[:, 3]
    direction = np.exp(1j * np.angle(end - start))
    return Rectangles((start + end) / 2, direction, np.abs(end - start) / 2, np.zeros(len(sides)))
