"""Which format a text is in: by how it starts, then by its suffix. Anything else is a table."""

import re

from graphwalk.base.errors import InputError
from graphwalk.reading.formats.graph6 import SUFFIXES, is_graph6
from graphwalk.reading.formats.numbered import OTHER_MODELS

_REMARKS = r"(?:\s*+[%#].*+\n)*+\s*+"
_MODELS = "|".join(("dtmc", "ctmc", *OTHER_MODELS))
_STARTS = {
    "mtx": r"\s*%+MatrixMarket",
    "graphml": r"\s*<(\?xml|!|graphml)",
    "json": r"""\s*(\{\s*("[^"]*"\s*:|\})|\[\s*\{)""",
    "pajek": _REMARKS + r"\*(network|vertices)\b",
    "gml": _REMARKS + r"""(\w++\s++("[^"]*+"|[\d.]++)\s++)*+graph\s*\[""",
    "tra": rf"\s*#\s*Transitions\s*\(|\s*({_MODELS})\s*\n\s*\d+[ \t]+\d+[ \t]+\S",
}
_SUFFIXES = {
    **{
        f".{name}": name
        for name in ("mtx", "graphml", "gexf", "gml", "json", "tra", "sif", "adjlist")
    },
    **dict.fromkeys(SUFFIXES, "graph6"),
    ".paj": "pajek",
}
_NOT_READ = {
    _REMARKS + r"""(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{(?!['"]\w+['"]:|\})""": (
        "this is Graphviz DOT, which is not read; convert it to GML with Graphviz's gv2gml"
    ),
    r"""\s*(#DECLARATION|(# Labels\s+)?0="init")""": (
        "this file holds the labels of a chain's states, and no edges; give the .tra file"
    ),
    r"(c\b.*\n)*+p (sp|edge|col|max|min) \d+ \d+": (
        "this is a DIMACS file, which is not read; keep just the ends and weight of each edge line"
    ),
    r"\s*dl[\s,]+n\s*=": "this is a UCINET DL file, which is not read; export it as Pajek",
    r"\s*<(!doctype )?html": "this is a web page; download the raw file",
    r"version https://git-lfs": "this is a Git LFS pointer; fetch the file that it stands for",
}
_LOOKED_AT = 1 << 16  # characters


def detect(text: str, suffix: str) -> str | None:
    start = text[:_LOOKED_AT]
    for pattern, reason in _NOT_READ.items():
        if re.match(pattern, start, re.IGNORECASE):
            raise InputError(reason, 1)
    if re.match(r"\s*<[?!\w]", start) and (root := re.search(r"<(graphml|gexf)\b", start)):
        return root[1]
    for name, pattern in _STARTS.items():
        if re.match(pattern, start, re.IGNORECASE):
            return name
    if suffix in _SUFFIXES:
        return _SUFFIXES[suffix]
    first = [line.strip() for line in text.strip().split("\n", 3)[:3]]
    return "graph6" if all(map(is_graph6, first)) else None
