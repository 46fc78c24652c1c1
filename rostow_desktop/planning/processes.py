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

_MOST_WORKERS = 4
_PATIENCE_S = 1.0
# Imports the package from where this process has it, and then puts that folder last: it may be
# site-packages, which must not hide the standard library. -P leaves out the user's folder.
_BOOTSTRAP = """\
import importlib, sys, typing
sys.path.insert(0, sys.argv.pop())
import rostow_desktop
sys.path.append(sys.path.pop(0))
from rostow_desktop.planning.worker import main
main()
"""


class _Spares:
    """Processes that were started ahead of need, and load their modules meanwhile."""

    def __init__(self) -> None:
        self._idle: list[subprocess.Popen[bytes]] = []
        self._lock = threading.Lock()
        atexit.register(self.end)

    def fill(self, count: int) -> None:
        # If a process cannot be started now, planning says why when it needs one.
        with self._lock, suppress(OSError):
            while len(self._idle) < count:
                self._idle.append(_start())

    def take(self) -> "subprocess.Popen[bytes]":
        with self._lock:
            while self._idle:
                process = self._idle.pop(0)
                if process.poll() is None:
                    return process
                process.communicate()
        return _start()

    def end(self) -> None:
        with self._lock:
            while self._idle:
                with self._idle.pop() as process:
                    process.kill()


_spares = _Spares()


def usual_workers() -> int:
    """One for each core, up to four."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_WORKERS)


def warm_up(count: int = 1) -> None:
    """Has this many workers started and waiting, so that they load before they are needed."""
    _spares.fill(count)


class Worker:
    """What the process says lands in `inbox`, as this worker and the message; at its end, None."""

    def __init__(self, inbox: "SimpleQueue[tuple[Worker, object]]") -> None:
        self._inbox = inbox
        self._outbox: SimpleQueue[object] = SimpleQueue()
        self._process = _spares.take()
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
            # A pipe stays open for as long as any process has it, which need not be ours.
            thread.join(_PATIENCE_S)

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
    home = str(Path(__file__).resolve().parents[2])
    return [_python(), "-P", "-c", _BOOTSTRAP, home]


def _python() -> str:
    """On Windows a virtual environment's python.exe only launches the real one, which would
    outlive it when it is killed. `multiprocessing` goes round it in the same way."""
    real = getattr(sys, "_base_executable", None) if os.name == "nt" else None
    return real or sys.executable


def _environment() -> dict[str, str]:
    """One thread for each worker, and hashes that let a run repeat."""
    settings = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "PYTHONHASHSEED": "0"}
    if _python() != sys.executable:
        settings["__PYVENV_LAUNCHER__"] = sys.executable
    return os.environ | settings
