"""Panel heights. A panel hangs as high as the cargo on it allows, so its layout decides them."""

from collections.abc import Iterable

from rostow_desktop.model import Panel, Project
from rostow_desktop.planning.problem.parking_space import ParkingFloor
from rostow_desktop.planning.problem.solution import FloorLayout, Heights, Solution, Stay


class Hoisting:
    """`pins` are the heights that the officer fixed, by panel id and leg."""

    def __init__(self, project: Project, floors: list[ParkingFloor]) -> None:
        self._floors, self._legs = floors, project.voyage.leg_count
        legs = project.plan.legs if project.plan else ()
        self.pins = {
            (panel, index): leg.panel_heights_m[panel]
            for index, leg in enumerate(legs)
            for panel in leg.pinned_panels
            if panel in leg.panel_heights_m
        }

    def heights(self, floor: int, layout: FloorLayout) -> Heights:
        """One for each leg; 0 for a deck."""
        if "heights" not in layout.memo:
            layout.memo["heights"] = self._hang(self._floors[floor], layout.blocks, layout.caps)
        return layout.memo["heights"]

    def heights_with(self, floor: int, layout: FloorLayout, stay: Stay) -> Heights | None:
        """None if pinned heights leave no room for the stay."""
        place = self._floors[floor]
        heights = self._hang(place, [*layout.blocks, stay], layout.caps)
        for one in (stay, *(layout.blocks if heights != self.heights(floor, layout) else ())):
            during = set(heights[one.first : one.last])
            clear = place.deck.clear_height_m - max(during)
            if len(during) > 1 or not place.clears(one.group.parking.driving.height, clear):
                return None
        return heights

    def low_panels(
        self, solution: Solution, floor: int, height: float, legs: range
    ) -> tuple[int, ...]:
        """The panels over a floor that are too low for a vehicle on any of `legs`."""
        if not self._floors[floor].overhead:
            return ()
        if ("undersides", floor) not in solution.memo:
            solution.memo["undersides", floor] = [
                (
                    index,
                    [h - panel.thickness_m for h in self.heights(index, solution.layouts[index])],
                )
                for index, panel in self._floors[floor].overhead.items()
            ]
        need = height + self._floors[floor].rules.overhead_gap_m - 1e-9
        undersides = solution.memo["undersides", floor]
        return tuple(
            [index for index, clear in undersides if min(clear[legs.start : legs.stop]) < need]
        )

    def _hang(self, floor: ParkingFloor, stays: Iterable[Stay], caps: Heights | None) -> Heights:
        panel = floor.panel
        if panel is None:
            return (0.0,) * self._legs
        heights = list(caps or [panel.stowed_height_m] * self._legs)
        ridden: set[int] = set()
        for stay in stays:
            room = stay.group.parking.driving.height + floor.rules.overhead_gap_m
            level = lock_at_most(panel, floor.deck.clear_height_m - room)
            for leg in range(stay.first, stay.last):
                heights[leg] = min(heights[leg], level)
            ridden.update(range(stay.first + 1, stay.last))
        # The panel stands still through each port at which cargo stays on it.
        starts = [leg for leg in range(self._legs) if leg not in ridden]
        for start, stop in zip(starts, [*starts[1:], self._legs], strict=True):
            pinned = [
                self.pins[key]
                for leg in range(start, stop)
                if (key := (panel.id, leg)) in self.pins
            ]
            level = min(pinned or heights[start:stop])
            heights[start:stop] = [
                self.pins.get((panel.id, leg), level) for leg in range(start, stop)
            ]
        return tuple(heights)


def lock_at_most(panel: Panel, height: float) -> float:
    """The highest position not above `height`, or else the lowest that there is."""
    levels = [h for h in panel.levels_m if panel.min_height_m <= h <= panel.max_height_m]
    if levels:
        return max((level for level in levels if level <= height + 1e-9), default=min(levels))
    return max(panel.min_height_m, round(min(height, panel.max_height_m), 9))


def lock_at_least(panel: Panel, height: float) -> float:
    """The lowest position not below `height`, or else the highest that there is."""
    levels = panel.levels_m or [round(max(height, panel.min_height_m), 9)]
    fitting = (
        h for h in levels if max(height - 1e-9, panel.min_height_m) <= h <= panel.max_height_m
    )
    return min(fitting, default=panel.stowed_height_m)
