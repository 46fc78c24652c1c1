"""`solve`: hands out rounds to worker processes, keeps the best plan, and keeps to the time."""

import logging
import math
import os
import threading
import time
from collections.abc import Callable
from queue import Empty, SimpleQueue

from rostow_desktop.model import InputError, Project
from rostow_desktop.model.validation import require_valid
from rostow_desktop.planning.job import Ending, Progress, Result, Settings
from rostow_desktop.planning.processes import Worker
from rostow_desktop.planning.protocol import Bound, Brief, Failure, Offer, Report, Round

_POLL_S = 0.05
_PROGRESS_S = 0.2
_ROUND_S = (0.35, 1.5)
_ROUND_STEPS = 50
_MOST_WORKERS = 4
_MOST_FAILURES = 4
_HANG_S = 5.0
"""A worker hangs if it takes this long over a round, and five times as long as another did."""
_OPEN_ENDED_STEPS = 20_000

_log = logging.getLogger(__name__)


def solve(
    project: Project,
    settings: Settings | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Plans a voyage. It returns at the time limit, when `stop` is set, or when it can do no better.

    `on_progress` is called on the calling thread. Raises `InputError` for a project with errors.
    """
    run = _Run(project, settings or Settings(), on_progress, stop or threading.Event())
    require_valid(project)
    try:
        return run.result(run.play())
    finally:
        run.end()


def _worker_count(settings: Settings) -> int:
    if settings.method == "exact" or settings.few_changes:
        return 1
    if settings.workers or settings.iteration_limit:
        # A run that is to repeat exactly must not depend on the machine.
        return settings.workers or 2
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_WORKERS)


class _Run:
    def __init__(
        self,
        project: Project,
        settings: Settings,
        on_progress: Callable[[Progress], None] | None,
        stop: threading.Event,
    ) -> None:
        self._brief, self._settings = Brief(project, settings), settings
        self._on_progress, self._stop = on_progress, stop
        self._began = self._told = self._published = time.monotonic()
        limit = settings.time_limit_s
        self._deadline = math.inf if limit is None else self._began + limit
        self._inbox: SimpleQueue[tuple[Worker, object]] = SimpleQueue()
        self._workers: list[Worker] = []
        self._reports: list[Report] = []
        self._best: Offer | None = None
        self._bound: float | None = None
        self._failures: list[str] = []
        self._rounds = self._steps = self._idle_steps = 0
        self._vetting_s, self._record = 0.0, -math.inf

    def play(self) -> Ending:
        while True:
            while len(self._workers) < _worker_count(self._settings):
                self._workers.append(Worker(self._inbox))
                self._workers[-1].send(self._brief)
            done = self._is_done()
            last = self._deal(closing=done)
            ending = self._collect()
            if ending or len(self._failures) >= _MOST_FAILURES:
                return ending or "failed"
            if self._reports and self._reports[0].draft is None:
                return "finished" if self._reports[0].finished else "time"
            if (done or last) and len(self._workers) == _worker_count(self._settings):
                return "finished" if done else "time"

    def end(self) -> None:
        while self._workers:
            self._workers.pop().end()

    def result(self, ending: Ending) -> Result:
        best, elapsed = self._best, time.monotonic() - self._began
        notes = [
            *(best.notes if best else ()),
            *{note: 0 for r in self._reports for note in r.notes},
        ]
        if ending == "failed":
            notes.append(f"Planning ended early: {self._failures[-1].strip().splitlines()[-1]}")
        elif best is None and not notes:
            notes.append(
                "Stopped before a plan was found."
                if ending == "stopped"
                else "No plan was found in the time."
            )
        return Result(
            plan=best.plan() if best else None,
            verdict=best.verdict if best else None,
            ending=ending,
            elapsed_s=elapsed,
            notes=tuple(notes),
            bound=self._bound,
        )

    def _is_done(self) -> bool:
        reports = self._reports
        return any(report.finished or self._idle_steps > report.patience for report in reports)

    def _fraction(self, moment: float, steps: int) -> float:
        settings = self._settings
        by_time = (moment - self._began) / settings.time_limit_s if settings.time_limit_s else 0.0
        most = settings.iteration_limit or (
            math.inf if settings.time_limit_s else _OPEN_ENDED_STEPS
        )
        return min(max(by_time, steps / most), 1.0)

    def _deal(self, closing: bool) -> bool:
        """Gives every worker a round, and tells whether it is the last that the limits allow."""
        now, settings = time.monotonic(), self._settings
        until, steps, last = None, None, False
        if settings.time_limit_s is not None:
            # The last plan needs time for its check and its way back.
            end = self._deadline - 1.4 * self._vetting_s - 0.04
            length = min(max(settings.time_limit_s / 25, _ROUND_S[0]), _ROUND_S[1])
            whole = settings.method == "exact" or settings.few_changes
            last = whole or now + 1.5 * length + self._vetting_s > end
            until = end if last else now + length
        if settings.iteration_limit or until is None:
            steps = min(_ROUND_STEPS, (settings.iteration_limit or 10**9) - self._steps)
            last = last or self._steps + steps == settings.iteration_limit
        due = (
            now - self._published > 8 * self._vetting_s
            and now + 3 * self._vetting_s < self._deadline
        )
        publish = closing or last or due or steps is not None
        self._published = now if publish else self._published
        phase = (
            self._fraction(now, self._steps),
            self._fraction(until or now, self._steps + (steps or 0)),
        )
        drafts = tuple(report.draft for report in self._reports)
        for index, worker in enumerate(self._workers):
            seed = hash((settings.seed, self._rounds, index))
            rank = self._best.rank if self._best else None
            worker.send(Round(seed, drafts, phase, until, 0 if closing else steps, publish, rank))
        self._rounds += 1
        return last

    def _collect(self) -> Ending | None:
        """Waits for the round to end. A worker that fails or hangs is ended and left out."""
        reports: dict[Worker, Report] = {}
        began, patience = time.monotonic(), math.inf
        while len(reports) < len(self._workers):
            now = time.monotonic()
            if self._stop.is_set() or now >= self._deadline:
                return "stopped" if self._stop.is_set() else "time"
            if now > began + patience:
                late = next(worker for worker in self._workers if worker not in reports)
                self._lose(late, Failure("a solver process stopped answering"))
            worker, message = self._next_message()
            if isinstance(message, Report) and worker:
                reports[worker] = message
                patience = _HANG_S + 5 * (time.monotonic() - began)
            elif isinstance(message, Failure) and worker in self._workers and worker:
                reports.pop(worker, None)
                self._lose(worker, message)
        self._take([reports[worker] for worker in self._workers])
        return None

    def _next_message(self) -> tuple[Worker | None, object]:
        try:
            worker, message = self._inbox.get(timeout=_POLL_S)
        except Empty:
            worker, message = None, None
        better = isinstance(message, Offer) and (
            self._best is None or message.rank > self._best.rank
        )
        if better and isinstance(message, Offer):
            self._best = message
        if isinstance(message, Bound):
            self._bound = message.revenue
        if better or time.monotonic() - self._told > _PROGRESS_S:
            self._tell(better)
        if worker not in self._workers:
            return None, None
        return worker, message or Failure("a solver process ended unexpectedly")

    def _take(self, reports: list[Report]) -> None:
        if not reports:
            return
        self._reports = reports
        steps, value = max(r.steps for r in reports), max(r.value for r in reports)
        self._steps += steps
        self._idle_steps = 0 if value > self._record else self._idle_steps + steps
        self._record = max(self._record, value)
        self._vetting_s = max(report.vetting_s for report in reports)

    def _lose(self, worker: Worker, failure: Failure) -> None:
        if failure.refusal:
            raise InputError(failure.cause)
        _log.info("Lost a planning worker: %s", failure.cause)
        self._failures.append(failure.cause)
        self._workers.remove(worker)
        worker.end()

    def _tell(self, better: bool) -> None:
        now = self._told = time.monotonic()
        best = self._best
        if self._on_progress:
            self._on_progress(
                Progress(
                    elapsed_s=now - self._began,
                    fraction=self._fraction(now, self._steps),
                    revenue=best.verdict.revenue if best else None,
                    plan=best.plan() if better and best else None,
                    verdict=best.verdict if better and best else None,
                )
            )
