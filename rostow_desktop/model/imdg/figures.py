"""The IMDG Code's figures, as read from `resources/imdg.toml`."""

import tomllib
from functools import cache, cached_property
from typing import Literal, NamedTuple

import msgspec

from rostow_desktop.resources import resource

Permission = Literal["anywhere", "on deck", "prohibited"]


class Separation(NamedTuple):
    """What two units need: one of the two distances, and also the fire-tight decks between them.

    A distance of infinity means that none will do in that direction.
    """

    fore_and_aft_m: float = 0.0
    athwartships_m: float = 0.0
    decks: int = 0


class _Section(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """A part of the file. A misspelt key is refused."""


class Category(_Section, frozen=True):
    """Where a stowage category may stand, within the passenger limit and above it."""

    cargo: Permission
    passenger: Permission
    assumed: bool = False


class Explosives(_Section, frozen=True):
    """The figures for class 1."""

    level: int
    reefer_gap_m: float
    max_passengers: int
    with_passengers: tuple[str, ...]
    compatible: dict[str, str]


class Flammable(_Section, frozen=True):
    """The goods that keep away from sources of ignition."""

    gas: str
    liquid: str
    flashpoint_c: float
    reefer_gap_m: float


class WaterReactive(_Section, frozen=True):
    """The goods that keep further from flammable ones than their level says."""

    hazard: str
    code: str
    against: frozenset[str]
    gap_m: float


class PassengerLimit(_Section, frozen=True):
    """The number of passengers above which the stricter stowage holds."""

    passengers: int
    metres_per_passenger: float


class Codes(_Section, frozen=True):
    """The segregation codes and groups of column 16b."""

    as_class: dict[str, str]
    levels: dict[int, dict[str, frozenset[str]]]
    groups: dict[str, str]


class Tables(_Section, frozen=True, dict=True):
    """The whole file. Its comments explain each field."""

    amendment: str
    levels: tuple[str, ...]
    same_row: dict[str, str]
    explosives: Explosives
    flammable: Flammable
    water_reactive: WaterReactive
    passenger_limit: PassengerLimit
    categories: dict[str, Category]
    explosive_categories: dict[str, Category]
    on_deck: dict[int, tuple[Separation, Separation, Separation]]
    under_deck: dict[int, tuple[Separation, Separation, Separation]]
    codes: Codes

    @cached_property
    def level_cells(self) -> dict[tuple[str, str], str]:
        """The class table by row and column."""
        columns, *rows = (line.split() for line in self.levels)
        return {
            (row, column): cell
            for row, *cells in rows
            for column, cell in zip(columns, cells, strict=True)
        }

    @cached_property
    def classes(self) -> tuple[str, ...]:
        """Every class and division in order, without compatibility groups."""
        return tuple(sorted({*self.levels[0].split(), *self.same_row} - {"1"}))

    @cached_property
    def supported_codes(self) -> frozenset[str]:
        codes = self.codes
        with_level = (code for table in codes.levels.values() for code in table)
        return frozenset((*codes.as_class, *with_level, *codes.groups, self.water_reactive.code))


@cache
def tables() -> Tables:
    data = tomllib.loads(resource("imdg.toml").read_text(encoding="utf-8"))
    return msgspec.convert(data, Tables, str_keys=True)
