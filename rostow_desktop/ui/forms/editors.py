"""A field of a form, and the control that edits each kind of field."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLineEdit, QWidget

from rostow_desktop.model import InputError
from rostow_desktop.model.validation import RANGES
from rostow_desktop.ui.forms.numbers import (
    UNLIMITED,
    Limits,
    parse_number,
    parse_numbers,
    show_number,
)

FieldKind = Literal["number", "whole", "numbers", "text", "tags", "flag", "choice", "choices"]
Options = Sequence[tuple[Any, str]]
"""Each value with the words shown for it."""


@dataclass(frozen=True)
class Field:
    """`name` is the attribute that it edits.

    An `optional` field left empty is None, and shows `blank`. `limits` default to the model's.
    """

    name: str
    label: str
    unit: str
    help: str
    kind: FieldKind = "number"
    optional: bool = False
    blank: str = ""
    limits: Limits | None = None
    options: Options = ()
    columns: int = 1
    """Of tick boxes. Several take the form's whole width."""

    def parse(self, text: str) -> Any:
        """Raises `InputError` with words for the officer."""
        limits, text = self.limits or RANGES.get(self.name, UNLIMITED), text.strip()
        if self.optional and not text:
            return None
        if self.kind == "numbers":
            return tuple(sorted(set(parse_numbers(text, limits, self.unit))))
        if self.kind == "tags":
            tags = (tag.strip() for tag in text.replace(";", ",").split(","))
            return tuple(dict.fromkeys(filter(None, tags)))
        if self.kind != "text":
            return parse_number(text, limits, self.unit, whole=self.kind == "whole")
        if not text:
            raise InputError("This cannot be empty")
        return text

    def show(self, value: Any) -> str:
        if value is None or self.kind == "text":
            return value or ""
        if self.kind == "numbers":
            return "; ".join(map(show_number, value))
        return ", ".join(value) if self.kind == "tags" else show_number(value)


def literal(text: str) -> str:
    """For buttons and menus, where & would mark a shortcut."""
    return text.replace("&", "&&")


class TextEditor(QLineEdit):
    """Escape puts back the value. Only text that was typed in is ever committed."""

    finished = Signal()
    reverted = Signal()

    def __init__(self, field: Field) -> None:
        super().__init__()
        self._field, self._shown = field, ""
        self.setPlaceholderText(field.blank)
        self.setMinimumWidth(64)
        self.editingFinished.connect(self._finish)

    @property
    def pending(self) -> bool:
        return self.text() != self._shown

    def value(self) -> Any:
        return self._field.parse(self.text())

    def put(self, value: Any) -> None:
        self._shown = self._field.show(value)
        # Also empties the box's own undo history, so that Ctrl+Z reaches the document.
        self.setText(self._shown)
        if not self.hasFocus():
            self.setCursorPosition(0)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.pending:
            self.setText(self._shown)
            self.reverted.emit()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self._finish()

    def _finish(self) -> None:
        if self.pending:
            self.finished.emit()
        elif self.isModified():
            self.reverted.emit()


class FlagEditor(QCheckBox):
    """A tick box."""

    finished = Signal()

    def __init__(self, field: Field) -> None:
        super().__init__(literal(field.label))
        self.clicked.connect(self.finished)

    def value(self) -> bool:
        return self.isChecked()

    def put(self, value: Any) -> None:
        self.setChecked(bool(value))


class ChoiceEditor(QComboBox):
    """A list from which one option is chosen."""

    finished = Signal()

    def __init__(self, field: Field) -> None:
        super().__init__()
        self._values: list[Any] = []
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.set_options(field.options)
        self.activated.connect(self.finished)

    def set_options(self, options: Options) -> None:
        self._values = [value for value, _ in options]
        self.clear()
        self.addItems([words for _, words in options])

    def value(self) -> Any:
        return self._values[self.currentIndex()] if self.currentIndex() >= 0 else None

    def put(self, value: Any) -> None:
        self.setCurrentIndex(self._values.index(value) if value in self._values else -1)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the form must not edit what passes under the pointer."""
        event.ignore()


class ChoicesEditor(QWidget):
    """A tick box for each option. Values that have no box are kept."""

    finished = Signal()

    def __init__(self, field: Field) -> None:
        super().__init__()
        self.boxes: dict[Any, QCheckBox] = {}
        self._others: tuple[Any, ...] = ()
        self._columns, self._added = field.columns, 0
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 2, 0, 2)
        self._grid.setSpacing(2)
        self.set_options(field.options)

    def set_options(self, options: Options) -> None:
        for value in self.boxes.keys() - dict(options).keys():
            gone = self.boxes.pop(value)
            gone.hide()
            gone.deleteLater()
        for value, words in options:
            if value not in self.boxes:
                self.boxes[value] = QCheckBox(self)
                self.boxes[value].clicked.connect(self.finished)
                self._grid.addWidget(self.boxes[value], *divmod(self._added, self._columns))
                self._added += 1
            self.boxes[value].setText(literal(words))

    def value(self) -> tuple[Any, ...]:
        return *(value for value, box in self.boxes.items() if box.isChecked()), *self._others

    def put(self, value: Any) -> None:
        self._others = tuple(one for one in value or () if one not in self.boxes)
        for option, box in self.boxes.items():
            box.setChecked(option in (value or ()))


Editor = TextEditor | FlagEditor | ChoiceEditor | ChoicesEditor


def make_editor(field: Field) -> Editor:
    if field.kind == "flag":
        return FlagEditor(field)
    if field.kind == "choice":
        return ChoiceEditor(field)
    return ChoicesEditor(field) if field.kind == "choices" else TextEditor(field)
