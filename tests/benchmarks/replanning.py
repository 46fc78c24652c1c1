"""Re-planning after five no-shows and five late trailers, ten times over.

    python -m tests.benchmarks.replanning [--example NAME] [--save FOLDER]

The late trailers have the trips and lengths of trailers drawn from the list, not of the no-shows.
"""

import argparse
from pathlib import Path

from rostow_desktop import Settings, save_plan, save_project, solve
from tests.builders import example
from tests.planning.late_changes import moved, with_late_changes


def measure(name, folder):
    project = example(name)
    plan = project.plan or solve(project, Settings(time_limit_s=10)).plan
    for seed in range(1, 11):
        changed = with_late_changes(project, plan, seed)
        result = solve(changed, Settings(few_changes=True))
        count, sound = len(moved(changed, result.plan)), "yes" if result.sound else "no"
        print(f"| {name} | {seed} | {result.elapsed_s:.1f} s | {count} | {sound} |", flush=True)
        if folder:
            save_project(changed, folder / f"{name}-{seed}.rostow")
            save_plan(result.plan, folder / f"{name}-{seed}.json")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--example", nargs="+", default=["nearly-full", "freight-weighed"])
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="for each project and new plan")
    given = parser.parse_args()
    print("| Case | Seed | Time | Moved or ashore | Sound |\n|---|---|---|---|---|")
    for name in given.example:
        measure(name, given.save)


if __name__ == "__main__":
    main()
