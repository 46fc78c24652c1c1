"""Set-partitioning recombination: CBC picks one layout for each floor from all that were seen.

That joins what the workers found on different floors, and moves scarce cargo to the floors
where it fits best, which no single step can do.
"""

from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.limit_repair import promoted
from rostow_desktop.planning.constraints.linear_limits import LinearLimits
from rostow_desktop.planning.heuristic.allocation_lp import add_demand, add_preferences
from rostow_desktop.planning.heuristic.parameters import RECOMBINATION
from rostow_desktop.planning.problem.boxes import Floats, Ints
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
        self.duals: Floats = np.zeros(len(instance.cargo.groups))

    def learn(self, duals: Floats) -> None:
        old = RECOMBINATION.smoothing if self.duals.any() else 0.0
        self.duals = old * self.duals + (1 - old) * duals

    def clear(self) -> None:
        self._pool = [{} for _ in self._pool]

    def add(self, solution: Solution) -> None:
        score = self._instance.layout_score
        for floor, layout in enumerate(solution.layouts):
            key = self._counts(layout).tobytes()
            known = self._pool[floor].setdefault(key, layout)
            if (
                known is not layout
                and score(layout, floor).tidiness >= score(known, floor).tidiness
            ):
                self._pool[floor][key] = layout

    def recombined(self, base: Solution, random: Random) -> Solution:
        """The best mix of layouts that fit in with those of `base`. It may break a limit."""
        offers = [self._offers(floor, layout) for floor, layout in enumerate(base.layouts)]
        milp, columns = self._model(offers)
        start = [found[0] for found in columns]
        solution = base
        for _ in range(RECOMBINATION.solves):
            seed = random.getrandbits(20)
            values = milp.solve(RECOMBINATION.seconds, RECOMBINATION.nodes, start, seed).values
            if values is None:
                break
            solution = base
            refused = False
            for floor in self._instance.ramps.far_first(range(len(offers))):
                pick = int(values[columns[floor]].argmax())
                trial = solution.changing(floor, offers[floor][pick])
                if trial is solution or fits(self._instance, solution, trial, floor):
                    solution = trial
                else:
                    milp.upper[columns[floor][pick]] = 0.0
                    refused = True
            if not refused:
                break
        return base if solution is base else self._trimmed(solution)

    @memoised
    def _counts(self, layout: FloorLayout) -> Floats:
        counts = np.zeros(len(self.duals))
        for stay, block in layout.blocks.items():
            counts[stay.group.index] += 0 if stay.fixing else len(block.units)
        return counts

    def _offers(self, floor: int, own: FloorLayout) -> list[FloorLayout]:
        """The floor's own layout first. The pool keeps those worth most at today's duals."""
        ranked = sorted(self._pool[floor].items(), key=lambda i: -self._counts(i[1]) @ self.duals)
        self._pool[floor] = dict(ranked[: RECOMBINATION.layouts])
        return [own, *(layout for layout in self._pool[floor].values() if layout is not own)]

    def _model(self, offers: list[list[FloorLayout]]) -> tuple[Milp, list[Ints]]:
        instance = self._instance
        milp = Milp()
        columns = []
        for floor, layouts in enumerate(offers):
            columns.append(milp.add_columns([instance.layout_score(x, floor)[1] for x in layouts]))
            milp.add_row(columns[-1], 1.0, 1.0, "=")
        everything = np.concatenate(columns)
        counts = np.array([self._counts(layout) for layouts in offers for layout in layouts])
        for group in instance.cargo.groups:
            units = self._fixed.ashore(group)
            supply = counts[:, group.index]
            add_demand(milp, instance.cargo, units, everything, supply, RECOMBINATION.tiers)

        def sums(limits: LinearLimits) -> Floats:
            found = [limits.sums(one, floor) for floor, some in enumerate(offers) for one in some]
            return np.array(found).T

        own = [found[0] for found in columns]
        for coefficients, bound in zip(sums(instance.limits), instance.limits.bound, strict=True):
            if np.maximum.reduceat(coefficients, own).sum() > bound:
                milp.add_row(everything, coefficients, max(bound, coefficients[own].sum()) + 1e-6)
        soft = instance.preferences
        add_preferences(milp, instance, everything, sums(soft), soft.bound)
        return milp, columns

    def _trimmed(self, solution: Solution) -> Solution:
        """Mixed layouts may name one unit twice, or have more places than units."""
        solution = promoted(self._instance, solution)
        seen = np.zeros(len(solution.uses), dtype=bool)
        for floor, layout in enumerate(solution.layouts):
            kept = {}
            for stay, block in layout.blocks.items():
                if not stay.fixing:
                    kept[stay] = ~seen[block.units]
                    seen[block.units] = True
            solution = solution.changing(floor, layout.keeping(kept))
        return solution


def fits(instance: Instance, before: Solution, after: Solution, floor: int) -> bool:
    """Whether a new layout for one floor suits the panels, cargo and traffic of the others."""
    access = instance.access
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
