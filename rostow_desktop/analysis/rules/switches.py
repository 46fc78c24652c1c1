"""The rules that can be on or off, in words, so that none is off in silence."""

from dataclasses import dataclass

from rostow_desktop.analysis.project_warnings import tag_words
from rostow_desktop.analysis.wording import counted
from rostow_desktop.model import Project


@dataclass(frozen=True)
class Switch:
    """`setting` says what the rule asks, or what goes unchecked while it is off."""

    name: str
    on: bool
    setting: str


def switches(project: Project) -> list[Switch]:
    rules, headroom = project.rules, project.mean_height_limit_m()
    gaps, imdg = rules.patrol_gaps, rules.imdg
    confined = ", ".join(tag_words(tag)[0] for tag in rules.confine_tags)
    # Each rule's name, its setting if it is on, and what it means to have it off.
    table = (
        (
            "Driving",
            rules.driving and "Every unit can be steered on and off",
            "Turning is not checked; a long unit may need more room",
        ),
        (
            "Stability booklet",
            project.ship.stability and "Draught, trim, heel and GM from the booklet",
            "Moments and GM only: no tanks, draught or hull strength",
        ),
        (
            "Dangerous goods",
            imdg and f"IMDG stowage and segregation, {counted(imdg.passengers, 'passenger')}",
            "IMDG segregation is not checked",
        ),
        (
            "Zones",
            confined and f"Kept to their zones: {confined}",
            "Reefers and EVs may stand outside their zones",
        ),
        (
            "Patrol gaps",
            gaps and f"{gaps.width_m:g} m wide, at least every {gaps.every_m:g} m",
            "No walkways across the decks",
        ),
        (
            "Headroom",
            headroom and f"Mean cargo height at most {headroom:.2f} m",
            "No limit on mean cargo height",
        ),
        ("No restows", not rules.restow and "Through cargo stays put", "Units may be restowed"),
    )
    return [Switch(name, bool(setting), str(setting or off)) for name, setting, off in table]
