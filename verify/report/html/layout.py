"""Places for a graph's boxes: in columns, each claim to the right of all that it rests on."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from itertools import chain

from verify.report.blocks import Graph, Vertex

Arrow = tuple[int, int, bool]
WIDTH, HEIGHT, _BEND = 150, 38, 24
_ACROSS, _DOWN = WIDTH + 2 * _BEND, HEIGHT + 10
_LOOSE_COLUMNS = 4  # for the claims that no arrow touches
_LONGEST_LABEL = 21
_SWEEPS = 3


@dataclass(frozen=True)
class Box:
    vertex: Vertex
    x: int
    y: int

    @property
    def label(self) -> str:
        """The last part of an id says most."""
        title = self.vertex.title
        title = title if len(title) <= _LONGEST_LABEL else re.split(r"[/.:](?=\D)", title)[-1]
        return title if len(title) <= _LONGEST_LABEL else title[: _LONGEST_LABEL - 1] + "…"


@dataclass(frozen=True)
class Drawing:
    width: int
    height: int
    boxes: list[Box]
    arrows: list[tuple[str, int, int, bool]]  # an SVG path, its two boxes, and whether it is solid


def _components(arrows: Sequence[Arrow]) -> list[list[Arrow]]:
    """The arrows of each connected part, the largest first."""
    parts: list[list[Arrow]] = []
    for arrow in arrows:
        touched = [part for part in parts if any(not {a, b}.isdisjoint(arrow[:2]) for a, b, _ in part)]
        parts = [*(part for part in parts if part not in touched), [*chain(*touched), arrow]]
    return sorted(parts, key=len, reverse=True)


def _columns(arrows: Sequence[Arrow]) -> list[list[int]]:
    """Each column is ordered by the mean row of its boxes' neighbours, which untangles most arrows."""
    needs: dict[int, list[int]] = {}
    neighbours: dict[int, list[int]] = {}
    for source, target, _ in arrows:
        needs.setdefault(target, []).append(source)
        neighbours.setdefault(target, []).append(source)
        neighbours.setdefault(source, []).append(target)
    depth: dict[int, int] = {}
    for vertex in TopologicalSorter(needs).static_order():
        depth[vertex] = 1 + max((depth[need] for need in needs.get(vertex, ())), default=-1)
    for vertex in depth.keys() - needs.keys():  # what rests on nothing stands just before its first use
        depth[vertex] = min(depth[user] for user in neighbours[vertex]) - 1
    columns = [sorted(v for v in depth if depth[v] == level) for level in range(max(depth.values(), default=-1) + 1)]
    row = {vertex: place for column in columns for place, vertex in enumerate(column)}
    for column in (columns + columns[::-1]) * _SWEEPS:
        column.sort(key=lambda vertex: sum(row[other] for other in neighbours[vertex]) / len(neighbours[vertex]))
        row |= {vertex: place for place, vertex in enumerate(column)}
    return columns


def _path(source: Box, target: Box) -> str:
    x1, y1, x2, y2 = source.x + WIDTH, source.y + HEIGHT // 2, target.x, target.y + HEIGHT // 2
    if x2 - x1 < _ACROSS:
        return f"M{x1} {y1}C{x1 + _BEND} {y1} {x2 - _BEND} {y2} {x2} {y2}"
    lane, bend = y1 + _DOWN // 2, x2 - _ACROSS + WIDTH  # between two rows, so that it passes behind no box
    start = f"M{x1} {y1}C{x1 + _BEND} {y1} {x1 + _BEND} {lane} {x1 + 2 * _BEND} {lane}"
    return f"{start}H{bend}C{bend + _BEND} {lane} {x2 - _BEND} {y2} {x2} {y2}"


def drawing(graph: Graph) -> Drawing:
    cells: dict[int, tuple[int, int]] = {}
    top = 0
    for columns in map(_columns, _components(graph.arrows)):
        rows = max(map(len, columns))
        for x, column in enumerate(columns):
            cells |= {vertex: (x, top + (rows - len(column)) // 2 + y) for y, vertex in enumerate(column)}
        top += rows
    alone = [vertex for vertex in range(len(graph.vertices)) if vertex not in cells]
    cells |= {vertex: (place % _LOOSE_COLUMNS, top + place // _LOOSE_COLUMNS) for place, vertex in enumerate(alone)}
    boxes = [
        Box(v, 2 + cells[index][0] * _ACROSS, 2 + cells[index][1] * _DOWN) for index, v in enumerate(graph.vertices)
    ]
    arrows = [(_path(boxes[a], boxes[b]), a, b, is_checked) for a, b, is_checked in graph.arrows]
    return Drawing(max(box.x for box in boxes) + WIDTH + 2, max(box.y for box in boxes) + _DOWN, boxes, arrows)
