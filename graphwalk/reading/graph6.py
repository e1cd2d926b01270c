"""graph6 and sparse6, through networkx."""

import re
from dataclasses import replace

from graphwalk.base.errors import InputError, located, shown
from graphwalk.base.notes import worded
from graphwalk.inputs.python import from_networkx
from graphwalk.inputs.table import EdgeTable
from graphwalk.reading.options import ReadOptions, declared_count

SUFFIXES = (".g6", ".s6", ".graph6")
_CODE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)")


def is_graph6(line: str) -> bool:
    """Whether a line has graph6's alphabet, and just the length that its first bytes announce."""
    match = _CODE.fullmatch(line)
    if not match or line.startswith(">>") or match[1]:  # sparse6 announces no length
        return bool(match and (match[3] or line.startswith(">>")))
    n = _size(match[2])
    return n > 1 and len(match[3]) == (n * (n - 1) // 2 + 5) // 6


def read_graph6(text: str, options: ReadOptions) -> EdgeTable:
    codes = [
        (number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()
    ]
    if len(codes) > 1:
        raise InputError(
            f"the file holds {len(codes):,} graphs; keep one, or go through them all with "
            + worded("`graphwalk survey`", "graphwalk.survey"),
            codes[1][0],
        )
    with located(line=codes[0][0]):
        return decode_graph6(codes[0][1], options)


def decode_graph6(code: str, options: ReadOptions) -> EdgeTable:
    import networkx as nx

    match = _CODE.fullmatch(code)
    fault = InputError(f"{shown(code)} is not graph6, or is cut short; write it again")
    if not match:
        raise fault
    declared_count(str(_size(match[2])), "nodes", 0)
    try:
        graph = (nx.from_sparse6_bytes if match[1] else nx.from_graph6_bytes)(
            "".join(match.groups()).encode()
        )
    except (nx.NetworkXError, ValueError, IndexError):
        raise fault from None
    table = from_networkx(graph, None, "decimal", False)
    table = replace(
        table, nodes=list(map(str, table.nodes)), format="graph6", rates=bool(options.rates)
    )
    return table.as_arcs() if options.directed else table


def _size(code: str) -> int:
    size = 0
    for character in code[{1: 0, 4: 1, 8: 2}[len(code)] :]:
        size = size << 6 | ord(character) - 63
    return size
