"""Reading the lines of a DXF drawing, layer by layer. Import this late: ezdxf is slow to load."""

import codecs
import io
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from ezdxf import path as paths
from ezdxf.document import Drawing
from ezdxf.filemanagement import dxf_stream_info
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.math import Matrix44

from rostow_desktop.files.disk import FilePath, read_bytes
from rostow_desktop.model import InputError

MAX_DXF_BYTES = 30_000_000
MAX_BLOCK_DEPTH = 16
MAX_LAYERS = 1_000
MAX_FIT_POINTS = 1_000
"""Of one spline. Fitting a curve takes memory by the square of their number."""
MAX_SEGMENTS = 300_000
"""Counted with every block in all its places."""

_CURVES = frozenset(
    {"LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "SOLID", "HATCH"}
)
_METRES = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0, 10: 0.9144, 14: 0.1, 21: 1200 / 3937}
"""By the value of $INSUNITS."""
_FAR = 1e12

Stroke = tuple[str, paths.Path]
"""A layer's name and a line on it."""


@dataclass(frozen=True)
class DxfDrawing:
    """`layers` are in the drawing's own unit. `metres_per_unit` is None if it names none."""

    layers: dict[str, list[paths.Path]]
    metres_per_unit: float | None


def read_dxf(path: FilePath) -> DxfDrawing:
    data = read_bytes(path, MAX_DXF_BYTES)
    try:
        document = _parse(data)
        layers = _by_layer(_Blocks().strokes(document.modelspace(), 0))
        unit = _METRES.get(document.header.get("$INSUNITS", 0)) if _names_unit(data) else None
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    except Exception as error:
        # On a damaged file ezdxf raises whatever the damage happens to trip.
        cause = f" ({' '.join(str(error).split())[:200]})" if isinstance(error, DXFError) else ""
        raise InputError(f"{path}: is damaged, or is not a DXF drawing{cause}") from error
    if not layers:
        raise InputError(f"{path}: has no lines, arcs or polylines in its model space")
    return DxfDrawing(layers, unit)


def _names_unit(data: bytes) -> bool:
    """ezdxf gives a drawing that has no header a default one, in metres."""
    return b"$INSUNITS" in data.replace(b"\0", b"")


def _parse(data: bytes) -> Drawing:
    """Strictly: ezdxf's recovery mode would read "12,5" as 12, and half a file as a whole one."""
    if not data.strip():
        raise InputError("is empty")
    if re.match(rb"AC\d{4}", data):
        raise InputError("is a DWG drawing; save it as DXF in the program that made it")
    if data.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(data))
    lines = io.StringIO(_decode(data).strip(), newline=None)
    return Drawing.read(io.StringIO("".join(f"{line.rstrip()}\n" for line in lines)))


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        info = dxf_stream_info(io.StringIO(data.decode("latin-1"), newline=None))
        return data.decode("cp1252" if info.encoding == "utf-8" else info.encoding, "replace")


def _by_layer(strokes: Iterable[Stroke]) -> dict[str, list[paths.Path]]:
    """Layer names ignore case."""
    names: dict[str, str] = {}
    layers = defaultdict(list)
    for layer, line in strokes:
        if not all(abs(at.x) < _FAR and abs(at.y) < _FAR for at in line.control_vertices()):
            raise InputError(f'layer "{layer}" has a point that is no number, or impossibly far')
        name = names.setdefault(layer.casefold(), decode_dxf_unicode(layer))
        layers[name].append(line)
    if len(layers) > MAX_LAYERS:
        raise InputError(f"has lines on {len(layers):,} layers; the most is {MAX_LAYERS:,}")
    return {name: layers[name] for name in sorted(layers, key=str.casefold)}


class _Blocks:
    """Each block is read once, then placed by its matrix, which also mirrors and stretches arcs."""

    def __init__(self) -> None:
        self._read: dict[str, list[Stroke]] = {}
        self._segments = 0

    def strokes(self, entities: Iterable[Any], depth: int) -> list[Stroke]:
        found: list[Stroke] = []
        for entity in entities:
            if entity.dxftype() == "INSERT" and not entity.dxf.invisible:
                found += self._placed(entity, depth)
            elif _is_curve(entity):
                _require_few_fit_points(entity)
                lines = [line for line in paths.make_path(entity).sub_paths() if len(line)]
                self._count(sum(map(len, lines)))
                found += [(entity.dxf.layer, line) for line in lines]
        return found

    def _placed(self, insert: Any, depth: int) -> Iterator[Stroke]:
        name, block = insert.dxf.name, insert.block()
        if block is None:
            raise InputError(f'uses the block "{name}" but does not contain it')
        if depth >= MAX_BLOCK_DEPTH:
            raise InputError(f'the block "{name}" contains itself, or is nested too deeply')
        if name not in self._read:
            self._read[name] = self.strokes(block, depth + 1)
        strokes = self._read[name]
        self._count(_copies(insert) * max(sum(len(line) for _, line in strokes), 1))
        for matrix in _matrices(insert):
            for layer, line in strokes:
                # What a block has on layer 0 belongs to the layer that it is placed on.
                yield insert.dxf.layer if layer == "0" else layer, line.transform(matrix)

    def _count(self, segments: int) -> None:
        self._segments += segments
        if self._segments > MAX_SEGMENTS:
            raise InputError(
                f"has more than {MAX_SEGMENTS:,} lines and arcs; export only the layers of one deck"
            )


def _is_curve(entity: Any) -> bool:
    if entity.dxftype() == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline):
        return False
    return entity.dxftype() in _CURVES and not entity.dxf.invisible


def _require_few_fit_points(entity: Any) -> None:
    boundaries = entity.paths if entity.dxftype() == "HATCH" else ()
    for curve in (entity, *(edge for path in boundaries for edge in getattr(path, "edges", ()))):
        if len(getattr(curve, "fit_points", ())) > MAX_FIT_POINTS and not len(curve.control_points):
            raise InputError(
                f'layer "{entity.dxf.layer}" has a spline through more than {MAX_FIT_POINTS:,} '
                "points; convert it to a polyline"
            )


def _copies(insert: Any) -> int:
    return max(insert.dxf.row_count, 1) * max(insert.dxf.column_count, 1)


def _matrices(insert: Any) -> list[Matrix44]:
    return [one.matrix44() for one in (insert.multi_insert() if insert.mcount > 1 else [insert])]
