"""Where the officer says what a list's columns, types, ports and statuses stand for."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from rostow_desktop.files.cargo_list.columns.unread import UNREAD
from rostow_desktop.files.cargo_list.contents import CONTENTS
from rostow_desktop.files.cargo_list.matching import STATUSES
from rostow_desktop.files.cargo_list.names import Names, call_name
from rostow_desktop.files.cargo_list.table import column_letter, fold
from rostow_desktop.ui.forms.editors import ChoiceEditor, Field, Options
from rostow_desktop.ui.forms.form import Note
from rostow_desktop.ui.voyage.importing.job import ImportJob
from rostow_desktop.ui.widgets.dialogs import plain_tip

_MOST_WORDS = 40
_LABEL_WIDTH = 120
_SCROLL_BAR_WIDTH = 24
_CONTENTS = [("", "Not read"), *((name, content.label) for name, content in CONTENTS.items())]


class _Group(QWidget):
    """A heading over rows of a label and boxes. It is rebuilt only when the labels change,
    so that the focus stays where it is."""

    chosen = Signal(int, int)

    def __init__(self, title: str, boxes_a_row: int) -> None:
        super().__init__()
        self.boxes: list[list[ChoiceEditor]] = []
        self.labels: list[str] = []
        self._title, self._count = title, boxes_a_row
        self._body = QWidget(self)
        column, heading = QVBoxLayout(self), QLabel(f"<b>{title}</b>")
        column.setContentsMargins(0, 0, 6, 6)
        column.addWidget(heading)
        self._column = column

    @property
    def is_open(self) -> bool:
        """Whether a choice is still to be made."""
        return any(boxes[0].currentIndex() < 0 for boxes in self.boxes)

    def show_labels(self, labels: Sequence[str], more: int = 0) -> None:
        self.setVisible(bool(labels))
        if list(labels) == self.labels:
            return
        self._body.hide()
        self._body.deleteLater()
        self._body, self.labels = QWidget(self), list(labels)
        grid = QGridLayout(self._body)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(3)
        grid.setColumnStretch(1, 1)
        grid.setColumnMinimumWidth(0, _LABEL_WIDTH)
        self.boxes = [self._add_row(grid, row, text) for row, text in enumerate(labels)]
        if more:
            grid.addWidget(Note(f"and {more:,} more"), len(labels), 0, 1, 2)
        self._column.addWidget(self._body)

    def _add_row(self, grid: QGridLayout, row: int, text: str) -> list[ChoiceEditor]:
        label = QLabel(
            self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, _LABEL_WIDTH)
        )
        label.setTextFormat(Qt.TextFormat.PlainText)
        label.setToolTip(plain_tip(text))
        grid.addWidget(label, row, 0)
        grid.addLayout(line := QHBoxLayout(), row, 1)
        boxes = [ChoiceEditor(Field("", "", "", "", "choice")) for _ in range(self._count)]
        for place, box in enumerate(boxes):
            box.setAccessibleName(f"{'Unit of' if place else self._title + ':'} {text}")
            box.setPlaceholderText("Choose…")
            box.setMinimumContentsLength(2 if place else 6)
            box.setProperty("place", [row, place])
            box.finished.connect(self._on_finished)
            line.addWidget(box, 0 if place else 1)
        return boxes

    def _on_finished(self) -> None:
        self.chosen.emit(*self.sender().property("place"))


def _offer(box: ChoiceEditor, options: Options, value: Any) -> None:
    box.set_options(options)
    box.put(value)
    box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + _SCROLL_BAR_WIDTH)


class MatchingPanel(QScrollArea):
    """Writes each choice into the job's matching, then sends `changed`."""

    changed = Signal()

    def __init__(self, job: ImportJob) -> None:
        super().__init__()
        self._job = job
        self.columns = _Group("Columns", 2)
        self.types, self.ports = _Group("Cargo types", 1), _Group("Ports", 1)
        self.statuses = _Group("Statuses", 1)
        self.setWidget(body := QWidget())
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        column = QVBoxLayout(body)
        column.setContentsMargins(0, 0, 0, 0)
        self.refresh()
        # A list may have forty columns, and an open question must not hide below them.
        groups = (self.columns, self.types, self.ports, self.statuses)
        for group in sorted(groups, key=lambda group: group is self.columns or not group.is_open):
            column.addWidget(group)
        column.addWidget(Note("Rostow remembers your choices for the next list."), 1)
        self.columns.chosen.connect(self._on_column)
        self.types.chosen.connect(self._on_type)
        self.ports.chosen.connect(self._on_port)
        self.statuses.chosen.connect(self._on_status)

    def refresh(self) -> None:
        self._show_columns()
        job, project = self._job, self._job.project
        own = [(kind.id, kind.name) for kind in project.cargo_types]
        types = own + [(kind.id, f"Add from the library: {kind.name}") for kind in job.library]
        names = Names(job.with_library(), job.matching)
        for word, [box] in self._show_words(self.types, job.words("type"), names.types):
            found = names.types(word)
            _offer(box, types, found[0] if len(found) == 1 else None)
        for word, [box] in self._show_words(self.statuses, job.words("status"), names.status):
            _offer(box, list(STATUSES.items()), names.status(word))
        names.first_number = job.reading.first_port_number
        ports = project.voyage.ports
        for word, [box] in self._show_words(self.ports, job.words("from", "to"), names.calls):
            calls = names.calls(word)
            # Alone, the name of a port that is called twice stands for whichever call fits.
            options = [(port.name, port.name) for port in ports]
            twice = [i for i, port in enumerate(ports) if options.count(options[i]) > 1]
            options += [(name, name) for name in (call_name(project, i) for i in twice)]
            one_call = len(calls) == 1 and calls[0] in twice
            value = call_name(project, calls[0]) if one_call else calls and ports[calls[0]].name
            _offer(box, list(dict.fromkeys(options)), value)

    def _show_columns(self) -> None:
        columns = self._job.reading.layout.columns
        doubted = {f.column for f in self._job.reading.warnings if f.topic.startswith(UNREAD)}
        self.columns.show_labels([f"{column_letter(c.index)}  {c.heading}" for c in columns])
        for column, (use, unit) in zip(columns, self.columns.boxes, strict=True):
            _offer(use, _CONTENTS, None if column.index in doubted else column.content)
            units = CONTENTS[column.content].units if column.content else ()
            _offer(unit, [(name, name) for name in units], column.unit or next(iter(units), ""))
            unit.setVisible(bool(units))

    def _show_words(
        self, group: _Group, words: list[str], find: Any
    ) -> list[tuple[str, list[ChoiceEditor]]]:
        """Of a great many, those that are not yet matched come first."""
        shown = words
        if len(words) > _MOST_WORDS:
            shown = sorted(words, key=lambda word: bool(find(word)))[:_MOST_WORDS]
        group.show_labels(shown, len(words) - len(shown))
        return list(zip(shown, group.boxes, strict=True))

    def _on_column(self, row: int, place: int) -> None:
        columns, chosen = self._job.reading.layout.columns, self._job.matching.columns
        use, unit = (box.value() or "" for box in self.columns.boxes[row])
        for other in columns:
            if use and other.content == use and other.index != row and not CONTENTS[use].repeats:
                chosen[other.key] = "", ""
        units = CONTENTS[use].units if use else ()
        chosen[columns[row].key] = use, unit if place and unit in units else ""
        self.changed.emit()

    def _on_type(self, row: int, _: int) -> None:
        self._job.matching.types[fold(self.types.labels[row])] = self.types.boxes[row][0].value()
        self.changed.emit()

    def _on_port(self, row: int, _: int) -> None:
        self._job.matching.ports[fold(self.ports.labels[row])] = self.ports.boxes[row][0].value()
        self.changed.emit()

    def _on_status(self, row: int, _: int) -> None:
        word, [box] = self.statuses.labels[row], self.statuses.boxes[row]
        self._job.matching.statuses[fold(word)] = box.value()
        self.changed.emit()
