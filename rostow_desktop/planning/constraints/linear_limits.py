"""The limits that are sums over units: weight, stability, headroom and plugs.

Each is a row `sum(coefficients) <= bound` on one leg, scaled to read roughly in tonnes. The
search, the CBC windows and the exact model all take their rows from here.
"""

from typing import NamedTuple

import numpy as np
import shapely

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.model import Project
from rostow_desktop.planning.constraints.panel_heights import Hoisting
from rostow_desktop.planning.problem.boxes import Floats, Ints, shapes_at
from rostow_desktop.planning.problem.cargo_groups import CargoTable
from rostow_desktop.planning.problem.parking_space import ParkingFloor
from rostow_desktop.planning.problem.solution import Block, FloorLayout, Solution, Stay

WEIGHT, HEEL, TRIM, TENDER, STIFF, HEADROOM, FIRST_ZONE = range(7)
WHOLE_SHIP = -1
_VERTICAL_M = 5.0


class LimitRow(NamedTuple):
    leg: int
    floor: int
    figure: int
    scale: float
    bound: float


class LinearLimits:
    def __init__(
        self, project: Project, cargo: CargoTable, floors: list[ParkingFloor], hoisting: Hoisting
    ) -> None:
        self._ship, self._cargo = project.ship, cargo
        self._floors, self._hoisting = floors, hoisting
        self._legs = project.voyage.leg_count
        self._mean_height = project.mean_height_limit_m()
        self._highest_kg = project.ship.km_m - project.ship.min_gm_m
        self._lowest_kg = project.ship.km_m - project.ship.max_gm_m
        self.zones = [
            (floor.index, area)
            for floor in floors
            for area in floor.surface.areas
            if area.max_units is not None
        ]
        rows = [LimitRow(leg, *limit) for leg in range(self._legs) for limit in self._found()]
        table = np.array(rows).T
        self.leg, self.floor, self.figure = table[:3].astype(int)
        self.scale: Floats = table[3]
        self.bound: Floats = table[4] * np.abs(self.scale)

    def _found(self) -> list[tuple[int, int, float, float]]:
        ship = self._ship
        aft, starboard, fore, port = shapely.total_bounds([f.outline for f in self._floors])
        across, along = 2 / (port - starboard), 2 / (fore - aft)
        light = ship.lightweight_t
        found = [
            (WHOLE_SHIP, WEIGHT, 1.0, ship.max_cargo_t),
            *((WHOLE_SHIP, HEEL, sign * across, ship.max_roll_moment_tm) for sign in (1, -1)),
            *((WHOLE_SHIP, TRIM, sign * along, ship.max_trim_moment_tm) for sign in (1, -1)),
            (
                WHOLE_SHIP,
                TENDER,
                1 / _VERTICAL_M,
                light * (self._highest_kg - ship.lightship_vcg_m),
            ),
            (WHOLE_SHIP, STIFF, -1 / _VERTICAL_M, light * (ship.lightship_vcg_m - self._lowest_kg)),
        ]
        for floor in self._floors:
            if floor.surface.max_load_t is not None:
                found.append((floor.index, WEIGHT, 1.0, floor.surface.max_load_t))
            if self._mean_height is not None:
                found.append((floor.index, HEADROOM, 1.0, 0.0))
        for number, (index, zone) in enumerate(self.zones):
            found.append((index, FIRST_ZONE + number, 1.0, zone.max_units or 0))
        return found

    def figures(self, floor: int, block: Block, lift: float) -> Floats:
        """What each unit of a block adds to each figure; `lift` is the height of its panel."""
        cargo, units, (x, y, angle) = self._cargo, block.units, block.spots.places.T
        weight, ahead = cargo.weight[units], cargo.ahead[units]
        z = self._floors[floor].deck.floor_m + lift + cargo.vcg[units]
        figures = np.zeros((FIRST_ZONE + len(self.zones), len(units)))
        figures[WEIGHT] = weight
        figures[HEEL] = weight * (y + ahead * np.sin(np.radians(angle)))
        figures[TRIM] = weight * (x + ahead * np.cos(np.radians(angle)) - self._ship.lcg_m)
        figures[TENDER] = weight * (z - self._highest_kg)
        figures[STIFF] = weight * (z - self._lowest_kg)
        figures[HEADROOM] = cargo.height[units] - (self._mean_height or 0.0)
        parking = block.spots.parking
        for number, (index, zone) in enumerate(self.zones):
            if index == floor and not parking.tags.isdisjoint(zone.accepts):
                bodies = shapes_at(block.spots.places, *parking.body)
                figures[FIRST_ZONE + number] = shapely.intersects(polygon(zone.outline), bodies)
        return figures

    def coefficients(self, floor: int, stay: Stay, figures: Floats, rows: Ints | slice) -> Floats:
        """A row for each of `rows`, and a column for each unit."""
        leg, where = self.leg[rows], self.floor[rows]
        counted = (
            (stay.first <= leg) & (leg < stay.last) & ((where == floor) | (where == WHOLE_SHIP))
        )
        return figures[self.figure[rows]] * (self.scale[rows] * counted)[:, None]

    def placed(self, solution: Solution, floor: int, stay: Stay, rows: Ints | slice) -> Floats:
        layout = solution.layouts[floor]
        lift = self._hoisting.heights(floor, layout)[stay.first]
        return self.coefficients(floor, stay, self.figures(floor, layout.blocks[stay], lift), rows)

    def hoisted(self, floor: int) -> Floats:
        """What a metre of a panel's height adds to each row of a leg."""
        panel = self._floors[floor].panel
        weight = self._floors[floor].outline.area * panel.weight_t_m2 if panel else 0.0
        return weight * self.scale * ((self.figure == TENDER) | (self.figure == STIFF))

    def sums(self, floor: int, layout: FloorLayout) -> Floats:
        """What a layout adds to each row."""
        if "sums" not in layout.memo:
            heights = self._hoisting.heights(floor, layout)
            totals = np.zeros((self._legs, FIRST_ZONE + len(self.zones)))
            for stay, block in layout.blocks.items():
                totals[stay.first : stay.last] += self._totals(floor, block, heights[stay.first])
            mine = (self.floor == floor) | (self.floor == WHOLE_SHIP)
            sums = totals[self.leg, self.figure] * self.scale * mine
            layout.memo["sums"] = sums + self.hoisted(floor) * np.array(heights)[self.leg]
        return layout.memo["sums"]

    def _totals(self, floor: int, block: Block, lift: float) -> Floats:
        units, known_lift, totals = block.spots.memo.get("totals", (None, None, None))
        if units is not block.units or known_lift != lift:
            totals = self.figures(floor, block, lift).sum(axis=1)
            block.spots.memo["totals"] = block.units, lift, totals
        return totals

    def violations(self, solution: Solution) -> Floats:
        """By how much each row is broken; negative where it has room."""
        sums = [self.sums(floor, layout) for floor, layout in enumerate(solution.layouts)]
        return np.add.reduce(sums) - self.bound - 1e-7

    def total_violation(self, solution: Solution) -> float:
        return float(self.violations(solution).clip(min=0).sum())

    def heel(self, solution: Solution) -> float:
        """The mean square, over the legs, of the share of the roll limit that is used."""
        rows = self.figure == HEEL
        shares = 1 + self.violations(solution)[rows] / np.maximum(self.bound[rows], 1e-7)
        return float(np.square(shares).clip(max=1).mean())
