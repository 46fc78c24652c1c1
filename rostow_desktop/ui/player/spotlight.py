"""Shows one moment of a call on the canvas: the unit that moves, its number and its route."""

from PySide6.QtCore import QObject, QRectF, Qt, QTimer

from rostow_desktop.analysis.access.routes import Stretch, unit_route
from rostow_desktop.drawing.fonts import text_width, write
from rostow_desktop.drawing.style import pen
from rostow_desktop.drawing.surface import paint_route
from rostow_desktop.drawing.view import View
from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.player.port_call import CallStep, PortCall

_TAG_SIZE = 12


class Spotlight(QObject):
    def __init__(self, canvas: Canvas, parent: QObject) -> None:
        super().__init__(parent)
        self._canvas = canvas
        self._call: PortCall | None = None
        self.moment: CallStep | None = None
        self.route: list[Stretch] = []
        # A held key makes many moments at once; only the last needs its route.
        self._router = QTimer(self, singleShot=True, interval=0)
        self._router.timeout.connect(self._find_route)
        canvas.overlays.append(self._paint)

    def show(self, call: PortCall, moment: CallStep, with_route: bool) -> None:
        self._call, self.moment, self.route = call, moment, []
        self._canvas.show_moment(moment.leg, moment.units, moment.panel_heights_m)
        if moment.surface:
            corners = moment.mover.body.exterior.coords if moment.mover else ()
            self._canvas.bring_into_view(moment.surface, list(corners))
        (self._router.start if with_route else self._router.stop)()

    def clear(self) -> None:
        if self.moment:
            self._call, self.moment, self.route = None, None, []
            self._canvas.show_moment(self._canvas.leg, None)

    def _find_route(self) -> None:
        call, moment = self._call, self.moment
        if call and moment and moment.mover:
            route = unit_route(call.stowage, call.port, moment.leg, moment.mover, moment.units)
            self.route = route or []
            self._canvas.redraw()

    def _paint(self, view: View, surface_id: str) -> None:
        call, moment, style = self._call, self.moment, self._canvas.look
        if not (call and moment):
            return
        if moment.surface == surface_id:
            surface, mover = call.stowage.surfaces[surface_id], moment.mover
            shape = view.polygon(mover.body.exterior.coords if mover else surface.outline)
            view.painter.setPen(pen(style.selection, 2.5))
            view.painter.setBrush(Qt.BrushStyle.NoBrush)
            view.painter.drawPolygon(shape)
            if mover:
                self._paint_number(view, shape.boundingRect(), str(moment.number))
        view.painter.setWorldTransform(view.to_dots)
        for stretch in self.route:
            if stretch.surface == surface_id:
                way = -1 if moment.leg == call.port else 1
                paint_route(view.painter, stretch.points[::way], style)

    def _paint_number(self, view: View, unit: QRectF, number: str) -> None:
        style, tag = self._canvas.look, QRectF(0, 0, text_width(number, _TAG_SIZE, True) + 10, 17)
        tag.moveTo(unit.center().x() - tag.width() / 2, unit.top() - tag.height() - 3)
        view.painter.setPen(Qt.PenStyle.NoPen)
        view.painter.setBrush(style.selection)
        view.painter.drawRoundedRect(tag, 4, 4)
        write(view.painter, *tag.center().toTuple(), number, _TAG_SIZE, style.floor, True, 0.5)
