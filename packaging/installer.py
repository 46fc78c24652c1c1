"""Wraps the built Windows app in an installer, with NSIS.

    python packaging/installer.py [FOLDER]    by default, the app that build.py made

On Windows build.py does this by itself. Debian's package nsis can do it too, for an app that was
built under Wine or copied from Windows.
"""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

from launch import ROOT

from rostow_desktop import __version__

SCRIPT = ROOT / "packaging" / "windows" / "rostow.nsi"
NO_NSIS = "No installer was made: that needs NSIS 3, from nsis.sourceforge.io or the package nsis."


def makensis():
    """NSIS does not put itself on the PATH on Windows."""
    usual = Path(os.environ.get("PROGRAMFILES(X86)", "/"), "NSIS")
    return shutil.which("makensis") or shutil.which("makensis", path=usual)


def build(app, output):
    if not (app / "rostow-window.exe").is_file():
        sys.exit(f"{app} does not hold the Windows app.")
    installer = output / f"rostow-{__version__}-setup.exe"
    facts = {
        "FILES": app / "*",
        "VERSION": __version__,
        "KILOBYTES": sum(path.stat().st_size for path in app.rglob("*")) // 1024,
        "OUTPUT": installer,
    }
    defines = [f"-D{name}={value}" for name, value in facts.items()]
    if subprocess.run([makensis(), "-V2", "-WX", *defines, SCRIPT], check=False).returncode:
        sys.exit("makensis failed.")
    return installer


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "dist" / "rostow")
    folder = parser.parse_args().folder.resolve()
    if not makensis():
        sys.exit(NO_NSIS)
    print(build(folder, folder.parent))
