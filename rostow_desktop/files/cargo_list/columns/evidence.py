"""What a column's values look like, whatever its heading says."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from statistics import median

from rostow_desktop.files.cargo_list.cells import answer, is_nothing, quantity, temperature
from rostow_desktop.files.cargo_list.contents import (
    CONTENTS,
    LENGTH_UNITS,
    UNIT_NAMES,
    WEIGHT_UNITS,
)
from rostow_desktop.files.cargo_list.measures import FACTORS, MEASURES
from rostow_desktop.files.cargo_list.names import Names
from rostow_desktop.files.cargo_list.table import Table, as_text, fold
from rostow_desktop.files.cargo_list.words.declarations import split_declaration
from rostow_desktop.files.cargo_list.words.vocabulary import vocabulary
from rostow_desktop.model import CargoType

_SAMPLE = 200
_MOST = 0.75
"""The share of a column's values that must agree. The rest may be totals, titles or slips."""
_MOMENT = re.compile(
    r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d\d?[- ]?[^\W\d]{3,9}[- ]?\d{2,4}"
    r"|20\d\d[01]\d[0-3]\d)([ T].*)?|\d\d?:\d\d(:\d\d)?"
)
_SIZES = re.compile(r"\d ?[xX] ?\d|\d ?(kg|cm|mm|m|t)\b")
_CODE = re.compile(r"(?=.*\d.*\d)[\w/+ -]{6,}|\S+@\S+")


class Values:
    """The filled cells of one column, by row."""

    def __init__(self, table: Table, column: int, rows: Sequence[int]) -> None:
        cells = ((row, table.cell(row, column)) for row in rows)
        self.cells = {row: cell for row, cell in cells if cell != "" and not is_nothing(cell)}
        self.is_full = len(self.cells) >= 0.9 * len(rows)
        self._sample = list(self.cells.values())[:: len(self.cells) // _SAMPLE + 1]

    def share(self, test: Callable[[str], object]) -> float:
        return sum(bool(test(as_text(c))) for c in self._sample) / max(len(self._sample), 1)

    def are(self, test: Callable[[str], object]) -> bool:
        return self.share(test) >= _MOST

    @property
    def are_ticks(self) -> bool:
        return self.are(lambda text: answer(text) is not None)

    @property
    def are_numbers(self) -> bool:
        return self.are(quantity)

    @property
    def are_dates(self) -> bool:
        return self.are(_MOMENT.fullmatch)

    @property
    def say_nothing(self) -> bool:
        return all(answer(cell) is False for cell in set(self.cells.values()))

    @property
    def are_codes(self) -> bool:
        """Such as seals, telephone numbers and references."""
        is_code = self.are(lambda text: _CODE.fullmatch(text) and not _SIZES.search(text))
        return is_code and not self.are_declarations

    @property
    def number_the_rows(self) -> bool:
        texts = [as_text(cell).rstrip(".") for cell in self.cells.values()]
        if not (self.is_full and all(text.isdecimal() and len(text) < 9 for text in texts)):
            return False
        numbers = list(map(int, texts))
        steps = sum(later == earlier + 1 for earlier, later in pairwise(numbers))
        return numbers == [1] or (len(numbers) > 1 and steps >= _MOST * (len(numbers) - 1))

    @property
    def are_counts(self) -> bool:
        return self.are(lambda text: text.isdecimal() and len(text) < 4)

    @property
    def are_temperatures(self) -> bool:
        def is_one(text: str) -> bool:
            degrees = temperature(text)
            return degrees is not None and -70 <= degrees <= 35

        signed = self.share(lambda text: text[0] in "+-−" or not quantity(text))
        return self.are(is_one) and (signed > 0 or not self.is_full)

    @property
    def are_declarations(self) -> bool:
        """UN numbers or classes, if nothing else."""

        def is_one(text: str) -> bool:
            found = split_declaration(text)
            return answer(text) is False or (any(found) and not found.rest)

        return self.are(is_one)

    @property
    def name_un_numbers(self) -> bool:
        return self.are(lambda text: re.match(r"UN[ -]?\d{4}\b", text) or answer(text) is False)

    def name_types(self, names: Names) -> float:
        return self.share(names.types)

    def name_ports(self, names: Names) -> float:
        return self.share(lambda text: not text.isdigit() and names.calls(text))

    @property
    def are_fuels(self) -> bool:
        fuels = {"electric", "hybrid", "combustion"}
        return self.are(lambda text: vocabulary().mentions(text) & fuels)

    @property
    def units(self) -> str:
        """ "weight_unit" or "length_unit" if the values name such units; else empty."""
        if self.are(lambda text: UNIT_NAMES.get(fold(text)) in WEIGHT_UNITS):
            return "weight_unit"
        if self.are(lambda text: UNIT_NAMES.get(fold(text)) in LENGTH_UNITS):
            return "length_unit"
        return ""

    def unit_as(
        self, content: str, types: dict[int, CargoType], unit: str, within: tuple[float, float]
    ) -> str | None:
        """The unit in which the values are `within` these multiples of their types' own figure.

        Only `unit` is tried, if one is given.
        """
        field = MEASURES[content].field
        numbers = (
            (quantity(self.cells[row]), kind) for row, kind in types.items() if row in self.cells
        )
        figures = [(number, getattr(kind, field)) for number, kind in numbers if number]
        figures = [(number, usual) for number, usual in figures if usual and number.largest]
        if not (figures and self.are_numbers):
            return None
        for name in [unit] if unit else CONTENTS[content].units:
            for pick in (min, max):
                ratio = median(
                    pick(number.readings.values()) * FACTORS.get(number.unit or name, 0) / usual
                    for number, usual in figures[:_SAMPLE]
                )
                if within[0] <= ratio <= within[1]:
                    return name
        return None
