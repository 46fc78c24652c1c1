"""Re-planning freight-weighed after five no-shows and five late trailers.

python -m tests.benchmarks.replanning [FOLDER]    FOLDER gets each project and its new plan
"""

import sys
from pathlib import Path

from rostow_desktop import Settings, save_plan, save_project, solve
from tests.builders import example
from tests.planning.late_changes import moved, with_late_changes


def main(folder=None):
    project = example("freight-weighed")
    plan = solve(project, Settings(time_limit_s=10)).plan
    for seed in range(1, 11):
        changed = with_late_changes(project, plan, seed)
        result = solve(changed, Settings(few_changes=True))
        count = len(moved(changed, result.plan))
        print(
            f"{seed:2}: {result.elapsed_s:4.2f} s, {count} moved or ashore, sound: {result.sound}"
        )
        if folder:
            save_project(changed, Path(folder, f"{seed}.rostow"))
            save_plan(result.plan, Path(folder, f"{seed}.json"))


if __name__ == "__main__":
    main(*sys.argv[1:])
