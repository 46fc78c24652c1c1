"""The MILP on cells that the exact method and the search's windows have in common."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.problem.boxes import EPS, Floats, Ints, boxes_at, grown, shapes_at
from rostow_desktop.planning.problem.milp import Milp
from rostow_desktop.planning.problem.solution import Block, Solution, Spots, Stay


@dataclass(frozen=True, eq=False)
class CellColumns:
    """A binary for each of some cells: whether one of `units`, all alike, stands there."""

    floor: int
    stay: Stay
    spots: Spots
    units: Ints
    columns: Ints

    @property
    def sample(self) -> Block:
        return Block(self.spots, np.repeat(self.units[:1], len(self.spots)))


@dataclass(frozen=True)
class FloorCells:
    """The cells of one floor, numbered. `cliques` are the sets of cells that share a point."""

    choices: list[CellColumns]
    starts: dict[Spots, int]
    cliques: list[Ints]

    def columns_by_cell(self, choices: list[CellColumns]) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in range(sum(map(len, self.starts)))]
        for choice in choices:
            for cell, column in enumerate(choice.columns.tolist(), self.starts[choice.spots]):
                found[cell].append(column)
        return found

    def packings(self, choices: list[CellColumns]) -> Iterator[list[int]]:
        """Sets of columns of which at most one can be chosen, if `choices` are aboard together."""
        by_cell = self.columns_by_cell(choices)
        rows = {
            tuple(c for cell in clique.tolist() for c in by_cell[cell]): 0
            for clique in self.cliques
        }
        return (list(row) for row in rows if row)


class CellModel:
    def __init__(self, instance: Instance) -> None:
        self.instance, self.milp = instance, Milp()
        self.choices: list[CellColumns] = []

    def offer(
        self, floor: int, stay: Stay, spots: Spots, units: Ints, objective: Floats
    ) -> CellColumns:
        """Cells that fixed units stand in are chosen already."""
        columns = self.milp.add_columns(objective, lower=float(bool(stay.fixing)))
        self.choices.append(CellColumns(floor, stay, spots, units, columns))
        return self.choices[-1]

    def sheets(self) -> dict[int, FloorCells]:
        by_floor = defaultdict(list)
        for choice in self.choices:
            by_floor[choice.floor].append(choice)
        return {floor: _floor_cells(choices) for floor, choices in by_floor.items()}

    def forbid_overlaps(self, floor_cells: FloorCells) -> None:
        """Equation 2, as a row for each clique: far tighter than the paper's big-M rows."""
        seen = set()
        for leg in sorted({choice.stay.first for choice in floor_cells.choices}):
            aboard = [
                choice for choice in floor_cells.choices if choice.stay.overlaps(leg, leg + 1)
            ]
            for row in floor_cells.packings(aboard):
                free = [column for column in row if not self.milp.lower[column]]
                if len(row) > 1 and free and tuple(row) not in seen:
                    seen.add(tuple(row))
                    self.milp.add_row(free, 1.0, float(len(free) == len(row)))

    def by_units(self) -> list[list[CellColumns]]:
        """The free choices, grouped by the units that they share."""
        sets = defaultdict(list)
        for choice in self.choices:
            if not choice.stay.fixing:
                sets[int(choice.units[0])].append(choice)
        return list(sets.values())

    def ledger_factors(self, lifts: dict[int, tuple[float, ...]]) -> Floats:
        """A row for each of the ledger's, and a column for each column of the choices, in turn."""
        limits, parts = self.instance.limits, []
        for choice in self.choices:
            lift = lifts[choice.floor][choice.stay.first] if choice.floor in lifts else 0.0
            figures = limits.figures(choice.floor, choice.sample, lift)
            parts.append(limits.coefficients(choice.floor, choice.stay, figures, slice(None)))
        return np.concatenate([np.empty((len(limits.leg), 0)), *parts], axis=1)

    def columns(self, choices: list[CellColumns] | None = None) -> Ints:
        chosen = self.choices if choices is None else choices
        return np.concatenate([np.empty(0, dtype=int), *(choice.columns for choice in chosen)])

    def stowed(self, solution: Solution, values: Floats) -> Solution:
        """Adds the chosen cells. A restowed unit goes on from where its stay ends."""
        for choices in self.by_units():
            waiting = defaultdict(list, {choices[0].stay.group.first: choices[0].units.tolist()})
            for choice in sorted(choices, key=lambda choice: choice.stay.first):
                places, queue = (
                    choice.spots.places[values[choice.columns] > 0.5],
                    waiting[choice.stay.first],
                )
                units, queue[:] = queue[: len(places)], queue[len(places) :]
                waiting[choice.stay.last] += units
                if units:
                    block = Block(
                        Spots(choice.spots.parking, places[: len(units)]), np.array(units)
                    )
                    solution = solution.changing(
                        choice.floor, solution.layouts[choice.floor].adding(choice.stay, block)
                    )
        return solution


def _floor_cells(choices: list[CellColumns]) -> FloorCells:
    all_spots = list(dict.fromkeys(choice.spots for choice in choices))
    starts = dict(zip(all_spots, np.cumsum([0, *map(len, all_spots)]).tolist(), strict=False))
    boxes = np.concatenate(
        [boxes_at(s.places[:, 0], s.places[:, 1], *s.parking.cell) for s in all_spots]
    )
    turned = np.concatenate([spots.places[:, 2] != 0 for spots in all_spots])
    straight = np.flatnonzero(~turned)
    found = [straight[clique] for clique in cliques(grown(boxes[straight], -2 * EPS, -2 * EPS))]
    if turned.any():
        cells = np.concatenate(
            [shapes_at(spots.places, *spots.parking.cell) for spots in all_spots]
        )
        one, other = shapely.STRtree(cells).query(cells[turned], "intersects")
        found += [np.unique(pair) for pair in zip(np.flatnonzero(turned)[one], other, strict=True)]
    return FloorCells(choices, starts, found)


def cliques(boxes: Floats) -> list[Ints]:
    """Every greatest set of boxes that share a point, and a few sets that are not greatest."""
    found = []
    starts = np.unique(boxes[:, 0])
    for x, after in zip(starts, [*starts[1:], np.inf], strict=False):
        crossing = np.flatnonzero((boxes[:, 0] <= x) & (x < boxes[:, 1]))
        _, fore, low, high = boxes[crossing].T
        if not (fore <= after).any():
            continue
        ys = np.unique(low)
        inside = (low <= ys[:, None]) & (ys[:, None] < high)
        # A set is greatest where it cannot move on, in x or in y, without losing a member.
        ending = (inside & (high <= np.append(ys[1:], np.inf)[:, None])).any(axis=1)
        found += [crossing[row] for row in inside[ending & (inside & (fore <= after)).any(axis=1)]]
    return found
