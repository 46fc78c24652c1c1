"""What a number format adds to a number: a unit, a prefix, leading zeros, or that it is a date."""

import re
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from rostow_desktop.files.cargo_list.table import Cell, tidy

_PART = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|.', re.IGNORECASE)
_DAY_ZERO = datetime(1899, 12, 30)
_LAST_DAY = 2_900_000
_DATE_FORMATS = (*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59))
BUILT_IN = {9: "0%", 10: "0%", **dict.fromkeys(_DATE_FORMATS, "yyyy-mm-dd")}
"""By their ids: those of Excel's own formats that change what a number means."""


class _FormatSection(NamedTuple):
    """The format of positive numbers, of negative ones, or of zero."""

    before: str
    digits: str
    after: str
    is_date: bool


def shown(number: float, code: str) -> Cell:
    """The number itself, unless the format says more than how to round it."""
    if not code or code == "General":
        return number
    sections = _sections(code)
    index = 2 if number == 0 else 1 if number < 0 else 0
    before, digits, after, is_date = sections[index if index < len(sections) else 0]
    if is_date:
        return date_text(number)
    if "%" in after:
        return f"{number * 100:g}%"
    worded = re.search(r"[^\W\d]|['\"’”′″°]", before + after)
    if worded and not digits:
        return tidy(before + after)
    if re.fullmatch("00+", digits) and number % 1 == 0:
        return tidy(f"{before}{number:0{len(digits)}.0f}{after}")
    if not worded:
        return number
    # Each comma after the last digit shows the number in thousands.
    text = f"{number / 1000 ** (len(digits) - len(digits.rstrip(','))):.12g}"
    if re.search(r"\.\d{3}$", text):
        text += "0"  # 1.425 could be read as 1,425.
    return tidy(f"{before.strip('+-(')}{text}{after.rstrip(')')}")


def date_text(days: float) -> str:
    moment = _DAY_ZERO + timedelta(minutes=round(min(max(days, 0), _LAST_DAY) * 24 * 60))
    return f"{moment:%H:%M}" if days < 1 else f"{moment:%Y-%m-%d %H:%M}".removesuffix(" 00:00")


@lru_cache(maxsize=256)
def _sections(code: str) -> list[_FormatSection]:
    groups: list[list[str]] = [[]]
    for part in _PART.findall(code[:255]):
        if part == ";":
            groups.append([])
        elif part[0] not in "[_*":
            groups[-1].append(part)
    return [_section(parts) for parts in groups]


def _section(parts: list[str]) -> _FormatSection:
    before = digits = after = ""
    for part in parts:
        if part in "0#?.,@" or part.lower() == "general" or (digits and part in "E+"):
            digits += part
            continue
        literal = part.strip('"') if part[0] == '"' else part[-1]
        if digits:
            after += literal
        else:
            before += literal
    is_date = any(part.lower() in ("y", "m", "d", "h", "s") for part in parts)
    return _FormatSection(before, digits, after, is_date and not re.match("[0#]", "".join(parts)))
