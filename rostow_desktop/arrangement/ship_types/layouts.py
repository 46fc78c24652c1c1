"""The decks and ramps of each type of ship. The proportions are those usual for the type."""

import math
from itertools import pairwise

from rostow_desktop.arrangement.ramps import DECK_DEPTH_M, LANDING_M, Footprint
from rostow_desktop.arrangement.ship_types.parts import (
    CAR_LANE_M,
    FREIGHT_LANE_M,
    RAMP_RUN,
    DeckLayout,
    LaneStrip,
    MainDeck,
    box,
    deck,
    obstacle,
    ramp,
    strips,
    symmetric,
)
from rostow_desktop.model import SHORE, Area, Deck, Outline, Panel, Ramp, replace

_FREIGHT_HEIGHT_M, _CAR_HEIGHT_M = 4.8, 2.3
_TANK_TOP_M = 1.8
_DOWN_AHEAD_M = 32.0
"""How far a car carrier's ramps down end ahead of her ramps up."""
_CASING_END = 0.19
"""As a share of the length."""
_TURNING_M, _CAR_TURNING_M = 20.0, 12.0
"""The floor that a lorry and a car need to line up with a ramp."""


def bare_deck(size: MainDeck) -> DeckLayout:
    half = size.breadth_m / 2
    main = _main_deck(size, box(0, size.length_m, -half, half))
    return DeckLayout((main,), (_stern_ramp(size.breadth_m),), {})


def freight_roro(size: MainDeck) -> DeckLayout:
    """A main deck, a weather deck and, if there is the depth for it, a lower hold."""
    main, upper, ramps, lanes = _two_freight_decks(size)
    half = size.breadth_m / 2
    open_air = box(0, 0.75 * size.length_m, -half, half)
    zone = Area(id="weather-deck-1", kind="zone", outline=open_air, weather_deck=True)
    decks = [main, replace(upper, areas=(*upper.areas, zone))]
    floor = size.floor_m - DECK_DEPTH_M - _FREIGHT_HEIGHT_M
    if floor >= _TANK_TOP_M:
        hold, down = _lower_hold(size, floor, lanes)
        decks, ramps = [hold, *decks], [*ramps, down]
    return DeckLayout(tuple(decks), tuple(ramps), {one.id: lanes for one in decks})


def ro_pax(size: MainDeck) -> DeckLayout:
    """Two closed decks, doors at both ends, and hoistable car decks along the main deck's sides."""
    main, upper, ramps, lanes = _two_freight_decks(size)
    length, half = size.length_m, size.breadth_m / 2
    door = Footprint((length, 0.0), 180.0, LANDING_M, 0.3 * size.breadth_m)
    ramps.append(ramp("bow-ramp", SHORE, main.id, door))
    bands, panels = {main.id: lanes, upper.id: lanes}, []
    breadth = CAR_LANE_M * math.floor((half - lanes[0].width_m) / CAR_LANE_M)
    aft = _CASING_END * length + _CAR_TURNING_M
    for side, sign in (("port", 1), ("starboard", -1)):
        outer, inner = sign * half, sign * (half - breadth)
        panel = _car_panel(side, box(aft, 0.82 * length, outer, inner), size.clear_height_m)
        bands[panel.id] = strips(max(outer, inner), min(outer, inner), CAR_LANE_M)
        # The ramp's foot is kept clear on the deck, so it should cut one lane there, not two.
        y = min(bands[panel.id], key=lambda car: min(abs(car.y_m - n.y_m) for n in lanes)).y_m
        place = Footprint((aft + LANDING_M, y), 0.0, RAMP_RUN * panel.min_height_m, CAR_LANE_M)
        ramps.append(ramp(f"{panel.id}-ramp", main.id, panel.id, place, "hoistable"))
        panels.append(panel)
    return DeckLayout((replace(main, panels=tuple(panels)), upper), tuple(ramps), bands)


def double_ended_ferry(size: MainDeck) -> DeckLayout:
    """One open deck that is driven through, with the casing at one side amidships."""
    length, half = size.length_m, size.breadth_m / 2
    count = math.floor(size.breadth_m / FREIGHT_LANE_M)
    lanes = strips(count * FREIGHT_LANE_M / 2, -count * FREIGHT_LANE_M / 2, FREIGHT_LANE_M)
    door = max(count - 2, 2) * FREIGHT_LANE_M
    shoulder = 0.14 * length
    outline = symmetric(
        (0, door / 2), (shoulder, half), (length - shoulder, half), (length, door / 2)
    )
    casing = box(0.4 * length, 0.6 * length, half, lanes[0].y_m - FREIGHT_LANE_M / 2)
    main = replace(
        _main_deck(size, outline), areas=(obstacle("casing", casing),), weather_deck=True
    )
    bow = ramp("bow-ramp", SHORE, main.id, Footprint((length, 0.0), 180.0, LANDING_M, door))
    return DeckLayout((main,), (_stern_ramp(door), bow), {main.id: lanes})


def car_carrier(size: MainDeck) -> DeckLayout:
    """Low decks over and under a high one with a quarter ramp. The ramps are stacked amidships."""
    length, half, pitch = size.length_m, size.breadth_m / 2, _CAR_HEIGHT_M + DECK_DEPTH_M
    below = math.floor((size.floor_m - _TANK_TOP_M) / pitch)
    over = size.floor_m + size.clear_height_m + DECK_DEPTH_M
    above = max(math.floor((1.1 * size.breadth_m - over) / pitch), 1)
    floors = [size.floor_m - pitch * n for n in range(below, 0, -1)]
    floors += [size.floor_m, *(over + pitch * n for n in range(above))]
    count = math.floor(size.breadth_m / CAR_LANE_M)
    lanes = strips(count * CAR_LANE_M / 2, -count * CAR_LANE_M / 2, CAR_LANE_M)
    kerb = lanes[1].y_m - CAR_LANE_M / 2
    casing = obstacle("casing", box(0.04 * length, 0.14 * length, half, kerb))
    decks = []
    for index, floor in enumerate(floors):
        outline = _carrier_outline(size, max(below - index, 0) / max(below, 1))
        heavy = index == below
        made = deck(
            f"deck-{index + 1}",
            f"Deck {index + 1}",
            outline,
            floor,
            clear_height_m=size.clear_height_m if heavy else _CAR_HEIGHT_M,
            max_pressure_t_m2=3.0 if heavy else 0.3,
            areas=(casing,) if index >= below else (),
        )
        decks.append(made)
    door = Footprint((4.0, -half + 3.0), 30.0, 2 * LANDING_M, 7.0)
    ramps = [ramp("quarter-ramp", SHORE, decks[below].id, door)]
    middle = lanes[count // 2].y_m + CAR_LANE_M / 2
    for number, (lower, upper) in enumerate(pairwise(decks), start=1):
        name = f"ramp-{number}-{number + 1}"
        if number > below:
            ramps.append(_car_ramp(name, lower, upper, 0.45 * length, middle))
        else:
            ramps.append(_car_ramp(name, upper, lower, 0.45 * length + _DOWN_AHEAD_M, middle))
    return DeckLayout(tuple(decks), tuple(ramps), {one.id: lanes for one in decks})


def _main_deck(size: MainDeck, outline: Outline) -> Deck:
    return deck("main", "Main deck", outline, size.floor_m, clear_height_m=size.clear_height_m)


def _stern_ramp(width_m: float) -> Ramp:
    return ramp("stern-ramp", SHORE, "main", Footprint((0.0, 0.0), 0.0, LANDING_M, width_m))


def _upper_ramp_length_m(size: MainDeck) -> float:
    return min(RAMP_RUN * (size.clear_height_m + DECK_DEPTH_M), 0.35 * size.length_m)


def _two_freight_decks(size: MainDeck) -> tuple[Deck, Deck, list[Ramp], list[LaneStrip]]:
    """The ramp between them lies at the centre line, so that both sides can be loaded alike."""
    length, half = size.length_m, size.breadth_m / 2
    outline = symmetric((0, half), (0.82 * length, half), (length, 0.4 * half))
    count = math.floor(size.breadth_m / FREIGHT_LANE_M)
    width = math.floor(size.breadth_m / count * 50) / 50
    lanes = strips(count * width / 2, -count * width / 2, width)
    kerb, aft, fore = lanes[0].y_m - width / 2, 0.1 * length, _CASING_END * length
    casings = (
        obstacle("port-casing", box(aft, fore, half, kerb)),
        obstacle("starboard-casing", box(aft, fore, -half, -kerb)),
    )
    main = replace(_main_deck(size, outline), areas=casings)
    floor = size.floor_m + size.clear_height_m + DECK_DEPTH_M
    upper = deck(
        "upper", "Upper deck", outline, floor, clear_height_m=_FREIGHT_HEIGHT_M, areas=casings
    )
    place = Footprint((_TURNING_M, lanes[count // 2].y_m), 0.0, _upper_ramp_length_m(size), width)
    up = ramp("upper-ramp", main.id, upper.id, place, max_height_m=_FREIGHT_HEIGHT_M)
    return main, upper, [_stern_ramp(size.breadth_m), up], lanes


def _lower_hold(size: MainDeck, floor_m: float, lanes: list[LaneStrip]) -> tuple[Deck, Ramp]:
    """Between the wing tanks, with a hatch-covered ramp beside the one that leads up."""
    length = size.length_m
    inner = [lane for lane in lanes if abs(lane.y_m) < 0.28 * size.breadth_m]
    width = inner[0].width_m
    port, starboard = inner[0].y_m + width / 2, inner[-1].y_m - width / 2
    run = RAMP_RUN * (size.floor_m - floor_m)
    top = 0.22 * length
    outline = box(top + run / 2, 0.82 * length, starboard, port)
    hold = deck("hold", "Lower hold", outline, floor_m, clear_height_m=_FREIGHT_HEIGHT_M)
    middle = lanes[len(lanes) // 2 - 1]
    place = Footprint((top, middle.y_m), 0.0, run, width)
    return hold, ramp("hold-ramp", "main", hold.id, place, "covered", max_height_m=4.5)


def _car_panel(side: str, outline: Outline, clear_height_m: float) -> Panel:
    lowered = _CAR_HEIGHT_M + 0.2
    return Panel(
        id=f"{side}-panel",
        name=f"{side.capitalize()} panel",
        outline=outline,
        min_height_m=lowered,
        max_height_m=clear_height_m,
        levels_m=(lowered, clear_height_m),
        thickness_m=0.25,
        weight_t_m2=0.1,
        max_pressure_t_m2=0.3,
    )


def _carrier_outline(size: MainDeck, depth: float) -> Outline:
    """`depth` is 0 from the main deck up and 1 at the tank top, where the hull is finest."""
    length, half = size.length_m, size.breadth_m / 2
    if not depth:
        return symmetric((0, half), (0.85 * length, half), (length, 0.35 * half))
    half *= 1 - 0.2 * depth
    aft, fore = (0.12 + 0.12 * depth) * length, (0.95 - 0.1 * depth) * length
    shoulder = 0.14 * length
    return symmetric(
        (aft, 0.6 * half), (aft + shoulder, half), (fore - shoulder, half), (fore, 0.35 * half)
    )


def _car_ramp(name: str, near: Deck, far: Deck, fore_m: float, y_m: float) -> Ramp:
    """Two lanes wide. It leads forward from the deck that is nearer to the shore."""
    run = round(RAMP_RUN * abs(far.floor_m - near.floor_m), 1)
    place = Footprint((round(fore_m) - run, y_m), 0.0, run, 2 * CAR_LANE_M)
    return ramp(name, near.id, far.id, place, max_height_m=_CAR_HEIGHT_M)
