"""Loading the planner while the officer is busy with something else."""

import importlib
import logging
import os
import threading

from PySide6.QtCore import QObject, QTimer

from rostow_desktop.planning.processes import warm_up
from rostow_desktop.ui.plan.controller import Planning

_PAUSE_MS = 400
"""The window is painted, or a run's plan is checked, first."""
_MOST_WAITING = 2
"""Each holds memory. A run starts any further workers itself."""

_log = logging.getLogger(__name__)


class Warmer(QObject):
    """Keeps workers waiting whenever no run is under way, so that Plan starts at once."""

    def __init__(self, planning: Planning) -> None:
        super().__init__(planning)
        self._planning = planning
        self._soon = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._soon.timeout.connect(self._warm)
        self._loader = threading.Thread(
            target=importlib.import_module, args=("rostow_desktop.planning.solve",)
        )
        planning.changed.connect(self._soon.start)
        self._soon.start()

    def _warm(self) -> None:
        if self._planning.running:
            return
        try:
            warm_up(min(os.cpu_count() or 1, _MOST_WAITING))
        except OSError as error:  # A run will meet it again, and say so.
            _log.warning("No worker could be started", exc_info=error)
        if self._loader.ident is None:
            self._loader.start()
