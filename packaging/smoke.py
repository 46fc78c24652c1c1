"""Tries an installed Rostow on the main job, from an empty folder and with nothing on its PATH.

    python packaging/smoke.py [PROGRAM]    by default, the app that build.py made

On Linux it also plans in the window, for which it needs Xvfb and xdotool. This file uses the
standard library only.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from build import APP
from launch import ROOT

_PROGRAMS = {"darwin": "Contents/MacOS/rostow", "win32": "rostow.exe"}
_LISTS = ROOT / "tests" / "data" / "lists"
# Long enough for a busy machine: this is no benchmark.
_PATIENCE_S = 120


class Trial:
    """One program, in a folder and an environment that hold nothing of Python or the checkout."""

    def __init__(self, program, folder):
        self.program, self.folder = program, folder
        self.environment = {
            **{name: os.environ[name] for name in ("SYSTEMROOT", "TEMP") if name in os.environ},
            **dict.fromkeys(("PATH", "HOME", "USERPROFILE", "ROSTOW_HOME"), str(folder)),
            "LANG": "C.UTF-8",
        }

    def start(self, *words, **settings):
        return subprocess.Popen(
            [self.program, *words],
            cwd=self.folder,
            env=self.environment | settings,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            encoding="locale",
        )

    def run(self, *words, **settings):
        with ending(self.start(*words, **settings)) as process:
            said = process.communicate(timeout=_PATIENCE_S)[0]
        require(process.returncode == 0, f"rostow {' '.join(map(str, words))}\n{said}")
        return said

    def example(self, name):
        return shutil.copy(ROOT / "resources" / "examples" / f"{name}.rostow", self.folder)


def require(condition, failure):
    if not condition:
        sys.exit(f"FAILED: {failure}")


@contextmanager
def ending(process):
    with process:
        try:
            yield process
        finally:
            # Xvfb tidies up only if it is asked to go.
            process.terminate()


def wait_for(look, what):
    deadline = time.monotonic() + _PATIENCE_S
    while not (seen := look()):
        require(time.monotonic() < deadline, f"waited in vain for {what}")
        time.sleep(0.1)
    return seen


def plans_and_prints(trial):
    project = trial.example("paper-fire")
    trial.run("solve", project, "-o", "plan.json", "--iterations", "5")
    trial.run("check", project, "plan.json")
    trial.run("pdf", project, "plan.json", "-o", "plan.pdf")
    pdf = (trial.folder / "plan.pdf").read_bytes()
    require(b"DejaVu" in pdf and b"/FontFile" in pdf, "the PDF lacks Rostow's font")


def repeats_a_run(trial):
    project, plans = trial.example("freight-4-ports"), []
    for _ in range(2):
        trial.run("solve", project, "-o", "again.json", "--iterations", "5")
        plans.append(json.loads((trial.folder / "again.json").read_bytes())["legs"])
    require(plans[0] == plans[1], "the same seed gave two plans")


def solves_with_cbc(trial, **settings):
    """Only CBC can prove a bound. Two cars on the paper's ship take it no time."""
    project = json.loads(Path(trial.example("paper")).read_bytes())
    booking = {"id": "A", "type": "car", "count": 2, "from": 0, "to": 1, "optional": True}
    project["voyage"]["bookings"] = [booking]
    project.pop("plan", None)
    (trial.folder / "small.rostow").write_text(json.dumps(project), "utf-8")
    words = ("small.rostow", "-o", "exact.json", "--method", "exact", "--time-limit", "60")
    said = trial.run("solve", *words, **settings)
    require("bound" in said.lower(), f"CBC gave no bound\n{said}")
    trial.run("check", "small.rostow", "exact.json")


def solves_without_avx2(trial):
    """On Linux the loader's log shows that none of the faster build was used."""
    log = {"LD_DEBUG": "files", "LD_DEBUG_OUTPUT": str(trial.folder / "loaded")}
    solves_with_cbc(trial, CBCBOX_BUILD="generic", **log)
    if sys.platform == "linux":
        loaded = "".join(path.read_text("utf-8") for path in trial.folder.glob("loaded.*"))
        require("cbc_dist/lib/libClp" in loaded, "the generic CBC was not loaded")
        require("cbc_dist_avx2" not in loaded, "the generic CBC loaded AVX2 code")


def imports_lists(trial):
    project = trial.example("freight-4-ports")
    for name in ("clean.csv", "excel-europe.csv", "old-excel.xls"):
        trial.run("import", project, shutil.copy(_LISTS / name, trial.folder), "-o", "new.rostow")
        bookings = json.loads((trial.folder / "new.rostow").read_bytes())["voyage"]["bookings"]
        require(bookings[0]["id"] == "TR-1001", f"{name} did not give its bookings")


def plans_in_the_window(trial):
    with display() as screen, ending(trial.start(DISPLAY=screen)) as process:

        def shown():
            if process.poll() is not None:
                require(False, f"the window did not open\n{process.stdout.read()}")
            return xdotool(screen, "search", "--onlyvisible", "--name", "Rostow$")

        def planning():
            xdotool(screen, "windowfocus", "--sync", window, "key", "F5")
            return children(process)

        window = wait_for(shown, "the window").split()[0]
        wait_for(planning, "a planning process")
        wait_for(lambda: "*" in xdotool(screen, "getwindowname", window), "a plan")
        process.terminate()
        said = process.communicate()[0]
    log = trial.folder / "rostow.log"
    said += log.read_text("utf-8") if log.exists() else ""
    require("Traceback" not in said and "svg" not in said, f"the window complained\n{said}")


@contextmanager
def display():
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1366x768x24"]
    with ending(subprocess.Popen(command, stdout=subprocess.PIPE, encoding="locale")) as server:
        yield f":{server.stdout.readline().strip()}"


def xdotool(screen, *words):
    settings = os.environ | {"DISPLAY": screen}
    options = {"capture_output": True, "text": True, "timeout": _PATIENCE_S}
    return subprocess.run(["xdotool", *words], env=settings, check=False, **options).stdout


def children(process):
    found = []
    for status in Path("/proc").glob("[0-9]*/status"):
        with suppress(OSError):
            if f"\nPPid:\t{process.pid}\n" in status.read_text("utf-8", errors="replace"):
                found.append(status.parent.name)
    return found


def try_program(program):
    require(program.is_file(), f"there is no {program}")
    steps = [plans_and_prints, repeats_a_run, solves_with_cbc, solves_without_avx2, imports_lists]
    if sys.platform == "linux":
        require(shutil.which("Xvfb") and shutil.which("xdotool"), "install xvfb and xdotool first")
        steps.append(plans_in_the_window)
    else:
        print("The window is not tried on this system: open it yourself and press Plan.")
    for step in steps:
        with tempfile.TemporaryDirectory(prefix="rostow smoke ø ") as folder:
            step(Trial(program, Path(folder)))
        print("ok:", step.__name__.replace("_", " "), flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    built = APP / _PROGRAMS.get(sys.platform, "rostow")
    parser.add_argument("program", nargs="?", type=Path, default=built)
    try_program(parser.parse_args().program.absolute())
