"""Cuts a run into rounds, by time or by steps, and knows when it has stopped gaining."""

import math
import time

from rostow_desktop.planning.common.deck_load import deck_load
from rostow_desktop.planning.common.messages import Planner, PlanningJob, Rank, Round, RoundResult

_ROUND_S = (0.35, 1.5)
_LAST_ROUND = 2.5
"""The last round may be this many times as long, since each round's end costs time."""
_ROUND_STEPS = 50
_OPEN_ENDED_STEPS = 20_000
"""With no limit at all, the annealing cools over this many steps."""
_CHECK_INTERVAL = 8
"""Plans are checked at intervals of this many checks' time, which bounds what checking costs."""


_LANES_LOAD = 0.9
"""With the driving rule off, lanes are tried first on a ship that is booked less full than this."""
_TRIAL_SHARE = 0.5


def _planners(job: PlanningJob) -> list[Planner]:
    """In the order in which they are tried."""
    driving = job.project.rules.driving
    if job.replanning:
        return ["lane repair" if driving else "packing repair"]
    if job.settings.method == "exact":
        return ["exact"]
    if driving:
        return ["lanes"]
    return ["lanes", "packing"] if deck_load(job.project) < _LANES_LOAD else ["packing"]


class Schedule:
    """Free packing works in many rounds. Any other planner does all its work in one."""

    def __init__(self, job: PlanningJob) -> None:
        self._settings = settings = job.settings
        self._planners = _planners(job)
        self.one_worker = self._planners[0] not in ("lanes", "packing")
        self.began = self._published = time.monotonic()
        limit = settings.time_limit_s
        self.deadline = math.inf if limit is None else self.began + limit
        self.reports: list[RoundResult] = []
        self._rounds = self._steps = self._idle_steps = 0
        self._checking_s, self._record = 0.0, -math.inf

    @property
    def _whole(self) -> bool:
        return self._planners[0] != "packing"

    def next_planner(self) -> bool:
        """Hands over after a round, if its planner was on trial and has not finished the job."""
        if len(self._planners) == 1 or self.finished:
            return False
        del self._planners[0]
        self.reports = []
        self._steps, self._idle_steps, self._record = 0, 0, -math.inf
        return True

    def extend(self) -> None:
        """Allows the time limit once more."""
        self.deadline = time.monotonic() + max(self._settings.time_limit_s or 0.0, 1.0)

    @property
    def finished(self) -> bool:
        return any(report.finished for report in self.reports)

    @property
    def settled(self) -> bool:
        return any(r.finished or self._idle_steps > r.patience for r in self.reports)

    def fraction(self, moment: float, more_steps: int = 0) -> float:
        seconds, steps = self._settings.time_limit_s, self._settings.iteration_limit
        by_time = (moment - self.began) / seconds if seconds else 0.0
        by_steps = (self._steps + more_steps) / (
            steps or (math.inf if seconds else _OPEN_ENDED_STEPS)
        )
        return min(max(by_time, by_steps), 1.0)

    def deal(self, workers: int, to_beat: Rank | None) -> tuple[list[Round], bool]:
        """A round for each worker, and whether it is the last. A settled run only publishes."""
        now = time.monotonic()
        until, out_of_time = self._until(now)
        steps, out_of_steps = self._step_count()
        last = out_of_time or out_of_steps or self.settled
        publish = last or steps is not None or self._check_is_due(now)
        self._published = now if publish else self._published
        phase = self.fraction(now), self.fraction(until or now, steps or 0)
        solutions, steps = (
            tuple(report.solution for report in self.reports),
            0 if self.settled else steps,
        )
        self._rounds += 1
        seeds = (hash((self._settings.seed, self._rounds, index)) for index in range(workers))
        work = solutions, phase, until, steps, publish, to_beat, self._planners[0]
        return [Round(seed, *work, index, last) for index, seed in enumerate(seeds)], last

    def take(self, reports: list[RoundResult]) -> None:
        self.reports = reports
        steps, value = max(r.steps for r in reports), max(r.value for r in reports)
        self._steps += steps
        self._idle_steps = 0 if value > self._record else self._idle_steps + steps
        self._record = max(self._record, value)
        self._checking_s = max(report.checking_s for report in reports)

    def _until(self, now: float) -> tuple[float | None, bool]:
        if self._settings.time_limit_s is None:
            return None, False
        # The last plan needs time for its check and its way back.
        # The first check is slower than later ones, since it fills the checker's caches.
        margin = 0.6 if self._rounds == 1 else 1.3
        end = self.deadline - margin * self._checking_s - 0.04
        if len(self._planners) > 1:
            return now + _TRIAL_SHARE * (end - now), True
        length = min(max(self._settings.time_limit_s / 25, _ROUND_S[0]), _ROUND_S[1])
        last = self._whole or now + _LAST_ROUND * length + self._checking_s > end
        return end if last else now + length, last

    def _step_count(self) -> tuple[int | None, bool]:
        limit = self._settings.iteration_limit
        if self._planners[0] == "lanes":
            return limit, True
        if limit is None:
            return None if self._settings.time_limit_s is not None else _ROUND_STEPS, False
        # A build counts as several steps, so a round can overshoot.
        left = max(limit - self._steps, 0)
        return min(left, _ROUND_STEPS), left <= _ROUND_STEPS

    def _check_is_due(self, now: float) -> bool:
        waited = now - self._published > _CHECK_INTERVAL * self._checking_s
        return waited and now + 3 * self._checking_s < self.deadline
