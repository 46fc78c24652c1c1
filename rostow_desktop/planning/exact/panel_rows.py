"""Panel heights in the exact model (equations 11, 12 and 21). Only a few heights matter."""

from collections import defaultdict

import numpy as np

from rostow_desktop.model import Panel
from rostow_desktop.planning.constraints.linear_limits import STIFF, TENDER
from rostow_desktop.planning.exact.cell_model import CellColumns, CellModel, FloorCells
from rostow_desktop.planning.problem.boxes import Floats, Ints
from rostow_desktop.planning.problem.parking_space import ParkingFloor
from rostow_desktop.planning.problem.solution import FloorLayout, Solution

Terms = list[tuple[int, float]]


class PanelRows:
    """A binary for each panel, leg and height."""

    def __init__(self, model: CellModel) -> None:
        self._model, self._instance, self._milp = model, model.instance, model.milp
        self._levels: dict[tuple[int, int], tuple[Floats, Ints]] = {}
        for floor in self._instance.floors:
            if floor.panel is None:
                continue
            levels = self._useful_levels(floor, floor.panel)
            for leg in range(self._instance.legs):
                columns = self._milp.add_columns(np.zeros(len(levels)))
                self._milp.add_row(columns, 1.0, 1.0, "=")
                self._levels[floor.index, leg] = levels, columns
                if (pin := self._instance.hoisting.pins.get((floor.surface.id, leg))) is not None:
                    self._milp.add_row(columns[levels == pin], 1.0, 1.0, "=")

    def too_low(self, panel: int, leg: int, height: float) -> list[int]:
        """The columns that hang a panel too low for a vehicle under it."""
        levels, columns = self._levels[panel, leg]
        floor = self._instance.floors[panel]
        thickness = floor.panel.thickness_m if floor.panel else 0.0
        return [
            int(c)
            for h, c in zip(levels, columns, strict=True)
            if not floor.clears(height, h - thickness)
        ]

    def too_high(self, panel: int, leg: int, height: float) -> list[int]:
        """The columns that hang a panel too high for a vehicle on it."""
        levels, columns = self._levels[panel, leg]
        floor = self._instance.floors[panel]
        clear = floor.deck.clear_height_m
        return [
            int(c)
            for h, c in zip(levels, columns, strict=True)
            if not floor.clears(height, clear - h)
        ]

    def add_headroom(self, floor: int, floor_cells: FloorCells) -> None:
        place = self._instance.floors[floor]
        for leg in range(self._instance.legs):
            aboard = [
                choice for choice in floor_cells.choices if choice.stay.overlaps(leg, leg + 1)
            ]
            for height in sorted({_height(choice) for choice in aboard}):
                tall = [choice for choice in aboard if _height(choice) >= height]
                if place.panel:
                    self._bar(floor_cells, tall, None, self.too_high(floor, leg, height))
                for panel in place.overhead:
                    under = {
                        int(c) for one in tall for c in one.columns[place.under(panel, one.spots)]
                    }
                    self._bar(floor_cells, tall, under, self.too_low(panel, leg, height))
        if place.panel:
            self._hold_still(floor, floor_cells)

    def ledger_terms(self) -> dict[int, Terms]:
        """By row of the ledger, what height adds: for the panels, and for the cargo on them."""
        limits = self._instance.limits
        terms: dict[int, Terms] = defaultdict(list)
        for (floor, leg), (levels, columns) in self._levels.items():
            loads = self._loads_by_level(floor, leg, columns)
            for row in np.flatnonzero(
                (limits.leg == leg) & np.isin(limits.figure, (TENDER, STIFF))
            ):
                terms[int(row)] += zip(
                    columns.tolist(), levels * limits.hoisted(floor)[row], strict=True
                )
                terms[int(row)] += zip(loads.tolist(), levels * limits.scale[row], strict=True)
        return terms

    def hung(self, solution: Solution, values: Floats) -> Solution:
        for floor in dict.fromkeys(floor for floor, _ in self._levels):
            chosen = (self._levels[floor, leg] for leg in range(self._instance.legs))
            caps = tuple(float(levels[values[columns].argmax()]) for levels, columns in chosen)
            solution = solution.changing(floor, FloorLayout(solution.layouts[floor].blocks, caps))
        return solution

    def _useful_levels(self, floor: ParkingFloor, panel: Panel) -> Floats:
        heights = np.array([f.parking.driving.height for f in self._instance.cargo.groups])
        room = np.unique(heights) + floor.rules.overhead_gap_m
        ends = [panel.min_height_m, panel.max_height_m]
        levels = np.array(
            panel.levels_m
            or [*ends, *(room + panel.thickness_m), *(floor.deck.clear_height_m - room)]
        )
        pins = [h for (name, _), h in self._instance.hoisting.pins.items() if name == panel.id]
        levels = levels.round(9)
        return np.unique([*levels[(levels >= ends[0]) & (levels <= ends[1])], *pins])

    def _bar(
        self,
        floor_cells: FloorCells,
        choices: list[CellColumns],
        only: set[int] | None,
        levels: list[int],
    ) -> None:
        if not levels or only == set():
            return
        rows = {
            tuple(c for c in row if only is None or c in only): 0
            for row in floor_cells.packings(choices)
        }
        for row in filter(None, rows):
            self._milp.add_row([*row, *levels], 1.0, 1.0)

    def _hold_still(self, floor: int, floor_cells: FloorCells) -> None:
        for port in range(1, self._instance.legs):
            riders = [
                choice
                for choice in floor_cells.choices
                if choice.stay.first < port < choice.stay.last
            ]
            if not riders:
                continue
            ridden = self._milp.add_column()
            for row in floor_cells.packings(riders):
                self._milp.add_row([*row, ridden], [1.0] * len(row) + [-1.0], 0.0)
            for before, after in zip(
                self._levels[floor, port - 1][1], self._levels[floor, port][1], strict=True
            ):
                self._milp.add_row([before, after, ridden], [1.0, -1.0, 1.0], 1.0)

    def _loads_by_level(self, floor: int, leg: int, levels: Ints) -> Ints:
        """The tonnes on a panel at each height, which makes height times weight linear."""
        weight = self._instance.cargo.weight
        aboard = [
            c for c in self._model.choices if c.floor == floor and c.stay.overlaps(leg, leg + 1)
        ]
        terms = [(int(column), float(weight[c.units[0]])) for c in aboard for column in c.columns]
        most = min(sum(tonnes for _, tonnes in terms), self._instance.project.ship.max_cargo_t)
        loads = self._milp.add_columns(np.zeros(len(levels)), most, integer=False)
        self._milp.add_terms([*terms, *((int(load), -1.0) for load in loads)], 0.0, "=")
        for load, level in zip(loads, levels, strict=True):
            self._milp.add_row([load, level], [1.0, -most], 0.0)
        return loads


def _height(choice: CellColumns) -> float:
    return choice.spots.parking.driving.height
