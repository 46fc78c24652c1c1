"""Between the parts of a ship and their forms, where a field is not simply an attribute."""

from typing import Any

import msgspec

from rostow_desktop.drawing.surface import background_image
from rostow_desktop.model import (
    Area,
    Background,
    InputError,
    Item,
    Outline,
    Project,
    Ramp,
    replace,
)
from rostow_desktop.ui.forms.ship_fields import TAGS
from rostow_desktop.ui.ship.editing import adding, parts, ramp_edits, shapes

_USUAL_TAGS = dict(TAGS).keys()
_NO_EXTRAS = {
    "clear_height_m": None,
    "max_pressure_t_m2": None,
    "accepts": (),
    "max_units": None,
    "exclusive": False,
    "weather_deck": False,
    "dg_classes": (),
}


def part_values(project: Project, item: Item) -> dict[str, Any]:
    part = parts.find(project.ship, item)
    values = msgspec.structs.asdict(part)
    if isinstance(part, Area):
        values["accepts"], values["other_tags"] = _split(part.accepts)
        values["confined"] = bool(part.accepts) and {*part.accepts} <= {*project.rules.confine_tags}
    if isinstance(part, Ramp):
        values |= ramp_edits.ramp_values(part)
    return values


def edit_part(project: Project, item: Item, name: str, value: Any) -> Project:
    """Raises `InputError` for a value that does not fit with the rest."""
    part = parts.find(project.ship, item)
    if name == "id":
        return parts.rename(project, item, value)
    if isinstance(part, Ramp):
        ramp = ramp_edits.edited(project.ship, part, name, value)
        return parts.forget_ramps(parts.put(project, item, ramp), project.ship)
    if name == "kind":
        return parts.change(project, item, kind=value, **_NO_EXTRAS)
    if name == "confined":
        return adding.confine(project, part.accepts, value)
    if name in ("accepts", "other_tags"):
        usual, others = _split(part.accepts)
        tags = (*value, *others) if name == "accepts" else (*usual, *value)
        zoned = parts.change(project, item, accepts=tuple(dict.fromkeys(tags)))
        return adding.confine(zoned, adding.unzoned(project, tags))
    return parts.change(project, item, **{name: value})


def follow_zone_name(before: Project, after: Project, item: Item) -> tuple[Project, Item]:
    """A zone that still has its automatic name gets the one for what it accepts now."""
    old, new = parts.find(before.ship, item), parts.find(after.ship, item)
    if not (isinstance(old, Area) and new and old.kind == new.kind == "zone"):
        return after, item
    stem, _, number = old.id.rpartition("-")
    if not number.isdigit() or stem != adding.zone_stem(old) or stem == adding.zone_stem(new):
        return after, item
    taken = {area.id for area in after.ship.surfaces()[item.surface or ""].areas}
    name = parts.unused(f"{adding.zone_stem(new)}-1", taken)
    return parts.rename(after, item, name), Item("area", name, item.surface)


def _split(tags: tuple[str, ...]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    usual = tuple(tag for tag in _USUAL_TAGS if tag in tags)
    return usual, tuple(tag for tag in tags if tag not in usual)


def extent_values(outline: Outline) -> dict[str, float]:
    aft, starboard, fore, port = shapes.bounds(outline)
    sizes = {"middle": (starboard + port) / 2, "length": fore - aft, "breadth": port - starboard}
    return {"aft": aft} | {name: shapes.tidy(size) for name, size in sizes.items()}


def edit_extent(project: Project, item: Item, name: str, value: float) -> Project:
    outline = shapes.outline_of(project.ship, item)
    old = extent_values(outline)
    new = old | {name: value}
    if name in ("aft", "middle"):
        to = shapes.shift((old["aft"], old["middle"]), (new["aft"], new["middle"]))
        return shapes.transform(project, [item], "", to)
    if not old[name]:
        raise InputError("The shape is flat, so it cannot be stretched")
    axis, fixed = (0, old["aft"]) if name == "length" else (1, old["middle"])

    def stretched(number: float) -> float:
        return shapes.tidy(fixed + (number - fixed) * value / old[name])

    points = tuple((x, stretched(y)) if axis else (stretched(x), y) for x, y in outline)
    return shapes.reshape(project, item, points)


def background_values(background: Background) -> dict[str, float]:
    width = background_image(background.image).width() * background.metres_per_pixel
    placing = {"x_m": background.x_m, "y_m": background.y_m, "width": width}
    shown = {name: round(number, 3) for name, number in placing.items()}
    return shown | {"percent": round(background.opacity * 100)}


def edit_background(project: Project, item: Item, name: str, value: float) -> Project:
    background = parts.find(project.ship, item).background
    if name == "width":
        name, value = "metres_per_pixel", value / max(background_image(background.image).width(), 1)
    elif name == "percent":
        name, value = "opacity", value / 100
    return parts.change(project, item, background=replace(background, **{name: value}))
