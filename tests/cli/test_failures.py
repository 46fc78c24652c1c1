"""How a command ends when something other than its input goes wrong."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from rostow_desktop.cli import qt_libraries
from rostow_desktop.cli.main import main
from rostow_desktop.files.terminal import is_terminal
from rostow_desktop.resources import examples

PLAN = Path(__file__).parents[1] / "data" / "island-hops-plan.json"
CHECK = ["check", examples()["island-hops"], PLAN]
FAILING = """
import sys
from rostow_desktop.cli import check, main
def run(arguments):
    raise {error}
check.run = run
sys.exit(main.main())
"""


def rostow(start, home, **pipes):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | pipes
    environment = os.environ | {"ROSTOW_HOME": str(home), "PYTHONUTF8": "1"}
    command = [sys.executable, *start, *CHECK]
    return subprocess.run(command, env=environment, encoding="utf-8", timeout=120, **pipes)


def failing(error, home):
    return rostow(["-c", FAILING.format(error=error)], home)


@pytest.mark.parametrize(
    ("error", "words"), [("KeyError('odd')", "KeyError: 'odd'"), ("MemoryError", "out of memory")]
)
def test_an_unexpected_error_is_a_message_and_a_log(tmp_path, error, words):
    done, log = failing(error, tmp_path / "new"), tmp_path / "new" / "rostow.log"
    assert done.returncode == 70
    assert words in done.stderr and f"are in {log}" in done.stderr
    assert "Traceback" not in done.stderr
    assert "Traceback" in log.read_text("utf-8")


def test_a_log_that_cannot_be_written_is_not_promised(tmp_path):
    (tmp_path / "file").touch()
    done = failing("KeyError", tmp_path / "file")
    assert "could not be written" in done.stderr and "Traceback" not in done.stderr


def test_an_interruption_is_quiet(tmp_path):
    done = failing("KeyboardInterrupt", tmp_path)
    assert (done.returncode, done.stderr, list(tmp_path.iterdir())) == (130, "", [])


@pytest.mark.parametrize("buffering", [[], ["-u"]])
def test_a_closed_pipe_is_quiet(tmp_path, buffering):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        done = rostow([*buffering, "-m", "rostow_desktop"], tmp_path, stdout=pipe)
    assert (done.returncode, done.stderr, list(tmp_path.iterdir())) == (141, "", [])


def test_nul_is_no_terminal():
    script = "import sys, rostow_desktop.files.terminal as t; print(t.is_terminal(sys.stderr))"
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    assert subprocess.run([sys.executable, "-c", script], **streams).stdout.strip() == b"False"
    assert not is_terminal(None)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems bring their own libraries")
def test_a_missing_library_is_named_before_qt_can_abort(monkeypatch, capsys):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setitem(qt_libraries.WINDOW_LIBRARIES, "libxcb-absent.so.4", "libxcb-absent4")
    assert main([]) == 2
    said = capsys.readouterr().err
    assert "libxcb-absent.so.4" in said and "apt-get install" in said and "libxcb-absent4" in said


@pytest.mark.skipif(sys.platform != "linux", reason="only X11 has displays")
def test_a_display_that_does_not_answer_is_named(monkeypatch, capsys):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setenv("DISPLAY", "no display")
    monkeypatch.setattr("rostow_desktop.cli.window.missing", lambda libraries: {})
    assert main([]) == 2
    assert 'the display "no display" does not answer' in capsys.readouterr().err


@pytest.mark.skipif(os.name != "nt", reason="other systems replace a file that is open")
def test_a_plan_file_that_is_open_elsewhere_is_refused_before_planning(tmp_path, capsys):
    output = tmp_path / "plan.json"
    output.write_bytes(b"old")
    with output.open("rb"):
        assert main(["solve", str(CHECK[1]), "-o", str(output), "--time-limit", "3600"]) == 2
    assert "open in another program" in capsys.readouterr().err
    assert output.read_bytes() == b"old"
