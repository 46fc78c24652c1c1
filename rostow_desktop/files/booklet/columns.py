"""The columns of a booklet's tables, and the headings and units under which booklets print them."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

from rostow_desktop.files.cargo_list.contents import LENGTH_UNITS, WEIGHT_UNITS
from rostow_desktop.model import InputError
from rostow_desktop.model.ship import GRAVITY_M_S2

TableName = Literal["hydrostatics", "gm_limits", "tanks", "frames", "hull"]
Kind = Literal["length", "x", "y", "weight", "moment", "mct", "plain", "text"]


@dataclass(frozen=True)
class BookletColumn:
    """Its `pattern` is searched for in a heading's words, unless `unless` is found there too."""

    name: str
    label: str
    unit: str
    kind: Kind
    pattern: str
    unless: str = ""

    def matches(self, words: str) -> bool:
        barred = self.unless and re.search(rf"\b({self.unless})\b", words)
        return bool(re.search(rf"\b({self.pattern})\b", words)) and not barred


_LEAST, _MOST = r"min\w*|least|neg\w*|lower", r"max\w*|greatest|pos\w*|upper"
_SHEAR, _BENDING = r"shear\w*|sf|swsf", r"bend\w*|bm|swbm"
_DRAUGHT = BookletColumn(
    "draught_m",
    "Draught",
    "m",
    "length",
    r"draughts?|drafts?|tiefgang|^(t|tm|tk|d)",
    "disp\\w*|tpc",
)
_DISPLACEMENT = BookletColumn(
    "displacement_t",
    "Displacement",
    "t",
    "weight",
    r"disp\w*|deplacement|δ|delta|weight",
    r"vol\w*|m3|fw|fresh\w*|dead\w*",
)
_STATION = BookletColumn(
    "x_m", "Position", "m", "x", r"x|position|pos|dist\w*|location|from", r"no|nr"
)


def _both(one: str, other: str) -> str:
    return rf"({one})\b.*\b({other})|({other})\b.*\b({one})"


# A heading goes to the first column that it matches.
COLUMNS: dict[TableName, tuple[BookletColumn, ...]] = {
    "hydrostatics": (
        BookletColumn("kml_m", "KML", "m", "length", r"km ?l|lkm|long\w* km|km long\w*"),
        BookletColumn("bml_m", "BML", "m", "length", r"bm ?l"),
        BookletColumn("km_m", "KM", "m", "length", r"km ?t?|tkm|kmtr|metacent\w*", r"long\w*"),
        BookletColumn("kb_m", "KB", "m", "length", r"kb|vcb"),
        BookletColumn("bm_m", "BM", "m", "length", r"bm ?t?"),
        BookletColumn("lcb_m", "LCB", "m", "x", r"lcb|xb|xcb|buoyancy", r"vert\w*|trans\w*"),
        BookletColumn("lcf_m", "LCF", "m", "x", r"lcf|lca|xf|xcf|floa?tation"),
        BookletColumn(
            "mct_tm_cm", "MCT", "t·m/cm", "mct", r"mct\w*|mtc\w*|mt1|change trim|trim moment"
        ),
        BookletColumn("tpc", "TPC", "t/cm", "plain", r"tpc\w*|tcp|immersion"),
        BookletColumn("trim_m", "Trim", "m", "length", "^trim"),
        _DISPLACEMENT,
        _DRAUGHT,
    ),
    "gm_limits": (
        BookletColumn("min_gm_m", "Least GM", "m", "length", r"(min)?g0?o?mt?(min|req\w*|lim\w*)?"),
        BookletColumn(
            "max_kg_m", "Greatest KG", "m", "length", r"(max)?(kg|vcg)(max|lim\w*)?", "disp\\w*"
        ),
        _DISPLACEMENT,
        _DRAUGHT,
    ),
    "tanks": (
        BookletColumn("inertia_m4", "Inertia", "m⁴", "plain", r"m4|inertia|^it"),
        BookletColumn("fsm_tm", "Free surface", "t·m", "moment", r"fsm\w*|frsm|fs|free surf\w*"),
        BookletColumn("x_m", "LCG", "m", "x", r"lcg|cgx|xg|^x"),
        BookletColumn("y_m", "TCG", "m", "y", r"tcg|cgy|yg|^y"),
        BookletColumn("bottom_m", "Bottom", "m", "length", r"bottom|zmin|z min"),
        BookletColumn("z_m", "VCG", "m", "length", r"vcg|cgz|zg|^kg|^z"),
        BookletColumn("length_m", "Length", "m", "length", "length"),
        BookletColumn("density", "Density", "t/m³", "plain", r"dens\w*|rho|sg|gravity"),
        BookletColumn("volume_m3", "Volume", "m³", "plain", r"vol\w*|m3|cbm"),
        BookletColumn(
            "contents_t", "Contents", "t", "weight", _both(r"contents?|usual", r"t|mt|tonnes")
        ),
        BookletColumn("capacity_t", "Capacity", "t", "weight", r"cap\w*|weight|mass|tonnes"),
        BookletColumn("use", "Use", "", "text", r"use|type|purpose|contents?|category|fluid|group"),
        BookletColumn("id", "Tank", "", "text", r"tanks?|name|id|compartment|descr\w*"),
    ),
    "frames": (
        BookletColumn("min_shear_t", "Least shear", "t", "weight", _both(_SHEAR, _LEAST)),
        BookletColumn("max_shear_t", "Greatest shear", "t", "weight", _both(_SHEAR, _MOST)),
        BookletColumn("shear_limit_t", "Shear, either way", "t", "weight", _SHEAR),
        BookletColumn("sagging_tm", "Sagging limit", "t·m", "moment", r"sag\w*"),
        BookletColumn("min_bending_tm", "Least bending", "t·m", "moment", _both(_BENDING, _LEAST)),
        BookletColumn(
            "max_bending_tm",
            "Greatest bending",
            "t·m",
            "moment",
            rf"hog\w*|{_both(_BENDING, _MOST)}",
        ),
        BookletColumn("bending_limit_tm", "Bending, either way", "t·m", "moment", _BENDING),
        _STATION,
    ),
    "hull": (
        BookletColumn("trim_shear_t", "Shear by trim", "t/m", "weight", _both(_SHEAR, "trim")),
        BookletColumn(
            "trim_bending_tm", "Bending by trim", "t·m/m", "moment", _both(_BENDING, "trim")
        ),
        BookletColumn("shear_t", "Shear", "t", "weight", _SHEAR),
        BookletColumn("bending_tm", "Bending", "t·m", "moment", _BENDING),
        _DISPLACEMENT,
        _STATION,
    ),
}
_USUAL_ORDER: dict[TableName, str] = {
    "hydrostatics": "draught_m displacement_t km_m lcb_m lcf_m mct_tm_cm",
    "gm_limits": "draught_m min_gm_m max_kg_m",
    "tanks": "id use capacity_t x_m y_m z_m fsm_tm bottom_m length_m contents_t",
    "frames": "x_m min_shear_t max_shear_t min_bending_tm max_bending_tm",
    "hull": "x_m displacement_t shear_t bending_tm trim_shear_t trim_bending_tm",
}

_KN = 1 / GRAVITY_M_S2
_LENGTHS = {**LENGTH_UNITS, "feet": LENGTH_UNITS["ft"]}
del _LENGTHS["in"]  # In a heading it is the word, as in "Draught in m".
_FORCES = {"kn": _KN, "mn": 1000 * _KN}
_MOMENTS = {"kn ?m": _KN, "mn ?m": 1000 * _KN}
_FACTORS: dict[str, dict[str, float]] = {
    **dict.fromkeys(("length", "x", "y"), _LENGTHS),
    "weight": {"kg": 1e-3, r"lt|long tons?": WEIGHT_UNITS["long ton"], **_FORCES},
    "moment": _MOMENTS,
    "mct": _MOMENTS,
}


def column(table: TableName, name: str) -> BookletColumn:
    return next(one for one in COLUMNS[table] if one.name == name)


def usual_columns(table: TableName) -> list[BookletColumn]:
    """As the Stability page shows them."""
    return [column(table, name) for name in _USUAL_ORDER[table].split()]


def words_of(heading: str) -> str:
    """In lower case and without marks, so that "K.M.T. [m]" is "kmt m"."""
    text = unicodedata.normalize("NFKC", heading[:200]).replace("∆", "Δ")
    text = re.sub(
        r"\b(?:[A-Za-z]\.){2,}(?:[A-Za-z]\b)?", lambda m: m[0].replace(".", "") + " ", text
    )
    text = re.sub(r"\bm\^([34])", r"m\1", text)
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


def recognise(table: TableName, heading: str) -> BookletColumn | None:
    words = words_of(heading)
    # A bare unit, on the line under the headings, is no heading.
    if re.fullmatch(r"[(\[].*[)\]]", heading.strip()):
        return None
    return next((one for one in COLUMNS[table] if one.matches(words)), None)


def factor(kind: Kind, heading: str) -> float:
    """From the unit that a heading names to metres and tonnes. Raises `InputError`."""
    words = words_of(heading)
    if kind in ("moment", "mct") and re.search(r"\b(ft|foot|feet|inch|mt1)\b", words):
        raise InputError("its unit is not metric. Convert it to tonne-metres first")
    found = _FACTORS.get(kind, {}).items()
    scale = next((size for unit, size in found if re.search(rf"\b({unit})\b", words)), 1.0)
    for_a_metre = kind == "mct" and re.search(r"(/|per) ?m(et[er]{2})?\b", heading.casefold())
    return scale / 100 if for_a_metre else scale
