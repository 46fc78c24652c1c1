"""A form built from a table of fields."""

import html
from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QGridLayout, QLabel, QVBoxLayout, QWidget

from rostow_desktop.model import InputError
from rostow_desktop.ui.forms.editors import (
    ChoiceEditor,
    ChoicesEditor,
    Editor,
    Field,
    Options,
    TextEditor,
    make_editor,
)

__all__ = ["Field", "Form", "Note"]


class Note(QLabel):
    """Wrapped plain text, faint or in the colour of an error, in either theme."""

    def __init__(self, text: str = "", error: bool = False) -> None:
        super().__init__(text)
        self._error = error
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self._recolour()

    def say(self, text: str) -> None:
        """With nothing to say it takes no room."""
        self.setText(text)
        self.setVisible(bool(text))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._recolour()
        super().changeEvent(event)

    def _recolour(self) -> None:
        palette, role = self.palette(), QPalette.ColorRole.PlaceholderText
        red = QColor("#ff8f87" if palette.window().color().lightness() < 128 else "#b3261e")
        if self._error and palette.color(role) != red:
            own = QPalette()
            own.setColor(role, red)
            self.setPalette(own)


class Form(QWidget):
    """A string among `rows` is a heading.

    `edited` is sent with a field's name and new value, once that is valid. Help goes under each
    field with `inline_help`; else `explained` sends that of the field in focus or under the mouse.
    """

    edited = Signal(str, object)
    explained = Signal(str)

    def __init__(
        self, rows: Sequence[Field | str], parent: QWidget | None = None, inline_help: bool = False
    ) -> None:
        super().__init__(parent)
        self.fields = {row.name: row for row in rows if isinstance(row, Field)}
        self.editors: dict[str, Editor] = {}
        self.errors: dict[str, Note] = {}
        self._rows: dict[str, list[QWidget]] = {}
        self._values: dict[str, Any] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(4)
        self._grid.setColumnStretch(1, 1)
        for row in rows:
            if isinstance(row, Field):
                self._add_field(row, inline_help)
            else:
                self._add_heading(row)

    def show_value(self, value: object) -> None:
        """Takes a mapping, or anything with the fields as attributes."""
        for name, editor in self.editors.items():
            new = value.get(name) if isinstance(value, Mapping) else getattr(value, name)
            self._values[name] = new
            editor.put(new)
            self.errors[name].say("")

    def values(self) -> dict[str, Any] | None:
        """For a dialog's OK. None, with the focus on the culprit, while a field is not valid."""
        for name, editor in self.editors.items():
            typed = isinstance(editor, TextEditor) and (editor.pending or not editor.text())
            if typed and not editor.isHidden() and not self._commit(name):
                editor.setFocus()
                return None
        return dict(self._values)

    def commit(self) -> None:
        """Takes what is being typed, as leaving the field would."""
        for name, editor in self.editors.items():
            if isinstance(editor, TextEditor) and editor.pending:
                self._commit(name)

    @property
    def has_focus(self) -> bool:
        return any(control.hasFocus() for control in self.controls())

    def controls(self) -> list[QWidget]:
        """What takes the focus, from top to bottom."""
        groups = (
            editor.boxes.values() if isinstance(editor, ChoicesEditor) else [editor]
            for editor in self.editors.values()
        )
        return [control for group in groups for control in group]

    def focus_first(self) -> None:
        editor = next(iter(self.editors.values()))
        editor.setFocus()
        if isinstance(editor, TextEditor):
            editor.selectAll()

    def refuse(self, name: str, reason: str) -> None:
        """For a value that is valid by itself but not in its place, such as a name in use."""
        self.errors[name].say(reason)

    def set_options(self, name: str, options: Options) -> None:
        editor = self.editors[name]
        if isinstance(editor, ChoiceEditor | ChoicesEditor):
            editor.set_options(options)
            editor.put(self._values.get(name))

    def set_blank(self, name: str, text: str) -> None:
        """What an optional field shows while empty, such as the value that it inherits."""
        if isinstance(editor := self.editors[name], TextEditor):
            editor.setPlaceholderText(text)

    def align(self, label: str, unit: str) -> None:
        """Makes room for a label and a unit as wide as these, to line up with another form."""
        for column, text in ((0, label), (2, unit)):
            self._grid.setColumnMinimumWidth(column, self.fontMetrics().horizontalAdvance(text))

    def set_field_visible(self, name: str, visible: bool) -> None:
        for widget in self._rows[name]:
            widget.setVisible(visible)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.FocusIn, QEvent.Type.Enter):
            self.explained.emit(self.fields[watched.objectName()].help)
        return False

    def _add_heading(self, text: str) -> None:
        heading = QLabel(text)
        font = heading.font()
        font.setBold(True)
        heading.setFont(font)
        heading.setContentsMargins(0, 8 if self.editors else 0, 0, 0)
        self._grid.addWidget(heading, self._grid.rowCount(), 0, 1, 3)

    def _add_field(self, field: Field, inline_help: bool) -> None:
        editor, row = make_editor(field), self._grid.rowCount()
        editor.setAccessibleName(f"{field.label} ({field.unit})" if field.unit else field.label)
        editor.setAccessibleDescription(field.help)
        editor.finished.connect(self._on_finished)
        widgets: list[QWidget] = [editor]
        if field.kind == "flag":
            self._grid.addWidget(editor, row, 0, 1, 3)
        else:
            widgets += self._add_labelled(field, editor, row)
        for widget in widgets:
            widget.setObjectName(field.name)
            widget.setToolTip(f"<p>{html.escape(field.help)}</p>")
            widget.installEventFilter(self)
        error = self.errors[field.name] = Note(error=True)
        self._grid.addWidget(error, row + 1, 0, 1, 3)
        error.hide()
        if isinstance(editor, TextEditor):
            editor.reverted.connect(error.hide)
        if inline_help:
            widgets.append(Note(field.help))
            widgets[-1].setContentsMargins(0, 0, 0, 4)
            first = 0 if field.kind == "flag" else 1
            self._grid.addWidget(widgets[-1], row + 2, first, 1, 3 - first)
        self.editors[field.name], self._rows[field.name] = editor, widgets

    def _add_labelled(self, field: Field, editor: Editor, row: int) -> list[QWidget]:
        label = QLabel(field.label)
        label.setBuddy(editor)
        if field.kind == "choices":
            label.setAlignment(Qt.AlignmentFlag.AlignTop)
            label.setContentsMargins(0, 3, 0, 0)
        if field.columns > 1:
            both = QVBoxLayout()
            both.addWidget(label)
            both.addWidget(editor)
            self._grid.addLayout(both, row, 0, 1, 3)
            return [label]
        self._grid.addWidget(label, row, 0)
        wide = not field.unit and field.kind not in ("number", "whole")
        self._grid.addWidget(editor, row, 1, 1, 2 if wide else 1)
        if not field.unit:
            return [label]
        unit = QLabel(field.unit)
        unit.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self._grid.addWidget(unit, row, 2)
        return [label, unit]

    def _on_finished(self) -> None:
        self._commit(self.sender().objectName())

    def _commit(self, name: str) -> bool:
        editor = self.editors[name]
        try:
            value = editor.value()
        except InputError as error:
            self.refuse(name, str(error))
            return False
        self.errors[name].say("")
        editor.put(value)
        if name not in self._values or value != self._values[name]:
            self._values[name] = value
            self.edited.emit(name, value)
        return True
