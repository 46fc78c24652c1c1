"""Set-partitioning recombination: CBC picks the best set of changes from all that were seen.

A column is a whole layout for one floor, or an exchange of a few of its units. That joins what
the workers found, and moves scarce cargo to where it fits best, which no single step can do.
"""

from collections import defaultdict
from collections.abc import Callable
from itertools import combinations
from random import Random

import numpy as np
from numpy.typing import ArrayLike

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.limit_repair import promoted
from rostow_desktop.planning.heuristic.allocation_lp import add_demand, add_preferences
from rostow_desktop.planning.heuristic.exchanges import Exchange, ExchangePool
from rostow_desktop.planning.heuristic.parameters import RECOMBINATION
from rostow_desktop.planning.problem.boxes import Floats
from rostow_desktop.planning.problem.caching import memoised
from rostow_desktop.planning.problem.milp import Milp
from rostow_desktop.planning.problem.solution import FloorLayout, Solution


class ColumnPool:
    """For each floor, the tidiest layout seen with each count of units by group.

    `duals`: by group, what one more place for it is worth.
    """

    def __init__(self, instance: Instance, fixed: Solution) -> None:
        self._instance = instance
        self._fixed = fixed
        self._pool: list[dict[bytes, FloorLayout]] = [{} for _ in instance.floors]
        self._exchanges = ExchangePool(instance)
        self.duals: Floats = np.zeros(len(instance.cargo.groups))

    def learn(self, duals: Floats) -> None:
        old = RECOMBINATION.smoothing if self.duals.any() else 0.0
        self.duals = old * self.duals + (1 - old) * duals

    def clear(self) -> None:
        self._pool = [{} for _ in self._pool]

    def add(self, solution: Solution, parent: Solution) -> None:
        self._exchanges.add(parent, solution)
        score = self._instance.layout_score
        for floor, layout in enumerate(solution.layouts):
            key = self._counts(layout).tobytes()
            known = self._pool[floor].setdefault(key, layout)
            if (
                known is not layout
                and score(layout, floor).tidiness >= score(known, floor).tidiness
            ):
                self._pool[floor][key] = layout

    def recombined(self, base: Solution, random: Random, exchanging: bool = True) -> Solution:
        """With the best set of changes that fit together. It may break a linear limit."""
        instance = self._instance
        exchanges = self._exchanges.offers(base, self.duals) if exchanging else []
        columns = [(e.floor, self._exchanges.applied(base, e).layouts[e.floor]) for e in exchanges]
        columns += [(f, one) for f, own in enumerate(base.layouts) for one in self._offers(f, own)]
        milp = self._model(base, columns)
        _add_conflicts(milp, exchanges, [floor for floor, _ in columns])
        order = sorted(range(len(columns)), key=lambda c: len(instance.ramps.beyond[columns[c][0]]))
        solution = base
        for _ in range(RECOMBINATION.solves if columns else 0):
            seed = random.getrandbits(20)
            values = milp.solve(
                RECOMBINATION.seconds, RECOMBINATION.nodes, [len(columns)], seed
            ).values
            if values is None:
                break
            solution = base
            picks = [column for column in order if values[column] > 0.5]
            for column in picks:
                floor, layout = columns[column]
                if solution.layouts[floor] is base.layouts[floor]:
                    trial = solution.changing(floor, layout)
                else:
                    trial = self._exchanges.applied(solution, exchanges[column])
                if fits(instance, solution, trial, floor):
                    solution = trial
                else:
                    milp.upper[column] = 0.0
                    if column < len(exchanges):
                        self._exchanges.refuse(exchanges[column])
                    else:
                        del self._pool[floor][self._counts(layout).tobytes()]
            if all(milp.upper[column] for column in picks):
                break
        return base if solution is base else self._trimmed(solution)

    @memoised
    def _counts(self, layout: FloorLayout) -> Floats:
        counts = np.zeros(len(self.duals))
        for stay, block in layout.blocks.items():
            counts[stay.group.index] += 0 if stay.fixing else len(block.units)
        return counts

    def _offers(self, floor: int, own: FloorLayout) -> list[FloorLayout]:
        """The pool keeps the layouts that are worth most at today's duals."""
        ranked = sorted(self._pool[floor].items(), key=lambda i: -self._counts(i[1]) @ self.duals)
        self._pool[floor] = dict(ranked[: RECOMBINATION.layouts])
        return [layout for layout in self._pool[floor].values() if layout is not own]

    def _model(self, base: Solution, columns: list[tuple[int, FloorLayout]]) -> Milp:
        """A binary for each change, then one that is always 1 for the solution as it is."""
        instance = self._instance

        def changes(figures: Callable[[FloorLayout, int], ArrayLike]) -> Floats:
            own = np.array([figures(layout, floor) for floor, layout in enumerate(base.layouts)])
            new = [np.subtract(figures(layout, floor), own[floor]) for floor, layout in columns]
            return np.array([*new, own.sum(axis=0)]).T

        milp = Milp()
        everything = milp.add_columns(changes(instance.layout_score)[1])
        milp.lower[-1] = 1.0
        counts = changes(lambda layout, _: self._counts(layout))
        for group, supply in zip(instance.cargo.groups, counts, strict=True):
            units = self._fixed.ashore(group)
            add_demand(milp, instance.cargo, units, everything, supply, RECOMBINATION.tiers)
        for sums, bound in zip(changes(instance.limits.sums), instance.limits.bound, strict=True):
            if sums[-1] + sums[:-1].clip(min=0).sum() > bound:
                milp.add_row(everything, sums, max(bound, sums[-1]) + 1e-6)
        soft = instance.preferences
        add_preferences(milp, instance, everything, changes(soft.sums), soft.bound)
        return milp

    def _trimmed(self, solution: Solution) -> Solution:
        """Mixed layouts may name one unit twice, or have more places than units."""
        solution = promoted(self._instance, solution)
        seen = np.zeros(len(solution.uses), dtype=bool)
        for floor, layout in enumerate(solution.layouts):
            kept = {}
            for stay, block in layout.blocks.items():
                if not stay.fixing:
                    kept[stay] = np.zeros(len(block.units), dtype=bool)
                    kept[stay][np.unique(block.units, return_index=True)[1]] = True
                    kept[stay] &= ~seen[block.units]
                    seen[block.units] = True
            solution = solution.changing(floor, layout.keeping(kept))
        return solution


def _add_conflicts(milp: Milp, exchanges: list[Exchange], floors: list[int]) -> None:
    """The columns are on `floors`: first the exchanges, then whole layouts, which go alone."""
    wholes = defaultdict(list)
    for column in range(len(exchanges), len(floors)):
        wholes[floors[column]].append(column)
    takers = defaultdict(list)
    for column, exchange in enumerate(exchanges):
        for key in exchange.removed.tolist():
            takers[exchange.floor, key].append(column)
    cliques = {(column,) for column in range(len(exchanges))} | set(map(tuple, takers.values()))
    paired = {pair for clique in cliques for pair in combinations(clique, 2)}
    for one, other in combinations(range(len(exchanges)), 2):
        if (one, other) not in paired and exchanges[one].clashes(exchanges[other]):
            cliques.add((one, other))
    for row in (*wholes.values(), *([*c, *wholes[floors[c[0]]]] for c in sorted(cliques))):
        if len(row) > 1:
            milp.add_row(row, 1.0, 1.0)


def fits(instance: Instance, before: Solution, after: Solution, floor: int) -> bool:
    """Whether a new layout for one floor suits the panels, cargo and traffic of the others."""
    access = instance.access
    for rule in instance.constraints:
        broken = not rule.holds(instance.floors[floor], after.layouts[floor])
        if broken and rule.holds(instance.floors[floor], before.layouts[floor]):
            return False
    touched = (floor, *instance.hoisting.beneath[floor])
    if instance.floors[floor].panel and not instance.hoisting.keeps_apart(after, floor):
        return False
    if not all(instance.hoisting.leaves_headroom(after, index) for index in touched):
        return False
    for stay, block in after.layouts[floor].blocks.items():
        if not stay.fixing and not access.drivable(after, floor, stay, block.spots).all():
            return False
    for index in touched:
        for move in access.moves_through(after, index):
            if any(at != floor for at, _, _ in access.cut_off(before, after, move, index)):
                return False
    return instance.separation.holds_for(after, floor)
