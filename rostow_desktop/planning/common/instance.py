"""One voyage made ready for the search, and the worth of a draft of it."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from rostow_desktop.model import Placement, Project, UnitKey
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.constraints.access import Traffic
from rostow_desktop.planning.constraints.drive_distance import Depths
from rostow_desktop.planning.constraints.linear_limits import Ledger
from rostow_desktop.planning.constraints.panel_heights import Hoisting
from rostow_desktop.planning.problem.boxes import Flags, Floats, Ints
from rostow_desktop.planning.problem.cargo_groups import Family, Manifest
from rostow_desktop.planning.problem.parking_space import Floor
from rostow_desktop.planning.problem.solution import Block, Draft, Layout, Stay

_RESTOW_FARES = 0.01
_FILE_SHARE = 0.1
"""Each file of units costs this share of one's fare: it keeps lanes long and bookings together."""
_METRE_FARES = 1e-6
_HEEL_FARES = 2.0
"""What it costs to use the whole roll limit, so that a ship with room to spare sails upright."""


class Score(NamedTuple):
    """`tidiness` is never positive, and only breaks ties between plans that are offered."""

    value: float
    tidiness: float


class Task:
    def __init__(self, project: Project, settings: Settings) -> None:
        self.project, self.settings = project, settings
        self.legs = project.voyage.leg_count
        self.kept = _kept_placements(project, settings.few_changes)
        self.manifest = manifest = Manifest(project, self.kept)
        widest = max((family.shape.envelope.breadth for family in manifest.families), default=0.0)
        self.floors = [
            Floor(project, surface, widest) for surface in project.ship.surfaces().values()
        ]
        self.hoisting = Hoisting(project, self.floors)
        self.traffic = Traffic(project, self.floors, self.hoisting)
        self.depths = Depths(self.floors, self.traffic)
        self.ledger = Ledger(project, manifest, self.floors, self.hoisting)
        families = manifest.families
        self.family_of = np.repeat(np.arange(len(families)), [f.size for f in families])
        self.graded_families = [f for f in families if np.ptp(manifest.value[f.units])]
        self.weighed_families = [f for f in families if np.ptp(manifest.weight[f.units])]
        self.empty = Draft.of([Layout() for _ in self.floors], len(manifest.keys))
        self._welcome: dict[tuple[int, Family], bool] = {}

    def welcomes(self, floor: int, family: Family) -> bool:
        """Whether a family could stand on a floor of the empty ship, and be driven there."""
        if (floor, family) not in self._welcome:
            stay, welcome = Stay.of(family), False
            if not self.floors[floor].parking(family.shape, ()).empty:
                welcome = self.traffic.open_to(self.empty, floor, stay)
            self._welcome[floor, family] = welcome
        return self._welcome[floor, family]

    @cached_property
    def welcome_units(self) -> Flags:
        floors = range(len(self.floors))
        welcome = [any(self.welcomes(floor, f) for floor in floors) for f in self.manifest.families]
        return np.array(welcome, dtype=bool)[self.family_of]

    def families_of(self, units: Flags) -> list[Family]:
        return [self.manifest.families[index] for index in np.unique(self.family_of[units])]

    def stake(self, draft: Draft, units: Ints) -> Floats:
        """What is lost with each unit's place: the least valuable unit of its family aboard."""
        aboard = np.flatnonzero(draft.uses)
        least = np.full(len(self.manifest.families), np.inf)
        np.minimum.at(least, self.family_of[aboard], self.manifest.value[aboard])
        return least[self.family_of[units]]

    def tally(self, draft: Draft) -> Score:
        """The score, but for what needs a look at the whole ship."""
        scores = [self.layout_score(floor, layout) for floor, layout in enumerate(draft.layouts)]
        return Score(sum(s.value for s in scores), sum(s.tidiness for s in scores))

    def score(self, draft: Draft) -> Score:
        value, tidiness = self.tally(draft)
        if breach := self.ledger.breach(draft):
            value -= 2 * self.manifest.bonus * (1 + breach) * (1 + self.manifest.must.sum())
        if self.settings.blocking_cost is not None:
            value -= self.settings.blocking_cost * len(self.traffic.blocked(draft))
        tidiness -= _HEEL_FARES * self.manifest.fare * self.ledger.heel(draft)
        return Score(round(float(value), 4), tidiness)

    def layout_score(self, floor: int, layout: Layout) -> Score:
        if "score" not in layout.memo:
            scores = [self._block_score(floor, *pair) for pair in layout.blocks.items()]
            layout.memo["score"] = Score(sum(s[0] for s in scores), sum(s[1] for s in scores))
        return layout.memo["score"]

    def drive_m(self, floor: int, stay: Stay, places: Floats) -> Floats:
        """The drive on and the drive off, for each place."""
        return self.depths.at(floor, stay.first, places) + self.depths.at(floor, stay.last, places)

    def _block_score(self, floor: int, stay: Stay, block: Block) -> tuple[float, float]:
        fare, memo = self.manifest.fare, block.spots.memo
        if "drive" not in memo:
            memo["drive"] = float(self.drive_m(floor, stay, block.spots.places).sum())
        value = -self.settings.distance_cost * memo["drive"]
        if stay.first == stay.family.first:
            value += float(self.manifest.value[block.units].sum())
        else:
            value -= _RESTOW_FARES * fare * len(block.units)
        files = _FILE_SHARE * float(self.manifest.worth[block.units[0]]) * len(block.spots.files)
        return value, -files - _METRE_FARES * fare * memo["drive"]


def _kept_placements(project: Project, everything: bool) -> dict[UnitKey, dict[int, Placement]]:
    """By unit and leg, the places that planning starts from; held units first."""
    found: dict[UnitKey, dict[int, Placement]] = {}
    for index, leg in enumerate(project.plan.legs if project.plan else ()):
        for placement in leg.units:
            found.setdefault(placement.key, {})[index] = placement
    held = {
        key: legs for key, legs in found.items() if any(p.pinned or p.loaded for p in legs.values())
    }
    return held | found if everything else held
