"""What the menus and keys do to the selection. Each is one step of undo."""

from collections.abc import Iterable
from typing import Any

import shapely

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.model import Area, Deck, Item, Lane, Panel, Point, Project, replace
from rostow_desktop.ui.ship.editing import adding, parts, shapes
from rostow_desktop.ui.ship.editing.editor import Editor

_PASTE_OFFSET_M = 2.0


def step_name(verb: str, items: Iterable[Item]) -> str:
    """A name for a step of undo: "Move panel", "Delete 3 shapes"."""
    kinds = [item.kind for item in items]
    return f"{verb} {kinds[0]}" if len(kinds) == 1 else f"{verb} {len(kinds)} shapes"


def add_deck(editor: Editor, below: bool = False) -> None:
    deck = adding.new_deck(editor.ship, below=below)
    editor.add("Add deck", adding.add_deck(editor.project, deck), reveal=True)
    editor.say("The deck is added. Give it a ramp with the Ramp tool.")


def copy_deck(editor: Editor) -> None:
    if editor.deck:
        editor.add("Copy deck", adding.copy_deck(editor.project, editor.deck), reveal=True)


def delete_deck(editor: Editor) -> None:
    if editor.deck:
        delete(editor, [parts.surface_item(editor.deck)])


def select_all(editor: Editor) -> None:
    drawn = (shape for shape in editor.pickable(editor.surface_id) if shape.kind != "outline")
    editor.select((shape.item for shape in drawn), surface=editor.surface_id)


def delete(editor: Editor, items: Iterable[Item]) -> None:
    items = [item for item in items if item.kind != "ship"]
    left = parts.delete(editor.project, items)
    if not items:
        return
    if not left.ship.decks:
        editor.say("A ship needs one deck. To start it again, draw a new outline.")
        return
    decks = [parts.find(editor.ship, item).name for item in items if item.kind == "deck"]
    effects = [f"{name} goes with its ramps and all that is drawn on it." for name in decks]
    if editor.confirm("Delete", [*effects, *parts.loosened(editor.project, left)]):
        editor.apply(step_name("Delete", items), left, select=())


def delete_selection(editor: Editor) -> None:
    if editor.corner is None:
        delete(editor, editor.movable)
    else:
        remove_corner(editor)


def remove_corner(editor: Editor) -> None:
    item, corner = editor.only, editor.corner
    if item is None or corner is None:
        return
    points = shapes.outline_of(editor.ship, item)
    fewer = shapes.without_corner(points, corner)
    if fewer == points:
        editor.say("A shape needs three corners. To delete the shape, press Esc and then Delete.")
        return
    # A corner stays selected, so that pressing Delete once too often cannot take the shape.
    project = shapes.reshape(editor.project, item, fewer)
    editor.apply("Remove corner", project, select=[item], corner=corner % len(fewer))


def add_corner(editor: Editor, after: int | None = None, at: Point | None = None) -> None:
    """By default half way along the edge that follows the selected corner."""
    if (item := editor.only) is None:
        return
    points = shapes.outline_of(editor.ship, item) or ((0.0, 0.0),)
    if after is None:
        after = len(points) - 1 if editor.corner is None else editor.corner
    (x, y), (next_x, next_y) = points[after], points[(after + 1) % len(points)]
    corner = at or (shapes.tidy((x + next_x) / 2), shapes.tidy((y + next_y) / 2))
    project = shapes.reshape(editor.project, item, shapes.with_corner(points, after, corner))
    editor.apply("Add corner", project, select=[item], corner=after + 1)


def nudge(editor: Editor, step: Point, repeating: bool) -> None:
    """A key that is held down makes one step of undo."""
    to, item = shapes.shift((0.0, 0.0), step), editor.only
    if item and editor.corner is not None:
        points = shapes.move_corners(shapes.outline_of(editor.ship, item), [editor.corner], to)
        editor.apply("Nudge", shapes.reshape(editor.project, item, points), merge=repeating)
    elif items := editor.movable:
        moved = shapes.transform(editor.project, items, editor.surface_id, to)
        editor.apply("Nudge", moved, merge=repeating)


def copy(editor: Editor) -> bool:
    copied = [parts.find(editor.ship, item) for item in editor.selection]
    copied = [part for part in copied if isinstance(part, Area | Lane | Panel | Deck)]
    if copied:
        editor.copied = copied
        editor.refresh()
        editor.say("Copied. Choose a deck and paste: it lands in the same place there.")
    return bool(copied)


def cut(editor: Editor) -> None:
    if copy(editor):
        delete(editor, [item for item in editor.movable if item.kind != "ramp"])


def paste(editor: Editor) -> None:
    project, items = editor.project, []
    for deck in (part for part in editor.copied if isinstance(part, Deck)):
        project, added = adding.copy_deck(project, deck)
        items += added
    if rest := [part for part in editor.copied if not isinstance(part, Deck)]:
        # A copy exactly on its original would not be seen.
        taken = {shape.points for shape in shapes.shapes_on(editor.ship, editor.surface_id)}
        offset = 0.0
        while any(_points(_mapped(part, _forward(offset))) in taken for part in rest):
            offset += _PASTE_OFFSET_M
        moved = [_mapped(part, _forward(offset)) for part in rest]
        project, added = adding.paste(project, editor.surface_id, moved)
        items += added
    editor.add("Paste", (project, items))


def mirror(editor: Editor) -> None:
    mirrored = shapes.transform(editor.project, editor.movable, editor.surface_id, shapes.mirror)
    editor.apply(step_name("Mirror", editor.movable), mirrored)


def mirror_copy(editor: Editor) -> None:
    """A deck cannot have a twin beside it, so its outline gains its mirror image instead."""
    project, items = editor.project, list[Item]()
    for item in editor.selection:
        part = parts.find(editor.ship, item)
        if isinstance(part, Deck):
            project, items = _symmetric(project, item, part), [*items, item]
        elif isinstance(part, Area | Lane | Panel):
            owner = item.surface or editor.ship.deck_of(item.id).id
            project, added = adding.paste(project, owner, [_mapped(part, shapes.mirror)])
            items += added
    editor.add("Mirror a copy", (project, items))


def _symmetric(project: Project, item: Item, deck: Deck) -> Project:
    whole = polygon(deck.outline).union(polygon(tuple(map(shapes.mirror, deck.outline))))
    if not isinstance(whole, shapely.Polygon) or whole.is_empty:
        return project
    outline = shapely.orient_polygons(whole.simplify(1e-6)).exterior.coords[:-1]
    return parts.change(project, item, outline=tuple(outline))


def _forward(distance_m: float) -> shapes.Mapping:
    return shapes.shift((0.0, 0.0), (distance_m, 0.0))


def _points(part: Area | Lane | Panel) -> object:
    return shapes.lane_outline(part) if isinstance(part, Lane) else part.outline or None


def _mapped(part: Any, to: shapes.Mapping) -> Any:
    if isinstance(part, Lane):
        return replace(part, **shapes.lane_fields(tuple(map(to, shapes.lane_outline(part)))))
    part = replace(part, outline=tuple(map(to, part.outline)))
    if isinstance(part, Panel):
        areas, lanes = ([_mapped(one, to) for one in group] for group in (part.areas, part.lanes))
        return replace(part, areas=tuple(areas), lanes=tuple(lanes))
    return part
