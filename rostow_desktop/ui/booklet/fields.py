"""The form of the booklet's particulars, and the columns of its tables."""

from rostow_desktop.files.booklet.axes import DATUMS
from rostow_desktop.files.booklet.columns import TableName, usual_columns
from rostow_desktop.model import limits
from rostow_desktop.ui.forms import ship_fields
from rostow_desktop.ui.forms.form import Field
from rostow_desktop.ui.forms.ship_fields import POSITION, Rows

SIDES = ((False, "To port"), (True, "To starboard"))
USES = (("ballast", "Ballast"), ("heeling", "Heeling"), ("other", "Other"))
_ANY = (-limits.MAX_FIGURE, limits.MAX_FIGURE)
_HEIGHT = (0, limits.MAX_HEIGHT_M)
_TRIM = (-limits.MAX_HEIGHT_M, limits.MAX_HEIGHT_M)


def _of_the_ship(*names: str) -> Rows:
    return ship_fields.pick(ship_fields.SHIP, *names)


PARTICULARS: Rows = (
    "Hull",
    Field(
        "lbp_m",
        "LBP",
        "m",
        "The length between perpendiculars.",
        limits=(1, limits.MAX_DECK_LENGTH_M),
    ),
    Field(
        "aft_perpendicular_m",
        "Aft perpendicular",
        "m",
        "Where it lies on the Ship page's drawing, forward of x = 0.",
        limits=POSITION,
    ),
    Field(
        "datum",
        "LCG from",
        "",
        "The booklet's datum. Every position on this page is shown and typed from it.",
        "choice",
        options=tuple(DATUMS.items()),
    ),
    Field("starboard_positive", "TCG positive", "", "As in the booklet.", "choice", options=SIDES),
    "Lightship",
    *_of_the_ship("lightweight_t", "lightship_vcg_m"),
    Field("lightship_lcg_m", "LCG", "m", "From the datum chosen above.", limits=POSITION),
    Field("lightship_tcg_m", "TCG", "m", "Off the centre line.", limits=POSITION),
    *_of_the_ship("roll_radius_m"),
    "Limits",
    Field("max_draught_m", "Greatest draught", "m", "The mean draught.", limits=_HEIGHT),
    Field(
        "min_draught_aft_m",
        "Least draught aft",
        "m",
        "To keep the propellers under water.",
        optional=True,
        blank="no limit",
        limits=_HEIGHT,
    ),
    Field("min_trim_m", "Least trim", "m", "By the stern. By the head is negative.", limits=_TRIM),
    Field("max_trim_m", "Greatest trim", "m", "By the stern.", limits=_TRIM),
    Field("max_heel_deg", "Greatest heel", "°", "On departure, either way.", limits=(0.01, 90)),
    *_of_the_ship("min_gm_m", "min_roll_period_s"),
    *_of_the_ship("estimated"),
)

_HELP = {
    "draught_m": "On an even keel. Rows ascend, best at most 0.5 m apart.",
    "displacement_t": "In sea water.",
    "km_m": "The transverse metacentre above the keel.",
    "lcb_m": "The centre of buoyancy, from the booklet's datum.",
    "lcf_m": "The centre of flotation, from the booklet's datum.",
    "mct_tm_cm": "The moment to change trim by one centimetre. It can be estimated.",
    "min_gm_m": "The least GM at this draught. Type this or the greatest KG.",
    "max_kg_m": "KM less the least GM. Type this or the least GM.",
    "id": "Its name in the booklet.",
    "use": "Ballast (b): the plan fills it. Heeling (h): the plan moves water among such tanks. "
    "Other (o): it holds its contents, or what a port gives.",
    "capacity_t": "The weight of its contents when full.",
    "x_m": "From the booklet's datum.",
    "y_m": "Its centre off the centre line.",
    "z_m": "Its centre when full, above the keel.",
    "fsm_tm": "Its greatest free-surface moment.",
    "bottom_m": "Above the keel. If empty, a part-filled tank counts at its VCG when full.",
    "length_m": "Over which its weight is spread, for shear and bending.",
    "contents_t": "What it usually holds. A heeling tank needs this.",
    "min_shear_t": "The limit at sea, usually negative. Empty is no limit.",
    "max_shear_t": "The limit at sea. Empty is no limit.",
    "min_bending_tm": "The sagging limit at sea, usually negative. Empty is no limit.",
    "max_bending_tm": "The hogging limit at sea. Empty is no limit.",
    "shear_t": "Lightship less buoyancy aft of the frame, on an even keel.",
    "bending_tm": "Their moment about the frame. Hogging is positive.",
    "trim_shear_t": "The change of shear for a metre of trim by the stern.",
    "trim_bending_tm": "The change of bending for a metre of trim by the stern.",
}
_OPTIONAL = {"mct_tm_cm", "max_kg_m", "bottom_m", "length_m", "contents_t"}
_OPTIONAL |= {"min_shear_t", "max_shear_t", "min_bending_tm", "max_bending_tm"}


def table_fields(table: TableName) -> list[Field]:
    """Any figure can be typed. The booklet's own checks then say which is not credible."""
    return [
        Field(
            column.name,
            column.label,
            column.unit,
            _HELP[column.name],
            "text" if column.kind == "text" else "number",
            optional=column.name in _OPTIONAL,
            limits=_ANY,
        )
        for column in usual_columns(table)
    ]
