"""Search and kernel together, on statements that are known to be false."""

import json
from contextlib import suppress
from fractions import Fraction

from verify.kernel.reals.terms import Relation, const, var
from verify.prover import decide, prove

from .oracle import UnsureError, mp, random_term, real, value


def test_a_statement_built_to_be_false_is_never_proved(rng, scale):
    """Each fails at a known point: by strictness alone, or by about 1e-30."""
    x, verdicts = var("x"), []
    while len(verdicts) < 30 * scale:
        term, at = random_term(rng, 3, names="x"), Fraction(rng.randrange(-4, 5), 2)
        with suppress(UnsureError):
            if (number := value(term, {"x": at})) is not None:
                exact = isinstance(number, Fraction)
                level = number if exact else Fraction(int(mp.floor(real(number) * 10**30)) + 2, 10**30)
                box = [Relation(const(at - rng.randrange(2)), "<=", x), Relation(x, "<=", const(at + rng.randrange(2)))]
                verdicts.append(decide([Relation(term, ">" if exact else ">=", const(level))], box, timeout=2).verdict)
                assert verdicts[-1] != "proved", (term, at, box)
    assert verdicts.count("refuted") > len(verdicts) / 2


def test_statements_that_fool_libraries(shared):
    for case in map(json.loads, (shared / "cases/never-proved.jsonl").read_text().splitlines()):
        assert prove(case["statement"], case["where"]).verdict in case["expect"].split(" or "), case
