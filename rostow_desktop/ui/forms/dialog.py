"""A form in a dialog."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLayout, QVBoxLayout, QWidget

from rostow_desktop.ui.forms.form import Field, Form, Note


def dialog_buttons(dialog: QDialog, verb: str) -> QDialogButtonBox:
    """Cancel, and an OK that says what it does."""
    standard = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(standard.Ok | standard.Cancel, dialog)
    buttons.button(standard.Ok).setText(verb)
    for button in buttons.buttons():
        button.setIcon(QIcon())
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


class FormDialog(QDialog):
    """Stays open until every field is valid."""

    def __init__(
        self,
        parent: QWidget | None,
        title: str,
        rows: Sequence[Field | str],
        values: Mapping[str, Any],
        verb: str,
        remark: str = "",
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.form = Form(rows, self, inline_help=True)
        self.form.show_value(values)
        self.form.setMinimumWidth(400)
        column, note = QVBoxLayout(self), Note()
        column.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        for widget in (self.form, note, dialog_buttons(self, verb)):
            column.addWidget(widget)
        note.say(remark)
        self.form.focus_first()

    def accept(self) -> None:
        if self.form.values() is not None:
            super().accept()

    def ask(self) -> dict[str, Any] | None:
        answers = self.form.values() if self.exec() else None
        self.deleteLater()
        return answers
