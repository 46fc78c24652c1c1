"""Dangerous goods: where they may stand, and how far from each other and from reefers."""

import math
from collections.abc import Hashable
from functools import cache

from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.model import Cargo, Project, Surface, imdg
from rostow_desktop.planning.constraints.constraint import Constraint
from rostow_desktop.planning.problem.cargo_groups import ParkingClass
from rostow_desktop.planning.problem.dangerous_goods import DangerousGoods

_LEAST_SHELTERED_SHARE = 0.5
"""A fire-tight deck that covers less of a room than this is not worth giving up the rest for."""


class Segregation(Constraint):
    """The search knows one distance for two classes on two surfaces, wherever on them they stand.

    So a class counts as on deck, or as under a fire-tight deck, only if all its room is. Goods
    that could not otherwise share the ship with some others are kept to such a room.
    """

    def __init__(self, project: Project, ballast_cost: float = 0.0) -> None:
        super().__init__(project, ballast_cost)
        self._rule = DangerousGoods(project)
        self._surfaces = project.ship.surfaces()
        sailing = (cargo for cargo in project.cargo().values() if self._rule.may_sail(cargo))
        hazards = filter(None, map(self._rule.hazard, sailing))
        self._goods = {hazard.goods for hazard in hazards if hazard.goods}
        self._room = cache(self._find_room)
        self._on_deck = cache(self._is_on_deck)
        self._decks_over = cache(self._count_decks_over)

    @classmethod
    def is_on(cls, project: Project) -> bool:
        return project.rules.imdg is not None and bool(DangerousGoods(project))

    def group_key(self, cargo: Cargo) -> Hashable:
        return self._rule.hazard(cargo)

    def room(self, surface: Surface, parking: ParkingClass) -> BaseGeometry | None:
        hazard = self._rule.hazard(parking.sample)
        return self._room(hazard.goods, surface.id) if hazard and hazard.goods else None

    def separation(
        self, one: ParkingClass, one_surface: Surface, other: ParkingClass, other_surface: Surface
    ) -> tuple[float, float] | None:
        ours, theirs = self._rule.hazard(one.sample), self._rule.hazard(other.sample)
        if not (ours and theirs):
            return None
        here, there = one_surface.id, other_surface.id
        along = across = self._rule.ignition_gap_m(ours, here, theirs, there)
        if ours.goods and theirs.goods:
            on_deck = self._on_deck(ours.goods, here) and self._on_deck(theirs.goods, there)
            need = imdg.separation(ours.goods, theirs.goods, on_deck)
            if need.decks and need.decks > max(
                self._decks_over(ours.goods, here, there),
                self._decks_over(theirs.goods, there, here),
            ):
                return math.inf, math.inf
            along, across = max(along, need.fore_and_aft_m), max(across, need.athwartships_m)
        return (along, across) if along else None

    def _find_room(self, goods: imdg.Declaration, surface_id: str) -> BaseGeometry:
        floor = polygon(self._surfaces[surface_id].outline)
        room = self._rule.goods_region(goods, surface_id).intersection(floor).buffer(0)
        needs = [imdg.separation(goods, other, False) for other in self._goods]
        if not any(need.decks or math.isinf(need.fore_and_aft_m) for need in needs):
            return room
        if (open_air := room.intersection(self._rule.weather_deck(surface_id))).area:
            return open_air.buffer(0)
        for deck in self._rule.decks_over(surface_id):
            if (sheltered := room.intersection(deck)).area > _LEAST_SHELTERED_SHARE * room.area:
                room = sheltered.buffer(0)
        return room

    def _is_on_deck(self, goods: imdg.Declaration, surface_id: str) -> bool:
        return _covers(self._rule.weather_deck(surface_id), self._room(goods, surface_id))

    def _count_decks_over(self, goods: imdg.Declaration, low: str, high: str) -> int:
        room = self._room(goods, low)
        return sum(_covers(deck, room) for deck in self._rule.decks_over(low, high))


def _covers(shape: BaseGeometry, room: BaseGeometry) -> bool:
    """By area, since a room that was cut along a slanting side may stick out by a rounding."""
    return room.difference(shape).area < 1e-6
