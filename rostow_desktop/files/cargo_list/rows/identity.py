"""Which unit a row is: its booking number, and the plate or unit number that tells it apart."""

from collections.abc import Iterable
from typing import NamedTuple

from rostow_desktop.files.cargo_list.columns.layout import Layout
from rostow_desktop.files.cargo_list.rows.row import Row, is_failed_formula
from rostow_desktop.files.cargo_list.table import fold
from rostow_desktop.files.cargo_list.words.vocabulary import vocabulary
from rostow_desktop.model import Booking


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


def identity_of(row: Row) -> Identity:
    return Identity(row.text("reference"), _mark(row, "registration"), _mark(row, "unit_number"))


def marks_of(texts: Iterable[str | None]) -> set[str]:
    """A plate is written with any spaces and hyphens."""
    return {fold(text) for text in texts if text}


def _mark(row: Row, content: str) -> str:
    if not (text := row.text(content)):
        return ""
    unknown = not fold(text).strip("0") or "unknown" in vocabulary().kinds(text)
    return "" if unknown or is_failed_formula(text) else text
