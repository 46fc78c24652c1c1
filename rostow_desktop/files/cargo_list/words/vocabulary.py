"""The words of cargo lists: those that come with Rostow, and those that the user adds."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Container, Iterator
from functools import cache, cached_property
from pathlib import Path

from rostow_desktop.files.cargo_list.contents import UNIT_NAMES
from rostow_desktop.files.cargo_list.formats.encodings import decode
from rostow_desktop.files.cargo_list.table import fold
from rostow_desktop.files.disk import read_bytes
from rostow_desktop.files.log import home
from rostow_desktop.model import InputError
from rostow_desktop.resources import resource

FILE_NAME = "cargo-list-words.toml"
_LONGEST_PHRASE = 4
_TWO_LETTERS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
_WORD = re.compile(r"[^\W\d_]+|\d+")

Groups = dict[str, dict[str, set[str]]]
"""By section of the file, then by meaning, the folded words."""


class Vocabulary:
    """`headings`, `other_headings` and `qualifiers` give the meaning of each folded word."""

    def __init__(self, own: Groups, added: Groups) -> None:
        def meanings(section: str) -> dict[str, str]:
            groups = (*own[section].items(), *added[section].items())
            return {word: meaning for meaning, words in groups for word in words}

        self.headings, self.other_headings = meanings("headings"), meanings("other_headings")
        self.qualifiers = meanings("qualifiers")
        self.terms = self.qualifiers | self.headings
        self.terms_and_units = self.terms | UNIT_NAMES
        self.locodes = meanings("ports")
        self._kinds: dict[str, set[str]] = defaultdict(set)
        for kind, words in (*own["values"].items(), *added["values"].items()):
            for word in words:
                self._kinds[word].add(kind)

    @cached_property
    def all_words(self) -> set[str]:
        return {*self.terms, *self.other_headings, *self._kinds}

    def kinds(self, text: str) -> set[str]:
        """What the text as a whole is a word for, such as "cancelled" or "yes"."""
        return self._kinds.get(fold(text), set())

    def mentions(self, text: str) -> set[str]:
        """The kinds of the words within a text. One that is denied counts as "not <kind>"."""
        found, denied = set(), False
        for phrase in phrases(words_of(text), self._kinds):
            kinds = self._kinds.get(phrase) or ({"unlisted"} if phrase.isalpha() else set())
            found |= {f"not {kind}" for kind in kinds} if denied else kinds
            denied = "not" in kinds
        return found


def words_of(text: str) -> list[str]:
    """Folded. A capital after a small letter starts a word, as in grossWeight."""
    spaced = re.sub("(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text[:500])
    return [word for word in map(fold, _WORD.findall(spaced)) if word]


def spaced(text: str) -> str:
    return " ".join(words_of(text))


def phrases(words: list[str], known: Container[str]) -> Iterator[str]:
    """The words, with those joined that make a known phrase."""
    at = 0
    while at < len(words):
        sizes = range(min(_LONGEST_PHRASE, len(words) - at), 1, -1)
        size = next((size for size in sizes if "".join(words[at : at + size]) in known), 1)
        yield "".join(words[at : at + size])
        at += size


@cache
def vocabulary() -> Vocabulary:
    """Raises `InputError` if the user's file cannot be used."""
    own, path = _read(resource(FILE_NAME)), home() / FILE_NAME
    added: Groups = _read(path) if path.is_file() else defaultdict(dict)
    for section, groups in added.items():
        if section not in own:
            raise InputError(f"{path}: [{section}] is not one of {', '.join(own)}")
        known = [*own["headings"], *own[section]] if "headings" in section else list(own[section])
        for meaning in groups.keys() - known if section != "ports" else ():
            raise InputError(f'{path}: "{meaning}" is not one of {", ".join(dict.fromkeys(known))}')
    return Vocabulary(own, added)


def _read(path: Path) -> Groups:
    try:
        sections = tomllib.loads(decode(read_bytes(path))[0])
    except (tomllib.TOMLDecodeError, InputError) as error:
        raise InputError(f"{path}: {error}") from error
    found: Groups = defaultdict(dict)
    for section, groups in sections.items():
        if not (isinstance(groups, dict) and all(isinstance(v, str) for v in groups.values())):
            raise InputError(f'{path}: "{section}" needs lines such as weight = "paino, massa"')
        for meaning, text in groups.items():
            spellings = f"{text},{text.lower().translate(_TWO_LETTERS)}"
            entries = set(re.split("[,\n]", spellings))
            found[section][meaning] = set(map(fold, entries)) - {""}
            if section == "headings":
                # Only a space tells "port de chargement" from "port déchargement".
                found[section][meaning] |= {
                    spaced(entry) for entry in entries if " " in entry.strip()
                }
    return found
