"""Units in the hand: where they would land, and what the rules say to that."""

from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from rostow_desktop.analysis.driving.routing import Routing
from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.drawing.colouring import Colouring
from rostow_desktop.drawing.trips import trip_looks
from rostow_desktop.drawing.units import UnitLayer
from rostow_desktop.drawing.view import View
from rostow_desktop.model import Placement, Point, Project
from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.document.problems_list import remarks_on_faults
from rostow_desktop.ui.jobs import STILL_BUSY, JobRunner
from rostow_desktop.ui.plan import edits, marks
from rostow_desktop.ui.plan.drop_target import DropTarget, new_faults
from rostow_desktop.ui.widgets.theme import tone_colour

_REST_MS = 90
_MOST_LINES = 4


class UnitDrag(QObject):
    """The near rules are tried at every move. The whole checker follows when the mouse rests."""

    moved = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._document = canvas, canvas.document
        self.carry: DropTarget | None = None
        self.units: list[Unit] = []
        self.faults: list[Fault] = []
        self.checked = self.boarding = False
        self._grip: Point = (0.0, 0.0)
        self._checker = JobRunner(self)
        self._checker.produced.connect(self._show_checked)
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._check)

    def lift(self, stowage: Stowage, units: Sequence[Unit], grip: Point) -> None:
        legs = edits.stays(stowage.project, self._canvas.leg, {unit.key for unit in units})
        self._hold(
            DropTarget(stowage, [unit.placement for unit in units], legs), grip, boarding=False
        )

    def fetch(self, stowage: Stowage, booking: str) -> None:
        """Takes a unit from the shore."""
        key = edits.next_unit(stowage.project, booking)
        place = Placement(booking=booking, unit=key[1], surface="", x_m=0.0, y_m=0.0)
        legs = [leg for leg in stowage.cargo[booking].booking.legs if 0 <= leg < len(stowage.legs)]
        if legs:
            self._hold(DropTarget(stowage, [place], {key: legs}), (0.0, 0.0), boarding=True)

    def move_to(self, surface: str, at: Point, reach: float) -> None:
        assert self.carry
        units = self.carry.landed(surface, (at[0] - self._grip[0], at[1] - self._grip[1]), reach)
        if [unit.placement for unit in units] != [unit.placement for unit in self.units]:
            self.units, self.checked = units, False
            self.faults = self.carry.quick_faults(units)
            self._checker.drop()
            self._rest.start()
            self.moved.emit()

    def turn(self, degrees: float) -> None:
        assert self.carry
        self.carry.places = [
            edits.posed(p, (p.surface, p.x_m, p.y_m, p.angle_deg + degrees))
            for p in self.carry.places
        ]

    def outcome(self) -> Project:
        return _outcome(self._document.project, self._canvas.leg, self.units, self.boarding)

    def let_go(self) -> None:
        self.carry, self.units, self.faults = None, [], []
        self._rest.stop()
        self._checker.drop()
        self.moved.emit()

    def close(self) -> None:
        self.let_go()
        self._checker.finish()

    def paint(self, view: View, surface: str) -> None:
        style, painter = self._canvas.look, view.painter
        if not self.units or self.units[0].placement.surface != surface:
            return
        colour = tone_colour("bad" if self.faults else "good" if self.checked else "note")
        painter.save()
        painter.setWorldTransform(view.to_dots)
        UnitLayer(self.units, self._looks, look_of=self._colouring.look).paint(painter, style)
        painter.restore()
        for unit in self.units:
            marks.paint_outline(view, unit, colour, 2.4, 0.25 if self.faults else 0.0)
        at = view.point(self.units[0].placement.pose[1:3])
        marks.paint_note(view, at, self.verdict_lines(), colour, style)

    def verdict_lines(self) -> list[str]:
        lines = [remark.words for remark in remarks_on_faults(self.faults)]
        if len(lines) > _MOST_LINES:
            lines[_MOST_LINES - 1 :] = [f"and {len(lines) - _MOST_LINES + 1} more"]
        return lines or ["Breaks no rule" if self.checked else "Fits; checking the whole ship…"]

    def _hold(self, carry: DropTarget, grip: Point, boarding: bool) -> None:
        self.let_go()
        self.carry, self._grip, self.boarding = carry, grip, boarding
        self._looks = trip_looks(self._document.project)
        self._colouring = Colouring(self._document.project, self._canvas.colour_by)
        self._document.preview(self._document.project)

    def _check(self) -> None:
        if self.faults:
            return
        document, units = self._document, self.units
        after = partial(_outcome, document.project, self._canvas.leg, units, self.boarding)
        before, verdict, keys = document.stowage, document.verdict, [unit.key for unit in units]

        def check() -> Iterator[object]:
            project = after()
            assert project.plan
            routing = Routing(Stowage(project, project.plan, before))
            yield from (STILL_BUSY for _ in routing.steps())
            yield new_faults(routing.stowage, verdict, keys)

        self._checker.start(check)

    def _show_checked(self, faults: list[Fault]) -> None:
        self.faults, self.checked = faults, True
        self._canvas.redraw()


def _outcome(project: Project, leg: int, units: Sequence[Unit], boarding: bool) -> Project:
    if boarding:
        return edits.bring_aboard(project, units[0].placement)
    return edits.move(project, leg, {unit.key: unit.placement.pose for unit in units})
