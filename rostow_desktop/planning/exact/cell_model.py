"""The paper's whole model on its grids. docs/model.md states the equations."""

from collections import defaultdict
from functools import cache
from itertools import combinations, combinations_with_replacement

import numpy as np

from rostow_desktop.model import InputError, limits
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.exact.access_rows import AccessRows
from rostow_desktop.planning.exact.cell_grids import grid
from rostow_desktop.planning.exact.cells import CellColumns, FloorCells, columns_of
from rostow_desktop.planning.exact.panel_rows import PanelRows
from rostow_desktop.planning.problem.boxes import Floats, Ints, bounds_at, grown, meeting
from rostow_desktop.planning.problem.cargo_groups import CargoGroup, ParkingClass
from rostow_desktop.planning.problem.milp import Milp
from rostow_desktop.planning.problem.solution import Solution, Spots, Stay

_RESTOW_FARES = 1e-3


class CellModel:
    """The MILP for an instance and its `fixed` units. `tapers` adds turned cells to the grids."""

    def __init__(self, instance: Instance, fixed: Solution, tapers: bool = True) -> None:
        self._instance = instance
        self._fixed = fixed
        self._tapers = tapers
        self._grid = cache(self._grid_for)
        self.milp = Milp()
        self.choices: list[CellColumns] = []
        self.must_rows: list[int] = []
        for floor, stay, block in fixed.blocks():
            for one in (block.part(slice(index, index + 1)) for index in range(len(block.units))):
                self._offer(floor, stay, one.spots, one.units)
        alike = [units for group in instance.cargo.groups for units in self._alike(group)]
        self._by_units = [choices for choices in map(self._offer_grids, alike) if choices]
        floors = range(len(instance.floors))
        cells = [FloorCells([c for c in self.choices if c.floor == floor]) for floor in floors]
        self._panels = PanelRows(instance, self.milp, cells)
        for floor_cells in cells:
            self._forbid_overlaps(floor_cells)
        AccessRows(instance, self.milp, cells, self._panels).add()
        for choices in self._by_units:
            self._add_counts(choices)
        self._add_separation()
        self._add_limits()

    def solution(self, values: Floats) -> Solution:
        """With the chosen cells. A restowed unit goes on from where its stay ends."""
        solution = self._fixed
        for choices in self._by_units:
            waiting = defaultdict(list, {choices[0].stay.group.first: choices[0].units.tolist()})
            for choice in sorted(choices, key=lambda choice: choice.stay.first):
                queue = waiting[choice.stay.first]
                places = choice.spots.places[values[choice.columns] > 0.5][: len(queue)]
                units = [queue.pop(0) for _ in places]
                waiting[choice.stay.last] += units
                solution = solution.adding(choice.floor, choice.stay, places, np.array(units))
        return self._panels.hung(solution, values)

    def waive_must_loads(self) -> None:
        """Each must-load unit now outbids all the optional cargo, instead of having to go."""
        for row in self.must_rows:
            columns, coefficients, _, bound = self.milp.rows[row]
            self.milp.rows[row] = columns, coefficients, "<", bound
            for column in columns:
                self.milp.objective[column] += self._instance.cargo.bonus

    def prefer_short_drives(self, least: float) -> None:
        """Among the plans that gain `least`, seeks the one with the least driving."""
        objective = np.array(self.milp.objective)
        self.milp.add_row(np.arange(len(objective)), objective, least - 1e-6, ">")
        objective[:] = 0
        for choice in self.choices:
            drive = self._instance.drive_m(choice.floor, choice.stay, choice.spots.places)
            objective[choice.columns] = -drive
        self.milp.objective = objective.tolist()

    def _alike(self, group: CargoGroup) -> list[Ints]:
        cargo = self._instance.cargo
        units = self._fixed.ashore(group)
        table = np.stack([cargo.value, cargo.weight, cargo.vcg, cargo.ahead, cargo.height], axis=1)
        kinds = np.unique(table[units], axis=0, return_inverse=True)[1].ravel()
        return [units[kinds == kind] for kind in np.unique(kinds)]

    def _grid_for(self, floor: int, parking: ParkingClass) -> Spots:
        patrol = self._instance.project.rules.patrol_gaps
        return Spots(parking, grid(self._instance.floors[floor], parking, patrol, self._tapers))

    def _offer_grids(self, units: Ints) -> list[CellColumns]:
        instance = self._instance
        group = instance.cargo.groups[instance.group_of[units[0]]]
        every_port = range(group.first, group.last + 1)
        ports = every_port if instance.project.rules.restow else (group.first, group.last)
        choices = []
        for floor in range(len(instance.floors)):
            spots = self._grid(floor, group.parking)
            for stay in (Stay(group, *span) for span in combinations(ports, 2) if len(spots)):
                drivable = instance.access.drivable(instance.empty, floor, stay, spots)
                if drivable.any():
                    choices.append(self._offer(floor, stay, spots, units))
                    for column in choices[-1].columns[~drivable]:
                        self.milp.upper[column] = 0.0
        return choices

    def _offer(self, floor: int, stay: Stay, spots: Spots, units: Ints) -> CellColumns:
        """The objective: revenue, less the cost of distance. Fixed units' cells are chosen."""
        instance, cargo = self._instance, self._instance.cargo
        if len(self.milp.objective) + len(spots) > limits.MAX_CELLS:
            raise InputError(
                f"the exact model has over {limits.MAX_CELLS:,} cells; use the default method"
            )
        loading = stay.first == stay.group.first
        gain = cargo.worth[units[0]] if loading else -_RESTOW_FARES * cargo.fare
        cost = instance.settings.distance_cost * instance.drive_m(floor, stay, spots.places)
        columns = self.milp.add_columns(gain - cost, lower=1.0 if stay.fixing else 0.0)
        self.choices.append(CellColumns(floor, stay, spots, units, columns))
        return self.choices[-1]

    def _forbid_overlaps(self, cells: FloorCells) -> None:
        """A row for each clique, which is far tighter than the paper's big-M rows."""
        legs = sorted({choice.stay.first for choice in cells.choices})
        for row in dict.fromkeys(row for leg in legs for row in cells.packings(cells.aboard(leg))):
            free = [column for column in row if not self.milp.lower[column]]
            if len(row) > 1 and free:
                self.milp.add_row(free, 1.0, 1.0 if len(free) == len(row) else 0.0)

    def _add_counts(self, choices: list[CellColumns]) -> None:
        """How many go, and that all stay aboard. One column covers a stay, so none can shift."""
        group, units = choices[0].stay.group, choices[0].units
        loading = columns_of([choice for choice in choices if choice.stay.first == group.first])
        if self._instance.cargo.must[units[0]]:
            self.must_rows.append(self.milp.add_row(loading, 1.0, len(units), "="))
        else:
            self.milp.add_row(loading, 1.0, len(units))
        for port in range(group.first + 1, group.last):
            off = columns_of([choice for choice in choices if choice.stay.last == port])
            on = columns_of([choice for choice in choices if choice.stay.first == port])
            if len(off) + len(on):
                self.milp.add_row([*off, *on], [1.0] * len(off) + [-1.0] * len(on), 0.0, "=")

    def _add_separation(self) -> None:
        """A unit in a cell shuts every cell that is too near for another."""
        rivals = self._instance.separation.rivals
        choices = [choice for choice in self.choices if rivals(choice.floor, choice.spots.parking)]
        for one, other in combinations_with_replacement(choices, 2):
            gap = rivals(one.floor, one.spots.parking).get((other.floor, other.spots.parking))
            chosen = one.stay.fixing and other.stay.fixing
            if not gap or chosen or not one.stay.overlaps(other.stay.first, other.stay.last):
                continue
            ours, theirs = (bounds_at(c.spots.places, *c.spots.parking.body) for c in (one, other))
            for column, near in zip(one.columns, meeting(ours, grown(theirs, *gap)), strict=True):
                shut = other.columns[near & (other.columns != column)]
                if most := min(len(shut), len(other.units)):
                    self.milp.add_row([column, *shut], [most, *np.ones(len(shut))], most)

    def _add_limits(self) -> None:
        table = self._instance.limits
        parts = [table.coefficients(c.floor, c.stay, c.sample, 0.0) for c in self.choices]
        coefficients = np.hstack([np.empty((len(table.bound), 0)), *parts])
        columns = columns_of(self.choices).tolist()
        hoisted = self._panels.limit_terms()
        for row, bound in enumerate(table.bound):
            self.milp.add_terms(
                [*zip(columns, coefficients[row], strict=True), *hoisted[row]], bound
            )
