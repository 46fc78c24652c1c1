"""The figures of all surfaces together."""

from collections.abc import Sequence

from rostow_desktop.analysis.figures import SurfaceFigures


def ship_figures(surfaces: Sequence[SurfaceFigures], max_cargo_t: float) -> SurfaceFigures:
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
