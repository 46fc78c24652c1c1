"""The pages, with the list of problems under them while there is something in it."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from rostow_desktop.analysis.wording import counted
from rostow_desktop.ui.document.problems_list import ProblemsList, Remark
from rostow_desktop.ui.widgets.dialogs import plain_label
from rostow_desktop.ui.widgets.preferences import settings

_USUAL_LINES = 3
_SETTING = "layout/problem-lines"


class ProblemsPane(QSplitter):
    """The list is as tall as its lines, up to the height that it was last dragged to.

    `summary` is for the status bar, and stays in sight when the list does not.
    """

    def __init__(self, pages: QWidget, problems: ProblemsList) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._problems = problems
        self.summary = plain_label(wrap=False)
        self.summary.setContentsMargins(8, 0, 4, 0)
        self.addWidget(pages)
        self.addWidget(problems)
        self.setStretchFactor(0, 1)
        problems.hide()
        self.splitterMoved.connect(self._remember)

    def show_remarks(self, remarks: Sequence[Remark], known: bool) -> None:
        """Unless they are `known`, the remarks are those from before the last edit."""
        problems, before = self._problems, self._problems.count()
        problems.show_remarks(remarks)
        counts = {
            noun: sum(remark.tone == tone for remark in remarks)
            for tone, noun in (("bad", "fault"), ("warning", "warning"))
        }
        said = ", ".join(counted(count, noun) for noun, count in counts.items() if count)
        self.summary.setText((said or "No problems") if known else "Checking…")
        problems.setVisible(bool(remarks))
        if remarks and problems.count() != before:
            stored = str(settings().value(_SETTING))
            most = int(stored) if stored.isdecimal() else _USUAL_LINES
            height = min(problems.count(), most) * problems.sizeHintForRow(0) + 4
            self.setSizes([max(self.height() - height - self.handleWidth(), 1), height])

    def _remember(self) -> None:
        if self._problems.count():
            lines = round(self._problems.height() / self._problems.sizeHintForRow(0))
            settings().setValue(_SETTING, max(lines, 1))
