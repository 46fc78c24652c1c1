"""The short codes by which ports are named where there is little room."""

from collections import Counter

from rostow_desktop.model import Port, Project


def port_codes(project: Project) -> list[str]:
    """One for each call. Calls that would share a code are told apart by their numbers."""
    codes = [_code(port) for port in project.voyage.ports]
    uses = Counter(codes)
    return [
        code if code and uses[code] == 1 else f"{code}{'·' * code[-1:].isdigit()}{call}"
        for call, code in enumerate(codes, 1)
    ]


def _code(port: Port) -> str:
    """The place's part of its UN/LOCODE, or else the start of its name: RTM, IMM, P2."""
    if port.locode:
        return "".join(port.locode.split())[-3:].upper()
    *words, last = port.name.split() or [""]
    if words and last.isdigit():
        return f"{words[0][0]}{last[-2:]}".upper()
    return "".join(filter(str.isalnum, port.name)).upper()[:3]
