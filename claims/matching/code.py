"""Ties the SOCS that socs.thy defines to the code that `run` executes."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

from claims.matching.instances import mixed, of_run, on_all
from claims.matching.runs import Case, Run, rational_weight
from verify import claim, formula
from verify.online import DUMMY, MatchingSocs, trace

LAWS = {
    "fixed": ("matched(range(T), socs)", "ALG(socs)"),
    "random": ("draw past ~ shuffle(T, range(T)). matched(past, socs)", "ALG_in_random_order(socs)"),
}
SIDES = {"defined": "the expected value, or the probability of one set of matched agents", "computed": "the code's"}


def both_laws(run: Run, model: Any, algorithm: Any) -> Iterator[Case]:
    """The expected value and the law of the matched set at the end, in both orders. The dummy is the last agent."""
    agents = [*run.instance.agents, DUMMY]
    for order, (text, mean) in LAWS.items():
        law = trace(run.instance, algorithm, order=order)[-1]  # type: ignore[arg-type]
        yield {"order": order, "defined": model.value(mean), "computed": sum(map(law.value, run.instance.agents))}
        defined: dict[tuple[bool, ...], Any] = {}
        for chance, matched in model.value(text):
            key = tuple(matched(j) for j in range(len(agents)))
            defined[key] = defined.get(key, 0) + chance
        for key in product((False, True), repeat=len(agents)):
            chosen = {agent for agent, is_matched in zip(agents, key, strict=True) if is_matched}
            computed = law.probability(lambda state, chosen=chosen: state.held.keys() == chosen)  # type: ignore[misc]
            yield {"order": order, "matched": sorted(chosen), "defined": defined.get(key, 0), "computed": computed}


def with_rational_weights(run: Run, theory: Any) -> Iterator[Case]:
    model = theory("matching/socs", of_run(run), exp=lambda twice: rational_weight(twice / 2))
    return both_laws(run, model, partial(MatchingSocs, weight=lambda agent, y, time: rational_weight(y)))


def as_run(run: Run, theory: Any) -> Iterator[Case]:
    return both_laws(run, theory("matching/socs", of_run(run)), "socs")


same_law = claim(
    "matching/socs-as-run",
    "In fixed and in random order, the SOCS of the definition and the one that `run` executes give each set of matched "
    "agents the same probability: exactly, with one rational function in place of exp in both, and to 30 digits with "
    "exp itself.",
    checks=[
        *on_all(mixed, formula("defined == computed", symbols=SIDES), with_rational_weights),
        *on_all(mixed, formula("abs(defined - computed) <= 10^-30", symbols=SIDES), as_run),
    ],
)
