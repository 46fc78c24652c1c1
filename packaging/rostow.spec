# PyInstaller's recipe for Linux, Windows and macOS. `build.py` runs it.

import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules

sys.path.insert(0, SPECPATH)
import contents
import icons
import notices
from launch import ROOT

from rostow_desktop import __version__

analysis = Analysis(
    ["entry.py"],
    pathex=[str(ROOT)],
    # Commands are imported by name, and so is python-mip's link to CBC.
    hiddenimports=[*collect_submodules("rostow_desktop"), "mip.cbc"],
    # A macOS bundle gives all libraries one search path, so it can hold only one build of CBC.
    binaries=contents.cbc_for_macos() if sys.platform == "darwin" else [],
    datas=[(str(ROOT / "resources"), "rostow_desktop/bundled")],
    excludes=contents.UNUSED_MODULES,
)
files = contents.needed(analysis.binaries + analysis.datas)
files += notices.files(files)
if sys.platform != "darwin":
    files += contents.cbc()

modules = PYZ(analysis.pure)
icon = icons.for_this_system(Path(workpath))


def program(name, console):
    # A frozen Python ignores PYTHONHASHSEED, which workers need to repeat a run exactly.
    options = [("hash_seed=0", None, "OPTION")]
    settings = {"name": name, "console": console, "icon": icon, "upx": False}
    return EXE(modules, analysis.scripts, options, exclude_binaries=True, **settings)


programs = [program("rostow", console=sys.platform != "darwin")]
if sys.platform == "win32":
    # A Windows program either always has a console or never has one.
    programs.append(program("rostow-window", console=False))
folder = COLLECT(*programs, files, name="rostow", upx=False)

if sys.platform == "darwin":
    BUNDLE(folder, name="Rostow.app", icon=icon, bundle_identifier="rostow", version=__version__)
