"""Finds the project's ports, cargo types and decks by the words that a list has for them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Generic, TypeVar

from rostow_desktop.files.cargo_list.matching import STATUSES, Matching
from rostow_desktop.files.cargo_list.table import fold, quoted
from rostow_desktop.files.cargo_list.words.vocabulary import vocabulary
from rostow_desktop.model import DANGEROUS, ELECTRIC, REEFER, InputError, Port, Project

T = TypeVar("T")
_LOCODE = re.compile(r"^[A-Z]{2} ?[A-Z2-9]{3}\b|\b[A-Z]{2} ?[A-Z2-9]{3}(?=\W*$)")


def call_name(project: Project, port: int) -> str:
    """Tells two calls at one port apart."""
    names = [call.name for call in project.voyage.ports]
    twice = list(map(fold, names)).count(fold(names[port])) > 1
    return f"{names[port]} ({port + 1})" if twice else names[port]


class Index(Generic[T]):
    """An exact spelling wins over one that differs in case or accents."""

    def __init__(self, entries: Iterable[tuple[str, T]]) -> None:
        self._exact: dict[str, list[T]] = defaultdict(list)
        self._folded: dict[str, list[T]] = defaultdict(list)
        for name, value in dict.fromkeys(entries):
            self._exact[name].append(value)
            if fold(name) and value not in self._folded[fold(name)]:
                self._folded[fold(name)].append(value)

    def find(self, text: str) -> list[T]:
        return self._exact.get(text) or self._folded.get(fold(text)) or []


class Names:
    """`first_number` is that of the first port, for a list that gives ports by number."""

    def __init__(self, project: Project, matching: Matching | None = None) -> None:
        self.first_number = 1
        self._matching = matching or Matching()
        ports, types = project.voyage.ports, project.cargo_types
        self._port_count = len(ports)
        self._calls = Index(
            (spelling, index)
            for index, port in enumerate(ports)
            for spelling in (f"{index + 1} {port.name}", f"{port.name} ({index + 1})")
        )
        self._ports: dict[str, list[int]] = defaultdict(list)
        for index, port in enumerate(ports):
            self._ports[fold(port.name)].append(index)
        self._locodes = _by_locode(ports)
        self._found_calls: dict[str, list[int]] = {}
        self._types = Index((word, t.id) for t in types for word in (t.id, t.name))
        surfaces = project.ship.surfaces().values()
        tags = [tag for owner in types for tag in owner.tags]
        tags += [tag for surface in surfaces for area in surface.areas for tag in area.accepts]
        tags += [REEFER, ELECTRIC, DANGEROUS, *project.rules.confine_tags]
        self._tags = {fold(tag): tag for tag in tags}
        self._surfaces = Index((word, s.id) for s in surfaces for word in (s.id, s.name))

    def tags(self, words: Iterable[str]) -> tuple[str, ...]:
        """As the project spells them: "EV" must not slip past the zones for "ev"."""
        return tuple(dict.fromkeys(self._tags.get(fold(word), word) for word in words))

    def types(self, text: str) -> list[str]:
        chosen = self._matching.types.get(fold(text), "")
        return self._types.find(chosen) or self._types.find(text)

    def type_id(self, text: str) -> str:
        return _only(self.types(text), text, "cargo type")

    def surface_id(self, text: str) -> str:
        return _only(self._surfaces.find(text), text, "deck or panel")

    def is_port_number(self, text: str) -> bool:
        return text.isascii() and text.isdigit() and len(text) < 4 and not self._named(text)

    def calls(self, text: str) -> list[int]:
        if self.is_port_number(text):
            index = int(text) - self.first_number
            return [index] if 0 <= index < self._port_count else []
        return self._named(text)

    def _named(self, text: str) -> list[int]:
        if text not in self._found_calls:
            chosen = self._matching.ports.get(fold(text), "")
            found = self._spelt(chosen) or self._spelt(text) or self._code_and_name(text)
            self._found_calls[text] = found
        return self._found_calls[text]

    def _spelt(self, name: str) -> list[int]:
        if not (word := fold(name)):
            return []
        code = fold(vocabulary().locodes.get(word, word))
        return self._ports.get(word) or self._calls.find(name) or self._locodes.get(code, [])

    def _code_and_name(self, text: str) -> list[int]:
        """Such as "NLRTM Rotterdam" or "Rotterdam (NLRTM)". The two must agree."""
        for code in _LOCODE.findall(text):
            by_name = self._spelt(text.replace(code, " "))
            if by_name and self._spelt(code) == by_name:
                return by_name
        return []

    def status(self, text: str) -> str | None:
        """A key of `STATUSES`, or None for words that do not say plainly."""
        if (chosen := self._matching.statuses.get(fold(text))) in STATUSES:
            return chosen
        kinds = vocabulary().mentions(text)
        if "cancelled" in kinds:
            return "cancelled"
        if "waiting" in kinds and "unlisted" not in kinds:
            return "optional"
        return "booked" if kinds == {"booked"} or "booked" in vocabulary().kinds(text) else None


def _by_locode(ports: Sequence[Port]) -> dict[str, list[int]]:
    """The calls for each folded UN/LOCODE, and for its last three letters where they suffice."""
    usual = vocabulary().locodes
    calls: dict[str, list[int]] = defaultdict(list)
    for index, port in enumerate(ports):
        if code := fold(port.locode or usual.get(fold(port.name), "")):
            calls[code].append(index)
    endings = Counter(code[2:] for code in calls)
    return calls | {code[2:]: found for code, found in calls.items() if endings[code[2:]] == 1}


def _only(found: list[str], text: str, what: str) -> str:
    if not found:
        raise InputError(f"the project has no {what} {quoted(text)}")
    if len(found) > 1:
        raise InputError(f"{quoted(text)} could be the {what} {' or '.join(found)}")
    return found[0]


def shortest_trips(starts: list[int], ends: list[int]) -> list[tuple[int, int]]:
    """No unit stays aboard through a call at its own load or discharge port."""
    trips = [(start, end) for start in starts for end in ends if start < end]
    return [(a, b) for a, b in trips if not any(a < call < b for call in starts + ends)]
