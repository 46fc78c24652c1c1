"""Frame times with a plan shown, at rest and during a solve.

    python -m tests.benchmarks.frames [--example car-carrier] [PLAN.json]

A frame is one mouse event with everything that follows from it, painting included. With no plan
in a file or the example, it plans for 30 s first.
Set QT_QPA_PLATFORM=offscreen where there is no display.
"""

import argparse
import math
import os
import tempfile
import time

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from rostow_desktop.files.project_file import load_plan
from rostow_desktop.model import replace
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.solve import solve
from rostow_desktop.ui.jobs import GarbageCollector, share_the_interpreter
from rostow_desktop.ui.shell.main_window import MainWindow
from rostow_desktop.ui.widgets.theme import apply_theme
from tests.builders import example
from tests.ui.driving import NO_BUTTON, NONE, Mouse, send_mouse

FRAMES = 200
RIGHT = Qt.MouseButton.RightButton


def sway(frame):
    return math.sin(frame / 12)


def pan(window, closeness=1.0):
    canvas = window.plan_page.canvas
    canvas.zoom(closeness)
    viewport, middle = canvas.viewport(), canvas.room.center()
    send_mouse(viewport, QEvent.Type.MouseButtonPress, middle, RIGHT, RIGHT)
    for frame in range(FRAMES):
        to = middle + QPointF(120, 50) * sway(frame)
        yield send_mouse(viewport, QEvent.Type.MouseMove, to, held=RIGHT)
    send_mouse(viewport, QEvent.Type.MouseButtonRelease, middle, RIGHT)


def pan_close(window):
    return pan(window, 2.5)


def zoom(window):
    canvas = window.plan_page.canvas
    at, phase = canvas.room.center() - QPointF(200, 100), Qt.ScrollPhase.NoScrollPhase
    for frame in range(FRAMES):
        turn = QPoint(0, 60 if frame // 25 % 2 == 0 else -60)
        event = QWheelEvent(at, at, QPoint(), turn, NO_BUTTON, NONE, phase, False)
        yield QApplication.sendEvent(canvas.viewport(), event)


def drag(window, mouse, surface, at):
    mouse.press(surface, at)
    for frame in range(FRAMES):
        yield mouse.move(surface, (at[0] + 25 * sway(frame + 3), at[1] + 4 * sway(frame * 2)))
    assert window.document.previewing
    mouse.canvas.abandon_gesture()


def drag_unit(window):
    canvas = window.plan_page.canvas
    units = window.document.stowage.legs[canvas.leg]
    place = units[len(units) // 2].placement
    return drag(window, Mouse(canvas), place.surface, (place.x_m, place.y_m))


def drag_zone(window):
    window.show_page(window.ship_page)
    decks = window.document.project.ship.decks
    deck, zone = next((d, a) for d in decks for a in d.areas if a.kind == "zone")
    canvas = window.ship_page.canvas
    canvas.bring_into_view(deck.id)
    QApplication.processEvents()
    x, y = np.mean(zone.outline, axis=0).tolist()
    return drag(window, Mouse(canvas), deck.id, (x + 2, y - 3))


def measure(window, gesture):
    window.show_page(window.plan_page)
    window.plan_page.canvas.fit()
    QApplication.processEvents()
    frames, walls, own = gesture(window), [], []
    while True:
        began = time.perf_counter(), time.thread_time()
        if next(frames, "end") == "end":
            return np.array(walls) * 1000, np.array(own) * 1000
        QApplication.processEvents()
        walls.append(time.perf_counter() - began[0])
        own.append(time.thread_time() - began[1])
        time.sleep(max(1 / 60 - walls[-1], 0))


def wait(condition):
    while not condition():
        QApplication.processEvents()
        time.sleep(0.02)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plan", nargs="?")
    parser.add_argument("--example", default="car-carrier")
    arguments = parser.parse_args()
    project = example(arguments.example)
    plan = load_plan(arguments.plan) if arguments.plan else project.plan
    plan = plan or solve(project, Settings(time_limit_s=30)).plan
    application = QApplication([])
    apply_theme("light")
    share_the_interpreter()
    GarbageCollector(application)
    window = MainWindow(replace(project, plan=plan))
    window.resize(1366, 768)
    window.show()
    wait(lambda: not window.document.assessing)
    for state in ("at rest", "solving"):
        if state == "solving":
            window.planning.options = Settings(time_limit_s=600)
            window.planning.start()
            wait(lambda: window.planning.run.history)
        legs = window.document.stowage.legs
        window.plan_page.canvas.set_leg(max(range(len(legs)), key=lambda leg: len(legs[leg])))
        print(f"{state}, {max(map(len, legs)):,} units: median, 95th percentile, worst; CPU 95th")
        for gesture in (pan, pan_close, zoom, drag_unit, drag_zone):
            walls, own = measure(window, gesture)
            figures = [*np.percentile(walls, [50, 95, 100]), np.percentile(own, 95)]
            print(f"  {gesture.__name__:10}", *(f"{figure:6.1f} ms" for figure in figures))
    window.planning.finish()
    window.document.undo_stack.setClean()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["ROSTOW_HOME"] = folder
        main()
