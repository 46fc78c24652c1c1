from rostow_desktop import check
from rostow_desktop.analysis.access import reachability as access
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
