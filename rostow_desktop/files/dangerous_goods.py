"""How a booking's dangerous goods are written down."""

import re
from itertools import zip_longest

from rostow_desktop.model import DANGEROUS, Booking, CargoType, Goods, InputError, imdg, replace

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


def itemised_goods(booking: Booking) -> tuple[Goods, ...]:
    """The booking's goods, with several classes or UN numbers of its own parted into items.

    Lists of equal length go in pairs, and one substance has its further classes as subsidiary
    hazards. That is a guess, so it is only offered to the officer.
    """
    classes, numbers = (
        re.findall(r"[^\s,;/+()]+", re.sub("(?i)UN", "", text or ""))
        for text in (booking.dg_class, booking.un_number)
    )
    own = []
    if len(numbers) > 1:
        classes = classes * len(numbers) if len(classes) == 1 else classes
        own = [Goods(dg_class=c, un_number=n) for c, n in zip_longest(classes, numbers)]
    elif classes or numbers:
        first, number = next(iter(classes), None), next(iter(numbers), None)
        own = [Goods(dg_class=first, un_number=number, subsidiary=tuple(classes[1:]))]
    return *booking.goods, *own


def with_goods(booking: Booking, cargo_type: CargoType | None, goods: tuple[Goods, ...]) -> Booking:
    """The booking with these as all its dangerous goods. With none, it loses its `dg` tag."""
    inherited = cargo_type.tags if cargo_type else ()
    tags = booking.tags and tuple(t for t in booking.tags if t != DANGEROUS or t in inherited)
    if tags is not None and set(tags) == set(inherited):
        tags = None
    bare = replace(booking, dg_class=None, un_number=None, goods=goods, tags=tags)
    return with_dg_tag(bare, cargo_type)


def with_dg_tag(booking: Booking, cargo_type: CargoType | None) -> Booking:
    """Other programs know dangerous goods only by the tag."""
    inherited = cargo_type.tags if cargo_type else ()
    tags = inherited if booking.tags is None else booking.tags
    if imdg.booked_goods(booking) and DANGEROUS not in tags:
        return replace(booking, tags=(*tags, DANGEROUS))
    return booking


def without_dg_tag(booking: Booking, cargo_type: CargoType | None) -> Booking:
    """Undoes `with_dg_tag`, so that the booking's tags can follow a change of its type."""
    if booking.tags is None or not imdg.booked_goods(booking):
        return booking
    inherited = cargo_type.tags if cargo_type else ()
    tags = tuple(tag for tag in booking.tags if tag != DANGEROUS or tag in inherited)
    return replace(booking, tags=None if set(tags) == set(inherited) else tags)
