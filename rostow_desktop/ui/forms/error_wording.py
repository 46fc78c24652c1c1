"""Errors in the words of the forms. Validation speaks of the file: its ids and field names."""

import dataclasses
from collections.abc import Iterable, Iterator

from rostow_desktop.model import Item, Problem, Project
from rostow_desktop.model.problems import ItemKind
from rostow_desktop.model.validation import errors
from rostow_desktop.ui.forms import ship_fields as ship
from rostow_desktop.ui.forms import voyage_fields as voyage
from rostow_desktop.ui.forms.form import Field

_MOST_TOLD = 10
_FORMS: dict[ItemKind, Iterable[Field | str]] = {
    "ship": ship.SHIP,
    "deck": ship.DECK,
    "panel": ship.PANEL,
    "area": ship.AREA,
    "lane": ship.LANE,
    "ramp": ship.RAMP,
    "cargo type": voyage.CARGO_TYPE,
    "port": voyage.PORT,
    "booking": voyage.BOOKING,
    "rules": (*voyage.STOWAGE_RULES, *voyage.SAFETY_RULES, *voyage.FIRE_RULES),
}
_FIELDS = {
    (kind, row.name): row for kind, rows in _FORMS.items() for row in rows if isinstance(row, Field)
}
_WORDS = {
    "figure": "{field} is {figure}{unit}; {need}",
    "not-a-number": "{field} is not a number",
    "long-list": "{count} entries in {field}; Rostow takes at most {most}",
    "unknown-from": "its load port is not a port of this voyage",
    "unknown-to": "its discharge port is not a port of this voyage",
    "not-a-limit": "only a height or pressure limit can set a clear height or a floor pressure",
    "not-a-zone": "only a zone can accept, count or shut out cargo",
    "shore-end": "only its From end may be the shore",
    "no-position": "its end on {surface} needs a position",
    "no-width": "it needs a width, since turning is checked",
    "no-heading": "its end on {surface} needs a heading, since turning is checked",
    "no-id": "one of the {what} has no reference",
    "same-id": '{count} {what} have the reference "{id}"',
    "shore-id": '"shore" cannot be the reference of a deck or panel',
}


def reworded(project: Project, problems: Iterable[Problem]) -> Iterator[Problem]:
    """Warnings are in the officer's words already."""
    surfaces = {key: surface.name or key for key, surface in project.ship.surfaces().items()}
    types = {kind.id: kind.name or kind.id for kind in project.cargo_types}
    for problem in problems:
        if problem.severity == "error":
            problem = dataclasses.replace(problem, message=_message(problem, surfaces, types))
        yield problem


def refusal(project: Project) -> str:
    """Why the project cannot be planned. Empty if it can."""
    found = errors(project)
    lines = [problem.message for problem in reworded(project, found[:_MOST_TOLD])]
    if len(found) > _MOST_TOLD:
        lines.append(f"and {len(found) - _MOST_TOLD:,} more in the list of problems")
    return "\n".join(lines)


def _message(problem: Problem, surfaces: dict[str, str], types: dict[str, str]) -> str:
    item, cause = problem.item, problem.cause
    if cause is None:
        return _capital(problem.message)
    fields = {"unit": "", **cause.fields}
    if row := _FIELDS.get((item.kind, fields.get("field", ""))):
        fields |= {"field": f'"{row.label}"', "unit": f" {row.unit}".rstrip()}
    if "surface" in fields:
        fields["surface"] = surfaces.get(fields["surface"], fields["surface"])
    words = _WORDS[cause.code].format_map(fields) if cause.code in _WORDS else cause.words
    return f"{_subject(item, surfaces, types)}: {words}"


def _subject(item: Item, surfaces: dict[str, str], types: dict[str, str]) -> str:
    if item.surface:
        return f'"{item.id}" on {surfaces.get(item.surface, item.surface)}'
    if item.kind in ("deck", "panel") and item.id in surfaces:
        return surfaces[item.id]
    if not item.id:
        return _capital(item.kind if item.kind in ("ship", "rules") else f"{item.kind}s")
    name = types.get(item.id, item.id) if item.kind == "cargo type" else item.id
    return f'{_capital(item.kind)} "{name}"'


def _capital(words: str) -> str:
    return words[:1].upper() + words[1:]
