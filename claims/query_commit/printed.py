"""The appendix on lossless simulation as printed: its displays and errata. Corollary 17 is not harmed."""

from itertools import product

from claims.families import Row, Values, named, row
from verify import displays, erratum, exhaustive, family, formula, interval, step, symbolic
from verify.online import probing_orders

LEMMA_47, LOSSLESS, PROBING = "lem:lossless-simulation-polytope", "query-commit/lossless", "query-commit/probing"
PRODUCTS = {"c": "the product of 1 - p over the agents common to S and T", "s": "over S alone", "t": "over T alone"}

vertices = displays(
    LEMMA_47,
    [
        step(3672, symbolic("(xc + xs) + (xc + xt) == xc + (xc + xs + xt)", symbols="xc, xs, xt")),
        step(
            3674,
            interval(
                "c + c*s*t <= c*s + c*t",
                ["xc + xs == 1 - c*s", "xc + xt == 1 - c*t", "xc <= 1 - c", "xc + xs + xt <= 1 - c*s*t"],
                symbols=PRODUCTS,
            ),
            "What two tight sets and the constraints of their intersection and union give.",
        ),
        step(
            3683,
            interval("1 - c * (1 - p) > 1 - c", ["c > 0", "p > 0"]),
            "A tight set less an agent with x = 0 is overloaded, if its other edges are not sure.",
        ),
    ],
)

two_edges = family("two-even-edges", "One vertex with two edges of probability 1/2.", members=[row("1/2 1/2")])


def remembering_types(edges: Row) -> Values:
    """An algorithm takes a and then b if the first vertex has both edges; otherwise it skips it and then takes a.

    The second vertex has both edges surely. The simulation feeds the algorithm the first vertex's real edges.
    """

    def value(first: str | None, present: str) -> int:
        return (first is not None) + (first != ("b" if present == "ab" else "a"))

    equally_likely = "", "a", "b", "ab"
    seen = sum(value("a" if present == "ab" else None, present) for present in equally_likely)
    runs = product(probing_orders({"a": edges[0] * edges[1]}, named(edges)), equally_likely)
    simulated = sum(p * value(next((j for j in order if j in present), None), present) for (p, order), present in runs)
    yield {"alg": simulated / 4, "alg_seen": f"{seen}/4"}


any_algorithm = erratum(
    3632,
    "gap",
    "The simulation keeps the law of each match, but not its joint law with the vertex's edges. So it can lose for an "
    "algorithm that remembers types: one on two vertices gets 5/4, and its simulation 9/8. The SOCS remembers only "
    "who is matched.",
    reads="Any online algorithm is simulated without loss.",
    printed=exhaustive(
        two_edges,
        formula("alg == alg_seen", symbols={"alg": "the simulation's value", "alg_seen": "the algorithm's value"}),
        remembering_types,
    ),
    repair=LOSSLESS,
    fix="Speak only of algorithms whose state is the set of matched agents.",
    affects=LOSSLESS,
)

wrong_set = erratum(
    3637,
    "typo",
    "The product runs over all of J, whatever S is. That polytope has other vertices, so Lemma 47 fails for it.",
    reads="A product over all of J.",
    printed=interval(
        "x <= p",
        ["0 <= p <= 1", "0 <= q <= 1", "0 <= x <= 1 - (1 - p) * (1 - q)"],
        symbols={"x": "a point's only positive entry; no order gives more than p", "p": "its edge", "q": "the other"},
    ),
    repair=LEMMA_47,
    fix="Take the product over j in S.",
    affects=LEMMA_47,
)

too_few_vertices = erratum(
    3644,
    "false statement",
    "The number m is not defined, and line 3662 uses it for |J|. A point can need one vertex more than that.",
    reads="At most m vertices are needed.",
    printed=interval(
        "x * (p - x) == 0", "0 <= x <= p <= 1", symbols={"x": "a point for one agent, whose vertices are 0 and p"}
    ),
    repair=PROBING,
    fix="Write |J| + 1.",
    affects=PROBING,
)

not_strict = erratum(
    3678,
    "false step",
    "The two sides are equal when an edge common to S and T is sure; the proof only arranges p > 0. Line 3683 needs "
    "the same care.",
    reads="A strict inequality between the products.",
    printed=interval("c + c*s*t > c*s + c*t", ["0 <= c < 1", "0 <= s < 1", "0 <= t < 1"], symbols=PRODUCTS),
    repair=[
        interval("c + c*s*t > c*s + c*t", ["0 < c <= 1", "0 <= s < 1", "0 <= t < 1"], symbols=PRODUCTS),
        LEMMA_47,
    ],
    fix="Prove the lemma for p < 1 and pass to the limit, or cite the greedy description of a polymatroid's vertices.",
    affects=LEMMA_47,
)
