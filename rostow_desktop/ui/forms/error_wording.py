"""Errors in the words of the forms. Validation speaks of the file: its ids and field names."""

import dataclasses
import re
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
    "rules": (*voyage.STOWAGE_RULES, *voyage.FIRE_RULES),
}
_FIELDS = {
    (kind, row.name): row for kind, rows in _FORMS.items() for row in rows if isinstance(row, Field)
}
_PHRASES = {
    r'^"from" is -?\d+, but the ports .*': "its load port is not a port of this voyage",
    r'^"to" is -?\d+, but the ports .*': "its discharge port is not a port of this voyage",
    r'^only an area of kind "limit"': "only a height or pressure limit",
    r'^only an area of kind "zone".*': "only a zone can accept, count or shut out cargo",
    r'^only its "from" end': "only its From end",
    r' \("at"\) in metres$': "",
    r"^(one of the .*) has no id$": r"\1 has no reference",
    r"^(\d+ [a-z ]+) have the id ": r"\1 have the reference ",
    r'^"shore" cannot be the id ': '"shore" cannot be the reference ',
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
    item, message = problem.item, problem.message
    lead = item.kind + f' "{item.id}"' * bool(item.id)
    lead += f' on "{item.surface}": ' if item.surface else ": "
    if not message.startswith(lead):
        return _capital(message)
    cause = _with_label(item.kind, message.removeprefix(lead))
    for pattern, words in _PHRASES.items():
        cause = re.sub(pattern, words, cause)
    if end := re.fullmatch(r'its end on "(.*)"( needs .*)', cause):
        cause = f"its end on {surfaces.get(end[1], end[1])}{end[2]}"
    return f"{_subject(item, surfaces, types)}: {cause}"


def _subject(item: Item, surfaces: dict[str, str], types: dict[str, str]) -> str:
    if item.surface:
        return f'"{item.id}" on {surfaces.get(item.surface, item.surface)}'
    if item.kind in ("deck", "panel") and item.id in surfaces:
        return surfaces[item.id]
    if not item.id:
        return _capital(item.kind if item.kind in ("ship", "rules") else f"{item.kind}s")
    name = types.get(item.id, item.id) if item.kind == "cargo type" else item.id
    return f'{_capital(item.kind)} "{name}"'


def _with_label(kind: ItemKind, cause: str) -> str:
    """Turns `floor_m is -1` into `"Above keel" is -1 m`."""
    found = re.match(r"(\w+) is (-?\d[\d,]*(?:\.\d+)?(?:e[-+]\d+)?)?", cause)
    if found and (field := _FIELDS.get((kind, found[1]))):
        figure = f"{found[2]} {field.unit}".strip() if found[2] else ""
        return f'"{field.label}" is {figure}{cause[found.end() :]}'
    found = re.match(r"[\d,]+ entries in (\w+)", cause)
    if found and (field := _FIELDS.get((kind, found[1]))):
        return f'{cause[: found.start(1)]}"{field.label}"{cause[found.end() :]}'
    return cause


def _capital(words: str) -> str:
    return words[:1].upper() + words[1:]
