"""Shows one step of a call on the canvas: the unit that moves, its number and its route."""

from PySide6.QtCore import QElapsedTimer, QObject, QRectF, Qt, QTimer

from rostow_desktop.analysis.access.routes import unit_route
from rostow_desktop.analysis.driving.tracks import tracks
from rostow_desktop.analysis.stowage import Unit, make_units
from rostow_desktop.drawing.colouring import Colouring
from rostow_desktop.drawing.fonts import text_width, write
from rostow_desktop.drawing.routes import Route, paint_route
from rostow_desktop.drawing.style import pen
from rostow_desktop.drawing.trips import trip_looks
from rostow_desktop.drawing.units import UnitLayer
from rostow_desktop.drawing.view import View
from rostow_desktop.model import replace
from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.player.drive import Drive
from rostow_desktop.ui.player.port_call import CallStep, PortCall

_TAG_SIZE = 12
_FRAME_MS = 25
_LONGEST_FRAME_S = 0.1
"""A slow machine shows the drive more slowly, and skips none of it."""


class Spotlight(QObject):
    """With the driving rule on, `vehicle` is the unit wherever its drive has got to."""

    def __init__(self, canvas: Canvas, parent: QObject) -> None:
        super().__init__(parent)
        self._canvas = canvas
        self._call: PortCall | None = None
        self.moment: CallStep | None = None
        self.route: Route = []
        self.vehicle: Unit | None = None
        self.metres_a_second = 60.0
        self._drive: Drive | None = None
        self._progress_m, self._clock = 0.0, QElapsedTimer()
        # A held key makes many steps at once; only the last needs its route.
        self._router = QTimer(self, singleShot=True, interval=0)
        self._router.timeout.connect(self._find_route)
        self._frames = QTimer(self, interval=_FRAME_MS)
        self._frames.timeout.connect(self._next_frame)
        canvas.overlays.append(self._paint)

    @property
    def under_way(self) -> bool:
        """Whether a drive has yet to end, though it may be paused."""
        return self._drive is not None or self._router.isActive()

    def show(self, call: PortCall, moment: CallStep, with_route: bool) -> None:
        self._stop()
        self._call, self.moment = call, moment
        self._show_cargo(with_mover=not (with_route and moment.move))
        if moment.surface:
            corners = moment.mover.body.exterior.coords if moment.mover else ()
            self._canvas.bring_into_view(moment.surface, list(corners))
        if with_route:
            self._router.start()

    def clear(self) -> None:
        if self.moment:
            self._stop()
            self._call = self.moment = None
            self._canvas.show_moment(self._canvas.leg, None)

    def set_paused(self, paused: bool) -> None:
        self._clock.start()
        (self._frames.stop if paused or not self._drive else self._frames.start)()

    def advance(self, metres: float) -> None:
        """Moves the vehicle on along its route."""
        call, moment, drive = self._call, self.moment, self._drive
        if not (call and moment and moment.mover and drive):
            return
        self._progress_m += metres
        if self._progress_m < drive.length_m:
            surface, (x, y, angle) = drive.at(self._progress_m)
            place = replace(moment.mover.placement, surface=surface, x_m=x, y_m=y, angle_deg=angle)
            self.vehicle = make_units([place], call.stowage.cargo)[0]
        else:
            self._frames.stop()
            self._drive = self.vehicle = None
            if moment.leg == call.port:
                self._show_cargo(with_mover=True)
        self._canvas.redraw()

    def _stop(self) -> None:
        self._router.stop()
        self._frames.stop()
        self.route, self._drive, self.vehicle = [], None, None

    def _show_cargo(self, with_mover: bool) -> None:
        if moment := self.moment:
            units = [unit for unit in moment.units if with_mover or unit is not moment.mover]
            self._canvas.show_moment(moment.leg, units, moment.panel_heights_m)

    def _find_route(self) -> None:
        call, moment = self._call, self.moment
        if not (call and moment and moment.mover):
            return
        stowage, loading = call.stowage, moment.leg == call.port
        if moment.move:
            self.route = driven = tracks(stowage, moment.mover, moment.move, loading)
            self._looks = trip_looks(stowage.project)
            self._colouring = Colouring(stowage.project, self._canvas.colour_by)
            self._drive, self._progress_m = Drive(driven), 0.0
            self.set_paused(False)
            self.advance(0)
        elif not stowage.project.rules.driving:
            line = unit_route(stowage, call.port, moment.leg, moment.mover, moment.units) or []
            self.route = [stretch.backwards() if loading else stretch for stretch in line]
            self._canvas.redraw()

    def _next_frame(self) -> None:
        self.advance(min(self._clock.restart() / 1000, _LONGEST_FRAME_S) * self.metres_a_second)

    def _paint(self, view: View, surface_id: str) -> None:
        call, moment, style = self._call, self.moment, self._canvas.look
        if not (call and moment):
            return
        paint_route(view, self.route, surface_id, style)
        if moment.surface == surface_id:
            surface, mover = call.stowage.surfaces[surface_id], moment.mover
            shape = view.polygon(mover.body.exterior.coords if mover else surface.outline)
            view.painter.setPen(pen(style.selection, 2.5))
            view.painter.setBrush(Qt.BrushStyle.NoBrush)
            view.painter.drawPolygon(shape)
            if mover:
                self._paint_number(view, shape.boundingRect(), str(moment.number))
        if self.vehicle and self.vehicle.placement.surface == surface_id:
            view.painter.setWorldTransform(view.to_dots)
            layer = UnitLayer([self.vehicle], self._looks, look_of=self._colouring.look)
            layer.paint(view.painter, style, selected=[self.vehicle.key])

    def _paint_number(self, view: View, unit: QRectF, number: str) -> None:
        style, tag = self._canvas.look, QRectF(0, 0, text_width(number, _TAG_SIZE, True) + 10, 17)
        tag.moveTo(unit.center().x() - tag.width() / 2, unit.top() - tag.height() - 3)
        view.painter.setPen(Qt.PenStyle.NoPen)
        view.painter.setBrush(style.selection)
        view.painter.drawRoundedRect(tag, 4, 4)
        write(view.painter, *tag.center().toTuple(), number, _TAG_SIZE, style.floor, True, 0.5)
