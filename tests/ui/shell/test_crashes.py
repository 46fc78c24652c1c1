"""The real program, in a process of its own, is killed at the worst moments."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from rostow_desktop import load_project, save_project
from tests.builders import example

HANG_S = 120


@pytest.fixture
def path(tmp_path):
    save_project(example("island-hops"), tmp_path / "ferry.rostow")
    return tmp_path / "ferry.rostow"


def killed_in(scene, path):
    """What the program said. It returns only when no process holds the program's pipes."""
    command = [sys.executable, "-m", "tests.ui.shell.crashing", scene, path]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    program = subprocess.Popen(command, cwd=Path(__file__).parents[3], **pipes, encoding="locale")
    with ThreadPoolExecutor() as reader:
        try:
            line = reader.submit(program.stdout.readline).result(HANG_S)
        finally:
            program.kill()
    _, complaints = program.communicate(timeout=HANG_S)
    assert "Traceback" not in complaints
    return json.loads(line)


def test_killed_in_mid_save(path):
    before = path.read_bytes()
    assert killed_in("saving", path) == "half written"
    assert path.read_bytes() == before
    question, name, _ = killed_in("recovering", path)
    assert "ferry.rostow" in question
    assert name == "Unsaved"


def test_killed_in_mid_solve(path):
    running, exit_statuses = killed_in("solving", path)
    assert (running, exit_statuses) == (True, [None, None])
    assert load_project(path) == example("island-hops")
    question, _, has_plan = killed_in("recovering", path)
    assert "did not close properly" in question
    assert has_plan


def test_an_unexpected_error_is_told_and_logged_and_the_work_is_kept(path, home):
    words = killed_in("failing", path)
    assert "a slip of ours" in words and "recovery file" in words and "Traceback" not in words
    assert words.endswith(str(home / "rostow.log"))
    assert "in failing" in (home / "rostow.log").read_text("utf-8")
    [kept] = (home / "recovery").glob("*.rostow")
    assert load_project(kept).ship.name == "Unsaved"
