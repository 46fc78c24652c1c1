"""Numbers as officers type them."""

import math
import re

from rostow_desktop.model import InputError

Limits = tuple[float, float]
UNLIMITED: Limits = (-math.inf, math.inf)

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)")
_GROUPED = {
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_SPACED = re.compile(r"[+-]?[1-9]\d{0,2}([\s'’]\d{3})+([.,]\d*)?")
_NEVER_THOUSANDS = ("m", "s", "t/m²", "°")


def show_number(number: float) -> str:
    """Without grouping or an exponent, so that it reads back the same."""
    return f"{round(number, 6) + 0.0:.6f}".rstrip("0").rstrip(".")


def parse_number(
    text: str, limits: Limits = UNLIMITED, unit: str = "", whole: bool = False
) -> float:
    """Takes a decimal point or comma, and the unit if it was typed. Raises `InputError`."""
    typed = text.strip().replace("−", "-").removesuffix(unit).strip()
    readings = [n for n in _readings(typed, unit) if n.is_integer() or not whole]
    if not readings:
        kind = "whole number" if whole else "number"
        raise InputError(f'"{text.strip()[:30]}" is not a {kind}' if typed else f"Type a {kind}")
    allowed = [number for number in readings if limits[0] <= number <= limits[1]]
    if not allowed:
        raise InputError(_out_of_range(readings[0], limits, unit))
    if len(allowed) > 1:
        raise InputError(f"{typed} can be read two ways: type {_either(allowed)}")
    return int(allowed[0]) if whole else allowed[0]


def parse_numbers(text: str, limits: Limits = UNLIMITED, unit: str = "") -> tuple[float, ...]:
    """A list divided by semicolons or spaces. A comma divides only if it is no decimal mark."""
    words = re.split(r"[;\s]+|,(?=\s)", text.strip().removesuffix(unit))
    if "." in text:
        words = [part for word in words for part in word.split(",")]
    return tuple(parse_number(word, limits, unit) for word in words if word)


def _readings(typed: str, unit: str) -> list[float]:
    if _SPACED.fullmatch(typed):
        typed = re.sub(r"[\s'’]", "", typed)
    found = [float(typed.replace(",", "."))] if _PLAIN.fullmatch(typed) else []
    if found and ("." in typed or unit in _NEVER_THOUSANDS):
        return found
    for mark, pattern in _GROUPED.items():
        if pattern.fullmatch(typed):
            found.append(float(typed.replace(mark, "").replace(",", ".")))
    return found


def _either(numbers: list[float]) -> str:
    return " or ".join(show_number(number) for number in numbers)


def _out_of_range(number: float, limits: Limits, unit: str) -> str:
    least, most = limits
    if number > most:
        return f"It may be at most {show_number(most)} {unit}".strip()
    if 0 < least < 0.01 and number <= 0:
        return "It must be more than 0"
    return f"It must be at least {show_number(least)} {unit}".strip()
