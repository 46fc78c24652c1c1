"""A small ship that may carry dangerous goods, and bookings of them."""

from rostow_desktop.model import Goods, Imdg, imdg, replace
from tests import builders as b

EVERY_CLASS = imdg.tables().classes
REEFER = replace(b.LORRY, id="reefer", name="Reefer", tags=("reefer",))
HULL = b.box(0, -9, 90, 9)


def goods(dg_class, **fields):
    """Declared in full, and free to stand anywhere unless the fields say otherwise."""
    usual = {"category": "01" if dg_class.startswith("1") else "A", "flashpoint_c": 60}
    return Goods(dg_class=dg_class, **usual | fields)


def dangerous(id, *items, closed=True, **fields):
    """Each item is goods, or just their class."""
    items = tuple(goods(item) if isinstance(item, str) else item for item in items)
    return b.booking(id, "lorry", goods=items, closed=closed, **fields)


def carrier(fire_tight=True, main_classes=EVERY_CLASS):
    """Three decks. The top one is weather deck aft of 70 m, and the hold permits nothing."""
    open_air = b.area("zone", b.box(0, -9, 70, 9), "open", weather_deck=True)
    decks = [
        b.deck(HULL, "hold", floor_m=1),
        b.deck(HULL, "main", floor_m=7, dg_classes=main_classes, fire_tight=fire_tight),
        b.deck(HULL, "top", floor_m=13, dg_classes=EVERY_CLASS, areas=(open_air,)),
    ]
    decks[2] = replace(decks[2], fire_tight=fire_tight)
    ramps = [b.ramp("shore", "main"), b.ramp("main", "top"), b.ramp("main", "hold")]
    return b.ship(decks, ramps, lightweight_t=50_000, lcg_m=45)


def voyage(*bookings, passengers=12, vessel=None, **rules):
    rule = None if passengers is None else Imdg(passengers=passengers)
    return b.project(bookings, vessel or carrier(), (b.CAR, b.LORRY, REEFER), imdg=rule, **rules)


def planned(project, *placements):
    return replace(project, plan=replace(b.plan(project, *placements), basis=project.fingerprint()))
