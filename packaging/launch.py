"""Runs Rostow from a checkout on a machine that has only Python 3.11+ and pip.

    python packaging/launch.py [ARGUMENTS]    runs `rostow ARGUMENTS`
    python packaging/launch.py --test [...]   runs the tests; the rest goes to pytest

The first run makes `.venv` in the checkout and installs what is needed. This file needs
nothing but the standard library and the checkout.
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"

sys.path.append(str(ROOT))
from rostow_desktop.cli.qt_libraries import (  # noqa: E402
    QT_LIBRARIES,
    WINDOW_LIBRARIES,
    advice,
    missing,
)

INTERRUPTED = 130
WITHOUT_QT = ("solve", "check", "routes", "import", "--help", "-h", "--version")


def install_libraries(libraries):
    """Installs as root or with a sudo that needs no password; otherwise says what to install."""
    lacking = missing(libraries) if sys.platform == "linux" else {}
    packages = list(lacking.values())
    lead = [] if not packages or os.geteuid() == 0 else ["sudo", "-n"]
    if packages and all(map(shutil.which, ["apt-get", *lead[:1]])):
        print("Installing Qt's libraries:", *packages, flush=True)
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        for words in (["update"], ["install", "-y", "--no-install-recommends", *packages]):
            subprocess.run([*lead, "apt-get", "-qq", *words], env=quiet, check=False)
        lacking = missing(libraries)
    if lacking:
        sys.exit(f"Rostow cannot start; {advice(lacking)}")


def python_in(environment):
    return environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def make_environment(environment):
    """Returns the command that runs pip for it."""
    make = [sys.executable, "-m", "venv", str(environment)]
    python, quiet = str(python_in(environment)), ["--quiet", "--disable-pip-version-check"]
    if not subprocess.run(make, capture_output=True, check=False).returncode:
        return [python, "-m", "pip", *quiet]
    # Debian's Python makes an environment only without pip, so the machine's pip fills it.
    run([*make, "--without-pip"])
    return [sys.executable, "-m", "pip", "--python", python, *quiet]


def prepare(extras="", environment=ENVIRONMENT):
    """Installs the checkout into the environment, unless done for this `pyproject.toml`."""
    if sys.version_info < (3, 11):  # noqa: UP036 (this is how an older Python finds out)
        sys.exit("Rostow needs Python 3.11 or later.")
    python, stamp = python_in(environment), environment / f"installed-{extras}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if python.exists() and stamp.exists() and stamp.read_text("utf-8") == wanted:
        return
    print(f"Setting up {environment.name}; this takes a few minutes, once.", flush=True)
    target = f"{ROOT}[{extras}]" if extras else str(ROOT)
    run([*make_environment(environment), "install", "--editable", target])
    run([str(python), "-m", "compileall", "-q", str(ROOT / "rostow_desktop")])
    stamp.write_text(wanted, "utf-8")


def run(command):
    if subprocess.run(command, check=False).returncode:
        sys.exit(f"Setting up failed at: {' '.join(command)}")


def hand_over(arguments, environment=ENVIRONMENT):
    """Runs the environment's Python in place of this one."""
    command = [str(python_in(environment)), *arguments]
    if os.name != "nt":
        os.execv(command[0], command)
    # Ctrl+C reaches both processes, and is the other's to deal with.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.run(command, check=False).returncode)


def main(words):
    if words[:1] == ["--test"]:
        install_libraries(QT_LIBRARIES)
        prepare("dev")
        os.chdir(ROOT)
        hand_over(["-m", "pytest", "-n", "2", *words[1:]])
    if not words or words[0] not in WITHOUT_QT:
        on_paper = words[:1] in (["pdf"], ["study"])
        install_libraries(QT_LIBRARIES if on_paper else QT_LIBRARIES | WINDOW_LIBRARIES)
    prepare()
    hand_over(["-m", "rostow_desktop", *words])


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
