"""What a column can hold, and the headings by which it is known."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from rostow_desktop.files.cargo_list.table import Cell, fold

WEIGHT_UNITS = {"t": 1.0, "kg": 1e-3, "lb": 0.45359237e-3, "short ton": 0.90718474}
WEIGHT_UNITS["long ton"] = 1.0160469088
LENGTH_UNITS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
_SPELLINGS = {
    "t": "t mt ton tons tonne tonnes tonnen metrictons metrictonnes",
    "kg": "kg kgs kgm kilo kilos kilogram kilograms kilogramme kilogrammes",
    "lb": "lb lbs pound pounds",
    "short ton": "st shortton shorttons ustons",
    "long ton": "lt longton longtons",
    "m": "m mtr mtrs meter meters metre metres",
    "cm": "cm cms centimetres centimeters",
    "mm": "mm millimetres millimeters",
    "ft": "ft foot feet",
    "in": "in inch inches",
}
UNIT_NAMES = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
HEADING_ROWS_SEARCHED = 100


@dataclass(frozen=True)
class Content:
    """Of two columns, one headed by a word of `headings` wins over one of `fallbacks`."""

    label: str
    headings: str
    fallbacks: str = ""
    units: tuple[str, ...] = ()


_WEIGHTS, _LENGTHS = tuple(WEIGHT_UNITS), tuple(LENGTH_UNITS)
CONTENTS = {
    "reference": Content(
        "Reference",
        "booking, reference, ref, booking ref, booking reference, bkg, bkg ref, buchung, referenz",
        "id, order, consignment, shipment, bl, bill of lading, waybill, réservation",
    ),
    "type": Content(
        "Cargo type",
        "type, cargo type, unit type, vehicle type, equipment type, type id, type code, type name, "
        "type of cargo, type of unit, type of vehicle, typ, fahrzeugtyp, tipo",
        "category, cargo category, vehicle category, vehicle class, kind, cargo, vehicle, model",
    ),
    "count": Content(
        "Count",
        "count, qty, quantity, units, no of units, number of units, unit count, pcs, pieces, "
        "no of vehicles, number of vehicles, anzahl, menge, antal, aantal, quantité, cantidad",
        "vehicles",
    ),
    "from": Content(
        "Load port",
        "from, pol, load port, loading port, port of loading, port of load, from port, port from, "
        "ladehafen, von, fra",
        "origin, departure port, loading, load",
    ),
    "to": Content(
        "Discharge port",
        "to, pod, discharge port, discharging port, port of discharge, disch port, to port, "
        "port to, unloading port, port of unloading, löschhafen, nach, til",
        "destination, dest, destination port, arrival port, discharge, unload port, unload",
    ),
    "optional": Content("Optional", "optional, is optional, standby, waitlist, waitlisted"),
    "must_load": Content(
        "Must load", "must load, must go, must ship, mandatory, contracted, required, guaranteed"
    ),
    "weight": Content(
        "Weight of a unit",
        "weight, gross weight, weight gross, gross, gross wt, wt, wgt, gw, vgm, mass, gross mass, "
        "unit weight, weight per unit, weight each, gewicht, bruttogewicht, vægt, vikt, poids",
        "",
        _WEIGHTS,
    ),
    "row_weight": Content(
        "Weight of the row",
        "total weight, weight total, total gross weight, total wt",
        "",
        _WEIGHTS,
    ),
    "length": Content("Length", "length, len, loa, länge, længde, longueur", "l", _LENGTHS),
    "breadth": Content(
        "Breadth", "breadth, width, beam, breite, bredde, largeur", "b, w", _LENGTHS
    ),
    "height": Content("Height", "height, hgt, höhe, højde, hauteur", "h, ht", _LENGTHS),
    "vcg": Content("VCG", "vcg", "", _LENGTHS),
    "pressure": Content("Floor pressure", "pressure, floor pressure, pressure t m2"),
    "revenue": Content("Revenue of a unit", "revenue, revenue per unit, unit price", "price, fare"),
    "decks": Content("Allowed decks", "allowed decks, decks, surfaces, only on", "deck"),
    "tags": Content("Tags", "tags, tag"),
    "reefer": Content("Reefer (yes or no)", "reefer, plug, plug in, socket, refrigerated"),
    "ev": Content("Electric (yes or no)", "ev, electric, electric vehicle, bev"),
    "dangerous": Content(
        "Dangerous (yes or no)", "dg, dangerous, dangerous goods, hazardous, haz, hazmat, gefahrgut"
    ),
    "dg_class": Content(
        "DG class", "dg class, imdg class, imo class, hazard class, adr class", "imdg, imo, adr"
    ),
    "un_number": Content("UN number", "un, undg, un code"),
    "registration": Content(
        "Registration",
        "registration, reg, plate, number plate, licence plate, license plate, kennzeichen",
        "unit, trailer, equipment, vin, chassis, container",
    ),
    "remark": Content(
        "Remark", "remark, remarks, comment, comments, note, notes, bemerkung", "description"
    ),
    "status": Content("Status", "status, booking status"),
}
REQUIRED = ("type", "from", "to")

_KNOWN = {
    fold(word): (name, rank)
    for name, content in CONTENTS.items()
    for rank, words in ((1, content.fallbacks), (2, content.headings))
    for word in words.split(", ")
    if word
}
_BRACKETED = re.compile(r"[(\[]([^)\]]*)[)\]]")
_NUMBERED = re.compile("(no|nr|num|number|nummer|id|code|name)$")
_HARMLESS = {"", "gross", "each", "perunit", "unit", "vgm", "overall", "max", "actual"}
_MEASURES = {"weight": "weight", "length": "length", "width": "breadth", "height": "height"}
_NOT_THE_UNITS_OWN = re.compile("net|tare|cargo|goods|axle|payload|total|max|limit|lane|dg")


@dataclass(frozen=True)
class Guess:
    """`unit` may be one that `content` does not have, and is empty where none is named."""

    content: str
    unit: str = ""
    rank: int = 2


@lru_cache(maxsize=4096)
def recognise(heading: str) -> Guess | None:
    if len(heading) > 80:
        return None
    asides = [fold(aside) for aside in _BRACKETED.findall(heading)]
    words = re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", _BRACKETED.sub(" ", heading)))
    for cut in (0, 2, 1):
        name, last = words[: len(words) - cut], fold("".join(words[len(words) - cut :]))
        if cut and last not in UNIT_NAMES:
            continue
        name = name[:-1] if cut and name and name[-1].lower() == "in" else name
        if guess := _lookup(fold("".join(name))):
            if CONTENTS[guess.content].units:
                return Guess(guess.content, _unit([last, *asides]), guess.rank)
            if not cut:
                return guess
    return _loosely([fold(word) for word in words] + asides)


def _lookup(name: str) -> Guess | None:
    name = re.sub("(yn|yesno)$", "", name)
    found = _KNOWN.get(name) or _KNOWN.get(_NUMBERED.sub("", name))
    return Guess(found[0], "", found[1]) if found else None


def _unit(words: list[str]) -> str:
    words = [re.sub("^in(?=..|[tm])(?!ch)|(per)?unit$|each$|^gross", "", word) for word in words]
    units = [UNIT_NAMES[word] for word in words if word in UNIT_NAMES]
    return next(iter(units or [word for word in words if word not in _HARMLESS]), "")


def _loosely(words: list[str]) -> Guess | None:
    """Such as "Actual weight kg", or just "Kg"."""
    unit = next((UNIT_NAMES[word] for word in reversed(words) if word in UNIT_NAMES), "")
    if len(words) == 1 and unit in WEIGHT_UNITS and words[0] not in ("t", "st", "lt", "mt"):
        return Guess("weight", unit, 0)
    if len(words) > 4 or any(_NOT_THE_UNITS_OWN.fullmatch(word) for word in words):
        return None
    return next((Guess(_MEASURES[word], unit, 0) for word in words if word in _MEASURES), None)


def find_heading_row(rows: Sequence[Sequence[Cell]]) -> tuple[int, int]:
    """The first row with the most known headings, and how many it has."""
    best = (0, 0)
    for index, row in enumerate(rows[:HEADING_ROWS_SEARCHED]):
        guesses = (recognise(cell) for cell in row[:300] if isinstance(cell, str))
        known = {guess.content for guess in guesses if guess}
        if known.issuperset(REQUIRED):
            return index, len(known)
        if len(known) > best[1]:
            best = index, len(known)
    return best
