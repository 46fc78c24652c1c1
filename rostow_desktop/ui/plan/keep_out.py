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

KEY = "Hatched: where the IMDG Code bars this unit"
_TINT, _HATCH = 0.16, 0.55


def is_shaded_for(stowage: Stowage, unit: Unit) -> bool:
    """Whether the rule may keep the unit off some place."""
    if stowage.project.rules.imdg is None:
        return False
    if REEFER in unit.cargo.tags:
        aboard = (stowage.cargo[name] for name, count in stowage.loaded.items() if count)
        if any(goods and goods.reefer_gap_m for goods in map(imdg.declaration, aboard)):
            return True
    return imdg.declaration(unit.cargo) is not None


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
        if stowage is None or self._canvas.moment is not None or len(units) != 1:
            return QPainterPath()
        if self._shown != (stowage, leg, units[0].key):
            self._shown = stowage, leg, units[0].key
            unshaded = () if is_shaded_for(stowage, units[0]) else stowage.surfaces
            self._paths = dict.fromkeys(unshaded, QPainterPath())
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

    def _legs(self, stowage: Stowage, unit: Unit) -> list[int]:
        if self._hand.carry and self._hand.boarding:
            return [leg for leg in unit.cargo.booking.legs if 0 <= leg < len(stowage.legs)]
        stays = edits.stays(stowage.project, self._canvas.leg, {unit.key})
        return [leg for leg in stays.get(unit.key, ()) if leg < len(stowage.legs)]
