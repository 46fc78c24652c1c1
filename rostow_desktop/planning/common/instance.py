"""One voyage made ready for the search, and the worth of a solution of it."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from rostow_desktop.model import Placement, Project, UnitKey
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.constraints.access import Access
from rostow_desktop.planning.constraints.drive_distance import DistanceField
from rostow_desktop.planning.constraints.linear_limits import LinearLimits
from rostow_desktop.planning.constraints.panel_heights import Hoisting
from rostow_desktop.planning.problem.boxes import Flags, Floats, Ints
from rostow_desktop.planning.problem.cargo_groups import CargoGroup, CargoTable
from rostow_desktop.planning.problem.parking_space import ParkingFloor
from rostow_desktop.planning.problem.solution import Block, FloorLayout, Solution, Stay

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


class Instance:
    def __init__(self, project: Project, settings: Settings) -> None:
        self.project, self.settings = project, settings
        self.legs = project.voyage.leg_count
        self.kept = _kept_placements(project, settings.few_changes)
        self.cargo = cargo = CargoTable(project, self.kept)
        widest = max((group.parking.driving.breadth for group in cargo.groups), default=0.0)
        self.floors = [
            ParkingFloor(project, surface, widest) for surface in project.ship.surfaces().values()
        ]
        self.hoisting = Hoisting(project, self.floors)
        self.access = Access(project, self.floors, self.hoisting)
        self.distances = DistanceField(self.floors, self.access)
        self.limits = LinearLimits(project, cargo, self.floors, self.hoisting)
        groups = cargo.groups
        self.group_of = np.repeat(np.arange(len(groups)), [f.size for f in groups])
        self.graded_groups = [f for f in groups if np.ptp(cargo.value[f.units])]
        self.weighed_groups = [f for f in groups if np.ptp(cargo.weight[f.units])]
        self.empty = Solution.of([FloorLayout() for _ in self.floors], len(cargo.keys))
        self._welcome: dict[tuple[int, CargoGroup], bool] = {}

    def welcomes(self, floor: int, group: CargoGroup) -> bool:
        """Whether a group could stand on a floor of the empty ship, and be driven there."""
        if (floor, group) not in self._welcome:
            stay, welcome = Stay.of(group), False
            if not self.floors[floor].space(group.parking, ()).empty:
                welcome = self.access.open_to(self.empty, floor, stay)
            self._welcome[floor, group] = welcome
        return self._welcome[floor, group]

    @cached_property
    def welcome_units(self) -> Flags:
        floors = range(len(self.floors))
        welcome = [any(self.welcomes(floor, f) for floor in floors) for f in self.cargo.groups]
        return np.array(welcome, dtype=bool)[self.group_of]

    def groups_of(self, units: Flags) -> list[CargoGroup]:
        return [self.cargo.groups[index] for index in np.unique(self.group_of[units])]

    def stake(self, solution: Solution, units: Ints) -> Floats:
        """What is lost with each unit's place: the least valuable unit of its group aboard."""
        aboard = np.flatnonzero(solution.uses)
        least = np.full(len(self.cargo.groups), np.inf)
        np.minimum.at(least, self.group_of[aboard], self.cargo.value[aboard])
        return least[self.group_of[units]]

    def tally(self, solution: Solution) -> Score:
        """The score, but for what needs a look at the whole ship."""
        scores = [self.layout_score(floor, layout) for floor, layout in enumerate(solution.layouts)]
        return Score(sum(s.value for s in scores), sum(s.tidiness for s in scores))

    def score(self, solution: Solution) -> Score:
        value, tidiness = self.tally(solution)
        if total_violation := self.limits.total_violation(solution):
            value -= 2 * self.cargo.bonus * (1 + total_violation) * (1 + self.cargo.must.sum())
        if self.settings.blocking_cost is not None:
            value -= self.settings.blocking_cost * len(self.access.blocked(solution))
        tidiness -= _HEEL_FARES * self.cargo.fare * self.limits.heel(solution)
        return Score(round(float(value), 4), tidiness)

    def layout_score(self, floor: int, layout: FloorLayout) -> Score:
        if "score" not in layout.memo:
            scores = [self._block_score(floor, *pair) for pair in layout.blocks.items()]
            layout.memo["score"] = Score(sum(s[0] for s in scores), sum(s[1] for s in scores))
        return layout.memo["score"]

    def drive_m(self, floor: int, stay: Stay, places: Floats) -> Floats:
        """The drive on and the drive off, for each place."""
        return self.distances.at(floor, stay.first, places) + self.distances.at(
            floor, stay.last, places
        )

    def _block_score(self, floor: int, stay: Stay, block: Block) -> tuple[float, float]:
        fare, memo = self.cargo.fare, block.spots.memo
        if "drive" not in memo:
            memo["drive"] = float(self.drive_m(floor, stay, block.spots.places).sum())
        value = -self.settings.distance_cost * memo["drive"]
        if stay.first == stay.group.first:
            value += float(self.cargo.value[block.units].sum())
        else:
            value -= _RESTOW_FARES * fare * len(block.units)
        runs = _FILE_SHARE * float(self.cargo.worth[block.units[0]]) * len(block.spots.runs)
        return value, -runs - _METRE_FARES * fare * memo["drive"]


def _kept_placements(project: Project, everything: bool) -> dict[UnitKey, dict[int, Placement]]:
    """By unit and leg, the places that planning starts from; fixed units first."""
    found: dict[UnitKey, dict[int, Placement]] = {}
    for index, leg in enumerate(project.plan.legs if project.plan else ()):
        for placement in leg.units:
            found.setdefault(placement.key, {})[index] = placement
    fixed = {
        key: legs for key, legs in found.items() if any(p.pinned or p.loaded for p in legs.values())
    }
    return fixed | found if everything else fixed
