"""The command that asks what the fire measures cost."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.forms.error_wording import refusal
from rostow_desktop.ui.plan.controller import Planning
from rostow_desktop.ui.widgets import dialogs

if TYPE_CHECKING:
    from rostow_desktop.ui.fire_cost.dialog import FireCostDialog

_NO_PRICES = (
    "The cost of a measure is the revenue that it loses, and this voyage has no prices. "
    "Give the cargo types or the bookings a revenue on the Voyage page."
)


class FireCost(QObject):
    """The dialog keeps its figures for as long as the project and the options stay the same."""

    def __init__(self, window: QWidget, document: Document, planning: Planning) -> None:
        super().__init__(window)
        self._window, self._document, self._planning = window, document, planning
        self.dialog: FireCostDialog | None = None
        self.action = dialogs.action(self, "What do the &fire measures cost?", self._open)
        planning.changed.connect(self._enable)

    def _enable(self) -> None:
        self.action.setEnabled(not self._planning.running)

    def _open(self) -> None:
        from rostow_desktop.ui.fire_cost.dialog import FireCostDialog

        dialogs.commit_typing()
        if words := refusal(self._document.project):
            dialogs.tell(self._window, "Cannot plan", words)
            return
        if self._document.project.voyage.bookings and not self._document.project.priced:
            dialogs.tell(self._window, "No prices", _NO_PRICES)
            return
        dialog, options = self.dialog, self._planning.options
        if not (dialog and dialog.options == options and dialog.holds_for(self._document.project)):
            if dialog:
                dialog.deleteLater()
            dialog = self.dialog = FireCostDialog(self._window, self._document, options)
        dialog.open()
