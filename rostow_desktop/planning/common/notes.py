"""What the officer should be told about a plan that the planner offers."""

from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.analysis.verdict import Verdict


def notes_on(
    stowage: Stowage, verdict: Verdict, blocking: bool, reasons: bool = True
) -> tuple[str, ...]:
    """`blocking`: blocked units have a price. `reasons`: say why must-load cargo is shut out."""
    notes = _must_load_notes(stowage) if verdict.incomplete and reasons else []
    for port, call in enumerate(stowage.project.voyage.ports):
        if restowed := stowage.restows(port):
            labels = ", ".join(unit.label for unit in restowed)
            notes.append(f"Restowed at {call.name} ({len(restowed)}): {labels}")
    for fault in verdict.breaches:
        priced = fault.rule == "access" and blocking
        notes.append(f"Blocked: {fault}" if priced else f"Kept as pinned, against a rule: {fault}")
    return tuple(notes)


def _must_load_notes(stowage: Stowage) -> list[str]:
    from rostow_desktop.analysis.left_ashore.explain import left_ashore

    notes = []
    for ashore in left_ashore(stowage, must_load_only=True):
        if ashore.certain:
            notes.append(f"Must-load cargo cannot fit: {ashore.message}")
        else:
            notes.append(
                f"No place was found in the time for {ashore.count} must-load "
                f"{'unit' if ashore.count == 1 else 'units'} of {ashore.booking}; "
                f"there may be one. {ashore.message}"
            )
    return notes
