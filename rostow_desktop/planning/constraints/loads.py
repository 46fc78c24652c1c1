"""The limits on the cargo's weight and on its mean height."""

from collections.abc import Iterator, Sequence

from rostow_desktop.model import Project
from rostow_desktop.planning.ballast.sums import TONNES
from rostow_desktop.planning.constraints.constraint import (
    Constraint,
    LimitKind,
    LimitRow,
    UnitWeights,
)
from rostow_desktop.planning.problem.boxes import Floats
from rostow_desktop.planning.problem.parking_space import ParkingFloor


class FloorLoads(Constraint):
    """The tonnes on the whole ship, and on each floor."""

    def rows(self, floors: Sequence[ParkingFloor]) -> Iterator[LimitRow]:
        for leg in range(self.project.voyage.leg_count):
            yield LimitRow(LimitKind.LOAD, leg, {TONNES: 1.0}, self.project.ship.max_cargo_t)
            for floor in floors:
                if (most := floor.surface.max_load_t) is not None:
                    yield LimitRow(LimitKind.LOAD, leg, {TONNES: 1.0}, most, floor.index)


class MeanHeight(Constraint):
    """On each floor, the heights over and under the limit add up to nothing or less."""

    measure_names = ("excess height",)

    def __init__(self, project: Project, ballast_cost: float = 0.0) -> None:
        super().__init__(project, ballast_cost)
        self._limit_m = project.mean_height_limit_m() or 0.0

    @classmethod
    def is_on(cls, project: Project) -> bool:
        return project.mean_height_limit_m() is not None

    def measures(self, floor: ParkingFloor, weights: UnitWeights) -> Floats:
        return weights.height[None, :] - self._limit_m

    def rows(self, floors: Sequence[ParkingFloor]) -> Iterator[LimitRow]:
        for leg in range(self.project.voyage.leg_count):
            for floor in floors:
                yield LimitRow(LimitKind.HEADROOM, leg, {"excess height": 1.0}, 0.0, floor.index)
