"""A two-deck ship with the driving rule on, and routes for it that are worked out by hand."""

from rostow_desktop.analysis.driving.routing import with_routes
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import Move, PortRoutes, Ramp, RampEnd, Stage, replace
from tests import builders as make

HULL = make.box(0, -6, 60, 6)
STERN = Ramp(
    id="stern",
    start=RampEnd(surface="shore"),
    end=RampEnd(surface="main", at=(2, 0), heading_deg=0),
    width_m=12,
)
UP = Ramp(
    id="up",
    start=RampEnd(surface="main", at=(10, -4), heading_deg=180),
    end=RampEnd(surface="upper", at=(35, -4), heading_deg=0),
    width_m=3.5,
)
BOOKINGS = (make.booking("C", count=40), make.booking("L", "lorry", count=20))


def two_decks(*areas, ramps=(STERN, UP), bookings=BOOKINGS, hull=HULL, **changes):
    """`areas` are on the main deck."""
    decks = [make.deck(hull, areas=areas), make.deck(hull, "upper")]
    vessel = make.ship(decks, ramps, **{"lightweight_t": 3000, **changes})
    return make.project(bookings, vessel, driving=True)


def stage(ramp, *steps, start=None):
    return Stage(ramp=ramp, start=start, steps=steps)


def move(placement, *stages):
    return Move(booking=placement.booking, unit=placement.unit, stages=stages)


def straight_astern(placement):
    """For a unit on the main deck that faces forward."""
    return move(placement, stage("stern", (-placement.x_m - 4, 0)))


def stowed(project, placements, *moves):
    """One leg, with `moves` in the order of discharge and the other way round for loading."""
    routes = PortRoutes(load=moves[::-1]), PortRoutes(discharge=moves)
    return Stowage(project, replace(make.plan(project, *placements), routes=routes))


def searched(project, *placements):
    return with_routes(Stowage(project, make.plan(project, *placements)))


def pocket(length_m):
    """Two casings on the port side, with a slot between them whose middle is at 35 m."""
    ends = 35 - length_m / 2, 35 + length_m / 2
    aft, fore = make.box(15, 3, ends[0], 6), make.box(ends[1], 3, 55, 6)
    return two_decks(make.area("obstacle", aft, "aft"), make.area("obstacle", fore, "fore"))
