"""Where the search starts, and the small changes that it makes to a recipe."""

import math
from dataclasses import replace
from fractions import Fraction
from random import Random

from verify.online.algorithms.marking import LARGE_BID
from verify.online.stress.recipes import Partner, Recipe, Shape, Stream
from verify.online.stress.theorems import Theorem

SMALL_BID = Fraction(666, 1000)
"""Just too small to mark an item."""

_SLIVER, _HALF, _ONE = Fraction(1, 1000), Fraction(1, 2), Fraction(1)
_MAX_STREAMS = 5
_SHAPES: dict[str, tuple[Shape, ...]] = {"two-way": ("rare",), "ocs": ("thin",), "socs": ("thin", "rare", "tight")}
_BIDS = {"matching": (_ONE,), "adwords": (_ONE, SMALL_BID, LARGE_BID, _HALF), "display-ads": (_ONE, Fraction(0))}


def starts(theorem: Theorem, y: Fraction) -> list[Recipe]:
    """Evenly spread items; under an LP, also followed by as much one-way mass as it allows."""
    shape = _SHAPES[theorem.algorithm][0]
    partner: Partner = "rival" if theorem.problem == "matching" else "fresh"
    plain, tight = Stream(shape, y, partner), min(y, _HALF)
    if theorem.order == "random":
        even = Fraction(math.floor(1000 * min(1 - math.exp(-y), 0.5)), 1000) or y / 2
        endings = Stream("tight", even, "rival", mirror=_ONE), Stream("tight", tight, "rival")
        return [(plain,), *((plain, ending) for ending in endings)]
    heads: list[Recipe] = [(plain,)]
    if theorem.problem == "adwords":
        heads += [(replace(plain, mass=y * k / 10, bid=SMALL_BID), replace(plain, mass=y - y * k / 10)) for k in (5, 7)]
        heads.append((replace(plain, bid=SMALL_BID),))
    if theorem.problem == "display-ads" and y < 1:
        heads.append((replace(plain, mass=(1 - y) / 4, bid=Fraction(0)), plain))
    if theorem.algorithm != "socs":
        return heads
    return heads + [
        (
            *(
                replace(stream, mass=stream.mass * max(1 - mass / y, _SLIVER)) if stream.bid else stream
                for stream in head
            ),
            Stream("tight", mass, partner),
        )
        for head in heads
        for mass in (tight, tight * 5 / 6)
    ]


def _nudged(number: Fraction, random: Random, most: Fraction | None = None) -> Fraction:
    """Three significant digits, a random factor away."""
    moved = Fraction(f"{max(float(number), 1e-6) * math.exp(random.gauss(0, random.choice((0.03, 0.2, 1)))):.3g}")
    return moved if most is None else min(moved, most)


def _changed(theorem: Theorem, stream: Stream, random: Random) -> Stream:
    partners: list[Partner] = ["rival", "fresh"] if theorem.algorithm == "two-way" else ["rival", "fresh", "nobody"]
    options = [replace(stream, mass=_nudged(stream.mass, random)) for _ in range(3)]
    options += [
        replace(stream, partner=random.choice(partners)),
        replace(stream, shape=random.choice(_SHAPES[theorem.algorithm])),
        replace(stream, bid=random.choice(_BIDS[theorem.problem])),
        replace(stream, lump=stream.lump != (theorem.order == "fixed")),
    ]
    if theorem.problem == "adwords":
        options.append(replace(stream, bid=max(_nudged(stream.bid, random, _ONE), Fraction(1, 4))))
    if stream.shape == "rare" and theorem.algorithm == "socs":
        options.append(replace(stream, share=_nudged(stream.share, random, _ONE)))
    if stream.shape == "tight" and stream.partner == "rival":
        options.append(replace(stream, mirror=_nudged(stream.mirror or _HALF, random)))
    return random.choice([option for option in options if option != stream] or options)


def _merged(streams: list[Stream]) -> Recipe:
    """Cutting a stream in two changes nothing but the error of the extrapolation, which the search would chase."""
    merged = streams[:1]
    for stream in streams[1:]:
        if not stream.lump and replace(stream, mass=merged[-1].mass) == merged[-1]:
            merged[-1] = replace(stream, mass=merged[-1].mass + stream.mass)
        else:
            merged.append(stream)
    return tuple(merged)


def neighbour(theorem: Theorem, recipe: Recipe, random: Random) -> Recipe:
    """The recipe with one stream changed, split, moved or dropped; now and then, several such changes."""
    streams = list(recipe)
    index, roll = random.randrange(len(streams)), random.random()
    if roll < 0.15 and len(streams) < _MAX_STREAMS:
        whole = streams[index]
        part = Fraction(f"{float(whole.mass) * random.choice((0.1, 0.5)):.3g}")
        streams[index] = replace(whole, mass=whole.mass - part)
        streams.insert(random.randint(0, len(streams)), _changed(theorem, replace(whole, mass=part), random))
    elif roll < 0.3 and len(streams) > 1:
        stream = streams.pop(index)
        if random.random() < 0.5:
            streams.insert(random.randint(0, len(streams)), stream)
    else:
        streams[index] = _changed(theorem, streams[index], random)
    return neighbour(theorem, tuple(streams), random) if random.random() < 0.3 else _merged(streams)
