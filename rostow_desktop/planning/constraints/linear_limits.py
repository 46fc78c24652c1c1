"""The limits that are sums over units. The search, its LPs and the exact model all use these."""

from collections.abc import Hashable, Sequence

import numpy as np

from rostow_desktop.planning.ballast.sums import ACROSS, ALONG, TONNES, UP, panel_weight_t
from rostow_desktop.planning.constraints.constraint import (
    WHOLE_SHIP,
    Constraint,
    LimitRow,
    UnitWeights,
)
from rostow_desktop.planning.constraints.panel_heights import Hoisting
from rostow_desktop.planning.problem.boxes import Flags, Floats, Ints
from rostow_desktop.planning.problem.caching import memoised
from rostow_desktop.planning.problem.cargo_groups import CargoTable
from rostow_desktop.planning.problem.parking_space import ParkingFloor
from rostow_desktop.planning.problem.solution import Block, FloorLayout, Solution, Stay

_TOLERANCE = 1e-7
_MOMENTS = (TONNES, ALONG, ACROSS, UP)
ALL_ROWS = slice(None)


class UnitMeasures:
    """What units add to each measure: their tonnes, three moments, and those that rules name."""

    def __init__(
        self,
        constraints: Sequence[Constraint],
        cargo: CargoTable,
        floors: Sequence[ParkingFloor],
        hoisting: Hoisting,
    ) -> None:
        self._rules = [rule for rule in constraints if rule.measure_names]
        self._cargo = cargo
        self._floors = floors
        self.hoisting = hoisting
        names = [*_MOMENTS, *(name for rule in self._rules for name in rule.measure_names)]
        self.index: dict[Hashable, int] = {name: index for index, name in enumerate(names)}
        self.panel_t = [panel_weight_t(floor.panel) if floor.panel else 0.0 for floor in floors]

    @memoised
    def of(self, block: Block, floor: int, lift: float) -> Floats:
        """A row for each measure, and a column for each unit. `lift` is the panel's height."""
        cargo = self._cargo
        units = block.units
        x, y, angle = block.spots.places.T
        ahead = cargo.ahead[units] * np.exp(1j * np.radians(angle))
        x = x + ahead.real
        y = y + ahead.imag
        z = self._floors[floor].deck.floor_m + lift + cargo.vcg[units]
        tonnes = cargo.weight[units]
        weights = UnitWeights(
            block.spots, tonnes, x, y, z, cargo.length[units], cargo.height[units]
        )
        own = [rule.measures(self._floors[floor], weights) for rule in self._rules]
        return np.concatenate([[tonnes, tonnes * x, tonnes * y, tonnes * z], *own])

    @memoised
    def totals(self, layout: FloorLayout, floor: int) -> Floats:
        """A row for each leg, and a column for each measure."""
        heights = self.hoisting.heights(layout, floor)
        totals = np.zeros((len(heights), len(self.index)))
        totals[:, UP] = np.multiply(heights, self.panel_t[floor])
        for stay, block in layout.blocks.items():
            totals[stay.first : stay.last] += self._sum(block, floor, heights[stay.first])
        return totals

    def seen_by(self, rule: Constraint, solution: Solution) -> Floats:
        """The whole ship's totals of the tonnes, the moments and the rule's own measures."""
        totals = np.sum([self.totals(one, f) for f, one in enumerate(solution.layouts)], axis=0)
        return totals[:, [self.index[name] for name in (*_MOMENTS, *rule.measure_names)]]

    @memoised
    def _sum(self, block: Block, floor: int, lift: float) -> Floats:
        return self.of(block, floor, lift).sum(axis=1)


class LinearLimits:
    """Some rows, as arrays by row. `matrix` has a column for each measure."""

    def __init__(self, measures: UnitMeasures, rows: Sequence[LimitRow]) -> None:
        self._measures = measures
        whole = np.array([(row.kind, row.leg, row.floor) for row in rows], dtype=int)
        self.kind, self.leg, self.floor = whole.reshape(-1, 3).T
        numbers = np.array([(row.bound, row.penalty, row.cost) for row in rows], dtype=float)
        self.bound, self.penalty, self.cost = numbers.reshape(-1, 3).T
        self.matrix = np.zeros((len(rows), len(measures.index)))
        for coefficients, row in zip(self.matrix, rows, strict=True):
            coefficients[[measures.index[name] for name in row.terms]] = list(row.terms.values())

    def bearing_on(self, floor: int, stay: Stay) -> Flags:
        aboard = (stay.first <= self.leg) & (self.leg < stay.last)
        return aboard & ((self.floor == floor) | (self.floor == WHOLE_SHIP))

    def coefficients(
        self, floor: int, stay: Stay, block: Block, lift: float, rows: Ints | slice = ALL_ROWS
    ) -> Floats:
        """What the block's units add: a row for each of `rows`, and a column for each unit."""
        matrix = self.matrix[rows] * self.bearing_on(floor, stay)[rows, None]
        return matrix @ self._measures.of(block, floor, lift)

    def placed(
        self, solution: Solution, floor: int, stay: Stay, rows: Ints | slice = ALL_ROWS
    ) -> Floats:
        """The coefficients of a block of the solution."""
        layout = solution.layouts[floor]
        lift = self._measures.hoisting.heights(layout, floor)[stay.first]
        return self.coefficients(floor, stay, layout.blocks[stay], lift, rows)

    @memoised
    def sums(self, layout: FloorLayout, floor: int) -> Floats:
        """What a layout adds to each row."""
        totals = self._measures.totals(layout, floor)[self.leg]
        counted = (self.floor == floor) | (self.floor == WHOLE_SHIP)
        return (self.matrix * totals).sum(axis=1) * counted

    @memoised
    def violations(self, solution: Solution) -> Floats:
        """By how much each row is broken; negative where it has room."""
        sums = [self.sums(layout, floor) for floor, layout in enumerate(solution.layouts)]
        return np.add.reduce(sums) - self.bound - _TOLERANCE

    def total_violation(self, solution: Solution) -> float:
        return float(np.maximum(self.violations(solution), 0).sum())
