"""The anytime method, as one worker plays it: build, then improve by annealing."""

import math
import time
from collections.abc import Callable
from random import Random

import numpy as np

from rostow_desktop.planning.allocation import Allocator
from rostow_desktop.planning.balance import balanced, promoted
from rostow_desktop.planning.building import built
from rostow_desktop.planning.draft import Draft
from rostow_desktop.planning.moves import Mover, P
from rostow_desktop.planning.plans import packed, unpacked
from rostow_desktop.planning.protocol import Rank, Report, Round
from rostow_desktop.planning.task import Task
from rostow_desktop.planning.vetting import Vetter

P.update(heat=0.3, build=0.15)
_TIDYING_STEPS = 60


class Search:
    def __init__(self, task: Task, say: Callable[[object], None]) -> None:
        self._task, self._say = task, say
        self._random = Random()
        self._allocator, self._mover, self._vetter = (
            Allocator(task),
            Mover(task, self._random),
            Vetter(task),
        )
        self._current = self._best = self._vetted = self._vetter.held
        self._energy = -math.inf
        self._best_score = (-math.inf, 0.0)
        self._to_beat: Rank | None = None
        self._vetting_s = 0.0
        self._notes: tuple[str, ...] = ()

    def play(self, spell: Round) -> Report:
        self._random.seed(spell.seed)
        self._to_beat = max(filter(None, (spell.to_beat, self._to_beat)), default=None)
        if spell.drafts:
            drafts = [unpacked(self._task, parcel) for parcel in spell.drafts]
            self._adopt(max(drafts, key=lambda draft: sum(self._task.score(draft))))
        else:
            self._adopt(self._build(0.0))
            self._publish()
        began, steps = time.monotonic(), 0
        while self._task.manifest.families and (done := _share_done(spell, began, steps)) < 1:
            self._step(spell.phase[0] + done * (spell.phase[1] - spell.phase[0]))
            steps += 1
        if spell.publish:
            self._publish()
        return self._report(steps)

    def _report(self, steps: int) -> Report:
        task, best = self._task, self._best
        floors = range(len(task.floors))
        waiting = any(
            len(best.ashore(family)) and any(task.welcomes(floor, family) for floor in floors)
            for family in task.manifest.families
        )
        aboard = int(np.count_nonzero(best.uses))
        return Report(
            draft=packed(self._current),
            value=self._best_score[0],
            steps=steps,
            patience=150 + 40 * aboard if waiting or task.ledger.breach(best) else _TIDYING_STEPS,
            vetting_s=self._vetting_s,
            finished=not task.manifest.families,
            notes=self._notes if self._to_beat is None else (),
        )

    def _build(self, noise: float) -> Draft:
        task, random, held = self._task, self._random, self._vetter.held
        floors = list(range(len(task.floors)))
        allocation = self._allocator.allocate(held, floors, random, noise)
        return balanced(task, promoted(task, built(task, held, floors, allocation, random)), random)

    def _step(self, phase: float) -> None:
        task, random = self._task, self._random
        heat = P["heat"] * task.manifest.fare * (1 - phase)
        least = self._energy + heat * math.log(1 - random.random())
        if phase < P["build"]:
            draft = self._build(random.uniform(0, 0.25))
        else:
            draft = promoted(task, self._mover.step(self._current))
        if sum(task.tally(draft)) >= least:
            draft = balanced(task, draft, random)
            if sum(task.score(draft)) >= least:
                self._adopt(draft)

    def _adopt(self, draft: Draft) -> None:
        score = self._task.score(draft)
        self._current, self._energy = draft, sum(score)
        if score > self._best_score:
            self._best, self._best_score = draft, score

    def _publish(self) -> None:
        if self._to_beat and (self._best is self._vetted or self._best_score <= self._to_beat):
            return
        began = time.monotonic()
        vetted = self._vetter.vet(self._best)
        if vetted.draft is not self._best:
            # Carrying on from the unsound draft would only breed more of its kind.
            self._best_score = (-math.inf, 0.0)
            self._adopt(vetted.draft)
        self._vetted, self._vetting_s = vetted.draft, time.monotonic() - began
        if vetted.offer:
            self._to_beat = max(vetted.offer.rank, self._to_beat or vetted.offer.rank)
            self._say(vetted.offer)
        else:
            self._notes = tuple(
                f"No sound plan was found. {f}" for f in vetted.verdict.breaches[:3]
            )


def _share_done(spell: Round, began: float, steps: int) -> float:
    by_steps = 0.0 if spell.steps is None else steps / spell.steps if spell.steps else 1.0
    if spell.until is None:
        return by_steps
    return max(
        by_steps,
        1.0 if spell.until <= began else (time.monotonic() - began) / (spell.until - began),
    )
