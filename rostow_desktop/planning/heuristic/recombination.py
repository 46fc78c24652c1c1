"""CBC picks one layout for each floor from all that the search has seen.

That joins what the workers found on different floors, and moves scarce cargo to the floors
where it fits best, which no single step can do.
"""

from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Task
from rostow_desktop.planning.common.limit_repair import promoted
from rostow_desktop.planning.common.milp import Milp
from rostow_desktop.planning.heuristic.allocation_lp import add_demand
from rostow_desktop.planning.problem.boxes import Floats
from rostow_desktop.planning.problem.solution import Draft, Hold, Layout

_MOST_LAYOUTS = 30
_MOST_SOLVES = 4
_NODES = 60
_MOST_SECONDS = 2.0
"""Only a safeguard: the limit on nodes ends a solve long before, and does so repeatably."""


class Market:
    """`prices`: by family, what one more place for it is worth."""

    def __init__(self, task: Task, held: Draft) -> None:
        self._task, self._held = task, held
        self._pool: list[dict[bytes, Layout]] = [{} for _ in task.floors]
        self.prices: Floats = np.zeros(len(task.manifest.families))

    def learn(self, prices: Floats) -> None:
        self.prices = 0.7 * self.prices + 0.3 * prices if self.prices.any() else prices

    def forget(self) -> None:
        self._pool = [{} for _ in self._pool]

    def note(self, draft: Draft) -> None:
        for floor, layout in enumerate(draft.layouts):
            if all(stay.whole or stay.hold for stay in layout.blocks):
                pool, key = self._pool[floor], self._counts(layout).tobytes()
                known = pool.pop(key, layout)
                pool[key] = max(
                    layout, known, key=lambda one: self._task.layout_score(floor, one).tidiness
                )

    def trade(self, base: Draft, random: Random) -> Draft:
        """The best mix of layouts that fit in with those of `base`. It may need balancing."""
        offers = [self._offers(floor, layout) for floor, layout in enumerate(base.layouts)]
        milp, columns = self._model(offers)
        start = [found[0] for found in columns]
        draft = base
        for _ in range(_MOST_SOLVES):
            values = milp.solve(
                _MOST_SECONDS, _NODES, start=start, seed=random.getrandbits(20)
            ).values
            if values is None:
                break
            draft, refused = base, False
            for floor in sorted(
                range(len(offers)), key=lambda floor: len(self._task.traffic.beyond[floor])
            ):
                pick = int(values[columns[floor]].argmax())
                trial = draft.changing(floor, offers[floor][pick])
                if trial is draft or self._fits(draft, trial, floor):
                    draft = trial
                else:
                    milp.upper[columns[floor][pick]], refused = 0.0, True
            if not refused:
                break
        return self._trimmed(draft) if draft is not base else base

    def _counts(self, layout: Layout) -> Floats:
        if "counts" not in layout.memo:
            counts = layout.memo["counts"] = np.zeros(len(self.prices))
            for stay, block in layout.blocks.items():
                counts[stay.family.index] += len(block.units) * (
                    stay.hold == Hold.FREE and stay.first == stay.family.first
                )
        return layout.memo["counts"]

    def _offers(self, floor: int, own: Layout) -> list[Layout]:
        """The floor's own layout first. The pool keeps those worth most at today's prices."""
        if not all(stay.whole or stay.hold for stay in own.blocks):
            return [own]
        ranked = sorted(
            self._pool[floor].items(), key=lambda item: -self._counts(item[1]) @ self.prices
        )
        self._pool[floor] = dict(ranked[:_MOST_LAYOUTS])
        return [own, *(layout for layout in self._pool[floor].values() if layout is not own)]

    def _model(self, offers: list[list[Layout]]) -> tuple[Milp, list[list[int]]]:
        task, milp, columns = self._task, Milp(), []
        for floor, layouts in enumerate(offers):
            columns.append(
                milp.add_columns(
                    [task.layout_score(floor, one).tidiness for one in layouts]
                ).tolist()
            )
            milp.add_row(columns[-1], 1.0, 1.0, "=")
        everything = np.concatenate(columns)
        counts = np.array([self._counts(layout) for layouts in offers for layout in layouts])
        for family in task.manifest.families:
            sold = add_demand(milp, task.manifest, self._held.ashore(family), most_tiers=30)
            milp.add_row(
                [*sold, *everything], [*np.ones(len(sold)), *-counts[:, family.index]], 0.0
            )
        sums = np.array(
            [task.ledger.sums(f, layout) for f, layouts in enumerate(offers) for layout in layouts]
        )
        starts = [found[0] for found in columns]
        for factors, bound in zip(sums.T, task.ledger.bound, strict=True):
            if np.maximum.reduceat(factors, starts).sum() > bound:
                milp.add_row(everything, factors, max(bound, factors[starts].sum()) + 1e-6)
        return milp, columns

    def _fits(self, before: Draft, after: Draft, floor: int) -> bool:
        """Whether a new layout for one floor suits the panels and the traffic of the others."""
        task, place = self._task, self._task.floors[floor]
        host = task.floors[place.host]
        for stay, block in after.layouts[host.index].blocks.items():
            legs, height = range(stay.first, stay.last), stay.family.shape.envelope.height
            if any(
                host.under(p, block.spots).any()
                for p in task.hoisting.low_panels(after, host.index, height, legs)
            ):
                return False
        for stay, block in after.layouts[floor].blocks.items():
            if not stay.hold and not task.traffic.drivable(after, floor, stay, block.spots).all():
                return False
        for move in task.traffic.moves_through(after, host.index):
            lost = task.traffic.cut_off(before, after, move, host.index)
            if any(index != floor for index, _, _ in lost):
                return False
        return True

    def _trimmed(self, draft: Draft) -> Draft:
        """Layouts from different drafts may name one unit twice, or have more places than units."""
        draft = promoted(self._task, draft)
        seen = np.zeros(len(draft.uses), dtype=bool)
        for _, stay, block in draft.blocks():
            seen[block.units] |= not stay.whole
        for floor, layout in enumerate(draft.layouts):
            kept = {}
            for stay, block in layout.blocks.items():
                kept[stay] = ~seen[block.units] | (bool(stay.hold) or not stay.whole)
                seen[block.units] = True
            draft = draft.changing(floor, layout.keeping(kept))
        return draft
