"""The seam for rules: all the ways in which one rule can bear on the planner."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from enum import IntEnum
from random import Random
from typing import NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.model import Cargo, Plan, Project, Surface
from rostow_desktop.planning.problem.boxes import Floats
from rostow_desktop.planning.problem.cargo_groups import ParkingClass
from rostow_desktop.planning.problem.parking_space import ParkingFloor, ParkingSpace
from rostow_desktop.planning.problem.solution import FloorLayout, Spots, Stay

WHOLE_SHIP = -1


class LimitKind(IntEnum):
    """Tells the search how to keep a row."""

    LOAD = 0
    """On tonnes alone. Insertion stops at it."""
    PLACES = 1
    """On the number of units in an area. Insertion passes over places beyond it."""
    HEADROOM = 2
    """On another sum that weight has no part in."""
    HEEL = 3
    """Comes in opposed pairs, and can be offset by other cargo. So can `TRIM`."""
    TRIM = 4
    MOMENT = 5
    """On any other sum that grows with weight."""


class LimitRow(NamedTuple):
    """On one leg and floor, the sum of each measure times its coefficient is at most `bound`.

    The measures are `TONNES`, `ALONG`, `ACROSS` and `UP` of `ballast.sums`, and those that
    rules name. Rows are scaled to read roughly in tonnes. A row with a `penalty` (in fares) or
    a `cost` (in money) is soft: each unit beyond the bound takes that off the tidiness or value.
    """

    kind: LimitKind
    leg: int
    terms: Mapping[Hashable, float]
    bound: float
    floor: int = WHOLE_SHIP
    penalty: float = 0.0
    cost: float = 0.0

    @property
    def soft(self) -> bool:
        return bool(self.penalty or self.cost)


class UnitWeights(NamedTuple):
    """The units in some spots: their tonnes, centres of gravity and own sizes."""

    spots: Spots
    tonnes: Floats
    x: Floats
    y: Floats
    z: Floats
    length: Floats
    height: Floats


class Constraint:
    """A rule of stowage for one project. A subclass overrides only what bears on it."""

    inexact: str | None = None
    """Why the exact method cannot honour the rule, if it cannot."""

    measure_names: Sequence[Hashable] = ()

    def __init__(self, project: Project, ballast_cost: float = 0.0) -> None:
        self.project = project
        self.ballast_cost = ballast_cost

    @classmethod
    def is_on(cls, project: Project) -> bool:
        return True

    def group_key(self, cargo: Cargo) -> Hashable:
        """Units that differ in this never take each other's places."""
        return None

    def room(self, surface: Surface, parking: ParkingClass) -> BaseGeometry | None:
        """All that a body may cover on the empty surface; None for no limit."""
        return None

    def keep_off(
        self, floor: ParkingFloor, layout: FloorLayout, stay: Stay, space: ParkingSpace,
        to_bow: bool, random: Random,
    ) -> Floats | None:  # fmt: skip
        """Boxes that the bodies of a stay must keep off, given what is on the floor already."""
        return None

    def holds(self, floor: ParkingFloor, layout: FloorLayout) -> bool:
        """Whether a layout that was pieced together keeps what `keep_off` would have kept."""
        return True

    def separation(
        self, one: ParkingClass, one_surface: Surface, other: ParkingClass, other_surface: Surface
    ) -> tuple[float, float] | None:
        """Metres fore and aft, or else athwartships, between two bodies seen from above.

        It is asked of any two surfaces, and of a class with itself. Either may be infinite.
        """
        return None

    def measures(self, floor: ParkingFloor, weights: UnitWeights) -> Floats:
        """What each unit adds: a row for each of `measure_names`, and a column for each unit."""
        return np.empty((0, len(weights.tonnes)))

    def rows(self, floors: Sequence[ParkingFloor]) -> Iterable[LimitRow]:
        """The rule's linear limits. They are asked for again after `adapt` and `completed`."""
        return ()

    def adapt(self, totals: Floats) -> None:
        """Called before each round, with `TONNES` to `UP` and the rule's own measures by leg."""

    def completed(self, plan: Plan) -> Plan:
        """The plan with what the rule adds to a stow, such as ballast. Called before each check."""
        return plan

    def culprits(self, fault: Fault, suspects: list[Unit], attempt: int) -> list[Unit] | None:
        """Which of a fault's free units, least valuable first, to take out; None if not its own.

        An empty list leaves the fault to the linear limits.
        """
        return None
