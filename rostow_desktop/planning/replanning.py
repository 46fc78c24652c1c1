"""Re-planning with few changes: mend the plan there is, and move as few units as possible."""

import math
import time
from collections.abc import Callable
from random import Random

import numpy as np

from rostow_desktop.planning.balance import balanced
from rostow_desktop.planning.building import topped_up
from rostow_desktop.planning.draft import Draft, Layout, Stay
from rostow_desktop.planning.families import Family
from rostow_desktop.planning.geometry import Floats, Ints
from rostow_desktop.planning.hoisting import lock_at_most
from rostow_desktop.planning.inserting import Insertion, Manner, Order
from rostow_desktop.planning.patches import Patch, Patcher, cleared
from rostow_desktop.planning.packing import Lean
from rostow_desktop.planning.plans import starting_draft
from rostow_desktop.planning.protocol import Report, Round
from rostow_desktop.planning.task import Task
from rostow_desktop.planning.vetting import Vetter

_PASSES = 3
_TRIES = (12, 40, 200)
"""How many tries each waiting family gets with patches of each size, before the next size."""
_PATCH_UNITS = (2.0, 8.0, 60.0)


class Replanner:
    """A move costs more than any one unit pays, so nothing moves for the sake of revenue."""

    def __init__(self, task: Task, say: Callable[[object], None]) -> None:
        self._task, self._say, self._random = task, say, Random()
        self._patcher, self._vetter = Patcher(task, self._random), Vetter(task)
        self._start = _with_old_heights(task, starting_draft(task))
        self._was_aboard = self._start.uses > 0
        self._old_places = _places(self._start)
        self._move_cost = min(
            10 * float(task.manifest.worth.max(initial=1.0)), task.manifest.bonus / 2
        )
        self._until = math.inf

    def play(self, spell: Round) -> Report:
        self._random.seed(spell.seed)
        began = time.monotonic()
        mended = self._vetter.vet(self._start)
        self._until = (spell.until or math.inf) - 2 * (time.monotonic() - began)
        best, best_worth = mended, -math.inf
        for _ in range(_PASSES):
            draft = self._completed(mended.draft)
            if self._worth(draft) > best_worth and (vetted := self._vetter.vet(draft)).offer:
                best, best_worth = vetted, max(best_worth, self._worth(vetted.draft))
                self._say(vetted.offer.ranked((self._worth(vetted.draft), 0.0)))
            if time.monotonic() > self._until or self._moved(best.draft) <= self._moved(
                mended.draft
            ):
                break
        if best is mended and mended.offer:
            self._say(mended.offer.ranked((self._worth(mended.draft), 0.0)))
        return Report(finished=time.monotonic() < self._until, notes=best.notes)

    def _moved(self, draft: Draft) -> int:
        same = (np.abs(_places(draft) - self._old_places) < 1e-3).all(axis=1)
        return int((self._was_aboard & ~same).sum())

    def _worth(self, draft: Draft) -> float:
        """A unit that is sent ashore counts as moved, and so loses its fare as well."""
        return self._task.score(draft).value - self._move_cost * self._moved(draft)

    def _owed(self, draft: Draft, family: Family) -> Ints:
        """The units that have to go, or that had a place before."""
        units = draft.ashore(family)
        return units[self._task.manifest.must[units] | self._was_aboard[units]]

    def _completed(self, draft: Draft) -> Draft:
        task, random = self._task, self._random
        families = random.sample(task.manifest.families, len(task.manifest.families))
        families.sort(key=lambda family: not task.manifest.must[draft.ashore(family)].any())
        for family in families:
            draft = self._better(draft, self._seated(draft, family, self._owed(draft, family)))
        for family in families:
            while task.manifest.must[draft.ashore(family)].any():
                before, draft = draft, self._make_room(draft, family)
                if draft is before:
                    break
        for family in families:
            draft = self._better(draft, self._seated(draft, family, self._owed(draft, family)))
        floors = list(range(len(task.floors)))
        return self._better(draft, topped_up(task, draft, floors, random))

    def _better(self, draft: Draft, changed: Draft) -> Draft:
        return (
            draft
            if changed is draft
            else max(draft, self._steadied(draft, changed), key=self._worth)
        )

    def _steadied(self, draft: Draft, changed: Draft) -> Draft:
        """Within the limits, at the cost of the newcomers if they are optional."""
        task = self._task
        if not task.ledger.breach(changed):
            return changed
        newcomers = (changed.uses > 0) & (draft.uses == 0) & ~task.manifest.must
        options = [balanced(task, changed, self._random, swapping) for swapping in (False, True)]
        options.append(balanced(task, changed, self._random, False, newcomers))
        return max(options, key=self._worth)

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

    def _make_room(self, draft: Draft, family: Family) -> Draft:
        """The cheapest way found to get one more must-load unit of a family aboard."""
        best, worth = draft, self._worth(draft)
        for tries, size in zip(_TRIES, _PATCH_UNITS, strict=True):
            for _ in range(tries):
                floor = self._patcher.floor(family)
                if floor is None or time.monotonic() > self._until:
                    return best
                trial = self._displacing(draft, floor, family, size)
                if (
                    trial.uses[draft.ashore(family)[0]]
                    and self._worth(trial := self._steadied(draft, trial)) > worth
                ):
                    best, worth = trial, self._worth(trial)
            if best is not draft and self._moved(best) - self._moved(draft) <= size:
                break
        return best

    def _displacing(self, draft: Draft, floor: int, family: Family, size: float) -> Draft:
        task, unit = self._task, draft.ashore(family)[:1]
        optional = [
            (index, place)
            for index, stay, block in draft.blocks()
            if stay.overlaps(family.first, family.last)
            and task.welcomes(index, family)
            and (size > _PATCH_UNITS[0] or stay.family.shape.area >= 0.9 * family.shape.area)
            for place in block.spots.places[~task.manifest.must[block.units]].tolist()
        ]
        if optional and size <= _PATCH_UNITS[1] and self._random.random() < 0.8:
            floor, (x, y, _) = self._random.choice(optional)
            along, across = (
                side * self._random.uniform(0, math.sqrt(size / 2) - 1)
                for side in family.shape.cell
            )
            patches = [
                Patch(
                    floor, (x - along, x + along, y - across, y + across), family.first, family.last
                )
            ]
        else:
            patches = self._patcher.patches(
                draft, floor, family, (family.first, family.last), max(size, 5)
            )
        trial = cleared(draft, patches)
        displaced = np.flatnonzero(trial.uses < draft.uses)
        trial = self._seated(trial, family, unit, [floor])
        for index in np.unique(task.family_of[displaced]) if trial.uses[unit[0]] else ():
            units = displaced[task.family_of[displaced] == index]
            trial = self._returned(draft, trial, task.manifest.families[index], units)
        return trial

    def _returned(self, before: Draft, draft: Draft, family: Family, units: Ints) -> Draft:
        """Displaced units go back where they were if they still can, or else anywhere."""
        for floor, layout in enumerate(before.layouts):
            if block := layout.blocks.get(Stay.of(family)):
                insertion = Insertion(self._task, draft, floor, Stay.of(family), self._random)
                draft = insertion.restore(block.part(np.isin(block.units, units)))
        return self._seated(draft, family, units)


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
        old = [leg.panel_heights_m.get(floor.surface.id) for leg in legs]
        if floor.panel and len(old) == task.legs:
            caps = tuple(
                lock_at_most(floor.panel, math.inf if height is None else height) for height in old
            )
            draft = draft.changing(floor.index, Layout(draft.layouts[floor.index].blocks, caps))
    return draft
