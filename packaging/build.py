"""Builds the self-contained app in `dist/`, for the system that this runs on.

    python packaging/build.py

On Linux it also makes a .deb, and on Windows an installer. The first run sets up
`build/environment`, which holds only what Rostow and PyInstaller need, so that no other package
can find its way into the app.
"""

import argparse
import shutil
import sys
from pathlib import Path

import launch

WORK, OUTPUT = launch.ROOT / "build", launch.ROOT / "dist"
ENVIRONMENT = WORK / "environment"
APP = OUTPUT / ("Rostow.app" if sys.platform == "darwin" else "rostow")
MOST_MB = 350


def megabytes(folder):
    return sum(path.lstat().st_size for path in folder.rglob("*")) / 1e6


def build():
    import PyInstaller.__main__

    recipe = Path(__file__).with_name("rostow.spec")
    folders = ["--distpath", str(OUTPUT), "--workpath", str(WORK)]
    PyInstaller.__main__.run([str(recipe), "--noconfirm", "--clean", "--log-level=WARN", *folders])
    size = megabytes(APP)
    print(f"{APP}: {size:.0f} MB", flush=True)
    if size > MOST_MB:
        sys.exit(f"The app must stay under {MOST_MB} MB; see packaging/contents.py.")
    if sys.platform == "linux":
        build_deb()
    if sys.platform == "win32":
        build_installer()


def build_installer():
    import installer

    if not installer.makensis():
        sys.exit(installer.NO_NSIS)
    setup = installer.build(APP, OUTPUT)
    print(f"{setup}: {setup.stat().st_size / 1e6:.0f} MB")


def build_deb():
    import deb

    if not shutil.which("dpkg-shlibdeps"):
        print("No .deb was made: that needs Debian or Ubuntu, with the package dpkg-dev.")
        return
    package = deb.build(APP, WORK / "deb", OUTPUT)
    print(f"{package}: {package.stat().st_size / 1e6:.0f} MB")


def main():
    argparse.ArgumentParser(description=__doc__).parse_args()
    if Path(sys.prefix).resolve() == ENVIRONMENT.resolve():
        build()
        return
    launch.install_libraries(launch.QT_LIBRARIES | launch.WINDOW_LIBRARIES)
    if sys.platform == "linux" and not shutil.which("objdump"):
        sys.exit("The build needs objdump. On Debian or Ubuntu: sudo apt-get install dpkg-dev")
    launch.prepare("build", ENVIRONMENT)
    launch.hand_over([__file__], ENVIRONMENT)


if __name__ == "__main__":
    main()
