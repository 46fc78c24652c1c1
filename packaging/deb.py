"""Wraps the built app in a Debian package, with a menu entry and the .rostow file type.

It needs no scripts: dpkg's triggers refresh the menu, the icons and the file types.
"""

import os
import shutil
import subprocess
import sys
from importlib import metadata

import icons
from launch import ROOT

_CONTROL = """\
Package: rostow
Version: {version}
Architecture: {architecture}
Maintainer: The Rostow developers
Installed-Size: {kilobytes}
Depends: {depends}
Section: science
Priority: optional
Description: stowage planner for Ro-Ro ships
 Plans where each vehicle stands on a voyage of several ports, checks the plan
 and prints it for the deck crew. It needs neither Python nor a network.
"""
# The keyboard maps are data, so no library's header names them.
_ALSO_NEEDED = "xkb-data"
_SHARED_FILES = {
    "applications/rostow.desktop": ROOT / "packaging" / "linux" / "rostow.desktop",
    "mime/packages/rostow.xml": ROOT / "packaging" / "linux" / "rostow.xml",
    "icons/hicolor/scalable/apps/rostow.svg": icons.DRAWING,
    "doc/rostow/copyright": ROOT / "LICENSE",
}


def build(app, work, output):
    shutil.rmtree(work, ignore_errors=True)
    tree = work / "debian" / "rostow"
    lay_out(app, tree)
    facts = {
        "version": metadata.version("rostow"),
        "architecture": _output(["dpkg", "--print-architecture"], work),
        "kilobytes": sum(path.lstat().st_size for path in tree.rglob("*")) // 1024,
        "depends": f"{_libraries_needed(work, tree)}, {_ALSO_NEEDED}",
    }
    (tree / "DEBIAN" / "control").write_text(_CONTROL.format(**facts), "utf-8")
    package = output / "rostow_{version}_{architecture}.deb".format(**facts)
    _output(["dpkg-deb", "--root-owner-group", "-Zxz", "-z1", "--build", tree, package], work)
    shutil.rmtree(work)
    return package


def lay_out(app, tree):
    shutil.copytree(app, tree / "opt" / "rostow", symlinks=True)
    share = tree / "usr" / "share"
    for name, source in _SHARED_FILES.items():
        (share / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, share / name)
    for size in (48, 256):
        icons.draw(share / f"icons/hicolor/{size}x{size}/apps/rostow.png", size)
    for folder in ("DEBIAN", "usr/bin"):
        (tree / folder).mkdir()
    (tree / "usr" / "bin" / "rostow").symlink_to("/opt/rostow/rostow")
    # Whatever the builder's umask, every user must be able to run it.
    for path in [tree, *tree.rglob("*")]:
        if not path.is_symlink():
            path.chmod(0o755 if path.is_dir() or os.access(path, os.X_OK) else 0o644)


def _libraries_needed(work, tree):
    """Read from the app's own binaries, with the oldest version of each that will do."""
    # dpkg-shlibdeps runs only in what looks like a source package.
    source = work / "debian"
    (source / "control").write_text(
        "Source: rostow\n\nPackage: rostow\nArchitecture: any\n", "utf-8"
    )
    binaries = [path for path in sorted(tree.rglob("*")) if _is_binary(path)]
    libraries = [path for path in binaries if ".so." in path.name]
    # A library that the app carries must not be asked of a machine that has no network.
    carried = {path.name.replace(".so.", " ") for path in libraries}
    (source / "shlibs.local").write_text("".join(f"{line}\n" for line in sorted(carried)), "utf-8")
    folders = sorted({f"-l{path.parent}" for path in libraries})
    command = ["dpkg-shlibdeps", "-O", "--ignore-missing-info", "--warnings=0", *folders, *binaries]
    return _output(command, work).removeprefix("shlibs:Depends=")


def _is_binary(path):
    if path.is_symlink() or not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(4) == b"\x7fELF"


def _output(command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, check=False, encoding="locale")
    if done.returncode:
        sys.exit(f"{command[0]} failed:\n{done.stderr}")
    return done.stdout.strip()
