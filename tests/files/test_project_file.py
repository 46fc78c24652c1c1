import copy
import errno
import json
import os
import random
import re
from pathlib import Path

import pytest
from msgspec.structs import astuple, fields

from rostow_desktop.analysis.left_ashore.explain import left_ashore
from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.cli.main import main
from rostow_desktop.files.disk import SaveError
from rostow_desktop.files.project_file import (
    load_draft,
    load_plan,
    load_project,
    save_plan,
    save_project,
)
from rostow_desktop.model import InputError, Value, replace
from rostow_desktop.resources import examples
from tests import builders as b
from tests.mutations import EVERY_RULE, JUNK, SAMPLE, owner, paths

TEXT = SAMPLE.read_text(encoding="utf-8")
PROJECT = load_project(SAMPLE)


def edited(path, value):
    tree, steps = json.loads(TEXT), [int(s) if s.isdigit() else s for s in path.split(".")]
    owner(tree, steps)[steps[-1]] = value
    return json.dumps(tree)


def stored_values(kind=Value):
    for subclass in kind.__subclasses__():
        if subclass.__module__.startswith("rostow_desktop.model"):
            yield subclass


def values_in(node):
    if isinstance(node, Value):
        yield node
        node = astuple(node)
    for child in node if isinstance(node, tuple) else ():
        yield from values_in(child)


def test_the_samples_set_every_field_of_every_kind_of_value():
    """By kind, since a name such as `width_m` serves several. A default would prove nothing."""
    used = {
        (type(value), field.name)
        for value in values_in((PROJECT, load_project(EVERY_RULE)))
        for field in fields(value)
        if getattr(value, field.name) != field.default or field.name in ("format", "version")
    }
    assert {(kind, name) for kind in stored_values() for name in kind.__struct_fields__} == used


def test_the_manual_names_every_field():
    manual = (Path(__file__).parents[2] / "docs" / "file-format.md").read_text(encoding="utf-8")
    names = {name for kind in stored_values() for name in kind.__struct_encode_fields__}
    assert {name for name in names if f"`{name}`" not in manual} == set()


def test_the_version_1_sample_means_what_it_did():
    trailer = PROJECT.cargo()["TR-1"]
    assert (trailer.weight_t, trailer.cell_length_m, trailer.tags) == (24.5, 10.7, {"reefer", "dg"})
    assert PROJECT.cargo()["E-3"].tags == set()
    assert PROJECT.ship.decks[0].background.image.startswith(b"\x89PNG")
    verdict = check(PROJECT, PROJECT.plan)
    assert (verdict.breaches, verdict.incomplete, verdict.out_of_date) == ((), True, False)
    assert verdict.revenue == 1150


@pytest.mark.parametrize(
    "path", [SAMPLE, EVERY_RULE, *examples().values()], ids=lambda path: path.stem
)
def test_saving_and_opening_changes_nothing(path, tmp_path):
    save_project(project := load_project(path), tmp_path / "copy")
    assert load_project(tmp_path / "copy") == project


def test_a_plan_file_round_trip(tmp_path):
    save_plan(PROJECT.plan, tmp_path / "plan.json")
    assert load_plan(tmp_path / "plan.json") == PROJECT.plan
    with pytest.raises(InputError, match="it is a plan file"):
        load_project(tmp_path / "plan.json")


def test_unfinished_work_can_be_saved_and_reopened(tmp_path):
    draft = b.project([b.booking("B", "unknown")], b.ship([b.deck(((0, 0), (1, 1)))], []))
    save_project(draft, tmp_path / "draft")
    assert load_draft(tmp_path / "draft") == draft


def test_dangerous_goods_are_saved_with_their_tag_and_the_plan_stays_current(tmp_path):
    project = b.project([b.booking("B", "ev", un_number="3171")])
    plan = replace(b.plan(project), basis=project.fingerprint())
    save_project(replace(project, plan=plan), path := tmp_path / "ship")
    assert json.loads(path.read_bytes())["voyage"]["bookings"][0]["tags"] == ["ev", "dg"]
    again = load_project(path)
    assert not check(again, again.plan).out_of_date


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_as_windows_editors_save_it(tmp_path, encoding):
    text = TEXT.replace("\n", "\r\n").replace('"count": 2', '"count": 2.0')
    (tmp_path / "ship").write_bytes(text.encode(encoding))
    assert load_project(tmp_path / "ship") == PROJECT


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "is empty"),
        (TEXT[:400], "broken JSON at line"),
        ("// mine\n" + TEXT, "no comments"),
        ("[]", "not a Rostow project"),
        ("[" * 100_000, "nested over"),
        ("9" * 5000, "too many digits"),
        (TEXT.replace('"count": 2', '"count": 2, "count": 3'), '"count" is given twice in "C-2"'),
        (edited("version", 2), "version 2 is newer"),
        (edited("ship.km_m", float("nan")), "ship > km_m is not a number"),
        (edited("ship.km_m", float("inf")), "ship > km_m is too large"),
        (edited("ship.km_m", "6,5"), "ship > km_m needs a number, not text"),
        (edited("ship.decks.0.max_lod_t", 5), 'decks "main" has the unknown field "max_lod_t"'),
        (edited("ship.decks.0.outline", [[0, 0], [9, 9], [9, 0], [0, 9]]), "crosses itself"),
        (edited("ship.ramps.0.to.surface", "hold"), 'ramp "stern": there is no deck or panel'),
        (edited("cargo_types.0.length_m", -4), 'cargo type "car": length_m is -4'),
        (edited("voyage.bookings.1.type", "bus"), 'booking "C-2": there is no cargo type "bus"'),
        (edited("voyage.bookings.1.to", 0), 'booking "C-2": its discharge port must come after'),
        (edited("voyage.bookings.1.count", 10**9), 'booking "C-2": count is 1,000,000,000'),
        (edited("voyage.bookings.1.count", 1.5), "needs a whole number"),
        (edited("voyage.name", "\ud800"), "broken character"),
    ],
    ids=lambda text: text[:30],
)
def test_bad_input_names_the_file_and_the_item(tmp_path, capsys, text, words):
    (path := tmp_path / "bad.rostow").write_text(text, encoding="utf-8")
    assert main(["check", str(path), str(path)]) == 2
    assert re.search(
        f"rostow: {re.escape(str(path))}: .*{re.escape(words)}", capsys.readouterr().err
    )


def test_a_legacy_code_page_is_not_guessed(tmp_path):
    (tmp_path / "ship").write_bytes(TEXT.encode("cp1252", errors="replace"))
    with pytest.raises(InputError, match="line 5 is not UTF-8"):
        load_project(tmp_path / "ship")


@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch, step):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    (path := tmp_path / "ship").write_text("old", "utf-8")
    monkeypatch.setattr(os, step, full)
    with pytest.raises(SaveError, match="No space left"):
        save_project(PROJECT, path)
    assert list(tmp_path.iterdir()) == [path] and path.read_text("utf-8") == "old"


def test_what_could_not_be_opened_again_is_not_saved(tmp_path):
    with pytest.raises(SaveError, match="not a number"):
        save_project(b.project(side_gap_m=float("nan")), tmp_path / "ship")
    with pytest.raises(SaveError, match="cannot be written"):
        save_project(PROJECT, tmp_path / "no folder" / "ship")
    assert list(tmp_path.iterdir()) == []


def test_a_damaged_project_is_refused_or_can_be_checked_and_saved(tmp_path):
    chance, original, path, opened = random.Random(2), json.loads(TEXT), tmp_path / "ship", 0
    everywhere = list(paths(original))
    for _ in range(250):
        tree, where = copy.deepcopy(original), chance.choice(everywhere)
        if chance.random() < 0.2:
            del owner(tree, where)[where[-1]]
        else:
            owner(tree, where)[where[-1]] = chance.choice(JUNK)
        path.write_text(json.dumps(tree), "utf-8")
        try:
            project = load_draft(path)
        except InputError as error:
            assert str(path) in str(error)
            continue
        opened += 1
        if project.plan:
            check(project, project.plan)
            left_ashore(Stowage(project, project.plan))
        save_project(project, path)
        assert load_draft(path) == project
    assert opened > 60
