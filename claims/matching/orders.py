"""Lemmas for Theorem 15: what happens in one order of the steps, and in its reverse.

The paper averages over random arrival times. Pairing each order with its reverse gives the same bound, and needs no
integral. The paper's own lines are checked as steps of the theorem.
"""

from claims.matching import measures
from claims.matching.fixed_order import peak
from claims.matching.guidance import chain
from claims.matching.heavy_types import constraint, excess
from claims.matching.instances import mixed_in_detail, on_all
from claims.matching.notation import AGENT, meanings, nonnegative
from verify import at, claim, formula, have, induction, interval, proof, step

FACTOR = "h = exp(2*x) * (1 - heavy)"
PASSED_ON = "c * (u - exp(-2*y)) + d * exp(-2*(y + d))"
WHOLE = {"y": "the agent's whole allocation"}
CARRIED = "the sum over the steps of d times the product of h over the later steps"

damped = formula(
    "c * carried * exp(-2*y) <= (1 - heavy) * exp(-2*light) * carried * exp(-2*y)",
    ["c <= (1 - heavy) * exp(-2*light)", "carried >= 0"],
    symbols="y",
)
one_order = formula("u <= exp(-2*y) * (1 + carried)", symbols={**AGENT, "carried": CARRIED})
any_order = claim(
    "matching/one-order",
    "In any one order of the steps, Q is at most exp(-2y) times the sum over the steps of d times the product of "
    "h = exp(2x) (1 - heavy) over the later steps. The weights count the steps that have arrived.",
    paper=at(1644),
    states=one_order,
    checks=induction(
        one_order,
        state="u, y, carried",
        start={"u": 1, "y": 0, "carried": 0},
        inputs=meanings("heavy x light"),
        let=[FACTOR, "d = x + light", "c = 1 - heavy - 2*light"],
        step={"y": "y + d", "carried": "h * carried + d"},
        using=[nonnegative.at(quantity="d"), excess.at(before="u", after="u_next")],
        have=[
            have("carried_next >= 0", given=["carried >= 0", "heavy <= 1", "d >= 0"]),
            damped.at(c="c"),
            chain(
                "u_next - exp(-2*y_next)",
                (PASSED_ON, f"u_next - exp(-2*(y + d)) <= {PASSED_ON}"),
                ("c * exp(-2*y) * carried + d * exp(-2*(y + d))", "c >= 0", "u - exp(-2*y) <= exp(-2*y) * carried"),
                ("exp(-2*y_next) * carried_next", *damped.relations),
            ),
        ],
        invariant=["u - exp(-2*y) <= exp(-2*y) * carried", "carried >= 0"],
    ),
    steps=[step(1518, on_all(mixed_in_detail, one_order, measures.one_order))],
)

TOP = {"top": "the product of the factors h >= 1 of the steps other than t"}
capped = formula("top <= matching_peak(y)", symbols={**TOP, **WHOLE})
large_factors = claim(
    "matching/large-factors",
    "If the allocation satisfies the LP, the factors h >= 1 multiply to at most `matching_peak(y)`.",
    paper=at(1678),
    states=capped,
    checks=induction(
        capped,
        state={**TOP, **meanings("z absent")},
        start={"top": 1, "z": 0, "absent": 1},
        inputs={"x": "the allocation from heavy types in one more step with h >= 1", **meanings("heavy")},
        let=FACTOR,
        step={"top": "top * h", "z": "z + x", "absent": "absent * (1 - heavy)"},
        invariant="top == exp(2*z) * absent",
        finish=proof(
            using=[constraint, peak],
            have=[
                chain(
                    "top",
                    ("exp(2*z) * (1 - z)", "top == exp(2*z) * absent", "absent <= 1 - z"),
                    ("matching_peak(y)", *peak.relations),
                )
            ],
        ),
    ),
)

SIDES = {"earlier": "the product of h over the steps before t", "later": "the same over the steps after t"}
BOUNDED = ["0 <= earlier <= top", "0 <= later <= top", "1 <= top", "earlier + later <= 1 + top"]
both_sides = formula("earlier + later <= 1 + matching_peak(y)", symbols={**SIDES, **WHOLE})
around_a_step = claim(
    "matching/both-sides",
    "Let the allocation satisfy the LP. However the other steps fall before and after a step t, the two products of h "
    "add up to at most 1 + `matching_peak(y)`. This replaces the paper's average over arrival times.",
    paper=at(1713),
    states=both_sides,
    checks=induction(
        both_sides,
        state={**SIDES, **TOP},
        start={"earlier": 1, "later": 1, "top": 1},
        inputs={"x": "one more step's allocation from heavy types", "calm": "its 1 - heavy", "lag": "its time minus t"},
        let="h = exp(2*x) * calm",
        step={
            "earlier": "earlier * piecewise(lag < 0, h, 1)",
            "later": "later * piecewise(lag < 0, 1, h)",
            "top": "top * max(h, 1)",
        },
        using=nonnegative.at(quantity="calm"),
        have=[
            have("h >= 0", given="calm >= 0"),
            formula(
                [
                    "0 <= earlier * piecewise(lag < 0, h, 1) <= top * max(h, 1)",
                    "0 <= later * piecewise(lag < 0, 1, h) <= top * max(h, 1)",
                    "1 <= top * max(h, 1)",
                    "earlier * piecewise(lag < 0, h, 1) + later * piecewise(lag < 0, 1, h) <= 1 + top * max(h, 1)",
                ],
                [*BOUNDED, "h >= 0"],
                symbols="lag",
            ).at(h="h"),
        ],
        invariant=BOUNDED,
        finish=proof(using=capped, given=["earlier + later <= 1 + top", *capped.relations]),
    ),
)

SUMS = {"forward": CARRIED, "backward": "the same in the reverse order", "counted": "the sum of d over those steps"}
two_sums = formula("forward + backward <= counted * (1 + matching_peak(y))", symbols={**SUMS, **WHOLE})
over_the_steps = claim(
    "matching/both-directions",
    "Reversing the order swaps the steps before t with those after it, so the bound for one t adds up over all t.",
    paper=at(1726),
    states=two_sums,
    checks=induction(
        two_sums,
        state=SUMS,
        start={"forward": 0, "backward": 0, "counted": 0},
        inputs={"d": "the allocation in one more step t", **SIDES},
        step={"forward": "forward + d * later", "backward": "backward + d * earlier", "counted": "counted + d"},
        using=[nonnegative.at(quantity="d"), both_sides],
        invariant=two_sums.relations,
    ),
)

paired = formula(
    "(first + second) / 2 <= random_order_rate(y)",
    "0 <= y <= 1",
    symbols={"first": "the agent's u in one order", "second": "its u in the reverse order", **WHOLE},
)
with_its_reverse = claim(
    "matching/order-and-reverse",
    "If the allocation satisfies the LP, the rate of Theorem 15 already holds for a fair choice between any one order "
    "and its reverse. The paper does not claim this much.",
    paper=at(1742),
    states=paired,
    checks=interval(
        paired,
        symbols={name: SUMS[name] for name in ("forward", "backward")},
        using=[
            one_order.at(u="first", carried="forward"),
            one_order.at(u="second", carried="backward"),
            two_sums.at(counted="y"),
        ],
        have=[
            chain(
                "(first + second) / 2",
                (
                    "exp(-2*y) * (1 + (forward + backward) / 2)",
                    "first <= exp(-2*y) * (1 + forward)",
                    "second <= exp(-2*y) * (1 + backward)",
                ),
                (
                    "exp(-2*y) * (1 + y * (1 + matching_peak(y)) / 2)",
                    "forward + backward <= y * (1 + matching_peak(y))",
                ),
                ("random_order_rate(y)",),
            )
        ],
    ),
    steps=[step(1742, on_all(mixed_in_detail, paired, measures.order_and_reverse))],
)

PAIRED_TOTAL = "the sum over the orders of the mean u of an order and its reverse"
mean = formula(
    ["u == total / count", "count >= 1"],
    symbols={"u": "the agent's u in random order", "count": "the number of orders", "total": PAIRED_TOTAL},
)
averaged = claim(
    "matching/average-over-orders",
    "A run in random order is a run in a fixed order that is drawn uniformly, since the weights count only the steps "
    "that have arrived, and the reverse of a uniform order is uniform. It is checked as an exact equality, with "
    "rational weights in place of e^(2y).",
    paper=at(1624),
    states=mean,
    checks=on_all(mixed_in_detail, mean, measures.all_orders),
)
