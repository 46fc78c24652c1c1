"""No blocking in the exact model, as a tree of paths from the shore.

Each segment of the tree has a column that is 1 if it is open, and is no more open than the
segment before it. A unit that moves needs its segment open; a unit that stays closes those
that it stands in. Paths turn as seldom as they can, and first of all near the ramp.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import shapely

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.constraints.access import Movement, Reach, moves_of
from rostow_desktop.planning.constraints.aisles import step_back, swept
from rostow_desktop.planning.exact.cells import CellColumns, FloorCells
from rostow_desktop.planning.exact.panel_rows import PanelRows
from rostow_desktop.planning.problem.boxes import EPS, Floats, grown, shapes_at
from rostow_desktop.planning.problem.milp import Milp
from rostow_desktop.planning.problem.ramps import ASHORE, RampArc

_ACROSS_WEIGHT = 10.0
"""A cell is reached from the grid point most nearly in its own lane."""

Node = tuple[int, int]
"""A row and a column of a drive grid."""
Goals = dict[Node, list[int]]
"""The columns that need each node to be open."""


class PathSegment(NamedTuple):
    """A straight piece of a path: whether it is open, and the box that a vehicle sweeps on it."""

    column: int
    box: Floats


class AccessRows:
    """Adds a tree for each movement that something could block."""

    def __init__(
        self, instance: Instance, milp: Milp, cells: list[FloorCells], panels: PanelRows
    ) -> None:
        self._instance = instance
        self._milp = milp
        self._cells = cells
        self._panels = panels

    def add(self) -> None:
        movers: dict[Movement, list[CellColumns]] = defaultdict(list)
        for choice in (choice for cells in self._cells for choice in cells.choices):
            for move in moves_of(choice.stay):
                movers[move].append(choice)
        for move, choices in movers.items():
            if any(self._can_be_blocked(floor, move) for floor in range(len(self._cells))):
                self._add_tree(move, choices)

    def _can_be_blocked(self, floor: int, move: Movement) -> bool:
        panels = self._instance.floors[floor].overhead
        low = (
            self._panels.too_low(floor, panel, move.leg, move.driving.height) for panel in panels
        )
        return bool(self._stayers(floor, move)) or any(low)

    def _stayers(self, floor: int, move: Movement) -> list[CellColumns]:
        return [
            one for one in self._cells[floor].choices if one.stay.parked_at(move.port, move.leg)
        ]

    def _add_tree(self, move: Movement, movers: list[CellColumns]) -> None:
        """Far floors come first, since each adds its ramp to the goals of the floor before it."""
        entrances = self._entrances(move)
        reaches = {floor: self._open_floor(move, arcs) for floor, arcs in entrances.items()}
        goals: dict[int, Goals] = defaultdict(lambda: defaultdict(list))
        for floor, reach in reversed(reaches.items()):
            for choice in (choice for choice in movers if choice.floor == floor):
                self._add_goals(reach, choice, goals[floor])
            segments, roots = self._grow(reach, goals[floor])
            self._close(floor, move, segments)
            too_high = self._panels.too_high(floor, move.leg, move.driving.height)
            for (row, column), root in roots.items():
                bit = 1 << (row * reach.grid.width + column)
                arc = next(
                    arc for arc in entrances[floor] if reach.grid.landings[arc.landing] & bit
                )
                if arc.source != ASHORE:
                    goals[arc.source][self._ramp_node(reaches[arc.source], arc)].append(root)
                if too_high:
                    self._milp.add_row([root, *too_high], 1.0, 1.0)

    def _entrances(self, move: Movement) -> dict[int, list[RampArc]]:
        """By floor, nearest first: the arcs that reach it over the fewest ramps."""
        found: dict[int, list[RampArc]] = defaultdict(list)
        fewest: dict[int, float] = {}

        def enter(arc: RampArc, count: float) -> Iterable[tuple[int, float]]:
            if fewest.setdefault(arc.floor, count) < count:
                return ()
            found[arc.floor].append(arc)
            return [(landing, count + 1) for landing in self._open_floor(move, [arc]).exits]

        ramps = self._instance.ramps
        ramps.walk(ramps.in_use[move.port] & move.driving.ramps, enter)
        return found

    def _open_floor(self, move: Movement, arcs: list[RampArc]) -> Reach:
        grid = self._instance.access.grid(arcs[0].floor, move.driving)
        return Reach(grid, (grid.open, grid.open), frozenset(arc.landing for arc in arcs))

    def _ramp_node(self, reach: Reach, arc: RampArc) -> Node:
        grid = reach.grid
        x, y = self._instance.ramps.landings[arc.source][arc.source_landing]
        rows, columns = np.nonzero(grid.to_grid(grid.landings[arc.source_landing] & reach.bits))
        nearest = np.hypot(grid.xs[columns] - x, grid.ys[rows] - y).argmin()
        return int(rows[nearest]), int(columns[nearest])

    def _add_goals(self, reach: Reach, choice: CellColumns, goals: Goals) -> None:
        grid = reach.grid
        price = self._instance.settings.blocking_cost
        points = grid.around(choice.spots)
        rows, columns = np.divmod(points, grid.width)
        x, y, _ = choice.spots.places.T
        away = np.hypot(grid.xs[columns] - x, _ACROSS_WEIGHT * (grid.ys[rows] - y))
        away[~grid.to_grid(reach.bits).ravel()[points]] = np.inf
        for cell, column in enumerate(choice.columns.tolist()):
            nearest = away[:, cell].argmin()
            if np.isinf(away[nearest, cell]):
                self._milp.upper[column] = self._milp.lower[column]
                continue
            needs = column
            if price is not None:
                # The paper's other approach: a unit either has its way open, or pays.
                needs = self._milp.add_column(integer=False)
                pays = self._milp.add_column(-price)
                self._milp.add_row([column, needs, pays], [1.0, -1.0, -1.0], 0.0)
            goals[int(rows[nearest, cell]), int(columns[nearest, cell])].append(needs)

    def _grow(self, reach: Reach, goals: Goals) -> tuple[list[PathSegment], dict[Node, int]]:
        """The segments from the goals back to the ramps, and the column at each ramp's end."""
        grid = reach.grid
        layers = [(True, reach.start), *grid.spread(reach.masks, reach.start, True)]
        reached = [grid.to_grid(bits) for _, bits in layers]
        free = grid.to_grid(grid.open)
        segments = []
        for (across, _), earlier in zip(layers[:0:-1], reached[-2::-1], strict=True):
            lines = defaultdict(list)
            for node in [node for node in goals if not earlier[node]]:
                turn = step_back(node, across, free, earlier)
                lines[turn, node > turn].append(node)
            for (turn, onward), nodes in lines.items():
                nodes.sort(reverse=onward)
                for node, parent in zip(nodes, [*nodes[1:], turn], strict=True):
                    segments.append(
                        self._segment(swept(grid, node, parent, across), goals.pop(node))
                    )
                    goals[parent].append(segments[-1].column)
        roots = {node: self._segment(swept(grid, node, node, False), goals[node]) for node in goals}
        return [*segments, *roots.values()], {node: root.column for node, root in roots.items()}

    def _segment(self, box: Floats, needed_by: list[int]) -> PathSegment:
        column = self._milp.add_column(integer=False)
        for other in needed_by:
            self._milp.add_row([other, column], [1.0, -1.0], 0.0)
        return PathSegment(column, box)

    def _close(self, floor: int, move: Movement, segments: list[PathSegment]) -> None:
        """Parked units and low panels close the segments that they meet."""
        if not segments:
            return
        boxes = grown(np.array([segment.box for segment in segments]), -2 * EPS, -2 * EPS)
        parked = defaultdict(list)
        for choice in self._stayers(floor, move):
            parked[choice.spots].append(choice.columns)
        closers = [
            (boxes, list(shapes_at(s.places, *s.parking.body)), np.stack(columns, axis=1).tolist())
            for s, columns in parked.items()
        ]
        # Only the vehicle's own breadth has to pass under a panel, as in the drive grid.
        narrow = grown(boxes, min((move.driving.breadth - move.driving.length) / 2, 0.0), 0.0)
        for index, panel in self._instance.floors[floor].overhead.items():
            if low := self._panels.too_low(floor, index, move.leg, move.driving.height):
                closers.append((narrow, [polygon(panel.outline)], [low]))
        for where, shapes, columns in closers:
            ways = shapely.box(*where[:, [0, 2, 1, 3]].T)
            for way, closer in shapely.STRtree(shapes).query(ways, "intersects").T.tolist():
                self._milp.add_row([segments[way].column, *columns[closer]], 1.0, 1.0)
