"""JSON as people edit it: read strictly with errors that name the item, written compactly."""

import json
import math
import re
from collections import Counter
from typing import Any, TypeVar

import msgspec

from rostow_desktop.model import InputError, limits

T = TypeVar("T")
Steps = tuple[str | int, ...]

_LINE_WIDTH = 140
_ENCODER = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False)
_PLAIN_WORDS = {
    "Object missing required field": "lacks the field",
    "Object contains unknown field": "has the unknown field",
    "Invalid enum value": "cannot be",
    "Expected": "needs",
    ", got": ", not",
    " | null": "",
    "`float`": "a number",
    "`int`": "a whole number",
    "`str`": "text",
    "`bool`": "true or false",
    "`array`": "a list",
    "`object`": "an object",
    "`null`": "null",
    "`": '"',
}


def parse(data: bytes) -> Any:
    """Takes UTF-8, and UTF-16 or UTF-32 as Windows editors save them."""
    require_few_values(data)
    try:
        text = data.decode(json.detect_encoding(data))
        if not text.strip():
            raise InputError("the file is empty")
        tree = json.loads(text, object_pairs_hook=_without_repeats)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is not UTF-8 text; save the file as UTF-8") from error
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"broken JSON at {where}: {_cause(error)}") from error
    except RecursionError as error:
        raise InputError(f"the JSON is nested over {limits.MAX_NESTING} deep") from error
    except ValueError as error:
        raise InputError("the JSON holds a number with too many digits") from error
    return _screened(tree, tree, ())


def require_few_values(data: bytes) -> None:
    """Before parsing, since two bytes of text can become a hundred in memory."""
    if sum(map(data.count, (b",", b"[", b"{"))) > limits.MAX_JSON_VALUES:
        raise InputError(f"the JSON holds over {limits.MAX_JSON_VALUES:,} values")


def convert(tree: Any, kind: type[T]) -> T:
    try:
        return msgspec.convert(tree, kind)
    except msgspec.ValidationError as error:
        cause, _, path = str(error).partition(" - at `$")
        for jargon, plain in _PLAIN_WORDS.items():
            cause = cause.replace(jargon, plain)
        steps = [key or int(index) for key, index in re.findall(r"\.(\w+)|\[(\d+)\]", path)]
        raise InputError(f"{_locate(tree, tuple(steps))} {cause}") from error


def dump(tree: Any, indent: int = 0) -> str:
    """A booking or the like to a line, so that files read and compare well. So is a tuple."""
    flat = _ENCODER.encode(tree)
    if len(flat) + indent <= _LINE_WIDTH or not isinstance(tree, dict | list):
        return flat
    if isinstance(tree, dict) and "id" in tree and "outline" not in tree:
        return flat
    if isinstance(tree, dict):
        rows = [f"{dump(key)}: {dump(value, indent + 1)}" for key, value in tree.items()]
    else:
        rows = [dump(value, indent + 1) for value in tree]
    margin = "\n" + " " * indent
    return f"{flat[0]}{margin} {f',{margin} '.join(rows)}{margin}{flat[-1]}"


def _cause(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :]
    if before.endswith(",") and after.startswith(("}", "]")):
        return "a comma comes before the closing bracket"
    if after.startswith(("//", "/*", "#")):
        return "JSON has no comments"
    return error.msg if after.strip() else "the file ends too soon"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        owner = f' in "{fields["id"]}"' if "id" in fields else ""
        raise InputError(f'the field "{repeated}" is given twice{owner}')
    return fields


def _screened(root: Any, node: Any, steps: Steps) -> Any:
    """Refuses what no field can hold, and lets 3.0 stand for the whole number 3."""
    if len(steps) > limits.MAX_NESTING:
        raise InputError(f"the JSON is nested over {limits.MAX_NESTING} deep")
    if isinstance(node, dict):
        return {
            _screened(root, key, steps): _screened(root, value, (*steps, key))
            for key, value in node.items()
        }
    if isinstance(node, list):
        return [_screened(root, value, (*steps, index)) for index, value in enumerate(node)]
    if isinstance(node, str) and not node.isascii() and re.search("[\ud800-\udfff]", node):
        raise InputError(f"{_locate(root, steps)} holds a broken character")
    if isinstance(node, int | float) and not abs(node) < 1e15:
        cause = (
            "is not a number" if isinstance(node, float) and math.isnan(node) else "is too large"
        )
        raise InputError(f"{_locate(root, steps)} {cause} ({str(node)[:20].replace('nan', 'NaN')})")
    return int(node) if isinstance(node, float) and node.is_integer() else node


def _locate(node: Any, steps: Steps) -> str:
    """A path such as `voyage > bookings "B004" > count`."""
    parts: list[str] = []
    for step in steps:
        node = node[step]
        if isinstance(step, str):
            parts.append(step)
            continue
        name = node.get("id") or node.get("name") if isinstance(node, dict) else None
        label = f' "{name}"' if isinstance(name, str) else f" no. {step + 1}"
        parts.append((parts.pop() if parts else "item") + label)
    return " > ".join(parts).encode(errors="replace").decode() or "the file"
