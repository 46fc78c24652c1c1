"""The three fire measures, and the five ways of planning a voyage with them."""

from dataclasses import dataclass
from typing import Literal

from rostow_desktop.analysis.project_warnings import tag_words
from rostow_desktop.model import ELECTRIC, REEFER, PatrolGaps, Project, Rules, replace

Variant = Literal["none", "zones", "patrol", "headroom", "all"]

NAMES: dict[Variant, str] = {
    "none": "No measures",
    "zones": "Zones",
    "patrol": "Patrol gaps",
    "headroom": "Headroom",
    "all": "All measures",
}
PAPER_GAPS = PatrolGaps(every_m=20.0, width_m=0.6)
_FIRE_TAGS = (REEFER, ELECTRIC)


@dataclass(frozen=True)
class FireMeasure:
    """`idle` says why it cannot change this voyage's plan; `caveat` what else to know of it."""

    summary: str
    idle: str = ""
    caveat: str = ""


class Measures:
    """Each measure has the project's own figures where it has any, and else the paper's.

    Other confined tags, such as dangerous goods, stay confined in every variant.
    """

    def __init__(self, project: Project) -> None:
        self.project, rules = project, project.rules
        booked = [cargo for cargo in project.cargo().values() if cargo.booking.count]
        self._tallest_m = max((cargo.height_m for cargo in booked), default=0.0)
        self._booked = [tag for tag in _FIRE_TAGS if any(tag in cargo.tags for cargo in booked)]
        areas = [area for surface in project.ship.surfaces().values() for area in surface.areas]
        self._zoned = [tag for tag in _FIRE_TAGS if any(tag in area.accepts for area in areas)]
        self._tags = [tag for tag in _FIRE_TAGS if tag in rules.confine_tags] or self._zoned
        self._gaps = rules.patrol_gaps or PAPER_GAPS
        self.each: dict[Variant, FireMeasure] = {
            "zones": self._zones(),
            "patrol": self._patrol(),
            "headroom": self._headroom(),
        }

    def live(self, variant: Variant) -> list[Variant]:
        """The measures of a variant that can change the plan."""
        return [key for key, one in self.each.items() if variant in (key, "all") and not one.idle]

    def planned_as(self, variant: Variant) -> Variant:
        """Variants that differ only in idle measures are one task, and share one search."""
        live = self.live(variant)
        return "all" if len(live) > 1 else live[0] if live else "none"

    def searches(self) -> list[Variant]:
        """The two ends come first, since they give the figure that matters most."""
        return list(dict.fromkeys(map(self.planned_as, ("none", "all", *self.each))))

    def applied(self, variant: Variant) -> Project:
        return replace(self.project, rules=self._rules(variant))

    def _rules(self, variant: Variant) -> Rules:
        """An idle measure is left as it is: it costs nothing now, and may matter next voyage."""
        rules = self.project.rules
        for key, measure in self.each.items():
            wanted = variant in (key, "all")
            if not measure.idle:
                rules = self._switched(rules, key, wanted)
        return rules

    def _switched(self, rules: Rules, measure: Variant, on: bool) -> Rules:
        if measure == "patrol":
            return replace(rules, patrol_gaps=self._gaps if on else None)
        if measure == "headroom":
            return replace(rules, limit_mean_height=on)
        if on:
            tags = tuple(dict.fromkeys([*rules.confine_tags, *self._tags]))
        else:
            tags = tuple(tag for tag in rules.confine_tags if tag not in _FIRE_TAGS)
        return replace(rules, confine_tags=tags)

    def _zones(self) -> FireMeasure:
        words = _listed(self._tags or list(_FIRE_TAGS), "and")
        summary = f"{words[0].upper()}{words[1:]} in their zones"
        if not self._tags:
            return FireMeasure(
                summary, f"no zone on this ship takes {_listed(list(_FIRE_TAGS), 'or')}"
            )
        if not set(self._tags) & set(self._booked):
            return FireMeasure(summary, f"no {_listed(self._tags, 'or')} are booked")
        homeless = [tag for tag in self._booked if tag not in self._zoned]
        ashore = [tag for tag in homeless if tag in self._tags]
        fate = "stay ashore" if ashore else "are not confined"
        caveat = f"no zone takes {_listed(ashore or homeless, 'or')}, so they {fate}"
        return FireMeasure(summary, caveat=caveat if homeless else "")

    def _patrol(self) -> FireMeasure:
        summary = f"A gap of {self._gaps.width_m:g} m every {self._gaps.every_m:g} m"
        patrolled = any(deck.fire_patrol for deck in self.project.ship.decks)
        return FireMeasure(summary, "" if patrolled else "no deck is marked for the fire patrol")

    def _headroom(self) -> FireMeasure:
        rules = replace(self.project.rules, limit_mean_height=True)
        limit = replace(self.project, rules=rules).mean_height_limit_m()
        if limit is None:
            return FireMeasure("A limit on the mean cargo height", "no cargo is booked")
        idle = "" if self._tallest_m > limit else f"nothing booked is higher than {limit:g} m"
        return FireMeasure(f"Mean cargo height at most {limit:g} m", idle)


def _listed(tags: list[str], joint: str) -> str:
    return f" {joint} ".join(tag_words(tag)[0] for tag in tags)
