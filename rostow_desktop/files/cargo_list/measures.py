"""A list's numbers in metres and tonnes, held against those of the cargo type."""

from collections.abc import Iterable
from dataclasses import dataclass

from rostow_desktop.files.cargo_list.cells import Quantity, quantity
from rostow_desktop.files.cargo_list.columns import CONTENTS, LENGTH_UNITS, WEIGHT_UNITS
from rostow_desktop.files.cargo_list.layout import Column
from rostow_desktop.files.cargo_list.table import Cell, quoted
from rostow_desktop.model import CargoType, InputError
from rostow_desktop.model.validation import RANGES

_FACTORS = WEIGHT_UNITS | LENGTH_UNITS
_COUNT_WORDS = ("", "x", "pc", "pcs", "unit", "units", "ea")


@dataclass(frozen=True)
class Measure:
    """The ranges are multiples of the type's own figure: outside `usual` is worth a look."""

    field: str
    credible: tuple[float, float] | None = None
    usual: tuple[float, float] | None = None


_WEIGHT = Measure("weight_t", (0.05, 8.0), (0.15, 2.0))
MEASURES = {
    "weight": _WEIGHT,
    "row_weight": _WEIGHT,
    "length": Measure("length_m", (0.2, 5.0), (0.4, 2.0)),
    "breadth": Measure("breadth_m", (0.35, 3.0), (0.6, 1.8)),
    "height": Measure("height_m", (0.15, 3.0), (0.3, 1.8)),
    "vcg": Measure("vcg_m", (0.1, 6.0)),
    "pressure": Measure("pressure_t_m2"),
    "revenue": Measure("revenue"),
}


def read_quantity(cell: Cell) -> Quantity:
    if (found := quantity(cell)) is None:
        raise InputError(f"{quoted(cell)} is not a number")
    return found


def read_count(cell: Cell, mark: str | None) -> int:
    found = read_quantity(cell)
    value, (least, most) = _value(cell, found, mark), RANGES["count"]
    if found.unit.lower() not in _COUNT_WORDS or not (least <= value <= most and value % 1 == 0):
        raise InputError(f"{quoted(cell)} is not a whole number from {least:g} to {most:,}")
    return int(value)


def read_measure(cell: Cell, column: Column, mark: str | None) -> float:
    """A unit in the cell wins over the heading's."""
    found, units = read_quantity(cell), CONTENTS[column.content].units
    if found.unit and found.unit not in units and not _is_money(found, column):
        raise InputError(f"{quoted(cell)} is not in a unit that suits this column")
    return _value(cell, found, mark) * (_factor(found, column) if units else 1.0)


def judge(value: float, column: Column, cargo_type: CargoType) -> str | None:
    """Raises `InputError` for what cannot be so, and returns a remark on what is merely odd."""
    measure, units = MEASURES[column.content], CONTENTS[column.content].units
    least, most = RANGES[measure.field]
    usual = getattr(cargo_type, measure.field) if measure.credible else 0.0
    if least <= value <= most and _within(value, usual, measure.usual or measure.credible):
        return None
    if not units or not usual or value < 0:
        raise InputError(f"{value:,g} is not between {least:g} and {most:,.0f}")
    said = f"{value:,g} {units[0]}"
    against = f"for {cargo_type.name}, which is usually {usual:g} {units[0]}"
    if least <= value <= most and _within(value, usual, measure.credible):
        return f"{said} is unusual {against}"
    typed = value / _FACTORS.get(column.unit, 1.0)
    likely = [
        unit
        for unit in units
        if _within(typed * _FACTORS[unit], usual, measure.usual or measure.credible)
    ]
    hint = f". Is it in {likely[0]}?" if likely else ""
    raise InputError(f"{said} is not credible {against}{hint}")


def is_credible(field: str, value: float, cargo_type: CargoType) -> bool:
    ranges = (measure.credible for measure in MEASURES.values() if measure.field == field)
    multiples = next(ranges, None)
    return multiples is None or _within(value, getattr(cargo_type, field), multiples)


def credible_marks(column: Column, rows: Iterable[tuple[Cell, CargoType]]) -> set[str]:
    """The decimal marks under which the cells that read two ways make sense."""
    measure, marks = MEASURES[column.content], set()
    for cell, cargo_type in rows if measure.credible else ():
        if (found := quantity(cell)) and found.ambiguous:
            for mark, value in found.readings.items():
                usual = getattr(cargo_type, measure.field)
                if _within(value * _factor(found, column), usual, measure.credible):
                    marks.add(mark)
    return marks


def _factor(found: Quantity, column: Column) -> float:
    return _FACTORS.get(found.unit or column.unit, 1.0)


def _is_money(found: Quantity, column: Column) -> bool:
    code = len(found.unit) == 3 and found.unit.isupper()
    return column.content == "revenue" and (code or found.unit in ("€", "$", "£", "¥", "kr"))


def _value(cell: Cell, found: Quantity, mark: str | None) -> float:
    try:
        return found.value(mark)
    except InputError as error:
        raise InputError(f"{quoted(cell)} {error}") from error


def _within(value: float, usual: float, multiples: tuple[float, float] | None) -> bool:
    return not (usual and multiples) or multiples[0] * usual <= value <= multiples[1] * usual
