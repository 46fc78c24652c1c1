"""The forms for the parts of a ship."""

from rostow_desktop.model import DANGEROUS, ELECTRIC, REEFER, imdg, limits
from rostow_desktop.ui.forms.form import Field

Rows = tuple[Field | str, ...]

TAGS = ((ELECTRIC, "EVs"), (REEFER, "Reefers"), (DANGEROUS, "Dangerous goods"))
POSITION = (-limits.MAX_COORDINATE_M, limits.MAX_COORDINATE_M)
SIZE = (0.01, limits.MAX_COORDINATE_M)


def _limit(name: str, label: str, unit: str, help_text: str) -> Field:
    return Field(name, label, unit, help_text, optional=True, blank="no limit")


_NAME = Field("name", "Name", "", "The name on screen and on the printed plan.", "text")
_REFERENCE = Field("id", "Reference", "", "What ramps, bookings and cargo lists call it.", "text")
_LABEL = Field("id", "Name", "", "The label on the drawing and in messages.", "text")
_PRESSURE = Field(
    "max_pressure_t_m2", "Floor pressure", "t/m²", "The most that a vehicle may press on it."
)
_LOAD = _limit("max_load_t", "Total load", "t", "The most cargo that it may carry in all.")

_CLASSES = sorted([*imdg.tables().classes, "1.4S"])
_WEATHER = Field(
    "weather_deck",
    "Weather deck",
    "",
    "Open to the sky and on at least two sides. Some dangerous goods may stand nowhere else.",
    "flag",
)
_PERMITTED = Field(
    "dg_classes",
    "Classes permitted",
    "",
    "From the ship's Document of Compliance. With none ticked, no dangerous goods stand here.",
    "choices",
    options=tuple((name, name) for name in _CLASSES),
    columns=4,
)

SHIP: Rows = (
    Field("name", "Name", "", "The ship's name, as printed on the plan.", "text"),
    Field("max_cargo_t", "Most cargo", "t", "The most cargo on board on any leg."),
    Field(
        "frame_spacing_m",
        "Frame spacing",
        "m",
        "With it, positions are also given as frame numbers.",
        optional=True,
        blank="no frames",
        limits=(0.1, 10),
    ),
    Field(
        "estimated",
        "These figures are estimates",
        "",
        "Untick this once they all come from the approved stability booklet.",
        "flag",
    ),
    "Empty ship",
    Field("lightweight_t", "Lightweight", "t", "The ship without cargo or hoistable panels."),
    Field("lightship_vcg_m", "VCG", "m", "The empty ship's centre of gravity, above the keel."),
    Field("lcg_m", "LCG", "m", "From the stern: the point about which trim moments are taken."),
    Field("km_m", "KM", "m", "The metacentre above the keel (KB + BM). GM is KM less KG."),
    Field("roll_radius_m", "Roll radius", "m", "The radius of gyration: about 0.4 of the breadth."),
    "Stability limits",
    Field("min_gm_m", "Least GM", "m", "No leg may have a smaller metacentric height."),
    Field(
        "min_roll_period_s",
        "Least roll period",
        "s",
        "A quicker roll strains the lashings. With the roll radius it sets the greatest GM.",
    ),
    Field(
        "max_roll_moment_tm",
        "Heeling moment",
        "t·m",
        "The most that the cargo may heel the ship, about the centre line.",
    ),
    Field(
        "max_trim_moment_tm",
        "Trimming moment",
        "t·m",
        "The most that the cargo may trim the ship, about the LCG.",
    ),
)
WITHOUT_BOOKLET = ("lcg_m", "km_m", "max_roll_moment_tm", "max_trim_moment_tm")
"""The fields of a ship whose place a booklet takes."""
DECK: Rows = (
    _NAME,
    _REFERENCE,
    Field("floor_m", "Above keel", "m", "The height of the deck's floor above the keel."),
    Field("clear_height_m", "Clear height", "m", "From the floor to the lowest beam overhead."),
    _PRESSURE,
    _LOAD,
    Field(
        "fire_patrol",
        "Patrolled by the fire watch",
        "",
        "When the voyage's rules ask for patrol gaps, they are left on this deck.",
        "flag",
    ),
    "Dangerous goods",
    _WEATHER,
    Field(
        "fire_tight",
        "Fire-tight floor",
        "",
        "It resists fire and liquid, and so counts as a deck between goods above and below it.",
        "flag",
    ),
    _PERMITTED,
)
PANEL: Rows = (
    _NAME,
    _REFERENCE,
    Field("min_height_m", "Lowest", "m", "Its top above the deck's floor, when fully lowered."),
    Field("max_height_m", "Highest", "m", "Its top above the deck's floor, when stowed."),
    Field(
        "levels_m",
        "Locks at",
        "m",
        "The only heights at which it locks, such as 2.3; 4.8. Leave empty for any height.",
        "numbers",
        blank="any height",
        limits=(0, limits.MAX_HEIGHT_M),
    ),
    Field("thickness_m", "Thickness", "m", "From its top to its underside."),
    Field("weight_t_m2", "Own weight", "t/m²", "Counts towards KG at the height where it hangs."),
    _PRESSURE,
    _LOAD,
    "Dangerous goods",
    _WEATHER,
    _PERMITTED,
)
AREA: Rows = (
    _LABEL,
    Field(
        "kind",
        "Kind",
        "",
        "Nothing passes an obstacle. A keep-clear area is for driving only.",
        "choice",
        options=(
            ("obstacle", "Obstacle"),
            ("keep_clear", "Keep clear"),
            ("limit", "Height or pressure limit"),
            ("zone", "Zone"),
        ),
    ),
    _limit("clear_height_m", "Clear height", "m", "The headroom here, if lower than the deck's."),
    _limit("max_pressure_t_m2", "Floor pressure", "t/m²", "What the floor takes here, if less."),
    Field(
        "accepts",
        "Accepts",
        "",
        "The cargo that this zone is equipped for.",
        "choices",
        options=TAGS,
    ),
    Field(
        "other_tags",
        "Other tags",
        "",
        "More tags of cargo that it accepts, with commas between them.",
        "tags",
        blank="none",
    ),
    Field(
        "max_units",
        "Most units",
        "",
        "How many accepted units it takes, such as its number of reefer plugs.",
        "whole",
        optional=True,
        blank="no limit",
    ),
    Field("exclusive", "No other cargo here", "", "Other cargo may not park in this zone.", "flag"),
    Field(
        "confined",
        "Keep this cargo to its zones",
        "",
        "A rule of the voyage, for all zones. While it is off, this cargo may stand anywhere.",
        "flag",
    ),
    _WEATHER,
    _PERMITTED,
)
AREA_EXTRAS = {
    "limit": ("clear_height_m", "max_pressure_t_m2"),
    "zone": (
        "accepts",
        "other_tags",
        "max_units",
        "exclusive",
        "confined",
        "weather_deck",
        "dg_classes",
    ),
}
LANE: Rows = (
    _LABEL,
    Field("y_m", "Centre", "m", "Its middle, to port of the centre line. Starboard is negative."),
    Field("width_m", "Width", "m", "Between its painted lines."),
    Field("aft_m", "Aft end", "m", "Forward of the stern."),
    Field("fore_m", "Fore end", "m", "Forward of the stern."),
)


_ANGLE = (-360, 360)
_ANGLES = "0 is forward, 90 to port, 180 aft and 270 to starboard."
_RAMP_KINDS = (
    ("fixed", "Fixed ramp"),
    ("covered", "Hatch-covered ramp"),
    ("hoistable", "Panel's own ramp"),
    ("lift", "Lift"),
)
_RAMP_LIMITS = (
    _limit("max_height_m", "Clear height", "m", "The highest vehicle. Less shortens the well."),
    _limit("max_weight_t", "Most weight", "t", "The heaviest vehicle that it takes."),
)


def _ramp_end(end: str, label: str) -> Rows:
    return (
        Field(
            f"{end}_surface", label, "", "Where this end lies. A ramp works both ways.", "choice"
        ),
        Field(f"{end}_x", f"{label} x", "m", "Forward of the stern.", limits=POSITION),
        Field(f"{end}_y", f"{label} y", "m", "To port of the centre line.", limits=POSITION),
        Field(
            f"{end}_heading",
            f"{label} heading",
            "°",
            f"The way that a vehicle comes off the ramp here. {_ANGLES}",
            optional=True,
            blank="not given",
            limits=_ANGLE,
        ),
    )


RAMP: Rows = (
    _LABEL,
    Field(
        "kind",
        "Kind",
        "",
        "A ramp that is only its ends has no slope or well until you draw them as obstacles.",
        "choice",
        options=(*_RAMP_KINDS, (None, "Only its ends")),
    ),
    _limit("width_m", "Width", "m", "Between its kerbs. The driving rule needs it."),
    Field("length_m", "Length", "m", "Seen from above. From the shore: the floor kept clear."),
    *_RAMP_LIMITS,
    "Place",
    *_ramp_end("start", "From"),
    *_ramp_end("end", "To"),
    Field("origin_x", "Starts at x", "m", "Its From edge, from the stern.", limits=POSITION),
    Field("origin_y", "Starts at y", "m", "The middle of that edge, to port.", limits=POSITION),
    Field("direction_deg", "Heading", "°", f"Towards its To end. {_ANGLES}", limits=_ANGLE),
)
NEW_RAMP: Rows = (
    Field("kind", "Kind", "", "Of a ramp inside the ship.", "choice", options=_RAMP_KINDS),
    Field(
        "leads",
        "Leads",
        "",
        "If no deck lies that way, it leads the other way.",
        "choice",
        options=(("up", "Up to the next deck"), ("down", "Down to the next deck")),
    ),
    *_RAMP_LIMITS,
    "Width, if drawn as a line",
    Field("width_m", "Inside the ship", "m", "A box gives its own width."),
    Field("shore_width_m", "From the shore", "m", "Between its kerbs.", limits=(1, 100)),
)
EXTENT: Rows = (
    Field("aft", "Aft end", "m", "Forward of the stern. Typing moves the shape.", limits=POSITION),
    Field("middle", "Centre", "m", "Its middle, to port of the centre line.", limits=POSITION),
    Field("length", "Length", "m", "Typing stretches the shape from its aft end.", limits=SIZE),
    Field("breadth", "Breadth", "m", "Typing stretches the shape about its middle.", limits=SIZE),
)
BACKGROUND: Rows = (
    "Scanned drawing",
    Field("x_m", "Left edge", "m", "The picture's left edge, from the stern.", limits=POSITION),
    Field("y_m", "Top edge", "m", "The picture's top edge, to port of the centre line."),
    Field("width", "Width", "m", "What the whole picture spans.", limits=SIZE),
    Field("percent", "Strength", "%", "How strongly it shows.", "whole", limits=(5, 100)),
)


def pick(rows: Rows, *names: str) -> Rows:
    return tuple(row for row in rows if isinstance(row, Field) and row.name in names)
