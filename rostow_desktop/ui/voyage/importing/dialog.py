"""The preview of an import. Nothing changes until the officer accepts it."""

from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QSpinBox,
    QSplitter,
    QTableView,
    QTabWidget,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from rostow_desktop.analysis.wording import counted
from rostow_desktop.files.cargo_list import Changes, compare
from rostow_desktop.files.cargo_list.formats.encodings import CODE_PAGES
from rostow_desktop.files.cargo_list.sheets import ALL_SHEETS
from rostow_desktop.files.cargo_list.table import as_text
from rostow_desktop.model import InputError
from rostow_desktop.ui.forms.dialog import dialog_buttons
from rostow_desktop.ui.forms.form import Note
from rostow_desktop.ui.voyage.importing.job import ImportJob
from rostow_desktop.ui.voyage.importing.matching import MatchingPanel
from rostow_desktop.ui.voyage.importing.preview import PreviewModel
from rostow_desktop.ui.widgets.icons import icon
from rostow_desktop.ui.widgets.theme import TickDelegate

_MOST_FINDINGS = 500
_ICONS = {"error": ("bad", "bad"), "warning": ("warning", "warning"), "note": ("note", "")}


def _box(options: dict[Any, str], value: Any) -> QComboBox:
    box = QComboBox()
    for data, words in options.items():
        box.addItem(words, data)
    box.setCurrentIndex(list(options).index(value) if value in options else 0)
    return box


class CargoListDialog(QDialog):
    """Shows a list's matching, cells, findings and changes before it is imported."""

    def __init__(self, parent: QWidget, job: ImportJob, name: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {name}")
        self.job, self.changes = job, compare(job.project, job.project.voyage.bookings)
        self.matching, self.preview = MatchingPanel(job), PreviewModel(job, self)
        self.grid, self.findings, self.report = QTableView(), QListWidget(), QTreeWidget()
        self.tabs, self.summary, self.refusal = QTabWidget(), QLabel(), Note(error=True)
        self.reconciliation, self.checked = QLabel(), QCheckBox()
        self._warned: set[str] = set()
        buttons = dialog_buttons(self, "Import")
        self.import_button = buttons.button(QDialogButtonBox.StandardButton.Ok)
        self._set_up_views()
        column, foot = QVBoxLayout(self), QHBoxLayout()
        column.addLayout(self._options())
        column.addWidget(self._body(), 1)
        column.addWidget(self.reconciliation)
        column.addLayout(foot)
        foot.addWidget(self.summary, 1)
        foot.addWidget(self.refusal, 1)
        foot.addWidget(self.checked)
        foot.addWidget(buttons)
        self.checked.toggled.connect(self._offer_import)
        self.matching.changed.connect(self.refresh)
        self.preview.corrected.connect(self.refresh)
        self.findings.currentRowChanged.connect(self._reveal)
        self._show()
        self._fit_columns()
        grave = any(finding.severity != "note" for finding in job.reading.findings)
        self.tabs.setCurrentIndex(0 if grave or not job.project.voyage.bookings else 1)
        room = QGuiApplication.primaryScreen().availableSize()
        self.resize(min(1300, room.width() - 40), min(680, room.height() - 70))

    def _set_up_views(self) -> None:
        self.grid.setModel(self.preview)
        self.grid.setItemDelegate(TickDelegate(self))
        self.grid.setTabKeyNavigation(False)
        self.grid.setWordWrap(False)
        self.grid.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.grid.setAccessibleName("The list")
        self.findings.setAccessibleName("What to check")
        self.findings.setIconSize(QSize(16, 16))
        self.report.setAccessibleName("Changes")
        self.report.setColumnCount(2)
        self.report.setHeaderHidden(True)
        self.report.setUniformRowHeights(True)
        self.report.setColumnWidth(0, 190)
        self.findings.setWordWrap(True)
        self.findings.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.summary.setTextFormat(Qt.TextFormat.PlainText)
        self.reconciliation.setTextFormat(Qt.TextFormat.PlainText)
        self.reconciliation.setWordWrap(True)
        self.reconciliation.setFrameShape(QLabel.Shape.StyledPanel)
        self.reconciliation.setMargin(5)
        self.reconciliation.setToolTip("Hold these against the terminal's own totals.")
        self.tabs.addTab(self.findings, "")
        self.tabs.addTab(self.report, "")

    def _options(self) -> QHBoxLayout:
        job, table = self.job, self.job.table
        modes = {False: "Replace all bookings", True: "Add and update, keeping the rest"}
        self.mode = _box(modes, job.merge)
        self.sheet = _box(
            {name: name for name in table.sheets} | {ALL_SHEETS: "All sheets"}, table.sheet
        )
        self.encoding = _box(CODE_PAGES, table.code_page)
        self.decimal = _box(
            {None: "As the list shows", ".": "Point (24.5)", ",": "Comma (24,5)"}, None
        )
        self.heading_row = QSpinBox()
        self.heading_row.setSpecialValueText("None")
        row = QHBoxLayout()
        for words, control, wanted in (
            ("&Bookings", self.mode, True),
            ("&Sheet", self.sheet, len(table.sheets) > 1),
            ("&Headings in row", self.heading_row, True),
            ("&Decimal mark", self.decimal, True),
            ("&Alphabet", self.encoding, table.code_page is not None),
        ):
            control.setParent(self)
            control.setVisible(wanted)
            if wanted:
                row.addWidget(label := QLabel(words))
                label.setBuddy(control)
                row.addWidget(control)
                row.addSpacing(12)
        row.addStretch()
        for box in (self.mode, self.decimal):
            box.activated.connect(self.refresh)
        for box in (self.sheet, self.encoding):
            box.activated.connect(self._reopen)
        self.heading_row.valueChanged.connect(self._on_heading_row)
        return row

    def _body(self) -> QSplitter:
        right, body = QSplitter(Qt.Orientation.Vertical), QSplitter()
        for splitter, first, second, sizes in (
            (right, self.grid, self.tabs, [380, 200]),
            (body, self.matching, right, [360, 900]),
        ):
            splitter.addWidget(first)
            splitter.addWidget(second)
            splitter.setChildrenCollapsible(False)
            splitter.setSizes(sizes)
        return body

    def _fit_columns(self) -> None:
        """To the headings and the first rows: a long title above them widens nothing."""
        top, width = self.job.reading.layout.heading_row, self.fontMetrics().horizontalAdvance
        self.grid.setColumnWidth(0, 305)
        for column in range(self.job.table.width):
            cells = (as_text(self.job.table.cell(row, column)) for row in range(top, top + 30))
            self.grid.setColumnWidth(column + 1, min(int(max(map(width, cells)) * 1.15) + 14, 135))

    def _reopen(self) -> None:
        encoding = self.encoding.currentData() if self.job.table.code_page else None
        try:
            self.job.open(self.sheet.currentData() if self.job.table.sheets else None, encoding)
        except InputError as error:
            self.sheet.setCurrentIndex(self.sheet.findData(self.job.table.sheet))
            self.encoding.setCurrentIndex(self.encoding.findData(self.job.table.code_page))
            self.refusal.say(str(error))
            return
        self.refresh()
        self._fit_columns()

    def _on_heading_row(self, number: int) -> None:
        if number - 1 != self.job.reading.layout.heading_row:
            self.job.heading_row = number - 1
            self.refresh()

    def refresh(self) -> None:
        self.job.merge, self.job.decimal_mark = self.mode.currentData(), self.decimal.currentData()
        self.job.read()
        self._show()

    def _show(self) -> None:
        job, reading = self.job, self.job.reading
        self.heading_row.blockSignals(True)
        self.heading_row.setRange(0, len(job.table.rows))
        self.heading_row.setValue(reading.layout.heading_row + 1)
        self.heading_row.blockSignals(False)
        self.matching.refresh()
        self.preview.refresh()
        self._show_findings()
        errors = len(reading.errors)
        self.changes = compare(job.with_types(), job.bookings())
        self._show_changes(None if errors else self.changes)
        self._show_warned()
        self.reconciliation.setText(
            "\n".join(reading.reconciliation.lines if reading.reconciliation else ())
        )
        self.reconciliation.setVisible(reading.reconciliation is not None)
        self.summary.setText(f"{counted(len(reading.bookings), 'booking')}: {self.changes}")
        self.summary.setVisible(not errors)
        advice = "Change the matching, type over the cell, or untick the row."
        if self.matching.ports.is_open:
            advice = "Match each port on the left, or cancel and add it to the voyage first."
        self.refusal.say(f"{counted(errors, 'error')}. {advice}" if errors else "")

    def _show_warned(self) -> None:
        """The officer's word covers only the warnings that were there when it was given."""
        warnings = set(map(str, self.job.reading.warnings))
        if warnings - self._warned:
            self.checked.setChecked(False)
        self._warned = warnings
        words = "the warning" if len(warnings) == 1 else f"the {len(warnings):,} warnings"
        self.checked.setText(f"I have &read {words}")
        self.checked.setVisible(bool(warnings) and not self.job.reading.errors)
        self._offer_import()

    def _offer_import(self) -> None:
        answered = self.checked.isChecked() or not self._warned
        self.import_button.setEnabled(answered and not self.job.reading.errors)

    def _show_findings(self) -> None:
        findings = self.job.reading.findings
        icons = {severity: icon(*look) for severity, look in _ICONS.items()}
        self.findings.clear()
        for finding in findings[:_MOST_FINDINGS]:
            words = str(finding)
            QListWidgetItem(icons[finding.severity], words[0].upper() + words[1:], self.findings)
        if len(findings) > _MOST_FINDINGS:
            self.findings.addItem(f"and {len(findings) - _MOST_FINDINGS:,} more")
        self.tabs.setTabText(0, f"To &check ({len(findings):,})")

    def _show_changes(self, changes: Changes | None) -> None:
        self.report.clear()
        groups = changes.groups if changes else {}
        for title, group in groups.items():
            top = QTreeWidgetItem(self.report, [f"{title} ({len(group):,})"])
            top.addChildren([QTreeWidgetItem([name, words]) for name, words in group.items()])
            top.setExpanded(len(group) <= 20)
        count = f" ({sum(map(len, groups.values())):,})" if changes else ""
        self.tabs.setTabText(1, f"Chan&ges{count}")
        if not changes:
            QTreeWidgetItem(self.report, ["", "The changes are listed once the errors are mended."])

    def _reveal(self, number: int) -> None:
        reading = self.job.reading
        if 0 <= number < min(len(reading.findings), _MOST_FINDINGS):
            finding = reading.findings[number]
            row = reading.layout.heading_row if finding.row is None else finding.row
            column = 0 if finding.column is None else finding.column + 1
            self.grid.setCurrentIndex(self.preview.index(max(row, 0), column))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in the table or a box must neither import nor throw the corrections away."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def accept(self) -> None:
        """A correction that is still being typed counts."""
        self.import_button.setFocus()
        if self.import_button.isEnabled():
            super().accept()
