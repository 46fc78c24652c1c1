"""Where a vehicle may be on each surface, before cargo is counted."""

from collections.abc import Hashable
from functools import lru_cache
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.driving.rectangles import Floats, edges
from rostow_desktop.analysis.driving.vehicle import Lip, throats
from rostow_desktop.analysis.stowage import Stowage, bearings, bears, carries, floor_without
from rostow_desktop.model import Cargo


class StageFloor(NamedTuple):
    """The room for one stage, and its sides as rows of x, y, x, y."""

    shape: BaseGeometry
    sides: Floats


class DrivingFloors:
    """The floors of one surface on one leg, for any vehicle and any pair of ramps."""

    def __init__(self, stowage: Stowage, leg: int, surface_id: str) -> None:
        self._stowage, self._leg, self._surface = stowage, leg, stowage.surfaces[surface_id]
        self._heights = {clear for *_, clear in stowage.ceilings(leg, surface_id)}
        self._pressures = {most for *_, most in bearings(self._surface)}
        self._decks: dict[Hashable, bytes] = {}

    def deck(self, cargo: Cargo) -> bytes:
        """The surface less its obstacles and what is too low or too weak, as well-known binary.

        In that form it is a quick key, by which floors are shared between legs and plans.
        """
        too_low = sum(not self._stowage.clears(cargo, clear) for clear in self._heights)
        too_weak = sum(not bears(cargo, most) for most in self._pressures)
        key = too_low, too_weak, carries(self._surface, cargo.weight_t)
        if key not in self._decks:
            barred = self._stowage.impassable(self._leg, self._surface.id, cargo)
            deck = floor_without(self._surface, "obstacle").difference(shapely.union_all(barred))
            self._decks[key] = deck.wkb
        return self._decks[key]


@lru_cache(maxsize=1024)
def stage_floor(deck: bytes, lips: tuple[Lip, ...], vehicle_length_m: float) -> StageFloor:
    """A stage's own throats override whatever the ship has there."""
    parts = [shapely.from_wkb(deck), *throats(lips, vehicle_length_m).polygons()]
    shape = shapely.union_all(parts)
    return StageFloor(shape, edges(shape))
