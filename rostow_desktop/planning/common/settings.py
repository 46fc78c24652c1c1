"""What goes into a planning run, and what comes out."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from rostow_desktop.analysis.verdict import Verdict
from rostow_desktop.model import InputError, Plan

Method = Literal["anytime", "exact"]
Ending = Literal["time", "stopped", "finished", "failed"]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How to plan.

    time_limit_s: wall time; None for no limit.
    iteration_limit: search steps for each worker. Without a time limit, a run repeats exactly.
    distance_cost: what a metre's drive costs for each unit; at 0 distance only breaks ties.
    blocking_cost: the price of each blocked unit; None bars blocking.
    ballast_cost: the price of a tonne of ballast for a leg; at 0 ballast only breaks ties.
    few_changes: start from the project's plan, and move as few units as possible.
    until_plan: go on past the time limit until there is a plan.
    """

    time_limit_s: float | None = 10.0
    seed: int = 1
    method: Method = "anytime"
    iteration_limit: int | None = None
    workers: int | None = None
    distance_cost: float = 0.0
    blocking_cost: float | None = None
    few_changes: bool = False
    ballast_cost: float = 0.0
    until_plan: bool = False

    def __post_init__(self) -> None:
        if self.method not in get_args(Method):
            raise InputError(f'method must be "anytime" or "exact", not {self.method!r}')
        least = {
            "time_limit_s": 0,
            "distance_cost": 0,
            "blocking_cost": 0,
            "ballast_cost": 0,
            "iteration_limit": 1,
            "workers": 1,
        }
        for name, floor in least.items():
            if (value := getattr(self, name)) is not None and not floor <= value < math.inf:
                raise InputError(f"{name} must be a number, {floor} or more, not {value}")


@dataclass(frozen=True, kw_only=True)
class Progress:
    """Sent a few times a second. `plan` and `verdict` are set when a better plan is found."""

    elapsed_s: float
    fraction: float
    revenue: float | None
    plan: Plan | None = None
    verdict: Verdict | None = None


@dataclass(frozen=True, kw_only=True)
class Result:
    """The best plan of a run with the checker's verdict on it, or None for both.

    notes: what the officer should read, such as why must-load cargo is ashore.
    bound: the exact method's limit on revenue. It holds for that method's cells only.
    """

    plan: Plan | None
    verdict: Verdict | None
    ending: Ending
    elapsed_s: float
    notes: tuple[str, ...] = ()
    bound: float | None = None

    @property
    def sound(self) -> bool:
        return self.verdict is not None and self.verdict.sound

    @property
    def gap(self) -> float | None:
        """The share of `bound` that the plan falls short of."""
        if self.bound is None or self.plan is None:
            return None
        return max(0.0, 1 - self.plan.revenue / self.bound) if self.bound > 0 else 0.0
