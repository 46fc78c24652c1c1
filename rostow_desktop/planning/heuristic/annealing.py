"""The anytime method, as one worker plays it: build, then improve by annealing."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

import numpy as np

from rostow_desktop.planning.common.check_and_repair import Repairer
from rostow_desktop.planning.common.convert import packed, unpacked
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.limit_repair import promoted, within_limits
from rostow_desktop.planning.common.messages import Rank, Round, RoundResult
from rostow_desktop.planning.heuristic.allocation_lp import Allocation, AllocationLp
from rostow_desktop.planning.heuristic.construction import constructed
from rostow_desktop.planning.heuristic.recombination import ColumnPool
from rostow_desktop.planning.heuristic.ruin_recreate import RuinRecreate
from rostow_desktop.planning.heuristic.ruin_regions import RuinRegion, cleared
from rostow_desktop.planning.heuristic.stability_dive import dived
from rostow_desktop.planning.problem.boxes import EVERYWHERE, Ints
from rostow_desktop.planning.problem.solution import Solution

_HEAT_FARES = 0.3
"""At the start, a step that loses this many median fares is taken about one time in three."""
_RESTOW_PHASE, _RESTOW_SHARE = 0.5, 0.3
_BUILD_STEPS = 10
"""A build from nothing counts as this many steps."""
_TIDYING_STEPS = 60
_MOST_NOISE = 0.25
_STEADYING_FARES = 3.0


@dataclass(frozen=True)
class StageShares:
    """The stages of the search. The benchmark switches each off to see what it adds.

    `building` is the share of the run spent on fresh builds; the next three share the steps after.
    """

    building: float = 0.25
    ruin_recreate: float = 0.72
    pricing: float = 0.2
    rebuilding: float = 0.08
    allocating: bool = True
    diving: bool = True
    recombination: bool = True


class Annealing:
    def __init__(
        self, instance: Instance, say: Callable[[object], None], shares: StageShares | None = None
    ) -> None:
        self._shares = shares or StageShares()
        self._instance, self._say, self._random = instance, say, Random()
        self._repairer, self._allocation_lp = Repairer(instance), AllocationLp(instance)
        self._ruin_recreate = RuinRecreate(instance, self._random)
        self._pool = ColumnPool(instance, self._repairer.fixed)
        self._floors = list(range(len(instance.floors)))
        self._current = self._best = self._checked = self._repairer.fixed
        self._energy, self._best_score = -math.inf, (-math.inf, 0.0)
        self._to_beat: Rank | None = None
        self._checking_s, self._restow_share = 0.0, _RESTOW_SHARE
        self._notes: tuple[str, ...] = ()

    def play(self, round_: Round) -> RoundResult:
        self._random.seed(round_.seed)
        self._to_beat = max(filter(None, (round_.to_beat, self._to_beat)), default=None)
        if round_.solutions:
            self._join(
                [unpacked(self._instance, parcel, self._current) for parcel in round_.solutions]
            )
        else:
            self._consider(self._build(0.0), -math.inf)
            self._publish()
        began, steps = time.monotonic(), 0
        while self._instance.cargo.groups and (done := _share_done(round_, began, steps)) < 1:
            steps += self._step(round_.phase[0] + done * (round_.phase[1] - round_.phase[0]))
        if round_.publish:
            self._publish()
        return self._report(steps)

    def _join(self, solutions: list[Solution]) -> None:
        """Goes on from the best that the workers had, with what CBC can add to it from the rest."""
        self._adopt(max(solutions, key=lambda solution: sum(self._instance.score(solution))))
        for solution in solutions:
            self._pool.note(solution)
        if self._shares.recombination:
            self._consider(self._pool.recombined(self._current, self._random), self._energy)

    def _step(self, phase: float) -> int:
        instance, random, shares, current = (
            self._instance,
            self._random,
            self._shares,
            self._current,
        )
        temperature = _HEAT_FARES * instance.cargo.fare * (1 - phase)
        least = self._energy + temperature * math.log(1 - random.random())
        # Only repacking finds room for must-load cargo that a build has left ashore.
        owing = self._owes(current) and random.random() < 0.85
        if phase < shares.building and not owing:
            self._consider(self._build(random.uniform(0, _MOST_NOISE)), least)
            return _BUILD_STEPS
        draw = random.uniform(0, shares.ruin_recreate + shares.pricing + shares.rebuilding)
        restowing = instance.project.rules.restow and (owing or phase > _RESTOW_PHASE)
        if restowing and random.random() < self._restow_share:
            self._consider(self._ruin_recreate.step(current, restowing=True), least)
            # Restows seldom pay on most voyages, so they get more steps only while they do.
            paid = _restows(self._current) > _restows(current)
            self._restow_share = min(max(self._restow_share * (2 if paid else 0.95), 0.05), 0.6)
        elif owing or draw < shares.ruin_recreate:
            self._consider(self._ruin_recreate.step(current), least)
        elif draw < shares.ruin_recreate + shares.pricing:
            self._pool.note(self._ruin_recreate.priced(current, self._pool.duals))
        else:
            self._consider(self._rebuild(), least)
        return 1

    def _build(self, noise: float) -> Solution:
        fixed = self._repairer.fixed
        allocation = self._allocate(fixed, self._floors, noise)
        self._pool.learn(allocation.duals)
        return constructed(self._instance, fixed, self._floors, allocation, self._random)

    def _rebuild(self) -> Solution:
        instance, random = self._instance, self._random
        floors = random.sample(self._floors, min(random.choice((1, 1, 2)), len(self._floors)))
        solution = cleared(
            self._current, [RuinRegion(floor, EVERYWHERE, 0, instance.legs) for floor in floors]
        )
        return constructed(
            instance,
            solution,
            floors,
            self._allocate(solution, floors, random.uniform(0, _MOST_NOISE)),
            random,
        )

    def _allocate(self, solution: Solution, floors: list[int], noise: float) -> Allocation:
        if self._shares.allocating:
            return self._allocation_lp.allocate(solution, floors, self._random, noise)
        cargo = self._instance.cargo
        return Allocation({}, np.array([cargo.worth[f.units].mean() for f in cargo.groups]))

    def _consider(self, solution: Solution, least: float) -> None:
        instance = self._instance
        solution = promoted(instance, solution)
        self._pool.note(solution)
        if sum(instance.tally(solution)) < least:
            return
        solution = self._feasible(solution, least)
        score = instance.score(solution)
        # One more restow has to earn; it is not taken on a gamble as other steps are.
        gamble = _restows(solution) > _restows(self._current) and score.value <= self._best_score[0]
        if sum(score) >= least and not gamble:
            self._adopt(solution)

    def _feasible(self, solution: Solution, least: float) -> Solution:
        """CBC is called in where leaving units ashore one by one throws much away."""
        instance, random = self._instance, self._random
        plain = within_limits(instance, solution, random)
        lost = sum(instance.tally(solution)) - max(sum(instance.score(plain)), least)
        if not self._shares.diving or lost < _STEADYING_FARES * instance.cargo.fare:
            return plain
        steady = within_limits(
            instance, promoted(instance, dived(instance, solution, random)), random
        )
        return max(plain, steady, key=lambda one: sum(instance.score(one)))

    def _adopt(self, solution: Solution) -> None:
        score = self._instance.score(solution)
        self._current, self._energy = solution, sum(score)
        if score > self._best_score:
            self._best, self._best_score = solution, score

    def _waiting(self, solution: Solution) -> Ints:
        """The units ashore that the empty ship could take."""
        return np.flatnonzero(self._instance.welcome_units & (solution.uses == 0))

    def _owes(self, solution: Solution) -> int:
        return int(self._instance.cargo.must[self._waiting(solution)].sum())

    def _publish(self) -> None:
        if self._to_beat and (self._best is self._checked or self._best_score <= self._to_beat):
            return
        began = time.monotonic()
        checked = self._repairer.repaired(self._best)
        if checked.solution is not self._best:
            # Carrying on from the unsound solution would only breed more of its kind.
            self._best_score = (-math.inf, 0.0)
            self._pool.forget()
            self._adopt(checked.solution)
        self._checked, self._checking_s = checked.solution, time.monotonic() - began
        self._notes = checked.notes
        if checked.offer:
            self._to_beat = max(checked.offer.rank, self._to_beat or checked.offer.rank)
            self._say(checked.offer)

    def _report(self, steps: int) -> RoundResult:
        instance, best = self._instance, self._best
        settings = instance.settings
        priced = settings.distance_cost or settings.blocking_cost is not None or _restows(best)
        improvable = priced or len(self._waiting(best)) or instance.limits.total_violation(best)
        return RoundResult(
            solution=packed(self._current),
            value=self._best_score[0],
            steps=steps,
            patience=300 + 40 * int(np.count_nonzero(best.uses)) if improvable else _TIDYING_STEPS,
            checking_s=self._checking_s,
            finished=not instance.cargo.groups,
            notes=self._notes if self._to_beat is None else (),
        )


def _restows(solution: Solution) -> int:
    return int(solution.uses.sum(dtype=int) - np.count_nonzero(solution.uses))


def _share_done(round_: Round, began: float, steps: int) -> float:
    by_steps = 0.0 if round_.steps is None else steps / round_.steps if round_.steps else 1.0
    if round_.until is None or round_.until <= began:
        return by_steps if round_.until is None else 1.0
    return max(by_steps, (time.monotonic() - began) / (round_.until - began))
