"""The forms for what is selected, or for the options of the tool in hand."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QLabel,
    QSizePolicy,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from rostow_desktop.model import SHORE, InputError, Item, Project
from rostow_desktop.ui.forms import ship_fields as fields
from rostow_desktop.ui.forms.form import Form, Note
from rostow_desktop.ui.ship import form_values
from rostow_desktop.ui.ship.corners_table import CornersTable
from rostow_desktop.ui.ship.editing import parts, ramp_edits, shapes
from rostow_desktop.ui.ship.editing.capacity import capacity_text
from rostow_desktop.ui.ship.editing.editor import Editor
from rostow_desktop.ui.widgets.dialogs import scrolled

Edit = Callable[[Project, Item, str, Any], Project]

_FORMS: dict[str, tuple[fields.Rows, Edit]] = {
    "ship": (fields.SHIP, form_values.edit_part),
    "deck": (fields.DECK, form_values.edit_part),
    "panel": (fields.PANEL, form_values.edit_part),
    "area": (fields.AREA, form_values.edit_part),
    "lane": (fields.LANE, form_values.edit_part),
    "ramp": (fields.RAMP, form_values.edit_part),
    "extent": (("Place and size", *fields.EXTENT), form_values.edit_extent),
    "background": (fields.BACKGROUND, form_values.edit_background),
}
_TITLES = {"keep_clear": "Keep-clear area", "panel": "Hoistable panel"}
_NOTHING = "Click a shape to see its details, or choose a tool above the drawing to add one."
_SEVERAL = "Drag them, nudge them with the arrow keys, or copy, mirror or delete them."
_WITH_BOOKLET = "Her hydrostatics, tanks and other limits are on the Stability page."
_HELP_LINES = 3


class PropertiesPanel(QWidget):
    """Each form is built when it is first needed, to keep the start of the program quick."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.forms: dict[str, Form] = {}
        self._shown: dict[str, tuple[Item, dict[str, Any]]] = {}
        self._item: Item | None = None
        self._options: tuple[str, str, Form | None] | None = None
        self.title, self.remark, self.help = QLabel(), Note(), Note()
        self.tabs, self.corners = QTabWidget(), CornersTable(editor)
        self._lay_out()
        editor.changed.connect(self._refresh)
        editor.leaving.connect(self.commit)

    def _lay_out(self) -> None:
        self.title.setTextFormat(Qt.TextFormat.PlainText)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        font = self.title.font()
        font.setBold(True)
        self.title.setFont(font)
        self.help.setFixedHeight(self.fontMetrics().lineSpacing() * _HELP_LINES + 2)
        sheet = QWidget()
        self._column = QVBoxLayout(sheet)
        self._column.setContentsMargins(8, 8, 8, 4)
        self._column.setSpacing(10)
        self._column.addWidget(self.remark)
        self._column.addStretch()
        self.tabs.setAccessibleName("Details of the selection")
        self.tabs.addTab(scrolled(sheet), "Details")
        self.tabs.addTab(self.corners, "Corners")
        outer = QVBoxLayout(self)
        outer.setContentsMargins(4, 6, 6, 2)
        for widget in (self.title, self.tabs, self.help):
            outer.addWidget(widget)

    def commit(self) -> None:
        for form in list(self.forms.values()):
            form.commit()

    def focus_name(self) -> None:
        if self._item and not self._options:
            self.tabs.setCurrentIndex(0)
            self.forms[self._item.kind].focus_first()

    def show_options(self, options: tuple[str, str, Form | None] | None) -> None:
        """A tool's title, remark and form, in place of the selection's. None goes back."""
        if self._options and (old := self._options[2]):
            old.hide()
        self._options = options
        if options and (form := options[2]):
            if self._column.indexOf(form) < 0:
                self._adopt(form, 1)
            form.show()
        self._refresh()

    def _adopt(self, form: Form, place: int) -> None:
        self._column.insertWidget(place, form)
        form.align("Floor pressure ", "t/m² ")
        form.explained.connect(self.help.setText)

    def _form(self, name: str) -> Form:
        if name not in self.forms:
            form = self.forms[name] = Form(_FORMS[name][0])
            form.setObjectName(name)
            form.edited.connect(self._on_edited)
            last = name in ("extent", "background")
            self._adopt(form, self._column.count() - 1 if last else 1)
        return self.forms[name]

    def _refresh(self) -> None:
        item = None if self._options else self._editor.only
        if item != self._item and not any(form.has_focus for form in self.forms.values()):
            self.help.clear()
        self._item = item
        wanted = self._values(item) if item else {}
        for name in self.forms.keys() - wanted.keys():
            self.forms[name].hide()
            self._shown.pop(name, None)
        for name, values in wanted.items():
            self._show(name, values)
        self.tabs.setTabVisible(1, "extent" in wanted)
        title, remark = self._options[:2] if self._options else self._words(item)
        self.title.setText(title)
        self.remark.say(remark)
        self._chain_tabs([self.forms[name] for name in wanted])

    def _values(self, item: Item) -> dict[str, dict[str, Any]]:
        project = self._editor.project
        found: dict[str, dict[str, Any]] = {item.kind: form_values.part_values(project, item)}
        if item.kind in ("deck", "panel", "area"):
            found["extent"] = form_values.extent_values(shapes.outline_of(project.ship, item))
        if background := found[item.kind].get("background"):
            found["background"] = form_values.background_values(background)
        return found

    def _show(self, name: str, values: dict[str, Any]) -> None:
        form = self._form(name)
        if name == "area":
            for kind, extras in fields.AREA_EXTRAS.items():
                for extra in extras:
                    # A value that the kind cannot have stays in sight, so that it can be cleared.
                    form.set_field_visible(extra, values["kind"] == kind or bool(values[extra]))
        elif name == "ship":
            for field in fields.WITHOUT_BOOKLET:
                form.set_field_visible(field, values["stability"] is None)
        elif name == "ramp" and self._item:
            surfaces = [(s.id, s.name) for s in self._editor.ship.surfaces().values()]
            form.set_options("start_surface", [(SHORE, "The shore"), *surfaces])
            form.set_options("end_surface", surfaces)
            hidden = ramp_edits.hidden_fields(parts.find(self._editor.ship, self._item))
            for field in form.fields:
                form.set_field_visible(field, field not in hidden)
        # A better plan arriving must not wipe what is being typed.
        if self._item and self._shown.get(name) != (self._item, values):
            self._shown[name] = self._item, values
            form.show_value(values)
        form.show()

    def _chain_tabs(self, forms: list[Form]) -> None:
        previous: QWidget = self.tabs.tabBar()
        for control in (control for form in forms for control in form.controls()):
            QWidget.setTabOrder(previous, control)
            previous = control

    def _words(self, item: Item | None) -> tuple[str, str]:
        ship, count = self._editor.ship, len(self._editor.selection)
        if item is None:
            return (f"{count} selected", _SEVERAL) if count else ("Nothing selected", _NOTHING)
        part = parts.find(ship, item)
        if item.kind == "ship":
            return "Ship", _WITH_BOOKLET if ship.stability else ""
        if item.kind == "ramp":
            return "Lift" if part.kind == "lift" else "Ramp", ramp_edits.slope_words(ship, part)
        kind = getattr(part, "kind", item.kind)
        title = _TITLES.get(kind, kind.title())
        if item.surface or item.kind == "panel":
            owner = ship.surfaces()[item.surface] if item.surface else ship.deck_of(item.id)
            title += f" on {owner.name}"
        return title, capacity_text(self._editor.project, item)

    def _on_edited(self, name: str, value: Any) -> None:
        which, item = self.sender().objectName(), self._item
        if item is None:
            return
        form, before = self.forms[which], self._editor.project
        try:
            after = _FORMS[which][1](before, item, name, value)
        except InputError as error:
            form.show_value(self._shown[which][1])
            form.refuse(name, str(error))
            return
        if self._editor.confirm("Change", parts.loosened(before, after)):
            if name == "id":
                renamed = Item(item.kind, value, item.surface)
            else:
                after, renamed = form_values.follow_zone_name(before, after, item)
            label = f"Change {form.fields[name].label.lower()}"
            self._editor.apply(label, after, select=[renamed], corner=self._editor.corner)
        if which in self._shown:
            form.show_value(self._shown[which][1])
