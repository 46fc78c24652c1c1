"""The selected units, and the route of a single one to the ramp."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QObject, Signal

from rostow_desktop.analysis.access.routes import unit_route
from rostow_desktop.analysis.driving.operation import Operation
from rostow_desktop.analysis.driving.replay import Replay
from rostow_desktop.analysis.driving.tracks import facing, manner, tracks
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.drawing.routes import Route, paint_route
from rostow_desktop.drawing.style import faded, pen
from rostow_desktop.drawing.view import View
from rostow_desktop.model import UnitKey
from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.jobs import JobRunner


class Selection(QObject):
    """`route_words` says which drive `route` shows, or that there is no way."""

    changed = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._document = canvas, canvas.document
        self.keys: frozenset[UnitKey] = frozenset()
        self.units: list[Unit] = []
        self.route: Route = []
        self.route_words = ""
        self._router = JobRunner(self)
        self._router.produced.connect(self._show_route)
        canvas.overlays.append(self._paint_route)
        canvas.leg_changed.connect(self._refresh)
        self._document.replaced.connect(self.clear)
        self._document.changed.connect(self._refresh)
        self._document.routed.connect(self._refresh)

    def choose(self, keys: Iterable[UnitKey]) -> None:
        if (chosen := frozenset(keys)) != self.keys:
            self.keys = chosen
            self._refresh()

    def clear(self) -> None:
        self.choose(())

    def close(self) -> None:
        self._router.drop()
        self._router.finish()

    def _refresh(self) -> None:
        """Commands act on `units`: those of `keys` that are aboard on the leg in sight."""
        stowage, leg = self._document.stowage, self._canvas.leg
        aboard = stowage.legs[leg] if self.keys and stowage and leg < len(stowage.legs) else []
        self.units = [unit for unit in aboard if unit.key in self.keys]
        self.route, self.route_words = [], ""
        self._router.drop()
        if stowage and len(self.units) == 1 and self._document.has_routes:
            self._router.start(partial(_find_route, stowage, leg, self.units[0]))
        self._canvas.selected = self.keys
        self._canvas.redraw()
        self.changed.emit()

    def _show_route(self, found: tuple[Route, str]) -> None:
        self.route, self.route_words = found
        self._canvas.redraw()
        self.changed.emit()

    def _paint_route(self, view: View, surface: str) -> None:
        if self._canvas.moment is None and not self._document.previewing:
            paint_route(view, self.route, surface, self._canvas.look, veil=True)
            if self.route and (unit := self.units[0]).placement.surface == surface:
                view.painter.setPen(pen(self._canvas.look.selection, 2.5))
                view.painter.setBrush(faded(self._canvas.look.selection, 0.3))
                view.painter.drawPolygon(view.polygon(unit.body.exterior.coords))


def _find_route(stowage: Stowage, leg: int, unit: Unit) -> list[tuple[Route, str]]:
    """The way off at the port where the unit next moves."""
    port = next(p for p in range(leg + 1, len(stowage.legs) + 1) if _moves(stowage, p, unit))
    name = stowage.project.voyage.ports[port].name
    if stowage.project.rules.driving:
        return [_swept_path(Operation(stowage, port, port - 1), unit, name)]
    if route := unit_route(stowage, port, port - 1, unit):
        return [(route, f"Line: its way off at {name}, in its turn")]
    return [([], f"⚠ It has no way off at {name}")]


def _swept_path(discharge: Operation, unit: Unit, port_name: str) -> tuple[Route, str]:
    moves = discharge.stored_moves()
    leaving = next((each for each in moves if each.key == unit.key), None)
    if leaving is None or any(b.unit is leaving for b in Replay(discharge, moves).bad_routes()):
        return [], f"⚠ No route found for its discharge at {port_name}"
    how = manner(leaving, moves[leaving], loading=False)
    words = (
        f"Faces {facing(unit)}. At {port_name}, in its turn: {how} along the shaded path, "
        "in reverse where the line is broken"
    )
    return tracks(discharge.stowage, leaving, moves[leaving]), words


def _moves(stowage: Stowage, port: int, unit: Unit) -> bool:
    return all(stayer.key != unit.key for stayer in stowage.stayers(port))
