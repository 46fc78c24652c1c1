"""The cargo that a canvas shows, made ready once and painted for every frame."""

from collections.abc import Collection, Mapping, Sequence

import shapely
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from rostow_desktop.analysis.positions import lane_metres
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.analysis.wording import counted
from rostow_desktop.drawing.colouring import ColourBy, Colouring
from rostow_desktop.drawing.style import Style
from rostow_desktop.drawing.surface import paint_patrol_gaps, patrol_gaps
from rostow_desktop.drawing.trips import trip_looks
from rostow_desktop.drawing.units import UnitLayer
from rostow_desktop.model import Outline, Surface, UnitKey


class CargoPicture:
    """One leg's units, or with `moment` those aboard at some point of a call."""

    def __init__(
        self,
        stowage: Stowage,
        leg: int,
        dimmed: Collection[UnitKey] = (),
        moment: Sequence[Unit] | None = None,
        panel_heights_m: Mapping[str, float] | None = None,
        colour_by: ColourBy = "ports",
    ) -> None:
        self._stowage, self._leg, self._dimmed, self._moment = stowage, leg, dimmed, moment
        self._looks = trip_looks(stowage.project)
        self._colouring = Colouring(stowage.project, colour_by)
        restows = stowage.restows(leg) if stowage.project.rules.restow else ()
        self._restowed = {unit.key for unit in restows}
        self._layers: dict[str, UnitLayer] = {}
        self._extents: dict[str, QRectF] = {}
        self._summaries: dict[tuple[str, ...], list[str]] = {}
        self._gaps: dict[str, list[Outline]] = {}
        self.panel_heights_m = panel_heights_m or {
            panel: stowage.panel_height_m(leg, panel) for panel in stowage.panels
        }

    def layer(self, surface_id: str) -> UnitLayer:
        if surface_id not in self._layers:
            units = self._stowage.units_on(self._leg, surface_id)
            if self._moment is not None:
                units = [unit for unit in self._moment if unit.placement.surface == surface_id]
            self._layers[surface_id] = UnitLayer(
                units, self._looks, self._restowed, self._dimmed, self._colouring.look
            )
        return self._layers[surface_id]

    def summaries(self, surfaces: Sequence[str]) -> list[str]:
        """What a heading may say of the cargo on some surfaces, from the most to the least."""
        key = tuple(surfaces)
        if key not in self._summaries:
            units = [unit for surface in surfaces for unit in self.layer(surface).units]
            count = counted(len(units)) if units else "empty"
            said = [f"{count}, {sum(u.cargo.weight_t for u in units):,.0f} t"] * bool(units)
            said.append(count)
            known = [surface for surface in surfaces if surface in self._stowage.surfaces]
            if self._moment is None:
                metres = [lane_metres(self._stowage, self._leg, surface) for surface in known]
                used, free = sum(m.used for m in metres), sum(m.free for m in metres)
                said[:0] = (
                    f"{said[0]} · lane metres: {used:,.0f} used, {free:,.0f} free",
                    f"{count} · {used:,.0f} lm, {free:,.0f} free",
                )
            self._summaries[key] = said
        return self._summaries[key]

    def extent(self, surface_id: str) -> QRectF:
        if surface_id not in self._extents:
            bodies = [unit.body for unit in self.layer(surface_id).units]
            aft, right, fore, left = shapely.total_bounds(bodies) if bodies else (0, 0, 0, 0)
            self._extents[surface_id] = QRectF(aft, right, fore - aft, left - right)
        return self._extents[surface_id]

    def paint_gaps(self, painter: QPainter, surface: Surface, style: Style) -> None:
        if self._moment is None and surface.id in self._stowage.surfaces:
            if surface.id not in self._gaps:
                self._gaps[surface.id] = patrol_gaps(self._stowage, self._leg, surface.id)
            paint_patrol_gaps(painter, surface, self._gaps[surface.id], style)
