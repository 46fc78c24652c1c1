"""The rules of stowage, with switches for driving, dangerous goods and the fire measures."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGridLayout, QScrollArea, QVBoxLayout, QWidget

from rostow_desktop.analysis.dangerous_goods import wording
from rostow_desktop.analysis.project_warnings import tag_words
from rostow_desktop.arrangement.ramp_proposals import proposals_in_words, with_proposals
from rostow_desktop.model import (
    DANGEROUS,
    ELECTRIC,
    REEFER,
    Imdg,
    PatrolGaps,
    Project,
    Rules,
    replace,
)
from rostow_desktop.ui.forms import voyage_fields as fields
from rostow_desktop.ui.forms.form import Form, Note
from rostow_desktop.ui.widgets import dialogs

_FIRE_TAGS = (REEFER, ELECTRIC)
_COLUMN_WIDTH = 460
_MOST_PROPOSALS = 15
_POLICY = "These are your company's choices. Rostow does not check the plan against SOLAS."


class RulesPanel(QScrollArea):
    """The Rules tab of the Voyage page."""

    edited = Signal(str, object)

    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project = project
        self._patrol = PatrolGaps(every_m=40.0, width_m=1.0)
        self._imdg = Imdg(passengers=12)
        self.stowage = Form(fields.STOWAGE_RULES, inline_help=True)
        self.safety = Form(fields.SAFETY_RULES, inline_help=True)
        self.fire = Form(fields.FIRE_RULES, inline_help=True)
        self.setWidget(body := QWidget())
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._grid = QGridLayout(body)
        self._grid.setSpacing(24)
        self._groups: list[QWidget] = []
        scope = Note(
            f"{wording.amendment()}. A sound plan is no proof of compliance: the dangerous "
            "goods plan in the PDF lists what is not checked."
        )
        for widgets in ([self.stowage], [self.safety, scope], [self.fire, Note(_POLICY)]):
            self._groups.append(group := QWidget())
            group.setMaximumWidth(_COLUMN_WIDTH)
            column = QVBoxLayout(group)
            column.setContentsMargins(0, 0, 0, 0)
            for widget in widgets:
                column.addWidget(widget)
            column.addStretch()
        self._arrange()
        for form in (self.stowage, self.safety, self.fire):
            form.edited.connect(self._on_edited)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._arrange()

    def _arrange(self) -> None:
        """As many groups abreast as fit, so that the panel never scrolls sideways."""
        widest = max(group.minimumSizeHint().width() for group in self._groups)
        abreast = max(self.width() // (widest + self._grid.spacing()), 1)
        for place, group in enumerate(self._groups):
            self._grid.removeWidget(group)
            self._grid.addWidget(group, *divmod(place, abreast))
            self._grid.setColumnStretch(place, int(place < abreast))

    def show_project(self, project: Project, keep_forms: bool = False) -> None:
        self._project, rules = project, project.rules
        if keep_forms:
            return
        # The figures outlive the switch, so that turning it back on restores them.
        self._patrol = rules.patrol_gaps or self._patrol
        self._imdg = rules.imdg or self._imdg
        self._show_safety(rules)
        self.stowage.set_options("confine_tags", [(t, _title(t)) for t in _tags(project)])
        self.stowage.show_value(rules)
        self.fire.show_value(
            {
                "fire_zones": not set(_FIRE_TAGS).isdisjoint(rules.confine_tags),
                "patrol": rules.patrol_gaps is not None,
                "every_m": self._patrol.every_m,
                "width_m": self._patrol.width_m,
                "limit_mean_height": rules.limit_mean_height,
                "max_mean_height_m": rules.max_mean_height_m,
            }
        )
        for name in ("every_m", "width_m"):
            self.fire.editors[name].setEnabled(rules.patrol_gaps is not None)
        self.fire.editors["max_mean_height_m"].setEnabled(rules.limit_mean_height)
        limit = project.mean_height_limit_m()
        self.fire.set_blank("max_mean_height_m", f"{limit:.2f}" if limit else "")

    def _show_safety(self, rules: Rules) -> None:
        on = rules.imdg is not None
        passengers = self._imdg.passengers
        self.safety.show_value({"driving": rules.driving, "imdg": on, "passengers": passengers})
        self.safety.editors["passengers"].setEnabled(on)

    def _on_edited(self, name: str, value: Any) -> None:
        field = (self.stowage.fields | self.safety.fields | self.fire.fields)[name]
        if name == "driving" and value and not self._accepts_ramps():
            self._show_safety(self._project.rules)
            return
        project = replace(self._project, rules=self._changed(self._project.rules, name, value))
        if name == "driving" and value:
            project = replace(project, ship=with_proposals(project.ship))
        self.edited.emit(f'Change rule "{field.label}"', project)

    def _accepts_ramps(self) -> bool:
        """Asks only if some ramp lacks the width or headings that turning needs."""
        ship = self._project.ship
        lines = proposals_in_words(ship, with_proposals(ship))
        if not lines:
            return True
        if lines[_MOST_PROPOSALS:]:
            lines[_MOST_PROPOSALS:] = [f"and {len(lines) - _MOST_PROPOSALS:,} more"]
        text = "\n\n".join(
            (
                "Turning needs each ramp's width and direction. Rostow proposes:",
                "\n".join(lines),
                "Check them against the ship's drawings. You can change them on the Ship page.",
            )
        )
        return dialogs.ask(self, "Check turning", text, "Use these") is not None

    def _changed(self, rules: Rules, name: str, value: Any) -> Rules:
        if name == "fire_zones":
            others = tuple(tag for tag in rules.confine_tags if tag not in _FIRE_TAGS)
            return replace(rules, confine_tags=(*_FIRE_TAGS, *others) if value else others)
        if name == "imdg":
            return replace(rules, imdg=self._imdg if value else None)
        if name == "passengers":
            return replace(rules, imdg=Imdg(passengers=value))
        if name == "patrol":
            return replace(rules, patrol_gaps=self._patrol if value else None)
        if name in ("every_m", "width_m"):
            return replace(rules, patrol_gaps=replace(self._patrol, **{name: value}))
        return replace(rules, **{name: value})


def _tags(project: Project) -> list[str]:
    used = {tag for cargo_type in project.cargo_types for tag in cargo_type.tags}
    used.update(tag for booking in project.voyage.bookings for tag in booking.tags or ())
    return list(
        dict.fromkeys([*_FIRE_TAGS, DANGEROUS, *sorted({*used, *project.rules.confine_tags})])
    )


def _title(tag: str) -> str:
    words = tag_words(tag)[0]
    return words[0].upper() + words[1:]
