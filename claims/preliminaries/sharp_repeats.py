"""The other families list every step. An instance may instead repeat its steps, which the toolkit handles apart."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from itertools import product

from claims.families import Arrival, Sketch, build, row
from verify import claim, exhaustive, family, formula
from verify.online import (
    AdwordsSocs,
    Algorithm,
    DisplayAdsSocs,
    Instance,
    MatchingSocs,
    Problem,
    Setting,
    evaluate,
    hindsight_optimum,
    loads,
    solve_lp,
)

MENUS: dict[Problem, tuple[str, str]] = {
    "matching": ("1 1", "1 1"),
    "adwords": ("2/3 1/2", "1 4/3"),
    "display-ads": ("1 2", "3 1"),
}


def _members() -> Iterator[Sketch]:
    for (problem, (first, second)), p, q in product(MENUS.items(), row("1/3 1"), row("1/4 1/2")):
        steps = (Arrival(p, row(first), row("1/2 1/4")),), (Arrival(q, row(second), row("1/3 2/3")),)
        yield Sketch(problem, row("1 1" if problem == "display-ads" else "1 2"), steps)


def _socs(setting: Setting) -> Algorithm:
    """A rational function stands in for exp, so that two results can be compared exactly."""
    changed = copy(setting)
    changed.exp = lambda x: 1 / (1 - x)
    if setting.instance.problem == "matching":
        return MatchingSocs(changed)
    return AdwordsSocs(changed) if setting.instance.problem == "adwords" else DisplayAdsSocs(changed)


def _quantities(instance: Instance) -> dict[str, object]:
    found = {"lp": solve_lp(instance, gap=0).lower, "opt": hindsight_optimum(instance)}
    by_agent = {
        "y": loads(instance),
        "fixed order": evaluate(instance, _socs, order="fixed").agents,
        "random order": evaluate(instance, _socs, order="random").agents,
    }
    return {**found, **{f"{name}, {a}": value for name, values in by_agent.items() for a, value in values.items()}}


def both_ways(sketch: Sketch) -> Iterator[dict[str, object]]:
    repeated = _quantities(replace(build(sketch), repeat=2))
    for name, listed in _quantities(build(sketch._replace(steps=sketch.steps * 2))).items():
        yield {"quantity": name, "repeated": repeated[name], "listed": listed}


twice_over = family(
    "repeated-steps",
    "In matching, AdWords and Display Ads: two agents and two unlike steps, run twice over.",
    members=_members,
)
unchanged = formula(
    "repeated == listed",
    symbols={"repeated": "a quantity when the instance repeats its steps", "listed": "the same with each step listed"},
)
repeats = claim(
    "instances/repeated-steps",
    "Repeating the steps is the same as listing them again: for the LP, the optimum in hindsight, and each agent's y "
    "and value under the SOCS, in fixed and in random order. Matching weights are rational here, to compare exactly.",
    checks=exhaustive(twice_over, unchanged, both_ways),
)
