"""The quick steps of the search: clear a patch of deck for some legs, and pack it afresh."""

from random import Random

from rostow_desktop.planning.common.instance import Task
from rostow_desktop.planning.heuristic.construction import density
from rostow_desktop.planning.heuristic.insertion import Insertion, Manner, Order
from rostow_desktop.planning.heuristic.restowing import restowed
from rostow_desktop.planning.heuristic.ruin_regions import Patch, Patcher, cleared, widened
from rostow_desktop.planning.problem.boxes import EVERYWHERE, Box, Floats
from rostow_desktop.planning.problem.cargo_groups import Family
from rostow_desktop.planning.problem.lane_packing import Lean
from rostow_desktop.planning.problem.solution import Draft, Stay

# The odds of each way in which a step can vary.
_ALL_LEGS = 0.12
_SECOND_PATCH = 0.3
_LEAD_FIRST = 0.5
_LEAD_CAPPED = 0.3
_ELSEWHERE = 0.3
_CARELESS = 0.3

_RANK_NOISE = 0.25
_MARGIN_ACROSS_M = 2.5

Room = tuple[int, Box]


class Mover:
    def __init__(self, task: Task, random: Random) -> None:
        self._task, self._random = task, random
        self._patcher = Patcher(task, random)

    def repack(self, draft: Draft, restowing: bool = False) -> Draft:
        """With `restowing`, the room left is offered to units that change place on the way."""
        random, patcher = self._random, self._patcher
        lead, patches = self._draw(draft, restowing)
        if not patches:
            return draft
        if random.random() < _SECOND_PATCH:
            patches.append(
                patcher.patch(patcher.floor(lead) or 0, lead, (patches[0].first, patches[0].last))
            )
        ruined = cleared(draft, patches)
        displaced = self._task.families_of(ruined.uses < draft.uses)
        refilled = self._refilled(ruined, patches, displaced, lead, None)
        for family in displaced:
            if len(refilled.ashore(family)) > len(draft.ashore(family)):
                refilled = self._elsewhere(refilled, family, patches[0].floor)
        if restowing:
            for family in dict.fromkeys([lead, *displaced]):
                if family.last - family.first > 1:
                    refilled = restowed(self._task, refilled, family, [patches[0].floor], random)
        return refilled

    def borrow(self, draft: Draft, prices: Floats) -> Draft:
        """Repacks as if the units on other floors were ashore, each worth its price.

        The draft may name a unit twice. It is good only as a layout for the market.
        """
        lead, patches = self._draw(draft)
        if not patches:
            return draft
        uses = draft.uses.copy()
        for floor, stay, block in draft.blocks():
            uses[block.units] *= floor == patches[0].floor or bool(stay.hold)
        ruined = cleared(Draft(draft.layouts, uses), patches[:1])
        return self._refilled(
            ruined, patches[:1], self._task.families_of(ruined.uses < uses), lead, prices
        )

    def _draw(self, draft: Draft, one_leg: bool = False) -> tuple[Family, list[Patch]]:
        """A family to make room for, and the patches to clear for it."""
        lead = self._patcher.family(draft)
        floor = self._patcher.floor(lead)
        legs = (
            (0, self._task.legs) if self._random.random() < _ALL_LEGS else (lead.first, lead.last)
        )
        if one_leg:
            leg = self._random.randrange(lead.first, lead.last)
            legs = leg, leg + 1
        return lead, [] if floor is None else self._patcher.patches(draft, floor, lead, legs)

    def _refilled(
        self,
        draft: Draft,
        patches: list[Patch],
        displaced: list[Family],
        lead: Family,
        prices: Floats | None,
    ) -> Draft:
        random, lean = self._random, Lean.draw(self._random)
        rooms = _rooms(patches, max((family.shape.cell[0] for family in displaced), default=0.0))
        random.shuffle(rooms)
        first = min([patches[0].first, *(family.first for family in displaced)])
        last = max([patches[0].last, *(family.last for family in displaced)])
        queue = self._queue(draft, first, last, prices)
        if random.random() < _LEAD_FIRST:
            most = int(random.expovariate(0.12)) + 1 if random.random() < _LEAD_CAPPED else None
            draft = self._insert(draft, rooms[:1], lead, lean, most)
        for family in queue:
            draft = self._insert(draft, rooms, family, lean)
        return draft

    def _queue(self, draft: Draft, first: int, last: int, prices: Floats | None) -> list[Family]:
        """The families that wait for these legs, roughly the best paying first."""
        task, random, ranks = self._task, self._random, {}
        noise, patience = random.uniform(0, _RANK_NOISE), random.choice((0.0, 0.0, 0.1, 0.5))
        for family in task.manifest.families:
            if (
                first <= family.first
                and family.last <= last
                and (rank := density(task, draft, family, prices))
            ):
                ranks[family] = (
                    rank
                    * random.lognormvariate(0, noise)
                    * (family.last - family.first) ** patience
                )
        return sorted(ranks, key=lambda family: -ranks[family])

    def _elsewhere(self, draft: Draft, family: Family, floor: int) -> Draft:
        """Looks for holes beyond the patch, for units that lost their places in it."""
        if self._random.random() > _ELSEWHERE:
            return draft
        floors = [floor, self._patcher.floor(family) or 0]
        if self._task.manifest.must[draft.ashore(family)[0]]:
            floors += range(len(self._task.floors))
        return self._insert(
            draft,
            [(index, EVERYWHERE) for index in dict.fromkeys(floors)],
            family,
            Lean.draw(self._random),
        )

    def _insert(
        self, draft: Draft, rooms: list[Room], family: Family, lean: Lean, most: int | None = None
    ) -> Draft:
        task, random = self._task, self._random
        for floor, box in rooms:
            units = draft.ashore(family)[:most]
            if len(units) and task.manifest.must[units[0]] and random.random() < 0.7:
                # The family's optional units wait their turn behind those that pay better.
                units = units[task.manifest.must[units]]
            careless = task.settings.blocking_cost is not None and random.random() < _CARELESS
            manner = Manner(lean, random.choice(list(Order)), careless, box)
            draft = Insertion(task, draft, floor, Stay.of(family), random).place(units, manner)
        return draft


def _rooms(patches: list[Patch], margin: float) -> list[Room]:
    whole = {patch.floor for patch in patches if patch.box is EVERYWHERE}
    rooms = [
        (p.floor, EVERYWHERE if p.floor in whole else widened(p.box, margin, _MARGIN_ACROSS_M))
        for p in patches
    ]
    return list(dict.fromkeys(rooms))
