"""What keeps one more unit out of a given plan, if nothing aboard is moved."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from rostow_desktop.analysis.figures import Gauge, stability
from rostow_desktop.analysis.left_ashore.barred_areas import (
    Bar,
    Reason,
    Regions,
    heavy,
    height_bars,
    high,
    metres,
    strength_bars,
    tonnes,
)
from rostow_desktop.analysis.left_ashore.free_places import (
    Floats,
    FreePlaces,
    guests,
    keep_patrol_gaps,
)
from rostow_desktop.analysis.left_ashore.obstruction import OutOfTrials, Traffic
from rostow_desktop.analysis.rules.patrol import stretches
from rostow_desktop.analysis.stowage import Stowage, areas, parking_floor, polygon
from rostow_desktop.model import Cargo, Deck, Surface

Finding = tuple[int, Reason]
"""How near a surface came to taking the unit, and what stopped it."""

_FULL, _PANEL, _ZONE, _SOCKET, _LOAD, _PATROL, _ROUTE, _STABILITY, _BLOCKS = range(9)
_OFF_LANES, _FREE = _BLOCKS + 1, _BLOCKS + 2
_SAMPLE = 20


class PlanLimits:
    def __init__(self, stowage: Stowage) -> None:
        self._stowage = stowage
        self._ports = [port.name for port in stowage.project.voyage.ports]
        self._regions = Regions(stowage)
        self._places = FreePlaces(stowage)
        self._traffic = Traffic(stowage)
        self._floors = {name: parking_floor(s) for name, s in stowage.surfaces.items()}
        self._stability = [stability(stowage, leg) for leg in range(len(stowage.legs))]
        self._known: dict[tuple[object, ...], Reason] = {}
        self._totals = cache(lambda leg, name: _totals(stowage, leg, name))
        self._blocks = cache(lambda leg, name, gap: stretches(stowage.units_on(leg, name), gap))
        self._full_zones = cache(lambda leg, name: _full_zones(stowage, leg, name))
        self._mean_rate = cache(lambda legs: _mean_rate(stowage, legs))

    def against(self, cargo: Cargo, surfaces: Iterable[Surface]) -> Reason:
        booking = cargo.booking
        kind = (
            *(cargo.type.id, cargo.length_m, cargo.breadth_m, cargo.height_m, cargo.weight_t),
            *(cargo.vcg_m, cargo.pressure_t_m2, cargo.tags, cargo.revenue),
            *(booking.trip, booking.surfaces, booking.optional),
        )
        if kind not in self._known:
            self._known[kind] = self._over_deadweight(cargo) or self._nearest(cargo, surfaces)
        return self._known[kind]

    def _over_deadweight(self, cargo: Cargo) -> Reason | None:
        for leg in cargo.booking.legs:
            if (spare := self._stability[leg].cargo.margin) < cargo.weight_t - 1e-6:
                limit = f"the ship has {tonnes(max(spare, 0))} to spare on leg {leg + 1}"
                return Reason("too heavy", f"{heavy(cargo)}; {limit}")
        return None

    def _nearest(self, cargo: Cargo, surfaces: Iterable[Surface]) -> Reason:
        findings = [(_FULL, self._no_room(cargo))]
        for surface in surfaces:
            if finding := self._try(cargo, surface):
                if finding[0] == _FREE:
                    return finding[1]
                findings.append(finding)
        return max(findings, key=lambda finding: finding[0])[1]

    def _no_room(self, cargo: Cargo) -> Reason:
        start, end = (self._ports[port] for port in cargo.booking.trip)
        size = f"{cargo.cell_length_m:.1f} m by {cargo.cell_breadth_m:.1f} m"
        words = f"needs {size}; no such place is free from {start} to {end}"
        words += " with the panels as they are" if self._stowage.panels else ""
        others = self._mean_rate(cargo.booking.legs) if cargo.booking.optional else 0.0
        if _rate(cargo) < 0.99 * others:
            share = int(100 * _rate(cargo) / others)
            words += f". For its space it pays {share}% of the optional cargo aboard"
        return Reason("no room", words)

    def _try(self, cargo: Cargo, surface: Surface) -> Finding | None:
        """None where the surface is simply full."""
        legs = cargo.booking.legs
        low = [bar for leg in legs for bar in height_bars(self._stowage, leg, surface, cargo)]
        weak = list(strength_bars(surface, cargo))
        zoned = self._regions.zone_bars(surface, cargo)
        sockets = [
            bar
            for leg in legs
            for accepts, bar in self._full_zones(leg, surface.id)
            if not cargo.tags.isdisjoint(accepts)
        ]

        def free(bars: list[Bar], in_lanes: bool = False) -> Floats:
            floor = self._floors[surface.id]
            region = self._regions.without(floor, bars)
            return self._places.find(cargo, surface.id, floor, region, in_lanes)

        every = weak + low + zoned + sockets
        if len(places := free(every)):
            if over := self._over_limit(cargo, surface):
                return over
            if surface.lanes:
                return self._judge_painted(cargo, surface, free(every, in_lanes=True), places)
            return self._judge(cargo, surface, places)
        if sockets and len(free(weak + low + zoned)):
            return _SOCKET, sockets[0].reason
        if zoned and len(free(weak + low)):
            if cargo.tags.isdisjoint(self._stowage.project.rules.confine_tags):
                return _ZONE, zoned[0].reason
            if sockets:
                return _SOCKET, sockets[0].reason
            return _ZONE, Reason("no zone", f"{zoned[0].fact}; none has a free place for it")
        lowered = [bar for bar in low if self._is_lowered_panel(cargo, surface, bar)]
        fixed = [bar for bar in low if bar not in lowered]
        if lowered and len(free(weak + fixed + zoned)):
            bar = max(lowered, key=lambda bar: bar.figure)
            return _PANEL, Reason(bar.cause, f"{bar.reason.words}, as this plan sets it")
        return None

    def _is_lowered_panel(self, cargo: Cargo, surface: Surface, bar: Bar) -> bool:
        return isinstance(surface, Deck) and any(
            bar.shape is polygon(panel.outline)
            and self._stowage.clears(cargo, panel.stowed_height_m - panel.thickness_m)
            for panel in surface.panels
        )

    def _over_limit(self, cargo: Cargo, surface: Surface) -> Finding | None:
        most_t, most_m = surface.max_load_t, self._stowage.mean_height_limit_m
        for leg in cargo.booking.legs:
            count, weight, heights = self._totals(leg, surface.id)
            if most_t is not None and weight + cargo.weight_t > most_t + 1e-6:
                spare = f"{tonnes(max(most_t - weight, 0))} to spare on leg {leg + 1}"
                return _LOAD, Reason("too heavy", f"{heavy(cargo)}; {surface.name} has {spare}")
            mean = (heights + cargo.height_m) / (count + 1)
            if most_m is not None and mean > most_m + 1e-6:
                effect = f"cargo on {surface.name} would be {mean:.2f} m high on average"
                words = f"{high(cargo)}; {effect}, and the limit is {metres(most_m)}"
                return _LOAD, Reason("headroom", words)
        return None

    def _judge_painted(
        self, cargo: Cargo, surface: Surface, in_lanes: Floats, anywhere: Floats
    ) -> Finding:
        """Planning keeps to painted lanes. The officer need not."""
        if len(in_lanes) and (finding := self._judge(cargo, surface, in_lanes))[0] == _FREE:
            return finding
        if (finding := self._judge(cargo, surface, anywhere))[0] != _FREE:
            return finding
        words = f"has room on {surface.name} only off the painted lanes, which planning keeps to"
        return _OFF_LANES, Reason("room left", f"{words}; try dragging it aboard")

    def _judge(self, cargo: Cargo, surface: Surface, places: Floats) -> Finding:
        """On a half-empty deck a few of the places settle it."""
        if len(places) > 10 * _SAMPLE:
            finding = self._sift(cargo, surface, places[:: len(places) // _SAMPLE])
            if finding[0] == _FREE:
                return finding
        return self._sift(cargo, surface, places)

    def _sift(self, cargo: Cargo, surface: Surface, places: Floats) -> Finding:
        """Sifts the free places rule by rule, and names the rule that takes the last."""
        where = f"the free space on {surface.name}"
        places = self._off_patrol_gaps(cargo, surface, places)
        if not len(places):
            return _PATROL, Reason("no room", f"would close a patrol gap in {where}")
        for port, way in zip(cargo.booking.trip, ("to", "off"), strict=True):
            places = self._traffic.reachable(cargo, surface.id, places, port)
            if not len(places):
                words = f"could not be driven {way} {where} at {self._ports[port]}"
                return _ROUTE, Reason("no route", words)
        stable = np.ones(len(places), dtype=bool)
        for leg in cargo.booking.legs:
            for gauge, values in self._gauges_with(cargo, leg, surface, places):
                # A limit that is already broken is no bar to a unit that does not make it worse.
                least, most = min(gauge.least, gauge.value), max(gauge.most, gauge.value)
                stable &= (least - gauge.slack <= values) & (values <= most + gauge.slack)
                if not stable.any():
                    name = gauge.name if gauge.name.isupper() else f"the {gauge.name.lower()}"
                    words = f"would take {name} past its limit on leg {leg + 1} in {where}"
                    return _STABILITY, Reason("stability", words)
        return self._in_traffic(cargo, surface, places[stable])

    def _in_traffic(self, cargo: Cargo, surface: Surface, places: Floats) -> Finding:
        words = f"has a free place on {surface.name}"
        try:
            port = self._traffic.obstructed_port(cargo, surface.id, places)
        except OutOfTrials:
            return _FREE, Reason("room left", f"{words}, where it may stand in others' way")
        if port is None:
            return _FREE, Reason("room left", f"{words}; plan again, or drag it aboard")
        words = (
            f"would block other cargo at {self._ports[port]} in the free space on {surface.name}"
        )
        return _BLOCKS, Reason("no route", words)

    def _off_patrol_gaps(self, cargo: Cargo, surface: Surface, places: Floats) -> Floats:
        patrol = self._stowage.project.rules.patrol_gaps
        if patrol is None or not (isinstance(surface, Deck) and surface.fire_patrol):
            return places
        for leg in cargo.booking.legs:
            blocks = self._blocks(leg, surface.id, patrol.width_m)
            rule = patrol.width_m, patrol.every_m
            places = places[keep_patrol_gaps(places[:, 0], cargo.length_m, blocks, *rule)]
        return places

    def _gauges_with(
        self, cargo: Cargo, leg: int, surface: Surface, places: Floats
    ) -> list[tuple[Gauge, Floats]]:
        """What each gauge would read with the unit in each place."""
        now, ship, weight = self._stability[leg], self._stowage.project.ship, cargo.weight_t
        afloat = ship.lightweight_t + now.cargo.value
        height = self._stowage.floor_m(leg, surface.id) + cargo.vcg_m
        kg = (now.kg_m * afloat + weight * height) / (afloat + weight or 1)
        return [
            (now.gm, np.full(len(places), ship.km_m - kg)),
            (now.trim, now.trim.value + weight * (places[:, 0] + cargo.ahead_m - ship.lcg_m)),
            (now.roll, now.roll.value + weight * places[:, 1]),
        ]


def _totals(stowage: Stowage, leg: int, surface_id: str) -> tuple[int, float, float]:
    cargoes = [unit.cargo for unit in stowage.units_on(leg, surface_id)]
    return len(cargoes), sum(c.weight_t for c in cargoes), sum(c.height_m for c in cargoes)


def _full_zones(stowage: Stowage, leg: int, surface_id: str) -> list[tuple[tuple[str, ...], Bar]]:
    surface, units = stowage.surfaces[surface_id], stowage.units_on(leg, surface_id)
    found = []
    for zone, shape in areas(surface, "zone"):
        if zone.max_units and guests(units, shape, zone.accepts) >= zone.max_units:
            limit = (
                f"{zone.id} on {surface.name} takes {zone.max_units}, and is full on leg {leg + 1}"
            )
            found.append((zone.accepts, Bar("no socket", "needs a socket", limit, 0.0, shape)))
    return found


def _rate(cargo: Cargo) -> float:
    """Revenue for each square metre and leg."""
    space = cargo.cell_length_m * cargo.cell_breadth_m * len(cargo.booking.legs)
    return cargo.revenue / space if space > 0 else 0.0


def _mean_rate(stowage: Stowage, legs: range) -> float:
    rates = [_rate(u.cargo) for leg in legs for u in stowage.legs[leg] if u.cargo.booking.optional]
    return sum(rates) / len(rates) if rates else 0.0
