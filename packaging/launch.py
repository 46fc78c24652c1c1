"""Runs Rostow from a checkout on a machine that has only Python 3.11+ and pip.

    python packaging/launch.py [ARGUMENTS]    runs `rostow ARGUMENTS`
    python packaging/launch.py --test [...]   runs the tests; the rest goes to pytest

The first run makes `.venv` in the checkout and installs what is needed. This file uses the
standard library only.
"""

import ctypes
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"

# What Qt loads on Linux, and the Debian or Ubuntu package that has it.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
}
WINDOW_LIBRARIES = {
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}
WITHOUT_QT = ("solve", "check", "import", "--help", "-h", "--version")


def missing_packages(libraries):
    missing = []
    for library, package in libraries.items():
        try:
            ctypes.CDLL(library)
        except OSError:
            missing.append(package)
    return missing


def install_libraries(libraries):
    """Installs as root or with a sudo that needs no password; otherwise says what to install."""
    packages = missing_packages(libraries) if sys.platform == "linux" else []
    lead = [] if not packages or os.geteuid() == 0 else ["sudo", "-n"]
    if packages and all(map(shutil.which, ["apt-get", *lead[:1]])):
        print("Installing Qt's libraries:", *packages, flush=True)
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        for words in (["update"], ["install", "-y", "--no-install-recommends", *packages]):
            subprocess.run([*lead, "apt-get", "-qq", *words], env=quiet, check=False)
        packages = missing_packages(libraries)
    if packages:
        files = [library for library, package in libraries.items() if package in packages]
        sys.exit(
            f"Rostow needs these libraries: {', '.join(files)}\n"
            f"On Debian or Ubuntu: sudo apt-get install {' '.join(packages)}"
        )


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
    if python.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Setting up {environment.name}; this takes a few minutes, once.", flush=True)
    target = f"{ROOT}[{extras}]" if extras else str(ROOT)
    run([*make_environment(environment), "install", "--editable", target])
    run([str(python), "-m", "compileall", "-q", str(ROOT / "rostow_desktop")])
    stamp.write_text(wanted)


def run(command):
    if subprocess.run(command, check=False).returncode:
        sys.exit(f"Setting up failed at: {' '.join(command)}")


def hand_over(arguments):
    command = [str(python_in(ENVIRONMENT)), "-m", *arguments]
    if os.name == "nt":
        sys.exit(subprocess.run(command, check=False).returncode)
    os.execv(command[0], command)


def main(words):
    if words[:1] == ["--test"]:
        install_libraries(QT_LIBRARIES)
        prepare("dev")
        os.chdir(ROOT)
        hand_over(["pytest", "-n", "2", *words[1:]])
    if not words or words[0] not in WITHOUT_QT:
        on_paper = words[:1] in (["pdf"], ["study"])
        install_libraries(QT_LIBRARIES if on_paper else QT_LIBRARIES | WINDOW_LIBRARIES)
    prepare()
    hand_over(["rostow_desktop", *words])


if __name__ == "__main__":
    main(sys.argv[1:])
