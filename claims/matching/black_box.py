"""Section 4.2: the plain reduction to the two-way SOCS, and its ratio 0.688."""

from fractions import Fraction

from claims.matching import ratios
from claims.matching.black_box_measures import one_way_mass, outcomes, pairs_alone, two_events
from claims.matching.guidance import chain
from claims.matching.instances import arrival, as_feasible, mixed, on_all, one_instance, sketch
from claims.matching.notation import AGENT, nonnegative
from verify import (
    at,
    claim,
    erratum,
    exhaustive,
    family,
    formula,
    induction,
    interval,
    nonincreasing,
    proof,
    step,
    symbolic,
)

EVENTS = {
    "u": AGENT["u"],
    "calm": "the probability that its one-way surrogate never arrives",
    "unselected": "the probability that the two-way SOCS never selects it",
}
ONE_WAY = {"m": "its allocation from one-way surrogates"}

product_bound = formula("u <= calm * unselected", symbols=EVENTS)
exactly = formula("u == calm * conditional", symbols={**EVENTS, "conditional": "the second given the first"})
two_ways_to_match = claim(
    "matching/black-box-product",
    "In the plain reduction an agent stays unmatched with at most the product of the probabilities of its two ways to "
    "be missed. The two are often equal, so this is checked exactly, with rational weights in place of e^(2y).",
    paper=at(1273),
    states=product_bound,
    checks=on_all(mixed, product_bound, two_events),
    steps=[step(1266, exhaustive(mixed, exactly, two_events))],
)

two_way_bound = formula(
    "unselected <= two_way_rate(y - m)", symbols={"unselected": EVENTS["unselected"], "y": AGENT["y"], **ONE_WAY}
)
pairs_only = claim(
    "matching/black-box-pairs",
    "Theorem 5 applies to the pairs that the plain reduction hands to the two-way SOCS.",
    paper=at(1277),
    states=two_way_bound,
    checks=on_all(mixed, two_way_bound, pairs_alone),
    depends_on="thm:stochastic-ocs",
)

FEW_ONE_WAY = ["0 <= m <= y", "m <= 1 - ln(2)"]
BOUND = "(1 + y - m) * exp(-2*y + m)"
rate = formula("u <= black_box_rate(y)", FEW_ONE_WAY, symbols={**AGENT, **ONE_WAY})
black_box_rate = claim(
    "matching/black-box-rate",
    "If one-way surrogates bring an agent at most 1 - ln 2, the plain reduction leaves it unmatched with probability "
    "at most `black_box_rate(y)`.",
    paper=at(1285),
    states=rate,
    checks=[
        induction(
            rate,
            symbols={"unselected": EVENTS["unselected"]},
            state={"calm": EVENTS["calm"], **ONE_WAY},
            start={"calm": 1, "m": 0},
            inputs={"f": "the probability of the one-way surrogate in one more step"},
            step={"calm": "calm * (1 - f)", "m": "m + f"},
            using=nonnegative.at(quantity="calm"),
            have=[chain("calm_next", ("calm * exp(-f)", "calm >= 0"), ("exp(-m_next)", "calm <= exp(-m)"))],
            invariant="calm <= exp(-m)",
            finish=proof(
                using=[
                    product_bound,
                    nonnegative.at(quantity="unselected"),
                    two_way_bound,
                ],
                have=[
                    chain(
                        "u",
                        ("calm * unselected", *product_bound.relations),
                        ("exp(-m) * unselected", "calm <= exp(-m)", "unselected >= 0"),
                        (BOUND, "unselected <= two_way_rate(y - m)"),
                        ("black_box_rate(y)", *FEW_ONE_WAY),
                    )
                ],
            ),
        ),
        *on_all(mixed, rate, outcomes),
    ],
    steps=[
        step(1262, symbolic("pairs / 2 == y - m", "y == m + pairs / 2")),
        step(1277, symbolic(f"exp(-m) * (1 + z) * exp(-2*z) == {BOUND}", symbols="y, m", let="z = y - m")),
        step(1281, nonincreasing("(1 + x) * exp(-x)", "x", ["0", "inf"])),
        step(1283, symbolic("y - min(y, 1 - ln(2)) == max(y - 1 + ln(2), 0)", "0 <= y <= 1")),
    ],
    depends_on="lem:match-rate-conservation",
)

share = formula("1 - u >= black_box_ratio * y", [*FEW_ONE_WAY, "0 <= y <= 1"], symbols={**AGENT, **ONE_WAY})
black_box_share = claim(
    "matching/black-box",
    "If one-way surrogates bring an agent at most 1 - ln 2, the plain reduction matches it with probability at least "
    "`black_box_ratio` times its allocation.",
    paper=at(1237),
    states=share,
    checks=interval(
        share, using=[rate, ratios.black_box_chord], given=[*rate.relations, *ratios.black_box_chord.relations]
    ),
)

RARE, WHOLE = Fraction(1, 100), (Fraction(1),)
rare_steps = family(
    "matching-rare-steps",
    "One agent and 69 steps of probability 1/100, with the shares (99/100)^(t - 1).",
    members=["69 steps"],
    evaluate=lambda _: as_feasible(sketch([(arrival(RARE, ((1 - RARE) ** t,)),) for t in range(69)])),
)
rare_types = family(
    "matching-rare-types",
    "One agent, which gets all of one step with 100 types of probability 1/100.",
    members=["100 types"],
    evaluate=lambda _: as_feasible(sketch([(arrival(RARE, WHOLE),) * 100])),
)
few_one_way = formula("m <= 1 - ln(2)", symbols=ONE_WAY)
small_is_not_enough = erratum(
    1247,
    "false statement",
    "Rare types alone do not make the arrivals nearly Poisson, as the sentence wants: one step can hold many of them. "
    "And with rare steps the bound 1 - ln 2 holds only in the limit. Theorem 10 does not use it.",
    printed=[exhaustive(rare_types, few_one_way, one_way_mass), exhaustive(rare_steps, few_one_way, one_way_mass)],
    repair=black_box_share,
    fix="Keep the bound as an assumption, or write 1 - ln 2 + o(1) as each step's total probability tends to 0.",
    affects=black_box_share,
)

much_one_way = one_instance(
    "matching-much-one-way",
    "Four steps that satisfy the LP and give a the allocation 1, of which 9/20 is one-way.",
    *("1/5: 1 0", "1/4: 4/5 1/5", "1/2: 3/5 2/5", "1: 3/10 7/10"),
)
unconditional = erratum(
    1248,
    "gap",
    "No proof is given that the ratio holds without the bound 1 - ln 2, and the sketch does not give it, even with "
    "its exact product. This refutes the sketch's bound, not the ratio, for which no counterexample is known.",
    printed=exhaustive(
        much_one_way,
        formula("1 - calm * two_way_rate(y - m) >= black_box_ratio * y", symbols="calm, y, m"),
        one_way_mass,
    ),
    repair=[black_box_share, "cor:vertex-weighted-matching"],
    fix="Drop the sentence. Corollary 11 gives more, with no such assumption.",
    affects=black_box_share,
)

one_step = one_instance("matching-one-uneven-step", "One sure step with shares 3/4 and 1/4.", "1: 3/4 1/4")
not_independent = erratum(
    1273,
    "gap",
    "The bound by a product is true, but the reason given is not enough: the two events are not independent, because "
    "a step has only one surrogate. What is refuted here is that independence, not the display.",
    printed=exhaustive(one_step, formula("u == calm * unselected", symbols=EVENTS), two_events),
    repair=two_ways_to_match,
    fix="Ruling out the one-way surrogate only makes pairs more likely, and more pairs select more agents.",
    affects=black_box_rate,
)
