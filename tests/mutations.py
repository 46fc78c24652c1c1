"""Seeded slips in a project or plan file, and all that the program then does with the file.

    python -m tests.mutations FIRST_SEED COUNT

runs a longer campaign than the tests do.
"""

import json
import sys
import tempfile
import traceback
from collections import Counter
from pathlib import Path
from random import Random

from rostow_desktop import InputError, check, load_plan, load_project, save_plan
from rostow_desktop.analysis.project_warnings import review
from rostow_desktop.cli.main import main
from rostow_desktop.files.project_file import encode, load_draft
from rostow_desktop.model import replace
from rostow_desktop.planning.exact.method import ExactMethod
from rostow_desktop.planning.heuristic.annealing import Annealing
from rostow_desktop.planning.heuristic.replanning import Replanner
from tests.planning.planners import best_offer, said_by

SAMPLE = Path(__file__).parent / "data" / "version-1.rostow"
EVERY_RULE = SAMPLE.with_name("every-rule.rostow")
"""Has the fields that came after the first release, and a plan with ballast and routes."""
JUNK = [None, True, 0, -1, 0.5, 3, 1e-9, 1e9, 1e14, "", "main", "shore", [], [0], {}, [[]]]
_NUMBERS = [0, 0.001, 0.3, 1, 2, 19.9, 149, 1e9]
_WORDS = ["", " ", "main", "panel", "ev", "reefer", "zone", "obstacle", "<b>&", "a\nb", "船" * 200]


def paths(node, path=()):
    children = node.items() if isinstance(node, dict) else enumerate(node)
    for key, child in children:
        yield *path, key
        if isinstance(child, dict | list):
            yield from paths(child, (*path, key))


def owner(tree, path):
    for step in path[:-1]:
        tree = tree[step]
    return tree


def mutated(text, chance):
    """Most slips keep a value's kind, so that many files stay valid and go the whole way."""
    tree = json.loads(text)
    for _ in range(chance.randint(1, 3)):
        where = chance.choice(list(paths(tree)))
        parent, key = owner(tree, where), where[-1]
        if chance.random() < 0.1:
            del parent[key]
        else:
            parent[key] = json.loads(json.dumps(_slip(parent[key], chance)))
    return json.dumps(tree)


def _slip(value, chance):
    if chance.random() < 0.05 or value is None or isinstance(value, dict):
        return chance.choice([*JUNK, value])
    if isinstance(value, bool):
        return not value
    if isinstance(value, str):
        return chance.choice(_WORDS)
    if isinstance(value, list):
        return chance.choice([[], value[::-1], value[:-1], value + value[:1]])
    return chance.choice([-value, value * 10, value / 10, value + 1, *_NUMBERS])


def try_project(seed, folder):
    """Returns how far the file got. A plan may break a rule only for an old plan's pins."""
    chance, path = Random(seed), folder / "ship.rostow"
    path.write_text(mutated(SAMPLE.read_text("utf-8"), chance), "utf-8")
    try:
        project = load_project(path)
    except InputError as error:
        assert str(path) in str(error)
        return "refused"
    review(project)
    method = chance.choice([Annealing, ExactMethod, Replanner][: 3 if project.plan else 2])
    if project.plan:
        assert main(["pdf", str(path), "-o", str(folder / "old.pdf")]) == 0
    if method is not Replanner and chance.random() < 0.7:
        project = replace(project, plan=None)
    try:
        offer = best_offer(said_by(method, project, steps=3, few_changes=method is Replanner))
    except InputError:
        return "not planned"
    if offer is None:
        return "not planned"
    save_plan(offer.plan(), folder / "plan.json")
    breaches = check(project, load_plan(folder / "plan.json")).breaches
    assert breaches == offer.verdict.breaches
    assert project.plan or not breaches
    return "planned"


def try_plan(seed, folder):
    path = folder / "plan.json"
    path.write_text(mutated(encode(load_project(SAMPLE).plan), Random(seed)), "utf-8")
    status = main(["check", str(SAMPLE), str(path)])
    assert status in (0, 1, 2)
    printed = main(["pdf", str(SAMPLE), str(path), "-o", str(folder / "plan.pdf")])
    assert printed == (2 if status == 2 else 0)
    return "refused" if status == 2 else "checked"


def try_every_rule(seed, folder):
    """A file that opens at all can be reviewed and checked; a valid one, printed."""
    path = folder / "ship.rostow"
    path.write_text(mutated(EVERY_RULE.read_text("utf-8"), Random(seed)), "utf-8")
    try:
        project = load_draft(path)
    except InputError:
        return "refused"
    review(project)
    if project.plan is None:
        return "opened"
    if any(fault.rule == "project" for fault in check(project, project.plan).faults):
        return "opened"
    assert main(["pdf", str(path), "-o", str(folder / "plan.pdf")]) in (0, 2)
    return "printed"


def campaign(first, count):
    outcomes = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(first, first + count):
            for trial in (try_project, try_plan, try_every_rule):
                try:
                    outcomes[trial.__name__, trial(seed, Path(folder))] += 1
                except Exception:
                    print(f"FAILED {trial.__name__} {seed}\n{traceback.format_exc()}", flush=True)
                    outcomes[trial.__name__, "FAILED"] += 1
    print(dict(outcomes))


if __name__ == "__main__":
    campaign(*map(int, sys.argv[1:]))
