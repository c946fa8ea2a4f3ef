"""A graph as an IID matching instance: with n online types, n arrivals are drawn uniformly. Weights are ignored."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from verify.errors import InputError
from verify.online.model.formats.pairs import Edge, edges_of, is_comment, is_whole, rows_of, whole
from verify.online.model.formats.tables import Line, Row, Warn, filled_lines, folded
from verify.online.model.instance import Instance

MAX_VERTICES = 200_000
MAX_LINES = 4_000_000

_BANNER = re.compile(r"%+\s*matrixmarket\s+(.*)", re.IGNORECASE)
_SIZE = re.compile(r"%+\s*(\d{1,12})\s+(\d{1,12})(?:\s+(\d{1,12}))?", re.ASCII)
_KONECT = re.compile(r"%+\s*(sym|asym|bip)(\s+\w+)?", re.IGNORECASE)
_SNAP_SIZE = re.compile(r"#+\s*nodes:\s*(\d{1,12})\s+edges:\s*(\d{1,12})", re.IGNORECASE | re.ASCII)
_SNAP_UNDIRECTED = re.compile(r"#+\s*undirected graph.*", re.IGNORECASE)
_STARTS_WITH_PAIR = re.compile(r'\s*"?\d+"?[\s,;|]+"?\d', re.ASCII)
_MIRRORED = ("symmetric", "skew-symmetric", "hermitian")


def _instance(types: Sequence[str], agents: Sequence[str], edges: Iterable[Edge], *, mirrored: bool) -> Instance:
    one, rows = Fraction(1), dict[str, dict[str, Fraction]]({name: {} for name in types})
    for _, online, offline in edges:
        rows[online][offline] = one
        if mirrored:
            rows[offline][online] = one
    step = dict.fromkeys(types, one / len(types))
    return Instance("matching", dict.fromkeys(agents, one), rows, (step,), None, len(types))


def _require_size(count: int, source: str) -> None:
    if not 1 <= count <= MAX_VERTICES:
        raise InputError(f"{source} {count:,} vertices; a graph has from 1 to {MAX_VERTICES:,}")


def _require_count(declared: int, found: int) -> None:
    if found != declared:
        raise InputError(
            f"the header gives {declared:,} edges, but the file has {found:,}; if none is lost, correct the header"
        )


def _numbered(sizes: tuple[int, int], edges: Sequence[Edge], *, mirrored: bool) -> Instance:
    """`sizes` are the declared numbers of types and of agents, which count from 1."""
    for size in sizes:
        _require_size(size, "the header gives")
    if mirrored and sizes[0] != sizes[1]:
        raise InputError(f"a symmetric graph has as many rows as columns, not {sizes[0]:,} and {sizes[1]:,}")
    types, agents = (dict.fromkeys(map(str, range(1, size + 1))) for size in sizes)
    for line, online, offline in edges:
        if online not in types or offline not in agents:
            found = repr(f"{online} {offline}"[:60])
            if not (is_whole(online) and is_whole(offline)):
                raise InputError(f"line {line}: expected `u v` or `u v weight` in numbers, found {found}")
            raise InputError(
                f"line {line}: the vertices are numbered from 1 to {sizes[online in types]}, found {found}; "
                "renumber them, or delete the header to use the vertices that appear"
            )
    return _instance(list(types), list(agents), edges, mirrored=mirrored)


def _in_order(names: Iterable[str]) -> list[str]:
    """Sorted, with v2 before v10, so that neither the order of the lines nor the first number matters."""

    def key(name: str) -> tuple[int, int, str]:
        if is_whole(name):
            return 0, whole(name), ""
        return 1, 0, re.sub(r"[0-9]+", lambda digits: digits[0].zfill(30), folded(name))

    found = sorted(dict.fromkeys(names), key=key)
    _require_size(len(found), "the file has")
    return found


def _named(edges: Sequence[Edge], *, mirrored: bool, vertices: int | None = None) -> Instance:
    """The vertices are those that appear, and as many more without edges as the declared number asks for."""
    if not edges:
        raise InputError("neither a JSON instance nor a graph, which has a line `u v` or `u,v` for each edge")
    if not mirrored and vertices is None:
        types, agents = _in_order(edge.online for edge in edges), _in_order(edge.offline for edge in edges)
        return _instance(types, agents, edges, mirrored=False)
    names = _in_order(name for edge in edges for name in edge[1:])
    if vertices is not None:
        _require_size(vertices, "the header gives")
        if len(names) > vertices:
            raise InputError(f"the header gives {vertices:,} nodes, but the file has {len(names):,}; correct it")
        names += [f"<isolated {number + 1}>" for number in range(vertices - len(names))]
    return _instance(names, names, edges, mirrored=mirrored)


def _dense(rows: Sequence[Row], sizes: tuple[int, int], symmetry: str) -> list[Edge]:
    """The entries other than 0 of a MatrixMarket array, which lists each column, or its part below the diagonal."""
    height, width, skipped = *sizes, int(symmetry == "skew-symmetric")
    expected = height * (height + 1 - 2 * skipped) // 2 if symmetry in _MIRRORED else height * width
    if len(rows) != expected:
        raise InputError(f"an array of this size has {expected:,} entries, but the file has {len(rows):,}")
    places = ((u, v) for v in range(width) for u in range(v + skipped if symmetry in _MIRRORED else 0, height))
    edges = []
    for row, (online, offline) in zip(rows, places, strict=False):
        try:
            if any(map(float, row.cells)):
                edges.append(Edge(row.line, str(online + 1), str(offline + 1)))
        except ValueError:
            raise InputError(f"line {row.line}: expected a number, found {row}") from None
    return edges


def _matrix_market(banner: str, rows: Sequence[Row], warn: Warn) -> Instance:
    words = banner.casefold().split()
    if len(words) < 4 or words[1] not in ("coordinate", "array") or words[3] not in ("general", *_MIRRORED):
        raise InputError(f"expected a banner like `%%MatrixMarket matrix coordinate pattern general`: {banner[:60]!r}")
    dense, mirrored = words[1] == "array", words[3] in _MIRRORED
    if not rows or len(rows[0].cells) != 3 - dense or not all(map(is_whole, rows[0].cells)):
        place = f"line {rows[0].line}" if rows else "the end"
        raise InputError(f"{place}: expected the size of the matrix, as `rows columns{'' if dense else ' entries'}`")
    height, width, *count = map(whole, rows[0].cells)
    for size in (height, width):
        _require_size(size, "the header gives")
    edges = _dense(rows[1:], (height, width), words[3]) if dense else edges_of(rows[1:], warn, declared=True)
    if count:
        _require_count(count[0], len(edges))
    return _numbered((height, width), edges, mirrored=mirrored)


def _declarations(lines: Sequence[Line]) -> list[Line]:
    """The comments above the first pair of numbers, as a spreadsheet may have padded them."""
    top: list[Line] = []
    for number, text in lines:
        if _STARTS_WITH_PAIR.match(text) or len(top) > 1000:
            break
        if is_comment(text):
            top.append((number, " ".join(re.sub('[",;]', " ", text[:200]).split())))
    return top


def parse_graph(text: str, warn: Warn) -> Instance:
    """Read MatrixMarket, KONECT, SNAP, a list under `% edges vertices`, or plain pairs."""
    if text.count("\n") > MAX_LINES:
        raise InputError(f"a graph may have at most {MAX_LINES:,} lines")
    lines = filled_lines(text)
    top = _declarations(lines)

    def declared(pattern: re.Pattern[str]) -> re.Match[str] | None:
        # The last one counts: the graph's name comes first, and may itself look like a size.
        return next(filter(None, (pattern.fullmatch(comment) for _, comment in reversed(top))), None)

    banner, size, konect, snap = map(declared, (_BANNER, _SIZE, _KONECT, _SNAP_SIZE))
    title_end = next((number for number, comment in top if _BANNER.fullmatch(comment)), 0)
    rows = rows_of([line for line in lines if line[0] > title_end])
    # Some collections keep the banner above `% edges vertices`. That form has no line of sizes, and one direction.
    if banner and not (size and int(size[1]) >= len(rows)):
        return _matrix_market(banner[1], rows, warn)
    edges = edges_of(rows, warn, declared=bool(size or konect or snap))
    mirrored = bool(declared(_SNAP_UNDIRECTED)) or (konect is not None and konect[1].casefold() == "sym")
    if size:
        instance = _numbered((int(size[2]), int(size[3] or size[2])), edges, mirrored=mirrored and bool(size[3]))
        _require_count(int(size[1]), len(edges))
        return instance
    if snap and len(edges) not in range(int(snap[2]), 2 * int(snap[2]) + 1):  # it may list both directions
        _require_count(int(snap[2]), len(edges))
    return _named(edges, mirrored=mirrored, vertices=int(snap[1]) if snap else None)
