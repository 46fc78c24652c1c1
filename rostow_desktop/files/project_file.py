"""Project files (`.rostow`) and plan files."""

import base64
from typing import Any, TypeVar

from msgspec.structs import astuple

from rostow_desktop.files import json_text
from rostow_desktop.files.dangerous_goods import with_dg_tag
from rostow_desktop.files.disk import FilePath, SaveError, read_bytes, write_bytes
from rostow_desktop.files.pictures import require_stored_pictures
from rostow_desktop.files.routes import PackedRoutes, packed
from rostow_desktop.model import (
    FORMAT_VERSION,
    Area,
    Booking,
    InputError,
    Plan,
    Project,
    Value,
    limits,
    replace,
)
from rostow_desktop.model.sizes import require_openable
from rostow_desktop.model.validation import require_valid

T = TypeVar("T", Project, Plan)

_KINDS = {"rostow": "project", "rostow-plan": "plan"}
# Other programs may count on these, so they are written even when empty.
_ALWAYS_WRITTEN = frozenset(
    {"optional", "fire_patrol", "restow", "limit_mean_height", "patrol_gaps", "confine_tags"}
    | {"decks", "areas", "panels", "outline", "cargo_types", "ports", "bookings", "legs", "units"}
    | {"tags", "hydrostatics", "hull"}
)

# Such that no plan is sound if the booklet is taken away and they are not filled in.
_UNUSED_WITH_BOOKLET = {"km_m": 0.1, "lcg_m": 0, "max_roll_moment_tm": 0, "max_trim_moment_tm": 0}


def load_project(path: FilePath) -> Project:
    """Reads a project that can be planned, or raises `InputError`."""
    project = load_draft(path)
    require_valid(project, str(path))
    return project


def load_draft(path: FilePath) -> Project:
    """Reads a project that may be unfinished: well formed, but perhaps with errors."""
    return _tag_dangerous_goods(_load(path, Project, "rostow"))


def load_plan(path: FilePath) -> Plan:
    return _load(path, Plan, "rostow-plan")


def save_project(project: Project, path: FilePath) -> None:
    _save(_tag_dangerous_goods(project), path)


def save_plan(plan: Plan, path: FilePath) -> None:
    _save(plan, path)


def encode(value: Project | Plan) -> bytes:
    return (json_text.dump(_tree(value)) + "\n").encode(errors="replace")


def _save(value: Project | Plan, path: FilePath) -> None:
    try:
        _require_within_limits(value)
        data = encode(value)
        json_text.require_few_values(data)
    except InputError as error:
        raise SaveError(f"{path}: cannot be written, nor opened again: {error}") from error
    except ValueError as error:
        raise SaveError(f"{path}: cannot be written: a figure is not a number") from error
    if len(data) > limits.MAX_FILE_BYTES:
        most = f"{limits.MAX_FILE_BYTES / 1e6:g} MB"
        raise SaveError(f"{path}: cannot be written: over {most}, it could not be opened again")
    write_bytes(path, data)


def _tag_dangerous_goods(project: Project) -> Project:
    """The cargo is the same with the tag as without, so a current plan stays current."""
    types = {cargo_type.id: cargo_type for cargo_type in project.cargo_types}
    bookings = tuple(with_dg_tag(b, types.get(b.type)) for b in project.voyage.bookings)
    if bookings == project.voyage.bookings:
        return project
    return same_stowage(
        project, replace(project, voyage=replace(project.voyage, bookings=bookings))
    )


def same_stowage(before: Project, after: Project) -> Project:
    """For a change that alters the fingerprint but not what may stand where."""
    if before.plan and after.plan and before.plan.basis in (None, before.fingerprint()):
        basis = before.plan.basis and after.fingerprint()
        return replace(after, plan=replace(after.plan, basis=basis))
    return after


def _load(path: FilePath, kind: type[T], format_name: str) -> T:
    data = read_bytes(path)
    try:
        tree = json_text.parse(data)
        _require_format(tree, format_name)
        value = _converted(_with_plain_limits(tree), kind)
        _require_within_limits(value)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    return value


def _with_plain_limits(tree: dict[str, Any]) -> dict[str, Any]:
    """A ship with a booklet may leave out the figures that it takes the place of."""
    ship = tree.get("ship")
    if not (isinstance(ship, dict) and ship.get("stability")):
        return tree
    return {**tree, "ship": {**_UNUSED_WITH_BOOKLET, **ship}}


def _converted(tree: dict[str, Any], kind: type[T]) -> T:
    """A plan's routes are packed, or else written in full as in a routes file."""
    plan = tree if kind is Plan else tree.get("plan")
    if not (isinstance(plan, dict) and isinstance(plan.get("routes"), dict)):
        return json_text.convert(tree, kind)
    try:
        routes = json_text.convert(plan.pop("routes"), PackedRoutes).unpacked()
    except InputError as error:
        raise InputError(f"routes: {error}") from error
    value = json_text.convert(tree, kind)
    if isinstance(value, Project) and value.plan:
        return replace(value, plan=replace(value.plan, routes=routes))
    return replace(value, routes=routes)


def _require_within_limits(value: Project | Plan) -> None:
    require_openable(value)
    if isinstance(value, Project):
        require_stored_pictures(value.ship)


def _require_format(tree: Any, wanted: str) -> None:
    found = tree.get("format") if isinstance(tree, dict) else None
    if found != wanted:
        other = _KINDS.get(str(found))
        cause = f"it is a {other} file" if other else f'it lacks "format": "{wanted}"'
        raise InputError(f"not a Rostow {_KINDS[wanted]} file: {cause}")
    version = tree.get("version")
    if type(version) is not int or version < 1:
        raise InputError('"version" must be a whole number, 1 or more')
    if version > FORMAT_VERSION:
        raise InputError(
            f"format version {version} is newer than this Rostow reads ({FORMAT_VERSION}); "
            "open the file with a newer Rostow"
        )


def _tree(value: Any) -> Any:
    if type(value) in (str, int, float):
        return value
    if isinstance(value, Plan) and value.routes:
        return {**_tree(replace(value, routes=())), "routes": packed(value.routes)}
    if isinstance(value, Value):
        return {
            key: _tree(field)
            for key, field in zip(value.__struct_encode_fields__, astuple(value), strict=True)
            if (field is not None or key == "patrol_gaps") and _is_written(value, key, field)
        }
    if isinstance(value, tuple | list):
        return [_tree(item) for item in value]
    return base64.b64encode(value).decode() if isinstance(value, bytes) else value


def _is_written(owner: Value, key: str, field: object) -> bool:
    if field is None or field is False or field == ():
        if isinstance(owner, Booking) and key in ("tags", "closed"):
            return field is not None
        if isinstance(owner, Area) and key == "accepts":
            return owner.kind == "zone"
        return key in _ALWAYS_WRITTEN or (key == "ramps" and hasattr(owner, "decks"))
    return not (key == "angle_deg" and field == 0)
