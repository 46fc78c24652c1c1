"""Closed-form ways into a throat: two bends onto a line through it, and a run along that line."""

import cmath
import math
from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

from rostow_desktop.analysis.driving.rectangles import Flags, Floats, Indexes, Points
from rostow_desktop.analysis.driving.search.scene import Scene
from rostow_desktop.analysis.driving.sweep import Path
from rostow_desktop.analysis.driving.vehicle import (
    MOST_SHUNTS,
    THROAT_SPARE_M,
    Lip,
    Vehicle,
    chord,
    shunts,
    throats,
)
from rostow_desktop.model import Step

SHUNT_M = 12.0
"""What a change of direction counts for, when manoeuvres are compared."""
TURN_M = 4.0
"""The same for a radian of turning."""
FULL_LOCK = 0.9999
"""Of the greatest curvature, so that rounding never exceeds it."""

_DEPTHS_M = np.array([0.05, 2.0, THROAT_SPARE_M - 1.5])
"""How far behind the lip a vehicle may stop or start."""
_MOST_LINES = 7
_S_BEND_RADII = (1, 1.6, 3, 7, 20)
"""In turning radii. A long vehicle can only leave a wall on a very gentle curve."""
_CROSSING_ANGLES = np.radians([-90, -40, 40, 90])
_SAMPLES = ([1.0], [0.5], [0.25, 0.75], [0.125, 0.375, 0.625, 0.875])
"""Shares of each bend at which manoeuvres are tried, round by round, before the exact test."""


class Poses(NamedTuple):
    """Poses of the axle, with what it took to get there."""

    axle: Points
    heading: Floats
    cost: Floats
    gear: Indexes
    """1 after a step ahead, -1 after one in reverse, and 0 before any."""
    shunts: Indexes

    def take(self, rows: Indexes) -> "Poses":
        return Poses._make(column[rows] for column in self)

    def after(self, travel: Floats, curvature: Floats) -> "Poses":
        gear = np.where(np.abs(travel) > 1e-4, np.sign(travel), self.gear).astype(np.intp)
        shunted, turn = gear * self.gear < 0, travel * curvature
        return Poses(
            self.axle + chord(self.heading, travel, curvature),
            self.heading + turn,
            self.cost + np.abs(travel) + TURN_M * np.abs(turn) + SHUNT_M * shunted,
            gear,
            self.shunts + shunted,
        )


def throat_poses(
    scene: Scene, lip: Lip, facing_out: bool, across: complex, deepest: bool
) -> tuple[Points, Floats]:
    """Free poses wholly in a throat and square to it, one for each line through it.

    One of the lines is the nearest to the point `across`.
    """
    vehicle = scene.vehicle
    play = lip.half_width_m - vehicle.half_breadth_m - 0.001
    if play <= 0:
        return np.zeros(0, dtype=complex), np.zeros(0)
    spaced = np.linspace(-0.8, 0.8, min(3 + 2 * int(play / 2), _MOST_LINES)) * play
    own = np.clip(((across - lip.at) / lip.outward).imag, -play, play)
    offsets = np.unique([own, *spaced])
    depths = vehicle.half_length_m + (_DEPTHS_M[::-1] if deepest else _DEPTHS_M)
    direction = lip.outward if facing_out else -lip.outward
    axle = lip.at + lip.outward * (1j * offsets[:, None] - depths) - vehicle.ahead_m * direction
    heading = np.full(axle.shape, cmath.phase(direction))
    free = scene.stands(axle.ravel(), heading.ravel()).reshape(axle.shape)
    free &= vehicle.outlines(axle, heading).within(throats([lip], vehicle.length_m))
    lines = np.flatnonzero(free.any(axis=1))
    return axle[lines, free[lines].argmax(axis=1)], heading[lines, 0]


class Goal:
    """A throat, to be entered in one of `ways`: nose first (True) or tail first (False)."""

    def __init__(self, scene: Scene, lip: Lip, ways: Collection[bool], start: complex) -> None:
        self.scene, self.lip, self.ways = scene, lip, ways
        poses = [throat_poses(scene, lip, not way, start, deepest=False) for way in ways]
        self.axle, self.heading = map(np.concatenate, zip(*poses, strict=True))
        self._astern, self._ahead = scene.straight_runs(self.axle, self.heading)

    def manoeuvres(self, poses: Poses, most: int) -> list[tuple[int, list[Step]]]:
        """Promising ways from these poses, the best first: the pose's row, and the steps."""
        seen = (poses.axle[:, None] - self.axle) * np.exp(-1j * self.heading)
        error = (poses.heading[:, None] - self.heading + math.pi) % math.tau - math.pi
        travel, curvature, along = _onto_line(seen, error, self.scene.vehicle.radius_m / FULL_LOCK)
        usable = (self._astern[:, None] <= along) & (along <= self._ahead[:, None])
        row = np.nonzero(usable)[0]
        travel = np.vstack([travel[:, usable], -along[usable]])
        curvature = np.vstack([curvature[:, usable], np.zeros(len(row))])
        trail = [poses.take(row)]
        for step in zip(travel, curvature, strict=True):
            trail.append(trail[-1].after(*step))
        kept = np.flatnonzero(trail[-1].shunts <= MOST_SHUNTS)
        kept = kept[np.argsort(trail[-1].cost[kept], kind="stable")]
        for shares in _SAMPLES:
            for bend in (0, 2):
                steps = travel[bend, kept], curvature[bend, kept]
                kept = kept[self._passes(trail[bend].take(kept), *steps, shares)]
            if shares is _SAMPLES[0]:
                kept = kept[self._runs_clear(trail[1].take(kept), travel[1, kept])]
        steps = np.stack([travel.T, curvature.T], axis=-1)[kept[:most]].tolist()
        return list(zip(row[kept[:most]].tolist(), steps, strict=True))

    def _passes(self, start: Poses, travel: Floats, curve: Floats, shares: list[float]) -> Flags:
        come = np.outer(shares, travel)
        axle = start.axle + chord(start.heading, come, curve)
        outlines = self.scene.vehicle.outlines(axle.ravel(), (start.heading + come * curve).ravel())
        return np.logical_and.reduce(self.scene.free(outlines).reshape(come.shape))

    def _runs_clear(self, start: Poses, travel: Floats) -> Flags:
        middle = start.axle + travel / 2 * np.exp(1j * start.heading)
        outlines = self.scene.vehicle.outlines(middle, start.heading)
        swept = outlines._replace(half_length=outlines.half_length + np.abs(travel) / 2)
        return self.scene.free(swept)

    def first_sound(self, paths: Iterable[Path]) -> tuple[Path, bool] | None:
        """The first of these that can be driven into the throat, and whether its nose leads."""
        allowed = [path for path in paths if _steerable(path.vehicle, path.steps)]
        if not allowed:
            return None
        sound, sweep = self.scene.clear(allowed)
        sound &= sweep.last.within(throats([self.lip], self.scene.vehicle.length_m))
        nose_first = (sweep.last.direction / self.lip.outward).real < 0
        sound &= np.isin(nose_first, list(self.ways))
        best = int(sound.argmax())
        return (allowed[best], bool(nose_first[best])) if sound[best] else None


def _steerable(vehicle: Vehicle, steps: tuple[Step, ...]) -> bool:
    tightest = max((abs(curvature) for _, curvature in steps), default=0)
    return tightest * vehicle.radius_m <= 1 and shunts(steps) <= MOST_SHUNTS


def _onto_line(seen: Points, error: Floats, radius_m: float) -> tuple[Floats, Floats, Floats]:
    """A bend, a straight and a bend that end on the real axis with heading 0.

    `seen` and `error` are the poses. Returns the travel and curvature of the three steps and
    where on the axis they end, with a last dimension for the variants; NaN where one fails.
    """
    offset, error = seen.imag[..., None], error[..., None]
    # S-bends need no straight: the heading between their bends follows from the offset.
    lock = np.outer([1, 1, -1, -1], 1 / (radius_m * np.array(_S_BEND_RADII))).ravel()
    cosine = (np.cos(error) + 1 + offset * lock) / 2
    between = np.arccos(np.where(np.abs(cosine) <= 1 + 1e-12, cosine.clip(-1, 1), np.nan))
    between *= np.repeat([1, -1, 1, -1], len(_S_BEND_RADII))
    # The others cross at a set angle, or at the present heading, with either lock in each bend.
    angles = np.broadcast_to(_CROSSING_ANGLES, (*error.shape[:-1], len(_CROSSING_ANGLES)))
    crossing = np.concatenate([angles.repeat(4, axis=-1), error, error], axis=-1)
    first = np.resize([1, 1, -1, -1], crossing.shape[-1]) / radius_m
    second = np.resize([1, -1], crossing.shape[-1]) / radius_m
    sine, cosine = np.sin(crossing), np.cos(crossing)
    left = -offset - (np.cos(error) - cosine) / first - (cosine - 1) / second
    straight = left / np.where(np.abs(sine) > 0.01, sine, np.nan)

    straight = np.concatenate([np.zeros_like(between), straight], axis=-1)
    between = np.concatenate([between, crossing], axis=-1)
    first, second = np.concatenate([lock, first]), np.concatenate([-lock, second])
    sine = np.sin(between)
    along = (sine - np.sin(error)) / first + straight * np.cos(between) - sine / second
    turn = (between - error + math.pi) % math.tau - math.pi
    travel = np.stack([turn / first, straight, -between / second])
    curvature = np.stack([first, np.zeros_like(first), second])[:, None, None]
    return travel, np.broadcast_to(curvature, travel.shape), seen.real[..., None] + along


def tidied(steps: Iterable[Step], merge: bool = True) -> tuple[Step, ...]:
    """Rounded as files want them, with like steps in a row made one."""
    found: list[Step] = []
    for travel, curvature in steps:
        curvature = round(curvature, 7)
        if found and found[-1][1] == curvature and (merge or not curvature):
            travel += found.pop()[0]
        if abs(travel) > 1e-4:
            found.append((round(travel, 5), curvature))
    return tuple(found)
