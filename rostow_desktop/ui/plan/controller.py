"""Runs the planner behind a live window. All the plans of one run are one undo step."""

import dataclasses
import logging
from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.analysis.verdict import Verdict
from rostow_desktop.model import InputError, Plan, Project, replace
from rostow_desktop.planning.common.settings import Ending, Progress, Result
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.document.problems_list import Remark
from rostow_desktop.ui.forms.error_wording import refusal
from rostow_desktop.ui.jobs import JobRunner
from rostow_desktop.ui.plan.edits import changes
from rostow_desktop.ui.plan.model_export import ModelExport
from rostow_desktop.ui.plan.options import ask_options, store_options, stored_options
from rostow_desktop.ui.plan.run import Run
from rostow_desktop.ui.widgets import dialogs
from rostow_desktop.ui.widgets.dialogs import action
from rostow_desktop.ui.widgets.icons import icon

_log = logging.getLogger(__name__)
_INTERRUPTED = "Planning stopped, because the project was changed while it ran."


class Planning(QObject):
    """An edit to anything that the plan depends on ends the run, and drops what it finds later."""

    started = Signal()
    changed = Signal()
    progressed = Signal()

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self.options = stored_options()
        self.run: Run | None = None
        self._held: Progress | Result | None = None
        self._solver, self._preparer = JobRunner(self), JobRunner(self)
        self._solver.produced.connect(self._receive)
        self._solver.failed.connect(self._fail)
        self._preparer.produced.connect(self._show_prepared)
        self._add_actions()
        document.changed.connect(self._follow_edit)
        document.replaced.connect(self._forget)
        # Queued, since the end of a gesture may still be on its way onto the undo stack.
        document.shown_changed.connect(self._release, Qt.ConnectionType.QueuedConnection)
        self._enable()

    @property
    def running(self) -> bool:
        return self.run is not None and self.run.outcome is None

    @property
    def current_run(self) -> Run | None:
        """The run under way, or the one that made the project as it now is."""
        run = self.run
        return run if run and (self.running or run.outcome is self._document.project) else None

    def remarks(self) -> Iterator[Remark]:
        return run.remarks() if (run := self.current_run) else iter(())

    def start(self, few_changes: bool = False) -> None:
        dialogs.commit_typing()
        project = self._document.project
        options = dataclasses.replace(self.options, until_plan=True)
        if few_changes:
            options = dataclasses.replace(options, few_changes=True, method="anytime")
        self.run = Run(project, options, project.plan)
        self._solver.start(partial(_solve, self.run, self._solver))
        self.started.emit()
        self._announce()

    def stop(self) -> None:
        if self.run:
            self.run.stop.set()

    def finish(self) -> None:
        """Stops, and returns once the best plan is in the project and no process is left."""
        self.stop()
        self._document.cancel_preview()
        self._solver.finish()
        self._release()
        self._preparer.finish()
        if self.running:
            self._end(Result(plan=None, verdict=None, ending="stopped", elapsed_s=0.0))

    def _add_actions(self) -> None:
        self.plan_action = action(self, "&Plan", self.start, "F5", tip="Stow the booked cargo")
        self.plan_action.setIcon(icon("plan", "inverse"))
        self.plan_action.setIconVisibleInMenu(False)
        replan = partial(self.start, few_changes=True)
        self.replan_action = action(self, "&Re-plan with few changes", replan, "F6", "replan")
        self.replan_action.setIconText("Re-plan")
        tip = "Stop, and keep the best plan"
        self.stop_action = action(self, "&Stop", self.stop, "Shift+F5", "stop", tip)
        options = action(self, "Planning &options…", self._ask_options, picture="options")
        options.setPriority(QAction.Priority.LowPriority)
        self.commands = [self.plan_action, self.replan_action, self.stop_action, options]
        self.export = ModelExport(self._window, self._document, lambda: self.options)

    def _ask_options(self) -> None:
        if options := ask_options(self._window, self.options):
            self.options = options
            store_options(options)

    def _enable(self) -> None:
        self.plan_action.setEnabled(not self.running)
        self.replan_action.setEnabled(not self.running and self._document.project.plan is not None)
        self.stop_action.setEnabled(self.running)

    def _announce(self) -> None:
        self._enable()
        self.changed.emit()

    def _receive(self, news: Progress | Result) -> None:
        run = self.run
        if run is None or not self.running:
            return
        if isinstance(news, Progress):
            run.elapsed_s, run.fraction = news.elapsed_s, news.fraction
            self.progressed.emit()
        if self._document.previewing:
            # The plan must not change under a gesture.
            self._held = news if news.plan or isinstance(news, Result) else self._held
        elif isinstance(news, Result):
            self._end(news)
        elif news.plan:
            self._held = None
            self._preparer.start(partial(_prepare, self._document.project, news))

    def _release(self) -> None:
        if self._held and not self._document.previewing:
            news, self._held = self._held, None
            self._receive(news)

    def _show_prepared(self, prepared: tuple[Project, Stowage, Progress]) -> None:
        project, stowage, news = prepared
        if project is not self._document.project or self._document.previewing:
            self._receive(self._held or news)
        elif self.running and news.verdict:
            self._show(stowage, news.verdict, news.elapsed_s)
            self._announce()

    def _show(self, stowage: Stowage, verdict: Verdict, elapsed_s: float) -> None:
        assert self.run
        self.run.plan = stowage.plan
        self.run.history.append((elapsed_s, verdict.revenue))
        text = "Re-plan" if self.run.settings.few_changes else "Plan"
        self._document.take_plan(text, stowage, verdict, merge=self.run)

    def _end(self, result: Result) -> None:
        run, document = self.run, self._document
        assert run
        self._preparer.drop()
        self._held = None
        if result.plan and result.verdict:
            if result.plan != run.plan or not run.history:
                self._show(_laid(document.project, result.plan), result.verdict, result.elapsed_s)
            if run.settings.few_changes and run.start.plan:
                run.changes = changes(run.start.plan, result.plan)
        run.result, run.outcome, run.elapsed_s = result, document.project, result.elapsed_s
        document.assess()
        self._announce()

    def _abandon(self, note: str, ending: Ending) -> None:
        assert self.run
        self.run.stop.set()
        self._solver.drop()
        elapsed_s = self.run.elapsed_s
        self._end(
            Result(plan=None, verdict=None, ending=ending, elapsed_s=elapsed_s, notes=(note,))
        )

    def _fail(self, error: Exception) -> None:
        if isinstance(error, InputError):
            self._abandon("Nothing was planned: the project has to be mended first.", "failed")
            dialogs.tell(self._window, "Cannot plan", refusal(self._document.project) or str(error))
        else:
            _log.error("Planning failed", exc_info=error)
            self._abandon(f"Planning ended early: {error!r}", "failed")

    def _follow_edit(self) -> None:
        run, project = self.run, self._document.project
        if run and self.running and not _same_task(run, project):
            self._abandon(_INTERRUPTED, "stopped")
        self._announce()

    def _forget(self) -> None:
        if self.running:
            self._abandon(_INTERRUPTED, "stopped")
        self.run = None


def _same_task(run: Run, project: Project) -> bool:
    if project.plan != run.plan:
        return False
    same = replace(project, plan=None) == replace(run.start, plan=None)
    return same or project.fingerprint() == run.start.fingerprint()


def _solve(run: Run, background: JobRunner) -> Iterator[Result]:
    # Imported here, so that the window opens without waiting for the planner.
    from rostow_desktop.planning.solve import solve

    yield solve(run.start, run.settings, background.post, run.stop)


def _laid(project: Project, plan: Plan) -> Stowage:
    return Stowage(replace(project, plan=plan), plan)


def _prepare(project: Project, news: Progress) -> Iterator[tuple[Project, Stowage, Progress]]:
    assert news.plan
    yield project, _laid(project, news.plan), news
