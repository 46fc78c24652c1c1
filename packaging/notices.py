"""Gathers the licence texts for the built app, and the metadata that About reads."""

import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from contents import is_from_linux
from launch import ROOT

from rostow_desktop.ui.shell.about import packages

# A bill of materials names the libraries that were compiled into a package.
_NOTICE = re.compile(r"(?i)(^|/)[^/]*(licen[cs]e|copying|notice)[^/]*$|\.cyclonedx\.json$")
_NOT_SHIPPED = re.compile(r"cbc_dist_|^PySide6/|\.pyc?$|\.h(pp)?$")


def files(entries):
    """PyInstaller entries, for an app that holds these."""
    texts = {
        "Rostow.txt": ROOT / "LICENSE",
        "DejaVu.txt": ROOT / "resources" / "fonts" / "LICENSE.txt",
        "Python.txt": _python_licence(),
        **{path.name: path for path in (ROOT / "packaging" / "licences").iterdir()},
        **_of_linux_libraries(entry[1] for entry in entries if is_from_linux(*entry)),
    }
    for package in [*packages(), metadata.distribution("pyinstaller")]:
        texts |= texts_of(package)
    found = {f"licences/{name}": path for name, path in texts.items()}
    for package in [*packages(), metadata.distribution("rostow")]:
        found |= {
            str(file): file.locate() for file in package.files if file.match("*.dist-info/METADATA")
        }
    return [(str(Path(name)), str(path), "DATA") for name, path in found.items()]


def texts_of(package):
    return {
        f"{package.name}/{'/'.join(part for part in file.parts[1:] if part != 'licenses')}": (
            file.locate()
        )
        for file in package.files
        if _NOTICE.search(str(file)) and not _NOT_SHIPPED.search(str(file))
    }


def _python_licence():
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (path := Path(folder, "LICENSE.txt")).exists():
            return path
    sys.exit("This Python has no LICENSE.txt, which the app must carry.")


def _of_linux_libraries(libraries):
    """Debian keeps each package's licence under its name. Other systems are not searched."""
    texts = {}
    for library in libraries if shutil.which("dpkg-query") else ():
        command = ["dpkg-query", "--search", f"*/{Path(library).name}"]
        owner = subprocess.run(command, capture_output=True, check=False, encoding="locale").stdout
        name = owner.partition(":")[0]
        if name and (path := Path("/usr/share/doc", name, "copyright")).exists():
            texts[f"linux/{name}.txt"] = path
    return texts
