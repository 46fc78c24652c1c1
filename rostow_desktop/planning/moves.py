"""The steps of the search: clear a patch of deck for some legs, and stow it afresh."""

import math
from dataclasses import dataclass
from random import Random

import numpy as np

from rostow_desktop.planning.building import density
from rostow_desktop.planning.draft import Draft, Hold, Stay
from rostow_desktop.planning.families import Family
from rostow_desktop.planning.inserting import Insertion, Manner, Order
from rostow_desktop.planning.packing import Lean
from rostow_desktop.planning.task import Task

P = dict(second=0.3, lead=0.5, cap=0.3, noise=0.15, small=3, large=60, alllegs=0.25, panel=0.15)


@dataclass(frozen=True)
class Patch:
    """A box on a floor, from port `first` to port `last`."""

    floor: int
    box: tuple[float, float, float, float]
    first: int
    last: int


def cleared(draft: Draft, patch: Patch) -> Draft:
    layout, (aft, fore, starboard, port) = draft.layouts[patch.floor], patch.box
    kept, restowed = {}, []
    for stay, block in layout.during(patch.first, patch.last):
        if stay.hold == Hold.FREE:
            x, y, _ = block.spots.places.T
            along, across = (0.4 * size for size in stay.family.shape.cell)
            kept[stay] = (
                (x < aft - along)
                | (x > fore + along)
                | (y < starboard - across)
                | (y > port + across)
            )
            if not stay.whole:
                restowed += block.units[~kept[stay]].tolist()
    draft = draft.changing(patch.floor, layout.keeping(kept))
    return draft.without(restowed) if restowed else draft


class Mover:
    def __init__(self, task: Task, random: Random) -> None:
        self._task, self._random = task, random
        self._areas = [math.pow(floor.usable.area, 0.8) for floor in task.floors]
        self._pairs: dict[Family, list[float]] = {}

    def step(self, draft: Draft) -> Draft:
        task, random = self._task, self._random
        lead = self.pick_family(draft)
        floor = self.pick_floor(lead)
        if floor is None:
            return draft
        first, last = (0, task.legs) if random.random() < P["alllegs"] else (lead.first, lead.last)
        patches = [self.draw_patch(floor, lead, first, last)]
        if random.random() < P["second"]:
            patches.append(self.draw_patch(self.pick_floor(lead) or 0, lead, first, last))
        patches += self._across_panels(draft, patches[0], lead)
        ruined = draft
        for patch in patches:
            ruined = cleared(ruined, patch)
        return self.refilled(draft, ruined, patches, lead if random.random() < P["lead"] else None)

    def patches_for(self, draft: Draft, floor: int, family: Family, most: float) -> list[Patch]:
        patch = self.draw_patch(floor, family, family.first, family.last, most)
        return [patch, *self._across_panels(draft, patch, family)]

    def pick_family(self, draft: Draft) -> Family:
        manifest, random = self._task.manifest, self._random
        missing = np.flatnonzero(manifest.must & (draft.uses == 0))
        if len(missing) and random.random() < 0.5:
            return manifest.families[self._task.family_of[random.choice(missing)]]
        return random.choice(manifest.families)

    def pick_floor(self, family: Family) -> int | None:
        if family not in self._pairs:
            welcome = [self._task.welcomes(floor.index, family) for floor in self._task.floors]
            self._pairs[family] = [
                area * yes for area, yes in zip(self._areas, welcome, strict=True)
            ]
        weights = self._pairs[family]
        return self._random.choices(range(len(weights)), weights)[0] if any(weights) else None

    def draw_patch(
        self, floor: int, family: Family, first: int, last: int, most: float | None = None
    ) -> Patch:
        """Room for a few units of the family or for many, as a band, a lane or a block."""
        random, place = self._random, self._task.floors[floor]
        centres = place.parking(family.shape, ()).centres
        aft, starboard, fore, port = place.bounds if centres.is_empty else centres.bounds
        length, breadth = family.shape.cell
        area = max(family.shape.area, 10) * math.exp(
            random.uniform(math.log(P["small"]), math.log(most or P["large"]))
        )
        x, y = (
            random.uniform(aft - length / 2, fore + length / 2),
            random.uniform(starboard - breadth, port + breadth),
        )
        form = random.random()
        if form < 0.35:
            across, y = port - starboard + breadth, (port + starboard) / 2
        elif form < 0.6:
            across = breadth * random.uniform(0.5, 4)
        else:
            across = math.sqrt(area * random.uniform(0.1, 1.0))
        along = area / across
        return Patch(
            floor, (x - along / 2, x + along / 2, y - across / 2, y + across / 2), first, last
        )

    def _across_panels(self, draft: Draft, patch: Patch, lead: Family) -> list[Patch]:
        """Tall cargo needs the panels over it cleared, and cargo on a panel the tall cargo under it."""
        task, random, place = self._task, self._random, self._task.floors[patch.floor]
        everywhere = (-math.inf, math.inf, -math.inf, math.inf)
        if place.panel:
            aft, starboard, fore, port = place.bounds
            if (
                random.random() < P["panel"]
                or not Insertion(task, draft, patch.floor, Stay.of(lead), random).possible()
            ):
                other = random.choice(list(task.floors[place.host].overhead))
                return [
                    Patch(patch.floor, everywhere, patch.first, patch.last),
                    Patch(
                        place.host,
                        (aft - 1, fore + 1, starboard - 1, port + 1),
                        patch.first,
                        patch.last,
                    ),
                    *(
                        [Patch(other, everywhere, patch.first, patch.last)]
                        if random.random() < 0.5
                        else []
                    ),
                ]
            return []
        legs = range(lead.first, lead.last)
        low = task.hoisting.low_panels(draft, patch.floor, lead.shape.envelope.height, legs)
        above = [index for index in low if _meets(task.floors[index].bounds, patch.box)]
        if random.random() < 0.5:
            return []
        return [Patch(index, everywhere, lead.first, lead.last) for index in above]

    def refilled(
        self, draft: Draft, ruined: Draft, patches: list[Patch], lead: Family | None
    ) -> Draft:
        task, random = self._task, self._random
        removed = np.flatnonzero(ruined.uses < draft.uses)
        displaced = [task.manifest.families[index] for index in np.unique(task.family_of[removed])]
        first = min(patches[0].first, *(f.first for f in displaced), task.legs)
        last = max(patches[0].last, *(f.last for f in displaced), 0)
        floors = list(dict.fromkeys(patch.floor for patch in patches))
        random.shuffle(floors)
        noise, patience = P["noise"] * random.uniform(0, 2), random.choice((0.0, 0.1, 0.5))
        ranks = {
            f: density(task, ruined, f)
            * random.lognormvariate(0, noise)
            * (f.last - f.first) ** patience
            for f in task.manifest.families
            if first <= f.first and f.last <= last
        }
        queue = sorted((f for f in ranks if ranks[f]), key=lambda f: -ranks[f])
        lean = Lean.draw(random)
        if lead:
            most = random.randint(1, len(removed) + 1) if random.random() < P["cap"] else None
            ruined = self._insert(ruined, floors[:1], lead, lean, most)
        for family in queue:
            ruined = self._insert(ruined, floors, family, lean, None)
        for family in displaced:
            if density(task, ruined, family) * family.shape.area * task.legs >= task.manifest.bonus:
                ruined = self._insert(ruined, list(range(len(task.floors))), family, lean, None)
        return ruined

    def _insert(
        self, draft: Draft, floors: list[int], family: Family, lean: Lean, most: int | None
    ) -> Draft:
        task, random = self._task, self._random
        for floor in floors:
            units = draft.ashore(family)[:most]
            if len(units) and task.manifest.must[units[0]]:
                must = units[task.manifest.must[units]]
                units = units if random.random() < 0.3 else must
            careless = task.settings.blocking_cost is not None and random.random() < 0.3
            manner = Manner(lean, random.choice(list(Order)), careless)
            draft = Insertion(task, draft, floor, Stay.of(family), random).place(units, manner)
        return draft


def _meets(
    bounds: tuple[float, float, float, float], box: tuple[float, float, float, float]
) -> bool:
    aft, starboard, fore, port = bounds
    return aft < box[1] and box[0] < fore and starboard < box[3] and box[2] < port
