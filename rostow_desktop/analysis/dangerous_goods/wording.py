"""Dangerous goods in the officer's words."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from rostow_desktop.model import Goods, imdg
from rostow_desktop.model.imdg import goods

OPEN_UNIT = "an open unit"
NOT_CHECKED = (
    "whether the declaration is true",
    "segregation codes that were not entered or are not supported",
    "stowage and handling codes, special provisions, foodstuffs and marine pollutants",
    "distance from living quarters, lifeboats, heat, fixed sources of ignition and the ship's side",
    "ventilation, and reefers running under deck",
    "the finer divisions of the Document of Compliance",
    "class 7 indices and explosive mass",
    "placards and papers",
    "flag, port and company rules",
)


class Objection(NamedTuple):
    """Why a unit may not sail at all. Told as "B1 `fact`; `limit`"."""

    code: str
    fact: str
    limit: str


def amendment() -> str:
    return f"IMDG Code, Amendment {imdg.tables().amendment}"


def hazard_classes(item: Goods) -> str:
    """The class with its subsidiary hazards in brackets, as on a declaration: `3 (6.1)`."""
    subsidiary = f" ({', '.join(item.subsidiary)})" if item.subsidiary else ""
    return f"{item.dg_class or '?'}{subsidiary}"


def un_number(item: Goods) -> str:
    number = item.un_number or ""
    return number if not number or number.upper().startswith("UN") else f"UN {number}"


def item_name(item: Goods) -> str:
    """`UN 1230, class 3 (6.1)`, or as much of that as is known."""
    dg_class = f"class {hazard_classes(item)}" if item.dg_class else ""
    name = ", ".join(filter(None, (un_number(item), dg_class))) or "dangerous goods"
    return f"{name}, limited quantity" if item.limited_quantity else name


def unit_classes(declaration: imdg.Declaration) -> str:
    """`class 3`, or `classes 3, 6.1, 9`, with subsidiary hazards."""
    labels = declaration.labels or ("unknown",)
    return f"{'classes' if labels[1:] else 'class'} {', '.join(labels)}"


def category_words(item: Goods) -> str:
    name = goods.category(item)
    return f"category {name}" if name == item.category else f"category {name} (assumed)"


def on_deck_cause(declaration: imdg.Declaration, passengers: imdg.Passengers) -> str:
    """For a unit that has to stand on deck: `category B with 300 passengers`."""
    item = next(each for each in declaration.classified if passengers.stowage(each) == "on deck")
    always = goods.categories(item)[goods.category(item)].cargo == "on deck"
    return category_words(item) + ("" if always else f" with {passengers.count:,} passengers")


def objections(declaration: imdg.Declaration, passengers: imdg.Passengers) -> Iterator[Objection]:
    """There is one exactly if the unit may not sail."""
    for item in declaration.items:
        if not goods.is_classified(item):
            yield Objection("class", _unclassified(item), "enter one class in full, such as 2.1")
        elif passengers.stowage(item) == "prohibited":
            yield _too_many_passengers(item, passengers)
    for one, other in declaration.incompatible:
        fact = f"holds {item_name(one)} and {item_name(other)}"
        yield Objection("packing", fact, "they may not share a unit")
    if declaration.needs_closing:
        yield Objection("open", "holds explosives and is open", "class 1 needs a closed unit")


def _unclassified(item: Goods) -> str:
    if item.dg_class:
        return f'has "{hazard_classes(item)}" as its class of dangerous goods'
    return f"has {un_number(item) or 'dangerous goods'} with no class"


def _too_many_passengers(item: Goods, passengers: imdg.Passengers) -> Objection:
    if goods.is_explosive(item):
        fact, most = f"holds class {item.dg_class}", imdg.tables().explosives.max_passengers
    else:
        fact, most = f"holds class {item.dg_class}, {category_words(item)}", int(passengers.limit)
    limit = f"that may sail with at most {most:,} passengers, and there are {passengers.count:,}"
    return Objection("passengers", fact, limit)


def assumptions(declaration: imdg.Declaration, closed_known: bool) -> list[str]:
    """What was not declared, and how it is taken."""
    found = []
    flammable = imdg.tables().flammable
    for item in declaration.classified:
        if (name := goods.category(item)) != item.category:
            found.append(f"stowage category {name}")
        if goods.lacks_flashpoint(item):
            found.append(f"a flashpoint below {flammable.flashpoint_c:g} °C")
    if declaration.classified and not closed_known:
        found.append(OPEN_UNIT)
    return list(dict.fromkeys(found))


def unsupported_codes(declaration: imdg.Declaration) -> list[str]:
    codes = dict.fromkeys(code for item in declaration.items for code in item.codes)
    return [code for code in codes if code not in imdg.tables().supported_codes]


def distance(metres: float) -> str:
    """Rounded down, so that a gap that is too small never reads as enough."""
    return f"{math.floor(metres * 100 + 1e-6) / 100:g} m"


def need_words(need: imdg.Separation) -> str:
    """What follows "need"."""
    if math.isinf(need.fore_and_aft_m):
        return "more separation than a ro-ro ship can give, unless both stand on the weather deck"
    words = f"{need.fore_and_aft_m:g} m fore and aft"
    if not math.isinf(need.athwartships_m):
        words += f" or {need.athwartships_m:g} m athwartships"
    return f"{words}, and {fire_tight_words(need.decks)} between them" if need.decks else words


def fire_tight_words(count: int) -> str:
    return f"{count} fire-tight {'deck' if count == 1 else 'decks'}"
