"""`rostow solve` and `rostow check`: what they write, say and return."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from rostow_desktop import load_plan, save_plan, save_project
from rostow_desktop.cli.main import main
from rostow_desktop.model import replace
from tests.builders import booking, deck, place, plan, project, ship

QUICK = ["--iterations", "5", "--workers", "1"]
CARS = project([booking("B1", count=3)])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_project(CARS, "ship.rostow")


def test_solve_writes_a_plan_that_check_passes(capsys):
    assert main(["solve", "ship.rostow", "-o", "plan.json", *QUICK]) == 0
    verdict, _, tally = capsys.readouterr().out.partition(" 3 of 3 units, ")
    assert verdict.startswith("Sound plan. Turning not checked.") and "revenue 300" in tally
    assert main(["check", "ship.rostow", "plan.json"]) == 0
    assert capsys.readouterr().out == f"{verdict} Revenue 300.\n"


def test_check_lists_each_broken_rule(capsys):
    save_plan(
        plan(CARS, place("B1", 5, 0), place("B1", 6, 0, 1), place("B1", 30, 0, 2)), "plan.json"
    )
    assert main(["check", "ship.rostow", "plan.json"]) == 1
    rules = [line.split(":")[0] for line in capsys.readouterr().out.splitlines()]
    assert rules == ["place", "overlap", "access", "access", "Not sound"]


def test_an_incomplete_plan_is_written_and_gives_status_1(capsys):
    bookings = [booking("B1", count=3), booking("B004", "lorry", optional=False, height_m=5.5)]
    save_project(project(bookings), "ship.rostow")
    assert main(["solve", "ship.rostow", "-o", "plan.json", *QUICK]) == 1
    assert "B004 is 5.5 m high" in capsys.readouterr().err
    assert (load_plan("plan.json").incomplete, load_plan("plan.json").revenue) == (True, 300)


def test_a_deck_that_no_ramp_reaches_gives_a_warning(capsys):
    save_project(project([], ship([deck(), deck(id="attic", floor_m=9)])), "ship.rostow")
    assert main(["solve", "ship.rostow", "-o", "plan.json", *QUICK]) == 0
    assert re.search("warning: .*Attic", capsys.readouterr().err)


def test_progress_is_shown_on_a_terminal(capsys, monkeypatch):
    monkeypatch.setattr("rostow_desktop.cli.solve.is_terminal", lambda stream: True)
    main(["solve", "ship.rostow", "-o", "plan.json", *QUICK])
    assert re.search(r"\r\[[#.]+\] .* revenue 300", capsys.readouterr().err)


def test_the_model_can_be_written_without_planning():
    assert main(["solve", "ship.rostow", "--write-model", "model.lp"]) == 0
    assert Path("model.lp").read_text("utf-8").startswith("Maximize")


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (lambda tree: tree["voyage"]["bookings"][0].update(type="barge"), '"B1".*"barge"'),
        (
            lambda tree: tree["voyage"]["bookings"][0].update({"from": 1, "to": 0}),
            '"B1".*discharge',
        ),
        (lambda tree: tree["voyage"]["bookings"][0].update(count=10**9), '"B1".*count'),
        (lambda tree: tree["cargo_types"][0].update(length_m=-4), '"car".*length_m'),
        (lambda tree: tree["cargo_types"][0].update(breadth_m=0.01), '"car".*breadth_m'),
        (lambda tree: tree["ship"].update(km_m=float("nan")), "km_m"),
        (
            lambda tree: tree["ship"]["decks"][0].update(outline=[[0, 0], [9, 3], [9, 0], [0, 3]]),
            '"main".*crosses',
        ),
        (
            lambda tree: tree["ship"]["decks"][0].update(outline=[[0, 0], [9e4, 0], [0, 9e3]]),
            '"main".*metres',
        ),
        (lambda tree: tree.update(version=2), "newer"),
    ],
)
def test_bad_input_names_the_file_and_the_item(capsys, change, named):
    tree = json.loads(Path("ship.rostow").read_text("utf-8"))
    change(tree)
    Path("ship.rostow").write_text(json.dumps(tree), "utf-8")
    assert main(["solve", "ship.rostow", "-o", "plan.json"]) == 2
    assert re.search(f"ship.rostow: .*{named}", capsys.readouterr().err)
    assert not Path("plan.json").exists()


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["-o", "ship.rostow"], "overwrite the project"),
        (["-o", "missing/plan.json"], "cannot be written"),
        (["-o", "plan.json", "--few-changes"], "has a plan"),
        ([], "-o PLAN"),
    ],
)
def test_a_job_that_cannot_end_well_is_refused_at_once(capsys, words, said):
    assert main(["solve", "ship.rostow", *words]) == 2
    assert said in capsys.readouterr().err


@pytest.mark.parametrize("limit", ["nan", "-1", "soon"])
def test_a_bad_time_limit_is_a_usage_error(limit):
    with pytest.raises(SystemExit, match="2"):
        main(["solve", "ship.rostow", "-o", "plan.json", "--time-limit", limit])


def test_the_documented_python_runs_as_a_script():
    page = (Path(__file__).parents[2] / "docs" / "commands.md").read_text(encoding="utf-8")
    script = re.search(r"```python\n(.*?)```", page, re.DOTALL)[1]
    Path("script.py").write_text(script.replace("time_limit_s=10", "time_limit_s=600"), "utf-8")
    ran = subprocess.run(
        [sys.executable, "script.py"], capture_output=True, check=True, encoding="locale"
    )
    assert (ran.stdout.strip(), load_plan("plan.json").revenue) == ("True 300.0", 300)


def test_few_changes_says_that_it_is_not_planned_by_the_exact_method(capsys):
    save_project(replace(CARS, plan=plan(CARS, place("B1", 5, 0))), "ship.rostow")
    words = ["solve", "ship.rostow", "-o", "plan.json", "--few-changes", *QUICK]
    for method in ("exact", "anytime"):
        assert main([*words, "--method", method]) == 0
        assert ("exact method cannot" in capsys.readouterr().out) == (method == "exact")
