"""Worker processes. CBC cannot be cancelled and can crash, so it only ever runs in one of these.

They are plain child processes on pipes. Unlike `multiprocessing`, that asks nothing of the
calling script, and a worker ends by itself when its pipe closes, however its parent went.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue

from rostow_desktop.planning import WORKER_FLAG

_spares: list[subprocess.Popen[bytes]] = []


def warm_up(count: int = 1) -> None:
    """Has this many workers started and waiting, so that they load before they are needed."""
    while len(_spares) < count:
        _spares.append(_start())


@atexit.register
def _end_spares() -> None:
    while _spares:
        with _spares.pop() as process:
            process.kill()


class Worker:
    """What the process says lands in `inbox`, as this worker and the message; at its end, None."""

    def __init__(self, inbox: "SimpleQueue[tuple[Worker, object]]") -> None:
        self._inbox = inbox
        self._outbox: SimpleQueue[object] = SimpleQueue()
        self._process = _spares.pop() if _spares else _start()
        # Either pipe can block, and the planner must stay free to answer Stop.
        self._threads = [
            threading.Thread(target=job, daemon=True) for job in (self._read, self._write)
        ]
        for thread in self._threads:
            thread.start()

    def send(self, message: object) -> None:
        self._outbox.put(message)

    def end(self) -> None:
        self._process.kill()
        self._outbox.put(None)
        self._process.wait()
        for thread in self._threads:
            thread.join()

    def _write(self) -> None:
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as pipe:
            while (message := self._outbox.get()) is not None:
                pickle.dump(message, pipe)
                pipe.flush()

    def _read(self) -> None:
        assert self._process.stdout
        with suppress(OSError, EOFError, pickle.UnpicklingError), self._process.stdout as pipe:
            while True:
                self._inbox.put((self, pickle.load(pipe)))
        self._inbox.put((self, None))


def _start() -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        _command(),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=_environment(),
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _command() -> list[str]:
    if getattr(sys, "frozen", False):
        # On Windows the window has a program of its own, which has no standard streams.
        program = Path(sys.executable)
        return [str(program.with_stem("rostow") if os.name == "nt" else program), WORKER_FLAG]
    # -P keeps the user's folder, which may hold any file, off the import path.
    return [sys.executable, "-P", "-m", "rostow_desktop.planning.worker"]


def _environment() -> dict[str, str]:
    """One thread for each worker, and the same Rostow as this process runs."""
    settings = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"), "1")
    paths = [str(Path(__file__).resolve().parents[2]), os.environ.get("PYTHONPATH", "")]
    return (
        os.environ
        | settings
        | {"PYTHONHASHSEED": "0", "PYTHONPATH": os.pathsep.join(filter(None, paths))}
    )
