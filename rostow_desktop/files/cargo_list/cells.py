"""Numbers, and yes or no, as lists spell them."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from rostow_desktop.files.cargo_list.columns import UNIT_NAMES
from rostow_desktop.files.cargo_list.table import Cell, as_text, fold, quoted
from rostow_desktop.model import InputError

_YES = re.compile("yes|y|true|t|1|x|ja|j|oui|si|sim|tak|kylla|wahr|vrai|sand|sant|waar|on")
_NO = re.compile("no|n|false|f|0|nein|nej|nei|nee|non|nao|nie|ei|falsch|faux|falsk|onwaar|off")
_NOTHING = frozenset({"", "-", "--", "–", "—", "n/a", "n.a.", "na", "none", "null", "nil", "\\n"})
_QUANTITY = re.compile(
    r"[€$£¥]? ?([+-]?[\d.,' ]*\d[.,]?(?:e[+-]?\d{1,3})?)"
    r" ?([^\W\d]+(?: tons?)?|[€$£¥'\"])?\.?",
    re.IGNORECASE,
)
_FEET_AND_INCHES = re.compile(r"(\d{1,3}) ?(?:'|ft) ?-?(\d{1,2}) ?(?:\"|''|in)?")
_SPELT = {
    ".": re.compile(r"[+-]?(\d*|[1-9]\d{0,2}([,' ]\d{3})+)(\.\d*)?(e[+-]?\d+)?", re.IGNORECASE),
    ",": re.compile(r"[+-]?(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d*)?(e[+-]?\d+)?", re.IGNORECASE),
}


class Quantity(NamedTuple):
    """`readings` has the value under each decimal mark that makes sense of the text."""

    readings: dict[str, float]
    unit: str

    @property
    def ambiguous(self) -> bool:
        return len(set(self.readings.values())) > 1

    def value(self, mark: str | None) -> float:
        if not self.ambiguous:
            return next(iter(self.readings.values()))
        if mark is None:
            either = " or ".join(f"{value:g}" for value in sorted(self.readings.values()))
            raise InputError(f"could be {either}; say which the decimal mark is")
        return self.readings[mark]


def is_nothing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _NOTHING


@lru_cache(maxsize=16_384)
def quantity(cell: Cell) -> Quantity | None:
    if not isinstance(cell, str):
        return Quantity({".": cell, ",": cell}, "")
    if len(cell) > 40:
        return None
    text = unicodedata.normalize("NFKC", cell).replace("’", "'").replace("−", "-")
    if imperial := _FEET_AND_INCHES.fullmatch(text):
        inches = 12.0 * int(imperial[1]) + int(imperial[2])
        return Quantity({".": inches, ",": inches}, "in")
    if not (found := _QUANTITY.fullmatch(text)):
        return None
    digits, word = found[1].strip(), found[2] or ""
    readings = {
        mark: float(re.sub(f"[' {other}]", "", digits).replace(",", "."))
        for mark, other in (".,", ",.")
        if _SPELT[mark].fullmatch(digits) and re.match(r"[+-]?[.,]?\d", digits)
    }
    unit = {"'": "ft", '"': "in"}.get(word) or UNIT_NAMES.get(fold(word), word)
    return Quantity(readings, unit) if readings else None


def marks_shown(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that some cell can only be read with."""
    found = (quantity(cell) for cell in set(cells))
    return {next(iter(q.readings)) for q in found if q and len(q.readings) == 1}


def answer(cell: Cell) -> bool | None:
    """None if the cell says neither yes nor no."""
    text = as_text(cell)
    if text in ("✓", "✔", "☑"):
        return True
    word = fold(text) if text[:1].isalnum() and not re.search(r"\d\D", text) else ""
    return True if _YES.fullmatch(word) else False if _NO.fullmatch(word) else None


def yes_or_no(cell: Cell) -> bool:
    if (said := answer(cell)) is None:
        raise InputError(f"{quoted(cell)} is neither yes nor no")
    return said
