from dataclasses import replace
from random import Random

import pytest
import shapely
from msgspec import structs

from rostow_desktop import check
from rostow_desktop.analysis.access import reachability as access
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import RampEnd
from tests import builders as b


def test_forgetting_rooms_to_save_memory_changes_no_verdict(monkeypatch):
    """The way past the unit that stays is 2.2 m wide."""
    breadths = {"A": 2.4, "B": 1.8, "C": 2.3, "D": 2.1}
    bookings = [b.booking(name, breadth_m=breadth) for name, breadth in breadths.items()]
    bookings.append(b.booking("STAYS", trip=(0, 2), breadth_m=3.8))
    project = b.project(bookings, b.ship([b.deck(b.box(0, -3, 60, 3))]), side_gap_m=0)
    places = [b.place(name, 30 + 6 * number, 0) for number, name in enumerate(breadths)]
    plan = b.plan(project, b.place("STAYS", 15, 1.1), *places)
    verdict = check(project, plan)
    assert [(fault.rule, fault.units[0][0]) for fault in verdict.faults] == [
        ("access", "A"),
        ("access", "C"),
    ]
    monkeypatch.setattr(access, "_MOST_CORNERS", 0)
    assert check(project, plan) == verdict


@pytest.mark.parametrize("seed", range(20))
def test_rows_taken_as_blocks_never_open_a_way_that_is_not_there(seed):
    chance = Random(seed)
    project = b.project([b.booking("C", count=30)], b.ship([b.deck(b.box(0, -6, 40, 6))]))
    places = [
        b.place(
            "C",
            8 + chance.choice((4.9, 5.2)) * chance.randrange(6),
            chance.choice((-4, -1.5, 1, 1.2, 4)),
            unit,
            angle_deg=chance.choice((0, 0, 0, 1, 90)),
        )
        for unit in range(chance.randrange(1, 30))
    ]
    stowage = Stowage(project, b.plan(project, *places))
    small = replace(stowage.cargo["C"], breadth_m=0.4)
    coarse, exact = (
        shapely.union_all(access.Roads(stowage, 0, stowage.legs[0], flag).rooms(0, small, "main"))
        for flag in (True, False)
    )
    assert exact.buffer(0.01).covers(coarse)


@pytest.mark.parametrize("end", [RampEnd(surface="main"), RampEnd(surface="gone", at=(1, 0))])
def test_an_unfinished_ramp_leads_nowhere(end):
    vessel = b.ship(ramps=[structs.replace(b.ramp("shore", "main"), end=end)])
    project = b.project([b.booking("C")], vessel)
    faults = check(project, b.plan(project, b.place("C", 10, 0))).faults
    assert {fault.rule for fault in faults} == {"project", "access"}


def test_a_ramp_may_end_just_off_the_floor():
    project = b.project([b.booking("C")], b.ship(ramps=[b.ramp("shore", "main", (-0.015, 0))]))
    assert check(project, b.plan(project, b.place("C", 10, 0))).sound
