"""Plans the voyage with none, each and all of the fire measures, and offers the plans."""

import dataclasses
import logging
import threading
from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QProgressBar,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from rostow_desktop.model import InputError, Project
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.study.comparison import Comparison, Outcome
from rostow_desktop.study.measures import NAMES, Measures, Variant
from rostow_desktop.study.this_voyage import Searched, Step, price_measures
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.fire_cost import wording as words
from rostow_desktop.ui.fire_cost.table import CostTable
from rostow_desktop.ui.forms.form import Note
from rostow_desktop.ui.jobs import JobRunner
from rostow_desktop.ui.widgets.dialogs import plain_label
from rostow_desktop.ui.widgets.icons import icon

_log = logging.getLogger(__name__)


class FireCostDialog(QDialog):
    """It starts to plan when first shown. However it is closed, nothing is left running."""

    def __init__(self, window: QWidget, document: Document, options: Settings) -> None:
        super().__init__(window)
        self.setWindowTitle("What do the fire measures cost?")
        self._document, self.options = document, options
        self._measures = Measures(document.project)
        self.comparison = Comparison(self._measures, {})
        self.running = False
        self._states: dict[Variant, str] = {}
        self._trouble: list[str] = []
        self._stop, self._solver = threading.Event(), JobRunner(self)
        self._add_controls()
        self._lay_out()
        self._solver.produced.connect(self._receive)
        self._solver.failed.connect(self._fail)
        self.table.itemSelectionChanged.connect(self._enable)
        document.changed.connect(self._follow_edit)
        window.installEventFilter(self)
        self._refresh()

    def holds_for(self, project: Project) -> bool:
        """Taking one variant over leaves the others as true as they were."""
        outcomes = filter(None, self.comparison.outcomes.values())
        return project in (self._measures.project, *(outcome.project for outcome in outcomes))

    def start(self) -> None:
        self.comparison, self._trouble = Comparison(self._measures, {}), []
        self._states = dict.fromkeys(self._measures.searches(), "Waiting")
        self._stop, self.running = threading.Event(), True
        settings = self.options
        if settings.time_limit_s is not None:
            settings = dataclasses.replace(settings, time_limit_s=self.seconds.value())
        self._solver.start(partial(_price, self._measures, settings, self._solver, self._stop))
        self.bar.setValue(0)
        self._refresh()

    def stop(self) -> None:
        self._stop.set()

    def done(self, result: int) -> None:
        self.stop()
        self._solver.finish()
        self._end()
        super().done(result)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if event.spontaneous():
            return
        self.table.mark_present(self._document.project.rules)
        if not self.comparison.outcomes and self._measures.live("all"):
            self.start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Close and self.isVisible():
            self.reject()
        return False

    def _add_controls(self) -> None:
        self.headline, self.table = plain_label(), CostTable(self._measures)
        font = self.headline.font()
        font.setBold(True)
        font.setPointSizeF(self.fontInfo().pointSizeF() * 1.3)
        self.headline.setFont(font)
        self.bar = QProgressBar(maximum=1000, textVisible=False)
        self.bar.setAccessibleName("Progress of the comparison")
        self.bar.setFixedHeight(6)
        keeps_room = self.bar.sizePolicy()
        keeps_room.setRetainSizeWhenHidden(True)
        self.bar.setSizePolicy(keeps_room)
        self.remarks = QWidget()
        self.seconds = QSpinBox(minimum=1, maximum=86_400)
        self.seconds.setValue(round(self.options.time_limit_s or 10))
        self.seconds.setAccessibleName("Seconds for each plan")
        # One button for both, so that the focus has nowhere to fall when the run ends.
        self.run_button = QPushButton(autoDefault=False)
        self.run_button.clicked.connect(lambda: self.stop() if self.running else self.start())
        self.use_button = QPushButton("&Use these rules and this plan", autoDefault=False)
        self.use_button.setToolTip("Those of the chosen column. Undo brings back your own.")

    def _lay_out(self) -> None:
        buttons = QDialogButtonBox()
        buttons.addButton(self.use_button, QDialogButtonBox.ButtonRole.ActionRole)
        buttons.addButton(close := QPushButton("Close"), QDialogButtonBox.ButtonRole.RejectRole)
        close.setAutoDefault(False)
        buttons.rejected.connect(self.reject)
        self.use_button.clicked.connect(self._use)
        label = QLabel("S&econds for each plan")
        label.setBuddy(self.seconds)
        foot = QHBoxLayout()
        for control in (label, self.seconds, self.run_button):
            foot.addWidget(control)
        foot.addWidget(buttons, 1)
        self._remark_lines = QVBoxLayout(self.remarks)
        self._remark_lines.setContentsMargins(0, 0, 0, 0)
        column = QVBoxLayout(self)
        column.setContentsMargins(16, 14, 16, 14)
        column.setSpacing(8)
        for widget in (self.headline, self.bar, self.table, self.remarks, Note(words.FAIR_PLAY)):
            column.addWidget(widget, stretch=widget is self.table)
        column.addLayout(foot)
        self.resize(76 * self.fontMetrics().height(), 0)

    def _grow(self) -> None:
        """To show the whole table above the remarks, as far as the screen allows."""
        layout, room = self.layout(), self.screen().availableSize() * 0.88
        assert layout
        layout.invalidate()
        width = min(self.width(), room.width())
        height = min(layout.totalHeightForWidth(width), room.height())
        if height > self.height():
            self.resize(width, height)

    def _receive(self, news: Step | Searched | None) -> None:
        if isinstance(news, Step):
            self.bar.setValue(round(news.fraction * 1000))
            if self._states[news.variant] == "Planning…":
                return
            self._states[news.variant] = "Planning…"
        elif isinstance(news, Searched):
            self.comparison, self._states[news.variant] = news.comparison, "Failed"
            self._trouble += [f"{NAMES[news.variant]}: {note}" for note in news.trouble[:1]]
        else:
            self._end()
        self._refresh()

    def _end(self) -> None:
        self.running = False
        self._states = {
            key: state if state == "Failed" else "Stopped" for key, state in self._states.items()
        }
        self._refresh()

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            _log.error("The fire measures could not be priced", exc_info=error)
        self._trouble.append(f"Planning ended early: {error}")
        self._end()

    def _follow_edit(self) -> None:
        if self.isVisible() and not self.holds_for(self._document.project):
            self.reject()

    def _refresh(self) -> None:
        self.headline.setText(words.headline(self.comparison))
        self.bar.setVisible(self.running)
        self.table.show_comparison(self.comparison, self._states)
        self.run_button.setText("&Stop" if self.running else "&Plan again")
        self.run_button.setIcon(icon("stop" if self.running else "plan"))
        for old in self.remarks.findChildren(_Remark):
            old.setParent(None)
            old.deleteLater()
        said = [*(("bad", note) for note in self._trouble), *words.remarks(self.comparison)]
        for tone, text in said:
            self._remark_lines.addWidget(line := _Remark(tone, text))
            line.show()
        self.remarks.setVisible(bool(said))
        self._grow()
        self._enable()

    def _enable(self) -> None:
        applies = bool(self._measures.live("all"))
        self.run_button.setEnabled(applies)
        self.seconds.setEnabled(applies and not self.running)
        self.use_button.setEnabled(self._chosen() is not None)

    def _chosen(self) -> Outcome | None:
        variant = self.table.chosen
        shown = variant and words.is_shown(self._measures, variant)
        return self.comparison.outcomes.get(variant) if variant and shown else None

    def _use(self) -> None:
        # First, since a search that has just ended may still bring a better plan.
        self.accept()
        variant, outcome = self.table.chosen, self._chosen()
        if variant and outcome:
            self._document.edit(f"Plan with {NAMES[variant].lower()}", outcome.project)


class _Remark(QWidget):
    """A line of text after the icon for its tone."""

    def __init__(self, tone: str, text: str) -> None:
        super().__init__()
        sign, row = QLabel(), QHBoxLayout(self)
        sign.setPixmap(icon(tone, tone).pixmap(16, 16))
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(sign, 0, Qt.AlignmentFlag.AlignTop)
        row.addWidget(plain_label(text), 1)


def _price(
    measures: Measures, settings: Settings, background: JobRunner, stop: threading.Event
) -> Iterator[None]:
    price_measures(measures, settings, background.post, stop)
    yield None
