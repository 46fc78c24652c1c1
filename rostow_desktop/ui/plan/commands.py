"""The commands on selected units and on panels."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.analysis.wording import counted
from rostow_desktop.model import Project, UnitKey, limits
from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.forms.dialog import FormDialog
from rostow_desktop.ui.forms.form import Field
from rostow_desktop.ui.plan import edits
from rostow_desktop.ui.plan.selection import Selection
from rostow_desktop.ui.widgets.dialogs import action

_POSITION = (-limits.MAX_COORDINATE_M, limits.MAX_COORDINATE_M)
_POSE = (
    Field("x_m", "From the stern", "m", "To the middle of the unit.", limits=_POSITION),
    Field("y_m", "To port", "m", "From the centre line; starboard is negative.", limits=_POSITION),
    Field("angle_deg", "Angle", "°", "0 faces the bow, and 90 the port side.", limits=(-360, 360)),
)


def named(units: Sequence[Unit]) -> str:
    return units[0].label if len(units) == 1 else counted(len(units), "unit")


class UnitCommands(QObject):
    """The actions that change the selected units, for menus, keys and buttons."""

    def __init__(self, canvas: Canvas, selection: Selection) -> None:
        super().__init__(canvas)
        self._canvas, self._document, self._selection = canvas, canvas.document, selection
        self.pin = action(self, "&Pin", self._pin, "P", tip="Keep in place when planning again")
        tip = "Already aboard: it stays, and the rest must drive round it"
        self.loaded = action(self, "Already &loaded", self._mark_loaded, "L", tip=tip)
        self.turn = action(self, "&Turn 90°", partial(self._turn, 90), "R", "turn")
        self.swap = action(self, "S&wap two", self._swap, "S", "swap")
        self.ashore = action(self, "Shut &out", self._send_ashore, "Del; Backspace", "ashore")
        self.place = action(self, "&Move to…", self._ask_place, "M")
        self._on_selection = [
            *(self.pin, self.loaded, self.place, self.turn),
            action(self, "Turn 5° a&nticlockwise", partial(self._turn, 5), "E"),
            action(self, "Turn 5° &clockwise", partial(self._turn, -5), "Shift+E"),
            *(self.swap, self.ashore),
        ]
        self.pin.setCheckable(True)
        self.loaded.setCheckable(True)
        self.menu = QMenu("&Units", canvas)
        self.menu.addActions(self._on_selection)
        self.menu.addSeparator()
        self.menu.addActions(self._choosing_actions())
        selection.changed.connect(self._enable)
        self._document.shown_changed.connect(self._enable)
        canvas.moment_changed.connect(self._enable)
        self._enable()

    def pin_panel(self, panel_id: str, pinned: bool) -> None:
        if stowage := self._document.stowage:
            self._set_panel(panel_id, stowage.panel_height_m(self._canvas.leg, panel_id), pinned)

    def ask_panel(self, panel_id: str) -> None:
        if not (stowage := self._document.stowage):
            return
        panel = stowage.panels[panel_id]
        levels = [(level, f"{level:g} m") for level in panel.levels_m]
        height = Field(
            "height_m",
            "Height",
            "" if levels else "m",
            "Of its top above the deck. It holds for as many legs as cargo stays on the panel.",
            "choice" if levels else "number",
            limits=(panel.min_height_m, panel.max_height_m),
            options=levels,
        )
        pinned = Field("pinned", "Pinned", "", "Planning again keeps this height.", "flag")
        values = {"height_m": stowage.panel_height_m(self._canvas.leg, panel_id), "pinned": True}
        if answers := FormDialog(self._canvas, panel.name, (height, pinned), values, "Set").ask():
            self._set_panel(panel_id, answers["height_m"], answers["pinned"])

    def _choosing_actions(self) -> list[QAction]:
        return [
            action(self, "Select all on this le&g", partial(self._choose, False), "Ctrl+A"),
            action(self, "Select those boarding &here", partial(self._choose, True)),
            action(self, "Select the ne&xt unit", partial(self._step, 1), "N"),
            action(self, "Select the unit be&fore", partial(self._step, -1), "Shift+N"),
        ]

    def _in_sight(self) -> list[Unit]:
        stowage, canvas = self._document.stowage, self._canvas
        if stowage is None or canvas.leg >= len(stowage.legs):
            return []
        decks = [d for d in stowage.project.ship.decks if d.id in (canvas.decks or (d.id,))]
        surfaces = [deck.id for deck in decks] + [p.id for deck in decks for p in deck.panels]
        return [unit for surface in surfaces for unit in stowage.units_on(canvas.leg, surface)]

    def _choose(self, boarding: bool) -> None:
        leg, units = self._canvas.leg, self._in_sight()
        wanted = (u for u in units if not boarding or u.cargo.booking.load_port == leg)
        self._selection.choose(unit.key for unit in wanted)

    def _step(self, way: int) -> None:
        if places := sorted((unit.placement for unit in self._in_sight()), key=lambda p: p.pose):
            chosen = (i for i, place in enumerate(places) if place.key in self._selection.keys)
            place = places[(next(chosen, -1 if way > 0 else 0) + way) % len(places)]
            self._selection.choose([place.key])
            self._canvas.bring_into_view(place.surface, [place.pose[1:3]])

    @property
    def _keys(self) -> set[UnitKey]:
        return {unit.key for unit in self._selection.units}

    def _enable(self) -> None:
        units = self._selection.units
        free = not self._document.previewing and self._canvas.moment is None
        counts = {self.swap: len(units) == 2, self.place: len(units) == 1}
        for command in self._on_selection:
            command.setEnabled(free and counts.get(command, bool(units)))
        self.pin.setChecked(bool(units) and all(unit.placement.pinned for unit in units))
        self.loaded.setChecked(bool(units) and all(unit.placement.loaded for unit in units))

    def _edit(self, words: str, project: Project) -> None:
        self._document.edit(words.replace("{}", named(self._selection.units)), project)

    def _pin(self) -> None:
        pinned = self.pin.isChecked()
        project = edits.pin(self._document.project, self._keys, pinned)
        self._edit("Pin {}" if pinned else "Unpin {}", project)

    def _mark_loaded(self) -> None:
        loaded = self.loaded.isChecked()
        project = edits.mark_loaded(self._document.project, self._keys, loaded)
        self._edit("Mark {} as loaded" if loaded else "Mark {} as not loaded", project)

    def _turn(self, degrees: float) -> None:
        project = edits.turn(self._document.project, self._canvas.leg, self._keys, degrees)
        self._edit("Turn {}", project)

    def _swap(self) -> None:
        self._edit("Swap {}", edits.swap(self._document.project, self._canvas.leg, *self._keys))

    def _send_ashore(self) -> None:
        self._edit("Shut out {}", edits.send_ashore(self._document.project, self._keys))

    def _ask_place(self) -> None:
        unit, surfaces = self._selection.units[0], self._document.project.ship.surfaces()
        options = [(name, surface.name) for name, surface in surfaces.items()]
        rows = (Field("surface", "Deck or panel", "", "", "choice", options=options), *_POSE)
        values = {row.name: getattr(unit.placement, row.name) for row in rows}
        if found := FormDialog(self._canvas, f"Move {unit.label}", rows, values, "Move").ask():
            pose = found["surface"], found["x_m"], found["y_m"], found["angle_deg"]
            project = edits.move(self._document.project, self._canvas.leg, {unit.key: pose})
            self._document.edit(f"Move {unit.label}", project)
            self._canvas.bring_into_view(pose[0], [pose[1:3]])

    def _set_panel(self, panel_id: str, height_m: float, pinned: bool) -> None:
        project = self._document.project
        after = edits.set_panel(project, self._canvas.leg, panel_id, height_m, pinned)
        self._document.edit(f"Set {project.ship.panels()[panel_id].name}", after)
