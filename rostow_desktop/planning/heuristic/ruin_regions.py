"""The parts of the ship that one step of the search clears."""

import math
from dataclasses import dataclass
from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Task
from rostow_desktop.planning.heuristic.insertion import Insertion
from rostow_desktop.planning.problem.boxes import EVERYWHERE, Box, inside
from rostow_desktop.planning.problem.cargo_groups import Family
from rostow_desktop.planning.problem.solution import Draft, Hold, Layout, Stay

_PATCH_UNITS = (4.0, 50.0)
_SWAP_PANELS = 0.08


@dataclass(frozen=True)
class Patch:
    """A box on a floor, from port `first` to port `last`."""

    floor: int
    box: Box
    first: int
    last: int


def cleared(draft: Draft, patches: list[Patch]) -> Draft:
    for patch in patches:
        layout, kept = draft.layouts[patch.floor], {}
        restowed: list[int] = []
        for stay, block in layout.during(patch.first, patch.last):
            if stay.hold == Hold.FREE:
                length, breadth = stay.family.shape.cell
                kept[stay] = ~inside(
                    block.spots.places, widened(patch.box, 0.4 * length, 0.4 * breadth)
                )
                restowed += [] if stay.whole else block.units[~kept[stay]].tolist()
        layout = layout.keeping(kept)
        if layout.caps and patch.box is EVERYWHERE:
            layout = Layout(layout.blocks)
        draft = draft.changing(patch.floor, layout)
        draft = draft.without(restowed) if restowed else draft
    return draft


def widened(box: Box, along: float, across: float) -> Box:
    return (
        box
        if box is EVERYWHERE
        else (box[0] - along, box[1] + along, box[2] - across, box[3] + across)
    )


class Patcher:
    """Draws patches at random."""

    def __init__(self, task: Task, random: Random) -> None:
        self._task, self._random = task, random
        self._floor_odds: dict[Family, list[float]] = {}

    def family(self, draft: Draft) -> Family:
        manifest, random = self._task.manifest, self._random
        missing = np.flatnonzero(manifest.must & (draft.uses == 0))
        if len(missing) and random.random() < 0.5:
            return manifest.families[self._task.family_of[random.choice(missing)]]
        odds = [math.sqrt(family.size * family.shape.area) for family in manifest.families]
        return random.choices(manifest.families, odds)[0]

    def floor(self, family: Family) -> int | None:
        task = self._task
        if family not in self._floor_odds:
            self._floor_odds[family] = [
                floor.parking(family.shape, ()).centres.area ** 0.5 + 3
                if task.welcomes(floor.index, family)
                else 0
                for floor in task.floors
            ]
        odds = self._floor_odds[family]
        return (
            self._random.choices(range(len(odds)), [o**2 for o in odds])[0] if any(odds) else None
        )

    def patches(
        self,
        draft: Draft,
        floor: int,
        family: Family,
        legs: tuple[int, int],
        most: float | None = None,
    ) -> list[Patch]:
        patch = self.patch(floor, family, legs, most)
        return [patch, *self._across_panels(draft, patch, family)]

    def patch(
        self, floor: int, family: Family, legs: tuple[int, int], most: float | None = None
    ) -> Patch:
        """Room for a few units of the family or for many, as a band, some lanes or a block."""
        random, place = self._random, self._task.floors[floor]
        centres = place.parking(family.shape, ()).centres
        aft, starboard, fore, port = place.bounds if centres.is_empty else centres.bounds
        length, breadth = family.shape.cell
        units = math.exp(
            random.uniform(math.log(_PATCH_UNITS[0]), math.log(most or _PATCH_UNITS[1]))
        )
        area = max(family.shape.area, 10) * units
        if area > 0.7 * place.usable.area:
            return Patch(floor, EVERYWHERE, *legs)
        x = random.uniform(aft - length / 2, fore + length / 2)
        y = random.uniform(starboard - breadth / 2, port + breadth / 2)
        form = random.random()
        if form < 0.35:
            across, y = port - starboard + breadth, (port + starboard) / 2
        elif form < 0.6:
            across = breadth * random.uniform(1, 4)
        else:
            across = math.sqrt(area * random.uniform(0.1, 1.0))
        along = area / across
        return Patch(floor, (x - along / 2, x + along / 2, y - across / 2, y + across / 2), *legs)

    def _across_panels(self, draft: Draft, patch: Patch, lead: Family) -> list[Patch]:
        """Tall cargo and the cargo on the panels over it are in each other's way."""
        task, random, place = self._task, self._random, self._task.floors[patch.floor]
        if place.panel is None:
            legs = range(lead.first, lead.last)
            low = task.hoisting.low_panels(draft, patch.floor, lead.shape.envelope.height, legs)
            above = [index for index in low if _meets(task.floors[index].box, patch.box)]
            chosen = above if above and random.random() < 0.5 else []
            return [Patch(index, EVERYWHERE, lead.first, lead.last) for index in chosen]
        stuck = not Insertion(task, draft, patch.floor, Stay.of(lead), random).possible()
        if not stuck and random.random() > _SWAP_PANELS:
            return []
        other = random.choice(list(task.floors[place.host].overhead))
        found = [Patch(patch.floor, EVERYWHERE, patch.first, patch.last)]
        for index in dict.fromkeys(
            (patch.floor, other) if random.random() < 0.5 else (patch.floor,)
        ):
            found.append(
                Patch(place.host, widened(task.floors[index].box, 2, 2), patch.first, patch.last)
            )
            found.append(Patch(index, EVERYWHERE, patch.first, patch.last))
        return found


def _meets(one: Box, other: Box) -> bool:
    return one[0] < other[1] and other[0] < one[1] and one[2] < other[3] and other[2] < one[3]
