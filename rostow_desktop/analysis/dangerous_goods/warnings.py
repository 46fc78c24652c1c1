"""What the officer should know of the dangerous goods before planning."""

from collections.abc import Iterator
from itertools import product

from rostow_desktop.analysis.dangerous_goods import wording
from rostow_desktop.analysis.dangerous_goods.places import certified, weather_deck
from rostow_desktop.analysis.stowage import floor_without
from rostow_desktop.model import Cargo, Item, Problem, Project, Ship, imdg

_LEAST_ROOF_M2 = 10.0


def goods_warnings(project: Project) -> Iterator[Problem]:
    """Each warning about a booking has the item "goods", which opens its goods for editing."""
    booked = [cargo for cargo in project.cargo().values() if cargo.booking.count]
    declared = [(cargo, goods) for cargo in booked if (goods := imdg.declaration(cargo))]
    if not declared:
        return
    if project.rules.imdg is None:
        message = "Dangerous goods are booked, but their stowage and segregation are not checked"
        yield Problem(f"{message}. Turn that rule on under Rules", Item("rules"), "warning")
        return
    passengers = imdg.Passengers.of(project)
    yield from _ship_warnings(project, [goods for _, goods in declared], passengers)
    yield from _roofed_weather_decks(project.ship)
    for cargo, _ in declared:
        for words in booking_warnings(cargo, passengers):
            yield Problem(f"{cargo.booking.id} {words}", Item("goods", cargo.booking.id), "warning")


def booking_warnings(cargo: Cargo, passengers: imdg.Passengers) -> Iterator[str]:
    """Sentences that follow the booking's reference."""
    goods = imdg.declaration(cargo)
    if goods is None:
        return
    for objection in dict.fromkeys(wording.objections(goods, passengers)):
        yield f"may not sail: it {objection.fact}; {objection.limit}"
    if assumed := assumptions(cargo):
        yield f"is not fully declared, so Rostow assumes {_listed(assumed)}"
    if codes := wording.unsupported_codes(goods):
        yield f"has {_listed(codes)}, which Rostow does not apply; check that by hand"


def assumptions(cargo: Cargo) -> list[str]:
    goods = imdg.declaration(cargo)
    closed_known = cargo.closed or cargo.booking.closed is not None
    return wording.assumptions(goods, closed_known) if goods else []


def _ship_warnings(
    project: Project, declared: list[imdg.Declaration], passengers: imdg.Passengers
) -> Iterator[Problem]:
    surfaces = project.ship.surfaces().values()
    sailing = [goods for goods in dict.fromkeys(declared) if goods.may_sail(passengers)]
    labels = sorted({label for goods in sailing for label in goods.certified_labels})
    messages = []
    if lacking := [x for x in labels if all(certified(s, x).is_empty for s in surfaces)]:
        messages.append(
            f"No deck or zone permits class {_listed(lacking, 'or')}, so such units will be "
            "shut out. Enter the classes of the Document of Compliance on the ship's decks"
        )
    on_deck_only = any(goods.on_deck_only(passengers) for goods in sailing)
    if on_deck_only and all(weather_deck(surface).is_empty for surface in surfaces):
        messages.append(
            "Some dangerous goods must stand on the weather deck, and no deck or zone is marked "
            "as one, so they will be shut out"
        )
    decks = project.ship.decks
    item = Item("deck", max(decks, key=lambda deck: deck.floor_m).id) if decks else Item("ship")
    return (Problem(message, item, "warning") for message in messages)


def _roofed_weather_decks(ship: Ship) -> Iterator[Problem]:
    """A wrong tick would let goods that must be on deck stand in an enclosed space."""
    for lower, upper in product(ship.decks, repeat=2):
        if upper.floor_m > lower.floor_m:
            roofed = weather_deck(lower).intersection(floor_without(upper, "obstacle"))
            if roofed.area > _LEAST_ROOF_M2:
                message = f"{lower.name} is marked as weather deck where {upper.name} lies over it"
                yield Problem(message, Item("deck", lower.id), "warning")


def _listed(words: list[str], joiner: str = "and") -> str:
    return f"{', '.join(words[:-1])} {joiner} {words[-1]}" if words[1:] else words[0]
