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
from rostow_desktop.planning.constraints.access import ASHORE, Gate, Move, Reach, moves_of
from rostow_desktop.planning.constraints.aisles import step_back, swept
from rostow_desktop.planning.exact.cell_model import CellModel, Choice, Sheet
from rostow_desktop.planning.exact.panel_rows import PanelRows
from rostow_desktop.planning.problem.boxes import EPS, Floats, grown, shapes_at
from rostow_desktop.planning.problem.solution import Hold

Node = tuple[int, int]
"""A row and a column of a lattice."""


@dataclass
class Stretch:
    column: int
    box: Floats


class PathRows:
    def __init__(self, model: CellModel, sheets: dict[int, Sheet], panels: PanelRows) -> None:
        self._model, self._task, self._milp = model, model.task, model.milp
        self._sheets, self._panels = sheets, panels

    def add(self) -> None:
        movers: dict[Move, dict[int, list[Choice]]] = defaultdict(lambda: defaultdict(list))
        for choice in self._model.choices:
            for move in moves_of(choice.stay)[choice.stay.hold == Hold.LOADED :]:
                movers[move][choice.floor].append(choice)
        for move, by_floor in movers.items():
            if self._can_be_blocked(move):
                self._add_tree(move, by_floor)

    def _can_be_blocked(self, move: Move) -> bool:
        panels = (floor.index for floor in self._task.floors if floor.panel)
        return any(self._stayers(floor, move) for floor in self._sheets) or any(
            self._panels.too_low(panel, move.leg, move.envelope.height) for panel in panels
        )

    def _stayers(self, floor: int, move: Move) -> list[Choice]:
        choices = self._sheets[floor].choices if floor in self._sheets else []
        return [choice for choice in choices if choice.stay.parked_at(move.port, move.leg)]

    def _add_tree(self, move: Move, movers: dict[int, list[Choice]]) -> None:
        """Far floors come first, since each adds its ramp to the goals of the floor before it."""
        goals: dict[int, dict[Node, list[int]]] = defaultdict(lambda: defaultdict(list))
        for floor, gates in reversed(self._entrances(move).items()):
            reach = self._open_floor(floor, move, gates)
            for choice in movers.get(floor, ()):
                self._add_goals(reach, choice, goals[floor])
            stretches, roots = self._grow(reach, goals[floor])
            self._close(floor, move, reach, stretches)
            for node, column in roots.items():
                bit = 1 << (node[0] * reach.lattice.width + node[1])
                source, gate = next(
                    pair for pair in gates if reach.lattice.landings[pair[1].far_landing] & bit
                )
                if source != ASHORE:
                    goals[source][self._ramp_node(source, move, gate)].append(column)

    def _entrances(self, move: Move) -> dict[int, list[tuple[int, Gate]]]:
        """By floor, nearest first: the ramps that first reach it, and where they come from."""
        traffic = self._task.traffic
        found: dict[int, list[tuple[int, Gate]]] = {ASHORE: []}
        usable = traffic.in_use[move.port] & move.envelope.ramps
        layer = [ASHORE]
        while layer:
            fresh = defaultdict(list)
            for source in layer:
                exits = (
                    self._open_floor(source, move, found[source]).exits
                    if source != ASHORE
                    else None
                )
                for gate in traffic.gates[source]:
                    if (
                        gate.floor not in found
                        and gate.ramp in usable
                        and (exits is None or gate.landing in exits)
                    ):
                        fresh[gate.floor].append((source, gate))
            found |= fresh
            layer = list(fresh)
        del found[ASHORE]
        self._gates = found
        return found

    def _open_floor(self, floor: int, move: Move, gates: list[tuple[int, Gate]]) -> Reach:
        lattice = self._task.traffic.lattice(floor, move.envelope)
        return Reach(
            lattice, (lattice.open, lattice.open), frozenset(gate.far_landing for _, gate in gates)
        )

    def _ramp_node(self, floor: int, move: Move, gate: Gate) -> Node:
        reach = self._open_floor(floor, move, self._gates[floor])
        lattice, (x, y) = reach.lattice, self._task.traffic.landings[floor][gate.landing]
        rows, columns = np.nonzero(lattice.to_grid(lattice.landings[gate.landing] & reach.bits))
        nearest = np.hypot(lattice.xs[columns] - x, lattice.ys[rows] - y).argmin()
        return int(rows[nearest]), int(columns[nearest])

    def _add_goals(self, reach: Reach, choice: Choice, goals: dict[Node, list[int]]) -> None:
        lattice, price = reach.lattice, self._task.settings.blocking_cost
        points = reach.points(choice.spots)
        rows, columns = np.divmod(points, lattice.width)
        x, y, _ = choice.spots.places.T
        away = np.hypot(lattice.xs[columns] - x, 10 * (lattice.ys[rows] - y))
        away[~lattice.to_grid(reach.bits).ravel()[points]] = np.inf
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
    ) -> tuple[list[Stretch], dict[Node, int]]:
        """The stretches from the goals back to the ramps, and the column at each ramp's end."""
        lattice, stretches = reach.lattice, []
        layers = [(True, reach.start), *lattice.spread(reach.masks, reach.start, True)]
        grids, free = [lattice.to_grid(bits) for _, bits in layers], lattice.to_grid(lattice.open)
        for (across, _), earlier in zip(layers[:0:-1], grids[-2::-1], strict=True):
            lines = defaultdict(list)
            for node in [node for node in goals if not earlier[node]]:
                turn = step_back(node, across, free, earlier)
                lines[turn, node > turn].append(node)
            for (turn, onward), nodes in lines.items():
                nodes.sort(reverse=onward)
                for node, parent in zip(nodes, [*nodes[1:], turn], strict=True):
                    stretches.append(
                        self._stretch(swept(lattice, node, parent, across), goals.pop(node))
                    )
                    goals[parent].append(stretches[-1].column)
        roots = {
            node: self._stretch(swept(lattice, node, node, False), needs)
            for node, needs in goals.items()
        }
        return [*stretches, *roots.values()], {node: root.column for node, root in roots.items()}

    def _stretch(self, box: Floats, needed_by: list[int]) -> Stretch:
        column = self._milp.add_column(0.0, 1.0, integer=False)
        for other in needed_by:
            self._milp.add_row([other, column], [1.0, -1.0], 0.0)
        return Stretch(column, box)

    def _close(self, floor: int, move: Move, reach: Reach, stretches: list[Stretch]) -> None:
        if not stretches:
            return
        boxes = grown(np.array([stretch.box for stretch in stretches]), -2 * EPS, -2 * EPS)
        closers = [(grown(boxes, 0.0, 0.0), *pair) for pair in self._parked(floor, move)]
        # Only the vehicle's own breadth has to pass under a panel, as in the lattice.
        narrow = grown(boxes, min((move.envelope.breadth - move.envelope.length) / 2, 0.0), 0.0)
        for index, panel in self._task.floors[floor].overhead.items():
            if low := self._panels.too_low(index, move.leg, move.envelope.height):
                closers.append((narrow, [polygon(panel.outline)], [low]))
        for where, shapes, columns in closers:
            ways = shapely.box(*where[:, [0, 2, 1, 3]].T)
            for way, closer in shapely.STRtree(shapes).query(ways, "intersects").T.tolist():
                self._milp.add_row([stretches[way].column, *columns[closer]], 1.0, 1.0)

    def _parked(self, floor: int, move: Move) -> list[tuple[list[object], list[list[int]]]]:
        """For each set of cells: the bodies in them, and the columns that would keep each there."""
        by_spots = defaultdict(list)
        for choice in self._stayers(floor, move):
            by_spots[choice.spots].append(choice.columns)
        return [
            (list(shapes_at(spots.places, *spots.shape.body)), np.stack(columns, axis=1).tolist())
            for spots, columns in by_spots.items()
        ]
