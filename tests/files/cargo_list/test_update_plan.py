"""`rostow import`, and what a change of bookings does to the plan."""

from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.cli.main import main
from rostow_desktop.files.cargo_library import starter_types
from rostow_desktop.files.cargo_list import compare
from rostow_desktop.files.cargo_list.update_plan import with_bookings
from rostow_desktop.files.project_file import load_project, save_project
from rostow_desktop.model import replace
from tests import builders as b

A, B = b.booking("A", count=3), b.booking("B", "ev", trip=(0, 2))
PLACES = (
    b.place("A", 2.5, 1.5),
    b.place("A", 7.5, 1.5, 1),
    b.place("A", 12.5, 1.5, 2, loaded=True),
    b.place("B", 17.5, -1.5, pinned=True),
)
BARE = b.project([A, B])
PLANNED = replace(BARE, plan=b.plan(BARE, *PLACES))


def test_fewer_units_keep_the_loaded_one():
    plan = with_bookings(PLANNED, [replace(A, count=1), B]).plan
    assert plan.legs[0].units == (replace(PLACES[2], unit=0), PLACES[3])
    assert plan.revenue == 340


def test_a_renamed_booking_keeps_its_place_and_a_removed_one_leaves():
    after = with_bookings(PLANNED, [replace(B, id="C")], {"B": "C"})
    assert [leg.units for leg in after.plan.legs] == [(replace(PLACES[3], booking="C"),)] * 2
    assert check(after, after.plan).sound


def test_a_changed_trip_keeps_the_place_and_outdates_the_plan():
    after = with_bookings(PLANNED, [replace(A, load_port=1, discharge_port=2), B])
    assert after.plan.legs[0].units == PLACES[3:]
    assert [unit.pose for unit in after.plan.legs[1].units] == [unit.pose for unit in PLACES]
    assert not any(unit.loaded for unit in after.plan.legs[1].units)
    assert check(after, after.plan).out_of_date


def test_the_same_bookings_change_nothing():
    assert with_bookings(PLANNED, [A, B]) == PLANNED


def test_the_report_of_changes():
    changes = compare(PLANNED, [replace(B, weight_t=2.5, discharge_port=1), b.booking("C")])
    assert changes.added == {"C": "1 × Car, Port 1 to Port 2"}
    assert changes.changed == {"B": "discharge port Port 3 → Port 2; weight as type → 2.5 t"}
    assert changes.removed["A"].endswith("MARKED AS LOADED")


def run_import(tmp_path, text, *options):
    save_project(PLANNED, project := tmp_path / "ship.rostow")
    (cargo := tmp_path / "list.csv").write_text(text, "utf-8")
    return main(["import", str(project), str(cargo), "-o", str(project), *options]), project


def test_the_command_reports_and_keeps_places(tmp_path, capsys):
    text = "Ref,Type,From,To,Scale\nB,ev,Port 1,Port 3,2100\nC,HGV,Port 1,Port 2,\n"
    status, path = run_import(tmp_path, text, "--column", "Scale=weight:kg", "--type", "hgv=lorry")
    project = load_project(path)
    assert status == 0 and project.voyage.bookings[0].weight_t == 2.1
    assert project.plan.legs[0].units == PLACES[3:]
    assert "1 added, 1 changed, 1 removed" in capsys.readouterr().out


def test_a_failed_import_changes_nothing(tmp_path, capsys):
    status, path = run_import(tmp_path, "Ref,Type,From,To\nB,ev,Port 1,Oslo\n")
    assert status == 2 and load_project(path) == PLANNED
    assert (
        'list.csv: row 2, column D (To): the voyage has no port "Oslo"' in capsys.readouterr().err
    )


def test_the_library_gives_no_prices_until_the_user_does():
    car = next(kind for kind in starter_types() if kind.id == "car")
    project = replace(b.project([A]), cargo_types=(car,))
    assert not project.priced
    assert replace(project, cargo_types=(replace(car, revenue_per_leg=1),)).priced
    assert with_bookings(project, [replace(A, revenue=200)]).priced
