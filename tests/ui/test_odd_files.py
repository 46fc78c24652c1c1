"""The window opens unfinished projects, so every page has to bear what a file can hold."""

import json
from contextlib import suppress
from random import Random

import pytest

from rostow_desktop.files.project_file import load_draft
from rostow_desktop.model import InputError
from rostow_desktop.ui.voyage.table_rows import VoyageTable
from tests.mutations import SAMPLE, mutated, owner


def walk(window, qtbot, path, text):
    path.write_text(text, "utf-8")
    window.document.load(load_draft(path))
    qtbot.waitUntil(lambda: not window.document.assessing, timeout=30_000)
    for page in (window.ship_page, window.voyage_page, window.plan_page):
        window.show_page(page)
        window.grab()
    for problem in window.document.findings.problems[:2]:
        window.reveal(problem.item)
    assert not window.document.findings.failure


@pytest.mark.parametrize(
    ("where", "value"),
    [
        (("cargo_types", 0, "name"), ""),
        (("cargo_types", 0, "breadth_m"), 1e9),
        (("ship", "decks", 0, "name"), ""),
        (("ship", "ramps", 0, "id"), ""),
        (("ship", "decks", 0, "areas", 0, "outline"), []),
    ],
)
def test_empty_names_and_absurd_shapes_are_shown(window, qtbot, tmp_path, where, value):
    tree = json.loads(SAMPLE.read_text("utf-8"))
    owner(tree, where)[where[-1]] = value
    walk(window, qtbot, tmp_path / "odd.rostow", json.dumps(tree))


def test_mutated_projects_are_shown_or_refused(window, qtbot, tmp_path):
    shown = 0
    for seed in range(25):
        with suppress(InputError):
            walk(
                window,
                qtbot,
                tmp_path / "odd.rostow",
                mutated(SAMPLE.read_text("utf-8"), Random(seed)),
            )
            shown += 1
    assert shown > 10


def test_an_error_in_a_tables_cell_reaches_the_handler(window, qtbot, monkeypatch):
    window.show_page(window.voyage_page)
    with qtbot.captureExceptions() as caught, monkeypatch.context() as patch:
        patch.setattr(VoyageTable, "text", lambda *_: 1 / 0)
        window.grab()
    assert {kind for kind, _, _ in caught} == {ZeroDivisionError}
