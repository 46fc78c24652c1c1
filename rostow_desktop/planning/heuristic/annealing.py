"""The anytime method, as one worker plays it: build, then improve by annealing."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

import numpy as np

from rostow_desktop.planning.common.check_and_repair import Vetter
from rostow_desktop.planning.common.convert import packed, unpacked
from rostow_desktop.planning.common.instance import Task
from rostow_desktop.planning.common.limit_repair import balanced, promoted
from rostow_desktop.planning.common.messages import Rank, Report, Round
from rostow_desktop.planning.heuristic.allocation_lp import Allocation, Allocator
from rostow_desktop.planning.heuristic.construction import built
from rostow_desktop.planning.heuristic.recombination import Market
from rostow_desktop.planning.heuristic.ruin_recreate import Mover
from rostow_desktop.planning.heuristic.ruin_regions import Patch, cleared
from rostow_desktop.planning.heuristic.stability_dive import steadied
from rostow_desktop.planning.problem.boxes import EVERYWHERE, Ints
from rostow_desktop.planning.problem.solution import Draft

_HEAT_FARES = 0.3
"""At the start, a step that loses this many median fares is taken about one time in three."""
_RESTOW_PHASE, _RESTOW_SHARE = 0.5, 0.3
_BUILD_STEPS = 10
"""A build from nothing counts as this many steps."""
_TIDYING_STEPS = 60
_MOST_NOISE = 0.25
_STEADYING_FARES = 3.0


@dataclass(frozen=True)
class Mix:
    """The stages of the search. The benchmark switches each off to see what it adds.

    `building` is the share of the run spent on fresh builds; the next three share the steps after.
    """

    building: float = 0.25
    repacking: float = 0.72
    borrowing: float = 0.2
    rebuilding: float = 0.08
    allocating: bool = True
    steadying: bool = True
    trading: bool = True


class Search:
    def __init__(self, task: Task, say: Callable[[object], None], mix: Mix | None = None) -> None:
        self._mix = mix or Mix()
        self._task, self._say, self._random = task, say, Random()
        self._vetter, self._allocator = Vetter(task), Allocator(task)
        self._mover = Mover(task, self._random)
        self._market = Market(task, self._vetter.held)
        self._floors = list(range(len(task.floors)))
        self._current = self._best = self._vetted = self._vetter.held
        self._energy, self._best_score = -math.inf, (-math.inf, 0.0)
        self._to_beat: Rank | None = None
        self._vetting_s, self._restow_share = 0.0, _RESTOW_SHARE
        self._notes: tuple[str, ...] = ()

    def play(self, spell: Round) -> Report:
        self._random.seed(spell.seed)
        self._to_beat = max(filter(None, (spell.to_beat, self._to_beat)), default=None)
        if spell.drafts:
            self._join([unpacked(self._task, parcel, self._current) for parcel in spell.drafts])
        else:
            self._consider(self._build(0.0), -math.inf)
            self._publish()
        began, steps = time.monotonic(), 0
        while self._task.manifest.families and (done := _share_done(spell, began, steps)) < 1:
            steps += self._step(spell.phase[0] + done * (spell.phase[1] - spell.phase[0]))
        if spell.publish:
            self._publish()
        return self._report(steps)

    def _join(self, drafts: list[Draft]) -> None:
        """Goes on from the best that the workers had, with what CBC can add to it from the rest."""
        self._adopt(max(drafts, key=lambda draft: sum(self._task.score(draft))))
        for draft in drafts:
            self._market.note(draft)
        if self._mix.trading:
            self._consider(self._market.trade(self._current, self._random), self._energy)

    def _step(self, phase: float) -> int:
        task, random, mix, current = self._task, self._random, self._mix, self._current
        heat = _HEAT_FARES * task.manifest.fare * (1 - phase)
        least = self._energy + heat * math.log(1 - random.random())
        # Only repacking finds room for must-load cargo that a build has left ashore.
        owing = self._owes(current) and random.random() < 0.85
        if phase < mix.building and not owing:
            self._consider(self._build(random.uniform(0, _MOST_NOISE)), least)
            return _BUILD_STEPS
        draw = random.uniform(0, mix.repacking + mix.borrowing + mix.rebuilding)
        restowing = task.project.rules.restow and (owing or phase > _RESTOW_PHASE)
        if restowing and random.random() < self._restow_share:
            self._consider(self._mover.repack(current, restowing=True), least)
            # Restows seldom pay on most voyages, so they get more steps only while they do.
            paid = _restows(self._current) > _restows(current)
            self._restow_share = min(max(self._restow_share * (2 if paid else 0.95), 0.05), 0.6)
        elif owing or draw < mix.repacking:
            self._consider(self._mover.repack(current), least)
        elif draw < mix.repacking + mix.borrowing:
            self._market.note(self._mover.borrow(current, self._market.prices))
        else:
            self._consider(self._rebuild(), least)
        return 1

    def _build(self, noise: float) -> Draft:
        held = self._vetter.held
        allocation = self._allocate(held, self._floors, noise)
        self._market.learn(allocation.prices)
        return built(self._task, held, self._floors, allocation, self._random)

    def _rebuild(self) -> Draft:
        task, random = self._task, self._random
        floors = random.sample(self._floors, min(random.choice((1, 1, 2)), len(self._floors)))
        draft = cleared(self._current, [Patch(floor, EVERYWHERE, 0, task.legs) for floor in floors])
        return built(
            task,
            draft,
            floors,
            self._allocate(draft, floors, random.uniform(0, _MOST_NOISE)),
            random,
        )

    def _allocate(self, draft: Draft, floors: list[int], noise: float) -> Allocation:
        if self._mix.allocating:
            return self._allocator.allocate(draft, floors, self._random, noise)
        manifest = self._task.manifest
        return Allocation({}, np.array([manifest.worth[f.units].mean() for f in manifest.families]))

    def _consider(self, draft: Draft, least: float) -> None:
        task = self._task
        draft = promoted(task, draft)
        self._market.note(draft)
        if sum(task.tally(draft)) < least:
            return
        draft = self._within_limits(draft, least)
        score = task.score(draft)
        # One more restow has to earn; it is not taken on a gamble as other steps are.
        gamble = _restows(draft) > _restows(self._current) and score.value <= self._best_score[0]
        if sum(score) >= least and not gamble:
            self._adopt(draft)

    def _within_limits(self, draft: Draft, least: float) -> Draft:
        """CBC is called in where leaving units ashore one by one throws much away."""
        task, random = self._task, self._random
        plain = balanced(task, draft, random)
        lost = sum(task.tally(draft)) - max(sum(task.score(plain)), least)
        if not self._mix.steadying or lost < _STEADYING_FARES * task.manifest.fare:
            return plain
        steady = balanced(task, promoted(task, steadied(task, draft, random)), random)
        return max(plain, steady, key=lambda one: sum(task.score(one)))

    def _adopt(self, draft: Draft) -> None:
        score = self._task.score(draft)
        self._current, self._energy = draft, sum(score)
        if score > self._best_score:
            self._best, self._best_score = draft, score

    def _waiting(self, draft: Draft) -> Ints:
        """The units ashore that the empty ship could take."""
        return np.flatnonzero(self._task.welcome_units & (draft.uses == 0))

    def _owes(self, draft: Draft) -> int:
        return int(self._task.manifest.must[self._waiting(draft)].sum())

    def _publish(self) -> None:
        if self._to_beat and (self._best is self._vetted or self._best_score <= self._to_beat):
            return
        began = time.monotonic()
        vetted = self._vetter.vet(self._best)
        if vetted.draft is not self._best:
            # Carrying on from the unsound draft would only breed more of its kind.
            self._best_score = (-math.inf, 0.0)
            self._market.forget()
            self._adopt(vetted.draft)
        self._vetted, self._vetting_s = vetted.draft, time.monotonic() - began
        self._notes = vetted.notes
        if vetted.offer:
            self._to_beat = max(vetted.offer.rank, self._to_beat or vetted.offer.rank)
            self._say(vetted.offer)

    def _report(self, steps: int) -> Report:
        task, best = self._task, self._best
        settings = task.settings
        priced = settings.distance_cost or settings.blocking_cost is not None or _restows(best)
        improvable = priced or len(self._waiting(best)) or task.ledger.breach(best)
        return Report(
            draft=packed(self._current),
            value=self._best_score[0],
            steps=steps,
            patience=300 + 40 * int(np.count_nonzero(best.uses)) if improvable else _TIDYING_STEPS,
            vetting_s=self._vetting_s,
            finished=not task.manifest.families,
            notes=self._notes if self._to_beat is None else (),
        )


def _restows(draft: Draft) -> int:
    return int(draft.uses.sum(dtype=int) - np.count_nonzero(draft.uses))


def _share_done(spell: Round, began: float, steps: int) -> float:
    by_steps = 0.0 if spell.steps is None else steps / spell.steps if spell.steps else 1.0
    if spell.until is None or spell.until <= began:
        return by_steps if spell.until is None else 1.0
    return max(by_steps, (time.monotonic() - began) / (spell.until - began))
