"""Installs Rostow into clean environments, from a wheel and from a Git URL, and tries each.

    python packaging/try_installs.py [--only wheel|git]

The wheel is built from the working tree, and Git gives the last commit. Each environment takes
about 1.2 GB of the temporary folder while it is tried.
"""

import argparse
import os
import tempfile
from pathlib import Path

import launch
import smoke


def wheel(pip, folder):
    launch.run([*pip, "wheel", "--no-deps", "--wheel-dir", str(folder), str(launch.ROOT)])
    return str(next(folder.glob("rostow-*.whl")))


def git(pip, folder):
    return f"git+{launch.ROOT.as_uri()}"


def try_install(source):
    with tempfile.TemporaryDirectory() as name:
        environment = Path(name, "environment")
        pip = launch.make_environment(environment)
        launch.run([*pip, "install", source(pip, Path(name))])
        [bundled] = environment.glob("**/site-packages/rostow_desktop/bundled")
        for folder in (launch.ROOT / "resources").iterdir():
            smoke.require(any((bundled / folder.name).glob("*")), f"{folder.name} is not installed")
        program = "rostow.exe" if os.name == "nt" else "rostow"
        smoke.try_program(launch.python_in(environment).with_name(program))


if __name__ == "__main__":
    sources = {"wheel": wheel, "git": git}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=sources)
    only = parser.parse_args().only
    for kind in [only] if only else sources:
        print(f"Installing from {kind}", flush=True)
        try_install(sources[kind])
