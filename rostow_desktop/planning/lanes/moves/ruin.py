"""Takes rows out of a stow, or hangs the panels anew."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from rostow_desktop.model import Panel
from rostow_desktop.planning.lanes.problem.cargo import Trip
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.problem.solution import LaneSolution, Row
from rostow_desktop.planning.lanes.problem.space import Heights, Space
from rostow_desktop.planning.problem.clearance import lock_at_most


class Ruin(NamedTuple):
    """What is left, and the surfaces to fill again.

    New rows are loaded after the others, unless they go in at `turn` in the order of loading.
    """

    solution: LaneSolution
    spaces: Sequence[Space]
    removed: Sequence[Row] = ()
    turn: int | None = None


@dataclass(frozen=True)
class RuinOdds:
    """How often each kind of ruin is chosen. Large ones pay only early in a search."""

    panels: float = 0.08
    panels_early: float = 0.5
    whole_ship_early: float = 0.15
    whole_surface_early: float = 0.5
    whole_surface: float = 0.08
    few_rows: float = 0.55
    second_surface: float = 0.25
    some_legs: float = 0.65
    all_panels: float = 0.1
    both_tiers: float = 0.8


class Ruins:
    """Draws ruins at random."""

    def __init__(self, instance: LaneInstance, random: Random) -> None:
        self._instance, self._random, self._odds = instance, random, RuinOdds()
        self._tried_panels = False
        self._panels = [
            space
            for space in instance.spaces
            if space.panel and space.panel.stowed_height_m > lock_at_most(space.panel, 0.0)
        ]

    def draw(self, solution: LaneSolution, early: bool, short: bool) -> Ruin:
        """`short`: must-load cargo is ashore, which small changes seldom put right."""
        instance, random, odds = self._instance, self._random, self._odds
        early = early or (short and random.random() < 0.5)
        stowed = solution.heights == instance.empty.heights
        keen = early or (stowed and random.random() < 0.3)
        if self._panels and not self._tried_panels:
            self._tried_panels = True
            return self._rehung(solution, stowing=2 * bool(instance.placeable_must))
        if self._panels and random.random() < (odds.panels_early if keen else odds.panels):
            return self._rehung(solution, stowing=random.choice([0, 1, 1, 2, 2, 3]))
        decks = [space for space in instance.spaces if not space.panel]
        if early and random.random() < odds.whole_ship_early * min(1.0, 3 / len(decks)) ** 2:
            return Ruin(LaneSolution(instance.empty.rows, solution.heights), instance.spaces)
        if not early and random.random() < odds.few_rows:
            return self._few_rows(solution)
        return self.last_rows(solution, odds.whole_surface_early if early else odds.whole_surface)

    def last_rows(self, solution: LaneSolution, whole: float) -> Ruin:
        """Of one or two surfaces, those loaded last; with the odds `whole`, all of them."""
        random = self._random
        spaces = self._some_spaces(solution, 1 + (random.random() < self._odds.second_surface))
        trip = self._some_legs()
        for space in spaces:
            rows = solution.rows[space.index]
            kept = 0 if random.random() < whole else random.randrange(len(rows) + 1)
            later = [row for row in rows[kept:] if not _within(row, trip)]
            solution = solution.with_rows(space.index, [*rows[:kept], *later])
        return Ruin(solution, spaces)

    def _few_rows(self, solution: LaneSolution) -> Ruin:
        """Some that were loaded one after another, or none: there may be room between them."""
        (space,) = self._some_spaces(solution, 1)
        rows, trip = solution.rows[space.index], self._some_legs()
        among = [index for index, row in enumerate(rows) if _within(row, trip) and not row.fixed]
        if not among:
            return Ruin(solution, [space])
        first = self._random.randrange(len(among))
        taken = among[first : first + self._random.choice([0, 1, 2, 3, 4, 6])]
        left = [row for index, row in enumerate(rows) if index not in taken]
        removed = [rows[index] for index in taken]
        return Ruin(solution.with_rows(space.index, left), [space], removed, among[first])

    def _some_spaces(self, solution: LaneSolution, count: int) -> list[Space]:
        """A deck with no cargo at all comes first."""
        instance = self._instance
        usable = [
            space
            for space in instance.spaces
            if not space.panel
            or any(leg[space.id] < space.panel.stowed_height_m for leg in solution.heights)
            or solution.rows[space.index]
        ]
        weights = [
            space.parking.shape.area**0.75 * (1 if solution.rows[space.index] else 2) + 1e-6
            for space in usable
        ]
        return list(dict.fromkeys(self._random.choices(usable, weights, k=count)))

    def _some_legs(self) -> Trip:
        """The whole voyage, or the ports of one of the trips booked, and mostly of a short one."""
        trips = list(dict.fromkeys(kind.trip for kind in self._instance.kinds))
        if not trips or self._random.random() > self._odds.some_legs:
            return 0, self._instance.legs
        return self._random.choices(trips, [(last - first) ** -2 for first, last in trips])[0]

    def _rehung(self, solution: LaneSolution, stowing: int) -> Ruin:
        """Lowers or stows some of one deck's panels, and clears all that this could spoil.

        If all are lowered, `stowing` of those nearest the door stay up for tall cargo.
        """
        instance, random = self._instance, self._random
        chosen = random.choice(self._panels)
        mates = [space for space in self._panels if space.deck is chosen.deck]
        heights = [dict(leg) for leg in solution.heights]
        stowed = instance.empty.heights
        lowered = [s for s in mates if any(h[s.id] != stowed[0][s.id] for h in heights)]
        legs = range(*self._some_legs()) if lowered or len(mates) == 1 else range(instance.legs)
        if len(lowered) < len(mates) / 3 or random.random() < self._odds.all_panels:
            changes = dict.fromkeys(mates, True)
            changes |= dict.fromkeys(self._by_the_door(mates)[: stowing % len(mates)], False)
        else:
            changes = {chosen: chosen not in lowered or random.random() < 0.5}
        tallest = random.random() < self._odds.both_tiers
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
                if not (space is spaces[0] and _within(row, (legs.start, legs.stop)))
                and not self._spoilt(row, solution.heights, heights)
            )
            for space in instance.spaces
        ]
        spaces += [s for s in instance.spaces if rows[s.index] != solution.rows[s.index]]
        return Ruin(LaneSolution(tuple(rows), heights), list(dict.fromkeys(spaces)))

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
        levels: dict[float, bool] = {}
        for kind in self._instance.kinds:
            need = kind.vehicle.height + gap
            level = lock_at_most(panel, clear - need)
            if level + need <= clear + 1e-9 and kind.vehicle.pressure <= panel.max_pressure_t_m2:
                levels[level] = levels.get(level, False) or level - panel.thickness_m >= need
        both_tiers = [level for level, under in levels.items() if under]
        if tallest and both_tiers:
            return min(both_tiers)
        return random.choice(both_tiers or list(levels)) if levels else None


def _within(row: Row, trip: Trip) -> bool:
    return trip[0] <= row.trip[0] and row.trip[1] <= trip[1]
