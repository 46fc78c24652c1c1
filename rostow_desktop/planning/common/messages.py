"""What the planner and its worker processes say to each other."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import msgspec

from rostow_desktop.analysis.verdict import Verdict
from rostow_desktop.model import Plan, Project, replace
from rostow_desktop.planning.common.settings import Settings

Rank = tuple[float, float]
"""The search's value of a plan, then its tidiness."""

Planner = Literal["lanes", "lane repair", "packing", "packing repair", "exact"]


@dataclass(frozen=True)
class PlanningJob:
    """The first message to a worker."""

    project: Project
    settings: Settings

    @property
    def replanning(self) -> bool:
        return self.settings.few_changes and self.project.plan is not None


@dataclass(frozen=True)
class Errand:
    """In place of a job: one call, whose result is the worker's only answer."""

    work: Callable[[], object]


@dataclass(frozen=True)
class Round:
    """One spell of work. All that a worker needs is in it, so a new worker can take any round.

    solutions: what the workers had at the end of the round before.
    phase: how much of the whole run is gone at the start and at the end of the round.
    until: on `time.monotonic`, which processes share; None with a limit on steps alone.
    publish: check the best solution at the end, and offer it if it ranks above `to_beat`.
    """

    seed: int
    solutions: tuple[Any, ...]
    phase: tuple[float, float]
    until: float | None
    steps: int | None
    publish: bool
    to_beat: Rank | None
    planner: Planner = "packing"
    worker: int = 0
    last: bool = False


@dataclass(frozen=True)
class Incumbent:
    """A checked plan. It stays encoded until it is wanted, since a large one is slow to build."""

    encoded: bytes
    verdict: Verdict
    rank: Rank
    notes: tuple[str, ...]

    @classmethod
    def of(cls, plan: Plan, verdict: Verdict, rank: Rank, notes: tuple[str, ...]) -> "Incumbent":
        plan = replace(plan, incomplete=verdict.incomplete, revenue=verdict.revenue)
        return cls(msgspec.msgpack.encode(plan), verdict, (rank[0], rank[1]), notes)

    def ranked(self, rank: Rank) -> "Incumbent":
        return Incumbent(self.encoded, self.verdict, rank, self.notes)

    def plan(self) -> Plan:
        return msgspec.msgpack.decode(self.encoded, type=Plan)


@dataclass(frozen=True)
class Bound:
    """No plan on the exact method's cells earns more."""

    revenue: float


@dataclass(frozen=True)
class RoundResult:
    """Ends a round. `finished`: nothing more is to be gained. `notes` say why there is no offer.

    `conclusive`: all the cargo is aboard, so the other workers need not be waited for.
    """

    solution: Any = None
    value: float = 0.0
    steps: int = 0
    patience: int = 0
    checking_s: float = 0.0
    finished: bool = False
    conclusive: bool = False
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Failure:
    """The worker has died, or has met an error. `refusal`: the input is to blame."""

    cause: str
    refusal: bool = False
