"""A maximising MILP fixed as plain lists, and its solution by CBC through python-mip."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from rostow_desktop.planning.problem.boxes import Floats, Ints
from rostow_desktop.planning.problem.cbc import load_mip

Sense = Literal["<", "=", ">"]


@dataclass(frozen=True)
class MilpResult:
    """What CBC returned. `values` is None if it found nothing; only a relaxation has `duals`."""

    values: Floats | None
    bound: float | None = None
    proved: bool = False
    duals: Floats | None = None


@dataclass
class Milp:
    """Columns and rows. A row has its columns, their coefficients, a sense and a bound."""

    objective: list[float] = field(default_factory=list)
    lower: list[float] = field(default_factory=list)
    upper: list[float] = field(default_factory=list)
    integer: list[bool] = field(default_factory=list)
    rows: list[tuple[list[int], list[float], Sense, float]] = field(default_factory=list)

    def add_columns(
        self,
        objective: ArrayLike,
        upper: ArrayLike = 1.0,
        integer: bool = True,
        lower: ArrayLike = 0.0,
    ) -> Ints:
        start = len(self.objective)
        values = np.atleast_1d(np.asarray(objective, dtype=float))
        self.objective += values.tolist()
        self.lower += np.broadcast_to(lower, len(values)).tolist()
        self.upper += np.broadcast_to(upper, len(values)).tolist()
        self.integer += [integer] * len(values)
        return np.arange(start, len(self.objective))

    def add_column(self, gain: float = 0.0, upper: float = 1.0, integer: bool = True) -> int:
        return int(self.add_columns(gain, upper, integer)[0])

    def add_row(
        self, columns: ArrayLike, coefficients: ArrayLike, bound: float, sense: Sense = "<"
    ) -> int:
        indexes = np.asarray(columns, dtype=int)
        values = np.broadcast_to(np.asarray(coefficients, dtype=float), indexes.shape)
        used = values != 0
        self.rows.append((indexes[used].tolist(), values[used].tolist(), sense, float(bound)))
        return len(self.rows) - 1

    def add_terms(
        self, terms: Iterable[tuple[int, float]], bound: float, sense: Sense = "<"
    ) -> int:
        pairs = list(terms)
        return self.add_row([c for c, _ in pairs], [factor for _, factor in pairs], bound, sense)

    def relax(self) -> MilpResult:
        model = self.for_cbc()
        if model.optimize(relax=True).name != "OPTIMAL":
            return MilpResult(None)
        duals = np.array([row.pi or 0.0 for row in model.constrs])
        return MilpResult(_values(model), model.objective_value, True, np.abs(duals))

    def dive(self, priorities: Floats, most_solves: int) -> Floats | None:
        """Rounds the first columns, weightiest first, solving the relaxation again after each.

        It is quick and repeats exactly, but a few columns may be left fractional.
        """
        model = self.for_cbc()
        variables = list(model.vars)[: len(priorities)]
        values = rounded = None
        for _ in range(most_solves):
            if model.optimize(relax=True).name != "OPTIMAL":
                if rounded is None:
                    break
                rounded.lb = rounded.ub = 1 - rounded.ub
                rounded = None
                continue
            values = np.array([variable.x for variable in variables])
            split = np.minimum(values, 1 - values) > 1e-4
            if not split.any():
                break
            index = int((priorities * split).argmax())
            rounded = variables[index]
            rounded.lb = rounded.ub = float(values[index] > 0.5)
        return values

    def solve(
        self,
        seconds: float = math.inf,
        nodes: int | None = None,
        start: Sequence[int] | Ints = (),
        seed: int = 0,
    ) -> MilpResult:
        """`start` lists the binaries that are 1 in a known solution. Limit `nodes` to be quick."""
        model = self.for_cbc()
        model.seed = seed % 2**30
        model.max_mip_gap = 1e-7
        if nodes is not None:
            model.max_nodes = nodes
            model.cuts = model.preprocess = 0
            model.solver.set_pump_passes(0)
        if len(start):
            model.start = [(model.vars[int(index)], 1.0) for index in start]
        status = model.optimize(max_seconds=seconds).name
        if status not in ("OPTIMAL", "FEASIBLE"):
            return MilpResult(
                None, model.objective_bound, status in ("INFEASIBLE", "INT_INFEASIBLE")
            )
        return MilpResult(_values(model), model.objective_bound, status == "OPTIMAL")

    def for_cbc(self) -> Any:
        mip = load_mip()

        # Named, or an installed Gurobi would take over.
        model = mip.Model(sense=mip.MAXIMIZE, solver_name=mip.CBC)
        model.verbose = model.threads = 0
        columns = zip(self.objective, self.lower, self.upper, self.integer, strict=True)
        variables = [
            model.add_var(
                f"x{index}", lower, upper, gain, mip.INTEGER if integer else mip.CONTINUOUS
            )
            for index, (gain, lower, upper, integer) in enumerate(columns)
        ]
        for indexes, coefficients, sense, bound in self.rows:
            model.add_constr(
                mip.LinExpr([variables[i] for i in indexes], coefficients, -bound, sense)
            )
        return model


def _values(model: Any) -> Floats:
    return np.array([variable.x or 0.0 for variable in model.vars])
