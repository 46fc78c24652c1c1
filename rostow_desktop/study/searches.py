"""Making a study's searches, several at a time."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from dataclasses import dataclass

from rostow_desktop.model import Project
from rostow_desktop.planning.common.settings import Progress, Settings
from rostow_desktop.planning.solve import solve
from rostow_desktop.study.folder import Folder, Trial

_TICK_S = 0.25


@dataclass(frozen=True)
class Job:
    """One search. Its result is saved under `name`."""

    name: str
    project: Project
    settings: Settings


def run_jobs(
    jobs: Sequence[Job], folder: Folder, parallel: int, on_progress: Callable[[int], None]
) -> list[str]:
    """Returns why searches failed. `on_progress` is told how many have ended, on this thread.

    However it is left, Ctrl+C included, no solver process outlives it.
    """
    stop = threading.Event()
    # The threads only wait: each search has a process of its own.
    pool = ThreadPoolExecutor(parallel)
    failures: list[str] = []
    try:
        waiting = {pool.submit(_search, job, folder, stop) for job in jobs}
        while waiting:
            ended, waiting = wait(waiting, _TICK_S, FIRST_COMPLETED)
            failures += filter(None, (future.result() for future in ended))
            on_progress(len(jobs) - len(waiting))
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
    return failures


def _search(job: Job, folder: Folder, stop: threading.Event) -> str | None:
    """A search that is cut short is not saved, since it would pass for a whole one."""
    history: list[tuple[float, float]] = []

    def note(progress: Progress) -> None:
        if progress.plan and progress.revenue is not None:
            history.append((progress.elapsed_s, progress.revenue))

    result = solve(job.project, job.settings, note, stop)
    if result.ending in ("stopped", "failed"):
        return f"{job.name}: {result.notes[-1] if result.notes else result.ending}"
    trial = Trial(plan=result.plan, elapsed_s=result.elapsed_s, history=tuple(history))
    folder.save(job.name, trial)
    return None
