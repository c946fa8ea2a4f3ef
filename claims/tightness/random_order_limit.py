"""In random order, no bound on single agents reaches 0.70627."""

from collections.abc import Iterator
from fractions import Fraction

from claims.families import subsets
from verify import claim, exhaustive, family, formula, interval
from verify.online import Instance, MatchingSocs, evaluate, loads, violated_constraint

RARE, SHARE, THIN = "0.693", "0.72139", "0.307"
SHUFFLED_UP_TO = 4


def instance_of(steps: int) -> Instance:
    """The agents a and b, and between them a filler for each step, which puts their tiny shares opposite each other."""
    rare, share, one = Fraction(RARE) / steps, Fraction(SHARE), Fraction(1)
    tiny = Fraction(THIN) / steps / (1 - 2 * rare)
    fillers = [f"filler{t}" for t in range(steps)]
    shares = [
        {
            "for a": {"a": share, "b": 1 - share},
            "for b": {"a": 1 - share, "b": share},
            filler: {"a": tiny, filler: one / 2 - tiny, "b": tiny},
        }
        for filler in fillers
    ]
    types = {item: dict.fromkeys(row, one) for step in shares for item, row in step.items()}
    chances = [{"for a": rare, "for b": rare, filler: 1 - 2 * rare} for filler in fillers]
    return Instance("matching", dict.fromkeys(["a", *fillers, "b"], one), types, chances, shares)


def the_agent(steps: int) -> Iterator[dict[str, object]]:
    """By name, the evaluator sees that the order does not matter. Given the class, it goes through every order."""
    instance = instance_of(steps)
    value = evaluate(instance, MatchingSocs if steps <= SHUFFLED_UP_TO else "socs", order="random").agents["a"]
    broken = int(violated_constraint(instance) is not None)
    yield {"n": steps, "value": value, "y": loads(instance)["a"], "broken": broken}


lengths = family(
    "two-equal-rivals",
    "The instance of `tightness/random-order-limit` with 3 to 6, 20 and 200 steps (and 2,000 if thorough).",
    members=lambda longer: [3, 4, 5, 6, *longer],
    size=(20, 200),
    thorough=(20, 200, 2000),
)

# A step holds a in a pair with probability 2 paired/n, and alone with probability (1 - paired)/n.
LET = [
    f"paired = 2 * {RARE} * (1 - {SHARE}) + {THIN}",
    "power(rate, n) = exp(n * log(1 - rate/n))",
    "matched(n) = 1 - (power(1 + paired, n) - paired * power(2, n)) / (1 - paired)",
]
MILLION = "10^6"
# The probability and the allocation of each of a's three types, summed over the steps.
TYPES = [(RARE, f"{RARE} * {SHARE}"), (RARE, f"{RARE} * (1 - {SHARE})"), (f"{MILLION} - 2 * {RARE}", THIN)]


def constraint(chosen: tuple[tuple[str, str], ...]) -> str:
    mass, load = (" + ".join(column) for column in zip(*chosen, strict=True))
    return f"{load} <= 1" if chosen == tuple(TYPES) else f"{load} <= 1 - power({mass}, {MILLION})"


closed_form = formula(
    ["abs(value - matched(n)) <= 10^-30", "y == 1", "broken == 0"],
    symbols={
        "n": "the number of steps",
        "value": "the probability that the SOCS matches a in random order",
        "y": "the allocation to a",
        "broken": "1 if the allocation breaks a constraint of the LP, else 0",
    },
    let=LET,
)
limit = claim(
    "tightness/random-order-limit",
    "On an instance of a million steps that satisfies the LP, the SOCS in random order matches an agent with y = 1 "
    "with probability below 0.70627. So no rate for this algorithm gives that ratio. This limits bounds on single "
    "agents, and not the competitive ratio.",
    beyond=True,
    proof=f"In each of n steps, two types of probability {RARE}/n split an item between a and b, with the share "
    f"{SHARE} for one or the other. A third type brings tiny shares that make y = 1. The two are paired only with each "
    "other, and always at equal y. So in any order a linear recurrence, for a being free and for both being free, "
    "gives `matched(n)`. That closed form is compared with exact evaluation on shorter instances, and enclosed for a "
    "million steps. By the inequality of the means, the LP needs checking only for the sets that take the same types "
    "in every step; b is like a, and a filler has one type.",
    checks=[
        exhaustive(lengths, closed_form, the_agent),
        interval([f"matched({MILLION}) < 0.70627", *map(constraint, subsets(TYPES))], let=LET),
    ],
)
