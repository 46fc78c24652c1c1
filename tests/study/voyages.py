"""A small ferry on which each fire measure binds."""

from rostow_desktop.model import PatrolGaps
from tests.builders import area, booking, box, deck, project, ship

ZONE = area("zone", box(0, -3, 11, 0), accepts=("ev", "reefer"))


def ferry(bookings=None, areas=(ZONE,), fire_patrol=True, **rules):
    """Two lanes of four cars each; the zone takes two."""
    offered = bookings or [booking("E", "ev", 8), booking("C", "car", 8), booking("L", "lorry", 1)]
    vessel = ship([deck(box(0, -3, 20.5, 3), areas=tuple(areas), fire_patrol=fire_patrol)])
    return project(offered, vessel, **rules)


def patrolled(**changes):
    return ferry(patrol_gaps=PatrolGaps(every_m=10, width_m=2), **changes)
