"""One of the booklet's tables as Qt's table model, in the booklet's own datum and signs."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, takewhile
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal

from rostow_desktop.files.booklet import derived
from rostow_desktop.files.booklet.axes import Axes
from rostow_desktop.files.booklet.columns import TableName, usual_columns
from rostow_desktop.files.booklet.figures import Figures
from rostow_desktop.model import InputError, Project
from rostow_desktop.model.booklet_checks import BookletProblem, booklet_problems
from rostow_desktop.ui.booklet import edits
from rostow_desktop.ui.booklet.fields import USES, table_fields
from rostow_desktop.ui.forms.numbers import show_number
from rostow_desktop.ui.widgets.dialogs import plain_tip
from rostow_desktop.ui.widgets.guarded import guarded
from rostow_desktop.ui.widgets.tables import DOUBTFUL, ROOT, WRONG, AnyIndex, Role

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_MOST_DECIMALS = 3


class BookletTableModel(QAbstractTableModel):
    """The project's `rows`, then the `drafts` that still lack a figure, then a row to type in.

    It never changes a project itself: `edited` has the step's name and its result.
    """

    edited = Signal(str, object)
    refused = Signal(str)

    def __init__(
        self, table: TableName, project: Project, parent: QObject, editable: bool = True
    ) -> None:
        super().__init__(parent)
        self.table, self.project, self._editable = table, project, editable
        self.fields = table_fields(table)
        self._kinds = {column.name: column.kind for column in usual_columns(table)}
        self.rows: list[Figures] = []
        self.drafts: list[Figures] = []
        self.problems: list[tuple[int | None, BookletProblem]] = []
        """Each with its row here."""
        self._decimals: dict[str, int] = {}
        self._row_count = 0
        self.show_project(project)

    def show_project(self, project: Project) -> None:
        """Without a reset, which would lose the officer's place in the table."""
        booklet = edits.booklet_of(project)
        self.project, self.axes = project, Axes.of(booklet)
        self.rows = edits.rows_of(booklet, self.table)
        starts = [0, *accumulate(len(frame.hull) for frame in booklet.frames)]
        self.problems = [
            (None if p.row is None else p.row + starts[p.frame or 0], p)
            for p in booklet_problems(booklet)
            if p.table == self.table
        ]
        self._decimals = {field.name: self._decimals_of(field.name) for field in self.fields}
        old, new = self._row_count, len(self.rows) + len(self.drafts) + self._editable
        if new > old:
            self.beginInsertRows(ROOT, old, new - 1)
            self._row_count = new
            self.endInsertRows()
        elif new < old:
            self.beginRemoveRows(ROOT, new, old - 1)
            self._row_count = new
            self.endRemoveRows()
        self.dataChanged.emit(self.index(0, 0), self.index(new - 1, len(self.fields) - 1))
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, max(new - 1, 0))

    def _decimals_of(self, name: str) -> int:
        texts = (self.text(row, name) for row in range(len(self.rows)))
        return min(max((len(t.partition(".")[2]) for t in texts), default=0), _MOST_DECIMALS)

    def rowCount(self, parent: AnyIndex = ROOT) -> int:
        return 0 if parent.isValid() else self._row_count

    def columnCount(self, parent: AnyIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self.fields)

    def flags(self, index: AnyIndex) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if self._editable else flags

    @guarded
    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            number = str(section + 1) if section < len(self.rows) else "new"
            return number if role == Role.DisplayRole else None
        field = self.fields[section]
        if role == Role.DisplayRole:
            return f"{field.label}\n{field.unit}"
        return plain_tip(field.help) if role == Role.ToolTipRole else None

    def text(self, row: int, name: str) -> str:
        index = row - len(self.rows)
        figures = self.rows[row] if index < 0 else (self.drafts[index:] or [{}])[0]
        if (value := figures.get(name)) is None:
            return ""
        if isinstance(value, str):
            return dict(USES)[value] if name == "use" else value
        return show_number(self.axes.from_ship(self._kinds[name], value))

    @guarded
    def data(self, index: AnyIndex, role: int = 0) -> Any:
        row, field = index.row(), self.fields[index.column()]
        numeric = field.kind == "number"
        if role in (Role.DisplayRole, Role.EditRole):
            text = self.text(row, field.name)
            if role == Role.EditRole or not (numeric and text):
                return text
            whole, _, decimals = text.partition(".")
            return f"{whole}.{decimals:0<{self._decimals[field.name]}}".rstrip(".") + "\u2002"
        if role == Role.TextAlignmentRole:
            return _RIGHT if numeric else None
        if role not in (Role.BackgroundRole, Role.ToolTipRole):
            return None
        if 0 <= row - len(self.rows) < len(self.drafts):
            lacking = not (field.optional or self.text(row, field.name))
            return DOUBTFUL if lacking and role == Role.BackgroundRole else None
        found = [p for at, p in self.problems if at == row and self._column_of(p) == field.name]
        if role == Role.ToolTipRole:
            return plain_tip("\n".join(problem.cause for problem in found))
        return (WRONG if found[0].severity == "error" else DOUBTFUL) if found else None

    def _column_of(self, problem: BookletProblem) -> str:
        if problem.field in self._kinds:
            return problem.field
        return "use" if problem.field == "heeling" else self.fields[0].name

    def cell_of(self, row: int, problem: BookletProblem) -> AnyIndex:
        return self.index(row, list(self._kinds).index(self._column_of(problem)))

    def setData(self, index: AnyIndex, value: Any, role: int = Role.EditRole) -> bool:
        return self.put([[str(value)]], index.row(), index.column())

    def put(self, block: Sequence[Sequence[str]], top: int, left: int) -> bool:
        """Types a block of cells: all of them, or none if one is refused."""
        rows = [dict(row) for row in (*self.rows, *self.drafts)]
        try:
            if any(any(line[len(self.fields) - left :]) for line in block):
                raise InputError("The cells do not fit in the columns from here on")
            for number, line in enumerate(block, start=top):
                rows += [{} for _ in range(number + 1 - len(rows))]
                for column, text in zip(range(left, len(self.fields)), line, strict=False):
                    self._type(rows[number], number, column, text)
        except InputError as error:
            self.refused.emit(f"{error}. Nothing was changed.")
            return False
        pairs = zip(self.rows, rows, strict=False)
        renamed = {old["id"]: new["id"] for old, new in pairs if "id" in old}
        self._offer("Change the booklet", rows, renamed)
        return True

    def _type(self, figures: Figures, row: int, column: int, text: str) -> None:
        field, hull = self.fields[column], edits.booklet_of(self.project).hydrostatics
        try:
            if not text.strip() and (field.optional or row >= len(self.rows)):
                figures[field.name] = None
            elif field.name == "use":
                figures["use"] = _use(text)
            elif field.name == "max_kg_m":
                if figures.get("draught_m") is None:
                    raise InputError("type the draught first")
                figures["min_gm_m"] = derived.km_less(hull, figures["draught_m"], field.parse(text))
            else:
                figures[field.name] = self.axes.to_ship(self._kinds[field.name], field.parse(text))
        except InputError as error:
            raise InputError(f"Row {row + 1}, {field.label}: {error}") from error

    def remove(self, numbers: Iterable[int]) -> None:
        gone = set(numbers)
        rows = [row for n, row in enumerate((*self.rows, *self.drafts)) if n not in gone]
        self._offer("Remove rows of the booklet", rows)

    def duplicate(self, number: int) -> None:
        """The way to a row between two others."""
        if number < len(self.rows):
            rows = [*self.rows[: number + 1], *self.rows[number:], *self.drafts]
            self._offer("Add a row to the booklet", rows)

    def _offer(self, step: str, rows: list[Figures], renamed: dict[str, str] | None = None) -> None:
        needed = [field.name for field in self.fields if not field.optional]
        rows = [row for row in rows if any(value is not None for value in row.values())]
        whole = list(takewhile(lambda row: all(row.get(n) is not None for n in needed), rows))
        self.drafts = rows[len(whole) :]
        project = edits.with_rows(self.project, self.table, whole, renamed)
        if project == self.project:
            self.show_project(project)
        else:
            self.edited.emit(step, project)


def _use(text: str) -> str:
    """The first letters of a use, or whatever a booklet calls the tank's contents."""
    typed = text.strip().casefold()
    if not typed:
        raise InputError("type b for ballast, h for heeling or o for other")
    return next((use for use, _ in USES if use.startswith(typed)), derived.tank_use(typed))
