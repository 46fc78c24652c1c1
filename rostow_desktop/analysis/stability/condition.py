"""The ship's condition: how she floats, and each figure against its limit.

Positive: trim by the stern, heel to port, and hogging.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from rostow_desktop.analysis.stability.gauge import Gauge
from rostow_desktop.analysis.stability.tanks import TankState, tank_states
from rostow_desktop.analysis.stability.weights import Floats, Totals, Weight, total, unit_weights
from rostow_desktop.analysis.stowage import SLACK_M, Stowage, polygon
from rostow_desktop.model import Booklet, Ship, Value
from rostow_desktop.model.booklet_checks import booklet_errors

SLACK_DEG, SLACK_T, SLACK_TM = 0.01, 1.0, 10.0

NOTICEABLE_HEEL_DEG = 1.5
"""Without a booklet heel has no limit of its own, and more than this is pointed out."""

NOT_APPROVED = "Rostow does not replace the approved loading computer."

_SIDES = ("to starboard", "to port")
_ENDS = ("by the head", "by the stern")


@dataclass(frozen=True)
class Draughts:
    """`even_keel_m` is the table's draught, at which the limit curve is read."""

    even_keel_m: float
    aft: Gauge
    mean: Gauge
    fore_m: float
    trim: Gauge


@dataclass(frozen=True)
class FrameLoads:
    """The shear force and the bending moment at one frame."""

    x_m: float
    shear: Gauge
    bending: Gauge


@dataclass(frozen=True)
class Condition:
    """The figures of one state of loading. A booklet gives `draughts` and `frames`, in place of
    the cargo's heeling and trim `moments`.

    `gauges` are all that must hold. `gm.least` includes the officer's margin, and `least_gm_m`
    does not. `heel` is None if GM is not positive, as she would loll. `doubt` says why the
    figures cannot be relied on.
    """

    displacement_t: float
    lcg_m: float
    tcg_m: float
    kg_m: float
    km_m: float
    free_surface_m: float
    least_gm_m: float
    cargo: Gauge
    gm: Gauge
    heel: Gauge | None
    gauges: tuple[Gauge, ...]
    draughts: Draughts | None = None
    frames: tuple[FrameLoads, ...] = ()
    moments: tuple[Gauge, ...] = ()
    doubt: str | None = None

    @property
    def chief_gauges(self) -> list[Gauge]:
        """The gauges, but of the frames only the two most loaded in shear and in bending."""
        kinds = [frame.shear for frame in self.frames], [frame.bending for frame in self.frames]
        strength = {gauge.name for gauges in kinds for gauge in gauges}
        chief = [gauge for gauge in self.gauges if gauge.name not in strength]
        if self.frames and not self.doubt:
            chief += (max(gauges, key=lambda g: (not g.holds, g.share)) for gauges in kinds)
        return chief

    @property
    def listing(self) -> bool:
        """She heels noticeably, and no booklet limits it."""
        noticeable = self.heel is None or abs(self.heel.value) > NOTICEABLE_HEEL_DEG
        return noticeable and self.draughts is None

    @property
    def heel_words(self) -> str:
        if self.heel is None:
            return "unstable"
        return self.heel.reading if abs(self.heel.value) >= 0.05 else "upright"


@dataclass(frozen=True)
class Departure:
    """A ship with her tanks and panels set, whose condition can be found for any cargo."""

    ship: Ship
    tanks: tuple[TankState, ...] = ()
    panel_moment_tm: float = 0.0
    gm_margin_m: float = 0.0

    @cached_property
    def booklet(self) -> Booklet | None:
        """None if the ship has none, or it has errors."""
        booklet = self.ship.stability
        return None if booklet is None or booklet_errors(booklet) else booklet

    @cached_property
    def liquids(self) -> Totals:
        return self.total([state.weight for state in self.tanks])

    @cached_property
    def free_surface_tm(self) -> float:
        return sum(state.free_surface_tm for state in self.tanks)

    @property
    def ballast_t(self) -> float:
        return sum(state.tonnes for state in self.tanks if state.tank.ballast)

    @cached_property
    def lightship(self) -> Weight:
        """With her panels at their heights. Her share of shear and bending is in the booklet."""
        ship, booklet = self.ship, self.booklet
        x, y = (booklet.lightship_lcg_m, booklet.lightship_tcg_m) if booklet else (ship.lcg_m, 0.0)
        rise = self.panel_moment_tm / ship.lightweight_t if ship.lightweight_t else 0.0
        return Weight(ship.lightweight_t, x, y, ship.lightship_vcg_m + rise)

    @cached_property
    def _tables(self) -> "_Tables | None":
        return _tables(self.booklet) if self.booklet else None

    def total(self, weights: Sequence[Weight]) -> Totals:
        return total(weights, [frame.x_m for frame in self.booklet.frames] if self.booklet else ())

    def with_cargo(self, cargo: Totals) -> Condition:
        return self.loaded(cargo, self.liquids, self.free_surface_tm)

    def loaded(
        self, cargo: Totals, liquids: Totals, free_surface_tm: float, strength: bool = True
    ) -> Condition:
        """The condition with other liquids than the tanks' own, as while they are pumped.

        It is several times quicker without `strength`, which leaves out the frames.
        """
        ship, light, tables = self.ship, self.lightship, self._tables
        aboard = cargo.plus(liquids)
        displacement = light.tonnes + aboard.tonnes
        per_tonne = 1 / displacement if displacement > 0 else 0.0
        lcg = (light.tonnes * light.x_m + aboard.along_tm) * per_tonne
        tcg = (light.tonnes * light.y_m + aboard.across_tm) * per_tonne
        kg = (light.tonnes * light.z_m + aboard.up_tm) * per_tonne
        draughts = tables.draughts(displacement, lcg) if tables else None
        km = tables.km_m(displacement) if tables else ship.km_m
        least_gm = least_gm_m(ship, draughts.even_keel_m) if draughts else ship.min_gm_m
        free_surface = free_surface_tm * per_tonne
        stiffest = ship.max_gm_m if ship.min_roll_period_s else math.inf
        gm = Gauge(
            "GM", "m", km - kg - free_surface, least_gm + self.gm_margin_m, stiffest, SLACK_M
        )
        heel = self._heel(tcg, gm.value)
        weight = Gauge("Cargo weight", "t", cargo.tonnes, -math.inf, ship.max_cargo_t, 1e-6)
        frames: tuple[FrameLoads, ...] = ()
        moments = () if ship.stability else self._moments(cargo)
        if tables and draughts:
            if strength:
                frames = tuple(tables.frames(displacement, draughts.trim.value, aboard))
            doubt = tables.off_table(displacement)
            gauges = [gm, heel, draughts.trim, draughts.mean, draughts.aft]
            gauges += (gauge for frame in frames for gauge in (frame.shear, frame.bending))
        else:
            doubt = "The stability booklet has errors" if ship.stability else None
            gauges = [gm, *moments]
        return Condition(
            displacement_t=displacement,
            lcg_m=lcg,
            tcg_m=tcg,
            kg_m=kg,
            km_m=km,
            free_surface_m=free_surface,
            least_gm_m=least_gm,
            cargo=weight,
            gm=gm,
            heel=heel,
            gauges=(weight,) if doubt else (weight, *filter(None, gauges)),
            draughts=draughts,
            frames=frames,
            moments=moments,
            doubt=doubt,
        )

    def _heel(self, tcg_m: float, gm_m: float) -> Gauge | None:
        if not gm_m > 0:
            return None
        most = self.booklet.max_heel_deg if self.booklet else math.inf
        angle = math.degrees(math.atan(tcg_m / gm_m))
        return Gauge("Heel", "°", angle, -most, most, SLACK_DEG, _SIDES)

    def _moments(self, cargo: Totals) -> tuple[Gauge, Gauge]:
        """Without a booklet, the cargo's own moments are limited (equations 13 to 16)."""
        ship, slack = self.ship, cargo.tonnes * SLACK_M
        across, along = ship.max_roll_moment_tm, ship.max_trim_moment_tm
        by_the_stern = cargo.tonnes * ship.lcg_m - cargo.along_tm
        return (
            Gauge("Heeling moment", "t·m", cargo.across_tm, -across, across, slack, _SIDES),
            Gauge("Trim moment", "t·m", by_the_stern, -along, along, slack, _ENDS),
        )


def least_gm_m(ship: Ship, draught_m: float) -> float:
    """The limit curve at a draught, or the ship's one least GM where that is more."""
    curve = ship.stability.gm_limits if ship.stability else ()
    if not curve:
        return ship.min_gm_m
    draughts, least = _columns(curve, "draught_m", "min_gm_m")
    return max(ship.min_gm_m, float(np.interp(draught_m, draughts, least)))


def departure(stowage: Stowage, leg: int) -> Departure:
    project = stowage.project
    panel_moment = sum(
        polygon(panel.outline).area * panel.weight_t_m2 * stowage.panel_height_m(leg, panel.id)
        for panel in stowage.panels.values()
    )
    tanks = tank_states(project, stowage.plan, leg)
    return Departure(project.ship, tanks, panel_moment, project.rules.gm_margin_m or 0.0)


def loaded_ship(stowage: Stowage, leg: int) -> tuple[Departure, Totals]:
    """The ship as she sails on a leg, and her cargo."""
    ship = departure(stowage, leg)
    return ship, ship.total(unit_weights(stowage, leg, stowage.legs[leg]))


def leg_condition(stowage: Stowage, leg: int) -> Condition:
    ship, cargo = loaded_ship(stowage, leg)
    return ship.with_cargo(cargo)


def _columns(rows: Sequence[Value], *fields: str) -> list[Floats]:
    return [np.array([getattr(row, field) for row in rows], dtype=float) for field in fields]


class _Tables:
    """A booklet's tables as arrays. Rows are joined by straight lines."""

    def __init__(self, booklet: Booklet) -> None:
        self._booklet = booklet
        self._displacement, self._km, *self._flotation = _columns(
            booklet.hydrostatics,
            *("displacement_t", "km_m", "draught_m", "lcb_m", "lcf_m", "mct_tm_cm"),
        )
        fields = "displacement_t", "shear_t", "trim_shear_t", "bending_tm", "trim_bending_tm"
        self._hulls = [_columns(frame.hull, *fields) for frame in booklet.frames]

    def off_table(self, displacement_t: float) -> str | None:
        first, last = self._displacement[[0, -1]]
        if first - SLACK_T <= displacement_t <= last + SLACK_T:
            return None
        return (
            f"The displacement, {displacement_t:,.0f} t, is off the hydrostatic table, "
            f"which runs from {first:,.0f} to {last:,.0f} t"
        )

    def km_m(self, displacement_t: float) -> float:
        return float(np.interp(displacement_t, self._displacement, self._km))

    def draughts(self, displacement_t: float, lcg_m: float) -> Draughts:
        booklet = self._booklet
        even_keel, lcb, lcf, mct = (
            float(np.interp(displacement_t, self._displacement, column))
            for column in self._flotation
        )
        trim = displacement_t * (lcb - lcg_m) / (100 * mct)
        aft = even_keel + trim * (lcf - booklet.aft_perpendicular_m) / booklet.lbp_m
        mean = aft - trim / 2
        least_aft, _ = _bounds(booklet.min_draught_aft_m, None)
        return Draughts(
            even_keel_m=even_keel,
            aft=Gauge("Draught aft", "m", aft, least_aft, math.inf, SLACK_M),
            mean=Gauge("Mean draught", "m", mean, -math.inf, booklet.max_draught_m, SLACK_M),
            fore_m=aft - trim,
            trim=Gauge("Trim", "m", trim, booklet.min_trim_m, booklet.max_trim_m, SLACK_M, _ENDS),
        )

    def frames(self, displacement_t: float, trim_m: float, aboard: Totals) -> Iterator[FrameLoads]:
        for index, frame in enumerate(self._booklet.frames):
            displacements, *columns = self._hulls[index]
            level_t, trim_t, level_tm, trim_tm = (
                float(np.interp(displacement_t, displacements, column)) for column in columns
            )
            shear = level_t + trim_m * trim_t + float(aboard.aft_t[index])
            bending = level_tm + trim_m * trim_tm + float(aboard.aft_tm[index])
            shears = _bounds(frame.min_shear_t, frame.max_shear_t)
            bendings = _bounds(frame.min_bending_tm, frame.max_bending_tm)
            yield FrameLoads(
                frame.x_m,
                Gauge(f"Shear force at {frame.x_m:g} m", "t", shear, *shears, SLACK_T),
                Gauge(f"Bending moment at {frame.x_m:g} m", "t·m", bending, *bendings, SLACK_TM),
            )


_tables = lru_cache(maxsize=4)(_Tables)


def _bounds(least: float | None, most: float | None) -> tuple[float, float]:
    return -math.inf if least is None else least, math.inf if most is None else most
