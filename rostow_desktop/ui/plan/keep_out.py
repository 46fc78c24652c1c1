"""Shades where the selected or dragged unit may not stand under the IMDG Code."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QPainter, QPainterPath

from rostow_desktop.analysis.dangerous_goods.barred import barred_area
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.drawing.shading import area_path
from rostow_desktop.drawing.style import faded, pen
from rostow_desktop.drawing.view import View
from rostow_desktop.model import REEFER, UnitKey, imdg
from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.plan import edits
from rostow_desktop.ui.plan.drag import UnitDrag
from rostow_desktop.ui.plan.selection import Selection

_TINT, _HATCH = 0.16, 0.55


class KeepOutShading:
    """An overlay. The unit's whole body has to be clear of the shading.

    It covers every leg on which the unit would stay put, so cargo of other legs may cast it.
    """

    def __init__(self, canvas: Canvas, selection: Selection, hand: UnitDrag) -> None:
        self._canvas, self._selection, self._hand = canvas, selection, hand
        self._shown: tuple[Stowage, int, UnitKey] | None = None
        self._paths: dict[str, QPainterPath] = {}

    def path(self, surface_id: str) -> QPainterPath:
        """In metres. Empty unless one unit is chosen and the rule restricts it."""
        stowage, leg = self._canvas.document.stowage, self._canvas.leg
        units = self._hand.units if self._hand.carry else self._selection.units
        if stowage is None or len(units) != 1 or not self._restricts(stowage, units[0]):
            return QPainterPath()
        if self._shown != (stowage, leg, units[0].key):
            self._shown, self._paths = (stowage, leg, units[0].key), {}
        if surface_id not in self._paths:
            unit, surface = units[0], stowage.surfaces[surface_id]
            barred = barred_area(
                stowage, self._legs(stowage, unit), surface, unit.cargo, [unit.key]
            )
            self._paths[surface_id] = area_path(barred)
        return self._paths[surface_id]

    def paint(self, view: View, surface_id: str) -> None:
        path = view.to_dots.map(self.path(surface_id))
        if path.isEmpty():
            return
        painter, colour = view.painter, self._canvas.look.fault
        # Smoothing the edges of so large a fill would cost most of a frame.
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.fillPath(path, faded(colour, _TINT))
        painter.fillPath(path, QBrush(faded(colour, _HATCH), Qt.BrushStyle.BDiagPattern))
        painter.strokePath(path, pen(colour, 1.0))

    def _restricts(self, stowage: Stowage, unit: Unit) -> bool:
        if stowage.project.rules.imdg is None or self._canvas.moment is not None:
            return False
        return REEFER in unit.cargo.tags or imdg.declaration(unit.cargo) is not None

    def _legs(self, stowage: Stowage, unit: Unit) -> list[int]:
        if self._hand.carry and self._hand.boarding:
            return [leg for leg in unit.cargo.booking.legs if 0 <= leg < len(stowage.legs)]
        stays = edits.stays(stowage.project, self._canvas.leg, {unit.key})
        return [leg for leg in stays.get(unit.key, ()) if leg < len(stowage.legs)]
