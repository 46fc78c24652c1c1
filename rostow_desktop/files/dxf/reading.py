"""Reading the lines of a DXF drawing, layer by layer. Import this late: ezdxf is slow to load."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from ezdxf import path as paths
from ezdxf.document import Drawing
from ezdxf.lldxf.const import BLK_XREF, BLK_XREF_OVERLAY, DXFError
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import Matrix44

from rostow_desktop.files.disk import FilePath, read_bytes
from rostow_desktop.files.dxf.parsing import CURVES, parse
from rostow_desktop.model import InputError

MAX_DXF_BYTES = 30_000_000
MAX_BLOCK_DEPTH = 16
MAX_LAYERS = 1_000
MAX_FIT_POINTS = 1_000
"""Of one spline. Fitting a curve takes memory by the square of their number."""
MAX_SEGMENTS = 300_000
"""Counted with every block in all its places."""

_ANNOTATIONS = frozenset(
    {"TEXT", "MTEXT", "ATTDEF", "DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER", "POINT"}
)
_METRES = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0, 10: 0.9144, 14: 0.1, 21: 1200 / 3937}
"""By the value of $INSUNITS."""
_ANNOTATION = "annotation"
_EXTERNAL = BLK_XREF | BLK_XREF_OVERLAY
_FAR = 1e12

Stroke = tuple[str, paths.Path]
"""A layer's name and a line on it."""


@dataclass(frozen=True)
class DxfDrawing:
    """`layers` are in the drawing's own unit. `metres_per_unit` is None if it names none.

    `left_out` counts by name whatever else the drawing has, apart from its `annotations`.
    """

    layers: dict[str, list[paths.Path]]
    metres_per_unit: float | None
    left_out: dict[str, int]
    annotations: int
    mended: bool


def read_dxf(path: FilePath) -> DxfDrawing:
    data = read_bytes(path, MAX_DXF_BYTES)
    try:
        document, mended = parse(data)
        strokes, left_out = _visible_strokes(document)
        layers = _by_layer(strokes)
        unit = _METRES.get(document.header.get("$INSUNITS", 0)) if _names_unit(data) else None
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    except Exception as error:
        # On a damaged file ezdxf raises whatever the damage happens to trip.
        cause = f" ({' '.join(str(error).split())[:200]})" if isinstance(error, DXFError) else ""
        raise InputError(f"{path}: is damaged, or is not a DXF drawing{cause}") from error
    annotations = left_out.pop(_ANNOTATION, 0)
    if not layers:
        rest = "; ".join(f"{name}: {count:,}" for name, count in left_out.most_common(5))
        lacks = "has no lines, arcs or polylines in its model space"
        raise InputError(f"{path}: {lacks}" + (f". Left out: {rest}" if rest else ""))
    return DxfDrawing(layers, unit, dict(left_out), annotations, mended)


def _visible_strokes(document: Drawing) -> tuple[list[Stroke], Counter[str]]:
    """The lines that a CAD program would show, and a count by name of all else."""
    frozen = {layer.dxf.name.casefold() for layer in document.layers if layer.is_frozen()}
    off = {layer.dxf.name.casefold() for layer in document.layers if layer.is_off()}
    strokes, left_out = _Blocks(frozen).strokes(document.modelspace(), 0)
    shown = []
    for layer, line in strokes:
        if layer.casefold() in frozen:
            left_out[f'lines on the frozen layer "{decode_dxf_unicode(layer)}"'] += 1
        elif layer.casefold() in off:
            left_out[f'lines on "{decode_dxf_unicode(layer)}", which is switched off'] += 1
        else:
            shown.append((layer, line))
    for layout in (layout for layout in document.layouts if not layout.is_modelspace):
        drawn = sum(entity.dxftype() in (*CURVES, "INSERT") for entity in layout)
        left_out["lines and blocks in paper space"] += drawn
    return shown, +left_out


def _names_unit(data: bytes) -> bool:
    """ezdxf gives a drawing that has no header a default one, in metres."""
    return b"$INSUNITS" in data.replace(b"\0", b"")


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

    def __init__(self, frozen: set[str]) -> None:
        self._frozen = frozen
        self._read: dict[str, tuple[list[Stroke], Counter[str]]] = {}
        self._segments = 0

    def strokes(self, entities: Iterable[Any], depth: int) -> tuple[list[Stroke], Counter[str]]:
        """With a count by name of the entities that give none."""
        found: list[Stroke] = []
        left_out: Counter[str] = Counter()
        for entity in entities:
            if why_not := self._left_out_as(entity, depth):
                left_out[decode_dxf_unicode(why_not)] += 1
            elif entity.dxftype() == "INSERT":
                found += self._placed(entity, depth, left_out)
            else:
                _require_few_fit_points(entity)
                lines = [line for line in paths.make_path(entity).sub_paths() if len(line)]
                self._count(sum(map(len, lines)))
                found += [(entity.dxf.layer, line) for line in lines]
        return found, left_out

    def _left_out_as(self, entity: Any, depth: int) -> str:
        """Empty for an entity that is read."""
        kind = entity.dxftype()
        if kind in _ANNOTATIONS:
            return _ANNOTATION
        if not entity.dxf.is_supported("layer"):
            return kind
        layer = entity.dxf.layer
        if kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline):
            return f'meshes on "{layer}"'
        if kind not in CURVES and kind != "INSERT":
            return f'{kind} on "{layer}"'
        if entity.dxf.invisible:
            return f'invisible {kind} on "{layer}"'
        if kind == "INSERT" and layer.casefold() in self._frozen and (layer != "0" or not depth):
            return f'blocks on the frozen layer "{layer}"'
        block = entity.block() if kind == "INSERT" else None
        if block is not None and not len(block) and block.block.dxf.flags & _EXTERNAL:
            return f'the external reference "{block.block.dxf.xref_path or block.name}"'
        return ""

    def _placed(self, insert: Any, depth: int, left_out: Counter[str]) -> Iterator[Stroke]:
        name, block = insert.dxf.name, insert.block()
        if block is None:
            raise InputError(f'uses the block "{name}" but does not contain it')
        if depth >= MAX_BLOCK_DEPTH:
            raise InputError(f'the block "{name}" contains itself, or is nested too deeply')
        if name not in self._read:
            self._read[name] = self.strokes(block, depth + 1)
        strokes, others = self._read[name]
        self._count(_copies(insert) * max(sum(len(line) for _, line in strokes), 1))
        left_out.update({what: count * _copies(insert) for what, count in others.items()})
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
