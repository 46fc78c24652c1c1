"""`rostow [PROJECT]`: opens the window."""

import argparse
import os
import sys
from pathlib import Path

from rostow_desktop.model import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "project", nargs="?", type=Path, metavar="PROJECT", help="a .rostow file to open"
    )


def run(arguments: argparse.Namespace) -> int:
    path: Path | None = arguments.project
    if path and not os.path.exists(path):
        raise InputError(f"{path}: there is no such file or command; see rostow --help")
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(os.environ.get(name) for name in screens):
        # Qt would abort.
        raise InputError("there is no display for the window; rostow --help has the other commands")
    try:
        from rostow_desktop.ui.shell import application
    except ImportError as error:
        raise InputError(f"the window cannot start, since a library is missing: {error}") from error
    return application.run(path.absolute() if path else None)
