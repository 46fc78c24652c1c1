"""What Rostow is made with. Versions and licences are read from the installed packages."""

import platform
import re
from contextlib import suppress
from importlib import metadata

from PySide6.QtCore import qVersion

# Compiled into those packages, and so without metadata of their own.
_CARRIED = [
    ("COIN-OR CBC", "in cbcbox", "EPL-2.0"),
    ("SuiteSparse AMD", "in cbcbox", "BSD-3-Clause"),
    ("OpenBLAS", "in cbcbox, numpy", "BSD-3-Clause"),
    ("GCC runtime", "in cbcbox, numpy", "GPL-3.0-or-later WITH GCC-exception-3.1"),
    ("libquadmath", "in cbcbox, numpy", "LGPL-2.1-or-later"),
    ("GEOS", "in shapely", "LGPL-2.1"),
    ("ICU", "in Qt, on Linux", "Unicode licence"),
    ("DejaVu Sans", "the font", "Bitstream Vera licence"),
]


def made_with() -> list[tuple[str, str, str]]:
    """Rows of name, version and licence."""
    return [
        ("Python", platform.python_version(), "PSF-2.0"),
        ("Qt", str(qVersion()), "LGPL-3.0-only"),
        *((package.name, package.version, _licence(package)) for package in packages()),
        *_CARRIED,
    ]


def packages() -> list[metadata.Distribution]:
    """Every installed package that Rostow needs, directly or through another."""
    found: dict[str, metadata.Distribution] = {}
    wanted = ["rostow"]
    while wanted:
        # A package that only another system needs is not installed.
        with suppress(metadata.PackageNotFoundError):
            package = metadata.distribution(wanted.pop())
            if found.setdefault(package.name.lower(), package) is package:
                needs = (line for line in package.requires or () if "extra ==" not in line)
                wanted += (re.split(r"[^\w.-]", line)[0] for line in needs)
    return [found[name] for name in sorted(found) if name != "rostow"]


def _licence(package: metadata.Distribution) -> str:
    """Packages state it in one of three fields; the free-text one may hold the whole licence."""
    field = package.metadata.get_all
    classes = [line for line in field("Classifier", []) if line.startswith("License ::")]
    names = [
        *field("License-Expression", []),
        *(text for text in field("License", []) if "\n" not in text),
        *(line.rpartition(":: ")[2] for line in classes),
    ]
    return names[0] if names else "see its licence file"
