"""Every field of the voyage, with its unit and a line of help."""

from rostow_desktop.ui.forms.form import Field

_MORE_GOODS = "Dangerous goods… takes the whole declaration, and several goods."
_OWN = "Empty means the cargo type's."


def _own(name: str, label: str, unit: str, words: str) -> Field:
    return Field(name, label, unit, f"{words} {_OWN}", optional=True)


def _text(name: str, label: str, words: str) -> Field:
    return Field(name, label, "", words, "text", optional=True)


VOYAGE = (
    _text("name", "Voyage", "Its name or number, as printed on the plan."),
    _text("date", "Date", "The sailing date, as printed on the plan."),
    _text("revision", "Revision", "Tells one printed plan of this voyage from the next."),
)
PORT = (
    Field("name", "Port", "", "A port that is called twice is listed twice.", "text"),
    _text("locode", "Code", "The UN/LOCODE, such as NLRTM. Its last three letters mark the cargo."),
    Field(
        "ramps",
        "Ramps",
        "",
        "The shore ramps in use here. None ticked means all.",
        "choices",
        blank="all",
    ),
)
BOOKING = (
    Field("id", "Reference", "", "No two bookings have the same reference.", "text"),
    Field(
        "type", "Cargo type", "", "Gives the size, weight and revenue left empty here.", "choice"
    ),
    Field("count", "Units", "", "How many like units are booked.", "whole"),
    Field("load_port", "From", "", "The call at which it is loaded.", "choice"),
    Field("discharge_port", "To", "", "The call at which it is discharged.", "choice"),
    Field(
        "optional",
        "Optional",
        "",
        "Goes only if there is room. Without the tick it must be loaded.",
        "flag",
    ),
    _own("weight_t", "Weight", "t", "The gross weight of one unit."),
    Field(
        "weighed",
        "Weighed",
        "",
        "The weight is from a weighbridge, so the margin for wrong weights leaves it out.",
        "flag",
    ),
    _own("length_m", "Length", "m", "Overall."),
    _own("breadth_m", "Breadth", "m", "Overall."),
    _own("height_m", "Height", "m", "Overall."),
    _text("dg_class", "DG class", f"The IMDG class, such as 3 or 2.1. {_MORE_GOODS}"),
    _text("un_number", "UN no.", f"Four digits. {_MORE_GOODS}"),
    Field(
        "tags",
        "Tags",
        "",
        f'Such as reefer, ev or dg, with commas; or "none". {_OWN}',
        "tags",
        True,
    ),
    Field("temperature_c", "Reefer", "°C", "The temperature to keep, as printed.", optional=True),
    _text("registration", "Registration", "The number plate, or the number painted on the unit."),
    Field(
        "surfaces",
        "Decks",
        "",
        "The only decks and panels allowed. None ticked means any.",
        "choices",
        blank="any",
    ),
    _own("revenue", "Revenue", "", "For one unit's whole trip."),
    _own("vcg_m", "VCG", "m", "The height of its centre of gravity above the floor."),
    _own("pressure_t_m2", "Pressure", "t/m²", "What it presses on the floor."),
    _text("remark", "Remark", "For the crew. Planning takes no notice of it."),
    _text("unit_number", "Unit no.", "Its own number or VIN, if it has a plate as well."),
    _text("booking_number", "Booking no.", "Printed for units that were booked together."),
)
CARGO_TYPE = (
    Field("name", "Name", "", "Cargo lists may use the name or the id.", "text"),
    Field("id", "Id", "", "A short name. Bookings follow when it changes.", "text"),
    Field("length_m", "Length", "m", "Overall. The LCG keeps its share of the length."),
    Field("breadth_m", "Breadth", "m", "Overall."),
    Field("height_m", "Height", "m", "Overall."),
    Field("weight_t", "Weight", "t", "The gross weight of a unit that has not been weighed."),
    Field("lcg_m", "LCG", "m", "Its centre of gravity, from its rear."),
    Field("vcg_m", "VCG", "m", "The height of its centre of gravity above the floor."),
    Field(
        "revenue_per_leg",
        "Revenue",
        "",
        "What one unit earns on each leg. A grey figure is a placeholder that ranks the cargo.",
    ),
    Field(
        "tags", "Tags", "", "reefer, ev, dg or your own, with commas. Zones accept tags.", "tags"
    ),
    Field(
        "pressure_t_m2",
        "Pressure",
        "t/m²",
        "Empty means the weight over the footprint.",
        optional=True,
    ),
    Field(
        "side_gap_m",
        "Side gap",
        "m",
        "Clear space beside it. Empty means the rules'.",
        optional=True,
    ),
    Field(
        "end_gap_m",
        "End gap",
        "m",
        "Clear space fore and aft. Empty means the rules'.",
        optional=True,
    ),
    Field(
        "closed",
        "Closed",
        "",
        "Rigid all round, as a box van or a tank is. Its dangerous goods need less distance.",
        "flag",
    ),
    Field(
        "axle_m",
        "Fixed axle",
        "m",
        "The axle that does not steer, from the rear. Empty means a quarter of the length.",
        optional=True,
    ),
    Field(
        "turning_radius_m",
        "Turning radius",
        "m",
        "The tightest circle that the fixed axle can follow.",
        optional=True,
    ),
)
STOWAGE_RULES = (
    "Stowage",
    Field("side_gap_m", "Side gap", "m", "Clear space between units that stand abreast."),
    Field("end_gap_m", "End gap", "m", "Clear space between units in a lane."),
    Field("overhead_gap_m", "Overhead gap", "m", "Clear space above each unit."),
    Field(
        "restow",
        "Allow restowing",
        "",
        "A unit may be driven off and on again at a port on its way, where that earns more.",
        "flag",
    ),
    Field(
        "gm_margin_m",
        "Margin on GM",
        "m",
        "Kept above the ship's least GM, in case cargo is heavier than booked.",
        optional=True,
        blank="none",
    ),
    "Cargo kept to its zones",
    Field(
        "confine_tags",
        "Confine",
        "",
        "Ticked cargo stands only in zones that accept it.",
        "choices",
    ),
)
SAFETY_RULES = (
    "Driving",
    Field(
        "driving",
        "Check turning",
        "",
        "Every unit gets a route that it can be steered along, on and off.",
        "flag",
    ),
    "Dangerous goods",
    Field(
        "imdg",
        "Stow and segregate by the IMDG Code",
        "",
        "Mark the weather deck and the permitted classes on the Ship page.",
        "flag",
    ),
    Field(
        "passengers",
        "Passengers",
        "",
        "Drivers count. With more passengers, some goods go on deck and some may not sail.",
        "whole",
    ),
)
FIRE_RULES = (
    "Fire safety: company policy",
    Field(
        "fire_zones",
        "Reefers and EVs in their zones",
        "",
        "Where they can be watched and reached. Draw the zones on the Ship page.",
        "flag",
    ),
    Field(
        "patrol",
        "Gaps for the fire patrol",
        "",
        "A walkway across each deck that is patrolled.",
        "flag",
    ),
    Field("every_m", "One at least every", "m", "The longest unbroken block of cargo."),
    Field("width_m", "Gap width", "m", "Measured fore and aft."),
    Field(
        "limit_mean_height",
        "Headroom for drenchers",
        "",
        "Limits the mean height of the cargo on each deck and panel.",
        "flag",
    ),
    Field(
        "max_mean_height_m",
        "Mean height at most",
        "m",
        "Empty means the mean of the two greatest heights booked.",
        optional=True,
    ),
)
