"""`rostow routes`, and routes in plan files."""

import json
from pathlib import Path

import pytest

from rostow_desktop import InputError, load_plan, load_project, save_plan, save_project
from rostow_desktop.cli.main import main
from rostow_desktop.model import replace
from tests import builders as make
from tests.analysis.driving.ships import searched, two_decks

SHIP = two_decks()
CARS = [make.place("C", x, -4, unit, "upper") for unit, x in enumerate((55, 50, 45))]
COMMAND = ["routes", "ship.rostow", "plan.json", "-o", "routes.json"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_project(SHIP, "ship.rostow")
    save_plan(make.plan(SHIP, *CARS), "plan.json")


def read(name):
    return json.loads(Path(name).read_text(encoding="utf-8"))


def write(name, tree):
    Path(name).write_text(json.dumps(tree), encoding="utf-8")


def test_a_plan_with_no_routes_gets_them_in_the_order_of_work():
    assert main(COMMAND) == 0 and main(["check", "ship.rostow", "plan.json"]) == 0
    routes = read("routes.json")
    assert (routes["format"], routes["version"]) == ("rostow-routes", 1)
    units = [{job: [m["unit"] for m in port[job]] for job in port} for port in routes["ports"]]
    assert units == [{"discharge": [], "load": [0, 1, 2]}, {"discharge": [2, 1, 0], "load": []}]
    stages = routes["ports"][0]["load"][0]["stages"]
    assert [sorted(stage) for stage in stages] == [["ramp", "steps"], ["ramp", "start", "steps"]]
    write("plan.json", read("plan.json") | {"routes": routes["ports"]})
    assert len(load_plan("plan.json").routes[1].discharge) == 3


def test_a_unit_with_no_route_is_named_and_left_out(capsys):
    save_plan(make.plan(SHIP, *CARS, make.place("C", 90, 0, 3)), "plan.json")
    assert main(COMMAND) == 1
    assert "C/4 on Main: no route found for its loading" in capsys.readouterr().err
    assert len(read("routes.json")["ports"][0]["load"]) == 3


def test_it_needs_the_rule_and_overwrites_no_input(capsys):
    assert main([*COMMAND[:-1], "plan.json"]) == 2 and load_plan("plan.json").legs
    save_project(replace(SHIP, rules=replace(SHIP.rules, driving=False)), "ship.rostow")
    assert main(COMMAND) == 2 and "driving rule, which is off" in capsys.readouterr().err


def test_saved_routes_come_back_and_a_shared_stage_is_written_once():
    plan = searched(SHIP, *CARS).plan
    save_plan(plan, "plan.json")
    save_project(replace(SHIP, plan=plan), "ship.rostow")
    assert load_plan("plan.json") == plan == load_project("ship.rostow").plan
    assert len(read("plan.json")["routes"]["stages"]) == len(CARS) + 1


@pytest.mark.parametrize(
    ("stage", "cause"),
    [
        (["stern", 0, None, []], "stage 0 is used before it is given"),
        (["stern", None, None, [1]], "a step with no curvature"),
        (["stern", None, None, ["far", 0]], "routes: stages no. 1"),
    ],
)
def test_damaged_routes_are_refused_with_the_cause(stage, cause):
    write("plan.json", read("plan.json") | {"routes": {"stages": [stage], "ports": []}})
    with pytest.raises(InputError, match=cause):
        load_plan("plan.json")
