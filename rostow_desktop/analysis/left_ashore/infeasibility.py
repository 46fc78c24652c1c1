"""What shuts cargo out whatever the plan.

Every test here is more lenient than the rule it stands for, so a failure is a proof.
"""

import dataclasses
import math
from collections.abc import Iterator
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.access.ramps import RampGraph, RampPassage
from rostow_desktop.analysis.access.reachability import Roads
from rostow_desktop.analysis.bars import Bar, metres, tonnes
from rostow_desktop.analysis.left_ashore.free_places import Regions
from rostow_desktop.analysis.rules.checker import rules_on
from rostow_desktop.analysis.stowage import SLACK_M, Stowage, areas
from rostow_desktop.model import Cargo, Plan, Project, Surface

_LENIENCY_M = 5 * SLACK_M
Finding = tuple[float, Bar]
"""How many tests a surface passed, and the bar that it then met."""


class _EmptyShip(Stowage):
    """Each panel is at its highest for the deck below, and at its lowest for its own cargo."""

    def floor_m(self, leg: int, surface_id: str) -> float:
        panel = self.panels.get(surface_id)
        if panel is None:
            return super().floor_m(leg, surface_id)
        levels = [h for h in panel.levels_m if panel.min_height_m <= h <= panel.max_height_m]
        lowest = min(levels, default=panel.min_height_m)
        return self.project.ship.deck_of(surface_id).floor_m + lowest

    def ceilings(self, leg: int, surface_id: str) -> list[tuple[str, BaseGeometry, float]]:
        """A panel that overlaps another might be set below it."""
        ceiling, *others = super().ceilings(leg, surface_id)
        movable = {p.name for p in self.panels.values()} if surface_id in self.panels else set()
        return [ceiling, *(other for other in others if other[0] not in movable)]


class Proofs:
    """Finds why no plan can take some cargo, alone or with the rest of the must-load cargo."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._rules = rules_on(project)
        self._ship = _EmptyShip(project, Plan(legs=()))
        self._regions = Regions(self._ship)
        self._roads: dict[tuple[str, ...], Roads] = {}
        self._cores: dict[tuple[BaseGeometry, float], list[tuple[BaseGeometry, float]]] = {}
        self._overloads: dict[int, list[tuple[str | None, Bar]]] = {}

    def against(self, cargo: Cargo) -> Bar | None:
        alone = self._alone(cargo)
        if alone or cargo.booking.optional:
            return alone
        for leg in cargo.booking.legs:
            if leg not in self._overloads:
                self._overloads[leg] = list(self._find_overloads(leg))
            for tag, reason in self._overloads[leg]:
                if tag is None or tag in cargo.tags:
                    return reason
        return None

    def open_surfaces(self, cargo: Cargo) -> Iterator[Surface]:
        """Those on which the cargo could make its trip if nothing else were aboard."""
        return (s for s in self._allowed(cargo) if not self._bar(cargo, s, cargo.booking.trip))

    def _allowed(self, cargo: Cargo) -> list[Surface]:
        only = cargo.booking.surfaces
        return [s for s in self._ship.surfaces.values() if not only or s.id in only]

    def _alone(self, cargo: Cargo) -> Bar | None:
        most = self._project.ship.max_cargo_t
        if cargo.weight_t > most + 1e-6:
            return Bar("too heavy", _heavy(cargo), f"the ship takes {tonnes(most)} of cargo")
        trip = cargo.booking.trip
        # A restowed unit may leave from another deck than the one it was driven onto.
        may_move = self._project.rules.restow and len(cargo.booking.legs) > 1
        for ports in (trip[:1], trip[1:]) if may_move else (trip,):
            findings = []
            for surface in self._allowed(cargo):
                if not (finding := self._bar(cargo, surface, ports)):
                    break
                findings.append(finding)
            else:
                return _sum_up(findings)
        return None

    def _bar(self, cargo: Cargo, surface: Surface, ports: tuple[int, ...]) -> Finding | None:
        region = self._regions.floors[surface.id]
        if not self._spots(region, cargo.cell_length_m, cargo.cell_breadth_m):
            fact = f"needs {metres(cargo.cell_length_m)} by {metres(cargo.cell_breadth_m)}"
            limit = f"{surface.name} has no such space"
            return 0, Bar("too large", f"{fact} with its gaps", limit, region.area)
        bars: list[Bar] = []
        for passed, rule in enumerate(self._rules, start=1):
            if more := list(rule.bars(self._ship, 0, surface, cargo)):
                before, bars = bars, bars + more
                if self._shuts(cargo, surface, bars):
                    enough = [bar for bar in more if self._shuts(cargo, surface, [*before, bar])]
                    # A surface that fails on one count came nearer than one that fails on two.
                    nearness = passed + 1 / (2 + len({bar.fact for bar in enough}))
                    return nearness, max(enough or more, key=lambda bar: bar.figure)
        region = self._regions.without(surface.id, bars)
        spots = self._spots(region, cargo.length_m, cargo.breadth_m)
        for port in ports:
            rooms = self._reached(cargo, port).get(surface.id, [])
            if not any(room.intersects(spot) for room in rooms for spot in spots):
                return len(self._rules) + 1, self._road_bar(cargo, surface, port)
        return None

    def _shuts(self, cargo: Cargo, surface: Surface, bars: list[Bar]) -> bool:
        region = self._regions.without(surface.id, bars)
        return not self._spots(region, cargo.length_m, cargo.breadth_m)

    def _spots(self, region: BaseGeometry, length_m: float, breadth_m: float) -> list[BaseGeometry]:
        """Where the centre could be, at any angle, if the rectangle's ends were round."""
        narrow, long = sorted((length_m, breadth_m))
        key = region, narrow
        if key not in self._cores:
            parts = shapely.get_parts(region.buffer(min(_LENIENCY_M - narrow / 2, 0)))
            spans = 2 * shapely.minimum_bounding_radius(parts)
            self._cores[key] = [
                (p, span) for p, span in zip(parts, spans, strict=True) if not p.is_empty
            ]
        return [part for part, span in self._cores[key] if span >= long - narrow]

    def _reached(self, cargo: Cargo, port: int) -> dict[str, list[BaseGeometry]]:
        in_use = self._project.voyage.ports[port].ramps
        if in_use not in self._roads:
            self._roads[in_use] = Roads(self._ship, port, [])
        return self._roads[in_use].reach(0, cargo)

    def _road_bar(self, cargo: Cargo, surface: Surface, port: int) -> Bar:
        """Blames a ramp only if the way would be open without its limit."""
        graph = RampGraph(self._project.ramps_at(port))
        at = f" at {self._project.voyage.ports[port].name}"
        at = at if len(graph.ramps) < len(self._project.ship.ramps) else ""
        if surface.id not in graph.paths():
            limit = f"no ramp leads to {surface.name}{at}"
            return Bar("no route", "cannot be driven aboard", limit)
        reached = graph.taking(cargo).paths().keys()
        if surface.id not in reached:
            ahead = (r for r in graph.ramps if not {r.start.surface, r.end.surface} <= reached)
            beyond = RampGraph(ahead).paths(surface.id).keys() - reached
            ways = [w for near in reached for w in graph.ways_from(near) if w.far.surface in beyond]
            return max((self._ramp_bar(cargo, way, at) for way in ways), key=lambda bar: bar.figure)
        flat = dataclasses.replace(cargo, height_m=0.0)
        if surface.id not in self._reached(cargo, port) and surface.id in self._reached(flat, port):
            return Bar("too high", _high(cargo), f"the way to {surface.name} is too low{at}")
        limit = f"no way to a place on {surface.name} is wide, high and strong enough{at}"
        return Bar("no route", f"is {metres(cargo.breadth_m)} wide and {_heavy(cargo)}", limit)

    def _ramp_bar(self, cargo: Cargo, way: RampPassage, at: str) -> Bar:
        ramp = way.ramp
        name = f"the ramp to {self._ship.surfaces[way.far.surface].name}"
        name += at if ramp.from_shore else ""
        if (most := ramp.max_height_m) is not None and cargo.height_m > most:
            return Bar("too high", _high(cargo), f"{name} takes {metres(most)}", most)
        if (most := ramp.max_weight_t) is not None and cargo.weight_t > most:
            return Bar("too heavy", _heavy(cargo), f"{name} takes {tonnes(most)}", most)
        if (most := ramp.max_length_m) is not None and cargo.length_m > most:
            fact = f"is {metres(cargo.length_m)} long"
            return Bar("too large", fact, f"{name} takes {metres(most)}", most)
        most = ramp.width_m or 0.0
        fact = f"is {metres(cargo.breadth_m)} wide"
        return Bar("too large", fact, f"{name} takes {metres(most)}", most)

    @cached_property
    def _must_load(self) -> list[Cargo]:
        legs = self._project.voyage.leg_count
        return [
            cargo
            for cargo in self._ship.cargo.values()
            if not cargo.booking.optional
            and 0 <= cargo.booking.load_port < cargo.booking.discharge_port <= legs
        ]

    def _find_overloads(self, leg: int) -> Iterator[tuple[str | None, Bar]]:
        """Each comes with the tag of the cargo that it concerns, or None for all."""
        cargoes = [cargo for cargo in self._must_load if leg in cargo.booking.legs]
        if any(self._excesses(leg, cargoes)):
            # Cargo that can never go is no reason to leave the rest.
            yield from self._excesses(leg, [c for c in cargoes if not self._alone(c)])

    def _excesses(self, leg: int, cargoes: list[Cargo]) -> Iterator[tuple[str | None, Bar]]:
        surfaces = self._ship.surfaces.values()
        lead = f"is must-load cargo, of which leg {leg + 1} has"
        weight = sum(cargo.weight_t * cargo.booking.count for cargo in cargoes)
        decks = sum(math.inf if s.max_load_t is None else s.max_load_t for s in surfaces)
        if weight > (most := min(self._project.ship.max_cargo_t, decks)) + 1e-6:
            limit = f"the ship takes {tonnes(most)}"
            yield None, Bar("too heavy", f"{lead} {tonnes(weight)}", limit)
        for tag in self._project.rules.confine_tags:
            zones = [zone for s in surfaces for zone, _ in areas(s, "zone") if tag in zone.accepts]
            places = sum(math.inf if z.max_units is None else z.max_units for z in zones)
            units = sum(cargo.booking.count for cargo in cargoes if tag in cargo.tags)
            if units > places:
                yield (
                    tag,
                    Bar("no plug", f'{lead} {units} "{tag}" units', f"the zones take {places}"),
                )
        area = sum(
            (c.cell_length_m - 2 * SLACK_M) * (c.cell_breadth_m - 2 * SLACK_M) * c.booking.count
            for c in cargoes
        )
        if area > (floor := sum(floor.area for floor in self._regions.floors.values())):
            yield None, Bar("no room", f"{lead} {area:,.0f} m²", f"the decks have {floor:,.0f} m²")


def _high(cargo: Cargo) -> str:
    return f"is {metres(cargo.height_m)} high"


def _heavy(cargo: Cargo) -> str:
    return f"weighs {tonnes(cargo.weight_t)}"


def _sum_up(findings: list[Finding]) -> Bar:
    """The surface that came nearest, then what bars the others if that is something else."""
    if not findings:
        return Bar("no room", "is allowed only on decks that the ship does not have")
    bars = [bar for _, bar in sorted(findings, key=lambda f: (-f[0], -f[1].figure))]
    facts: dict[str, Bar] = {}
    for bar in bars:
        facts.setdefault(bar.fact, bar)
    words = ". It ".join(str(bar) for bar in list(facts.values())[:2])
    return Bar(bars[0].cause, words)
