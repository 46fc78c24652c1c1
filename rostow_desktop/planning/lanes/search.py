"""The lane planner: a plain stow first, then ruin and recreate on whole rows and surfaces."""

import math
import operator
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from rostow_desktop.model import Project
from rostow_desktop.planning.ballast.sums import ACROSS, TONNES
from rostow_desktop.planning.common.messages import Incumbent, Rank, Round, RoundResult
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.lanes.balance import Balanced, Balancer
from rostow_desktop.planning.lanes.building.batches import LORRY_BREADTH_M
from rostow_desktop.planning.lanes.checking import PlanCheck
from rostow_desktop.planning.lanes.moves.recreate import Rebuilder
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.problem.solution import LaneSolution, Row
from rostow_desktop.planning.lanes.problem.weights import Weights


@dataclass(frozen=True)
class SearchParameters:
    """threshold: how much of the fares a step may lose and be accepted, at the start.

    least_fares: the same in mean fares, for a small ship.
    early, early_steps: the share of the run, and the most steps, that go to large changes.
    patience, tidying: the steps without a gain after which the run ends; short of room, and not.
    trial_steps: after so many, a list that does not fit in lanes is left to free packing.
    check_interval: plans are checked at intervals of this many checks' time.
    The rest are prices of untidiness, in tonnes of ballast.
    """

    threshold: float = 0.003
    least_fares: float = 3.0
    early: float = 0.35
    early_steps: int = 60
    patience: int = 150
    tidying: int = 10
    trial_steps: int = 4
    check_interval: float = 8.0
    explaining_s: float = 0.5
    row_t: float = 6.0
    off_lane_t: float = 300.0
    lowered_panel_t: float = 100.0
    off_centre_t_m: float = 2500.0
    alongside_t_m: float = 400.0


@dataclass(frozen=True)
class Candidate:
    """`guide` steers the search, and `rank` orders plans that keep the limits.

    `complete`: all that can go is aboard. `short`: not even the must-load cargo is.
    """

    solution: LaneSolution
    balanced: Balanced
    guide: float
    rank: Rank
    complete: bool
    short: bool


class LaneSearch:
    """Does all its work in one round. With the driving rule off it is only given a trial."""

    def __init__(self, project: Project, settings: Settings, say: Callable[[object], None]) -> None:
        self._instance, self._say = LaneInstance(project, settings), say
        self._parameters, self._random = SearchParameters(), Random()
        self._check = PlanCheck(self._instance)
        self._until = self._build_until = math.inf
        self._rebuilder = Rebuilder(self._instance, self._random, self._out_of_time)
        self._best: Candidate | None = None
        self._offered: Rank = (-math.inf, 0.0)
        self._incumbent: Incumbent | None = None
        self._unchecked = False
        self._checked_at = self._checking_s = self._balancing_s = 0.0
        lengths = np.array([lot.length for lot in self._instance.lots])
        self._must = must = np.array([lot.kind.must for lot in self._instance.lots])
        # A long unit is the harder to find room for, so the search prefers to leave short ones.
        self._guides = self._instance.values + must * self._instance.bonus * lengths / 10

    def play(self, round_: Round) -> RoundResult:
        parameters, began = self._parameters, time.monotonic()
        self._random.seed(round_.seed)
        self._until = round_.until or math.inf
        self._build_until = began + 0.6 * (self._until - began)
        if self._instance.settings.until_plan and self._instance.project.rules.driving:
            self._build_until = math.inf
        current = self._judged(self._rebuilder.first(varied=round_.worker > 0))
        self._consider(current)
        if any(current.solution) or not self._out_of_time():
            self._publish()
        else:
            self._best = None
        steps = idle = 0
        while not (settled := idle > self._patience(current)) and steps != round_.steps:
            self._build_until = self._until - 1.3 * (self._checking_s + self._balancing_s)
            if self._incumbent and self._incumbent.verdict.incomplete:
                self._build_until -= min(parameters.explaining_s, 0.1 * (self._until - began))
            if self._out_of_time() or self._gives_up(steps):
                break
            steps, idle = steps + 1, idle + 1
            done = steps / round_.steps if round_.steps else 0.0
            done = max(done, (time.monotonic() - began) / (self._until - began))
            if trial := self._step(current, steps, done):
                idle = 0 if self._consider(trial) else idle
                current = trial
            if self._check_is_due():
                self._publish()
        self._publish()
        if self._incumbent and self._incumbent.verdict.incomplete and not self._gives_up(steps):
            self._say(self._check.explained(self._incumbent))
        complete = self._best is not None and self._best.complete
        return RoundResult(
            finished=complete or (settled and not self._gives_up(steps)),
            conclusive=complete,
            notes=self._check.notes,
        )

    def _out_of_time(self) -> bool:
        return time.monotonic() > self._build_until

    def _patience(self, current: Candidate) -> float:
        if current.complete:
            return self._parameters.tidying
        return self._parameters.patience * math.sqrt(len(self._instance.spaces))

    def _gives_up(self, steps: int) -> bool:
        on_trial = not self._instance.project.rules.driving
        complete = self._best is not None and self._best.complete
        return on_trial and not complete and steps >= self._parameters.trial_steps

    def _step(self, current: Candidate, steps: int, done: float) -> Candidate | None:
        """A solution to go on from, if this step finds one."""
        instance = self._instance
        if current.complete:
            solution = self._rebuilder.tidier(current.solution)
            if sum(len(row.lots) for row in solution if not row.fixed) < instance.placeable:
                return None
            trial = self._judged(solution)
            return trial if trial.complete and trial.rank > current.rank else None
        early = done < self._parameters.early and steps < self._parameters.early_steps
        solution = self._rebuilder.neighbour(current.solution, steps, early, current.short)
        fares = sum(lot.cargo.revenue for row in current.solution for lot in row.lots)
        allowed = max(
            self._parameters.threshold * fares, self._parameters.least_fares * instance.mean_fare
        )
        least = current.guide - allowed * (1 - done) * self._random.random()
        if all(map(operator.eq, solution.rows, current.solution.rows)):
            return None
        if sum(self._guides[lot.index] for row in solution for lot in row.lots) < least:
            return None
        trial = self._judged(solution)
        return trial if trial.guide >= least else None

    def _judged(self, solution: LaneSolution) -> Candidate:
        instance, began = self._instance, time.monotonic()
        weights = Weights(instance, solution)
        ambition = self._random.uniform(0.5, 1.1) if self._best else 0.7
        balanced = Balancer(instance, weights, self._random.getrandbits(32)).balanced(ambition)
        lots = weights.lot[weights.kept & weights.free]
        cost = instance.settings.ballast_cost * balanced.ballast_t
        cost += sum(
            instance.driving_cost(instance.spaces[space]) * count
            for space, count in enumerate(np.bincount(weights.space[weights.kept]))
        )
        breach = balanced.breach_t and instance.bonus * (100 + balanced.breach_t)
        self._balancing_s = time.monotonic() - began
        return Candidate(
            solution=solution,
            balanced=balanced,
            guide=float(self._guides[lots].sum()) - cost - breach,
            rank=(balanced.value - cost - breach, -self._untidiness(balanced)),
            short=bool(breach) or self._must[lots].sum() < instance.placeable_must,
            complete=len(lots) >= instance.placeable and not breach,
        )

    def _untidiness(self, balanced: Balanced) -> float:
        instance, prices, weights = self._instance, self._parameters, balanced.weights
        rows = [row for row in weights.solution if not row.fixed]
        total = balanced.ballast_t + prices.off_lane_t * sum(map(self._off_lane, rows))
        total += prices.row_t * sum(len(row.bodies) * (row.trip[1] - row.trip[0]) for row in rows)
        for leg, (heights, sums) in enumerate(zip(weights.heights(), weights.sums(), strict=True)):
            stowed = instance.empty.heights[leg]
            total += prices.lowered_panel_t * sum(heights[name] != stowed[name] for name in heights)
            limits = instance.limits[leg]
            heeling = sums[ACROSS] - limits.upright_moment(balanced.ballast[leg].contents)
            total += prices.off_centre_t_m * abs(heeling) / (limits.fixed[TONNES] + sums[TONNES])
        alongside = (weights.staying * weights.tonnes) @ weights.per_tonne[:, ACROSS]
        total += prices.alongside_t_m * np.abs(alongside).sum() / instance.limits[0].fixed[TONNES]
        return float(total)

    def _off_lane(self, row: Row) -> int:
        lanes = self._instance.spaces[row.space].surface.lanes
        if not lanes or any(abs(lane.y_m - row.y) < 0.1 for lane in lanes):
            return 0
        return sum(lot.cargo.breadth_m >= LORRY_BREADTH_M for lot in row.lots)

    def _consider(self, trial: Candidate) -> bool:
        if self._best is not None and trial.rank <= self._best.rank:
            return False
        self._best, self._unchecked = trial, True
        return True

    def _check_is_due(self) -> bool:
        waited = time.monotonic() - self._checked_at
        first_complete = self._best is not None and self._best.complete
        return first_complete or waited > self._parameters.check_interval * self._checking_s

    def _publish(self) -> None:
        """A plan that has to be mended counts for what is left of it."""
        best, began = self._best, time.monotonic()
        if best is None or not self._unchecked:
            return
        self._unchecked = False
        incumbent = self._check.checked(best.balanced, best.rank)
        if incumbent and incumbent.rank > self._offered:
            self._offered, self._incumbent = incumbent.rank, incumbent
            self._say(incumbent)
        if incumbent is None or incumbent.rank < best.rank:
            self._best = replace(best, rank=self._offered, complete=False)
        self._checked_at = time.monotonic()
        self._checking_s = self._checked_at - began
