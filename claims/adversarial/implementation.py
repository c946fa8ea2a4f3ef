"""`balance-ocs`, which `run` offers for the paper's prices, has a table for beta and a floating-point threshold.

So it is not the algorithm of Lemma 35. It meets that lemma's key inequality all the same, for the explicit rate.
"""

from claims.adversarial.instances import Values, adversarial_items
from claims.adversarial.printed.prices import each_bid, every_allocation
from verify import at, claim, displays, exhaustive, family, formula, property_check, step
from verify.online import Instance, evaluate, hindsight_optimum

KEPT = "(1 - balance_rounding)"
PRICES = {
    "area": "1 - e^-y `ocs_majorant`(y) - the integral of the table's beta up to the agent's y, or a bound below that",
    "beta": "the table's beta at that y, or a bound below it",
}

table = family(
    "price-table",
    "The one table of prices that the toolkit uses, enclosed on short ranges that cover every y >= 0.",
    members=["the table of prices"],
)
balanced_split = formula(
    [f"area + {KEPT} * beta >= balance_ratio", "area >= 0", "beta >= 0", "decay > 0"],
    symbols={**PRICES, "decay": "-beta'/beta"},
)
table_is_good = claim(
    "balance/price-table",
    "The toolkit's table of prices falls, and splits the gain so that line 4178 holds with `balance_ratio` for "
    "Gamma, as an inequality. It is checked at the ends of short ranges that cover every y >= 0, for bounds that are "
    "concave on each range. That they are bounds, and concave, is argued by hand in prices.py.",
    paper=at(4178),
    states=balanced_split,
    checks=exhaustive(table, balanced_split, every_allocation),
)

item_gain = formula(
    f"gain >= {KEPT} * bid * beta",
    "bid >= 0",
    symbols={
        "gain": "the item's gain under the table's prices",
        "bid": "an agent's bid",
        "beta": "the table's beta at the final y",
    },
)
threshold = formula(
    [f"taken >= {KEPT} * offer", "given == 1"],
    symbols={
        "taken": "bid times price, after the item, of an agent that got some of it",
        "offer": "the same for any agent that bids on it",
        "given": "the sum of the item's shares",
    },
)
water_filling = claim(
    "balance/threshold",
    "The toolkit's Balance hands out each item that has a bid in full, to agents whose bid times price is the largest "
    "up to `balance_rounding`. So line 4159 holds up to that error.",
    paper=at(4134),
    states={"gain": item_gain, "threshold": threshold},
    checks=[
        check(adversarial_items, part, each_bid)
        for part in (item_gain, threshold)
        for check in (exhaustive, property_check)
    ],
)


def against_optimum(instance: Instance) -> Values:
    yield {"alg": evaluate(instance, "balance-ocs").value, "opt": hindsight_optimum(instance)}


at_the_ceiling = formula(
    "alg >= ocs_ceiling * opt", symbols={"alg": "the expected value of `balance-ocs`", "opt": "the optimum"}
)
corollary_37 = displays(
    "cor:adwords",
    step(
        3007,
        [check(adversarial_items, at_the_ceiling, against_optimum) for check in (exhaustive, property_check)],
        "Measured on the toolkit's Balance with the paper's prices, whose Gamma is at most `ocs_ceiling`.",
    ),
)
