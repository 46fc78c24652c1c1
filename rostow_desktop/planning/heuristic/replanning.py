"""Re-planning with few changes: mend the plan there is, and move as few units as possible."""

import math
import time
from collections.abc import Callable
from random import Random

import numpy as np
import shapely

from rostow_desktop.planning.common.check_and_repair import Vetted, Vetter
from rostow_desktop.planning.common.convert import starting_draft
from rostow_desktop.planning.common.instance import Task
from rostow_desktop.planning.common.limit_repair import balanced
from rostow_desktop.planning.common.messages import Report, Round
from rostow_desktop.planning.constraints.panel_heights import lock_at_most
from rostow_desktop.planning.heuristic.construction import topped_up
from rostow_desktop.planning.heuristic.insertion import Insertion, Manner, Order
from rostow_desktop.planning.heuristic.ruin_regions import Patch, Patcher, cleared
from rostow_desktop.planning.problem.boxes import Floats, Ints
from rostow_desktop.planning.problem.cargo_groups import Family
from rostow_desktop.planning.problem.lane_packing import Lean
from rostow_desktop.planning.problem.solution import Draft, Hold, Layout, Stay

_MORE_PASSES = 2
_FEW_MOVES = 15
"""A plan with no more moves than this is not worth another pass."""
_ASHORE_MOVES = 3
"""Losing its place counts as this many moves, so a unit rather swaps with another."""
_EFFORTS = ((1.0, 12), (3.0, 12), (8.0, 30), (60.0, 200))
"""Ever larger patches, in units, and how many of each size to try."""
_EFFORTS_IF_OPTIONAL = 2


class Replanner:
    """A move costs more than any one unit pays, so nothing moves for the sake of revenue."""

    def __init__(self, task: Task, say: Callable[[object], None]) -> None:
        self._task, self._say, self._random = task, say, Random()
        self._patcher, self._vetter = Patcher(task, self._random), Vetter(task)
        self._start = _with_old_heights(task, starting_draft(task))
        self._was_aboard = self._start.uses > 0
        self._old_places = _places(self._start)
        self._move_cost = 10 * float(task.manifest.worth.max(initial=1.0))
        self._until = math.inf

    def play(self, spell: Round) -> Report:
        self._random.seed(spell.seed)
        began = time.monotonic()
        mended = self._vetter.without_misplaced(self._start)
        self._until = (spell.until or math.inf) - 2 * (time.monotonic() - began)
        best = self._offered(self._completed(mended))
        for _ in range(_MORE_PASSES):
            if time.monotonic() > self._until or (
                best.offer and self._moves(best.draft) <= _FEW_MOVES and not best.verdict.incomplete
            ):
                break
            draft = self._completed(mended)
            if (
                self._worth(draft) > self._worth(best.draft)
                and (vetted := self._offered(draft)).offer
            ):
                best = vetted
        return Report(finished=time.monotonic() < self._until, notes=best.notes)

    def _offered(self, draft: Draft) -> Vetted:
        vetted = self._vetter.vet(draft)
        if vetted.offer:
            self._say(vetted.offer.ranked(self._worth(vetted.draft)))
        return vetted

    def _moves(self, draft: Draft) -> int:
        moved = self._was_aboard & (np.abs(_places(draft) - self._old_places) >= 1e-3).any(axis=1)
        return int(np.where(draft.uses[moved], 1, _ASHORE_MOVES).sum())

    def _worth(self, draft: Draft) -> tuple[float, float]:
        """Limits and must-load cargo come before any number of moves."""
        manifest, aboard = self._task.manifest, draft.uses > 0
        duty = (
            -1 - self._task.ledger.breach(draft)
            if self._task.ledger.breach(draft)
            else manifest.must[aboard].sum()
        )
        return float(duty), float(manifest.worth[aboard].sum()) - self._move_cost * self._moves(
            draft
        )

    def _owed(self, draft: Draft, family: Family) -> Ints:
        """The units that have to go, or that had a place before."""
        units = draft.ashore(family)
        return units[self._task.manifest.must[units] | self._was_aboard[units]]

    def _completed(self, draft: Draft) -> Draft:
        task, random = self._task, self._random
        families = random.sample(task.manifest.families, len(task.manifest.families))
        families.sort(key=lambda family: not task.manifest.must[draft.ashore(family)].any())
        for family in families:
            draft = self._seated(draft, family, self._owed(draft, family))
        # Only now, since late cargo in the places of no-shows often restores the trim.
        draft = self._steadied(draft, draft)
        # A unit that is put ashore to make room is not owed a second search.
        for family, owed in [(family, self._owed(draft, family)) for family in families]:
            for unit in owed.tolist():
                draft = draft if draft.uses[unit] else self._make_room(draft, family, unit)
                if not draft.uses[unit]:
                    break
        fuller = topped_up(task, draft, list(range(len(task.floors))), random)
        return max(draft, self._steadied(draft, fuller), key=self._worth)

    def _steadied(self, draft: Draft, changed: Draft) -> Draft:
        """Within the limits, by whichever means disturbs least."""
        task, random = self._task, self._random
        if not task.ledger.breach(changed):
            return changed
        newcomers = (changed.uses > 0) & (draft.uses == 0) & ~task.manifest.must
        options = [balanced(task, changed, random, swapping) for swapping in (False, True)]
        return max(*options, balanced(task, changed, random, False, newcomers), key=self._worth)

    def _seated(
        self, draft: Draft, family: Family, units: Ints, floors: list[int] | None = None
    ) -> Draft:
        random, count = self._random, len(self._task.floors)
        for floor in floors or random.sample(range(count), count):
            manner = Manner(Lean.draw(random), random.choice((Order.DEEPEST, Order.STEADYING)))
            units = units[draft.uses[units] == 0]
            draft = Insertion(self._task, draft, floor, Stay.of(family), random).place(
                units, manner
            )
        return draft

    def _make_room(self, draft: Draft, family: Family, unit: int) -> Draft:
        """The least disturbing way found to get one more unit aboard."""
        best, neighbours = draft, self._neighbours(draft, family)
        for size, tries in _EFFORTS[
            : None if self._task.manifest.must[unit] else _EFFORTS_IF_OPTIONAL
        ]:
            for _ in range(tries):
                patches = self._draw_patches(draft, family, size, neighbours)
                if not patches or time.monotonic() > self._until:
                    return best
                trial = self._displacing(draft, patches, family, unit)
                if trial.uses[unit]:
                    best = max(best, self._steadied(draft, trial), key=self._worth)
                if best is not draft and self._moves(best) < self._moves(draft):
                    return best
            if best is not draft and self._moves(best) - self._moves(draft) <= size * _ASHORE_MOVES:
                break
        return best

    def _neighbours(self, draft: Draft, family: Family) -> list[tuple[int, float, float, float]]:
        """Each unit that stands where the family could: its floor, x, y and odds of a trade."""
        task, found = self._task, []
        for floor, stay, block in draft.blocks():
            if (
                stay.hold == Hold.FREE
                and stay.overlaps(family.first, family.last)
                and task.welcomes(floor, family)
            ):
                centres, (x, y, _) = (
                    task.floors[floor].parking(family.shape, ()).centres,
                    block.spots.places.T,
                )
                odds = np.where(task.manifest.must[block.units], 0.05, 1.0) * shapely.dwithin(
                    centres, shapely.points(x, y), 1.5
                )
                odds *= 1.0 if stay.family.shape.area >= 0.9 * family.shape.area else 0.2
                odds *= 1.0 if (stay.first, stay.last) == (family.first, family.last) else 0.2
                found += [(floor, *row) for row in zip(x, y, odds, strict=True) if row[2]]
        return found

    def _draw_patches(
        self,
        draft: Draft,
        family: Family,
        size: float,
        neighbours: list[tuple[int, float, float, float]],
    ) -> list[Patch]:
        random, trip = self._random, (family.first, family.last)
        if neighbours and size < _EFFORTS[-1][0]:
            floor, x, y, _ = random.choices(neighbours, [row[3] for row in neighbours])[0]
            along, across = (
                side * random.uniform(0, math.sqrt(size) - 1) for side in family.shape.cell
            )
            return [Patch(floor, (x - along, x + along, y - across, y + across), *trip)]
        where = self._patcher.floor(family)
        return (
            [] if where is None else self._patcher.patches(draft, where, family, trip, max(size, 5))
        )

    def _displacing(self, draft: Draft, patches: list[Patch], family: Family, unit: int) -> Draft:
        """Displaced units go back where they were if they still can, or else anywhere."""
        task, trial = self._task, cleared(draft, patches)
        displaced = trial.uses < draft.uses
        trial = self._seated(trial, family, np.array([unit]), [patches[0].floor])
        for other in task.families_of(displaced) if trial.uses[unit] else ():
            for floor, layout in enumerate(draft.layouts):
                if block := layout.blocks.get(Stay.of(other)):
                    insertion = Insertion(task, trial, floor, Stay.of(other), self._random)
                    trial = insertion.restore(block.part(displaced[block.units]))
            trial = self._seated(
                trial, other, np.flatnonzero(displaced[other.units]) + other.units.start
            )
        return trial


def _places(draft: Draft) -> Floats:
    """For each unit, the floor, x and y of the place that it is loaded to."""
    table = np.full((len(draft.uses), 3), -1.0)
    for floor, stay, block in draft.blocks():
        if stay.first == stay.family.first:
            table[block.units, 0], table[block.units, 1:] = floor, block.spots.places[:, :2]
    return table


def _with_old_heights(task: Task, draft: Draft) -> Draft:
    legs = task.project.plan.legs if task.project.plan else ()
    for floor in task.floors:
        old = [leg.panel_heights_m.get(floor.surface.id, math.inf) for leg in legs]
        if floor.panel and len(old) == task.legs:
            caps = tuple(lock_at_most(floor.panel, height) for height in old)
            draft = draft.changing(floor.index, Layout(draft.layouts[floor.index].blocks, caps))
    return draft
