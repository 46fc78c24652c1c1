"""One leg's limits on weight, stability and strength, as linear rows on its cargo's sums."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rostow_desktop.model import Project, Tank
from rostow_desktop.planning.ballast.hull import (
    LEVER_ACROSS_M,
    LEVER_ALONG_M,
    LEVER_UP_M,
    Hull,
)
from rostow_desktop.planning.ballast.sums import ACROSS, TONNES, UP, Floats, sum_count, unit_sums

Contents = Mapping[str, float]
"""Tonnes by tank id. A ballast tank left out is empty, and a heeling tank is as usual."""

Tonnage = float | tuple[float, float]
"""A leg's cargo in tonnes: known, or the least and the most."""

PRESSED_UP = 0.98
"""The share of its capacity from which a tank has no free surface."""

DROP_T = 0.001


@dataclass(frozen=True)
class Rows:
    """Limits `matrix @ sums <= bound`, scaled so that each reads roughly in tonnes.

    The bounds lie `safety` inside the real limits. `names` follow the words "the limit on".
    """

    names: tuple[str, ...]
    matrix: Floats
    bound: Floats
    safety: Floats

    def excess(self, sums: Floats) -> Floats:
        """By how much each row is broken; negative where it has room. Takes stacks of sums."""
        return sums @ self.matrix.T - self.bound

    def broken(self, sums: Floats) -> tuple[str, ...]:
        """The real limits that are broken, the worst first."""
        beyond = self.excess(sums) - self.safety
        names = (self.names[row] for row in np.argsort(-beyond) if beyond[row] > 1e-3)
        return tuple(dict.fromkeys(names))


def is_slack(tank: Tank, tonnes: float) -> bool:
    return DROP_T < tonnes < PRESSED_UP * tank.capacity_t - DROP_T


def liquid_moment(tank: Tank, tonnes: float) -> float:
    """The moment of a tank's contents about the keel, without free surface."""
    bottom = tank.z_m if tank.bottom_m is None else tank.bottom_m
    return tonnes * (bottom + (tank.z_m - bottom) * tonnes / tank.capacity_t)


def span(cargo_t: Tonnage) -> tuple[float, float]:
    return cargo_t if isinstance(cargo_t, tuple) else (cargo_t, cargo_t)


def line_under(x: Floats, curves: Floats) -> tuple[Floats, Floats]:
    """For each curve, the value at `x[0]` and the slope of its chord, lowered to lie under it."""
    width = x[-1] - x[0]
    slope = (curves[:, -1] - curves[:, 0]) / width if width else np.zeros(len(curves))
    return (curves - np.outer(slope, x - x[0])).min(axis=1), slope


class LegLimits:
    """The limits on one departure, for a ship with or without a booklet.

    `tanks` are those that the plan fills. `fixed` holds the sums of the lightship and the rest,
    among which the `settled` contents are counted.
    """

    def __init__(self, project: Project, leg: int, settled: Contents | None = None) -> None:
        settled = settled or {}
        self.ship = ship = project.ship
        self._gm_margin_m = project.rules.gm_margin_m or 0.0
        booklet = ship.stability
        self.hull = Hull(ship, booklet, self._gm_margin_m) if booklet else None
        tanks = booklet.tanks if booklet else ()
        self.tanks = tuple(t for t in tanks if (t.ballast or t.heeling) and t.id not in settled)
        self.usual = {t.id: (t.contents_t or 0.0) if t.heeling else 0.0 for t in self.tanks}
        x, y = (booklet.lightship_lcg_m, booklet.lightship_tcg_m) if booklet else (ship.lcg_m, 0.0)
        self.fixed = np.zeros(sum_count(ship))
        self.fixed[: UP + 1] = ship.lightweight_t * np.array([1.0, x, y, ship.lightship_vcg_m])
        given = {**(project.voyage.ports[leg].tanks_t or {}), **settled}
        others = [tank for tank in tanks if tank.id not in self.usual]
        self.fixed += self._liquids(others, [given.get(t.id, t.contents_t or 0.0) for t in others])

    def tonne_sums(self, tanks: list[Tank] | tuple[Tank, ...]) -> Floats:
        """What a tonne in each tank adds to the sums, but for its moment about the keel."""
        x, y, length = np.array([(t.x_m, t.y_m, t.length_m or 0.0) for t in tanks]).reshape(-1, 3).T
        return unit_sums(self.ship, 1.0, x, y, 0.0, length)

    def without_cargo(self, contents: Contents | None = None) -> Floats:
        """The sums of the lightship and all her tanks, with free surface in the vertical moment."""
        held = {**self.usual, **(contents or {})}
        return self.fixed + self._liquids(list(self.tanks), [held[t.id] for t in self.tanks])

    def upright_moment(self, contents: Contents | None = None) -> float:
        """The cargo's moment to port at which she has no heel."""
        return -float(self.without_cargo(contents)[ACROSS])

    def ballast_t(self, contents: Contents) -> float:
        """Water in heeling tanks is always aboard, so it does not count."""
        return sum(contents.get(tank.id, 0.0) for tank in self.tanks if not tank.heeling)

    def rows(self, cargo_t: Tonnage, contents: Contents | None = None) -> Rows:
        """The limits with these tanks. A booklet's hold only for cargo of that tonnage.

        They are exact for a known tonnage, and err on the safe side over a range.
        """
        if self.hull is None:
            return self._plain_rows()
        rest = self.without_cargo(contents)
        least, most = span(cargo_t)
        displacements = self.hull.samples(rest[TONNES] + least, rest[TONNES] + most)
        curves = self.hull.curves(displacements)
        start, slope = line_under(displacements, curves.bounds)
        bound = start - slope * least - curves.matrix @ rest
        matrix = curves.matrix.copy()
        matrix[:, TONNES] -= slope
        return Rows(
            names=(*curves.names, "the cargo's weight"),
            matrix=np.vstack([matrix, np.eye(1, len(rest), TONNES)]),
            bound=np.append(bound, self.ship.max_cargo_t),
            safety=np.append(curves.safety, 0.0),
        )

    def _liquids(self, tanks: list[Tank], tonnes: list[float]) -> Floats:
        sums = np.array(tonnes) @ self.tonne_sums(tanks)
        for tank, held in zip(tanks, tonnes, strict=True):
            sums[UP] += liquid_moment(tank, held) + tank.fsm_tm * is_slack(tank, held)
        return sums

    def _plain_rows(self) -> Rows:
        """One KM and two moments are linear at any tonnage, and the checker allows for rounding."""
        ship = self.ship
        highest = ship.km_m - ship.min_gm_m - self._gm_margin_m
        lowest = ship.km_m - ship.max_gm_m
        light, vcg = ship.lightweight_t, ship.lightship_vcg_m
        roll, trim = ship.max_roll_moment_tm, ship.max_trim_moment_tm
        names, factors, bounds, levers = zip(
            ("the least GM", (-highest, 0, 0, 1), light * (highest - vcg), LEVER_UP_M),
            ("the greatest GM", (lowest, 0, 0, -1), light * (vcg - lowest), LEVER_UP_M),
            ("the heel to port", (0, 0, 1, 0), roll, LEVER_ACROSS_M),
            ("the heel to starboard", (0, 0, -1, 0), roll, LEVER_ACROSS_M),
            ("the trim by the head", (-ship.lcg_m, 1, 0, 0), trim, LEVER_ALONG_M),
            ("the trim by the stern", (ship.lcg_m, -1, 0, 0), trim, LEVER_ALONG_M),
            ("the cargo's weight", (1, 0, 0, 0), ship.max_cargo_t, 1.0),
            strict=True,
        )
        scale = 1 / np.array(levers)
        matrix = np.array(factors) * scale[:, None]
        return Rows(names, matrix, np.array(bounds) * scale, np.zeros(len(names)))
