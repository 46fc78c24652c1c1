"""The program that a worker process runs."""

import gc
import importlib
import os
import pickle
import signal
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, BinaryIO

from rostow_desktop.model import InputError
from rostow_desktop.planning.common.messages import (
    Errand,
    Failure,
    Planner,
    PlanningJob,
    Round,
    RoundResult,
)
from rostow_desktop.planning.problem.cbc import load_mip

_SHARED_MODULE = "common.check_and_repair"
_PLANNER_MODULES = ("lanes.search", "heuristic.annealing")
_NICENESS = 5


def main() -> None:
    # The search makes many small objects and few cycles.
    gc.set_threshold(50_000)
    # Ctrl+C reaches every process of a terminal; the parent decides what it means.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # CBC must not print into the pipe; and on Windows, loading a library can hang while a thread
    # is reading standard input.
    for stream in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    orders: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, orders), daemon=True).start()

    def say(message: object) -> None:
        pickle.dump(message, replies)
        replies.flush()

    try:
        _load_while_idle(orders)
        job = orders.get()
        if isinstance(job, Errand):
            say(job.work())
            return
        if job.settings.until_plan and hasattr(os, "nice"):
            # Somebody is waiting at a window, which has to stay smooth.
            os.nice(_NICENESS)
        planners: dict[Planner, Callable[[Round], RoundResult]] = {}
        while True:
            round_ = orders.get()
            if round_.planner not in planners:
                planners[round_.planner] = _planner(round_.planner, job, say)
                gc.freeze()
            say(planners[round_.planner](round_))
    except InputError as error:
        say(Failure(str(error), refusal=True))
    except Exception:
        say(Failure(traceback.format_exc()))


def _load_while_idle(orders: "SimpleQueue[Any]") -> None:
    """A worker that was started ahead of need loads what most jobs use, until it has one."""
    importlib.import_module(f"rostow_desktop.planning.{_SHARED_MODULE}")
    if orders.empty():
        # A job that needs CBC will say why it does not load.
        with suppress(InputError):
            load_mip()
    for module in _PLANNER_MODULES:
        if orders.empty():
            importlib.import_module(f"rostow_desktop.planning.{module}")


def _listen(pipe: BinaryIO, orders: "SimpleQueue[Any]") -> None:
    with suppress(Exception):
        while True:
            orders.put(pickle.load(pipe))
    os._exit(0)


def _planner(
    name: Planner, job: PlanningJob, say: Callable[[object], None]
) -> Callable[[Round], RoundResult]:
    """Only the planner in use is imported, since start-up counts towards the time limit."""
    if name == "lanes":
        from rostow_desktop.planning.lanes.search import LaneSearch

        return LaneSearch(job.project, job.settings, say).play
    if name == "lane repair":
        from rostow_desktop.planning.lanes.replanning.replanner import LaneReplanner

        return LaneReplanner(job.project, job.settings, say).play
    from rostow_desktop.planning.common.instance import Instance

    instance = Instance(job.project, job.settings)
    if name == "packing repair":
        from rostow_desktop.planning.heuristic.replanning import Replanner

        return Replanner(instance, say).play
    if name == "exact":
        from rostow_desktop.planning.exact.method import ExactMethod

        return ExactMethod(instance, say).play
    from rostow_desktop.planning.heuristic.annealing import Annealing

    return Annealing(instance, say).play
