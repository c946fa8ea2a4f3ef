"""A graph as an IID matching instance: with n vertices, n arrivals are drawn uniformly."""

import re
from fractions import Fraction

from verify.errors import InputError
from verify.online.model.instance import Instance

MAX_VERTICES = 200_000

_HEADER = re.compile(r"%+\s*(\d{1,12})\s+(\d{1,12})(\s+\2)?", re.ASCII)
_EDGE = re.compile(r"(\d{1,12})\s+(\d{1,12})(\s+[+-]?[\d.]+([eE][+-]?\d+)?)?", re.ASCII)


def parse_edge_list(text: str) -> Instance:
    """Read `% edges vertices` and then lines `u v [weight]`, each joining online type u to agent v alone."""
    lines = [(number, " ".join(line.split())) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    first_edge = next((index for index, (_, line) in enumerate(lines) if not line.startswith("%")), len(lines))
    # The graph's name comes first, and may itself look like a header.
    header = next(filter(None, (_HEADER.fullmatch(line) for _, line in reversed(lines[:first_edge]))), None)
    if header is None:
        raise InputError("neither a JSON instance nor an edge list, which has the line `% edges vertices` at its top")
    edges, vertices = int(header[1]), int(header[2])
    if not 1 <= vertices <= MAX_VERTICES:
        raise InputError(f"the header gives {vertices:,} vertices; a graph has from 1 to {MAX_VERTICES:,}")
    one, names = Fraction(1), [str(vertex) for vertex in range(1, vertices + 1)]
    types: dict[str, dict[str, Fraction]] = {name: {} for name in names}
    found = 0
    for number, line in lines[first_edge:]:
        if not (content := line.partition("%")[0].strip()):
            continue
        if not (edge := _EDGE.fullmatch(content)):
            raise InputError(f"line {number}: expected `u v` or `u v weight`, found {content[:60]!r}")
        online, offline = int(edge[1]), int(edge[2])
        if not (1 <= online <= vertices and 1 <= offline <= vertices):
            raise InputError(f"line {number}: the vertices are numbered from 1 to {vertices}, found {content[:60]!r}")
        types[names[online - 1]][names[offline - 1]] = one
        found += 1
    if found != edges:
        raise InputError(f"the header gives {edges:,} edges, but the file has {found:,}")
    return Instance(
        "matching", dict.fromkeys(names, one), types, (dict.fromkeys(names, one / vertices),), None, vertices
    )
