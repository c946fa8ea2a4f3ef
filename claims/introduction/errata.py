"""Where the introduction says something other than the sections that it describes."""

from fractions import Fraction
from functools import partial

from claims.families import Arrival, Sketch, Values, only, row
from claims.introduction.overview import poisson_cap
from verify import clarification, erratum, exhaustive, formula, interval
from verify.online import AdwordsSocs, Instance, evaluate

tightness = clarification(
    311,
    "The introduction says that an instance attains the rate g(y). Line 1216 explains that this is meant in the "
    "limit of many steps.",
    repair="thm:two-way-optimality",
    fix="Write: with probability at least g(y) - epsilon.",
)

weight = erratum(
    330,
    "typo",
    "The weight w_j is defined by itself, as e^(2 w_j).",
    reads="The weight is e^(2 w_j).",
    fix="Write e^(2 y_j), as in line 319.",
)

at_two_thirds = only(
    "two-bids-of-two-thirds",
    "Two sure items are split evenly between an agent that bids exactly 2/3 of its budget and one that bids nothing.",
    Sketch("adwords", row("1 1"), ((Arrival(Fraction(1), row("2/3 0"), row("1/2 1/2")),),) * 2),
)


def under_both_thresholds(instance: Instance) -> Values:
    """On this instance, any threshold above 2/3 acts as the strict one does."""
    strict = partial(AdwordsSocs, large_bid=Fraction(3, 4))
    yield {"boxed": evaluate(instance, "socs").value, "strict": evaluate(instance, strict).value}


threshold = erratum(
    399,
    "typo",
    "Here a bid of exactly 2/3 of the budget is small, and in Section 5 it is large. The two algorithms differ.",
    reads="A bid is small up to and including 2/3 of the budget.",
    printed=exhaustive(
        at_two_thirds,
        formula("boxed == strict", symbols={"boxed": "the value under Section 5's rule", "strict": "under this one"}),
        under_both_thresholds,
    ),
    repair="adwords/two-way-box",
    fix="Call a bid large from 2/3 of the budget on.",
)

ARRIVALS = {"mass": "the expected number of arrivals of the type", "x": "the agent's part of them"}
sets_of_types = clarification(
    417,
    "The introduction's constraint takes a set of types over all steps, where the LP of line 2623 takes any set "
    "of steps and types. The two agree when each step has types of its own, as line 602 allows. Without that, the"
    " constraint would not give the cap of line 428.",
    printed=interval("x <= poisson_one_way_cap", ["0 <= x <= mass", "x <= 1 - exp(-mass)"], symbols=ARRIVALS),
    repair=[interval("2*x - mass <= poisson_one_way_cap", ["mass >= 0", "x <= 1 - exp(-mass)"]), poisson_cap],
    fix="Let the constraint range over sets of (step, type) pairs. It then applies to just the steps in which the "
    "agent gets over half, where the one-way part is 2x - mass.",
)
