"""The anytime method, as one worker plays it: construct, then improve by simulated annealing."""

import math
import time
from collections.abc import Callable
from random import Random

import numpy as np

from rostow_desktop.planning.ballast.least_ballast import ballast_tonnes
from rostow_desktop.planning.common.check_and_repair import Repaired, Repairer
from rostow_desktop.planning.common.convert import packed, unpacked
from rostow_desktop.planning.common.instance import Instance, Score
from rostow_desktop.planning.common.limit_repair import profitable, promoted, swapped, within_limits
from rostow_desktop.planning.common.messages import Incumbent, Rank, Round, RoundResult
from rostow_desktop.planning.heuristic.allocation_lp import AllocationLp, FloorAllocation
from rostow_desktop.planning.heuristic.compaction import levelled
from rostow_desktop.planning.heuristic.construction import constructed, topped_up
from rostow_desktop.planning.heuristic.last_places import ever_fuller
from rostow_desktop.planning.heuristic.parameters import ANNEALING, STAGES, StageShares
from rostow_desktop.planning.heuristic.recombination import ColumnPool
from rostow_desktop.planning.heuristic.restowing import RestowSearch
from rostow_desktop.planning.heuristic.ruin_recreate import RuinRecreate
from rostow_desktop.planning.heuristic.ruin_regions import RuinRegion, cleared
from rostow_desktop.planning.heuristic.stability_dive import dived
from rostow_desktop.planning.problem.boxes import EVERYWHERE
from rostow_desktop.planning.problem.solution import Solution


class Annealing:
    """One worker's search. It says an `Incumbent` for each better plan that passes the check."""

    def __init__(
        self, instance: Instance, say: Callable[[object], None], stages: StageShares = STAGES
    ) -> None:
        self._instance = instance
        self._say = say
        self._stages = stages
        self._random = Random()
        self._repairer = Repairer(instance)
        fixed = self._repairer.fixed
        self._allocation_lp = AllocationLp(instance)
        self._ruin_recreate = RuinRecreate(instance, self._random, stages.sliding)
        self._pool = ColumnPool(instance, fixed)
        self._restowing = RestowSearch(instance, fixed) if instance.project.rules.restow else None
        self._floors = list(range(len(instance.floors)))
        self._current = self._best = fixed
        self._checked: Repaired | None = None
        self._incumbent: Incumbent | None = None
        self._checking_s = self._recombining_s = 0.0
        self._to_beat: Rank | None = None

    def play(self, round_: Round) -> RoundResult:
        self._random.seed(round_.seed)
        if self._restowing:
            self._restowing.random.seed(round_.seed)
        self._to_beat = max(filter(None, (round_.to_beat, self._to_beat)), default=None)
        if round_.solutions:
            self._join([unpacked(self._instance, one, self._current) for one in round_.solutions])
        else:
            self._consider(self._construct(0.0, askew=False), -math.inf)
            # One early plan is enough, and checking it takes as long as many steps.
            if round_.worker == 0:
                self._publish()
            else:
                self._step(0.0)
        began = time.monotonic()
        start, end = round_.phase
        until = round_.until
        if round_.last and until is not None:
            until -= ANNEALING.filling_share * (self._instance.settings.time_limit_s or 0.0)
            until -= self._recombining_s
        steps = 0
        while self._instance.cargo.groups:
            if (done := _share_done(steps, round_.steps, began, until)) >= 1:
                break
            steps += self._step(start + done * (end - start))
            if self._restowing:
                self._restowing.follow(self._best)
        if round_.last and steps:
            self._recombine()
        if round_.publish:
            self._publish(round_.last)
        return self._result(steps)

    def _join(self, solutions: list[Solution]) -> None:
        """Goes on from the best that the workers had, with what CBC can add to it from the rest."""
        self._adopt(max(solutions, key=self._energy))
        self._instance.adapt(self._current)
        for solution in solutions:
            self._pool.add(solution, self._current)
        self._recombine()

    def _recombine(self) -> None:
        if self._stages.recombination:
            began = time.monotonic()
            mixed = self._pool.recombined(self._current, self._random, self._stages.exchanges)
            self._consider(mixed, self._energy(self._current))
            self._recombining_s = time.monotonic() - began

    def _step(self, phase: float) -> int:
        """Tries one neighbour, and returns the number of steps that it counts as."""
        instance, random, stages = self._instance, self._random, self._stages
        if phase > 1 - stages.tidying:
            self._current = self._best
        temperature = ANNEALING.temperature_fares * instance.cargo.fare * (1 - phase)
        least = self._energy(self._current) + temperature * math.log(1 - random.random())
        waiting = instance.waiting(self._current)
        # Only ruin and recreate finds room for must-load cargo that construction has left ashore.
        owing = instance.cargo.must[waiting].any() and random.random() < ANNEALING.must_load_odds
        noise = ANNEALING.noise * random.random() ** 2
        if phase < stages.construction and not owing:
            self._consider(self._construct(noise, bool(waiting.any())), least)
            return ANNEALING.construction_steps
        draw = random.uniform(0, stages.ruin_recreate + stages.pricing + stages.reconstruction)
        if owing or draw < stages.ruin_recreate:
            self._consider(self._ruin_recreate.step(self._current), least)
        elif draw < stages.ruin_recreate + stages.pricing:
            self._pool.add(
                self._ruin_recreate.priced(self._current, self._pool.duals), self._current
            )
        else:
            self._consider(self._reconstruct(noise, bool(waiting.any())), least)
        return 1

    def _construct(self, noise: float, askew: bool) -> Solution:
        fixed = self._repairer.fixed
        allocation = self._allocate(fixed, self._floors, noise, (0, self._instance.legs))
        self._pool.learn(allocation.duals)
        floors, random = self._floors, self._random
        return constructed(self._instance, fixed, floors, allocation, random, askew, noise > 0)

    def _reconstruct(self, noise: float, askew: bool) -> Solution:
        """One or two whole floors, allocated and filled afresh."""
        instance, random = self._instance, self._random
        floors = random.sample(self._floors, min(random.choice((1, 1, 2)), len(self._floors)))
        ports = 0, instance.legs
        if random.random() < ANNEALING.one_trip_odds:
            group = random.choice(instance.cargo.groups)
            ports = group.first, group.last
        regions = [RuinRegion(floor, EVERYWHERE, *ports) for floor in floors]
        solution = cleared(self._current, regions, longer=False)
        allocation = self._allocate(solution, floors, noise, ports)
        return constructed(instance, solution, floors, allocation, random, askew)

    def _allocate(
        self, solution: Solution, floors: list[int], noise: float, ports: tuple[int, int]
    ) -> FloorAllocation:
        cargo = self._instance.cargo
        groups = self._instance.groups_of(solution.uses == 0)
        groups = [group for group in groups if ports[0] <= group.first and group.last <= ports[1]]
        if self._stages.allocation:
            return self._allocation_lp.allocate(solution, floors, groups, self._random, noise)
        fares = [cargo.worth[group.units].mean() for group in cargo.groups]
        return FloorAllocation(groups, {}, np.array(fares))

    def _consider(self, solution: Solution, least: float) -> None:
        """Goes on from a solution if, once within the limits, its energy is `least` or more."""
        solution = promoted(self._instance, solution)
        self._pool.add(solution, self._current)
        tally = self._instance.tally(solution)
        record = self._instance.score(self._best).value
        if sum(tally) >= least or tally.value > record:
            solution = self._feasible(profitable(self._instance, solution), least)
            score = self._instance.score(solution)
            if sum(score) >= least or score.value > record:
                self._adopt(solution)

    def _feasible(self, solution: Solution, least: float) -> Solution:
        """CBC is called in where leaving units ashore one by one throws much away."""
        instance, random = self._instance, self._random
        if not instance.limits.total_violation(solution):
            return solution
        solution = levelled(instance, solution) if self._stages.sliding else solution
        plain = within_limits(instance, solution, random)
        if not self._stages.diving:
            return plain
        lost = sum(instance.tally(solution)) - max(sum(instance.tally(plain)), least)
        if lost <= ANNEALING.diving_share * (instance.cargo.worth @ solution.uses):
            return plain
        chosen = promoted(instance, dived(instance, solution, random))
        return max(plain, within_limits(instance, chosen, random), key=self._energy)

    def _energy(self, solution: Solution) -> float:
        return sum(self._instance.score(solution))

    def _adopt(self, solution: Solution) -> None:
        self._current = solution
        self._best = max(self._best, solution, key=self._instance.score)

    def _publish(self, last: bool = False) -> None:
        instance = self._instance
        began = time.monotonic()
        if last or self._is_news(self._best):
            best = self._polished(self._best)
            self._best = self._offer(best)
            if self._best is not best:
                # Carrying on from the unsound solution would only breed more of its kind.
                self._pool.clear()
                self._current = self._best
            self._checking_s = time.monotonic() - began
            self._fill_up(last)
        restowing = self._restowing
        ahead = restowing and instance.score(restowing.best) > instance.score(self._best)
        if restowing and ahead and (last or self._is_news(restowing.best)):
            restowing.best = self._offer(restowing.best)
            self._fill_up(last)

    def _polished(self, solution: Solution) -> Solution:
        """Topped up; and with weights swapped and cargo slid to suit the preferences."""
        fuller = topped_up(self._instance, solution, self._floors, Random(0))
        fuller = within_limits(self._instance, fuller, Random(0))
        solution = max(solution, fuller, key=self._instance.score)
        tidied = swapped(self._instance, solution, Random(0), tidily=True)
        return levelled(
            self._instance, max(solution, tidied, key=self._instance.score), tidily=True
        )

    def _fill_up(self, last: bool) -> None:
        if last and self._incumbent:
            for fuller in ever_fuller(self._instance, self._incumbent):
                self._say(fuller)

    def _is_news(self, solution: Solution) -> bool:
        if self._checked and solution is self._checked.solution:
            return False
        return self._to_beat is None or self._instance.rank(solution) > Score(*self._to_beat)

    def _offer(self, solution: Solution) -> Solution:
        """Returns the solution as it was repaired."""
        instance = self._instance
        if self._checked is None or solution is not self._checked.solution:
            self._checked = checked = self._repairer.repaired(solution)
            if (incumbent := checked.incumbent) and instance.project.ship.stability:
                tonnes = ballast_tonnes(instance.project, incumbent.plan())
                incumbent = incumbent.ranked(instance.rank(checked.solution, tonnes))
            self._incumbent = incumbent
            if incumbent:
                self._to_beat = max(incumbent.rank, self._to_beat or incumbent.rank)
                self._say(incumbent)
        return self._checked.solution

    def _result(self, steps: int) -> RoundResult:
        instance, best = self._instance, self._best
        priced = instance.settings.distance_cost or instance.settings.blocking_cost is not None
        priced = priced or instance.project.ship.stability is not None
        patience = ANNEALING.tidying_steps
        if priced or instance.waiting(best).any() or instance.limits.total_violation(best):
            aboard = int(np.count_nonzero(best.uses))
            patience = ANNEALING.patience_steps + ANNEALING.patience_steps_per_unit * aboard
        return RoundResult(
            solution=packed(self._current),
            value=instance.score(best).value,
            steps=steps,
            patience=patience,
            checking_s=self._checking_s,
            finished=not instance.cargo.groups,
            notes=self._checked.notes if self._checked and self._to_beat is None else (),
        )


def _share_done(steps: int, most_steps: int | None, began: float, until: float | None) -> float:
    """By steps or by time, whichever runs out first."""
    shares = [0.0]
    if most_steps is not None:
        shares.append(steps / most_steps if most_steps else 1.0)
    if until is not None:
        shares.append((time.monotonic() - began) / (until - began) if until > began else 1.0)
    return max(shares)
