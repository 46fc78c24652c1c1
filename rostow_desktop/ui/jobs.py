"""Slow work, off the thread that keeps the window alive."""

import gc
import sys
import threading
from collections.abc import Callable, Iterable
from queue import SimpleQueue
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

Job = Callable[[], Iterable[Any]]
STILL_BUSY = object()
"""A job may yield this, which is no result, so that it can be dropped sooner."""
_POLL_MS = 15


class JobRunner(QObject):
    """Runs one job at a time. A newer job replaces an older one, whose results are dropped.

    A job is a generator; what it yields arrives in `produced`. The thread never touches Qt:
    results cross by a queue, so closing the window cannot race with a signal.
    """

    produced = Signal(object)
    failed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread: threading.Thread | None = None
        self._waiting: Job | None = None
        self._dropped = threading.Event()
        self._results: SimpleQueue[Any] = SimpleQueue()
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._timer.isActive()

    def start(self, job: Job) -> None:
        self.drop()
        self._waiting = job
        self._timer.start()

    def post(self, result: Any) -> None:
        """For a job that reports by a callback. It may be called from the job's thread."""
        self._results.put(result)

    def drop(self) -> None:
        self._waiting = None
        self._dropped.set()

    def finish(self, timeout_s: float | None = None) -> None:
        """Waits for the running job, and delivers its results unless it was dropped."""
        self._waiting = None
        if self._thread:
            self._thread.join(timeout_s)
        self._poll()

    def _poll(self) -> None:
        ended = self._thread is None or not self._thread.is_alive()
        while not self._results.empty():
            result = self._results.get()
            if not self._dropped.is_set():
                (self.failed if isinstance(result, Exception) else self.produced).emit(result)
        if ended and self._waiting:
            job, self._waiting, self._dropped = self._waiting, None, threading.Event()
            arguments = job, self._results, self._dropped
            self._thread = threading.Thread(target=_work, args=arguments, daemon=True)
            self._thread.start()
        elif ended:
            self._timer.stop()


def _work(job: Job, results: SimpleQueue[Any], dropped: threading.Event) -> None:
    try:
        for result in job():
            if dropped.is_set():
                return
            if result is not STILL_BUSY:
                results.put(result)
    except Exception as error:
        results.put(error)


class GarbageCollector(QObject):
    """Collects on the window's thread only: a Qt object destroyed on another one can crash."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        self._ticks = 0
        timer = QTimer(self, interval=1000)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        self._ticks += 1
        gc.collect(2 if self._ticks % 120 == 0 else 0)


def share_the_interpreter() -> None:
    """A frame gives up Python's lock hundreds of times, and would wait 5 ms to get each back."""
    sys.setswitchinterval(0.0002)
