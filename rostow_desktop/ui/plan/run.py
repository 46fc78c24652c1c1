"""The record of one planning run, and what the officer should read about it."""

import threading
from collections.abc import Iterator
from dataclasses import dataclass, field

from rostow_desktop.analysis.stowage import unit_label
from rostow_desktop.analysis.wording import counted
from rostow_desktop.model import Plan, Project, UnitKey
from rostow_desktop.planning.common.settings import Result, Settings
from rostow_desktop.ui.document.problems_list import Remark, Spot
from rostow_desktop.ui.plan.edits import PlanChanges


@dataclass(eq=False)
class Run:
    """`history` has the seconds and revenue of each better plan, and `plan` the last one shown.

    `outcome` is the project as the run left it: its notes hold for that project alone.
    """

    start: Project
    settings: Settings
    plan: Plan | None
    stop: threading.Event = field(default_factory=threading.Event)
    history: list[tuple[float, float]] = field(default_factory=list)
    elapsed_s: float = 0.0
    fraction: float = 0.0
    result: Result | None = None
    changes: PlanChanges | None = None
    outcome: Project | None = None

    @property
    def overdue(self) -> bool:
        """Whether the time is up, and the run goes on only because it has no plan yet."""
        limit_s = self.settings.time_limit_s
        return not self.history and limit_s is not None and self.elapsed_s > limit_s

    def summary(self) -> str:
        result = self.result
        if result is None:
            return f"Planning: {self.elapsed_s:.0f} s" + ", past the time limit" * self.overdue
        ending = {"stopped": "Stopped after", "failed": "Failed after"}.get(result.ending)
        words = f"{ending or 'Planned in'} {result.elapsed_s:.1f} s"
        return words if result.gap is None else f"{words} · gap {result.gap:.2%}"

    def remarks(self) -> Iterator[Remark]:
        result = self.result
        if result is None:
            return
        if self.changes:
            yield from self._on_changes(self.changes)
        grave = result.plan is None or result.ending == "failed"
        yield from (Remark("warning" if grave else "note", note) for note in result.notes)
        if result.bound is not None:
            gap = "" if result.gap is None else f" (gap {result.gap:.2%})"
            words = f"No plan on the exact method's own cells earns over {result.bound:,.0f}{gap}."
            yield Remark("note", f"{words} A plan on other cells may.")

    def _on_changes(self, changes: PlanChanges) -> Iterator[Remark]:
        cargo = self.start.cargo()

        def named(keys: tuple[UnitKey, ...]) -> str:
            labels = [
                unit_label(cargo[name], n) if name in cargo else name for name, n in keys[:40]
            ]
            return f"{counted(len(keys), 'unit')}: {', '.join(labels)}{'…' * (len(keys) > 40)}"

        if moved := tuple(changes.moved):
            yield Remark("note", f"Re-planning moved {named(moved)}", Spot(moved))
        else:
            yield Remark("note", "Re-planning moved no unit")
        if changes.added:
            yield Remark("note", f"It took aboard {named(changes.added)}", Spot(changes.added))
        if bumped := tuple(key for key in changes.removed if key[0] in cargo):
            yield Remark("warning", f"It took off {named(bumped)}", Spot(ashore=True))
        if gone := tuple(key for key in changes.removed if key[0] not in cargo):
            yield Remark("note", f"No longer booked, {named(gone)}")
