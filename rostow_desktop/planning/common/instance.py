"""One voyage made ready for the search, and the score of a solution for it."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from rostow_desktop.model import Placement, Project, UnitKey
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.constraints.access import AccessFloods
from rostow_desktop.planning.constraints.constraint import LimitRow
from rostow_desktop.planning.constraints.drive_distance import DriveDistances
from rostow_desktop.planning.constraints.linear_limits import LinearLimits, UnitMeasures
from rostow_desktop.planning.constraints.panel_heights import Hoisting
from rostow_desktop.planning.constraints.registry import constraints_for
from rostow_desktop.planning.constraints.separation import PairSeparation
from rostow_desktop.planning.problem.boxes import Flags, Floats, Ints
from rostow_desktop.planning.problem.caching import memoised
from rostow_desktop.planning.problem.cargo_groups import CargoGroup, CargoTable
from rostow_desktop.planning.problem.parking_space import ParkingFloor
from rostow_desktop.planning.problem.ramps import FloorGraph
from rostow_desktop.planning.problem.solution import Block, FloorLayout, Solution, Spots, Stay


@dataclass(frozen=True)
class TidinessParameters:
    """What each blemish costs, in median fares."""

    restow: float = 0.01
    metre_driven: float = 1e-6
    panel_lowered: float = 0.3
    run: float = 0.04
    """For each run of units nose to tail, in its own fares: it keeps lanes long."""
    askew: float = 0.3
    """For each turned unit, in its own fares."""


TIDINESS = TidinessParameters()


class Score(NamedTuple):
    """`tidiness` is never positive. It steers the search, and breaks ties between plans."""

    value: float
    tidiness: float


class Instance:
    """The problem data: the cargo, the floors and the rules.

    `limits` are the linear limits that must hold, and `preferences` those that have a price.
    """

    def __init__(self, project: Project, settings: Settings) -> None:
        self.project = project
        self.settings = settings
        self.basis = project.fingerprint()
        self.legs = project.voyage.leg_count
        self.kept = _kept_placements(project, settings.few_changes)
        self.constraints = rules = constraints_for(project, settings.ballast_cost)
        self.cargo = CargoTable(project, lambda c: tuple(r.group_key(c) for r in rules), self.kept)
        groups = self.cargo.groups
        classes = list(dict.fromkeys(group.parking for group in groups))
        widest = max((parking.driving.breadth for parking in classes), default=0.0)
        rooms = [rule.room for rule in rules]
        surfaces = project.ship.surfaces().values()
        self.floors = [ParkingFloor(project, surface, rooms, widest) for surface in surfaces]
        self.ramps = FloorGraph(project)
        self.hoisting = Hoisting(project, self.floors)
        self.access = AccessFloods(self.floors, self.ramps, self.hoisting, project.rules.side_gap_m)
        self.distances = DriveDistances(self.floors, self.ramps)
        self.separation = PairSeparation(rules, self.floors, classes)
        self.measures = UnitMeasures(rules, self.cargo, self.floors, self.hoisting)
        self._rows: list[LimitRow] = []
        self.limits = self.preferences = LinearLimits(self.measures, [])
        self.renew_limits()
        self.group_of = np.repeat(np.arange(len(groups)), [group.size for group in groups])
        self.graded_groups = [group for group in groups if np.ptp(self.cargo.value[group.units])]
        self.weighed_groups = [group for group in groups if np.ptp(self.cargo.weight[group.units])]
        self.empty = Solution.of([FloorLayout({}) for _ in self.floors], len(self.cargo.keys))
        self.welcomes = cache(self._welcomes)

    def adapt(self, solution: Solution) -> None:
        """Lets the rules fit their rows to a solution. Scores from before may no longer hold."""
        for rule in self.constraints:
            rule.adapt(self.measures.seen_by(rule, solution))
        self.renew_limits()

    def renew_limits(self) -> None:
        rows = [row for rule in self.constraints for row in rule.rows(self.floors)]
        if rows != self._rows:
            self._rows = rows
            self.limits = LinearLimits(self.measures, [r for r in rows if not r.soft])
            self.preferences = LinearLimits(self.measures, [r for r in rows if r.soft])

    @cached_property
    def welcome_units(self) -> Flags:
        floors = range(len(self.floors))
        welcome = [any(self.welcomes(f, group) for f in floors) for group in self.cargo.groups]
        return np.array(welcome, dtype=bool)[self.group_of]

    def waiting(self, solution: Solution) -> Flags:
        """The units ashore that the empty ship could take."""
        return self.welcome_units & (solution.uses == 0)

    def groups_of(self, units: Flags) -> list[CargoGroup]:
        return [self.cargo.groups[index] for index in np.unique(self.group_of[units])]

    def stake(self, solution: Solution, units: Ints) -> Floats:
        """What is lost with each unit's place: the least valuable unit of its group aboard."""
        aboard = np.flatnonzero(solution.uses)
        least = np.full(len(self.cargo.groups), np.inf)
        np.minimum.at(least, self.group_of[aboard], self.cargo.value[aboard])
        return least[self.group_of[units]]

    def drive_m(self, floor: int, stay: Stay, places: Floats) -> Floats:
        """The drive on and the drive off, for each place."""
        return self.distances.at(floor, (stay.first, stay.last), places)

    def tally(self, solution: Solution) -> Score:
        """The score, but for what needs a look at the whole ship."""
        scores = [self.layout_score(layout, floor) for floor, layout in enumerate(solution.layouts)]
        return Score(*map(sum, zip(*scores, strict=True)))

    def score(self, solution: Solution) -> Score:
        value, tidiness = self.tally(solution)
        if violation := self.limits.total_violation(solution):
            # No plan that breaks a limit ranks above one that keeps them all.
            value -= 2 * self.cargo.bonus * (1 + violation) * (1 + self.cargo.must.sum())
        if self.settings.blocking_cost is not None:
            value -= self.settings.blocking_cost * len(self.access.blocked(solution))
        beyond = np.maximum(self.preferences.violations(solution), 0)
        value -= beyond @ self.preferences.cost
        tidiness -= beyond @ self.preferences.penalty * self.cargo.fare
        return Score(round(float(value), 4), float(tidiness))

    def rank(self, solution: Solution, ballast_t: float = 0.0) -> Score:
        """The score with a plan's real ballast, in place of the price that the rows put on it.

        Between plans of one value, a tonne of ballast counts for more than any blemish.
        """
        value, tidiness = self.score(solution)
        value += np.maximum(self.preferences.violations(solution), 0) @ self.preferences.cost
        value -= self.settings.ballast_cost * ballast_t
        return Score(round(float(value), 4), tidiness - self.cargo.fare * ballast_t)

    @memoised
    def layout_score(self, layout: FloorLayout, floor: int) -> Score:
        value = tidiness = 0.0
        for stay, block in layout.blocks.items():
            score = self._block_score(block, floor, stay)
            value += score.value
            tidiness += score.tidiness
        if panel := self.floors[floor].panel:
            lowered = sum(h < panel.stowed_height_m for h in self.hoisting.heights(layout, floor))
            tidiness -= TIDINESS.panel_lowered * self.cargo.fare * lowered / self.legs
        return Score(value, tidiness)

    @memoised
    def _block_score(self, block: Block, floor: int, stay: Stay) -> Score:
        cargo = self.cargo
        drive = self._total_drive_m(block.spots, floor, stay)
        value = -self.settings.distance_cost * drive
        if stay.first == stay.group.first:
            value += float(cargo.value[block.units].sum())
        else:
            value -= TIDINESS.restow * cargo.fare * len(block.units)
        blemishes = TIDINESS.run * len(block.spots.runs) + TIDINESS.askew * len(block.spots.turned)
        untidy = blemishes * float(cargo.worth[block.units[0]])
        return Score(value, -untidy - TIDINESS.metre_driven * cargo.fare * drive)

    @memoised
    def _total_drive_m(self, spots: Spots, floor: int, stay: Stay) -> float:
        return float(self.drive_m(floor, stay, spots.places).sum())

    def _welcomes(self, floor: int, group: CargoGroup) -> bool:
        """Whether a group could stand on a floor of the empty ship, and be driven there."""
        if self.floors[floor].space(group.parking, ()).empty:
            return False
        return self.access.open_to(self.empty, floor, Stay.of(group))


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
