"""The search's moves: some surfaces are cleared, given a share of the cargo, and filled again."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from random import Random

from rostow_desktop.model import Panel
from rostow_desktop.planning.lanes.allocation import Allocation, Policy, Share
from rostow_desktop.planning.lanes.building.access import RouteMemory
from rostow_desktop.planning.lanes.building.batches import Anchor, Manner
from rostow_desktop.planning.lanes.building.stock import Stock
from rostow_desktop.planning.lanes.building.surface_fill import SurfaceFill
from rostow_desktop.planning.lanes.building.tracks import lanes_for
from rostow_desktop.planning.lanes.problem.cargo import Kind
from rostow_desktop.planning.lanes.problem.instance import LaneInstance, count_by_kind
from rostow_desktop.planning.lanes.problem.solution import LaneSolution, Row
from rostow_desktop.planning.lanes.problem.space import Heights, Space
from rostow_desktop.planning.problem.clearance import lock_at_most

Stop = Callable[[], bool]

_SNAP_M = 8.0
_PLENTIFUL = 0.2


@dataclass(frozen=True)
class Odds:
    """How often each move is tried, and the loads at which the manner of stowing changes.

    A load is the floor that the cargo needs, as a share of the decks'.
    """

    panels: float = 0.25
    whole_ship: float = 0.08
    second_surface: float = 0.4
    some_legs: float = 0.55
    keep_deep_rows: float = 0.4
    roomy_load: float = 0.72
    overbooked_load: float = 0.97
    block_fullness: float = 0.8


class Rebuilder:
    """Makes solutions. `stop` is asked between rows, and what is built by then is valid."""

    def __init__(self, instance: LaneInstance, random: Random, stop: Stop) -> None:
        self._instance, self._random, self._stop = instance, random, stop
        self._memory, self._odds = RouteMemory(), Odds()
        self._overbooked = instance.load > self._odds.overbooked_load
        self._panels = [
            space
            for space in instance.spaces
            if space.panel and space.panel.stowed_height_m > lock_at_most(space.panel, 0.0)
        ]

    def first(self, varied: bool) -> LaneSolution:
        """The plain stow, with the panels left alone."""
        roomy = self._instance.load < self._odds.roomy_load
        return self._rebuilt(
            self._instance.empty,
            self._instance.spaces,
            roomy,
            varied,
            not self._overbooked or any(s.surface.lanes for s in self._instance.spaces),
        )

    def tidier(self, solution: LaneSolution) -> LaneSolution:
        """Another stow of a list that is all aboard, in the hope of less ballast or fewer rows."""
        instance = self._instance
        roomy = instance.load < self._odds.roomy_load + 0.1 * self._random.random()
        if roomy or self._random.random() < 0.3:
            heights = self._random.choice([instance.empty.heights, solution.heights])
            start = LaneSolution(instance.empty.rows, heights)
            return self._rebuilt(start, instance.spaces, roomy, True, True)
        return self._rebuilt(*self._ruined(solution), False, True, True)

    def neighbour(self, solution: LaneSolution, steps: int) -> LaneSolution:
        """Painted lanes are given up only once they have had a fair trial."""
        random, odds = self._random, self._odds
        if self._panels and (random.random() < odds.panels or (steps == 1 and self._overbooked)):
            start, spaces = self._rehung(solution)
        else:
            start, spaces = self._ruined(solution)
        painted = random.random() < (0.3 if self._overbooked else 0.7) or (
            steps < 25 and not self._overbooked
        )
        roomy = self._instance.load < odds.roomy_load and random.random() < 0.6
        return self._rebuilt(start, spaces, roomy, True, painted)

    def _ruined(self, solution: LaneSolution) -> tuple[LaneSolution, list[Space]]:
        instance, random, odds = self._instance, self._random, self._odds
        usable = [s for s in instance.spaces if not s.panel or solution.rows[s.index]]
        if random.random() < odds.whole_ship * min(1.0, 4 / len(usable)) ** 2:
            return LaneSolution(instance.empty.rows, solution.heights), instance.spaces
        weights = [math.sqrt(space.parking.shape.area) + 1e-6 for space in usable]
        count = 1
        while count < 3 and random.random() < odds.second_surface:
            count += 1
        spaces = list(dict.fromkeys(random.choices(usable, weights, k=count)))
        if instance.legs > 1 and random.random() < odds.some_legs:
            first, last = self._some_legs()
            for space in spaces:
                rows = solution.rows[space.index]
                depth = random.randrange(len(rows) + 1) * (random.random() < odds.keep_deep_rows)
                later = [r for r in rows[depth:] if r.trip[0] < first or last < r.trip[1]]
                solution = solution.with_rows(space.index, [*rows[:depth], *later])
            return solution, spaces
        for space in spaces:
            rows = solution.rows[space.index]
            kept = random.randrange(len(rows) + 1) if random.random() < odds.keep_deep_rows else 0
            solution = solution.with_rows(space.index, rows[:kept])
        return solution, spaces

    def _some_legs(self) -> tuple[int, int]:
        """The ports of one of the trips booked, and mostly of a short one."""
        trips = list(dict.fromkeys(kind.trip for kind in self._instance.kinds))
        return self._random.choices(trips, [(last - first) ** -2 for first, last in trips])[0]

    def _rehung(self, solution: LaneSolution) -> tuple[LaneSolution, list[Space]]:
        """Lowers or stows some of one deck's panels, and clears all that this could spoil."""
        instance, random = self._instance, self._random
        chosen = random.choice(self._panels)
        mates = [space for space in self._panels if space.deck is chosen.deck]
        heights = [dict(leg) for leg in solution.heights]
        stowed = instance.empty.heights
        lowered = [s for s in mates if any(h[s.id] != stowed[0][s.id] for h in heights)]
        legs = range(*self._some_legs()) if random.random() < 0.4 else range(instance.legs)
        if len(lowered) < len(mates) / 3 or random.random() < 0.1:
            changes = dict.fromkeys(mates, True)
            changes |= dict.fromkeys(
                self._by_the_door(mates)[: random.randrange(min(4, len(mates)))], False
            )
        else:
            changes = {chosen: chosen not in lowered or random.random() < 0.5}
        tallest = random.random() < 0.6
        seed = random.random()
        for space, lower in changes.items():
            assert space.panel
            level = self._level(space, space.panel, tallest, Random(seed)) if lower else None
            for leg in legs:
                if (space.id, leg) not in instance.pinned_heights:
                    heights[leg][space.id] = level or stowed[leg][space.id]
        spaces = [instance.space_of[chosen.deck.id], *changes]
        rows = [
            tuple(
                row
                for row in solution.rows[space.index]
                if not (
                    space is spaces[0] and legs.start <= row.trip[0] and row.trip[1] <= legs.stop
                )
                and not self._spoilt(row, solution.heights, heights)
            )
            for space in instance.spaces
        ]
        spaces += [s for s in instance.spaces if rows[s.index] != solution.rows[s.index]]
        return LaneSolution(tuple(rows), heights), list(dict.fromkeys(spaces))

    def _spoilt(self, row: Row, old: Heights, new: Heights) -> bool:
        """Whether the row's panel moves, or one now hangs too low where it stands or drives."""
        spaces, legs = self._instance.spaces, slice(*row.trip)
        home, tallest = spaces[row.space], max(lot.kind.vehicle.height for lot in row.lots)
        vehicle = next(lot.kind.vehicle for lot in row.lots if lot.kind.vehicle.height == tallest)
        if list(map(home.lift, old[legs])) != list(map(home.lift, new[legs])):
            return True
        return any(
            not space.barred(vehicle, [after]) <= space.barred(vehicle, [before])
            for space in {home, *(spaces[crossed] for _, crossed, _ in row.crossings)}
            for before, after in zip(old[legs], new[legs], strict=True)
        )

    def _by_the_door(self, panels: list[Space]) -> list[Space]:
        """Tall cargo gets in only if the panels nearest the way in stay up."""
        exits = self._instance.ramps[0].exits[panels[0].deck.id]
        x = exits[0].throat.x if exits else 0.0
        return sorted(
            panels, key=lambda s: abs(s.outline.centroid.x - x) + self._random.random() * 10
        )

    def _level(self, space: Space, panel: Panel, tallest: bool, random: Random) -> float | None:
        """As high as some cargo on it allows; at best the tallest that also fits underneath."""
        gap, clear = self._instance.project.rules.overhead_gap_m, space.deck.clear_height_m
        levels = {}
        for kind in self._instance.kinds:
            need = kind.vehicle.height + gap
            level = lock_at_most(panel, clear - need)
            if level + need <= clear + 1e-9 and kind.vehicle.pressure <= panel.max_pressure_t_m2:
                levels[level] = levels.get(level, False) or level - panel.thickness_m >= need
        both_tiers = [level for level, under in levels.items() if under]
        if tallest and both_tiers:
            return min(both_tiers)
        return random.choice(both_tiers or list(levels)) if levels else None

    def _rebuilt(
        self, start: LaneSolution, spaces: Sequence[Space], roomy: bool, varied: bool, painted: bool
    ) -> LaneSolution:
        instance, solution = self._instance, start
        spaces = [space for space in instance.remotest_first if space in spaces]
        policy, manner = self._style(roomy, varied, painted)
        shares = Allocation(instance, start, spaces, policy, self._random).shares()
        manners = {}
        for index, space in enumerate(spaces):
            if roomy and index and space is spaces[-1]:
                # The last surface makes up for where the others' cargo has really ended.
                shares |= Allocation(instance, solution, [space], policy, self._random).shares()
            later = sum((shares[one].counts for one in spaces[index + 1 :]), Counter[Kind]())
            wanted = shares[space].counts.copy()
            for kind, count in self._ashore(solution).items():
                if kind.must or not self._overbooked:
                    # What an earlier surface could not take comes here.
                    wanted[kind] = max(wanted[kind], count - later[kind])
            if self._overbooked and (not varied or self._random.random() < 0.7):
                wanted += self._edge_lanes(solution, space, wanted)
            manners[space] = self._suited(manner, space, wanted) if painted else manner
            if roomy:
                anchors = self._anchors(space, shares[space], varied)
                manners[space] = replace(manners[space], anchors=anchors)
            reserved = later if roomy or self._overbooked else Counter[Kind]()
            solution = self._filled(solution, space, wanted, reserved, manners[space])
        for blocks in [] if self._overbooked else [True, False] if roomy else [False]:
            for space in reversed(spaces):
                if ashore := self._ashore(solution):
                    anchors = manners[space].anchors if blocks else ()
                    last = replace(manners[space], fillers=False, anchors=anchors)
                    solution = self._filled(solution, space, ashore, {}, last)
        return solution

    def _ashore(self, solution: LaneSolution) -> Counter[Kind]:
        return count_by_kind(self._instance.lots, solution.ashore(self._instance.lots))

    def _edge_lanes(
        self, solution: LaneSolution, space: Space, wanted: Counter[Kind]
    ) -> Counter[Kind]:
        """Narrower cargo for a lane or two, where that makes more of the surface's breadth."""
        aft, starboard, fore, port = space.parking.shape.bounds
        ashore, found = self._ashore(solution), Counter[Kind]()
        for trip in dict.fromkeys(kind.trip for kind in wanted):
            main = max((k for k in wanted if k.trip == trip), key=lambda k: wanted[k] * k.area)
            if wanted[main] * main.area < 0.5 * space.parking.shape.area:
                continue
            spare, options = (port - starboard) % main.pitch, []
            for kind in ashore:
                if kind.trip == trip and kind.pitch < main.pitch and not wanted[kind]:
                    for lanes in (1, 2, 3):
                        given_up = math.ceil((lanes * kind.pitch - spare) / main.pitch)
                        gain = (
                            lanes * kind.value / kind.length - given_up * main.value / main.length
                        )
                        options.append((gain, -lanes, kind.index))
            if options and (best := max(options))[0] > 0:
                kind = self._instance.kinds[best[2]]
                found[kind] = int(-best[1] * (fore - aft) / kind.length * 0.85)
        return found

    def _suited(self, manner: Manner, space: Space, wanted: Counter[Kind]) -> Manner:
        """With lanes for the broadest cargo that is plentiful. Cars share them if they are few."""
        metres = {kind: count * kind.length for kind, count in wanted.items() if count > 0}
        if not metres:
            return replace(manner, lanes=space.surface.lanes)
        broad, total = 0.0, sum(metres.values())
        for kind in sorted(metres, key=lambda kind: -kind.pitch):
            broad += metres[kind]
            if broad > _PLENTIFUL * total:
                break
        pitch = max(one.pitch for one in metres if one.pitch < 1.05 * kind.pitch)
        narrow = sum(length for one, length in metres.items() if one.pitch < 0.9 * pitch)
        exits = self._instance.ramps[0].exits[space.id]
        lanes = lanes_for(space, pitch, kind.length / 2, exits[0].throat.y if exits else 0.0)
        shared = manner.all_painted and narrow < _PLENTIFUL * total
        return replace(manner, lanes=lanes, all_painted=shared)

    def _filled(
        self,
        solution: LaneSolution,
        space: Space,
        wanted: Counter[Kind],
        reserved: Counter[Kind] | dict[Kind, int],
        manner: Manner,
    ) -> LaneSolution:
        stock = Stock(self._instance, solution, space, wanted, reserved)
        fill = SurfaceFill(
            self._instance, solution, space, stock, manner, self._memory, self._random
        )
        return solution.with_rows(space.index, fill.fill(self._stop))

    def _style(self, roomy: bool, varied: bool, painted: bool) -> tuple[Policy, Manner]:
        random = self._random
        use = min(self._instance.load + 0.25, 0.85) if roomy else 0.9 if self._overbooked else 0.95
        policy = Policy(use, painted, 4 if roomy else 1, not roomy, uncrossed=0.0)
        manner = Manner(all_painted=not self._overbooked, fillers=not roomy)
        if varied:
            policy = replace(
                policy,
                use=use + random.uniform(-0.06, 0.04),
                noise=random.choice([0.003, 0.03, 0.1]),
                trim_doubt_m=random.choice([1.0, 4.0, 7.0]),
                uncrossed=random.choice([0.0, 0.5, 1.0]),
            )
            manner = replace(
                manner,
                all_painted=manner.all_painted and (painted or random.random() < 0.5),
                nesting=random.choice([0.0, 4.0, 4.0, 40.0]),
                noise=random.choice([0.0, 0.5, 2.0]),
                reserving=random.random() < 0.7,
                content_m=random.choice([1.0, 4.2, 4.2]),
                whim=random.choice([0.0, 3.0, 20.0]),
                steering=random.choice([0.0, 2.0, 4.0]),
            )
        return policy, manner

    def _anchors(self, space: Space, share: Share, varied: bool) -> tuple[Anchor, ...]:
        """Blocks whose centre is that of the share, and which leave the way in open.

        With a ramp amidships they stand against the two ends. With one at an end there is one
        block, which keeps off the far end if the trim calls for it.
        """
        exits = self._instance.ramps[0].exits[space.id]
        if share.fullness > self._odds.block_fullness or not exits or not share.counts:
            return ()
        aft, _, fore, _ = space.parking.shape.bounds
        half = (fore - aft) * float(share.fullness) / 2
        centre = share.centre_x + (self._random.uniform(-4, 4) if varied else 0.0)
        centre = float(min(max(centre, aft + half), fore - half))
        door = (exits[0].throat.x - aft) / (fore - aft)
        if 0.2 < door < 0.8:
            astern = (fore - half - centre) / (fore - aft - 2 * half)
            astern = round(astern) if abs(astern - 0.5) > 0.4 else astern
            both = Anchor(aft, 1, astern), Anchor(fore, -1, 1 - astern)
            return tuple(anchor for anchor in both if anchor.share)
        if door > 0.5:
            return (Anchor(aft if centre - half < aft + _SNAP_M else centre - half, 1, 1.0),)
        return (Anchor(fore if centre + half > fore - _SNAP_M else centre + half, -1, 1.0),)
