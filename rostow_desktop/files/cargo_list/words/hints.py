"""What free text may say about cargo. Rostow does not act on it, but points it out."""

import re
from functools import lru_cache

from rostow_desktop.files.cargo_list.words.vocabulary import vocabulary

HINTS = {
    "dangerous": "dangerous goods",
    "reefer": "a reefer",
    "electric": "an electric vehicle",
    "hybrid": "a hybrid vehicle",
    "several": "several units",
    "cancelled": "a cancellation",
    "waiting": "a waiting list",
    "oversize": "an unusual size or weight",
}
_PATTERNS = {
    "dangerous": re.compile(
        r"\b(UN|ONU)[ .:-]{0,2}(n[or]\.? ?)?\d{4}\b"
        r"|\b(class|cl|klasse|kl|classe|klass)\.? ?[1-9]([.,][1-6][A-S]?)?\b",
        re.IGNORECASE,
    ),
    "reefer": re.compile(
        r"\d ?[°º]|(?<!\w)[+-]\d\d?([.,]\d)? ?(C|deg|grad)|\btemp\w*[.:]? ?[+-]?\d", re.IGNORECASE
    ),
    "oversize": re.compile(
        r"\d ?c?m (high|wide|long|hoch|breit|lang|de haut|hoog|breed)"
        r"|\b(height|width|length|höhe|breite|länge|hauteur|largeur|hoogte|breedte):? ?\d",
        re.IGNORECASE,
    ),
    "several": re.compile(
        r"\b([2-9]|\d\d+) ?x? ?(units|trailers|cars|vehicles|einheiten|unités|eenheden|enheter)\b",
        re.IGNORECASE,
    ),
}


@lru_cache(maxsize=4096)
def hints_in(text: str, whole: bool = False) -> frozenset[str]:
    """Keys of `HINTS`. With `whole`, a word counts only by itself, and not within a name."""
    words = vocabulary().kinds(text) if whole else vocabulary().mentions(text)
    found = {kind for kind, pattern in _PATTERNS.items() if pattern.search(text)}
    return frozenset(found | (words & HINTS.keys()))
