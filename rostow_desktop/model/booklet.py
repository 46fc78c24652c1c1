"""The ship's stability booklet. Positive: trim by the stern, heel to port, and hogging."""

from typing import Literal

from rostow_desktop.model.value import Value

Datum = Literal["stern", "aft_perpendicular", "midships_forward", "midships_aft"]


class HydrostaticRow(Value, frozen=True, kw_only=True):
    """The hull at one draught, on an even keel."""

    draught_m: float
    displacement_t: float
    km_m: float
    lcb_m: float
    lcf_m: float
    mct_tm_cm: float


class GmLimit(Value, frozen=True, kw_only=True):
    """A point of the curve of least GM."""

    draught_m: float
    min_gm_m: float


class Tank(Value, frozen=True, kw_only=True):
    """A tank, with its centre when full. The plan fills `ballast` and `heeling` tanks."""

    id: str
    capacity_t: float
    x_m: float
    y_m: float
    z_m: float
    fsm_tm: float
    bottom_m: float | None = None
    length_m: float | None = None
    contents_t: float | None = None
    ballast: bool = False
    heeling: bool = False


class HullRow(Value, frozen=True, kw_only=True):
    """Lightship less buoyancy aft of a frame, and its change for a metre of trim."""

    displacement_t: float
    shear_t: float
    bending_tm: float
    trim_shear_t: float
    trim_bending_tm: float


class Frame(Value, frozen=True, kw_only=True):
    """A section of the hull at which shear force and bending moment are limited."""

    x_m: float
    min_shear_t: float | None = None
    max_shear_t: float | None = None
    min_bending_tm: float | None = None
    max_bending_tm: float | None = None
    hull: tuple[HullRow, ...]


class Booklet(Value, frozen=True, kw_only=True):
    """The tables and limits that take the place of one KM and the two moment limits.

    Positions are in the ship's axes. `datum` and `starboard_positive` are those of the printed
    booklet, in which the Stability page shows them.
    """

    lbp_m: float
    aft_perpendicular_m: float = 0.0
    datum: Datum = "stern"
    starboard_positive: bool = False
    lightship_lcg_m: float
    lightship_tcg_m: float = 0.0
    max_draught_m: float
    min_draught_aft_m: float | None = None
    min_trim_m: float
    max_trim_m: float
    max_heel_deg: float
    hydrostatics: tuple[HydrostaticRow, ...]
    gm_limits: tuple[GmLimit, ...] = ()
    tanks: tuple[Tank, ...] = ()
    frames: tuple[Frame, ...] = ()
