"""Instances from recipes: a few streams of items, all aimed at one agent, at any number of steps."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from verify.errors import InputError
from verify.online.model.instance import Instance
from verify.online.stress.theorems import Theorem

AGENT, RIVAL = "a", "b"
Shape: TypeAlias = Literal["thin", "rare", "tight"]
Partner: TypeAlias = Literal["rival", "fresh", "nobody"]

_ZERO, _HALF, _ONE = Fraction(0), Fraction(1, 2), Fraction(1)
_FILLER_LOAD = Fraction(4, 5)
_MAX_SHARED_FILLERS = 3  # each doubles the number of states


@dataclass(frozen=True, slots=True)
class Stream:
    """A run of like items that adds `mass` to the agent's y.

    `thin` items are sure, with small shares. `rare` ones are unlikely, with the given `share`. `tight` ones are
    unlikely, with shares that rise to 1 along the boundary of the LP. A tight stream's mass is absolute; the others
    divide the rest of y in proportion to theirs. Streams with `bid` 0 divide 1 - y, as light items of Display Ads.

    Type Decomposition pairs the agent with the `partner`: one lasting rival, a fresh agent each step, or the dummy.
    A tight step also brings its item with the agent and the rival exchanged, `mirror` times as often.
    A `lump` takes one step, however many the instance has.
    """

    shape: Shape
    mass: Fraction
    partner: Partner = "fresh"
    bid: Fraction = _ONE
    share: Fraction = _HALF
    mirror: Fraction = _ZERO
    lump: bool = False


Recipe: TypeAlias = tuple[Stream, ...]


class _Item(NamedTuple):
    chance: Fraction
    share: Fraction
    stream: Stream
    mirrored: bool = False

    @property
    def partner_share(self) -> Fraction:
        if self.stream.partner == "nobody":
            return _ZERO
        return min(self.share, 1 - self.share) if self.stream.partner == "rival" else 1 - self.share

    @property
    def filler_share(self) -> Fraction:
        """What puts the rival's share opposite the agent's."""
        return max(_HALF - self.share, _ZERO) if self.stream.partner == "rival" else _ZERO

    @property
    def load(self) -> Fraction:
        return self.chance * (self.partner_share if self.mirrored else self.share) * self.stream.bid


_Step: TypeAlias = list[_Item]


def _down(number: Fraction | float, grid: int) -> Fraction:
    return Fraction(math.floor(number * grid), grid)


def _counts(recipe: Recipe, steps: int, refinement: int) -> list[int]:
    total = sum(stream.mass for stream in recipe if not stream.lump)
    return [1 if stream.lump else max(round(steps * stream.mass / total), 1) * refinement for stream in recipe]


def _tight(stream: Stream, count: int, copies: int, left: Fraction, grid: int) -> tuple[list[_Step], Fraction]:
    """The stream's steps, last first, and the LP's capacity after it. Each share is what the later items leave."""
    if not stream.bid or stream.mass >= left:
        raise InputError("a tight stream needs a bid, and less mass than the LP has left")
    chance = _down((1 - float(1 - stream.mass / left) ** (1 / (count * copies))) / float(stream.bid), grid)
    if not chance:
        return [], left
    absent, steps = (1 - chance * stream.bid) ** copies, []
    for _ in range(count):
        item = _Item(chance, _down(left * (1 - absent) / (copies * chance * stream.bid), grid), stream)
        mirrored = stream.mirror and stream.partner == "rival"
        steps.append(
            [item, _Item(_down(chance * stream.mirror, grid), item.share, stream, True)][: 2 if mirrored else 1]
        )
        left = _down(left * absent, grid)
    return steps, left


def _even(stream: Stream, mass: Fraction, count: int, grid: int) -> _Item:
    each = mass / count / (stream.bid or 1)
    if stream.shape == "thin":
        return _Item(_ONE, _down(each, grid), stream)
    return _Item(_down(each / stream.share, grid), stream.share, stream)


def _load(runs: Sequence[Sequence[_Step]], copies: int) -> Fraction:
    return sum((item.load for run in runs for step in run for item in step), _ZERO) * copies


def _sure_partner(recipe: Recipe) -> Partner:
    """In random order, all thin streams are one item."""
    return next((stream.partner for stream in recipe if stream.shape == "thin"), "nobody")


def _steps(theorem: Theorem, recipe: Recipe, y: Fraction, counts: Sequence[int], copies: int) -> list[_Step]:
    """All is rounded down, and a last item makes up what that takes from y."""
    grid = 10**12 if theorem.problem == "matching" else 10**6  # only matching is evaluated in balls of fixed length
    runs: list[list[_Step]] = [[] for _ in recipe]
    left = _ONE
    for index, stream in reversed(list(enumerate(recipe))):
        if stream.shape == "tight":
            backwards, left = _tight(stream, counts[index], copies, left, grid)
            runs[index] = backwards[::-1]
    free = y - _load(runs, copies)
    if free < 0:
        raise InputError("the tight streams have more mass than y")
    for index, stream in enumerate(recipe):
        if stream.shape != "tight" and not (stream.shape == "thin" and copies > 1):
            peers = sum(
                other.mass for other in recipe if other.shape != "tight" and bool(other.bid) == bool(stream.bid)
            )
            item = _even(stream, (free if stream.bid else 1 - y) * stream.mass / peers, counts[index] * copies, grid)
            runs[index] = [[item]] * counts[index] if item.chance and item.share else []
    steps, missing = [step for run in runs for step in run], y - _load(runs, copies)
    if copies > 1:  # the idle part of the one step takes the place of sure items
        items = [item for step in steps for item in step]
        idle = 1 - sum((item.chance for item in items), _ZERO)
        thin = Stream("thin", missing, _sure_partner(recipe))
        rest = [_Item(idle, missing / copies / idle, thin)] if idle > 0 else []
        if missing and not rest:
            raise InputError("the recipe needs more steps")
        return [items + rest]
    last = Stream("thin", missing)
    item = _Item(2 * missing, _HALF, last) if theorem.algorithm == "two-way" else _Item(_ONE, missing, last)
    return [*steps, [item]] if missing else steps


def _instance(theorem: Theorem, steps: Sequence[_Step], copies: int) -> Instance:
    fillers: dict[str, Fraction] = {}
    partners: dict[str, Fraction] = {}
    types, chances, allocation = {}, [], []
    for time, step in enumerate(steps, 1):
        filling = sum((item.chance * item.filler_share for item in step), _ZERO) * copies
        needed = math.ceil(filling / _FILLER_LOAD)
        if sum(item.chance for item in step) > 1 or any(item.share > 1 for item in step):
            raise InputError("the recipe needs more steps")
        if needed > _MAX_SHARED_FILLERS:
            raise InputError("the recipe needs too many fillers in one step")
        names = [f"filler{time}" + "'" * k for k in range(needed)]
        fillers |= dict.fromkeys(names, _ONE)
        rows = {}
        for k, item in enumerate(step):
            tag = f"{time}" if len(step) == 1 else f"{time}.{k + 1}"
            partner = RIVAL if item.stream.partner == "rival" else f"partner{tag}"
            own, other = (item.partner_share, item.share) if item.mirrored else (item.share, item.partner_share)
            shares = {AGENT: own, **dict.fromkeys(names, item.filler_share / (needed or 1)), partner: other}
            rows[f"item{tag}"] = row = {agent: share for agent, share in shares.items() if share}
            types[f"item{tag}"] = {agent: item.stream.bid if agent in (AGENT, RIVAL) else _ONE for agent in row}
            partners |= {partner: _ONE} if other else {}
        chances.append({name: item.chance for name, item in zip(rows, step, strict=True)})
        allocation.append(rows)
    return Instance(theorem.problem, {AGENT: _ONE} | fillers | partners, types, chances, allocation, copies)


def build(theorem: Theorem, recipe: Recipe, y: Fraction, steps: int, *, refinement: int = 1) -> Instance:
    """The recipe in about `steps` steps, each cut into `refinement`, with exactly y for `AGENT`.

    In random order the streams become types of one step, since unlike steps are out of exact reach. It is repeated,
    or, if its sure item has a partner, written out with new fillers and fresh partners each time.
    The theorem's hypotheses are not checked here: `measure` does that.
    """
    if steps < 1 or not all(s.mass > 0 and 0 <= s.bid <= 1 and 0 < s.share <= 1 and s.mirror >= 0 for s in recipe):
        raise InputError("steps, masses and shares must be positive, and bids and shares at most 1")
    if theorem.problem == "matching":
        recipe = tuple(replace(stream, bid=_ONE) for stream in recipe)
    if theorem.order == "random":
        copies = max(steps * refinement, 2)
        step = _steps(theorem, recipe, y, [1] * len(recipe), copies)
        if _sure_partner(recipe) == "nobody":
            return _instance(theorem, step, copies)
        return _instance(theorem, step * copies, 1)
    return _instance(theorem, _steps(theorem, recipe, y, _counts(recipe, steps, refinement), 1), 1)
