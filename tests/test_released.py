"""Every name, command, flag and file of version 0.1.0, used as that version documents it.

The files in `data/released` were saved by that version. Never write them again, and never change
a test here to suit the code: each is a promise to users' scripts.
"""

import json
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from openpyxl import Workbook
from pypdf import PdfReader

import rostow_desktop as rostow
from rostow_desktop.cli.main import main

RELEASED = Path(__file__).parent / "data" / "released"
QUICK = ["--iterations", "2", "--workers", "1"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copytree(RELEASED, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def read(name):
    return json.loads(Path(name).read_bytes())


def holds(saved, original):
    """Whether all of `original` is in `saved`, which may have more fields."""
    if isinstance(original, dict):
        return all(name in saved and holds(saved[name], part) for name, part in original.items())
    if isinstance(original, list):
        return len(saved) == len(original) and all(map(holds, saved, original))
    return saved == original


@pytest.mark.parametrize("name", ["ferry.rostow", "every-field.rostow"])
def test_a_saved_project_opens_whole_and_its_plan_stays_current(name):
    project = rostow.load_project(name)
    assert project.plan.basis and not rostow.check(project, project.plan).out_of_date
    rostow.save_project(project, "again.rostow")
    assert holds(read("again.rostow"), read(name))


def test_the_python_names():
    project = rostow.load_project(path="ferry.rostow")
    assert project.voyage.bookings[2].load_port == 1
    assert project.voyage.bookings[2].discharge_port == 2
    assert (project.ship.ramps[0].start.surface, project.ship.ramps[0].end.at) == ("shore", (1, 0))
    settings = rostow.Settings(
        time_limit_s=None,
        seed=2,
        iteration_limit=2,
        workers=1,
        method="anytime",
        distance_cost=0,
        blocking_cost=None,
        few_changes=False,
    )
    assert rostow.Settings().time_limit_s == 10
    heard = []
    result = rostow.solve(
        project=project, settings=settings, on_progress=heard.append, stop=threading.Event()
    )
    assert result.sound and result.verdict.revenue == result.plan.revenue > 0
    assert result.ending in ("finished", "time") and result.elapsed_s > 0
    assert (list(result.notes), result.bound, result.gap) == ([], None, None)
    better = [progress for progress in heard if progress.plan][-1]
    assert better.verdict.sound and better.revenue == result.plan.revenue
    assert better.elapsed_s > 0 and 0 <= better.fraction <= 1
    rostow.save_plan(plan=result.plan, path="plan.json")
    assert rostow.load_plan(path="plan.json") == result.plan
    rostow.save_project(project=project, path="copy.rostow")
    with pytest.raises(rostow.InputError):
        rostow.load_project("absent.rostow")


def test_the_verdict_and_its_faults():
    project, tree = rostow.load_project("ferry.rostow"), read("ferry-plan.json")
    verdict = rostow.check(project=project, plan=rostow.load_plan("ferry-plan.json"))
    assert (verdict.sound, verdict.incomplete, verdict.out_of_date) == (True, False, False)
    assert (verdict.revenue, list(verdict.faults)) == (tree["revenue"], [])
    for leg in tree["legs"]:
        leg["units"] = []
    Path("empty.json").write_text(json.dumps(tree), "utf-8")
    verdict = rostow.check(project, rostow.load_plan("empty.json"))
    [fault] = verdict.faults
    assert verdict.incomplete and fault.rule == "must-load" and str(fault).startswith("M ")
    assert main(["check", "ferry.rostow", "empty.json"]) == 1


def test_check_and_its_exit_statuses(capsys):
    assert main(["check", "ferry.rostow", "ferry-plan.json"]) == 0
    assert capsys.readouterr().out.startswith("Sound")
    assert main(["check", "ferry.rostow", "absent.json"]) == 2
    assert "absent.json" in capsys.readouterr().err


@pytest.mark.parametrize(
    "flags",
    [
        ["--time-limit", "100", "--seed", "3", "--method", "anytime", "--distance-cost", "0.01"],
        ["--blocking-cost", "100000"],
        ["--few-changes"],
        ["--method", "exact"],
    ],
)
def test_solve(flags):
    assert main(["solve", "ferry.rostow", "--output", "plan.json", *QUICK, *flags]) == 0
    assert main(["check", "ferry.rostow", "plan.json"]) == 0


@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
def test_writing_the_model(name):
    assert main(["solve", "ferry.rostow", "--write-model", name]) == 0
    assert Path(name).stat().st_size > 0


@pytest.mark.parametrize("name", ["list.csv", "list.xlsx"])
def test_import(name):
    rows = [["Liste"], ["Booking", "Type", "From", "To", "Last"], ["Ż1", "PKW", "A", "B", "1,250"]]
    book = Workbook()
    sheet = book.create_sheet("Cargo")
    for row in rows:
        sheet.append(row)
    book.save("list.xlsx")
    Path("list.csv").write_text("\n".join(map(";".join, rows)), "cp1250")
    flags = ["--encoding", "cp1250", "-v"] if name == "list.csv" else ["--sheet", "Cargo"]
    flags += ["--heading-row", "2", "--decimal", ",", "--column", "Last=weight:t", "--verbose"]
    flags += ["--type", "PKW=car", "--port", "A=Port 1", "--port", "B=Port 2"]
    assert main(["import", "ferry.rostow", name, "-o", "new.rostow", *flags]) == 0
    [booking] = rostow.load_project("new.rostow").voyage.bookings
    assert (booking.id, booking.type, booking.weight_t) == ("Ż1", "car", 1.25)


@pytest.mark.parametrize(
    ("words", "width"),
    [
        (["ferry-plan.json"], 842),
        (["--paper", "a3", "--legs", "1,2", "--crew"], 1191),
        (["--paper", "letter"], 792),
    ],
)
def test_pdf(qapp, words, width):
    assert main(["pdf", "ferry.rostow", *words, "-o", "plan.pdf"]) == 0
    assert round(PdfReader("plan.pdf").pages[0].mediabox.width) == width


def test_study(qapp):
    flags = ["--voyages", "1", "--timed", "0", "--time-limit", "100", "--iterations", "2"]
    flags += ["--demand", "2", "--seed", "2", "--jobs", "2"]
    assert main(["study", "ferry.rostow", "-o", "study", *flags]) == 0
    tables = {"summary", "revenue", "bookings", "payloads", "regression"}
    assert {path.stem for path in Path("study").glob("*.csv")} == tables


def test_the_program_and_its_version():
    command = [sys.executable, "-m", "rostow_desktop", "--version"]
    assert subprocess.run(command, capture_output=True, check=True).stdout.startswith(b"Rostow ")
