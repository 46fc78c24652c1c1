"""Seeded random projects: odd outlines, tight stability, must-load cargo, crossing trips."""

from random import Random

import shapely

from rostow_desktop.model import Lane, PatrolGaps, Port, Ramp, RampEnd, replace
from tests import builders
from tests.builders import area, box, cargo_type

TYPES = (
    cargo_type("bike", 2.1, 0.8, 1.2, 0.25, 30),
    cargo_type("car", 4.55, 1.83, 1.55, 1.5, 100, lcg_m=2.0),
    cargo_type("ev", 4.7, 1.9, 1.62, 2.1, 125, tags=("ev",)),
    cargo_type("van", 5.9, 2.05, 2.5, 3.0, 150, lcg_m=2.4, side_gap_m=0.6),
    cargo_type("lorry", 9.0, 2.5, 3.6, 14, 340),
    cargo_type("trailer", 13.6, 2.55, 4.0, 26, 520),
    cargo_type("reefer", 13.6, 2.6, 4.0, 30, 640, tags=("reefer",)),
    cargo_type("digger", 8.4, 3.1, 3.2, 24, 600, pressure_t_m2=2.4, end_gap_m=0.8),
)


def random_project(seed, length_m=None, must_share=None):
    random = Random(seed)
    length = length_m or random.uniform(30, 75)
    half = random.uniform(4, 6) + length / 25
    decks = [_deck(random, index, length, half) for index in range(random.choice((1, 2, 2, 3)))]
    ramps = _ramps(random, decks, length)
    floor = sum(shapely.Polygon(deck.outline).area for deck in decks)
    tight = random.random() < 0.5
    vessel = builders.ship(
        decks,
        ramps,
        lcg_m=length * random.uniform(0.44, 0.5),
        lightweight_t=round(floor * 1.2),
        lightship_vcg_m=6.0,
        km_m=random.uniform(6.9, 7.6) if tight else 9.0,
        roll_radius_m=7,
        max_cargo_t=round(floor * random.uniform(0.25, 0.8)),
        max_roll_moment_tm=round(floor * (0.03 if tight else 1)),
        max_trim_moment_tm=round(floor * length * (0.005 if tight else 0.2)),
    )
    port_count = random.choice((2, 3, 3, 4, 5))
    must = random.choice((0.0, 0.1, 0.4)) if must_share is None else must_share
    made = builders.project(
        _bookings(random, port_count, floor, must, decks),
        vessel,
        TYPES,
        port_count,
        side_gap_m=random.choice((0.0, 0.2, 0.5)),
        end_gap_m=random.choice((0.15, 0.3, 0.6)),
        restow=random.random() < 0.2,
        confine_tags=random.choice(((), ("ev", "reefer"))),
        limit_mean_height=random.random() < 0.3,
        patrol_gaps=random.choice((None, PatrolGaps(every_m=random.uniform(15, 30), width_m=0.6))),
    )
    doors = [ramp.id for ramp in ramps if ramp.from_shore]
    ports = tuple(
        Port(name=f"Port {n + 1}", ramps=(doors[n % len(doors)],)) for n in range(port_count)
    )
    return replace(made, voyage=replace(made.voyage, ports=ports))


def _outline(random, length, half):
    """A tapered bow, and a side that may be stepped or notched; wound either way."""
    shoulder, nose = length * random.uniform(0.65, 0.9), half * random.uniform(0.4, 0.9)
    corners = [(0, -half), (shoulder, -half), (length, -nose), (length, nose), (shoulder, half)]
    if random.random() < 0.5:
        aft, fore = sorted(random.uniform(0.1, 0.6) * length for _ in range(2))
        depth = half - random.uniform(0.5, 3)
        corners += [
            (fore + 2, half),
            (fore + random.choice((0, 2)), depth),
            (aft, depth),
            (aft, half),
        ]
    corners = [(round(x, 2), round(y, 2)) for x, y in [*corners, (0, half)]]
    return tuple(corners[:: random.choice((1, -1))])


def _patch(random, length, half, most_length, most_breadth):
    x, y = random.uniform(0.25, 0.8) * length, random.uniform(-half, half - 1)
    sizes = x, y, x + random.uniform(0.6, most_length), y + random.uniform(0.6, most_breadth)
    return box(*(round(size, 2) for size in sizes))


def _areas(random, length, half):
    found = [
        area("obstacle", _patch(random, length, half, 9, 2.5), f"casing-{n}")
        for n in range(random.randint(0, 3))
    ]
    x = length * random.uniform(0.3, 0.7)
    zone = box(
        round(length * 0.1, 1), round(random.uniform(-half, 0), 1), round(length * 0.6, 1), half
    )
    options = [
        area("obstacle", ((x, 2.0), (x + 1, 1.2), (x + 2, 2.0), (x + 1, 2.9)), "diamond"),
        area("keep_clear", _patch(random, length, half, 6, 4)),
        area("limit", _patch(random, length, half, 15, 8), "beam", clear_height_m=2.4),
        area("limit", _patch(random, length, half, 15, 8), "hatch", max_pressure_t_m2=0.5),
        area(
            "zone",
            zone,
            accepts=("ev", "reefer"),
            max_units=random.choice((None, 5)),
            exclusive=random.random() < 0.2,
        ),
    ]
    return (*found, *(option for option in options if random.random() < 0.5))


def _deck(random, index, length, half):
    clear = 5.4 if index == 0 else random.choice((2.2, 2.8, 4.6))
    panels, lanes = (), ()
    if index == 0 and random.random() < 0.5:
        cuts = [round(length * share, 1) for share in (0.2, 0.42, 0.64)]
        levels = random.choice(((), (2.0, 2.9, 5.4)))
        panels = tuple(
            builders.panel(
                box(cuts[n], -half, cuts[n + 1], 0.5),
                f"panel-{n}",
                max_height_m=5.4,
                levels_m=levels,
                max_load_t=25,
            )
            for n in range(random.randint(1, 2))
        )
    if random.random() < 0.15:
        lanes = tuple(
            Lane(id=f"lane-{n}", y_m=3.1 * n, width_m=3.1, aft_m=0, fore_m=length)
            for n in range(-2, 3)
        )
    return builders.deck(
        _outline(random, length, half),
        f"deck-{index}",
        floor_m=(5.0, 10.8, 0.3)[index],
        clear_height_m=clear,
        max_pressure_t_m2=3.0 if index == 0 else random.choice((0.4, 1.0, 3.0)),
        max_load_t=random.choice((None, round(length * half * 0.6))),
        fire_patrol=index == 0,
        areas=_areas(random, length, half),
        panels=panels,
        lanes=lanes,
    )


def _ramps(random, decks, length):
    main = decks[0]
    ramps = [builders.ramp("shore", main.id, (random.choice((0, 1.5)), 0), "stern")]
    if random.random() < 0.3:
        ramps.append(builders.ramp("shore", main.id, (length - 1.5, 0), "bow"))
    for index, deck in enumerate(decks[1:]):
        ends = [
            RampEnd(
                surface=one.id,
                at=(round(length * random.uniform(0.05, 0.5), 1), random.uniform(-3, 1)),
            )
            for one in (random.choice(decks[: index + 1]), deck)
        ]
        limits = random.choice(({}, {"max_weight_t": 20}, {"width_m": 2.55}, {"max_height_m": 2.6}))
        ramps.append(Ramp(id=f"{deck.id}-ramp", start=ends[0], end=ends[1], **limits))
    ramps += [builders.ramp(main.id, p.id, (p.outline[0][0] + 1.5, -2)) for p in main.panels]
    return ramps


def _bookings(random, port_count, floor, must_share, decks):
    found = []
    lots = random.randint(2, 3 + 2 * port_count)
    for lot in range(lots):
        kind = random.choice(TYPES)
        first = random.randrange(port_count - 1)
        trip = first, random.randint(first + 1, port_count - 1)
        count = (
            int(
                random.uniform(0.2, 2)
                * floor
                * (port_count - 1) ** 0.5
                / lots
                / (kind.length_m * kind.breadth_m * 1.4)
            )
            + 1
        )
        surfaces = (decks[0].id,) if random.random() < 0.1 else ()
        if kind.weight_t > 10 and random.random() < 0.4:
            for number in range(count):
                own = {"weight_t": round(kind.weight_t * random.uniform(0.4, 1.3), 1)}
                if lot % 3 == 0:
                    own["length_m"] = round(kind.length_m * random.uniform(0.9, 1.05), 2)
                found.append(
                    builders.booking(
                        f"W{lot}-{number}",
                        kind.id,
                        1,
                        trip,
                        random.random() >= must_share / 2,
                        **own,
                    )
                )
        elif random.random() < must_share:
            found.append(
                builders.booking(f"M{lot}", kind.id, count // 3 + 1, trip, False, surfaces=surfaces)
            )
        else:
            found.append(
                builders.booking(f"B{lot}", kind.id, min(count, 400), trip, surfaces=surfaces)
            )
    return found
