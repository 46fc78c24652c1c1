"""Numbers, temperatures, and yes or no, as lists spell them."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from rostow_desktop.files.cargo_list.contents import UNIT_NAMES
from rostow_desktop.files.cargo_list.table import Cell, as_text, fold, quoted
from rostow_desktop.files.cargo_list.words.vocabulary import vocabulary
from rostow_desktop.model import InputError

_NOTHING = re.compile(
    r"[-–—_./ ]*|n/a|n\.a\.?|na|none|null|nil|not applicable|0000-00-00.*|\\n", re.IGNORECASE
)
_NOTHING_STARTS = "-–—_./nN0\\"
_TICKS = dict.fromkeys("✓✔☑☒√●•", True) | {"1": True, "0": False, "☐": False}
_QUANTITY = re.compile(
    r"(?:[€$£¥]|EUR|USD|GBP|[DNS][KOE]K|kr\.?)? ?([+-]?[\d.,' ]*\d[.,]?(?:e[+-]?\d{1,3})?)"
    r" ?([^\W\d]+(?: tons?)?|[€$£¥'\"])?\.?",
    re.IGNORECASE,
)
_FEET_AND_INCHES = re.compile(
    r"(\d{1,3}) ?(?:'|ft\.?|feet) ?-? ?(\d{1,2}(?:[.,]\d+)?)"
    r"(?:[ -](\d{1,2})/([1-9]\d?))? ?(?:\"|in\.?)?",
    re.IGNORECASE,
)
_DEGREES = r"[+-]? ?\d{1,3}(?:[.,]\d+)?"
_TEMPERATURE = re.compile(
    rf"({_DEGREES})(?: ?[°º]?[CF]? ?(?:/|-|\.\.+|to|bis|à|till?|tot) ?{_DEGREES})?"
    r" ?(?:[°º]|deg\.?|grad)? ?([CF])?(?: ?c\.?c\.?)?",
    re.IGNORECASE,
)
_TYPED_MARKS = str.maketrans(
    {**dict.fromkeys("’‘′´`", "'"), **dict.fromkeys("”“″", '"'), "−": "-", "–": "-", "⁄": "/"}
    | {"½": " 1/2", "¼": " 1/4", "¾": " 3/4"}
)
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

    @property
    def largest(self) -> float:
        return max(self.readings.values())

    def value(self, mark: str | None) -> float:
        if not self.ambiguous:
            return next(iter(self.readings.values()))
        if mark is None:
            either = " or ".join(f"{value:g}" for value in sorted(self.readings.values()))
            raise InputError(f"could be {either}; say which the decimal mark is")
        return self.readings[mark]


def is_nothing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell[:1] in _NOTHING_STARTS and bool(_NOTHING.fullmatch(cell))


@lru_cache(maxsize=16_384)
def quantity(cell: Cell) -> Quantity | None:
    if not isinstance(cell, str) or (cell.isascii() and cell.isdigit() and len(cell) < 20):
        return Quantity({".": float(cell), ",": float(cell)}, "")
    if len(cell) > 40:
        return None
    text = unicodedata.normalize("NFKC", cell.translate(_TYPED_MARKS))
    text = " ".join(text.replace("''", '"').split())
    text = re.sub(r"^(\d+) ?m ?(\d\d)$", r"\1.\2 m", text)
    if imperial := _FEET_AND_INCHES.fullmatch(text):
        inches = 12.0 * int(imperial[1]) + float(imperial[2].replace(",", "."))
        inches += int(imperial[3] or 0) / int(imperial[4] or 1)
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
    if text in _TICKS:
        return _TICKS[text]
    kinds = vocabulary().kinds(text) if text[:1].isalpha() else ()
    return True if "yes" in kinds else False if "no" in kinds or "not" in kinds else None


def temperature(cell: Cell, fahrenheit: bool = False) -> float | None:
    """In °C; of a range, its first figure. None if the cell is no temperature."""
    if not (found := _TEMPERATURE.fullmatch(as_text(cell).translate(_TYPED_MARKS))):
        return None
    degrees = float(found[1].replace(",", ".").replace(" ", ""))
    if found[2].upper() == "F" if found[2] else fahrenheit:
        return round((degrees - 32) / 1.8, 1)
    return degrees


def yes_or_no(cell: Cell) -> bool:
    if (said := answer(cell)) is None:
        raise InputError(f"{quoted(cell)} is neither yes nor no")
    return said
