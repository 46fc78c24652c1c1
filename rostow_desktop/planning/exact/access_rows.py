"""No shifting in the exact model (equation 7), as a tree of paths from the shore.

Each stretch of the tree has a column that is 1 if it is open, and is no more open than the
stretch before it. A unit that moves needs its stretch open; a unit that stays closes those
that it stands in. Paths turn as seldom as they can, and first of all near the ramp.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import shapely

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.planning.constraints.access import ASHORE, Movement, RampArc, Reach, moves_of
from rostow_desktop.planning.constraints.aisles import step_back, swept
from rostow_desktop.planning.exact.cell_model import CellColumns, CellModel, FloorCells
from rostow_desktop.planning.exact.panel_rows import PanelRows
from rostow_desktop.planning.problem.boxes import EPS, Floats, grown, shapes_at
from rostow_desktop.planning.problem.solution import Fixing

Node = tuple[int, int]
"""A row and a column of a grid."""


@dataclass
class PathSegment:
    column: int
    box: Floats


class PathRows:
    def __init__(self, model: CellModel, sheets: dict[int, FloorCells], panels: PanelRows) -> None:
        self._model, self._instance, self._milp = model, model.instance, model.milp
        self._sheets, self._panels = sheets, panels

    def add(self) -> None:
        movers: dict[Movement, dict[int, list[CellColumns]]] = defaultdict(
            lambda: defaultdict(list)
        )
        for choice in self._model.choices:
            for move in moves_of(choice.stay)[choice.stay.fixing == Fixing.LOADED :]:
                movers[move][choice.floor].append(choice)
        for move, by_floor in movers.items():
            if self._can_be_blocked(move):
                self._add_tree(move, by_floor)

    def _can_be_blocked(self, move: Movement) -> bool:
        panels = (floor.index for floor in self._instance.floors if floor.panel)
        return any(self._stayers(floor, move) for floor in self._sheets) or any(
            self._panels.too_low(panel, move.leg, move.driving.height) for panel in panels
        )

    def _stayers(self, floor: int, move: Movement) -> list[CellColumns]:
        choices = self._sheets[floor].choices if floor in self._sheets else []
        return [choice for choice in choices if choice.stay.parked_at(move.port, move.leg)]

    def _add_tree(self, move: Movement, movers: dict[int, list[CellColumns]]) -> None:
        """Far floors come first, since each adds its ramp to the goals of the floor before it."""
        goals: dict[int, dict[Node, list[int]]] = defaultdict(lambda: defaultdict(list))
        for floor, arcs in reversed(self._entrances(move).items()):
            reach = self._open_floor(floor, move, arcs)
            for choice in movers.get(floor, ()):
                self._add_goals(reach, choice, goals[floor])
            stretches, roots = self._grow(reach, goals[floor])
            self._close(floor, move, reach, stretches)
            for node, column in roots.items():
                bit = 1 << (node[0] * reach.grid.width + node[1])
                source, arc = next(
                    pair for pair in arcs if reach.grid.landings[pair[1].far_landing] & bit
                )
                if source != ASHORE:
                    goals[source][self._ramp_node(source, move, arc)].append(column)

    def _entrances(self, move: Movement) -> dict[int, list[tuple[int, RampArc]]]:
        """By floor, nearest first: the ramps that first reach it, and where they come from."""
        access = self._instance.access
        found: dict[int, list[tuple[int, RampArc]]] = {ASHORE: []}
        usable = access.in_use[move.port] & move.driving.ramps
        layer = [ASHORE]
        while layer:
            fresh = defaultdict(list)
            for source in layer:
                exits = (
                    self._open_floor(source, move, found[source]).exits
                    if source != ASHORE
                    else None
                )
                for arc in access.arcs[source]:
                    if (
                        arc.floor not in found
                        and arc.ramp in usable
                        and (exits is None or arc.landing in exits)
                    ):
                        fresh[arc.floor].append((source, arc))
            found |= fresh
            layer = list(fresh)
        del found[ASHORE]
        self._arcs = found
        return found

    def _open_floor(self, floor: int, move: Movement, arcs: list[tuple[int, RampArc]]) -> Reach:
        grid = self._instance.access.grid(floor, move.driving)
        return Reach(grid, (grid.open, grid.open), frozenset(arc.far_landing for _, arc in arcs))

    def _ramp_node(self, floor: int, move: Movement, arc: RampArc) -> Node:
        reach = self._open_floor(floor, move, self._arcs[floor])
        grid, (x, y) = reach.grid, self._instance.access.landings[floor][arc.landing]
        rows, columns = np.nonzero(grid.to_grid(grid.landings[arc.landing] & reach.bits))
        nearest = np.hypot(grid.xs[columns] - x, grid.ys[rows] - y).argmin()
        return int(rows[nearest]), int(columns[nearest])

    def _add_goals(self, reach: Reach, choice: CellColumns, goals: dict[Node, list[int]]) -> None:
        grid, price = reach.grid, self._instance.settings.blocking_cost
        points = reach.points(choice.spots)
        rows, columns = np.divmod(points, grid.width)
        x, y, _ = choice.spots.places.T
        away = np.hypot(grid.xs[columns] - x, 10 * (grid.ys[rows] - y))
        away[~grid.to_grid(reach.bits).ravel()[points]] = np.inf
        for cell, column in enumerate(choice.columns.tolist()):
            nearest = away[:, cell].argmin()
            if np.isinf(away[nearest, cell]):
                self._milp.upper[column] = self._milp.lower[column]
                continue
            if price is not None:
                # The paper's other approach: a unit either has its way open, or pays.
                needs, pays = self._milp.add_column(0.0, 1.0, False), self._milp.add_column(-price)
                self._milp.add_row([column, needs, pays], [1.0, -1.0, -1.0], 0.0)
                column = needs
            goals[int(rows[nearest, cell]), int(columns[nearest, cell])].append(column)

    def _grow(
        self, reach: Reach, goals: dict[Node, list[int]]
    ) -> tuple[list[PathSegment], dict[Node, int]]:
        """The stretches from the goals back to the ramps, and the column at each ramp's end."""
        grid, stretches = reach.grid, []
        layers = [(True, reach.start), *grid.spread(reach.masks, reach.start, True)]
        reached, free = [grid.to_grid(bits) for _, bits in layers], grid.to_grid(grid.open)
        for (across, _), earlier in zip(layers[:0:-1], reached[-2::-1], strict=True):
            lines = defaultdict(list)
            for node in [node for node in goals if not earlier[node]]:
                turn = step_back(node, across, free, earlier)
                lines[turn, node > turn].append(node)
            for (turn, onward), nodes in lines.items():
                nodes.sort(reverse=onward)
                for node, parent in zip(nodes, [*nodes[1:], turn], strict=True):
                    stretches.append(
                        self._stretch(swept(grid, node, parent, across), goals.pop(node))
                    )
                    goals[parent].append(stretches[-1].column)
        roots = {
            node: self._stretch(swept(grid, node, node, False), needs)
            for node, needs in goals.items()
        }
        return [*stretches, *roots.values()], {node: root.column for node, root in roots.items()}

    def _stretch(self, box: Floats, needed_by: list[int]) -> PathSegment:
        column = self._milp.add_column(0.0, 1.0, integer=False)
        for other in needed_by:
            self._milp.add_row([other, column], [1.0, -1.0], 0.0)
        return PathSegment(column, box)

    def _close(
        self, floor: int, move: Movement, reach: Reach, stretches: list[PathSegment]
    ) -> None:
        if not stretches:
            return
        boxes = grown(np.array([stretch.box for stretch in stretches]), -2 * EPS, -2 * EPS)
        closers = [(grown(boxes, 0.0, 0.0), *pair) for pair in self._parked(floor, move)]
        # Only the vehicle's own breadth has to pass under a panel, as in the grid.
        narrow = grown(boxes, min((move.driving.breadth - move.driving.length) / 2, 0.0), 0.0)
        for index, panel in self._instance.floors[floor].overhead.items():
            if low := self._panels.too_low(index, move.leg, move.driving.height):
                closers.append((narrow, [polygon(panel.outline)], [low]))
        for where, classes, columns in closers:
            ways = shapely.box(*where[:, [0, 2, 1, 3]].T)
            for way, closer in shapely.STRtree(classes).query(ways, "intersects").T.tolist():
                self._milp.add_row([stretches[way].column, *columns[closer]], 1.0, 1.0)

    def _parked(self, floor: int, move: Movement) -> list[tuple[list[object], list[list[int]]]]:
        """For each set of cells: the bodies in them, and the columns that would keep each there."""
        by_spots = defaultdict(list)
        for choice in self._stayers(floor, move):
            by_spots[choice.spots].append(choice.columns)
        return [
            (list(shapes_at(spots.places, *spots.parking.body)), np.stack(columns, axis=1).tolist())
            for spots, columns in by_spots.items()
        ]
