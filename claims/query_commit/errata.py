"""What is wrong in the appendix on lossless simulation. Corollary 17 is not harmed."""

from functools import partial

from claims.families import row
from claims.query_commit import simulation
from claims.query_commit.graphs import remembering_types
from claims.query_commit.polytope import vertices, vertices_are_orders
from verify import erratum, exhaustive, family, formula, interval
from verify.online import rational

two_edges = family("two-even-edges", "One vertex with two edges of probability 1/2.", members=[row("1/2 1/2")])
one_edge = family("one-even-edge", "One vertex with one edge of probability 1/2.", members=[row("1/2")])

any_algorithm = erratum(
    3632,
    "gap",
    "The simulation keeps the law of each match, but not its joint law with the vertex's edges. So it can lose for an "
    "algorithm that remembers types: one on two vertices gets 5/4, and its simulation 9/8. The SOCS remembers only "
    "who is matched.",
    printed=exhaustive(
        two_edges,
        formula("alg == alg_seen", symbols={"alg": "the simulation's value", "alg_seen": "the algorithm's value"}),
        remembering_types,
    ),
    repair=simulation.LOSSLESS,
    fix="Speak only of algorithms whose state is the set of matched agents.",
    affects=simulation.LOSSLESS,
)

wrong_set = erratum(
    3637,
    "typo",
    "The product runs over all of J, whatever S is. That polytope has other vertices, so Lemma 47 fails for it.",
    printed=exhaustive(two_edges, simulation.VERTICES, partial(vertices_are_orders, as_printed=True)),
    repair=simulation.LEMMA_47,
    fix="Take the product over j in S.",
    affects=simulation.LEMMA_47,
)

too_few_vertices = erratum(
    3644,
    "false statement",
    "The number m is not defined, and line 3662 uses it for |J|. A point can need one vertex more than that.",
    printed=exhaustive(
        one_edge,
        "With one agent, the midpoint of the polytope is an average of one vertex.",
        lambda edges: (rational(edges[0] / 2),) in vertices(edges),
    ),
    repair=simulation.probing,
    fix="Write |J| + 1.",
    affects=simulation.probing,
)

not_strict = erratum(
    3678,
    "false step",
    "The two sides are equal when an edge common to S and T is sure; the proof only arranges p > 0. Line 3683 needs "
    "the same care.",
    printed=interval("c + c*s*t > c*s + c*t", ["0 <= c < 1", "0 <= s < 1", "0 <= t < 1"], symbols=simulation.PRODUCTS),
    repair=[
        interval("c + c*s*t > c*s + c*t", ["0 < c <= 1", "0 <= s < 1", "0 <= t < 1"], symbols=simulation.PRODUCTS),
        simulation.LEMMA_47,
    ],
    fix="Prove the lemma for p < 1 and pass to the limit, or cite the greedy description of a polymatroid's vertices.",
    affects=simulation.LEMMA_47,
)
