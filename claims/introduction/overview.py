"""Section 1: its examples, its summary table, and the formulas with which it sketches the proofs."""

from fractions import Fraction

from claims.families import named, row
from claims.matching.instances import pairs
from claims.model.givens import givens
from claims.model.instances import matching_lps
from verify import at, claim, constant, executed, exhaustive, family, interval, symbolic
from verify.online import rational, type_decomposition


def is_decomposed_into(shares: str, expected: dict[str, str]) -> bool:
    """Whether the shares give exactly these surrogates, each written as its agents' names."""
    law = type_decomposition(named(row(shares)))
    return law == {tuple(agents.split()): rational(Fraction(chance)) for agents, chance in expected.items()}


examples = family(
    "decomposition-examples",
    "The two allocations of the introduction and the one of Figure 1, each with the surrogates that it should give.",
    members=[
        ("0.1 0.2 0.3 0.4", {"a c": "0.2", "b d": "0.4", "c d": "0.4"}),
        ("0.1 0.1 0.1 0.7", {"d": "0.4", "a d": "0.2", "b d": "0.2", "c d": "0.2"}),
        ("0.4 0.3 0.2", {"a b": "0.4", "a c": "0.4", "b <dummy>": "0.2"}),
    ],
)
surrogate_examples = claim(
    "introduction/examples",
    "Type Decomposition gives the surrogate types of the two examples. In Figure 1, eta from 0.2 to 0.4 gives the pair "
    "of agents 1 and 3.",
    paper=at(264),
    checks=exhaustive(examples, "The surrogates are those listed.", lambda example: is_decomposed_into(*example)),
)

SURROGATES = {"alone": "the probability of agent 4 alone", "rest": "that of all surrogates without agent 4"}
CONSERVED = [
    "alone + (p1 + p2 + p3) / 2 == 0.7",
    "alone + p1 + p2 + p3 + rest == 1",
    *(f"0 <= p{k} / 2 <= 0.1" for k in (1, 2, 3)),
    "rest >= 0",
]
fewest_one_way = claim(
    "introduction/unique-decomposition",
    "For the shares 0.1, 0.1, 0.1 and 0.7, agent 4 is drawn alone with probability at least 0.4. Only the printed "
    "distribution gets that low. Here p1, p2 and p3 are the probabilities of its three pairs.",
    paper=at(269),
    checks=[
        interval("alone >= 0.4", CONSERVED, symbols=SURROGATES),
        interval(
            ["p1 == 0.2", "p2 == 0.2", "p3 == 0.2", "rest == 0"], [*CONSERVED, "alone == 0.4"], symbols=SURROGATES
        ),
    ],
)

summary_table = claim(
    "introduction/summary-table",
    "Each of the five ratios beats the earlier result beside it in Table 1. Random order helps, and the non-IID ratios "
    "stay below the known IID ones. The earlier results are taken as printed.",
    paper=at(282),
    checks=interval(
        [
            "0.666 < matching_ratio < 0.716",
            "max(0.696, 0.662, matching_ratio) < random_order_ratio",
            "0.501 < adversarial_ratio",
            "1 - 1/e < adwords_ratio",
            "1 - 1/e < display_ratio < 0.706",
        ]
    ),
    depends_on=[
        "cor:vertex-weighted-matching",
        "cor:vertex-weighted-matching-query-commit",
        "cor:adwords",
        "cor:stochastic-adwords",
        "cor:display-ads",
    ],
)

two_way_rate = claim(
    "introduction/two-way-rate",
    "The rate that the introduction prints is that of Theorem 5.",
    paper=at(308),
    checks=symbolic("exp(-2*y) * (1 + y) == two_way_rate(y)", "y >= 0"),
)

two_way_recurrence = claim(
    "introduction/recurrence",
    "An agent stays unmatched in a step if it is not offered, or if it loses to a partner that is unmatched too.",
    paper=at(335),
    checks=executed(
        pairs,
        givens,
        "matching/two_way",
        "forall t < T. forall j < n. unmatched(range(t + 1), j)"
        " = (1 - sum k < N. pair(t, j, k)) * unmatched(range(t), j)"
        " + sum k < N. pair(t, j, k) * u(range(t), {i | i = j or i = k}) * chance(range(t), k, j)",
    ),
)

square_root = claim(
    "introduction/square-root",
    "By AM-GM, the chance of losing to a partner grows only as the square root of the partner's weight.",
    paper=at(344),
    checks=interval(
        "(b^2 / 2) / (a^2 / 2 + b^2 / 2) <= b / (2*a)",
        ["a > 0", "b > 0"],
        symbols={"a": "the root of w_j", "b": "the root of w_k"},
    ),
)

comparisons = claim(
    "introduction/comparisons",
    "The comparisons of numbers in lines 362 and 393 hold, and the 0.533 of line 558 is 8/15, rounded.",
    paper=at(362),
    checks=interval(["1 - ln(2) < 0.307", "0.73 > 1 - 1/e", "abs(8/15 - 0.533) < 0.0005"]),
)

matching_constraint = claim(
    "eqn:intro-matching-constraint",
    "The LP's solution meets this constraint for every agent and every time.",
    paper=at(371),
    checks=executed(
        matching_lps,
        givens,
        "matching/one_agent",
        "forall j < n. forall t < T + 1."
        " prod s < t. (1 - heavy_f(j, all_types, s)) <= 1 - sum s < t. heavy_x(j, all_types, s)",
    ),
)

one_way_cap = constant(
    "poisson_one_way_cap", "0.36", "the most that large one-way types add to y under Poisson arrivals", line=428
)
poisson_cap = claim(
    "introduction/poisson-cap",
    "The curve by which line 2846 bounds the large one-way types stays below `poisson_one_way_cap`. Only the curve is "
    "checked here, not the Poisson model.",
    paper=at(428),
    checks=interval("adwords_one_way_curve(x) < poisson_one_way_cap", "x >= 0"),
)

small_allocations = claim(
    "introduction/display-baseline",
    "Up to any threshold theta of at most `display_split`, the baseline rate is worth more than `display_ratio` of "
    "the allocation. The introduction gives theta no value.",
    paper=at(480),
    checks=[
        interval("(1 - exp(-y)) / y >= (1 - exp(-theta)) / theta", "0 < y <= theta <= display_split"),
        interval("(1 - exp(-theta)) / theta > display_ratio", "0 < theta <= display_split"),
    ],
)
