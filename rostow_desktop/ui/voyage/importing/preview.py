"""The list as it is in the file, beside what each row is read as."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal
from PySide6.QtGui import QFont, QGuiApplication

from rostow_desktop.files.cargo_list import Finding
from rostow_desktop.files.cargo_list.changes import describe
from rostow_desktop.files.cargo_list.rows.sorting import UNTICKED
from rostow_desktop.files.cargo_list.rows.statuses import CANCELLED, STRUCK
from rostow_desktop.files.cargo_list.table import as_text, column_letter
from rostow_desktop.ui.voyage.importing.job import ImportJob
from rostow_desktop.ui.widgets.dialogs import plain_tip
from rostow_desktop.ui.widgets.guarded import guarded
from rostow_desktop.ui.widgets.tables import DOUBTFUL, ROOT, WRONG, AnyIndex, Role

_TINTS = {"error": WRONG, "warning": DOUBTFUL}


class PreviewModel(QAbstractTableModel):
    """Column 0 has the tick that takes a row, and its booking. The list's columns follow."""

    corrected = Signal()

    def __init__(self, job: ImportJob, parent: QObject) -> None:
        super().__init__(parent)
        self._job, self._project = job, job.project
        self._shape = 0, 0
        self._findings: dict[tuple[int | None, int], Finding] = {}
        self._cargo_rows: set[int] = set()

    def refresh(self) -> None:
        job = self._job
        self._project, self._cargo_rows = (
            job.with_library(),
            {*job.reading.cargo_rows, *job.reading.continued},
        )
        self._findings = {}
        for finding in (f for first in job.reading.findings[::-1] for f in (first, *first.others)):
            row = job.reading.layout.heading_row if finding.row is None else finding.row
            if finding.column is not None:
                self._findings[row, finding.column + 1] = finding
            if finding.row is not None:
                self._findings[row, 0] = finding
        shape = len(job.table.rows), len(job.reading.layout.columns) + 1
        if shape != self._shape:
            self.beginResetModel()
            self._shape = shape
            self.endResetModel()
        elif shape[0]:
            self.dataChanged.emit(self.index(0, 0), self.index(shape[0] - 1, shape[1] - 1))

    def rowCount(self, parent: AnyIndex = ROOT) -> int:
        return 0 if parent.isValid() else self._shape[0]

    def columnCount(self, parent: AnyIndex = ROOT) -> int:
        return 0 if parent.isValid() else self._shape[1]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            titles = (title + 1 for title in self._job.table.titles if title <= section)
            return str(section + 1 - max(titles, default=0) or "")
        return column_letter(section - 1) if section else "Read as"

    def flags(self, index: AnyIndex) -> Qt.ItemFlag:
        own = Qt.ItemFlag.ItemIsEditable if index.column() else Qt.ItemFlag.ItemIsUserCheckable
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | own

    @guarded
    def data(self, index: AnyIndex, role: int = 0) -> Any:
        job, row, column = self._job, index.row(), index.column()
        finding, layout = self._findings.get((row, column)), job.reading.layout
        is_heading = layout.heading_row <= row < layout.first_row
        if role in (Role.DisplayRole, Role.EditRole):
            return as_text(job.table.cell(row, column - 1)) if column else self._outcome(row)
        if role == Role.CheckStateRole and not column:
            if row in self._cargo_rows or self._is_stray_error(row):
                return Qt.CheckState.Checked
            is_cargo = job.reading.skipped.get(row) in (UNTICKED, CANCELLED, STRUCK)
            return Qt.CheckState.Unchecked if is_cargo else None
        if role == Role.BackgroundRole and finding:
            return _TINTS.get(finding.severity)
        if role == Role.ToolTipRole and (finding or not column):
            return plain_tip(finding.message if finding else self._outcome(row))
        struck = (row, column - 1) in job.table.markup.struck
        if role == Role.FontRole and (is_heading or struck):
            font = QFont()
            font.setBold(is_heading)
            font.setStrikeOut(struck)
            return font
        unread = column and not layout.columns[column - 1].content
        if role == Role.ForegroundRole and (unread or not (is_heading or row in self._cargo_rows)):
            return QGuiApplication.palette().placeholderText()
        return None

    def _is_stray_error(self, row: int) -> bool:
        """Such as cargo above the headings, which can be unticked too."""
        finding = self._findings.get((row, 0))
        return finding is not None and finding.severity == "error"

    def _outcome(self, row: int) -> str:
        reading = self._job.reading
        if row in reading.bookings:
            return describe(self._project, reading.bookings[row])
        if row in reading.continued:
            return f"More goods in the unit of {self._job.table.row_name(reading.continued[row])}"
        if reading.layout.heading_row <= row < reading.layout.first_row:
            return "Headings"
        message = self._findings[row, 0].message if (row, 0) in self._findings else ""
        return message[:1].upper() + message[1:]

    def setData(self, index: AnyIndex, value: Any, role: int = 2) -> bool:
        if role == Role.CheckStateRole:
            self._job.tick(index.row(), self.data(index, role) != Qt.CheckState.Checked)
        elif value != self.data(index):
            self._job.correct(index.row(), index.column() - 1, value)
        self.corrected.emit()
        return True
