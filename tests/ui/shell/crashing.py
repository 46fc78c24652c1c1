"""The real program, driven to a moment at which a test may kill it.

    python -m tests.ui.shell.crashing SCENE PROJECT

It writes one line of JSON when that moment has come.
"""

import json
import subprocess
import sys
import time
from dataclasses import replace as changed
from pathlib import Path

from PySide6.QtCore import QTimer

from rostow_desktop.cli.main import main
from rostow_desktop.model import replace
from rostow_desktop.ui.shell import recovery
from rostow_desktop.ui.shell.main_window import MainWindow
from tests.ui.driving import answer


def say(news):
    print(json.dumps(news), flush=True)


def when(holds, then):
    if holds():
        then()
    else:
        QTimer.singleShot(10, lambda: when(holds, then))


def rename(window):
    project = window.document.project
    window.document.edit("Rename", replace(project, ship=replace(project.ship, name="Unsaved")))


def saving(window):
    def write_half(path, data):
        with path.open("wb") as file:
            file.write(data[: len(data) // 2])
        say("half written")
        time.sleep(600)

    def save():
        Path.write_bytes = write_half
        window.files.save.trigger()

    rename(window)
    when(window.files.autosave.file.path.exists, save)


def solving(window):
    """The workers get this process's standard error, which stays open until all have ended."""
    workers = []

    class Watched(subprocess.Popen):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options | {"stderr": None})
            workers.append(self)

    subprocess.Popen = Watched
    window.planning.options = changed(window.planning.options, time_limit_s=600, workers=2)
    window.planning.plan_action.trigger()
    when(
        window.files.autosave.file.path.exists,
        lambda: say([window.planning.running, [worker.poll() for worker in workers]]),
    )


def failing(window):
    rename(window)
    texts = answer("OK")
    when(lambda: texts, lambda: say(texts[0]))
    raise ZeroDivisionError("a slip of ours")


def recovering(window, texts):
    def report():
        document = window.document
        say([texts[0], document.project.ship.name, document.project.plan is not None])

    when(lambda: window.document.modified, report)


def _start(window, show=MainWindow.showMaximized):
    show(window)
    scene = globals()[sys.argv[1]]
    arguments = (answer("Recover"),) if scene is recovering else ()
    QTimer.singleShot(0, lambda: scene(window, *arguments))


if __name__ == "__main__":
    recovery.AUTOSAVE_MS = 600_000 if sys.argv[1] == "failing" else 10
    MainWindow.showMaximized = _start
    sys.exit(main(sys.argv[2:]))
