"""How a booking's dangerous goods are written down. Segregation is not checked anywhere."""

import re

from rostow_desktop.model import DANGEROUS, Booking, CargoType, InputError, replace

_CLASS = r"1(\.[1-6][A-HJ-LNS]?)?|2(\.[1-3])?|4(\.[1-3])?|[56](\.[12])?|[3789]"


def tidy_class(text: str) -> str:
    """One class or several, such as "2.1" or "3, 8". Raises `InputError`."""
    bare = re.sub(r"CLASS|IMDG|IMO|CL\.?", " ", text.upper())
    words = re.findall(r"[^\s,;/+()]+", re.sub(r"\b([12456]),(?=\d(?![.\d]))", r"\1.", bare))
    if not words or not all(re.fullmatch(_CLASS, word) for word in words):
        raise InputError(f'"{text[:40]}" is not an IMDG class, such as 3 or 2.1')
    return ", ".join(words)


def tidy_un_number(text: str) -> str:
    """One number or several, each of four digits. Raises `InputError`."""
    words = re.findall(r"[^\s,;/+]+", re.sub("UN-?", " ", text.upper()))
    several = len(words) > 1
    if not words or not all(
        re.fullmatch("[0-9]{4}" if several else "[0-9]{1,4}", w) for w in words
    ):
        raise InputError(f'"{text[:40]}" is not a UN number, such as 1203')
    return ", ".join(word.zfill(4) for word in words)


def with_dg_tag(booking: Booking, cargo_type: CargoType | None) -> Booking:
    """Other programs know dangerous goods only by the tag."""
    inherited = cargo_type.tags if cargo_type else ()
    tags = inherited if booking.tags is None else booking.tags
    if (booking.dg_class or booking.un_number) and DANGEROUS not in tags:
        return replace(booking, tags=(*tags, DANGEROUS))
    return booking


def without_dg_tag(booking: Booking, cargo_type: CargoType | None) -> Booking:
    """Undoes `with_dg_tag`, so that the booking's tags can follow a change of its type."""
    if booking.tags is None or not (booking.dg_class or booking.un_number):
        return booking
    inherited = cargo_type.tags if cargo_type else ()
    tags = tuple(tag for tag in booking.tags if tag != DANGEROUS or tag in inherited)
    return replace(booking, tags=None if set(tags) == set(inherited) else tags)
