"""One call to CBC, made in a worker process on behalf of the window."""

import threading
from collections.abc import Callable
from queue import Empty, SimpleQueue
from typing import TypeVar, cast

from rostow_desktop.model import InputError
from rostow_desktop.planning.common.messages import Errand, Failure
from rostow_desktop.planning.processes import Worker

T = TypeVar("T")
_POLL_S = 0.05


def run_apart(work: Callable[[], T], stop: threading.Event) -> T | None:
    """What `work` returns, or None once `stop` is set. It has to be something that pickles."""
    inbox: SimpleQueue[tuple[Worker, object]] = SimpleQueue()
    worker = Worker(inbox)
    worker.send(Errand(work))
    try:
        while not stop.is_set():
            try:
                _, answer = inbox.get(timeout=_POLL_S)
            except Empty:
                continue
            if answer is None:
                raise RuntimeError("a solver process ended unexpectedly")
            if isinstance(answer, Failure):
                raise (InputError if answer.refusal else RuntimeError)(answer.cause)
            return cast(T, answer)
        return None
    finally:
        worker.end()
