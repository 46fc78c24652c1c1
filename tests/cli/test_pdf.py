import os
import shutil
import subprocess
import sys

import pypdf
import pytest

from rostow_desktop.cli.main import main
from rostow_desktop.resources import examples
from tests.example_plans import plan_path

PROJECT, PLAN = str(examples()["island-hops"]), str(plan_path("island-hops"))


def test_it_prints_with_no_display(tmp_path):
    bare = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    bare.pop("QT_QPA_PLATFORM", None)
    words = ["pdf", PROJECT, PLAN, "-o", "plan.pdf", "--paper", "A3", "--legs", "2,4", "--crew"]
    command = [sys.executable, "-m", "rostow_desktop", *words]
    subprocess.run(command, env=bare, cwd=tmp_path, check=True)
    first = pypdf.PdfReader(tmp_path / "plan.pdf").pages[0]
    assert first.mediabox.width == 1191
    assert "Legs: 2, 4 only; crew copy" in " ".join(first.extract_text().split())


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ([PLAN, "-o", "missing/plan.pdf"], "missing/plan.pdf: cannot be written"),
        ([PLAN, "-o", "plan.pdf", "--legs", "9"], "has no leg 9"),
        (["-o", "plan.pdf"], "holds no plan"),
        ([PROJECT, "-o", "plan.pdf"], "island-hops.rostow"),
    ],
)
def test_a_failure_says_why_and_leaves_no_file(qapp, tmp_path, monkeypatch, capsys, words, reason):
    monkeypatch.chdir(tmp_path)
    assert main(["pdf", PROJECT, *words]) == 2
    assert reason in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_the_plan_is_not_overwritten_by_its_own_print(qapp, tmp_path, capsys):
    plan = str(shutil.copy(PLAN, tmp_path / "plan.json"))
    assert main(["pdf", PROJECT, plan, "-o", plan]) == 2
    assert "is an input file" in capsys.readouterr().err
