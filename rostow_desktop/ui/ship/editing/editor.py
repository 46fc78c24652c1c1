"""What the parts of the Ship page share: the selection, the settings, and the way to edit."""

from collections.abc import Collection, Iterable, Sequence

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from rostow_desktop.drawing.style import Style
from rostow_desktop.model import Area, Deck, Item, Lane, Outline, Panel, Project, Ship
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.ship.editing.adding import Added
from rostow_desktop.ui.ship.editing.parts import SHIP, find, fitted
from rostow_desktop.ui.ship.editing.shapes import PartShape, outline_of, shapes_on
from rostow_desktop.ui.ship.editing.snapping import Snapper, grid_step_m
from rostow_desktop.ui.ship.editing.zone_count import ZoneCounter
from rostow_desktop.ui.widgets.dialogs import ask
from rostow_desktop.ui.widgets.theme import current_style

_MOST_LINES = 8


class Editor(QObject):
    """`changed` follows the project, the selection and what is hidden or locked.

    `surface_id` is the surface being worked on, and `corner` the selected corner of the one
    selected shape. `grid_step` is in metres: None follows the zoom, and 0 is no grid.
    `movable` is the selection without what is locked.
    """

    changed = Signal()
    leaving = Signal()
    restyled = Signal()
    revealing = Signal()
    framing = Signal(str, object)
    said = Signal(str)
    tool_finished = Signal()

    def __init__(self, document: Document, page: QWidget) -> None:
        super().__init__(page)
        self.document = document
        self.selection: tuple[Item, ...] = (SHIP,)
        self.movable: list[Item] = []
        self.corner: int | None = None
        self.surface_id = ""
        self.hidden: frozenset[str] = frozenset()
        self.locked: frozenset[str] = frozenset()
        self.snaps_to_shapes = True
        self.grid_step: float | None = None
        self.copied: list[Area | Lane | Panel | Deck] = []
        self.gauge = ZoneCounter(self)
        self._shapes: dict[str, list[PartShape]] = {}
        self._snappers: dict[str, Snapper] = {}
        self._run = 0
        document.replaced.connect(self._start_over)
        document.changed.connect(self.refresh)

    @property
    def project(self) -> Project:
        return self.document.project

    @property
    def ship(self) -> Ship:
        return self.document.project.ship

    @property
    def style(self) -> Style:
        return current_style()

    @property
    def window(self) -> QWidget | None:
        page = self.parent()
        return page if isinstance(page, QWidget) else None

    @property
    def deck(self) -> Deck | None:
        return self.ship.deck_of(self.surface_id) if self.surface_id else None

    @property
    def only(self) -> Item | None:
        return self.selection[0] if len(self.selection) == 1 else None

    def _kind(self, item: Item) -> str:
        part = find(self.ship, item)
        kind = part.kind if isinstance(part, Area) else item.kind
        return "outline" if kind == "deck" else kind

    def name_of(self, item: Item) -> str:
        return getattr(find(self.ship, item), "name", item.id)

    def visible(self, surface_id: str) -> list[PartShape]:
        if surface_id not in self._shapes:
            shapes = shapes_on(self.ship, surface_id)
            self._shapes[surface_id] = [shape for shape in shapes if shape.kind not in self.hidden]
        return self._shapes[surface_id]

    def pickable(self, surface_id: str) -> list[PartShape]:
        return [
            shape
            for shape in self.visible(surface_id)
            if ("panel" if shape.item.kind == "panel" else shape.kind) not in self.locked
        ]

    def guides(self, surface_id: str, moving: Collection[Item] = ()) -> list[Outline]:
        """What points snap to. On a panel, that is also its deck's edge and the other panels."""
        deck_id = self.ship.deck_of(surface_id).id
        around = [s for s in self.visible(deck_id) if s.item.kind in ("deck", "panel")]
        return [
            shape.points
            for shape in dict.fromkeys([*self.visible(surface_id), *around])
            if not shape.is_point
            if shape.item not in moving and Item("panel", shape.item.surface or "") not in moving
        ]

    def snapper(self, surface_id: str, extra: Outline = ()) -> Snapper:
        if extra or surface_id not in self._snappers:
            outlines = self.guides(surface_id)
            if extra:
                return Snapper([*outlines, *((point,) for point in extra)])
            self._snappers[surface_id] = Snapper(outlines)
        return self._snappers[surface_id]

    def grid_m(self, metres_per_pixel: float) -> float | None:
        return grid_step_m(metres_per_pixel) if self.grid_step is None else self.grid_step or None

    def select(
        self,
        items: Iterable[Item],
        corner: int | None = None,
        surface: str | None = None,
        reveal: bool = False,
    ) -> None:
        """Without `surface`, the work goes on where the last of the items lies."""
        self.leaving.emit()
        self.selection, self.corner = tuple(dict.fromkeys(items)), corner
        self.surface_id = surface or self._home()
        self.refresh()
        if reveal:
            self.revealing.emit()

    def _home(self) -> str:
        item = self.selection[-1] if self.selection else SHIP
        if item.kind == "ramp" and (ramp := find(self.ship, item)):
            return self.surface_id if self.surface_id == ramp.start.surface else ramp.end.surface
        if item.kind == "panel" and item.id in self.ship.panels():
            return item.id if self.surface_id == item.id else self.ship.deck_of(item.id).id
        return item.surface or (item.id if item.kind == "deck" else self.surface_id)

    def set_kinds(self, hidden: Collection[str], locked: Collection[str]) -> None:
        self.hidden, self.locked = frozenset(hidden), frozenset(locked)
        self.refresh()

    def show_kinds(self, items: Iterable[Item]) -> None:
        self.hidden -= {self._kind(item) for item in items}

    def preview(self, project: Project | None) -> None:
        if project is None:
            self.document.cancel_preview()
        else:
            self.document.preview(fitted(project))

    def apply(
        self,
        label: str,
        project: Project,
        select: Iterable[Item] | None = None,
        corner: int | None = None,
        merge: bool | None = None,
    ) -> None:
        """One step of undo. `merge` False starts a run of edits, and True joins the last run."""
        if select is not None:
            self.selection, self.corner = tuple(select), corner
        project = project if project.ship is self.ship else fitted(project)
        self._run += merge is not True
        if project == self.project:
            self.refresh()
        self.document.edit(label, project, None if merge is None else ("ship", self._run))

    def add(self, label: str, added: Added, surface: str = "", reveal: bool = False) -> None:
        """Selects what was added, and shows its kind if that was hidden."""
        project, items = added
        self.apply(label, project)
        self.show_kinds(items)
        self.select(items, surface=surface, reveal=reveal)

    def confirm(self, verb: str, effects: Sequence[str]) -> bool:
        """Asks only if there are effects to tell of."""
        more = [f"And {len(effects) - _MOST_LINES} more."] if len(effects) > _MOST_LINES else []
        text = "\n".join([*effects[:_MOST_LINES], *more])
        return not effects or ask(self.window, verb, text, verb) is not None

    def say(self, text: str) -> None:
        self.said.emit(text)

    def refresh(self) -> None:
        """Lets go of whatever the project no longer has."""
        ship = self.ship
        self._shapes, self._snappers = {}, {}
        self.selection = tuple(item for item in self.selection if find(ship, item))
        fixed = {"ship", *self.locked}
        self.movable = [item for item in self.selection if self._kind(item) not in fixed]
        corners = len(outline_of(ship, self.only)) if self.only else 0
        if self.corner is not None and self.corner >= corners:
            self.corner = None
        if self.surface_id not in ship.surfaces():
            home = self._home()
            entered = (ramp.end.surface for ramp in ship.ramps if ramp.from_shore)
            choices = (home, *entered, *ship.surfaces())
            self.surface_id = next((one for one in choices if one in ship.surfaces()), "")
        self.changed.emit()

    def _start_over(self) -> None:
        self.selection, self.corner, self.surface_id = (SHIP,), None, ""
