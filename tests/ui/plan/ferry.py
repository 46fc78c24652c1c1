"""A small ferry with a hand-made plan, in which every unit has a known place."""

from rostow_desktop.model import replace
from tests import builders as b


def ferry(**rules):
    """LONG stays at the bow for both legs, SHORT leaves at port 2, and LATE boards there."""
    main = b.deck(b.box(0, -6, 40, 6), panels=(b.panel(b.box(10, 0, 20, 6)),))
    upper = b.deck(b.box(0, -6, 40, 6), id="upper", floor_m=8.5, clear_height_m=2.2)
    ramps = [b.ramp("shore", "main"), b.ramp("main", "upper"), b.ramp("main", "panel", (11, 3))]
    bookings = [
        b.booking("LONG", count=2, trip=(0, 2), registration="AB 12-345"),
        b.booking("SHORT", "lorry", trip=(0, 1)),
        b.booking("LATE", trip=(1, 2)),
        b.booking("SPARE", trip=(0, 1)),
    ]
    project = b.project(bookings, b.ship([main, upper], ramps, lightweight_t=3000), **rules)
    plan = b.plan(
        project,
        b.place("LONG", 37.5, 4.75),
        b.place("LONG", 37.5, -4.75, unit=1),
        b.place("SHORT", 25, -4.5),
        b.place("LATE", 25, 4.75),
    )
    return replace(project, plan=replace(plan, basis=project.fingerprint()))


def poses(project, booking, unit=0):
    """One for each leg on which it is aboard."""
    return [p.pose for leg in project.plan.legs for p in leg.units if p.key == (booking, unit)]
