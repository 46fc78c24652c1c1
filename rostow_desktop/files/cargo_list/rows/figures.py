"""A row's weight and sizes, from whichever of its columns give them."""

import re
from collections.abc import Mapping
from functools import lru_cache, partial
from typing import Any, NamedTuple

from rostow_desktop.files.cargo_list.cells import quantity, yes_or_no
from rostow_desktop.files.cargo_list.columns.layout import Column
from rostow_desktop.files.cargo_list.columns.recognising import GROSS
from rostow_desktop.files.cargo_list.contents import (
    CONTENTS,
    SIZES,
    UNIT_NAMES,
    WEIGHTS,
    WHOLE_WEIGHTS,
)
from rostow_desktop.files.cargo_list.measures import FACTORS, MEASURES, judge, read_measure, within
from rostow_desktop.files.cargo_list.rows.row import ListRow
from rostow_desktop.files.cargo_list.table import Cell, as_text, fold, quoted
from rostow_desktop.files.cargo_list.words.vocabulary import vocabulary
from rostow_desktop.model import CargoType, InputError

_ALIKE = 1.02
"""Two weights within this ratio differ only by rounding."""
_FAR_FROM_USUAL = 1.5
_GAP_SHARE = 1.1
"""Lane metres may be this much over the length, since they often include the gap."""
_WHOLE_SHARE = 0.8
"""An "excess" of this share of the type's own size is more likely the whole size."""
_TIMES = re.compile(r" ?[x×*/] ?", re.IGNORECASE)


class _Figure(NamedTuple):
    """For one unit, in tonnes or metres."""

    value: float
    column: Column


def unit_of(row: ListRow, column: Column) -> str:
    """The unit that the nearest column of units gives in this row; else the column's own."""
    content = "weight_unit" if column.content in WEIGHTS else "length_unit"
    if content not in row.layout.by_content or not CONTENTS[column.content].units:
        return column.unit

    def remoteness(other: Column) -> tuple[bool, int, int]:
        return column.key not in other.key, abs(other.index - column.index), -other.index

    nearest = min(row.layout.by_content[content], key=remoteness)
    # A heading that names a unit keeps it, unless the column of units is plainly its own.
    is_own = column.key in nearest.key or abs(nearest.index - column.index) == 1
    word = as_text(row.cell(nearest))
    if not word or (column.unit and not is_own):
        return column.unit
    return UNIT_NAMES.get(fold(word), word)


@lru_cache(maxsize=1024)
def _is_for_a_trailer(heading: str, type_name: str) -> bool:
    """Such as "Trailer length" for an accompanied lorry."""
    in_heading, in_name = ("trailer" in vocabulary().mentions(t) for t in (heading, type_name))
    return in_heading and not in_name


class FigureReader:
    """`marks` has the decimal mark of each column."""

    def __init__(
        self,
        row: ListRow,
        cargo_type: CargoType | None,
        count: int,
        marks: Mapping[int, str | None],
    ) -> None:
        self._row, self._type, self._count, self._marks = row, cargo_type, max(count, 1), marks

    def fields(self) -> dict[str, Any]:
        """Those of a booking for which the list has columns."""
        layout, fields = self._row.layout, {}
        if layout.has(*WHOLE_WEIGHTS) or (layout.has("tare") and layout.has("payload")):
            weight = self._weight()
            self._ask_if_for_each(weight, "weight")
            fields["weight_t"] = self._judged(weight, "weight")
            if layout.has("weighed", "is_weighed"):
                said = self._row.first("is_weighed", yes_or_no)
                fields["weighed"] = bool(weight and (said or weight.column.content == "weighed"))
        dimensions = self._row.first("dimensions", self._dimensions) or {}
        for size in SIZES:
            sources = (size, "dimensions", "lane_metres" if size == "length" else "")
            figure = self._size(size, self._first(size) or dimensions.get(size))
            if size == "length":
                self._ask_if_for_each(figure, size)
                self._ask_if_in_feet(figure)
            if figure or layout.has(*sources):
                fields[MEASURES[size].field] = self._judged(figure, size)
        for content in ("vcg", "pressure", "revenue"):
            if content in layout.used:
                fields[MEASURES[content].field] = self._judged(self._first(content), content)
        return fields

    def _all(self, content: str) -> list[_Figure]:
        """0 counts as not given, except for a price."""
        figures = []
        for column in self._row.layout.by_content.get(content, ()):
            value = self._row.read(column, partial(self._number, column=column))
            if value or (value == 0 and content == "revenue"):
                figures.append(_Figure(value, column))
        return figures

    def _first(self, content: str) -> _Figure | None:
        return next(iter(self._all(content)), None) if content in self._row.layout.used else None

    def _number(self, cell: Cell, column: Column, unit: str = "") -> float:
        if column.content in WEIGHTS and self._row.is_merged(column):
            raise InputError("this weight is merged over several rows; is it for each, or for all?")
        unit = unit or unit_of(self._row, column)
        if unit and unit != column.unit and unit not in CONTENTS[column.content].units:
            raise InputError(f"{quoted(unit)} is not a known unit here")
        return read_measure(cell, column.content, unit, self._marks[column.index])

    def _judged(self, figure: _Figure | None, content: str) -> float | None:
        if figure is None:
            self._say_why_none(content)
            return None
        value, column = round(figure.value, 6), figure.column
        if self._type and _is_for_a_trailer(column.heading, self._type.name):
            message = f"is it for the whole {self._type.name}, or only for its trailer?"
            self._row.say("warning", column, message)
        try:
            if self._type and (remark := judge(value, content, column, self._type)):
                each = f". It is taken for each of the {self._count} units"
                self._row.say("warning", column, remark + (each if self._count > 1 else ""))
        except InputError as error:
            self._row.say("error", column, str(error), getattr(error, "topic", ""))
        return value

    def _say_why_none(self, content: str) -> None:
        row = self._row
        columns = row.layout.of(*(WHOLE_WEIGHTS if content == "weight" else (content,)))
        if row.failed or not columns or content not in ("weight", *SIZES):
            return
        if zeros := [column for column in columns if row.cell(column) != ""]:
            row.say("warning", zeros[0], "0 is taken as not given, so the type's is used")
        elif content == "weight" and (parts := row.filled("tare", "payload")):
            row.say("warning", parts[0], "this is only part of the weight, so the type's is used")
        else:
            row.say("note", columns[0], "empty; the type's is used")

    def _weight(self) -> _Figure | None:
        """The weighed one, else the gross one, else the tare and the load together."""
        row = self._row
        if weighed := self._first("weighed"):
            return weighed
        plain, total = self._all("weight"), self._first("row_weight")
        if total:
            total = _Figure(total.value / self._count, total.column)
        tare, payload = self._first("tare"), self._first("payload")
        whole = [*plain, total] if total else plain
        if not whole:
            return _Figure(tare.value + payload.value, payload.column) if tare and payload else None
        best = max(whole, key=lambda figure: figure.value)
        sums = (figure.value + (tare.value if tare else 0) for figure in whole if figure != best)
        if best.column.rank != GROSS and any(value * _ALIKE < best.value for value in sums):
            row.say("warning", best.column, "the row's weights differ; the greatest is used")
        elif len(whole) == 1 and best.column.rank < GROSS and best is not total:
            self._doubt(best, tare, payload)
        return best

    def _ask_if_for_each(self, figure: _Figure | None, content: str) -> None:
        """Lists give a weight or length for one unit, or for the row, under the same headings."""
        if not (figure and self._type and self._count > 1):
            return
        is_total = figure.column.content == "row_weight"
        usual = getattr(self._type, MEASURES[content].field)
        if min(usual, figure.value) <= 0 or (is_total and self._row.filled("weight")):
            return
        other = figure.value * self._count if is_total else figure.value / self._count
        off, other_off = (max(value / usual, usual / value) for value in (figure.value, other))
        if off > _FAR_FROM_USUAL and other_off < off:
            taken = "all the row's units together" if is_total else "each of the row's units"
            self._row.say("warning", figure.column, f"it is taken as the {content} of {taken}")

    def _ask_if_in_feet(self, length: _Figure | None) -> None:
        """A bare 20 for a 13.6 m trailer is as likely a 20-foot unit as a 20-metre one."""
        if not (length and self._type) or length.column.content != "length":
            return
        usual, span = self._type.length_m, MEASURES["length"].usual
        if not all(within(length.value * FACTORS[unit], usual, span) for unit in ("ft", "m")):
            return
        number = quantity(self._row.cell(length.column))
        if number and not (number.unit or unit_of(self._row, length.column)):
            message = f"{length.value:g} is taken as metres, for {self._type.name}. Is it in feet?"
            self._row.say("warning", length.column, message, f"feet {length.column.index}")

    def _doubt(self, plain: _Figure, tare: _Figure | None, payload: _Figure | None) -> None:
        """A plain "Weight" beside other weights may be that of the load alone."""
        row = self._row
        if tare and not payload:
            message = "it is taken to include the tare"
        elif payload and plain.value * _ALIKE < payload.value + (tare.value if tare else 0):
            message = "it is used, though the row's other weights come to more"
        elif any(column.rank == GROSS for column in row.layout.of("weight")):
            message = "it is used because the gross weight is empty"
        else:
            return
        row.say("warning", plain.column, message)

    def _dimensions(self, cell: Cell) -> dict[str, _Figure]:
        column, parts = self._row.layout.used["dimensions"], _TIMES.split(as_text(cell))
        if len(parts) != len(SIZES):
            raise InputError(f"{quoted(cell)} is not a length, a breadth and a height")
        unit = last.unit if (last := quantity(parts[-1])) else ""
        values = (self._number(part, column, unit) for part in parts)
        return {size: _Figure(v, column) for size, v in zip(SIZES, values, strict=True) if v}

    def _size(self, size: str, own: _Figure | None) -> _Figure | None:
        if not self._type:
            return own
        usual = getattr(self._type, MEASURES[size].field)
        if size == "length" and (lane := self._lane_metres(usual)):
            if own and lane.value > own.value * _GAP_SHARE:
                self._row.say("warning", lane.column, "it is more than the length, which is used")
            own = own or lane
        if f"extra_{size}" not in self._row.layout.used:
            return own
        if not (extras := self._all(f"extra_{size}")):
            return own
        excess, column = sum(extra.value for extra in extras), extras[0].column
        if excess < 0:
            self._row.say("error", column, "an excess cannot be less than 0")
        elif excess >= _WHOLE_SHARE * usual:
            self._row.say("warning", column, f"it is taken as the whole {size}")
            return _Figure(max(excess, own.value if own else 0), column)
        elif own and own.value * _ALIKE >= usual + excess:
            self._row.say("warning", column, f"the {size} is taken to include it")
        else:
            self._row.say("warning", column, f"it is added to the {'' if own else 'usual '}{size}")
            return _Figure((own.value if own else usual) + excess, column)
        return own

    def _lane_metres(self, usual: float) -> _Figure | None:
        """They may be for one unit or for the row: whichever is nearer the type's length."""
        if not (lane := self._first("lane_metres")):
            return None
        each = min(lane.value, lane.value / self._count, key=lambda value: abs(value - usual))
        return _Figure(each, lane.column)
