"""What the banner says about the plan on screen. It is green only when every check has passed."""

from dataclasses import dataclass

from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.analysis.verdict import Status
from rostow_desktop.analysis.wording import counted
from rostow_desktop.ui.document.findings import Findings

_OVERDUE = "The time is up with no plan yet. Rostow goes on until it has one, or you press Stop"


@dataclass(frozen=True)
class BannerText:
    """`tone` is "good", "warning", "bad" or "note"."""

    tone: str
    headline: str
    detail: str


def standing(
    stowage: Stowage | None,
    findings: Findings,
    planning: bool,
    overdue: bool = False,
    booked: bool = True,
) -> BannerText:
    if planning and overdue:
        return BannerText("warning", "Still planning…", _OVERDUE)
    if planning:
        detail = f"Best so far: {tally(stowage)}" if stowage else "Looking for a first plan"
        return BannerText("note", "Planning…", detail)
    if findings.failure:
        return BannerText("bad", "Not checked", "The check failed; do not load from this plan")
    if stowage:
        return _of_plan(stowage, findings)
    if findings.errors:
        mend = f"Mend {counted(len(findings.errors), 'problem')} in the list below"
        return BannerText("bad", "Not ready to plan", mend)
    advice = "Press Plan to stow the booked cargo" if booked else "Book cargo on the Voyage page"
    return BannerText("note", "No plan yet", advice)


def _of_plan(stowage: Stowage, findings: Findings) -> BannerText:
    verdict = findings.verdict
    if verdict is None:
        return BannerText("note", Status.CHECKING.value, tally(stowage))
    detail = tally(stowage)
    if causes := "; ".join(verdict.objections.values()):
        advice = "Re-plan keeps what it can" if verdict.out_of_date else "See the list below"
        detail = f"{causes[0].upper()}{causes[1:]}. {advice}"
    return BannerText(verdict.tone, verdict.headline, " · ".join([detail, *verdict.caveats]))


def tally(stowage: Stowage) -> str:
    booked = sum(booking.count for booking in stowage.project.voyage.bookings)
    words = f"{sum(stowage.loaded.values()):,} of {counted(booked, 'unit')}"
    if stowage.project.priced:
        words += f" · revenue {stowage.revenue:,.0f}"
    if stowage.project.rules.restow:
        restows = sum(len(stowage.restows(port)) for port in range(len(stowage.legs)))
        words += f" · {counted(restows, 'restow')}"
    return words
