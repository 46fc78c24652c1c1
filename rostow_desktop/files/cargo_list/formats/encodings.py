"""Text from bytes, in whatever encoding."""

import codecs
import re
from collections.abc import Collection

from rostow_desktop.model import InputError

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp850": "DOS",
    "mac_roman": "Mac",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp949": "Korean",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
DAMAGED = "\ufffd"
"""Stands in the text for a byte that is no character."""
_SAMPLE = 50_000


def decode(
    data: bytes, encoding: str | None = None, names: Collection[str] = ()
) -> tuple[str, str | None]:
    """The text, and its code page if it is not Unicode.

    `names` are words that it is likely to hold; they tell one code page from another.
    """
    marked = _unicode_form(data)
    if not (marked or encoding) and _is_mostly_utf8(text := data.decode(errors="replace")):
        return text.rstrip("\x00\x1a"), None
    code_page = None if marked else encoding or _code_page(data, names)
    try:
        return data.decode(marked or code_page or "").rstrip("\x00\x1a"), code_page
    except LookupError as error:
        raise InputError(f'there is no encoding "{encoding}"') from error
    except UnicodeError as error:
        raise InputError(f"the text is not valid {marked or code_page}") from error


def _unicode_form(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:1000]
    for name, zeros, letters in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if head[zeros::2].count(0) > len(head) / 8 > head[letters::2].count(0):
            return name
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _is_mostly_utf8(text: str) -> bool:
    """A stray byte must not turn every accent of a UTF-8 file into two other letters."""
    damaged = text.count(DAMAGED)
    return len(re.findall(r"[^\x00-\x7f]", text)) - damaged >= max(2 * damaged, 1)


def _code_page(data: bytes, names: Collection[str]) -> str:
    texts = {}
    for page in CODE_PAGES:
        try:
            texts[page] = data.decode(page)[:_SAMPLE].casefold()
        except UnicodeDecodeError:
            continue
    telling = [name.casefold() for name in names if not name.isascii()]
    known = {page: sum(name in text for name in telling) for page, text in texts.items()}
    best = [page for page in texts if known[page] == max(known.values())]
    # Another alphabet read as Western European comes out as runs of accented letters.
    if max(known.values()) or not re.search(r"[^\x00-\x7f]{3}", texts[best[0]]):
        return best[0]
    from charset_normalizer import from_bytes

    guess = from_bytes(data[:_SAMPLE], cp_isolation=best).best()
    return guess.encoding if guess else best[0]
