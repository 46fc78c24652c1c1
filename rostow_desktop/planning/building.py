"""Fills empty floors from an allocation, and tops up whatever room is left."""

from collections.abc import Iterable
from random import Random

from rostow_desktop.planning.allocation import Allocation
from rostow_desktop.planning.draft import Draft, Stay
from rostow_desktop.planning.families import Family
from rostow_desktop.planning.inserting import Insertion, Manner, Order
from rostow_desktop.planning.packing import Lean
from rostow_desktop.planning.task import Task


def built(
    task: Task, draft: Draft, floors: list[int], allocation: Allocation, random: Random
) -> Draft:
    """Far floors are filled first, so that the floors on their way leave them aisles."""
    leans = {floor: Lean.draw(random) for floor in floors}
    orders = {
        floor: random.choice((Order.DEEPEST, Order.DEEPEST, Order.ALONG, Order.ACROSS))
        for floor in floors
    }
    by_port = random.random() < 0.5

    def turn(pair: tuple[int, Family]) -> tuple[float, ...]:
        floor, family = pair
        trip = (
            (family.first, -family.last) if by_port else (family.first - family.last, family.first)
        )
        room = task.floors[floor].parking(family.shape, ()).centres.area
        return len(task.traffic.beyond[floor]), *trip, room

    pairs = sorted(allocation.quotas, key=turn)
    for floor, family in [pair for pair in pairs if _holds_up_panels(task, *pair)]:
        units = draft.ashore(family)[: round(allocation.quotas[floor, family])]
        manner = Manner(Lean(to_bow=False, to_port=leans[floor].to_port), Order.NEAREST)
        units = units[task.manifest.must[units]]
        draft = Insertion(task, draft, floor, Stay.of(family), random).place(units, manner)
    for floor, family in pairs:
        placed = draft.layouts[floor].blocks.get(Stay.of(family))
        quota = round(allocation.quotas[floor, family]) - (len(placed.units) if placed else 0)
        manner = Manner(leans[floor], orders[floor])
        insertion = Insertion(task, draft, floor, Stay.of(family), random)
        draft = insertion.place(draft.ashore(family)[: max(quota, 0)], manner)
    return topped_up(task, draft, floors, task.manifest.families, random, 0.05)


def _holds_up_panels(task: Task, floor: int, family: Family) -> bool:
    place = task.floors[floor]
    return bool(place.overhead) and family.shape.envelope.height > place.deck.clear_height_m / 2


def density(task: Task, draft: Draft, family: Family) -> float:
    """What the next unit of a family pays for each square metre and leg; 0 if none is left."""
    ashore = draft.ashore(family)
    if not len(ashore):
        return 0.0
    return float(task.manifest.value[ashore[0]]) / (
        family.shape.area * (family.last - family.first)
    )


def topped_up(
    task: Task,
    draft: Draft,
    floors: list[int],
    families: Iterable[Family],
    random: Random,
    noise: float,
) -> Draft:
    ranks = {f: density(task, draft, f) * random.lognormvariate(0, noise) for f in families}
    floors = sorted(floors, key=lambda floor: len(task.traffic.beyond[floor]))
    lean = Lean.draw(random)
    for family in sorted((f for f in ranks if ranks[f]), key=lambda f: -ranks[f]):
        for floor in floors:
            insertion = Insertion(task, draft, floor, Stay.of(family), random)
            draft = insertion.place(draft.ashore(family), Manner(lean))
    return draft
