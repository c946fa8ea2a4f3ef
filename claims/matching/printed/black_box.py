"""Section 4.2: the displays and errata of the plain reduction. Its statements are in black_box.thy."""

from fractions import Fraction

from claims.constants import stated
from claims.families import Values, as_feasible
from claims.matching.instances import arrival, one_instance, sketch
from claims.model.givens import givens
from verify import (
    at,
    claim,
    clarification,
    constant,
    displays,
    erratum,
    executed,
    exhaustive,
    family,
    formula,
    interval,
    nonincreasing,
    step,
    symbolic,
)
from verify.online import Instance, surrogate_probabilities

THEORY, RATE, SHARE = "matching/black_box", "matching/black-box-rate", "matching/black-box"

black_box_ratio = constant(
    *stated("black_box_ratio"),
    "the ratio of the plain reduction to pairs",
    line=1294,
    value="1 - black_box_rate(1)",
    claim="matching/black-box-ratio-from-rate",
    side="below",
)

shown = displays(
    RATE,
    [
        step(1262, symbolic("pairs / 2 == y - m", "y == m + pairs / 2")),
        step(
            1277,
            symbolic("exp(-m) * (1 + z) * exp(-2*z) == (1 + y - m) * exp(-2*y + m)", symbols="y, m", let="z = y - m"),
        ),
        step(1281, nonincreasing("(1 + x) * exp(-x)", "x", ["0", "inf"])),
        step(1283, symbolic("y - min(y, 1 - ln(2)) == max(y - 1 + ln(2), 0)", "0 <= y <= 1")),
    ],
)

black_box = claim(
    "matching/black-box-ratio-from-rate",
    "The rate of the plain reduction is worth `black_box_ratio` of every fractional allocation.",
    paper=at(1294),
    checks=interval("1 - black_box_rate(y) >= black_box_ratio * y", "0 <= y <= 1"),
    steps=[
        step(1291, symbolic("1 - black_box_rate(0) == 0")),
        step(1294, interval("1 - black_box_rate(y) >= (1 - (1 + ln(2)) * exp(-1 - ln(2))) * y", "0 <= y <= 1")),
        step(1294, interval("(1 - (1 + ln(2)) * exp(-1 - ln(2))) * y > black_box_ratio * y", "0 < y <= 1")),
    ],
    depends_on="app:socs-basic-matching-bound",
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
few_one_way = formula("m <= 1 - ln(2)", symbols={"m": "the agent's allocation from one-way surrogates"})


def one_way_mass(instance: Instance) -> Values:
    steps = surrogate_probabilities(instance)
    yield {"m": sum(p for step in steps for (_, surrogate), p in step.items() if surrogate == ("a",))}


small_is_not_enough = clarification(
    1247,
    "The bound 1 - ln 2 is said to hold when arrivals are nearly Poisson. That needs each step's total "
    "probability to be small, not only each type's, and the bound is then reached only in the limit. Theorem 10 "
    "does not use it.",
    printed=[exhaustive(rare_types, few_one_way, one_way_mass), exhaustive(rare_steps, few_one_way, one_way_mass)],
    repair=SHARE,
    fix="Keep the bound as an assumption, or write 1 - ln 2 + o(1) as each step's total probability tends to 0.",
    affects=SHARE,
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
    reads="The ratio 0.688 needs no assumption.",
    printed=executed(
        much_one_way,
        givens,
        THEORY,
        "1 - calm(0) * two_way_rate(y(range(T), 0) - one_way(T, 0)) >= black_box_ratio * y(range(T), 0)",
    ),
    repair=[SHARE, "cor:vertex-weighted-matching"],
    fix="Drop the sentence. Corollary 11 gives more, with no such assumption.",
    affects=SHARE,
)

one_step = one_instance("matching-one-uneven-step", "One sure step with shares 3/4 and 1/4.", "1: 3/4 1/4")
not_independent = erratum(
    1273,
    "gap",
    "The bound by a product is true, but the reason given is not enough: the two events are not independent, because "
    "a step has only one surrogate. What is refuted here is that independence, not the display.",
    reads="The two probabilities are multiplied, on the ground of independence.",
    printed=executed(one_step, givens, THEORY, "passed_over(0) = calm(0) * never_picked(0)"),
    repair="matching/black-box-product",
    fix="Ruling out the one-way surrogate only makes pairs more likely, and more pairs select more agents.",
    affects=RATE,
)
