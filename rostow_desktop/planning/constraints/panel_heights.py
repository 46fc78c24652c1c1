"""Panel heights. A panel hangs as high as the cargo on it allows, so its layout decides them."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

from rostow_desktop.model import Project
from rostow_desktop.planning.problem.caching import memoised
from rostow_desktop.planning.problem.parking_space import ParkingFloor
from rostow_desktop.planning.problem.solution import FloorLayout, Heights, Solution, Stay


class Hoisting:
    """The panels' heights in a solution.

    pins: those that the officer fixed, by id and leg. beneath: by panel, the floors under it.
    """

    def __init__(self, project: Project, floors: Sequence[ParkingFloor]) -> None:
        self._floors = floors
        self._legs = project.voyage.leg_count
        self.pins = {
            (panel, index): leg.panel_heights_m[panel]
            for index, leg in enumerate(project.plan.legs if project.plan else ())
            for panel in leg.pinned_panels
            if panel in leg.panel_heights_m
        }
        self.beneath = [[f.index for f in floors if one.index in f.overhead] for one in floors]
        self._low_among = lru_cache(maxsize=4096)(self._low_panels)

    @memoised
    def heights(self, layout: FloorLayout, floor: int) -> Heights:
        """One for each leg; 0 for a deck."""
        return self._hang(self._floors[floor], layout.blocks, layout.caps)

    def heights_with(self, layout: FloorLayout, floor: int, stay: Stay) -> Heights | None:
        """None if pinned heights leave no room for the stay."""
        place = self._floors[floor]
        heights = self._hang(place, [*layout.blocks, stay], layout.caps)
        moved = heights != self.heights(layout, floor)
        for one in (stay, *layout.blocks) if moved else (stay,):
            lifts = set(heights[one.first : one.last])
            if len(lifts) > 1 or not place.clearance.carries(one.group.parking.height, *lifts):
                return None
        return heights

    def low_panels(
        self, solution: Solution, floor: int, height: float, first: int, last: int
    ) -> tuple[int, ...]:
        """The panels over a floor that are too low for a vehicle between two ports."""
        if not self._floors[floor].overhead:
            return ()
        return self._low_among(floor, self._overhead(solution, floor), height, first, last)

    def leaves_headroom(self, solution: Solution, floor: int) -> bool:
        """Whether no unit on a floor stands under a panel that is too low for it."""
        return not any(
            self._floors[floor].under(block.spots, panel).any()
            for stay, block in solution.layouts[floor].blocks.items()
            for panel in self.low_panels(solution, floor, stay.group.parking.height, *stay[1:3])
        )

    def keeps_apart(self, solution: Solution, panel: int, loading: bool = False) -> bool:
        """Whether a panel stays in its tier among those that overlap it, once either is used."""
        pairs = [(panel, upper) for upper in self._floors[panel].overhead]
        pairs += [(lower, panel) for lower in self.beneath[panel] if self._floors[lower].panel]
        for lower, upper in pairs:
            below, above = solution.layouts[lower], solution.layouts[upper]
            for own, lift in zip(
                self.heights(below, lower), self.heights(above, upper), strict=True
            ):
                used = loading or below.blocks or above.blocks
                if used and self._floors[lower].clearance.collides(own, upper, lift):
                    return False
        return True

    @memoised
    def _overhead(self, solution: Solution, floor: int) -> tuple[Heights, ...]:
        return tuple(self.heights(solution.layouts[p], p) for p in self._floors[floor].overhead)

    def _low_panels(
        self, floor: int, overhead: tuple[Heights, ...], height: float, first: int, last: int
    ) -> tuple[int, ...]:
        clearance = self._floors[floor].clearance
        return tuple(
            panel
            for panel, lifts in zip(clearance.overhead, overhead, strict=True)
            if any(clearance.hangs_too_low(panel, lift, height) for lift in lifts[first:last])
        )

    def _hang(self, floor: ParkingFloor, stays: Iterable[Stay], caps: Heights | None) -> Heights:
        panel = floor.panel
        if panel is None:
            return (0.0,) * self._legs
        heights = list(caps or [panel.stowed_height_m] * self._legs)
        ridden: set[int] = set()
        for stay in stays:
            lift = floor.clearance.lift_for(stay.group.parking.height)
            for leg in range(stay.first, stay.last):
                heights[leg] = min(heights[leg], lift)
            ridden.update(range(stay.first + 1, stay.last))
        if not ridden and not self.pins:
            return tuple(heights)
        # The panel stands still through each port at which cargo stays on it.
        pins = [self.pins.get((panel.id, leg)) for leg in range(self._legs)]
        for start, stop in pairwise(port for port in range(self._legs + 1) if port not in ridden):
            pinned = [pin for pin in pins[start:stop] if pin is not None]
            level = min(pinned or heights[start:stop])
            heights[start:stop] = [level if pin is None else pin for pin in pins[start:stop]]
        return tuple(heights)
