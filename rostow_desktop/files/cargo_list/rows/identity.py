"""Which unit a row is: its booking number, and the plate or unit number that tells it apart."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from rostow_desktop.files.cargo_list.columns.layout import Layout
from rostow_desktop.files.cargo_list.rows.row import ListRow, is_failed_formula
from rostow_desktop.files.cargo_list.table import as_text, fold, quoted
from rostow_desktop.files.cargo_list.words.vocabulary import vocabulary
from rostow_desktop.model import Booking

_TWO_NUMBERS = re.compile(
    r"(?P<prefix>\D{0,12}?)(?P<first>\d{1,12}) ?"
    r"(?:(?P<to>[-–—…]|\.\.+|to|thru|bis|à|t/m|tot|till?)|[,;/+&]|and) ?"
    r"(?P=prefix)(?P<last>\d{1,12})(?P<more> ?[,;/+&].*)?",
    re.IGNORECASE,
)
_LONGEST_RANGE = 200


class Identity(NamedTuple):
    """Each is empty where the row does not give it."""

    number: str
    plate: str
    unit_number: str

    @property
    def marks(self) -> set[str]:
        return marks_of((self.plate, self.unit_number))

    def fields(self, name: str, before: Booking, layout: Layout) -> dict[str, str | None]:
        """Those of the booking `name`. Its registration is the plate, or else the unit number."""
        shared = self.number and self.number.casefold() != name.casefold()
        fields = {"booking_number": self.number if shared else None} if self.number else {}
        plate, unit_number = self.plate or None, self.unit_number or None
        both = layout.used.keys() >= {"registration", "unit_number"}
        # A list with only one of the two leaves the other as it was.
        known = self.marks and self.marks <= marks_of((before.registration, before.unit_number))
        if both or (layout.has("registration", "unit_number") and not known):
            fields |= {"registration": plate or unit_number, "unit_number": plate and unit_number}
        return fields


def identity_of(row: ListRow) -> Identity:
    return Identity(row.text("reference"), _mark(row, "registration"), _mark(row, "unit_number"))


def question_ranges(row: ListRow, count: int) -> None:
    """Warns where a cell such as "B2-B5" or "B2, B3" names more units than the row books."""
    for column in row.filled("reference", "unit_number"):
        text = as_text(row.cell(column))
        if _units_named(text) > max(count, 1):
            booked = "one is" if count == 1 else f"{count} are"
            message = f"{quoted(text)} may stand for several units, but {booked} booked"
            row.say("warning", column, message, f"range {column.index}")


def _units_named(text: str) -> int:
    """At least this many."""
    if not (found := _TWO_NUMBERS.fullmatch(text)):
        return 1
    span = int(found["last"]) - int(found["first"]) + 1
    if not found["prefix"]:
        # Plain references have two parts too, such as 2026-0412 and 880112/2.
        alike = len(found["first"]) == len(found["last"]) > 2
        if not (alike and 1 < span <= _LONGEST_RANGE):
            return 1
    return span if found["to"] else 2


def marks_of(texts: Iterable[str | None]) -> set[str]:
    """A plate is written with any spaces and hyphens."""
    return {fold(text) for text in texts if text}


def _mark(row: ListRow, content: str) -> str:
    if not (text := row.text(content)):
        return ""
    unknown = not fold(text).strip("0") or "unknown" in vocabulary().kinds(text)
    return "" if unknown or is_failed_formula(text) else text
