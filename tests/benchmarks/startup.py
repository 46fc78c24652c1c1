"""Times the command until its window is painted on the screen. The target is 2 s.

It watches the screen's own pixels, so it needs a still display, such as `xvfb-run` gives.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time

import psutil
from PySide6.QtGui import QGuiApplication

from rostow_desktop.resources import examples

TARGET_S, PATIENCE_S = 2.0, 60


def middle_column(screen):
    size = screen.size()
    strip = screen.grabWindow(0, size.width() // 2, 0, 1, size.height()).toImage()
    return [strip.pixel(0, y) for y in range(0, strip.height(), 4)]


def measure(command, screen):
    """Seconds on the clock and on the processor."""
    before = middle_column(screen)
    with tempfile.TemporaryDirectory() as home:
        start = time.perf_counter()
        with subprocess.Popen(command, env=os.environ | {"ROSTOW_HOME": home}) as process:
            try:
                # A window that is mapped but not yet painted has one colour.
                while (now := middle_column(screen)) == before or len(set(now)) < 4:
                    if process.poll() is not None or time.perf_counter() - start > PATIENCE_S:
                        sys.exit("No window came.")
                    time.sleep(0.02)
                return time.perf_counter() - start, sum(psutil.Process(process.pid).cpu_times()[:2])
            finally:
                process.kill()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", help="a built app, such as dist/rostow/rostow")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    command = [arguments.program] if arguments.program else [sys.executable, "-m", "rostow_desktop"]
    screen = QGuiApplication([]).primaryScreen()
    print("| Opens | Median, s | Slowest, s | Processor, s | Target, s |\n|---|---|---|---|---|")
    slow = False
    for name, words in (("no project", []), ("car-carrier", [examples()["car-carrier"]])):
        runs = []
        for _ in range(arguments.runs):
            runs.append(measure(command + words, screen))
            time.sleep(0.5)
        clock, processor = map(statistics.median, zip(*runs, strict=True))
        print(f"| {name} | {clock:.2f} | {max(runs)[0]:.2f} | {processor:.2f} | {TARGET_S:g} |")
        slow |= clock > TARGET_S
    return int(slow)


if __name__ == "__main__":
    sys.exit(main())
