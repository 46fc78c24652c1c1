"""What the tables say of one item of dangerous goods, and of two."""

import re
from itertools import product

from rostow_desktop.model.imdg.figures import Category, Separation, tables
from rostow_desktop.model.voyage import Goods

EXPLOSIVE = "1"
"""As a subsidiary hazard, class 1 has no division."""


def division(label: str) -> str:
    """A class without its compatibility group: 1.4 for 1.4S."""
    return label[:3]


def is_class(label: str) -> bool:
    """Whether the text is one class in full, such as 3, 2.1 or 1.4S."""
    group = label[3:]
    has_group = label.startswith(EXPLOSIVE) and group in tables().explosives.compatible
    return division(label) in tables().classes and (has_group or not group)


def labels(item: Goods) -> tuple[str, ...]:
    """The class, then the subsidiary hazards."""
    return item.dg_class or "", *item.subsidiary


def is_classified(item: Goods) -> bool:
    """Whether the class and each subsidiary hazard are known. All below is for such goods."""
    hazards_known = all(is_class(label) or label == EXPLOSIVE for label in item.subsidiary)
    return is_class(item.dg_class or "") and hazards_known


def is_explosive(item: Goods) -> bool:
    return (item.dg_class or "").startswith(EXPLOSIVE)


def categories(item: Goods) -> dict[str, Category]:
    """The stowage categories that goods of this class can have."""
    return tables().explosive_categories if is_explosive(item) else tables().categories


def category(item: Goods) -> str:
    """The stated stowage category, or else the strictest."""
    known = categories(item)
    if item.category in known:
        return item.category
    return next(name for name, row in known.items() if row.assumed)


def lacks_flashpoint(item: Goods) -> bool:
    return item.flashpoint_c is None and tables().flammable.liquid in labels(item)


def reefer_gap_m(item: Goods) -> float:
    """The distance to keep from a reefer on the same deck, which is a source of ignition."""
    if is_explosive(item):
        return tables().explosives.reefer_gap_m
    flammable = tables().flammable
    flashes_low = item.flashpoint_c is None or item.flashpoint_c < flammable.flashpoint_c
    if flammable.gas in labels(item) or (flammable.liquid in labels(item) and flashes_low):
        return flammable.reefer_gap_m
    return 0.0


def hazards(item: Goods) -> set[str]:
    """The rows of the class table that apply, with those that its codes add."""
    as_class = tables().codes.as_class
    added = [as_class[code] for code in item.codes if code in as_class]
    divisions = map(division, (*labels(item), *added))
    return {tables().same_row.get(name, name) for name in divisions}


def level(one: Goods, other: Goods) -> int:
    """The level of segregation from 1 to 4, or 0 for none."""
    if one.limited_quantity or other.limited_quantity or _same_substance(one, other):
        return 0
    return max(_class_level(one, other), _code_level(one, other), _code_level(other, one))


def _class_level(one: Goods, other: Goods) -> int:
    """The level that the class table alone gives."""
    cells = {tables().level_cells[pair] for pair in product(hazards(one), hazards(other))}
    found = [int(cell) for cell in cells if cell.isdigit()]
    if "*" in cells and not _compatible_explosives(one, other):
        found.append(tables().explosives.level)
    return max(found, default=0)


def _code_level(one: Goods, other: Goods) -> int:
    """The highest level that a code of `one` sets against `other`."""
    targets = hazards(other).union(other.codes)
    found = [
        number
        for number, against in tables().codes.levels.items()
        for code in one.codes
        if not targets.isdisjoint(against.get(code, ()))
    ]
    return max(found, default=0)


def item_separation(one: Goods, other: Goods, open_units: int, on_deck: bool) -> Separation:
    """`open_units` of the two units are open, and `on_deck` says that both are on deck."""
    number = level(one, other)
    if not number:
        return Separation()
    need = (tables().on_deck if on_deck else tables().under_deck)[number][open_units]
    if _water_reactive_against(one, other) or _water_reactive_against(other, one):
        least = tables().water_reactive.gap_m
        return strictest(need, Separation(least, least))
    return need


def strictest(*needs: Separation) -> Separation:
    """The least separation that meets them all."""
    return Separation(
        max((need.fore_and_aft_m for need in needs), default=0.0),
        max((need.athwartships_m for need in needs), default=0.0),
        max((need.decks for need in needs), default=0),
    )


def _same_substance(one: Goods, other: Goods) -> bool:
    # A list of UN numbers stands for several substances.
    return one == other and bool(re.fullmatch(r"(UN ?)?\d+", one.un_number or ""))


def _compatible_explosives(one: Goods, other: Goods) -> bool:
    ours, theirs = ((item.dg_class or "")[3:] for item in (one, other))
    return bool(theirs) and theirs in tables().explosives.compatible.get(ours, "")


def _water_reactive_against(one: Goods, other: Goods) -> bool:
    rule = tables().water_reactive
    reacts = rule.code in one.codes or rule.hazard in hazards(one)
    return reacts and not rule.against.isdisjoint(hazards(other))
