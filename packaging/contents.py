"""Chooses what goes into the built app.

An entry is PyInstaller's: its name in the app, its source, and its kind.
"""

import re
import sys
from pathlib import Path, PurePath

import cbcbox

UNUSED_MODULES = [
    # Rostow never uses the network, so the app has neither Qt's network module nor OpenSSL.
    "PySide6.QtNetwork", "ssl", "_ssl", "_hashlib",
    "PySide6.QtDBus", "PySide6.QtTest", "PySide6.QtUiTools",
    "mip.gurobi", "mip.highs", "highspy",
    "curses", "readline", "setuptools", "sqlite3", "tkinter", "_uuid",
]  # fmt: skip

# Wayland desktops run the app through XWayland.
_QT_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|windows|cocoa|offscreen)\."
    r"|imageformats/(lib)?q(jpeg|svg)\."
    r"|platforminputcontexts/lib(compose|ibus)"
    r"|platformthemes/libqxdgdesktopportal"
    r"|iconengines/|styles/|printsupport/"
)
_UNUSED_FILES = re.compile(r"/translations/|^pyqtgraph/icons/peegee/|\.dist-info/")

# Graphics, fonts and the C library must be the desktop's own. These are carried, since a
# desktop may lack them, or have another version, and a ship cannot fetch them.
_CARRIED_LINUX_LIBRARIES = re.compile(
    r"lib(python|ffi|bz2|lzma|mpdec|xkbcommon"
    r"|xcb-(cursor|icccm|image|keysyms|render-util|shape|util|xkb)\.)"
)

# The generic build runs on any processor; cbcbox picks the faster one where there is AVX2.
_CBC_BUILDS = ("cbc_dist", "cbc_dist_avx2")
_CBC_HOME = Path(cbcbox.__file__).parent


def needed(entries):
    """Leaves out Qt's other plugins, the libraries that only they need, and the desktop's own."""
    entries = [entry for entry in entries if is_wanted(*entry)]
    linked = _linked_from([source for name, source, kind in entries if _is_loaded(name, kind)])
    entries = [
        (name, source, kind)
        for name, source, kind in entries
        if not (_is_library(name) and kind == "BINARY") or PurePath(name).name in linked
    ]
    names = {name for name, _, _ in entries}
    return [entry for entry in entries if entry[2] != "SYMLINK" or _leads_on(entry, names)]


def is_wanted(name, source, kind):
    name = PurePath(name).as_posix()
    if name.startswith("PySide6/") and "/plugins/" in name:
        return bool(_QT_PLUGINS.search(name))
    if is_from_linux(name, source, kind):
        return bool(_CARRIED_LINUX_LIBRARIES.match(name))
    return not _UNUSED_FILES.search(name)


def is_from_linux(name, source, kind):
    """Whether it is a library of the machine that builds, and not of a Python package."""
    on_top = sys.platform == "linux" and kind == "BINARY" and name.startswith("lib")
    return on_top and "site-packages" not in Path(source).parts


def _is_library(name):
    """Only on Linux do Qt's unused plugins bring large libraries with them."""
    return name.startswith("PySide6/Qt/lib/lib")


def _is_loaded(name, kind):
    return kind == "EXTENSION" or (kind == "BINARY" and not _is_library(name))


def _leads_on(link, names):
    """Links to Qt's libraries stand at the top, and go when the library does."""
    return not _is_library(link[1]) or link[1] in names


def _linked_from(sources):
    """The file names of the libraries that these link to, directly or not. Linux only."""
    from PyInstaller.depend.bindepend import get_imports

    if sys.platform != "linux":
        return set()
    return {PurePath(name).name for source in sources for name, _ in get_imports(source)}


def cbc():
    """Both builds, as plain files.

    As binaries, PyInstaller would link one build's libraries into the top folder. That is searched
    first, so an old processor could be handed AVX2 code.
    """
    return [
        (str(path.relative_to(_CBC_HOME.parent)), str(path), "DATA")
        for build in _CBC_BUILDS
        for path in _cbc_libraries(_CBC_HOME / build)
    ]


def _cbc_libraries(build):
    if sys.platform == "win32":
        return sorted(build.glob("bin/*.dll"))
    # A wheel cannot hold links, so it has each library three times, under different names.
    names = _linked_from([str(path) for path in build.glob("lib/libCbc.so")]) | {"libCbc.so"}
    return [path for path in sorted(build.glob("lib/*")) if path.name in names]


def cbc_for_macos():
    """PyInstaller finds the libraries that this one links to."""
    return [(str(_CBC_HOME / "cbc_dist" / "lib" / "libCbc.dylib"), "cbcbox/cbc_dist/lib")]
