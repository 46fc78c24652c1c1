"""A DXF file as an ezdxf document. Slight damage is mended; what would lose lines is not."""

import codecs
import io
import re
from collections import Counter

from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.filemanagement import dxf_stream_info
from ezdxf.lldxf.const import DXFError, DXFStructureError
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader, tag_compiler

from rostow_desktop.model import InputError

CURVES = frozenset(
    {"LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "SOLID", "HATCH"}
)


def parse(data: bytes) -> tuple[Drawing, bool]:
    """The document, and whether it had to be mended."""
    if not data.strip():
        raise InputError("is empty")
    if re.match(rb"AC\d{4}", data):
        raise InputError("is a DWG drawing; save it as DXF in the program that made it")
    if data.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(data)), False
    lines = io.StringIO(_decode(data).strip(), newline=None)
    text = "".join(f"{line.rstrip()}\n" for line in lines)
    try:
        return Drawing.read(io.StringIO(text)), False
    except DXFError:
        return _recovered(text), True


def _recovered(text: str) -> Drawing:
    """By itself, ezdxf's recovery would read "12,5" as 12, and half a file as a whole one."""
    tags = tag_compiler(ascii_tags_loader(io.StringIO(text)))
    names = [tag.value for tag in tags if tag.code == 0]
    if names[-1:] not in (["EOF"], ["ENDSEC"]):
        raise DXFStructureError("it breaks off")
    # In DXF's own escapes, the text no longer depends on the code page that the header names.
    escaped = re.sub(r"[^\x00-\x7f]", lambda letter: f"\\U+{ord(letter[0]):04X}", text)
    document, _ = recover.read(io.BytesIO(escaped.encode()))
    kept = (entity.dxftype() for block in document.blocks for entity in block)
    lost = Counter(name for name in names if name in CURVES or name == "INSERT") - Counter(kept)
    if lost:
        raise DXFStructureError(f"mending it would lose {lost.total():,} of its lines and blocks")
    return document


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        info = dxf_stream_info(io.StringIO(data.decode("latin-1"), newline=None))
        return data.decode("cp1252" if info.encoding == "utf-8" else info.encoding, "replace")
