"""`solve`: hands out rounds to worker processes, keeps the best plan, and keeps to the time."""

import logging
import math
import threading
import time
from collections.abc import Callable
from queue import Empty, SimpleQueue

from rostow_desktop.model import InputError, Project
from rostow_desktop.model.validation import require_valid
from rostow_desktop.planning.common.messages import (
    Bound,
    Failure,
    Incumbent,
    PlanningJob,
    Rank,
    RoundResult,
)
from rostow_desktop.planning.common.settings import Ending, Progress, Result, Settings
from rostow_desktop.planning.processes import Worker, usual_workers
from rostow_desktop.planning.rounds import Schedule

_POLL_S = 0.05
_PROGRESS_S = 0.2
_GRACE_S = 0.3
_MOST_FAILURES = 4
_HANG_S = 5.0
"""A worker hangs if it takes this long over a round, and five times as long as another did."""

_log = logging.getLogger(__name__)


def solve(
    project: Project,
    settings: Settings | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Plans a voyage, until a limit is reached, `stop` is set, or it can do no better.

    `on_progress` is called on the calling thread. Raises `InputError` for a project with errors.
    """
    require_valid(project)
    run = _Run(PlanningJob(project, settings or Settings()), on_progress, stop or threading.Event())
    try:
        return run.result(run.play())
    finally:
        run.end()


def _worker_count(settings: Settings) -> int:
    if settings.workers or settings.iteration_limit:
        # A run that is to repeat exactly must not depend on the machine.
        return settings.workers or 2
    return usual_workers()


def _order(incumbent: Incumbent) -> tuple[Rank, bytes]:
    """Of equal plans, the one chosen must not depend on which worker was the quicker."""
    return incumbent.rank, incumbent.encoded


class _Run:
    """One call of `solve`: its workers, its schedule and the best plan so far."""

    def __init__(
        self,
        job: PlanningJob,
        on_progress: Callable[[Progress], None] | None,
        stop: threading.Event,
    ) -> None:
        self._job, self._on_progress, self._stop = job, on_progress, stop
        self._schedule = Schedule(job)
        self._crew = 1 if self._schedule.one_worker else _worker_count(job.settings)
        self._overtime = False
        self._told = time.monotonic()
        self._inbox: SimpleQueue[tuple[Worker, object]] = SimpleQueue()
        self._workers: list[Worker] = []
        self._best: Incumbent | None = None
        self._bound: float | None = None
        self._failures: list[str] = []

    def play(self) -> Ending:
        schedule = self._schedule
        while len(self._failures) < _MOST_FAILURES:
            while len(self._workers) < self._crew:
                self._workers.append(Worker(self._inbox))
                self._workers[-1].send(self._job)
            settled = schedule.settled
            rounds, last = schedule.deal(self._crew, self._best.rank if self._best else None)
            for worker, round_ in zip(self._workers, rounds, strict=True):
                worker.send(round_)
            if ending := self._collect():
                return ending
            if not self._workers or schedule.next_planner():
                continue
            if last or schedule.reports[0].solution is None:
                if settled or schedule.finished:
                    return "finished"
                if not self._goes_on():
                    return "time"
        return "failed"

    def _goes_on(self) -> bool:
        """At the time limit: whether to go on, because a plan is wanted and there is none."""
        settings = self._job.settings
        if self._best or not settings.until_plan or settings.time_limit_s is None:
            return False
        self._overtime = True
        self._schedule.extend()
        return True

    def end(self) -> None:
        while self._workers:
            self._workers.pop().end()

    def result(self, ending: Ending) -> Result:
        best = self._best
        notes = list(best.notes if best else ())
        notes += dict.fromkeys(note for report in self._schedule.reports for note in report.notes)
        if self._job.replanning and self._job.settings.method == "exact":
            notes.append("The exact method cannot keep changes few, so the usual search was used.")
        if ending == "failed":
            notes.append(f"Planning ended early: {self._failures[-1].strip().splitlines()[-1]}")
        elif best is None and ending == "stopped":
            notes.append("Stopped before a plan was found.")
        elif best is None and not notes:
            notes.append("No plan was found in the time.")
        return Result(
            plan=best.plan() if best else None,
            verdict=best.verdict if best else None,
            ending=ending,
            elapsed_s=time.monotonic() - self._schedule.began,
            notes=tuple(notes),
            bound=self._bound,
        )

    def _collect(self) -> Ending | None:
        """Waits for the round to end. A worker that fails or hangs is ended and left out."""
        reports: dict[Worker, RoundResult] = {}
        began, patience, before = time.monotonic(), math.inf, self._best
        while late := [worker for worker in self._workers if worker not in reports]:
            now = time.monotonic()
            if self._stop.is_set():
                return "stopped"
            if self._overtime and self._best:
                return "time"
            # A check that is nearly done is worth a moment more than the limit.
            grace = 0.0 if reports or self._best is not before else _GRACE_S
            if now >= self._schedule.deadline + grace and not self._goes_on():
                return "time"
            if now > began + patience:
                self._lose(late[0], Failure("a solver process stopped answering"))
            elif (answer := self._listen()) is not None:
                reports.update([answer])
                if answer[1].conclusive and self._job.settings.iteration_limit is None:
                    self._schedule.take([answer[1]])
                    return "finished"
                patience = _HANG_S + 5 * (time.monotonic() - began)
                patience = patience if answer[1].solution is not None else math.inf
        if self._workers:
            self._schedule.take([reports[worker] for worker in self._workers])
        return None

    def _listen(self) -> tuple[Worker, RoundResult] | None:
        """Deals with one message, and returns it if it ends a worker's round."""
        if time.monotonic() - self._told > _PROGRESS_S:
            self._tell(None)
        try:
            worker, message = self._inbox.get(timeout=_POLL_S)
        except Empty:
            return None
        match message:
            case Incumbent() if self._best and message.encoded == self._best.encoded:
                # The same plan again, with fuller notes.
                self._best = message.ranked(max(message.rank, self._best.rank))
            case Incumbent() if self._best is None or _order(message) > _order(self._best):
                self._best = message
                self._tell(message)
            case Bound():
                self._bound = message.revenue
            case RoundResult():
                return worker, message
            case Failure() | None if worker in self._workers:
                self._lose(worker, message or Failure("a solver process ended unexpectedly"))
        return None

    def _lose(self, worker: Worker, failure: Failure) -> None:
        if failure.refusal:
            raise InputError(failure.cause)
        _log.info("Lost a planning worker: %s", failure.cause)
        self._failures.append(failure.cause)
        self._workers.remove(worker)
        worker.end()

    def _tell(self, better: Incumbent | None) -> None:
        now = self._told = time.monotonic()
        if self._on_progress:
            progress = Progress(
                elapsed_s=now - self._schedule.began,
                fraction=self._schedule.fraction(now),
                revenue=self._best.verdict.revenue if self._best else None,
                plan=better.plan() if better else None,
                verdict=better.verdict if better else None,
            )
            self._on_progress(progress)
