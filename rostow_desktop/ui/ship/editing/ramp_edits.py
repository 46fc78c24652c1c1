"""A ramp's form: its values, and what typing in it does."""

import dataclasses
import math
from typing import Any

from rostow_desktop.arrangement import ramps
from rostow_desktop.arrangement.ramp_proposals import with_proposals
from rostow_desktop.arrangement.ramps import Footprint
from rostow_desktop.model import SHORE, InputError, Ramp, RampEnd, Ship, replace

_USUAL_LENGTH_M = 12.0
_LONGEST_M = 150.0


def ramp_values(ramp: Ramp) -> dict[str, Any]:
    """Those of the form's fields that are not simply the ramp's own."""
    values: dict[str, Any] = {}
    for name, end in (("start", ramp.start), ("end", ramp.end)):
        x, y = end.at or (None, None)
        values |= {f"{name}_surface": end.surface, f"{name}_x": x, f"{name}_y": y}
        values[f"{name}_heading"] = end.heading_deg
    if place := ramps.footprint(ramp):
        x, y = place.origin
        values |= {"origin_x": x, "origin_y": y, "direction_deg": place.direction_deg}
    return values


def hidden_fields(ramp: Ramp) -> set[str]:
    """A structure is placed as a whole, and any other ramp by its ends."""
    start, end = ({f"{name}_x", f"{name}_y", f"{name}_heading"} for name in ("start", "end"))
    if ramps.footprint(ramp):
        return start | end
    whole = {"length_m", "origin_x", "origin_y", "direction_deg"}
    return whole | start if ramp.from_shore else whole


def edited(ship: Ship, ramp: Ramp, name: str, value: Any) -> Ramp:
    """Raises `InputError` for a value that does not fit with the rest."""
    place = ramps.footprint(ramp)
    if name == "kind":
        if value is None:
            return replace(ramp, kind=None, length_m=None)
        return ramps.laid(replace(ramp, kind=value), place or _between_its_ends(ship, ramp))
    if name.startswith(("start_", "end_")):
        ramp = _with_end(ramp, name, value)
    elif place and name in ("origin_x", "origin_y"):
        x, y = place.origin
        place = dataclasses.replace(place, origin=(value, y) if name == "origin_x" else (x, value))
    elif place and name in ("length_m", "width_m", "direction_deg"):
        if value is None:
            raise InputError("A ramp of this kind needs a width")
        place = dataclasses.replace(place, **{name: value})
    else:
        ramp = replace(ramp, **{name: value})
    return ramps.laid(ramp, place) if place else ramp


def _with_end(ramp: Ramp, name: str, value: Any) -> Ramp:
    which, _, field = name.partition("_")
    end, other = (ramp.start, ramp.end) if which == "start" else (ramp.end, ramp.start)
    x, y = end.at or other.at or (0.0, 0.0)
    if field == "heading":
        end = replace(end, heading_deg=value)
    elif field != "surface":
        end = replace(end, at=(value, y) if field == "x" else (x, value))
    elif value == other.surface:
        raise InputError("The other end is there already")
    elif value == SHORE:
        end = RampEnd(surface=SHORE)
    else:
        end = replace(end, surface=value, at=(x, y))
    return replace(ramp, **{which: end})


def _between_its_ends(ship: Ship, ramp: Ramp) -> Footprint:
    """For a ramp that becomes a structure. Its To end stays where it is."""
    (ramp,) = with_proposals(replace(ship, ramps=(ramp,))).ramps
    if ramp.end.at is None or ramp.end.heading_deg is None or ramp.width_m is None:
        raise InputError("Give both of its ends a deck and a position first")
    length = ramps.LANDING_M
    if ramp.start.at and not ramp.from_shore:
        apart = math.dist(ramp.start.at, ramp.end.at) - ramps.LANDING_M
        length = min(round(apart, 2), _LONGEST_M) if apart > length else _USUAL_LENGTH_M
    place = ramps.footprint(replace(ramp, kind="fixed", length_m=length))
    if place is None:
        raise InputError("Give it a width first")
    return place


def slope_words(ship: Ship, ramp: Ramp) -> str:
    """Such as "Up 7.6 m to Upper deck, at 1 in 6.8"."""
    surfaces = ship.surfaces()
    if ramp.end.surface not in surfaces:
        return ""
    name, rise = surfaces[ramp.end.surface].name, ramps.rise_m(ship, ramp)
    if ramp.from_shore:
        return f"From the shore to {name}"
    words = f"{'Up' if rise >= 0 else 'Down'} {abs(rise):.1f} m to {name}"
    sloping = ramp.length_m and rise and ramp.kind != "lift"
    return f"{words}, at 1 in {(ramp.length_m or 0) / abs(rise):.1f}" if sloping else words
