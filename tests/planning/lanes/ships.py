"""Small ships with the driving rule on, and the lane planners run in this process."""

from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import Lane, Ramp, RampEnd, replace
from rostow_desktop.planning.common.messages import Round
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.lanes.replanning.replanner import LaneReplanner
from rostow_desktop.planning.lanes.search import LaneSearch
from tests import builders as make
from tests.planning.planners import best_offer

# Its cell is 14 m by 3 m.
TRAILER = make.cargo_type("trailer", 13.7, 2.5, 4.0, 25, 600, turning_radius_m=3.0)
REEFER = replace(make.LORRY, id="reefer", name="Reefer", tags=("reefer",))
TYPES = make.CAR, make.EV, make.LORRY, TRAILER, REEFER


def door(at=(1, 0), heading_deg=0, width_m=12, id="stern"):
    end = RampEnd(surface="main", at=at, heading_deg=heading_deg)
    return Ramp(id=id, start=RampEnd(surface="shore"), end=end, width_m=width_m)


def painted(length_m=60, lanes=4, **changes):
    """A deck with lanes 3 m wide."""
    half = 1.5 * lanes
    ys = (half - 1.5 - 3 * number for number in range(lanes))
    marks = tuple(Lane(id=f"L{y}", y_m=y, width_m=3, aft_m=0, fore_m=length_m) for y in ys)
    return make.deck(make.box(0, -half, length_m, half), lanes=marks, **changes)


def voyage(bookings, deck=None, ramps=None, ship=None, **rules):
    """`ship` has changes to the ship's particulars."""
    particulars = {"lightweight_t": 5000, "lcg_m": 30, "min_roll_period_s": 2, **(ship or {})}
    vessel = make.ship([deck or painted()], ramps or [door()], **particulars)
    return make.project(bookings, vessel, TYPES, **{"driving": True, **rules})


def must(id, type="lorry", count=1, trip=(0, 1), **fields):
    return make.booking(id, type, count, trip, optional=False, **fields)


def offer_of(planner, project, steps=4):
    said = []
    planner(project, Settings(), said.append).play(Round(1, (), (0, 1), None, steps, True, None))
    # Of equal offers the last has the fullest notes.
    return best_offer(said[::-1])


def planned(project, steps=4, planner=LaneSearch):
    """A plan in which the checker, asked afresh, finds no breach. It searches for no route."""
    plan = offer_of(planner, project, steps).plan()
    assert judge(Stowage(project, plan)).breaches == ()
    return plan


def replanned(project):
    return planned(project, planner=LaneReplanner)


def with_panel(*bookings):
    main = painted(panels=(make.panel(make.box(25, -6, 60, 6), levels_m=(2.2, 5.0)),))
    ends = (
        RampEnd(surface="main", at=(12, 0), heading_deg=180),
        RampEnd(surface="panel", at=(26, 0), heading_deg=0),
    )
    return voyage(bookings, main, [door(), Ramp(id="up", start=ends[0], end=ends[1], width_m=3)])
