"""A list's numbers in metres and tonnes, held against those of the cargo type."""

from dataclasses import dataclass

from rostow_desktop.files.cargo_list.cells import Quantity, quantity
from rostow_desktop.files.cargo_list.columns.layout import Column
from rostow_desktop.files.cargo_list.contents import CONTENTS, LENGTH_UNITS, WEIGHT_UNITS
from rostow_desktop.files.cargo_list.rows.row import Question
from rostow_desktop.files.cargo_list.table import Cell, fold, quoted
from rostow_desktop.model import CargoType, InputError
from rostow_desktop.model.validation import RANGES

FACTORS = WEIGHT_UNITS | LENGTH_UNITS
_COUNT_WORDS = ("", "x", "pc", "pcs", "unit", "units", "ea", "stk", "shortton")
"""The last is how "st", for Stück or styck, has been understood."""


@dataclass(frozen=True)
class Measure:
    """The ranges are multiples of the type's own figure: outside `usual` is worth a look."""

    field: str
    credible: tuple[float, float] | None = None
    usual: tuple[float, float] | None = None


_WEIGHT = Measure("weight_t", (0.05, 8.0), (0.15, 2.0))
_LENGTH = Measure("length_m", (0.2, 5.0), (0.4, 2.0))
MEASURES = {
    **dict.fromkeys(("weight", "weighed", "row_weight", "tare", "payload"), _WEIGHT),
    **dict.fromkeys(("length", "lane_metres"), _LENGTH),
    "breadth": Measure("breadth_m", (0.35, 3.0), (0.6, 1.8)),
    "height": Measure("height_m", (0.15, 3.0), (0.3, 1.8)),
    "extra_length": Measure("length_m", (0.0, 2.0)),
    "extra_breadth": Measure("breadth_m", (0.0, 2.0)),
    "extra_height": Measure("height_m", (0.0, 2.0)),
    "vcg": Measure("vcg_m", (0.1, 6.0)),
    "pressure": Measure("pressure_t_m2"),
    "revenue": Measure("revenue"),
}


def read_count(cell: Cell, mark: str | None) -> int:
    found = _quantity(cell)
    value, (least, most) = _value(cell, found, mark), RANGES["count"]
    if fold(found.unit) not in _COUNT_WORDS or not (least <= value <= most and value % 1 == 0):
        raise InputError(f"{quoted(cell)} is not a whole number from {least:g} to {most:,}")
    return int(value)


def read_measure(cell: Cell, content: str, unit: str, mark: str | None) -> float:
    """A unit in the cell wins over `unit`. Any currency will do for revenue."""
    found, units = _quantity(cell), CONTENTS[content].units
    is_money = content == "revenue" and found.unit not in FACTORS and found.unit.lower() != "k"
    if found.unit and found.unit not in units and not is_money:
        raise InputError(f"{quoted(cell)} is not in a unit that suits this column")
    return _value(cell, found, mark) * (FACTORS.get(found.unit or unit, 1.0) if units else 1.0)


def judge(value: float, content: str, column: Column, cargo_type: CargoType) -> str | None:
    """Raises `InputError` for what cannot be so, and returns a remark on what is merely odd."""
    measure, units = MEASURES[content], CONTENTS[content].units
    least, most = RANGES[measure.field]
    usual = getattr(cargo_type, measure.field) if measure.credible else 0.0
    if least <= value <= most and within(value, usual, measure.usual or measure.credible):
        return None
    if not units or not usual or value < 0:
        raise InputError(f"{value:,g} is not between {least:g} and {most:,.0f}")
    said = f"{value:,g} {units[0]}"
    against = f"for {cargo_type.name}, which is usually {usual:g} {units[0]}"
    if least <= value <= most and within(value, usual, measure.credible):
        return f"{said} is unusual {against}"
    typed = value / FACTORS.get(column.unit, 1.0)
    for unit in units:
        if within(typed * FACTORS[unit], usual, measure.usual or measure.credible):
            message = f"{said} is not credible {against}. Is it in {unit}?"
            raise Question(message, f"unit {column.index} {unit}")
    raise InputError(f"{said} is not credible {against}")


def is_credible(field: str, value: float, cargo_type: CargoType) -> bool:
    ranges = (measure.credible for measure in MEASURES.values() if measure.field == field)
    multiples = next(ranges, None)
    return multiples is None or within(value, getattr(cargo_type, field), multiples)


def within(value: float, usual: float, multiples: tuple[float, float] | None) -> bool:
    return not (usual and multiples) or multiples[0] * usual <= value <= multiples[1] * usual


def _quantity(cell: Cell) -> Quantity:
    if (found := quantity(cell)) is None:
        raise InputError(f"{quoted(cell)} is not a number")
    return found


def _value(cell: Cell, found: Quantity, mark: str | None) -> float:
    try:
        return found.value(mark)
    except InputError as error:
        raise Question(f"{quoted(cell)} {error}", "decimal mark") from error
