"""The verdict on a plan. It shares no geometry with the planner, so it is a second opinion."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from rostow_desktop.analysis.access.reachability import access_faults
from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.figures import stability
from rostow_desktop.analysis.rules.surface import surface_faults
from rostow_desktop.analysis.stowage import SLACK_M, Stowage, Unit
from rostow_desktop.model import Plan, Project, UnitKey
from rostow_desktop.model.validation import errors


@dataclass(frozen=True)
class Verdict:
    """`out_of_date`: the project has changed since the plan was made."""

    faults: tuple[Fault, ...]
    revenue: float
    out_of_date: bool

    @property
    def sound(self) -> bool:
        return not self.faults

    @property
    def incomplete(self) -> bool:
        """Must-load cargo is ashore."""
        return any(fault.rule == "must-load" for fault in self.faults)

    @property
    def breaches(self) -> tuple[Fault, ...]:
        """The faults other than must-load cargo left ashore."""
        return tuple(fault for fault in self.faults if fault.rule != "must-load")

    @property
    def warnings(self) -> tuple[str, ...]:
        """What has to be said wherever the plan is shown, the gravest first."""
        count = len(self.breaches)
        said = {
            f"Not sound: {count} {'fault' if count == 1 else 'faults'}": count > 0,
            "Incomplete: must-load cargo is ashore": self.incomplete,
            "Out of date: the project has changed": self.out_of_date,
        }
        return tuple(words for words, holds in said.items() if holds)


def check(project: Project, plan: Plan) -> Verdict:
    return judge(Stowage(project, plan))


def judge(stowage: Stowage) -> Verdict:
    project, basis = stowage.project, stowage.plan.basis
    faults = [Fault("project", problem.message) for problem in errors(project)]
    faults += _mismatches(stowage)
    faults += _booking_faults(stowage)
    for leg in range(len(stowage.legs)):
        faults += panel_faults(stowage, leg)
        faults += stability_faults(stowage, leg)
        for surface_id in stowage.surfaces:
            faults += surface_faults(stowage, leg, surface_id)
    for port in range(len(project.voyage.ports)):
        faults += access_faults(stowage, port)
    return Verdict(tuple(faults), stowage.revenue, basis not in (None, project.fingerprint()))


def _mismatches(stowage: Stowage) -> Iterator[Fault]:
    planned, sailed = len(stowage.plan.legs), len(stowage.legs)
    if planned != sailed:
        yield Fault("booking", f"the plan has {planned} legs; the voyage has {sailed}")
    lacking = defaultdict(list)
    for stray in stowage.strays:
        booked = stray.booking in stowage.cargo
        what = f'deck or panel "{stray.surface}"' if booked else f'booking "{stray.booking}"'
        lacking[what].append(stray.key)
    for what, keys in lacking.items():
        yield Fault("booking", f"the plan uses {what}, which the project lacks", units=tuple(keys))


def _booking_faults(stowage: Stowage) -> Iterator[Fault]:
    journeys: dict[UnitKey, list[tuple[int, Unit]]] = defaultdict(list)
    for leg, units in enumerate(stowage.legs):
        for unit in units:
            journeys[unit.key].append((leg, unit))
    for journey in journeys.values():
        yield from _journey_faults(stowage, journey)
    for name, loaded in stowage.loaded.items():
        booking = stowage.cargo[name].booking
        tally = f"{loaded} of {booking.count} booked {'is' if loaded == 1 else 'are'} aboard"
        if loaded > booking.count:
            yield Fault("booking", f"{name} has too many units: {tally}")
        elif loaded < booking.count and not booking.optional:
            yield Fault("must-load", f"{name} must be loaded, but {tally}")


def _journey_faults(stowage: Stowage, journey: list[tuple[int, Unit]]) -> Iterator[Fault]:
    first_leg, first = journey[0]
    booking, keys = first.cargo.booking, (first.key,)
    if len(journey) != len(booking.legs) or [leg for leg, _ in journey] != list(booking.legs):
        trip = f"port {booking.load_port + 1} to port {booking.discharge_port + 1}"
        message = f"{first.label} is not aboard exactly once on each leg from {trip}"
        yield Fault("booking", message, first_leg, first.placement.surface, keys)
    for leg, unit in journey:
        surface = stowage.surfaces[unit.placement.surface]
        if booking.surfaces and surface.id not in booking.surfaces:
            message = f"{unit.label} may not go on {surface.name}"
            yield Fault("booking", message, leg, surface.id, keys)
        if unit.placement.pose != first.placement.pose and not stowage.project.rules.restow:
            message = f"{unit.label} changes place, and restowing is off"
            yield Fault("shift", message, leg, surface.id, keys)


def panel_faults(stowage: Stowage, leg: int) -> Iterator[Fault]:
    given = stowage.plan.legs[leg].panel_heights_m if leg < len(stowage.plan.legs) else {}
    for panel in stowage.panels.values():
        height = stowage.panel_height_m(leg, panel.id)
        in_range = panel.min_height_m - SLACK_M <= height <= panel.max_height_m + SLACK_M
        off_level = min((abs(height - level) for level in panel.levels_m), default=0.0)
        if panel.id not in given:
            yield Fault("panel", f"{panel.name} has no height", leg, panel.id)
        elif not in_range or off_level > SLACK_M:
            yield Fault("panel", f"{panel.name} does not lock at {height:g} m", leg, panel.id)
        if leg and abs(height - stowage.panel_height_m(leg - 1, panel.id)) > SLACK_M:
            riders = tuple(u.key for u in stowage.stayers(leg) if u.placement.surface == panel.id)
            if riders:
                yield Fault("panel", f"{panel.name} moves with cargo on it", leg, panel.id, riders)


def stability_faults(stowage: Stowage, leg: int) -> Iterator[Fault]:
    figures = stability(stowage, leg)
    for gauge in figures.gauges:
        if not gauge.holds:
            digits = 2 if gauge is figures.gm else 1
            value, least, most = (
                f"{n:,.{digits}f}" for n in (gauge.value, gauge.least, gauge.most)
            )
            message = f"{gauge.name} is {value} {gauge.unit}, outside {least} to {most}"
            yield Fault("load" if gauge is figures.cargo else "stability", message, leg)
