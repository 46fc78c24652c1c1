"""The booklet as plain rows and particulars, and the changes to it. Each gives a new project."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeVar

import msgspec

from rostow_desktop.files.booklet import derived
from rostow_desktop.files.booklet.axes import Axes
from rostow_desktop.files.booklet.columns import TableName
from rostow_desktop.files.booklet.figures import Figures
from rostow_desktop.model import (
    Booklet,
    Frame,
    GmLimit,
    HullRow,
    HydrostaticRow,
    InputError,
    Leg,
    Project,
    Ship,
    Tank,
    Value,
    replace,
)

T = TypeVar("T", bound=Value)
_SAME_FRAME_M = 0.011
_POSITIONS = {"lightship_lcg_m": "x", "lightship_tcg_m": "y"}


def booklet_of(project: Project) -> Booklet:
    if project.ship.stability is None:
        raise InputError("The ship has no booklet")
    return project.ship.stability


def _with_ship(project: Project, **fields: Any) -> Project:
    return replace(project, ship=replace(project.ship, **fields))


def _with(project: Project, **fields: Any) -> Project:
    return _with_ship(project, stability=replace(booklet_of(project), **fields))


def begun(project: Project) -> Project:
    """With an empty booklet. Its particulars are guesses, so the ship is marked as estimated."""
    ship = project.ship
    along = [x for deck in ship.decks for x, _ in deck.outline] or [0.0]
    entries = (ramp.end.surface for ramp in ship.ramps if ramp.from_shore)
    floor = next((ship.deck_of(name).floor_m for name in entries if name in ship.surfaces()), 9.0)
    booklet = Booklet(
        lbp_m=max(float(round(max(along) - min(along))), 1.0),
        datum="aft_perpendicular",
        lightship_lcg_m=ship.lcg_m,
        max_draught_m=max(round(0.7 * floor, 1), 0.1),
        min_trim_m=0.0,
        max_trim_m=1.0,
        max_heel_deg=1.0,
        hydrostatics=(),
    )
    return _with_ship(project, stability=booklet, estimated=True)


def removed(project: Project) -> Project:
    """The one KM and the moment limits count again, and nobody has looked at them lately."""
    return _follow_tanks(_with_ship(project, stability=None, estimated=True), {})


def particulars(project: Project) -> dict[str, Any]:
    booklet = booklet_of(project)
    values = msgspec.structs.asdict(project.ship) | msgspec.structs.asdict(booklet)
    axes = Axes.of(booklet)
    return values | {name: axes.from_ship(kind, values[name]) for name, kind in _POSITIONS.items()}


def with_particular(project: Project, name: str, value: Any) -> Project:
    if name in Ship.__struct_fields__:
        return _with_ship(project, **{name: value})
    before = booklet_of(project)
    changed = _with(project, **{name: Axes.of(before).to_ship(_POSITIONS.get(name, ""), value)})
    if name not in ("lbp_m", "aft_perpendicular_m"):
        return changed
    # The datum has moved on the drawing, and takes along all that is measured from it.
    shift = Axes.of(booklet_of(changed)).origin_m - Axes.of(before).origin_m

    def moved(row: T, *fields: str) -> T:
        return replace(row, **{field: round(getattr(row, field) + shift, 6) for field in fields})

    return _with(
        changed,
        lightship_lcg_m=round(before.lightship_lcg_m + shift, 6),
        hydrostatics=tuple(moved(row, "lcb_m", "lcf_m") for row in before.hydrostatics),
        tanks=tuple(moved(tank, "x_m") for tank in before.tanks),
        frames=tuple(moved(frame, "x_m") for frame in before.frames),
    )


def rows_of(booklet: Booklet, table: TableName) -> list[Figures]:
    """In the ship's own axes. The hull rows of all frames make one table."""
    as_dict = msgspec.structs.asdict
    if table == "hull":
        return [
            {"x_m": frame.x_m, **as_dict(row)} for frame in booklet.frames for row in frame.hull
        ]
    rows = [as_dict(row) for row in getattr(booklet, table)]
    for row in rows:
        if table == "hydrostatics":
            row["mct_tm_cm"] = row["mct_tm_cm"] or None
        elif table == "tanks":
            row["use"] = "heeling" if row["heeling"] else "ballast" if row["ballast"] else "other"
        elif table == "gm_limits":
            with suppress(InputError):
                hull = booklet.hydrostatics
                row["max_kg_m"] = derived.km_less(hull, row["draught_m"], row["min_gm_m"])
    return rows


def _made(kind: type[T], row: Figures, **fields: Any) -> T:
    own = {name: value for name, value in row.items() if name in kind.__struct_fields__}
    return kind(**(own | fields))


def with_rows(
    project: Project,
    table: TableName,
    rows: Sequence[Figures],
    renamed: Mapping[str, str] | None = None,
) -> Project:
    """The table replaced. `renamed` has the new name of each tank whose name was typed over."""
    frames = booklet_of(project).frames
    if table == "hydrostatics":
        made = (_made(HydrostaticRow, row, mct_tm_cm=row.get("mct_tm_cm") or 0.0) for row in rows)
        return _with(project, hydrostatics=tuple(made))
    if table == "gm_limits":
        return _with(project, gm_limits=tuple(_made(GmLimit, row) for row in rows))
    if table == "frames":
        return _with(project, frames=tuple(_frame(row, frames) for row in rows))
    if table == "hull":
        return _with(project, frames=_with_hull_rows(frames, rows))
    tanks = (
        _made(Tank, row, ballast=row["use"] == "ballast", heeling=row["use"] == "heeling")
        for row in rows
    )
    return _follow_tanks(_with(project, tanks=tuple(tanks)), renamed or {})


def _frame(row: Figures, before: Sequence[Frame]) -> Frame:
    """New limits for a frame leave it its hull rows."""
    same = (frame.hull for frame in before if abs(frame.x_m - row["x_m"]) < _SAME_FRAME_M)
    return _made(Frame, row, hull=row.get("hull") or next(same, ()))


def _with_hull_rows(before: Sequence[Frame], rows: Sequence[Figures]) -> tuple[Frame, ...]:
    """A row at a new position begins a frame there."""
    frames = list(before)
    hulls: list[list[HullRow]] = [[] for _ in frames]
    for row in rows:
        near = (n for n, frame in enumerate(frames) if abs(frame.x_m - row["x_m"]) < _SAME_FRAME_M)
        if (index := next(near, len(frames))) == len(frames):
            frames.append(Frame(x_m=row["x_m"], hull=()))
            hulls.append([])
        hulls[index].append(_made(HullRow, row))
    filled = (replace(frame, hull=tuple(hull)) for frame, hull in zip(frames, hulls, strict=True))
    return tuple(frame for frame in filled if frame != Frame(x_m=frame.x_m, hull=()))


def with_estimated_mct(project: Project) -> Project:
    """For the rows that have none. Raises `InputError`."""
    rows = booklet_of(project).hydrostatics
    slopes = derived.tonnes_per_cm([r.draught_m for r in rows], [r.displacement_t for r in rows])
    filled = tuple(
        replace(row, mct_tm_cm=row.mct_tm_cm or derived.mct_from_tpc(project.ship, slope))
        for row, slope in zip(rows, slopes, strict=True)
    )
    return estimated(_with(project, hydrostatics=filled))


def estimated(project: Project) -> Project:
    return _with_ship(project, estimated=True)


def _follow_tanks(project: Project, renamed: Mapping[str, str]) -> Project:
    """The ports and the plan keep contents only for tanks that are still theirs to fill."""
    tanks = project.ship.stability.tanks if project.ship.stability else ()
    planned = {tank.id for tank in tanks if tank.ballast or tank.heeling}
    others = {tank.id for tank in tanks} - planned

    def kept(contents: dict[str, float] | None, names: set[str]) -> dict[str, float] | None:
        moved = {renamed.get(name, name): tonnes for name, tonnes in (contents or {}).items()}
        return {name: tonnes for name, tonnes in moved.items() if name in names} or None

    def followed(leg: Leg) -> Leg:
        pinned = (renamed.get(name, name) for name in leg.pinned_tanks)
        still_pinned = tuple(name for name in pinned if name in planned)
        return replace(leg, ballast_t=kept(leg.ballast_t, planned), pinned_tanks=still_pinned)

    ports = tuple(
        replace(port, tanks_t=kept(port.tanks_t, others)) for port in project.voyage.ports
    )
    plan = project.plan and replace(project.plan, legs=tuple(map(followed, project.plan.legs)))
    return replace(project, voyage=replace(project.voyage, ports=ports), plan=plan)


def bunkers_lost(before: Project, after: Project) -> bool:
    """Whether a change of the tanks has taken away contents that a port gave."""
    pairs = zip(before.voyage.ports, after.voyage.ports, strict=True)
    return any(len(new.tanks_t or ()) < len(old.tanks_t or ()) for old, new in pairs)
