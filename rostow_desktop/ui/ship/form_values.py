"""Between the parts of a ship and their forms, where a field is not simply an attribute."""

from typing import Any

import msgspec

from rostow_desktop.drawing.surface import background_image
from rostow_desktop.model import (
    SHORE,
    Area,
    Background,
    InputError,
    Item,
    Outline,
    Project,
    Ramp,
    RampEnd,
    replace,
)
from rostow_desktop.ui.forms.ship_fields import TAGS
from rostow_desktop.ui.ship.editing import adding, parts, shapes

_USUAL_TAGS = dict(TAGS).keys()
_NO_EXTRAS = {
    "clear_height_m": None,
    "max_pressure_t_m2": None,
    "accepts": (),
    "max_units": None,
    "exclusive": False,
}


def part_values(project: Project, item: Item) -> dict[str, Any]:
    part = parts.find(project.ship, item)
    values = msgspec.structs.asdict(part)
    if isinstance(part, Area):
        values["accepts"], values["other_tags"] = _split(part.accepts)
        values["confined"] = bool(part.accepts) and {*part.accepts} <= {*project.rules.confine_tags}
    for name in ("start", "end") if isinstance(part, Ramp) else ():
        x, y = values[name].at or (None, None)
        values |= {f"{name}_surface": values[name].surface, f"{name}_x": x, f"{name}_y": y}
    return values


def edit_part(project: Project, item: Item, name: str, value: Any) -> Project:
    """Raises `InputError` for a value that does not fit with the rest."""
    part = parts.find(project.ship, item)
    if name == "id":
        return parts.rename(project, item, value)
    if isinstance(part, Ramp) and name.startswith(("start_", "end_")):
        return _edit_ramp_end(project, item, part, name, value)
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


def _split(tags: tuple[str, ...]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    usual = tuple(tag for tag in _USUAL_TAGS if tag in tags)
    return usual, tuple(tag for tag in tags if tag not in usual)


def _edit_ramp_end(project: Project, item: Item, ramp: Ramp, name: str, value: Any) -> Project:
    which, _, field = name.partition("_")
    end, other = (ramp.start, ramp.end) if which == "start" else (ramp.end, ramp.start)
    x, y = end.at or other.at or (0.0, 0.0)
    if field != "surface":
        end = replace(end, at=(value, y) if field == "x" else (x, value))
    elif value == other.surface:
        raise InputError("The other end is there already")
    else:
        end = RampEnd(surface=value, at=None if value == SHORE else (x, y))
    return parts.forget_ramps(parts.change(project, item, **{which: end}), project.ship)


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
