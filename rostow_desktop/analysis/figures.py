"""The numbers of a leg: loads, centres of gravity, and each limit with its margin."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from rostow_desktop.analysis.stowage import SLACK_M, Stowage, Unit, parking_floor, polygon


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


@dataclass(frozen=True)
class Gauge:
    """A figure and its limits. `slack` is what rounding to millimetres may add."""

    name: str
    unit: str
    value: float
    least: float
    most: float
    slack: float

    @property
    def margin(self) -> float:
        """The distance to the nearer limit; negative outside."""
        floor = math.inf if self.least == 0 and self.unit == "t" else self.value - self.least
        return min(floor, self.most - self.value)

    @property
    def holds(self) -> bool:
        return self.margin >= -self.slack


@dataclass(frozen=True)
class Stability:
    """Positive roll is to port, and positive trim is by the head."""

    kg_m: float
    cargo: Gauge
    roll: Gauge
    trim: Gauge
    gm: Gauge

    @property
    def gauges(self) -> tuple[Gauge, ...]:
        return self.cargo, self.roll, self.trim, self.gm


def _moments(units: Sequence[Unit], floor_m: float) -> tuple[float, float, float, float]:
    """Weight, and its moments about the stern, the centre line and the keel."""
    weight = along = across = up = 0.0
    for unit in units:
        cargo, place = unit.cargo, unit.placement
        heading = math.radians(place.angle_deg)
        weight += cargo.weight_t
        along += cargo.weight_t * (place.x_m + cargo.ahead_m * math.cos(heading))
        across += cargo.weight_t * (place.y_m + cargo.ahead_m * math.sin(heading))
        up += cargo.weight_t * (floor_m + cargo.vcg_m)
    return weight, along, across, up


def surface_figures(stowage: Stowage, leg: int, surface_id: str) -> SurfaceFigures:
    units, surface = stowage.units_on(leg, surface_id), stowage.surfaces[surface_id]
    weight, *moments = _moments(units, stowage.floor_m(leg, surface_id))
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


def stability(stowage: Stowage, leg: int) -> Stability:
    """Equations 13 to 16 and 18 to 23, with each unit's real centre of gravity."""
    ship = stowage.project.ship
    rows = [_moments(stowage.units_on(leg, s), stowage.floor_m(leg, s)) for s in stowage.surfaces]
    weight, along, across, up = (sum(row[column] for row in rows) for column in range(4))
    up += ship.lightweight_t * ship.lightship_vcg_m
    for panel in stowage.panels.values():
        panel_weight = polygon(panel.outline).area * panel.weight_t_m2
        up += panel_weight * stowage.panel_height_m(leg, panel.id)
    displacement = ship.lightweight_t + weight
    kg = up / displacement if displacement else ship.lightship_vcg_m
    roll, trim, slack = ship.max_roll_moment_tm, ship.max_trim_moment_tm, weight * SLACK_M
    stiffest = ship.max_gm_m if ship.min_roll_period_s else math.inf
    return Stability(
        kg_m=kg,
        cargo=Gauge("Cargo weight", "t", weight, 0.0, ship.max_cargo_t, 1e-6),
        roll=Gauge("Roll moment", "t·m", across, -roll, roll, slack),
        trim=Gauge("Trim moment", "t·m", along - weight * ship.lcg_m, -trim, trim, slack),
        gm=Gauge("GM", "m", ship.km_m - kg, ship.min_gm_m, stiffest, SLACK_M),
    )
