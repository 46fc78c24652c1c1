"""Placing the outlines of a DXF drawing on the ship, by what each layer is to become."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.files.dxf.decks import decks_and_obstacles
from rostow_desktop.model import ELECTRIC, REEFER, InputError, Item, Outline, Project, limits
from rostow_desktop.ui.ship.editing import adding
from rostow_desktop.ui.ship.editing.parts import change
from rostow_desktop.ui.ship.editing.shapes import bounds, tidy

ROLES = (
    ("", "Leave out"),
    ("outline", "This deck's outline"),
    ("deck", "New decks"),
    ("obstacle", "Obstacles"),
    ("keep_clear", "Keep-clear areas"),
    ("limit", "Limits"),
    ("zone", "Zones"),
    ("panel", "Hoistable panels"),
)
_USUAL_WORDS = {
    "panel": "hoist|panel|mezz",
    "zone": "zone|reefer",
    "keep_clear": "keep|clear|door|walk|escape",
    "obstacle": "casing|pillar|obst|column|stair|trunk|vent",
    "outline": "outline|hull|shell|deck",
}


@dataclass(frozen=True)
class Piece:
    """One outline of a layer, and what it is to become."""

    layer: str
    role: str
    outline: Outline


def guess_roles(layers: Mapping[str, Sequence[Outline]]) -> dict[str, str]:
    """By the layers' names. Where they name no deck, that is the one with the largest shape."""
    filled = [name for name, outlines in layers.items() if outlines]
    roles = dict.fromkeys(layers, "")
    for name in filled:
        matches = (role for role, words in _USUAL_WORDS.items() if re.search(words, name.lower()))
        roles[name] = next(matches, "")
    floors = [name for name in filled if roles[name] == "outline"]
    if not floors and (rest := [name for name in filled if not roles[name]]):
        floors = [max(rest, key=lambda name: polygon(layers[name][0]).area)]
    several = any(len(decks_and_obstacles(layers[name])[0]) > 1 for name in floors)
    return roles | dict.fromkeys(floors, "deck" if several or len(floors) > 1 else "outline")


def pieces(layers: Mapping[str, Sequence[Outline]], roles: Mapping[str, str]) -> list[Piece]:
    """A layer of decks may hold their obstacles too."""
    found = []
    for name, outlines in layers.items():
        role, obstacles = roles.get(name, ""), list[Outline]()
        if role in ("outline", "deck"):
            outlines, obstacles = decks_and_obstacles(outlines)
        found += [Piece(name, role, outline) for outline in outlines if role]
        found += [Piece(name, "obstacle", outline) for outline in obstacles]
    return found


def _sterns(floors: Sequence[Piece]) -> dict[Piece, float]:
    """Decks one above another on the sheet share a stern; those side by side have their own."""
    sterns, stern, reach = {}, 0.0, -math.inf
    for floor in sorted(floors, key=lambda piece: bounds(piece.outline)):
        aft, _, fore, _ = bounds(floor.outline)
        stern = aft if aft >= reach else stern
        sterns[floor], reach = stern, max(reach, fore)
    return sterns


def needs_moving(found: Sequence[Piece]) -> bool:
    """Whether the drawing's origin looks like anything but the stern on the centre line."""
    floors = [piece for piece in found if piece.role in ("outline", "deck")]
    boxes = (bounds(floor.outline) for floor in floors)
    in_place = all(right < 0 < left and -20 <= aft < fore - aft for aft, right, fore, left in boxes)
    return not in_place or len(set(_sterns(floors).values())) > 1


def import_pieces(
    project: Project, deck_id: str, found: Sequence[Piece], centre: bool, turn: bool
) -> adding.Added:
    """Each shape goes to the imported deck that it lies on, or else to the deck `deck_id`.

    `centre` puts the stern at x = 0 and each deck on the centre line.
    """
    if turn:
        found = [Piece(p.layer, p.role, tuple((-x, -y) for x, y in p.outline)) for p in found]
    floors = [piece for piece in found if piece.role in ("outline", "deck")]
    _require_room(project, found, floors)
    floors.sort(key=lambda piece: (piece.role != "outline", *_place_on_sheet(piece)))
    groups: dict[Piece | None, list[Piece]] = {floor: [] for floor in floors} or {None: []}
    for piece in (piece for piece in found if piece not in groups):
        groups[_floor_under(piece, floors)].append(piece)
    sterns = _sterns(floors)
    items: list[Item] = []
    for floor, parts in groups.items():
        aft, right, _, left = bounds(
            [at for p in ([floor] if floor else parts) for at in p.outline]
        )
        origin = (sterns[floor] if floor else aft, (right + left) / 2) if centre else (0.0, 0.0)
        item = Item("deck", deck_id)
        if floor and floor.role == "deck":
            deck = adding.new_deck(project.ship, _moved(floor, origin))
            project, (item,) = adding.add_deck(project, deck)
        elif floor:
            project = change(project, item, outline=_moved(floor, origin))
        made = [_part(project, item.id, piece, _moved(piece, origin)) for piece in parts]
        tags = tuple(tag for part in made for tag in getattr(part, "accepts", ()))
        project = adding.confine(project, adding.unzoned(project, tags))
        project, _ = adding.paste(project, item.id, made)
        items.append(item)
    return project, items


def _place_on_sheet(floor: Piece) -> tuple[int, float]:
    """From the bottom up, then from the left."""
    aft, right, _, left = bounds(floor.outline)
    return round((right + left) / 2), aft


def _require_room(project: Project, found: Sequence[Piece], floors: Sequence[Piece]) -> None:
    surfaces = sum(piece.role in ("deck", "panel") for piece in found)
    if not found:
        raise InputError("Choose what at least one layer becomes.")
    if sum(piece.role == "outline" for piece in floors) > 1:
        raise InputError('A deck has one outline, and these are several. Choose "New decks".')
    if len(project.ship.surfaces()) + surfaces > limits.MAX_SURFACES:
        raise InputError(f"That makes more than {limits.MAX_SURFACES} decks and panels.")
    if len(found) > limits.MAX_AREAS:
        raise InputError(f"That is {len(found):,} shapes; the most is {limits.MAX_AREAS:,}.")


def _floor_under(piece: Piece, floors: Sequence[Piece]) -> Piece | None:
    """Of decks drawn one over the other, the one on the shape's own layer, or else the first."""
    shape = polygon(piece.outline)

    def remoteness(floor: Piece) -> tuple[float, bool]:
        return polygon(floor.outline).distance(shape), floor.layer != piece.layer

    return min(floors, key=remoteness, default=None)


def _moved(piece: Piece, origin: tuple[float, float]) -> Outline:
    outline = tuple((tidy(x - origin[0]), tidy(y - origin[1])) for x, y in piece.outline)
    aft, right, fore, left = bounds(outline)
    if max(-aft, -right, fore, left) > limits.MAX_COORDINATE_M:
        raise InputError(
            f'Layer "{piece.layer}" reaches over {limits.MAX_COORDINATE_M:,g} m from the stern. '
            "Check the unit and the origin."
        )
    if len(outline) > limits.MAX_VERTICES:
        raise InputError(f'A shape on "{piece.layer}" has over {limits.MAX_VERTICES:,} corners.')
    return outline


def _part(project: Project, deck_id: str, piece: Piece, outline: Outline) -> Any:
    if piece.role == "panel":
        return adding.new_panel(project.ship.deck_of(deck_id), outline)
    words = re.findall(r"[^\W_]+", piece.layer.lower())
    tags = tuple(tag for tag in (ELECTRIC, REEFER) if piece.role == "zone" and tag in words)
    stem = "-".join(words)[:24] if piece.layer != "0" else ""
    return adding.new_area(piece.role, outline, stem, accepts=tags)
