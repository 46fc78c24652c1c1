"""What a column can hold, and in which units."""

from dataclasses import dataclass

WEIGHT_UNITS = {"t": 1.0, "kg": 1e-3, "lb": 0.45359237e-3, "short ton": 0.90718474}
WEIGHT_UNITS["long ton"] = 1.0160469088
LENGTH_UNITS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
_SPELLINGS = {
    "t": "t mt to tn tne ton tons tonn tonne tonnes tonnen metrictons metrictonnes",
    "kg": "kg kgs kgm kilo kilos kilogram kilograms kilogramm kilogramme kilogrammes",
    "lb": "lb lbs lbr pound pounds",
    "short ton": "st shortton shorttons ustons",
    "long ton": "lt longton longtons",
    "m": "m mtr mtrs meter meters metre metres lm",
    "cm": "cm cms cmt centimetres centimeters",
    "mm": "mm mmt millimetres millimeters",
    "ft": "ft fot foot feet",
    "in": "in inh inch inches",
}
UNIT_NAMES = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}


@dataclass(frozen=True)
class Content:
    """Something that a column can hold. Several columns may give one that `repeats`."""

    label: str
    units: tuple[str, ...] = ()
    repeats: bool = False


_WEIGHTS, _LENGTHS = tuple(WEIGHT_UNITS), tuple(LENGTH_UNITS)
CONTENTS = {
    "reference": Content("Reference"),
    "type": Content("Cargo type"),
    "count": Content("Count"),
    "from": Content("Load port"),
    "to": Content("Discharge port"),
    "optional": Content("Optional"),
    "must_load": Content("Must load"),
    "status": Content("Status", repeats=True),
    "cancelled": Content("Cancelled (yes or no)", repeats=True),
    "confirmed": Content("Confirmed (yes or no)"),
    "weight": Content("Unit weight", _WEIGHTS, repeats=True),
    "weighed": Content("Weighed (VGM)", _WEIGHTS),
    "is_weighed": Content("Weighed (yes or no)"),
    "row_weight": Content("Row weight", _WEIGHTS),
    "tare": Content("Tare", _WEIGHTS),
    "payload": Content("Net weight", _WEIGHTS),
    "weight_unit": Content("Unit of the weights", repeats=True),
    "length": Content("Length", _LENGTHS),
    "breadth": Content("Breadth", _LENGTHS),
    "height": Content("Height", _LENGTHS),
    "dimensions": Content("L × B × H", _LENGTHS),
    "lane_metres": Content("Lane metres", _LENGTHS),
    "extra_length": Content("Excess length", _LENGTHS, repeats=True),
    "extra_breadth": Content("Excess breadth", _LENGTHS, repeats=True),
    "extra_height": Content("Excess height", _LENGTHS),
    "length_unit": Content("Unit of the sizes", repeats=True),
    "vcg": Content("VCG", _LENGTHS),
    "pressure": Content("Floor pressure"),
    "revenue": Content("Revenue of a unit"),
    "decks": Content("Allowed decks"),
    "tags": Content("Tags"),
    "reefer": Content("Reefer", repeats=True),
    "temperature": Content("Temperature", ("°C", "°F"), repeats=True),
    "ev": Content("Electric (yes or no)", repeats=True),
    "fuel": Content("Fuel", repeats=True),
    "dangerous": Content("Dangerous goods", repeats=True),
    "dg_class": Content("DG class", repeats=True),
    "un_number": Content("UN number", repeats=True),
    "shipping_name": Content("Shipping name", repeats=True),
    "subsidiary": Content("Subsidiary hazards", repeats=True),
    "packing_group": Content("Packing group", repeats=True),
    "flashpoint": Content("Flashpoint", ("°C", "°F"), repeats=True),
    "category": Content("Stowage category", repeats=True),
    "limited_quantity": Content("Limited quantity", repeats=True),
    "marine_pollutant": Content("Marine pollutant", repeats=True),
    "codes": Content("Segregation codes", repeats=True),
    "closed": Content("Closed or open unit"),
    "registration": Content("Registration", repeats=True),
    "unit_number": Content("Unit number or VIN", repeats=True),
    "remark": Content("Remark", repeats=True),
}
REQUIRED = ("type", "from", "to")
WHOLE_WEIGHTS = ("weighed", "weight", "row_weight")
WEIGHTS = (*WHOLE_WEIGHTS, "tare", "payload")
SIZES = ("length", "breadth", "height")
TICKED = ("reefer", "ev", "dangerous", "cancelled", "optional", "must_load", "confirmed")
DECLARATIONS = ("dangerous", "dg_class", "un_number")
"""Any of these makes cargo dangerous."""
GOODS_DETAILS = (
    *("shipping_name", "subsidiary", "packing_group", "flashpoint", "category"),
    *("limited_quantity", "marine_pollutant", "codes"),
)
