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
    RoundResult,
)
from rostow_desktop.planning.common.settings import Ending, Progress, Result, Settings
from rostow_desktop.planning.processes import Worker, usual_workers
from rostow_desktop.planning.rounds import Schedule

_POLL_S = 0.05
_PROGRESS_S = 0.2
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
    run = _Run(PlanningJob(project, settings or Settings()), on_progress, stop or threading.Event())
    require_valid(project)
    try:
        return run.result(run.play())
    finally:
        run.end()


def _worker_count(settings: Settings) -> int:
    if settings.workers or settings.iteration_limit:
        # A run that is to repeat exactly must not depend on the machine.
        return settings.workers or 2
    return usual_workers()


class _Run:
    def __init__(
        self,
        job: PlanningJob,
        on_progress: Callable[[Progress], None] | None,
        stop: threading.Event,
    ) -> None:
        self._job, self._on_progress, self._stop = job, on_progress, stop
        whole = job.replanning or job.settings.method == "exact"
        self._crew = 1 if whole else _worker_count(job.settings)
        self._schedule = Schedule(job.settings, whole)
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
            if self._workers and (last or schedule.reports[0].solution is None):
                return "finished" if settled or schedule.reports[0].finished else "time"
        return "failed"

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
        began, patience = time.monotonic(), math.inf
        while late := [worker for worker in self._workers if worker not in reports]:
            now = time.monotonic()
            if self._stop.is_set() or now >= self._schedule.deadline:
                return "stopped" if self._stop.is_set() else "time"
            if now > began + patience:
                self._lose(late[0], Failure("a solver process stopped answering"))
            elif (answer := self._listen()) is not None:
                reports.update([answer])
                patience = _HANG_S + 5 * (time.monotonic() - began)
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
            case Incumbent() if self._best is None or message.rank > self._best.rank:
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
