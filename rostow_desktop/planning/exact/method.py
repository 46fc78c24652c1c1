"""The exact method: the paper's whole model, handed to CBC."""

import math
import os
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rostow_desktop.files.disk import write_bytes
from rostow_desktop.model import InputError, Project
from rostow_desktop.model.validation import require_valid
from rostow_desktop.planning.common.check_and_repair import Repairer
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.messages import Bound, Round, RoundResult
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.exact.cell_model import CellModel
from rostow_desktop.planning.exact.lp_mps import WRITERS
from rostow_desktop.planning.problem.milp import MilpResult
from rostow_desktop.planning.problem.solution import Solution


@dataclass(frozen=True)
class RestartParameters:
    """CBC tells nothing until it returns, so it is run ever longer from its last plan."""

    first_s: float = 3.0
    growth: float = 4.0
    last_within: float = 3.0
    """A run takes all the time left if that is less than this many times its own."""
    time_share: float = 0.85
    reserve_s: float = 0.2
    """With `time_share`, for CBC's overrun and the last check."""


RESTARTS = RestartParameters()


class ExactMethod:
    """Says each plan that CBC finds and the checker passes, and CBC's `Bound` on revenue."""

    def __init__(self, instance: Instance, say: Callable[[object], None]) -> None:
        _require_exact(instance)
        self._instance = instance
        self._say = say
        self._repairer = Repairer(instance)
        self._until = math.inf
        self._bound = math.inf

    def play(self, round_: Round) -> RoundResult:
        self._until = math.inf if round_.until is None else round_.until
        model = CellModel(self._instance, self._repairer.fixed)
        if not model.choices:
            self._offer(self._repairer.fixed)
            self._say(Bound(0.0))
            return RoundResult(finished=True)
        notes = []
        result = self._solve(model, bounding=True)
        if result.values is None and result.proved and model.must_rows:
            notes.append(
                "The must-load cargo cannot all fit on the exact method's grids. "
                "The default method is not tied to them."
            )
            model.waive_must_loads()
            result = self._solve(model, bounding=False)
        if result.proved and result.values is None:
            notes.append("No plan on the exact method's grids keeps every rule.")
        elif (
            result.proved
            and result.values is not None
            and not self._instance.settings.distance_cost
        ):
            model.prefer_short_drives(float(np.dot(result.values, model.milp.objective)))
            self._until = min(self._until, time.monotonic() + RESTARTS.first_s)
            self._solve(model, False, result)
        return RoundResult(finished=result.proved, notes=tuple(notes))

    def _solve(
        self, model: CellModel, bounding: bool, best: MilpResult | None = None
    ) -> MilpResult:
        milp = model.milp
        best = best or MilpResult(None)
        seconds = RESTARTS.first_s
        if bounding and (relaxed := milp.relax()).values is not None:
            self._tell_bound(relaxed)
        while (left := RESTARTS.time_share * (self._until - time.monotonic())) > RESTARTS.reserve_s:
            last = left < RESTARTS.last_within * seconds
            seconds = left - RESTARTS.reserve_s if last else seconds
            start = (
                () if best.values is None else np.flatnonzero((best.values > 0.5) & milp.integer)
            )
            found = milp.solve(seconds, start=start, seed=self._instance.settings.seed)
            if found.values is not None:
                best = found
                self._offer(model.solution(found.values))
                if bounding:
                    self._tell_bound(found)
            if found.proved or last:
                return found if found.proved else best
            seconds *= RESTARTS.growth
        return best

    def _tell_bound(self, result: MilpResult) -> None:
        """With costs in the objective, its bound is no bound on revenue."""
        settings = self._instance.settings
        priced = settings.distance_cost or settings.blocking_cost is not None
        if result.bound is not None and not priced:
            self._bound = min(self._bound, result.bound)
            self._say(Bound(round(self._bound, 4)))

    def _offer(self, solution: Solution) -> None:
        if incumbent := self._repairer.repaired(solution).incumbent:
            self._say(incumbent)


def write_model(
    project: Project, path: str | os.PathLike[str], settings: Settings | None = None
) -> None:
    """Writes the exact model as an LP or MPS file, by the ending of `path`."""
    writer = WRITERS.get(Path(path).suffix.lower())
    if writer is None:
        raise InputError(f"{path}: the name of a model file must end in .lp or .mps")
    require_valid(project)
    instance = Instance(project, settings or Settings())
    _require_exact(instance)
    text = "\n".join(writer(CellModel(instance, Repairer(instance).fixed).milp)) + "\n"
    write_bytes(path, text.encode())


def _require_exact(instance: Instance) -> None:
    """Raises `InputError` if a rule is on that the model cannot state."""
    reasons = [rule.inexact for rule in instance.constraints if rule.inexact]
    if instance.project.rules.driving:
        reasons.insert(0, "the driving rule, since its model has no turning circles")
    if reasons:
        raise InputError(
            f"the exact method cannot honour {', nor '.join(reasons)}. Use the default method"
        )
