from random import Random

import pytest

from rostow_desktop.files.project_file import load_draft, save_project
from rostow_desktop.model import replace
from rostow_desktop.ui.document import findings
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.plan import edits
from tests import builders as b
from tests.ui.driving import settle
from tests.ui.plan.ferry import ferry


@pytest.fixture
def document(qtbot):
    document = Document(ferry())
    yield document
    document.close()


def limited(project, tonnes):
    return replace(project, ship=replace(project.ship, max_cargo_t=tonnes))


def random_edit(project, random):
    leg, x, y = random.randrange(2), random.uniform(0, 40), random.uniform(-6, 6)
    aboard = [place.key for place in project.plan.legs[leg].units]
    keys = random.sample(aboard, min(len(aboard), 2))
    surface, yes = random.choice(["main", "upper", "panel"]), random.random() < 0.5
    _, number = edits.next_unit(project, "LONG")
    return random.choice(
        [
            lambda: edits.move(project, leg, dict.fromkeys(keys, (surface, x, y, 0))),
            lambda: edits.turn(project, leg, keys, x * 20),
            lambda: edits.swap(project, leg, *keys) if len(keys) == 2 else project,
            lambda: edits.send_ashore(project, keys[:1]),
            lambda: edits.bring_aboard(project, b.place("LONG", x, y, number, surface)),
            lambda: edits.pin(project, keys, yes),
            lambda: edits.mark_loaded(project, keys, yes),
            lambda: edits.set_panel(project, leg, "panel", 2 + x / 20, yes),
            lambda: limited(project, x),
        ]
    )()


@pytest.mark.parametrize("seed", range(3))
def test_random_edits_are_saved_whole_and_can_all_be_undone(document, seed, tmp_path):
    random, stack = Random(seed), document.undo_stack
    for _ in range(60):
        document.edit("Edit", random_edit(document.project, random), random.choice([None, "drag"]))
        if random.random() < 0.2:
            stack.undo()
    end, steps = document.project, stack.index()
    save_project(end, tmp_path / "end.rostow")
    assert load_draft(tmp_path / "end.rostow") == end
    stack.setIndex(0)
    assert (document.project, document.modified) == (ferry(), False)
    stack.setIndex(steps)
    assert document.project == end


def test_a_preview_is_no_edit(document):
    document.preview(limited(ferry(), 1))
    assert (document.shown.ship.max_cargo_t, document.project) == (1, ferry())
    document.cancel_preview()
    assert (document.shown, document.modified) == (ferry(), False)


def test_a_verdict_is_never_that_of_an_earlier_project(qtbot, document):
    seen = []
    document.assessed.connect(lambda: seen.append((document.project, document.verdict)))
    for tonnes in (1, 5000) * 8:
        document.edit("Limit", limited(ferry(), tonnes))
        qtbot.wait(len(seen) % 4 * 12)
    settle(qtbot, document)
    assert document.verdict.sound
    assert all(v is None or bool(v.faults) == (p.ship.max_cargo_t == 1) for p, v in seen)


def test_a_plan_from_another_program_goes_out_of_date_too(qtbot, document):
    document.load(replace(ferry(), plan=replace(ferry().plan, basis=None)))
    document.edit("Limit", limited(document.project, 4000))
    settle(qtbot, document)
    assert document.verdict.out_of_date


def test_a_check_that_fails_gives_no_verdict(qtbot, document, monkeypatch):
    monkeypatch.setattr(findings, "judge", lambda stowage, quick: 1 / 0)
    document.assess()
    settle(qtbot, document)
    assert document.verdict is None
    assert "ZeroDivisionError" in document.findings.failure
