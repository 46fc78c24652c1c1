"""The command that finds the ballast again and moves no cargo."""

import threading
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from rostow_desktop.model import replace
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.forms.error_wording import refusal
from rostow_desktop.ui.widgets import dialogs
from rostow_desktop.ui.widgets.waiting import wait_for

_TITLE = "Find ballast"


class FindBallast(QObject):
    """`told` has a line for the status bar."""

    told = Signal(str)

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._parent, self._document = parent, document
        tip = "Find the least ballast for every leg. No cargo moves, and fixed tanks stay"
        self.action = dialogs.action(self, "Find &ballast", self._find, "F7", "replan", tip)
        document.changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        project = self._document.project
        tanks = project.ship.stability.tanks if project.ship.stability else ()
        self.action.setVisible(any(tank.ballast or tank.heeling for tank in tanks))
        self.action.setEnabled(self.action.isVisible() and project.plan is not None)

    def _find(self) -> None:
        # Imported here, so that the window opens without waiting for the planner.
        from rostow_desktop.planning.ballast import least_ballast as least
        from rostow_desktop.planning.errand import run_apart

        dialogs.commit_typing()
        project, stop = self._document.project, threading.Event()
        if project.plan is None or self._document.previewing:
            return
        if causes := refusal(project):
            dialogs.tell(self._parent, "Cannot find ballast", causes)
            return
        work = partial(least.ballast_plan, project, project.plan, least.THOROUGH_NODES)
        try:
            found = wait_for(
                self._parent, _TITLE, "Finding ballast…", lambda: run_apart(work, stop)
            )
        finally:
            stop.set()
        # A solve may have replaced the plan meanwhile.
        if found is None or project is not self._document.project:
            return
        plan, legs = found
        self._document.edit(_TITLE, replace(project, plan=plan))
        self.told.emit(f"Ballast: {', '.join(f'{leg.tonnes:,.0f} t' for leg in legs)}.")
        if notes := least.no_ballast_notes(legs):
            advice = "The tanks are set as near as they come. Move cargo, or free a fixed tank."
            dialogs.tell(self._parent, "No ballast will do", "\n\n".join([*notes, advice]))
