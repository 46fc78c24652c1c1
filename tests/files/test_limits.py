"""Input past a limit is refused in plain words, by a process that may not take much memory."""

import json
import os
import re
import struct
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage, QImageWriter

from rostow_desktop import InputError, save_project
from rostow_desktop.files import pictures
from rostow_desktop.files.cargo_list import table
from rostow_desktop.files.disk import SaveError
from rostow_desktop.files.dxf import outlines as dxf_outlines
from rostow_desktop.files.dxf import reading as dxf
from rostow_desktop.files.project_file import encode, load_draft
from rostow_desktop.model import Background, Port, limits, replace
from rostow_desktop.model.validation import errors
from tests import builders as b

# The commands share one process, since starting it takes longer than all the refusals.
CAPPED = """
import contextlib, io, json, sys
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (1_500_000_000,) * 2)
from rostow_desktop.cli.main import main
for words in json.load(sys.stdin):
    with contextlib.redirect_stdout(said := io.StringIO()), contextlib.redirect_stderr(said):
        status = main(words)
    print(json.dumps([status, said.getvalue()[-3000:]]))
"""
CARS = [b.booking("B", count=3)]
VAST = b.box(0, -100, 1000, 100)


def capped(folder, *commands):
    done = subprocess.run(
        [sys.executable, "-c", CAPPED],
        input=json.dumps(commands),
        cwd=folder,
        env=os.environ | {"ROSTOW_HOME": str(folder)},
        capture_output=True,
        text=True,
        timeout=300,
        check=True,
        encoding="locale",
    )
    return [json.loads(line) for line in done.stdout.splitlines()]


def with_decks(count, outline=None, bookings=CARS, **fields):
    decks = [b.deck(outline, id=f"deck {n}" if n else "main", **fields) for n in range(count)]
    return b.project(bookings, b.ship(decks))


def scan(width, height):
    header = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + struct.pack(">II", width, height)
    return Background(image=header, x_m=0, y_m=0, metres_per_pixel=0.01)


def too_large():
    """By the words that the refusal has to hold."""
    pillars = tuple(b.area("obstacle", b.box(1, 1, 2, 2), id=str(n)) for n in range(2001))
    zigzag = (*((n / 100, n % 2) for n in range(4998)), (49, 9), (0, 9))
    speck = b.cargo_type("car", 0.01, 0.01, 0.01, 1, 1)
    toy = replace(speck, length_m=0.3, breadth_m=0.3, lcg_m=0.1)
    scanned = [b.deck(id=str(n), background=scan(6000, 6000 + n)) for n in range(9)]
    return {
        "(0, -3000). Is it in metres?": with_decks(1, b.box(0, -3000, 20_000, 3000)),
        'ramp "far" reaches 1,000,000,000 m': b.project(
            CARS, b.ship(ramps=[b.ramp("shore", "main", (10**9, 0), "far")])
        ),
        "over 1,000 m long": with_decks(1, b.box(0, -90, 1800, 90)),
        "1,200,000 m² of decks": with_decks(6, VAST),
        "count is 1,000,000,000": b.project([b.booking("B", count=10**9)]),
        "400,000 units in all": b.project([b.booking(name, count=200_000) for name in "AB"]),
        "length_m is 0.01": b.project(CARS, types=[speck]),
        "416,666 places on this ship": replace(with_decks(1, VAST), cargo_types=(toy,)),
        "40,000 places to fill on one deck": replace(
            with_decks(1, b.box(0, -20, 900, 20), [b.booking("B", count=40_000)]),
            cargo_types=(toy,),
        ),
        "580,000 places to plan": with_decks(2, VAST, [b.booking("B", "car", 20_000, (0, 29))]),
        "31 ports": b.project(CARS, ports=31),
        "201 decks and panels": with_decks(201),
        "2,001 areas and lanes on one": with_decks(1, areas=pillars),
        "5,001 corners": with_decks(1, (*zigzag, (-1, 5))),
        "205,000 corners in all": with_decks(41, zigzag),
        "501 ramps": b.project(
            CARS, b.ship(ramps=[b.ramp("shore", "main", id=str(n)) for n in range(501)])
        ),
        "9,000 characters in remark": b.project([b.booking("B", remark="x" * 9000)]),
        "101 entries in confine_tags": b.project(CARS, confine_tags=tuple(map(str, range(101)))),
        "50,000 by 50,000 pixels": with_decks(1, background=scan(50_000, 50_000)),
        "200 million pixels": b.project(CARS, b.ship(scanned)),
    }


def test_projects_past_a_limit(tmp_path):
    files = {words: encode(project) for words, project in too_large().items()}
    files |= {"nested over 20": b"[" * 100_000, "over 6,000,000 values": b"[" + b"[]," * 4_000_000}
    commands, wanted = [], []
    for number, (words, data) in enumerate(files.items()):
        (tmp_path / (name := f"{number}.rostow")).write_bytes(data)
        commands += [["solve", name, "-o", "plan.json"], ["check", name, name]]
        wanted += [words] * 2
    for words, (status, said) in zip(wanted, capped(tmp_path, *commands), strict=True):
        assert status == 2 and words in said, said


def test_a_huge_file_a_zip_bomb_and_a_list_of_a_billion(tmp_path):
    save_project(b.project(CARS), tmp_path / "ship")
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    bomb = zipfile.ZipFile(tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with bomb, bomb.open("xl/sharedStrings.xml", "w") as part:
        part.writelines([bytes(10**6)] * 101)
    (tmp_path / "list.csv").write_text(
        "Ref,Type,Count,From,To\nA,car,1000000000,Port 1,Port 2", "utf-8"
    )
    imports = (["import", "ship", name, "-o", "new"] for name in ("huge", "bomb.xlsx", "list.csv"))
    outcomes = capped(tmp_path, ["check", "huge", "huge"], *imports)
    wanted = "larger than 100 MB", "larger than 20 MB", "unpacks to over 100 MB", "250,000"
    for words, (status, said) in zip(wanted, outcomes, strict=True):
        assert status == 2 and words in said, said


def test_a_plan_with_all_units_in_one_place_is_judged_in_little_memory(tmp_path):
    project = with_decks(1, VAST, [b.booking("B", count=10_000)])
    heap = b.plan(project, *(b.place("B", 50, 0, unit) for unit in range(10_000)))
    (tmp_path / "ship").write_bytes(encode(project))
    (tmp_path / "plan").write_bytes(encode(heap))
    [(status, said)] = capped(tmp_path, ["check", "ship", "plan"])
    assert status == 1 and "Main has more faults than are listed" in said


def test_a_project_a_little_over_a_limit_opens_to_be_mended_and_one_far_over_does_not(tmp_path):
    save_project(project := b.project(CARS, ports=31), path := tmp_path / "ship")
    assert load_draft(path) == project
    far_over = replace(project, voyage=replace(project.voyage, ports=(Port(name="A"),) * 5000))
    with pytest.raises(SaveError, match="5,000 ports"):
        save_project(far_over, path)
    path.write_bytes(encode(far_over))
    with pytest.raises(InputError, match="5,000 ports"):
        load_draft(path)


def test_ten_times_the_largest_example_is_allowed():
    project, scale = b.example("car-carrier"), 10**0.5
    decks = [
        replace(deck, outline=tuple((x * scale, y * scale) for x, y in deck.outline))
        for deck in project.ship.decks
    ]
    bookings = [replace(one, count=10 * one.count) for one in project.voyage.bookings]
    larger = b.project(bookings, replace(project.ship, decks=tuple(decks)), project.cargo_types)
    assert errors(larger) == []


@pytest.mark.parametrize(
    ("kind", "progressive"), [(b"png", False), (b"jpeg", False), (b"jpeg", True)]
)
def test_a_pictures_size_is_read_from_its_header(qapp, monkeypatch, kind, progressive):
    picture, buffer = QImage(321, 45, QImage.Format.Format_RGB32), QBuffer()
    picture.fill(0)
    writer = QImageWriter(buffer, kind)
    writer.setProgressiveScanWrite(progressive)
    writer.write(picture)
    data = bytes(buffer.data().data())
    if kind == b"jpeg":
        # A camera puts a small copy, with a size of its own, ahead of the picture.
        thumbnail = b"\xff\xc0\x00\x11\x08\x00\x02\x00\x02"
        data = data[:2] + b"\xff\xe1" + struct.pack(">H", 11) + thumbnail + data[2:]
    monkeypatch.setattr(limits, "MAX_IMAGE_SIDE", 320)
    with pytest.raises(InputError, match="321 by 45 pixels"):
        pictures.require_picture(data)
    with pytest.raises(InputError, match="not a PNG or JPEG"):
        pictures.require_picture(data[:18])


def test_the_manual_has_every_limit():
    manual = (Path(__file__).parents[2] / "docs" / "limits.md").read_text("utf-8")
    rows = re.findall(r"\| ([\d.,]+)( MB| million)?[^|]*\|$", manual, re.MULTILINE)
    stated = [float(figure.replace(",", "")) * (1e6 if big else 1) for figure, big in rows]
    assert sorted(stated) == sorted(
        value
        for module in (limits, table, dxf, dxf_outlines)
        for name, value in vars(module).items()
        if name.startswith(("MAX_", "MIN_"))
    )
