"""Fills what a ruin has cleared: CBC shares out the cargo, and each surface is stowed in turn."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from random import Random
from typing import NamedTuple

from rostow_desktop.planning.lanes.allocation import Allocation, Policy
from rostow_desktop.planning.lanes.building.access import RouteMemory
from rostow_desktop.planning.lanes.building.batches import Manner
from rostow_desktop.planning.lanes.building.stock import Stock
from rostow_desktop.planning.lanes.building.surface_fill import SurfaceFill
from rostow_desktop.planning.lanes.moves import styles
from rostow_desktop.planning.lanes.moves.ruin import Ruin, Ruins
from rostow_desktop.planning.lanes.problem.cargo import Kind
from rostow_desktop.planning.lanes.problem.instance import LaneInstance, count_by_kind
from rostow_desktop.planning.lanes.problem.solution import LaneSolution
from rostow_desktop.planning.lanes.problem.space import Space
from rostow_desktop.planning.lanes.steering.ways import Throat

# Loads: the floor that the cargo needs, as a share of the decks'.
_ROOMY_LOAD = 0.72
_OVERBOOKED_LOAD = 0.97
_PAINTED_STEPS = 25
"""Painted lanes are given up only once they have had so many tries."""


class StowStyle(NamedTuple):
    """`roomy`: cargo is stowed in blocks. `painted`: lorries keep to the lanes."""

    roomy: bool
    painted: bool
    varied: bool = True


class Rebuilder:
    """Makes solutions. `stop` is asked between rows, and what is built by then is valid."""

    def __init__(self, instance: LaneInstance, random: Random, stop: Callable[[], bool]) -> None:
        self._instance, self._random, self._stop = instance, random, stop
        self._memory, self._ruins = RouteMemory(), Ruins(instance, random)
        self._overbooked = instance.load > _OVERBOOKED_LOAD
        self._has_paint = any(space.surface.lanes for space in instance.spaces)

    def first(self, varied: bool) -> LaneSolution:
        """The plain stow, with the panels left alone."""
        instance = self._instance
        painted = self._has_paint or not self._overbooked
        style = StowStyle(instance.load < _ROOMY_LOAD, painted, varied)
        return self._rebuilt(Ruin(instance.empty, instance.spaces), style)

    def tidier(self, solution: LaneSolution) -> LaneSolution:
        """Another stow of a list that is all aboard, in the hope of less ballast or fewer rows."""
        instance, random = self._instance, self._random
        roomy = instance.load < _ROOMY_LOAD + 0.1 * random.random()
        if roomy or random.random() < 0.3:
            heights = random.choice([instance.empty.heights, solution.heights])
            ruin = Ruin(LaneSolution(instance.empty.rows, heights), instance.spaces)
        else:
            ruin = self._ruins.last_rows(solution, 0.6)
        return self._rebuilt(ruin, StowStyle(roomy, True))

    def neighbour(
        self, solution: LaneSolution, steps: int, early: bool, short: bool
    ) -> LaneSolution:
        """`short`: must-load cargo is ashore."""
        random = self._random
        ruin = self._ruins.draw(solution, early, short)
        painted = random.random() < (0.3 if self._overbooked else 0.7)
        painted |= steps < _PAINTED_STEPS and self._has_paint and not self._overbooked
        if ruin.turn is not None:
            return self._patched(ruin, painted and not self._overbooked)
        roomy = self._instance.load < _ROOMY_LOAD and random.random() < 0.6
        return self._rebuilt(ruin, StowStyle(roomy, painted))

    def _rebuilt(self, ruin: Ruin, style: StowStyle) -> LaneSolution:
        instance, solution, random = self._instance, ruin.solution, self._random
        spaces = [space for space in instance.remotest_first if space in ruin.spaces]
        policy, usual = self._terms(style)
        shares = Allocation(instance, solution, spaces, policy, random).shares()
        manners = {}
        for index, space in enumerate(spaces):
            if style.roomy and index and space is spaces[-1]:
                # The last surface makes up for where the others' cargo has really ended.
                shares |= Allocation(instance, solution, [space], policy, random).shares()
            later = sum((shares[one].counts for one in spaces[index + 1 :]), Counter[Kind]())
            wanted = self._wanted(solution, shares[space].counts, later)
            if self._overbooked and (not style.varied or random.random() < 0.7):
                wanted += styles.edge_lanes(space, wanted, self._ashore(solution))
            manner, door = usual, self._door(space)
            if style.painted:
                manner = styles.in_lanes(manner, space, door, wanted)
            if style.roomy:
                shift = random.uniform(-4, 4) * style.varied
                manner = replace(manner, anchors=styles.anchors(space, door, shares[space], shift))
            reserved = later if style.roomy or self._overbooked else {}
            solution = self._filled(solution, space, manner, wanted, reserved)
            manners[space] = replace(manner, fillers=False)
        return solution if self._overbooked else self._completed(solution, manners)

    def _completed(self, solution: LaneSolution, manners: dict[Space, Manner]) -> LaneSolution:
        """What is still ashore joins the blocks, or failing that goes anywhere."""
        blocks = [(space, manner) for space, manner in manners.items() if manner.anchors]
        anywhere = [(space, replace(manner, anchors=())) for space, manner in manners.items()]
        for space, manner in (*reversed(blocks), *reversed(anywhere)):
            if ashore := self._ashore(solution):
                solution = self._filled(solution, space, manner, ashore, {})
        return solution

    def _patched(self, ruin: Ruin, painted: bool) -> LaneSolution:
        """A few rows are too small a matter for CBC. Their own cargo may have first claim."""
        (space,), manner = ruin.spaces, self._terms(StowStyle(False, painted))[1]
        former = Counter(lot.kind for row in ruin.removed for lot in row.lots)
        share = former if self._random.random() < 0.5 else Counter[Kind]()
        wanted = self._wanted(ruin.solution, share, Counter())
        if painted:
            manner = styles.in_lanes(manner, space, self._door(space), wanted)
        return self._filled(ruin.solution, space, manner, wanted, {}, ruin.turn)

    def _wanted(
        self, solution: LaneSolution, share: Counter[Kind], later: Counter[Kind]
    ) -> Counter[Kind]:
        """With what has to go, if no later surface is to take it."""
        wanted = share.copy()
        for kind, count in self._ashore(solution).items():
            if kind.must or not self._overbooked:
                wanted[kind] = max(wanted[kind], count - later[kind])
        return wanted

    def _ashore(self, solution: LaneSolution) -> Counter[Kind]:
        return count_by_kind(self._instance.lots, solution.ashore(self._instance.lots))

    def _door(self, space: Space) -> Throat | None:
        return next((way.throat for way in self._instance.ramps[0].exits[space.id]), None)

    def _filled(
        self,
        solution: LaneSolution,
        space: Space,
        manner: Manner,
        wanted: Mapping[Kind, int],
        reserved: Mapping[Kind, int],
        turn: int | None = None,
    ) -> LaneSolution:
        instance = self._instance
        stock = Stock(instance, solution, space, wanted, reserved)
        fill = SurfaceFill(instance, solution, space, stock, manner, self._memory, self._random)
        return solution.with_rows(space.index, fill.fill(self._stop, turn))

    def _terms(self, style: StowStyle) -> tuple[Policy, Manner]:
        if style.roomy:
            use = min(self._instance.load + 0.25, 0.85)
            policy = Policy(use, style.painted, sections=4, remote_first=False)
        else:
            policy = Policy(0.9 if self._overbooked else 0.95, style.painted)
        manner = Manner(all_painted=not self._overbooked, fillers=not style.roomy)
        return styles.varied(policy, manner, self._random) if style.varied else (policy, manner)
