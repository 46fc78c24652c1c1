"""The cargo on each surface: its load, its centre of gravity and the room that it takes."""

from collections.abc import Sequence
from dataclasses import dataclass

from rostow_desktop.analysis.stability.weights import total, unit_weights
from rostow_desktop.analysis.stowage import Stowage, parking_floor


@dataclass(frozen=True)
class SurfaceFigures:
    """The centres of gravity are those of the cargo, and None on an empty surface."""

    surface: str
    units: int
    weight_t: float
    max_load_t: float | None
    lcg_m: float | None
    tcg_m: float | None
    vcg_m: float | None
    used_area_m2: float
    usable_area_m2: float
    lane_metres: float

    @property
    def use(self) -> float:
        return self.used_area_m2 / self.usable_area_m2 if self.usable_area_m2 else 0.0


def surface_figures(stowage: Stowage, leg: int, surface_id: str) -> SurfaceFigures:
    units, surface = stowage.units_on(leg, surface_id), stowage.surfaces[surface_id]
    cargo = total(unit_weights(stowage, leg, units))
    weight, moments = cargo.tonnes, (cargo.along_tm, cargo.across_tm, cargo.up_tm)
    lcg, tcg, vcg = (moment / weight if weight else None for moment in moments)
    return SurfaceFigures(
        surface=surface_id,
        units=len(units),
        weight_t=weight,
        max_load_t=surface.max_load_t,
        lcg_m=lcg,
        tcg_m=tcg,
        vcg_m=vcg,
        used_area_m2=sum(u.cargo.cell_length_m * u.cargo.cell_breadth_m for u in units),
        usable_area_m2=parking_floor(surface).area,
        lane_metres=sum(unit.cargo.cell_length_m for unit in units),
    )


def ship_figures(surfaces: Sequence[SurfaceFigures], max_cargo_t: float) -> SurfaceFigures:
    """All the surfaces together."""
    weight = sum(each.weight_t for each in surfaces)

    def centre(axis: str) -> float | None:
        moment = sum(each.weight_t * (getattr(each, axis) or 0.0) for each in surfaces)
        return moment / weight if weight else None

    return SurfaceFigures(
        surface="",
        units=sum(each.units for each in surfaces),
        weight_t=weight,
        max_load_t=max_cargo_t,
        lcg_m=centre("lcg_m"),
        tcg_m=centre("tcg_m"),
        vcg_m=centre("vcg_m"),
        used_area_m2=sum(each.used_area_m2 for each in surfaces),
        usable_area_m2=sum(each.usable_area_m2 for each in surfaces),
        lane_metres=sum(each.lane_metres for each in surfaces),
    )
