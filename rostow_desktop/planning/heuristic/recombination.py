"""CBC picks one layout for each floor from all that the search has seen.

That joins what the workers found on different floors, and moves scarce cargo to the floors
where it fits best, which no single step can do.
"""

from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.limit_repair import promoted
from rostow_desktop.planning.heuristic.allocation_lp import add_demand
from rostow_desktop.planning.problem.boxes import Floats
from rostow_desktop.planning.problem.milp import Milp
from rostow_desktop.planning.problem.solution import Fixing, FloorLayout, Solution

_MOST_LAYOUTS = 30
_MOST_SOLVES = 4
_NODES = 60
_MOST_SECONDS = 2.0
"""Only a safeguard: the limit on nodes ends a solve long before, and does so repeatably."""


class ColumnPool:
    """`duals`: by group, what one more place for it is worth."""

    def __init__(self, instance: Instance, fixed: Solution) -> None:
        self._instance, self._fixed = instance, fixed
        self._pool: list[dict[bytes, FloorLayout]] = [{} for _ in instance.floors]
        self.duals: Floats = np.zeros(len(instance.cargo.groups))

    def learn(self, duals: Floats) -> None:
        self.duals = 0.7 * self.duals + 0.3 * duals if self.duals.any() else duals

    def forget(self) -> None:
        self._pool = [{} for _ in self._pool]

    def note(self, solution: Solution) -> None:
        for floor, layout in enumerate(solution.layouts):
            if all(stay.whole or stay.fixing for stay in layout.blocks):
                pool, key = self._pool[floor], self._counts(layout).tobytes()
                known = pool.pop(key, layout)
                pool[key] = max(
                    layout, known, key=lambda one: self._instance.layout_score(floor, one).tidiness
                )

    def recombined(self, base: Solution, random: Random) -> Solution:
        """The best mix of layouts that fit in with those of `base`. It may need balancing."""
        offers = [self._offers(floor, layout) for floor, layout in enumerate(base.layouts)]
        milp, columns = self._model(offers)
        start = [found[0] for found in columns]
        solution = base
        for _ in range(_MOST_SOLVES):
            values = milp.solve(
                _MOST_SECONDS, _NODES, start=start, seed=random.getrandbits(20)
            ).values
            if values is None:
                break
            solution, refused = base, False
            for floor in sorted(
                range(len(offers)), key=lambda floor: len(self._instance.access.beyond[floor])
            ):
                pick = int(values[columns[floor]].argmax())
                trial = solution.changing(floor, offers[floor][pick])
                if trial is solution or self._fits(solution, trial, floor):
                    solution = trial
                else:
                    milp.upper[columns[floor][pick]], refused = 0.0, True
            if not refused:
                break
        return self._trimmed(solution) if solution is not base else base

    def _counts(self, layout: FloorLayout) -> Floats:
        if "counts" not in layout.memo:
            counts = layout.memo["counts"] = np.zeros(len(self.duals))
            for stay, block in layout.blocks.items():
                counts[stay.group.index] += len(block.units) * (
                    stay.fixing == Fixing.FREE and stay.first == stay.group.first
                )
        return layout.memo["counts"]

    def _offers(self, floor: int, own: FloorLayout) -> list[FloorLayout]:
        """The floor's own layout first. The pool keeps those worth most at today's prices."""
        if not all(stay.whole or stay.fixing for stay in own.blocks):
            return [own]
        ranked = sorted(
            self._pool[floor].items(), key=lambda item: -self._counts(item[1]) @ self.duals
        )
        self._pool[floor] = dict(ranked[:_MOST_LAYOUTS])
        return [own, *(layout for layout in self._pool[floor].values() if layout is not own)]

    def _model(self, offers: list[list[FloorLayout]]) -> tuple[Milp, list[list[int]]]:
        instance, milp, columns = self._instance, Milp(), []
        for floor, layouts in enumerate(offers):
            columns.append(
                milp.add_columns(
                    [instance.layout_score(floor, one).tidiness for one in layouts]
                ).tolist()
            )
            milp.add_row(columns[-1], 1.0, 1.0, "=")
        everything = np.concatenate(columns)
        counts = np.array([self._counts(layout) for layouts in offers for layout in layouts])
        for group in instance.cargo.groups:
            sold = add_demand(milp, instance.cargo, self._fixed.ashore(group), most_tiers=30)
            milp.add_row([*sold, *everything], [*np.ones(len(sold)), *-counts[:, group.index]], 0.0)
        sums = np.array(
            [
                instance.limits.sums(f, layout)
                for f, layouts in enumerate(offers)
                for layout in layouts
            ]
        )
        starts = [found[0] for found in columns]
        for coefficients, bound in zip(sums.T, instance.limits.bound, strict=True):
            if np.maximum.reduceat(coefficients, starts).sum() > bound:
                milp.add_row(
                    everything, coefficients, max(bound, coefficients[starts].sum()) + 1e-6
                )
        return milp, columns

    def _fits(self, before: Solution, after: Solution, floor: int) -> bool:
        """Whether a new layout for one floor suits the panels and the traffic of the others."""
        instance, place = self._instance, self._instance.floors[floor]
        host = instance.floors[place.host]
        for stay, block in after.layouts[host.index].blocks.items():
            legs, height = range(stay.first, stay.last), stay.group.parking.driving.height
            if any(
                host.under(p, block.spots).any()
                for p in instance.hoisting.low_panels(after, host.index, height, legs)
            ):
                return False
        for stay, block in after.layouts[floor].blocks.items():
            if (
                not stay.fixing
                and not instance.access.drivable(after, floor, stay, block.spots).all()
            ):
                return False
        for move in instance.access.moves_through(after, host.index):
            lost = instance.access.cut_off(before, after, move, host.index)
            if any(index != floor for index, _, _ in lost):
                return False
        return True

    def _trimmed(self, solution: Solution) -> Solution:
        """Mixed layouts may name one unit twice, or have more places than units."""
        solution = promoted(self._instance, solution)
        seen = np.zeros(len(solution.uses), dtype=bool)
        for _, stay, block in solution.blocks():
            seen[block.units] |= not stay.whole
        for floor, layout in enumerate(solution.layouts):
            kept = {}
            for stay, block in layout.blocks.items():
                kept[stay] = ~seen[block.units] | (bool(stay.fixing) or not stay.whole)
                seen[block.units] = True
            solution = solution.changing(floor, layout.keeping(kept))
        return solution
