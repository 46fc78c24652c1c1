"""The open project: one frozen value, its undo history, and what is known about it."""

import dataclasses
import logging
from collections.abc import Hashable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.analysis.verdict import Verdict
from rostow_desktop.model import Project, replace
from rostow_desktop.ui.document.findings import Findings, assess
from rostow_desktop.ui.jobs import JobRunner

_log = logging.getLogger(__name__)


class Document(QObject):
    """`changed` follows every edit, undo and redo; `shown_changed` follows previews too.

    `findings` are always those of the present project: an edit empties them, and `assessed`
    follows each step in which they fill again.
    """

    changed = Signal()
    shown_changed = Signal()
    replaced = Signal()
    assessed = Signal()
    routed = Signal()
    """The search for routes has ended. Those found are kept with the plan, but are no edit."""
    saved = Signal()
    rewinding = Signal()
    """Before an undo or redo, which takes away the project that a gesture began on."""

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = project
        self.path: Path | None = None
        self.findings = Findings()
        self.undo_stack = QUndoStack(self)
        self._preview: Project | None = None
        self.stowage = Stowage(project, project.plan) if project.plan else None
        self._checked: tuple[Stowage, Findings] | None = None
        self._assessor = JobRunner(self)
        self._assessor.produced.connect(self._learn)
        self._assessor.failed.connect(self._give_up)
        self.assess()

    @property
    def shown(self) -> Project:
        return self._preview or self.project

    @property
    def previewing(self) -> bool:
        return self._preview is not None

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    @property
    def verdict(self) -> Verdict | None:
        return self.findings.verdict

    @property
    def has_routes(self) -> bool:
        """Whether `stowage` has all the routes that it is going to get."""
        return not self.project.rules.driving or self.findings.routed is self.stowage

    @property
    def assessing(self) -> bool:
        return self._assessor.busy

    def edit(self, text: str, project: Project, merge: Hashable | None = None) -> None:
        """One undo step. Edits in a row with an equal `merge` key become one."""
        if project == self.project:
            self.cancel_preview()
            return
        if project.plan and project.plan.basis is None:
            # A plan from another program names no project, and so could never go out of date.
            project = replace(project, plan=replace(project.plan, basis=self.project.fingerprint()))
        self.undo_stack.push(_Edit(self, text, project, merge))

    def take_plan(self, text: str, stowage: Stowage, verdict: Verdict, merge: Hashable) -> None:
        """An edit to `stowage.project`, whose plan the planner has had checked already.

        The slower findings would take time from the planner, so they wait for `assess`.
        """
        problems = self.findings.problems
        self._checked = stowage, Findings(problems=problems, verdict=verdict, routed=stowage)
        self.edit(text, stowage.project, merge)
        self._checked = None

    def assess(self) -> None:
        routed = self.findings.routed
        self._assessor.start(partial(assess, self.project, self.stowage, routed))

    def preview(self, project: Project) -> None:
        """Shows where a gesture has got to. `edit` or `cancel_preview` ends it."""
        self._preview = project
        self.shown_changed.emit()

    def cancel_preview(self) -> None:
        if self._preview is not None:
            self._preview = None
            self.shown_changed.emit()

    def load(self, project: Project, path: Path | None = None, modified: bool = False) -> None:
        """Puts another project in this one's place, with no history."""
        self.path = path
        self._take(project)
        self.undo_stack.clear()
        if modified:
            self.undo_stack.resetClean()
        self.replaced.emit()
        self._announce()

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.undo_stack.setClean()
        self.saved.emit()

    def close(self) -> None:
        self._assessor.drop()
        self._assessor.finish(timeout_s=3)

    def become(self, project: Project) -> None:
        """For the undo stack alone."""
        self._take(project)
        self._announce()

    def _take(self, project: Project) -> None:
        self.project, self._preview = project, None
        self._assessor.drop()
        if self._checked:
            self.stowage, self.findings = self._checked
        else:
            self.stowage = Stowage(project, project.plan, self.stowage) if project.plan else None
            self.findings = Findings()
            self.assess()

    def _announce(self) -> None:
        self.changed.emit()
        self.shown_changed.emit()
        self.assessed.emit()

    def _learn(self, findings: Findings) -> None:
        had_routes, self.findings = self.has_routes, findings
        if findings.routed and findings.routed is not self.stowage:
            self.stowage, had_routes = findings.routed, False
            self.project = replace(self.project, plan=self.stowage.plan)
        if findings.routed and not had_routes:
            self.routed.emit()
        self.assessed.emit()

    def _give_up(self, error: Exception) -> None:
        _log.error("The project could not be checked", exc_info=error)
        self._learn(dataclasses.replace(self.findings, failure=repr(error)))


class _Edit(QUndoCommand):
    """A step of undo: the project before it and after it."""

    def __init__(
        self, document: Document, text: str, after: Project, merge: Hashable | None
    ) -> None:
        # The text goes into a menu, which would read "&" and a line break as markup.
        super().__init__(" ".join(text.replace("&", "&&").split()))
        self._document, self._before = document, document.project
        self.after, self.merge, self._undone = after, merge, False

    def id(self) -> int:
        return -1 if self.merge is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other.merge != self.merge:
            return False
        self.after = other.after
        self.setObsolete(self.after == self._before)
        return True

    def redo(self) -> None:
        if self._undone:
            self._document.rewinding.emit()
        self._document.become(self.after)

    def undo(self) -> None:
        self._undone = True
        self._document.rewinding.emit()
        self._document.become(self._before)
