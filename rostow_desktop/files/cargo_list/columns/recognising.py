"""What a heading says: first as a whole, then word by word."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from rostow_desktop.files.cargo_list.contents import (
    CONTENTS,
    DECLARATIONS,
    GOODS_DETAILS,
    REQUIRED,
    SIZES,
    TICKED,
    UNIT_NAMES,
    WEIGHT_UNITS,
)
from rostow_desktop.files.cargo_list.table import Cell, fold
from rostow_desktop.files.cargo_list.words.vocabulary import phrases, spaced, vocabulary, words_of

HEADING_ROWS_SEARCHED = 100
GROSS, USUAL, OTHER, LOOSE = 3, 2, 1, 0
"""The ranks of headings: of two columns for one thing, the higher is read."""
_LONGEST_COMPOUND = 32
_BRACKETED = re.compile(r"[(\[]([^)\]]*)[)\]]")
_NUMBERED = re.compile("(no|nr|num|number|nummer|id|code|name|yn|yesno|[0-9])$")
_PRECEDENCE = (
    *("cancelled", *GOODS_DETAILS, "un_number", "dg_class", "remark", "temperature", "closed"),
    *("dangerous", "reefer", "ev", "fuel", "dimensions", "extra_length", *SIZES, "lane_metres"),
    *("status", "from", "to", "registration", "unit_number", "count", "pieces", "type"),
)
"""Of two things that a heading names, it holds the earlier: "Reefer temp", "Booking status"."""
_GENERAL = {"reference", "type", "status", "dangerous", "reefer", "ev", "count", "unit_number"}
"""Words that only say what a more exact word is about."""
_HARMLESS = {"harmless", "sailing"}
_NAMES = ("reference", *REQUIRED, "registration", "unit_number", "remark", "revenue")
"""Words in brackets do not change what these are."""
_LENIENT = ("limited_quantity", "category", "flashpoint", "closed")
"""These ease the rules for dangerous goods, so only a plain heading will do."""
_EACH = {"each", "per", "je", "pro", "par", "pr", "unitaire"}
_OF_WEIGHT = {"weight", "gross", "weighed", "tare", "payload"}


@dataclass(frozen=True)
class Guess:
    """What a heading says. `unit` may be one that `content` does not have.

    A guess that is not `sure` has words that Rostow does not know: the values must bear it out.
    With no `content`, `about` is "nothing" for a harmless column, "sailing" for the ship or voyage,
    "opposite" for a denial such as "Non-hazardous", or else the content that the column bears on,
    such as "weight" for an axle's.
    """

    content: str = ""
    unit: str = ""
    rank: int = LOOSE
    sure: bool = True
    about: str = ""


def recognise(heading: str) -> Guess | None:
    if len(heading) > 80 or not fold(heading):
        return None
    terms = _terms(heading)
    bare = _BRACKETED.sub("", heading)
    guess = _whole(spaced(heading)) or _whole(fold(bare), terms) or _whole(fold(heading))
    unit = next((UNIT_NAMES[term] for term in reversed(terms) if term in UNIT_NAMES), "")
    if not guess and unit and terms[-1] in UNIT_NAMES:
        guess = _whole("".join(terms[:-1]).removesuffix("in"))
        guess = guess if guess and guess.content in ("length", "breadth", "height") else None
    guess = guess or _by_terms(terms, unit)
    if guess and guess.content == "count" and unit in ("t", "kg", "lb"):
        return Guess(about="weight")
    units = CONTENTS[guess.content].units if guess and guess.content in CONTENTS else ()
    if not guess or not units:
        return guess
    if "°F" in units:
        return replace(guess, unit="°F" if terms[-1] in ("f", "fahrenheit") else "")
    asides = [fold(aside) for aside in _BRACKETED.findall(heading) if aside.strip().isalpha()]
    strange = [word for word in asides if len(word) < 5 and _role(word) == "unknown"]
    if strange and not unit:
        return replace(guess, unit=strange[0], sure=True)
    return replace(guess, unit=unit)


def _whole(name: str, terms: Sequence[str] = ()) -> Guess | None:
    """With `terms`, the words in brackets have been dropped, and must not have mattered."""
    words = vocabulary()
    for spelling in (name, _NUMBERED.sub("", name)):
        for known, rank in ((words.headings, USUAL), (words.other_headings, OTHER)):
            if content := known.get(spelling):
                dropped = {_role(term) for term in terms if term not in name} - {"filler", content}
                qualified = dropped and content not in _NAMES
                return None if qualified else Guess(content, rank=rank)
    return None


def _terms(heading: str) -> list[str]:
    """The heading's known phrases and other words, with compounds taken apart."""
    known = vocabulary().terms
    found = phrases(words_of(heading), vocabulary().terms_and_units)
    parts = [part for word in found for part in _compound(word) or _with_stem(word)]
    return list(phrases(parts, known)) or [""]


def _compound(word: str) -> list[str]:
    """Such as Brutto-gewicht or GROSS-WT-KG. Empty unless every part is known."""
    known = vocabulary().terms
    if word in known or word in UNIT_NAMES or word.isdigit():
        return [word]
    for cut in range(len(word) - 2, 1, -1) if len(word) <= _LONGEST_COMPOUND else ():
        head, tail = word[:cut], word[cut:]
        if head in known and (cut > 2 or head in ("dg", "wt")):
            for rest in dict.fromkeys((tail, tail.removeprefix("s"))):
                if len(rest) > 1 and (parts := _compound(rest)):
                    return [head, *parts]
    return []


def _with_stem(word: str) -> list[str]:
    """A compound of a known heading and an unknown word, such as Zug-gewicht."""
    headings = vocabulary().headings
    for size in range(len(word) - 2, 3, -1):
        if word[-size:] in headings:
            return [word[:-size], word[-size:]]
        if word[:size] in headings:
            return [word[:size], word[size:]]
    return [word]


def _role(term: str) -> str:
    plain = term.isdigit() or term in UNIT_NAMES
    return vocabulary().terms.get(term, "filler" if plain else "unknown")


def _by_terms(terms: list[str], unit: str) -> Guess | None:
    roles = {_role(term) for term in terms} - {"filler"}
    named = roles & {*CONTENTS, "pieces"} - {"weight"}
    if "incl" in terms and named & set(SIZES):
        named.discard("extra_length")
        roles -= {"extra_length", "excess"}
    if "lane_metres" in named and len(named) > 1:
        named.remove("lane_metres")
    in_tonnes = unit in WEIGHT_UNITS and terms[-1] not in ("t", "st", "lt", "mt", "to")
    qualified = roles & _OF_WEIGHT - {"payload"} or {"net", "netto", "payload"} & set(terms)
    names_no_more = named <= {*_OF_WEIGHT, *DECLARATIONS, "reference"}
    if "weight" in roles or (names_no_more and (in_tonnes or qualified)):
        return _weight(roles, terms)
    if named := named - _OF_WEIGHT:
        content = next((name for name in _PRECEDENCE if name in named), min(named))
        return _other(content, roles, terms)
    if roles == {"sailing"}:
        return Guess(about="sailing")
    return Guess(about="nothing") if roles & _HARMLESS and "unit_of_measure" not in roles else None


def _other(content: str, roles: set[str], terms: list[str]) -> Guess | None:
    """For a heading that is not about weight."""
    words = vocabulary()
    if content in (*SIZES, "dimensions", "extra_length", "lane_metres"):
        return _size(content, roles - {"gross", "weighed", "max", "reference", "lane_metres"})
    if content in _LENIENT and roles - {content, *DECLARATIONS, "type"}:
        return None
    if content == "count" and "payload" in roles:
        content = "pieces"
    if content in TICKED and "not" in words.kinds(terms[0]):
        return Guess(about="opposite")
    if content in (*DECLARATIONS, "cancelled") and roles & {"count", "pieces"}:
        return Guess(about=content)  # "No. of DG" holds neither ticks nor classes.
    if content == "dangerous" and "dg_class" in map(words.other_headings.get, terms):
        return Guess("dg_class")
    rest = roles - {content, "payload", "total", "max", "pieces", "side"} - _GENERAL
    if content == "temperature":
        rest -= {"other"}
    if rest & {*_HARMLESS, "other"} and content not in (*TICKED, *DECLARATIONS):
        # "No. of drivers" counts the drivers, but "Customer units" may well count the units.
        return None if "units" in terms else Guess(about="nothing")
    return Guess(content, sure=not rest)


def _weight(roles: set[str], terms: list[str]) -> Guess:
    if "incl" in terms and roles & {"tare", "payload"}:
        roles = roles - {"tare", "payload"} | {"gross"}
    if roles & {"other", "max", "excess", "side", *DECLARATIONS} or roles >= {"tare", "payload"}:
        return Guess(about="weight")
    if roles & _HARMLESS and "weight" not in roles:
        return Guess(about="weight" if terms[-1] in UNIT_NAMES else "nothing")
    sure = roles <= {*_OF_WEIGHT, "total", "reference"}
    for content in ("tare", "payload", "weighed"):
        if content in roles:
            return Guess(content, sure=sure)
    if "total" in roles and _EACH.isdisjoint(terms):
        return Guess("row_weight", sure=sure)
    return Guess("weight", rank=GROSS if "gross" in roles else LOOSE, sure=sure)


def _size(content: str, roles: set[str]) -> Guess:
    rest = roles - {content}
    if rest >= set(SIZES) - {content} and content in SIZES:
        return Guess("dimensions")
    if content == "dimensions" and len(sizes := rest & set(SIZES)) == 1:
        return _size(sizes.pop(), rest)
    if content == "extra_length" and rest & {"breadth", "height"}:
        return Guess("extra_height" if "height" in rest else "extra_breadth")
    is_excess = "excess" in rest or content == "extra_length"
    if rest & {"other", "payload", "tare"} or ("side" in rest and not is_excess):
        return Guess(about=content if content in SIZES else "length")
    if "excess" in rest and content in SIZES:
        content = f"extra_{content}"
    elif "total" in rest and content == "length":
        content = "lane_metres"
    return Guess(content, sure=rest <= {"excess", "total", "side", *SIZES})


def find_heading_row(rows: Sequence[Sequence[Cell]]) -> tuple[int, int]:
    """The first row with the most known headings, and how many it has."""
    best = (0, 0)
    for index, row in enumerate(rows[:HEADING_ROWS_SEARCHED]):
        known = known_headings(row)
        if known.issuperset(REQUIRED):
            return index, len(known)
        if len(known) > best[1]:
            best = index, len(known)
    return best


def known_headings(row: Sequence[Cell]) -> set[str]:
    guesses = (recognise(cell) for cell in row[:300] if isinstance(cell, str))
    return {guess.content for guess in guesses if guess and guess.content and guess.sure}
