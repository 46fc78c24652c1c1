"""The dangerous goods aboard on a leg, unit by unit, with their stowage positions."""

from collections.abc import Mapping
from dataclasses import dataclass

from rostow_desktop.analysis.dangerous_goods.places import weather_deck
from rostow_desktop.analysis.positions import Position, Positions
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.model import DANGEROUS, Goods, UnitKey, imdg
from rostow_desktop.model.imdg import goods


@dataclass(frozen=True)
class ManifestEntry:
    """One unit and all its goods, limited quantities too. `number` is that of the deck sheets."""

    unit: Unit
    number: int
    position: Position
    on_deck: bool
    items: tuple[Goods, ...]

    @property
    def stowage(self) -> str:
        return "On deck" if self.on_deck else "Under deck"

    @property
    def closure(self) -> str:
        return "Closed" if self.unit.cargo.closed else "Open"


def manifest(
    stowage: Stowage, leg: int, numbers: Mapping[UnitKey, int], positions: Positions
) -> list[ManifestEntry]:
    """In the order of their numbers."""
    units = [unit for unit in stowage.legs[leg] if DANGEROUS in unit.cargo.tags]
    units.sort(key=lambda unit: numbers[unit.key])
    return [
        ManifestEntry(
            unit,
            numbers[unit.key],
            positions.of(leg, unit),
            weather_deck(stowage.surfaces[unit.placement.surface]).covers(unit.body),
            imdg.declared_goods(unit.cargo),
        )
        for unit in units
    ]


def stowage_category(item: Goods) -> str:
    """As it was applied: `B`, or `D (assumed)`."""
    if item.limited_quantity or not goods.is_classified(item):
        return item.category or ""
    name = goods.category(item)
    return name if name == item.category else f"{name} (assumed)"
