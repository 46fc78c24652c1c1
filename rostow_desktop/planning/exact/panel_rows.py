"""Panel heights in the exact model. Only a few heights matter."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from rostow_desktop.model import Panel
from rostow_desktop.planning.ballast.sums import UP
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.exact.cells import CellColumns, FloorCells
from rostow_desktop.planning.problem.boxes import Floats, Ints
from rostow_desktop.planning.problem.milp import Milp
from rostow_desktop.planning.problem.parking_space import ParkingFloor
from rostow_desktop.planning.problem.solution import Solution

Terms = list[tuple[int, float]]


class PanelRows:
    """A binary for each panel, leg and height, and the rows for headroom on and under it."""

    def __init__(self, instance: Instance, milp: Milp, cells: list[FloorCells]) -> None:
        self._instance = instance
        self._milp = milp
        self._cells = cells
        self._levels = {
            f.index: self._useful_levels(f, f.panel) for f in instance.floors if f.panel
        }
        self._columns: dict[tuple[int, int], Ints] = {}
        for panel, levels in self._levels.items():
            for leg in range(instance.legs):
                columns = self._columns[panel, leg] = milp.add_columns(np.zeros(len(levels)))
                milp.add_row(columns, 1.0, 1.0, "=")
                pin = instance.hoisting.pins.get((instance.floors[panel].surface.id, leg))
                if pin is not None:
                    milp.add_row(columns[levels == pin], 1.0, 1.0, "=")
            self._hold_still(panel)
        for floor in instance.floors:
            for leg in range(instance.legs):
                self._add_headroom(floor, leg)
                for upper in floor.overhead if floor.panel else ():
                    self._keep_under(floor, upper, leg)

    def too_low(self, floor: int, panel: int, leg: int, height: float) -> list[int]:
        """The columns that hang a panel too low for a vehicle on a floor under it."""
        clearance = self._instance.floors[floor].clearance
        return self._where(panel, leg, lambda lift: clearance.hangs_too_low(panel, lift, height))

    def too_high(self, floor: int, leg: int, height: float) -> list[int]:
        """The columns that hang a panel too high for a vehicle on it; none for a deck."""
        clearance = self._instance.floors[floor].clearance
        if floor not in self._levels:
            return []
        return self._where(floor, leg, lambda lift: not clearance.carries(height, lift))

    def limit_terms(self) -> dict[int, Terms]:
        """By row of the linear limits, what height adds: for the panels and for their cargo."""
        limits = self._instance.limits
        terms: dict[int, Terms] = defaultdict(list)
        for (panel, leg), columns in self._columns.items():
            loads = self._loads_by_level(panel, leg)
            own_t = self._instance.measures.panel_t[panel]
            for row in np.flatnonzero((limits.leg == leg) & (limits.matrix[:, UP] != 0)).tolist():
                per_tonne = self._levels[panel] * limits.matrix[row, UP]
                terms[row] += zip(columns.tolist(), per_tonne * own_t, strict=True)
                terms[row] += zip(loads.tolist(), per_tonne, strict=True)
        return terms

    def hung(self, solution: Solution, values: Floats) -> Solution:
        for panel, levels in self._levels.items():
            picks = [
                values[self._columns[panel, leg]].argmax() for leg in range(self._instance.legs)
            ]
            solution = solution.capping(panel, tuple(levels[picks].tolist()))
        return solution

    def _where(self, panel: int, leg: int, test: Callable[[float], bool]) -> list[int]:
        return self._columns[panel, leg][[test(lift) for lift in self._levels[panel]]].tolist()

    def _useful_levels(self, floor: ParkingFloor, panel: Panel) -> Floats:
        """The ends of its travel, and just under or over each height of cargo."""
        instance = self._instance
        heights = {group.parking.height for group in instance.cargo.groups}
        headroom = instance.project.rules.overhead_gap_m + panel.thickness_m
        levels = [panel.min_height_m, panel.max_height_m]
        for height in heights:
            levels += [round(height + headroom, 9), floor.clearance.lift_for(height)]
        levels = [
            h for h in panel.levels_m or levels if panel.min_height_m <= h <= panel.max_height_m
        ]
        pins = [lift for (name, _), lift in instance.hoisting.pins.items() if name == panel.id]
        return np.unique(levels + pins)

    def _add_headroom(self, floor: ParkingFloor, leg: int) -> None:
        aboard = self._cells[floor.index].aboard(leg)
        for height in sorted({choice.spots.parking.height for choice in aboard}):
            tall = [choice for choice in aboard if choice.spots.parking.height >= height]
            self._bar(floor.index, tall, None, self.too_high(floor.index, leg, height))
            for panel in floor.overhead:
                under = {int(c) for one in tall for c in one.columns[floor.under(one.spots, panel)]}
                self._bar(floor.index, tall, under, self.too_low(floor.index, panel, leg, height))

    def _bar(
        self, floor: int, choices: list[CellColumns], only: set[int] | None, levels: list[int]
    ) -> None:
        """None of `levels` goes with any of the choices' columns, or with `only` those given."""
        packings = self._cells[floor].packings(choices) if levels and only != set() else ()
        rows = (tuple(c for c in row if only is None or c in only) for row in packings)
        for row in filter(None, dict.fromkeys(rows)):
            self._milp.add_row([*row, *levels], 1.0, 1.0)

    def _keep_under(self, floor: ParkingFloor, upper: int, leg: int) -> None:
        """A panel keeps under one that overlaps it, unless both are at the top of their travel."""
        levels = self._levels[floor.index]
        for own, column in zip(levels, self._columns[floor.index, leg], strict=True):
            met = [floor.clearance.collides(own, upper, lift) for lift in self._levels[upper]]
            met[-1] &= own < levels[-1]
            self._milp.add_row([column, *self._columns[upper, leg][met]], 1.0, 1.0)

    def _hold_still(self, panel: int) -> None:
        cells = self._cells[panel]
        for port in range(1, self._instance.legs):
            riders = [
                choice for choice in cells.choices if choice.stay.first < port < choice.stay.last
            ]
            if not riders:
                continue
            ridden = self._milp.add_column()
            for row in cells.packings(riders):
                self._milp.add_row([*row, ridden], [1.0] * len(row) + [-1.0], 0.0)
            for pair in zip(
                self._columns[panel, port - 1], self._columns[panel, port], strict=True
            ):
                self._milp.add_row([*pair, ridden], [1.0, -1.0, 1.0], 1.0)

    def _loads_by_level(self, panel: int, leg: int) -> Ints:
        """The tonnes on a panel at each height, which makes height times weight linear."""
        weight = self._instance.cargo.weight
        aboard = self._cells[panel].aboard(leg)
        terms = [(int(column), float(weight[c.units[0]])) for c in aboard for column in c.columns]
        most = min(sum(tonnes for _, tonnes in terms), self._instance.project.ship.max_cargo_t)
        levels = self._columns[panel, leg]
        loads = self._milp.add_columns(np.zeros(len(levels)), most, integer=False)
        self._milp.add_terms([*terms, *((int(load), -1.0) for load in loads)], 0.0, "=")
        for load, level in zip(loads, levels, strict=True):
            self._milp.add_row([load, level], [1.0, -most], 0.0)
        return loads
