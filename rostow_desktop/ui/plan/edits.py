"""The officer's changes to a plan, as pure functions. None of them judges the result."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from itertools import count

from rostow_desktop.model import Leg, Placement, Plan, Pose, Project, UnitKey, replace

Keys = Collection[UnitKey]


def places(project: Project, leg: int, keys: Keys) -> dict[UnitKey, Placement]:
    legs = _legs(project)
    return {p.key: p for p in legs[leg].units if p.key in keys} if leg < len(legs) else {}


def stays(project: Project, leg: int, keys: Keys) -> dict[UnitKey, list[int]]:
    """The legs on which each unit moves when it is moved on `leg`.

    That is its whole trip, unless it is restowed: then only as long as it stands still.
    """
    rows = [places(project, each, keys) for each in range(len(_legs(project)))]
    found: dict[UnitKey, list[int]] = {}
    for key, here in places(project, leg, keys).items():
        legs = [each for each, row in enumerate(rows) if key in row]
        if project.rules.restow:
            breaks = [each for each in legs if rows[each][key].pose != here.pose]
            first = max((each for each in breaks if each < leg), default=-1)
            last = min((each for each in breaks if each > leg), default=len(rows))
            legs = [each for each in legs if first < each < last]
        found[key] = legs
    return found


def move(project: Project, leg: int, poses: Mapping[UnitKey, Pose]) -> Project:
    legs = stays(project, leg, poses)

    def moved(each: int, place: Placement) -> Placement:
        return posed(place, poses[place.key]) if each in legs[place.key] else place

    return _changed(project, legs, moved)


def posed(place: Placement, pose: Pose) -> Placement:
    surface, x, y, angle = pose
    angle = round(180 - (180 - angle) % 360, 3)
    return replace(place, surface=surface, x_m=round(x, 3), y_m=round(y, 3), angle_deg=angle)


def turn(project: Project, leg: int, keys: Keys, degrees: float) -> Project:
    """Each about its own centre, anticlockwise."""
    found = places(project, leg, keys).items()
    return move(
        project, leg, {k: (p.surface, p.x_m, p.y_m, p.angle_deg + degrees) for k, p in found}
    )


def swap(project: Project, leg: int, one: UnitKey, other: UnitKey) -> Project:
    found = places(project, leg, (one, other))
    return move(project, leg, {one: found[other].pose, other: found[one].pose})


def send_ashore(project: Project, keys: Keys) -> Project:
    return _changed(project, keys, lambda _, place: None)


def next_unit(project: Project, booking: str) -> UnitKey:
    """The first unit of a booking that is not aboard."""
    aboard = {p.unit for leg in _legs(project) for p in leg.units if p.booking == booking}
    return booking, next(number for number in count() if number not in aboard)


def bring_aboard(project: Project, place: Placement) -> Project:
    """For the whole of its trip."""
    trip = project.cargo()[place.booking].booking.legs
    legs = [
        replace(leg, units=(*leg.units, place)) if each in trip else leg
        for each, leg in enumerate(_legs(project))
    ]
    return _with_legs(project, legs)


def pin(project: Project, keys: Keys, pinned: bool) -> Project:
    return _changed(project, keys, lambda _, place: replace(place, pinned=pinned))


def mark_loaded(project: Project, keys: Keys, loaded: bool) -> Project:
    return _changed(project, keys, lambda _, place: replace(place, loaded=loaded))


def set_panel(project: Project, leg: int, panel: str, height_m: float, pinned: bool) -> Project:
    """Also on the legs before and after, as far as cargo stays on the panel."""
    legs = _legs(project)
    riders = [{(p.key, p.pose) for p in each.units if p.surface == panel} for each in legs]
    first = last = leg
    while first > 0 and riders[first] & riders[first - 1]:
        first -= 1
    while last + 1 < len(legs) and riders[last] & riders[last + 1]:
        last += 1
    for each in range(first, last + 1):
        pins = {*legs[each].pinned_panels} - {panel} | ({panel} if pinned else set())
        heights = legs[each].panel_heights_m | {panel: height_m}
        legs[each] = replace(legs[each], panel_heights_m=heights, pinned_panels=tuple(sorted(pins)))
    return _with_legs(project, legs)


def _legs(project: Project) -> list[Leg]:
    """With an empty leg for each that the plan lacks."""
    legs = list(project.plan.legs) if project.plan else []
    stowed = {name: panel.stowed_height_m for name, panel in project.ship.panels().items()}
    return legs + [Leg(panel_heights_m=stowed, units=())] * (project.voyage.leg_count - len(legs))


def _changed(
    project: Project, keys: Keys, change: Callable[[int, Placement], Placement | None]
) -> Project:
    legs = _legs(project)
    for each, leg in enumerate(legs):
        units = [change(each, p) if (p.booking, p.unit) in keys else p for p in leg.units]
        legs[each] = replace(leg, units=tuple(filter(None, units)))
    return _with_legs(project, legs)


def _with_legs(project: Project, legs: list[Leg]) -> Project:
    """A hand edit keeps the plan's basis, so it neither outdates a plan nor renews one."""
    plan = project.plan or Plan(legs=(), basis=project.fingerprint())
    if tuple(legs) == plan.legs:
        return project
    cargo = project.cargo()
    aboard = Counter(name for name, _ in {place.key for leg in legs for place in leg.units})
    revenue = sum(load.revenue * aboard[name] for name, load in cargo.items())
    short = any(not b.optional and aboard[b.id] < b.count for b in project.voyage.bookings)
    return replace(project, plan=replace(plan, legs=tuple(legs), revenue=revenue, incomplete=short))


@dataclass(frozen=True)
class PlanChanges:
    """How one plan differs from another. `moved` has where each unit stood, by leg."""

    moved: dict[UnitKey, dict[int, Placement]]
    added: tuple[UnitKey, ...]
    removed: tuple[UnitKey, ...]


def changes(before: Plan, after: Plan) -> PlanChanges:
    moved: dict[UnitKey, dict[int, Placement]] = {}
    for each, (old, new) in enumerate(zip(before.legs, after.legs, strict=False)):
        poses = {place.key: place.pose for place in new.units}
        for place in old.units:
            if poses.get(place.key, place.pose) != place.pose:
                moved.setdefault(place.key, {})[each] = place
    was, now = ({p.key for leg in plan.legs for p in leg.units} for plan in (before, after))
    return PlanChanges(moved, tuple(sorted(now - was)), tuple(sorted(was - now)))
