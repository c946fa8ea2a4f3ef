"""The first half of the proof of Theorem 10, which Theorem 15 shares: lines 1411-1477, and the LP at line 1522."""

from claims.matching import general, recurrences
from claims.matching.guidance import chain
from claims.matching.instances import mixed_in_detail, on_all
from claims.matching.measures import heavy_sets, one_agent_transitions
from claims.matching.notation import masses, meanings, nonnegative
from verify import at, claim, formula, have, induction, interval, step, symbolic, use

singleton = formula(
    "after <= (1 - single - crossing) * before + crossing / 2 * exp(-2*y)",
    symbols=meanings("after single crossing before y"),
)
one_agent = claim(
    "matching/one-agent-step",
    "Lemma 13 for a set of one agent, with Lemma 14 put in for each pair that holds the agent.",
    paper=at(1414),
    states=singleton,
    checks=recurrences.for_one_agent(singleton, general.relaxed.at(inside="0"), general.baseline),
)

SURROGATES = ["single == 2*x - heavy", "crossing == 2*heavy - 2*x + 2*light"]
NEXT = [
    "single_next == 2*x_next - heavy_next",
    "crossing_next == 2*heavy_next - 2*x_next + 2*light_next",
    "heavy_next >= 0",
]
by_type = formula([*SURROGATES, "heavy >= 0"], symbols=meanings("single crossing heavy x light"))
surrogates = claim(
    "matching/heavy-and-light",
    "The probabilities of an agent's surrogates in one step, in terms of its heavy types and its other ones.",
    paper=at(1432),
    states=by_type,
    checks=induction(
        by_type,
        state="single, crossing, heavy, x, light",
        start={"single": 0, "crossing": 0, "heavy": 0, "x": 0, "light": 0},
        inputs={
            "f": "the probability of one more type",
            "mu": "the agent's share of it",
            "one_way": "the probability that it becomes the agent's one-way surrogate",
            "two_way": "the probability that it becomes a pair with the agent",
        },
        step={
            "single": "single + f * one_way",
            "crossing": "crossing + f * two_way",
            "heavy": "heavy + piecewise(mu <= 1/2, 0, f)",
            "x": "x + piecewise(mu <= 1/2, 0, f * mu)",
            "light": "light + piecewise(mu <= 1/2, f * mu, 0)",
        },
        using=[nonnegative.at(quantity="f"), use("lem:type-decomposition-probability")],
        have=[
            # Each new value is defined, whatever else is known.
            have([f"{name}_next == {name}_next" for name in ("heavy", "x", "light")], given=[]),
            have(NEXT[0], given=[SURROGATES[0], "one_way == max(2*mu - 1, 0)"]),
            have(NEXT[1], given=[SURROGATES[1], "two_way == 2 * min(mu, 1 - mu)"]),
            have(NEXT[2], given=["heavy >= 0", "f >= 0"]),
        ],
        invariant=[*SURROGATES, "heavy >= 0"],
    ),
    steps=[
        step(1432, on_all(mixed_in_detail, by_type, one_agent_transitions)),
        step(1434, symbolic("crossing == 2 * (heavy - x) + 2*light", SURROGATES)),
        step(1436, symbolic("crossing == 2*heavy + 4*light - 2*d", SURROGATES, let="d = x + light")),
        step(1443, symbolic("d == single + crossing / 2", SURROGATES, let="d = x + light")),
        step(1449, symbolic("crossing == heavy + 2*light - single", SURROGATES)),
    ],
)

# Q is u - exp(-2y), and the step's allocation is x + light.
LOCAL = ["d = x + light", "c = 1 - heavy - 2*light"]
REWRITTEN = "c * before + (heavy + 2*light - d) * exp(-2*y)"
ONE_STEP = "c * (before - exp(-2*y)) + d * exp(-2*(y + d))"
tail = formula("(1 - d) * exp(-2*y) <= (1 + d) * exp(-2*(y + d))", "1 - d <= (1 + d) * exp(-2*d)", symbols="y")
excess = formula(
    [f"after - exp(-2*(y + d)) <= {ONE_STEP}", "c >= 0", "c <= (1 - heavy) * exp(-2*light)", "heavy <= 1"],
    symbols=meanings("after before y heavy x light"),
    let=LOCAL,
)
excess_step = claim(
    "matching/excess-step",
    "Let Q be u - exp(-2y) for one agent. A step multiplies Q by c = 1 - heavy - 2 light and adds at most d exp(-2y), "
    "with y taken after the step. The factor c lies between 0 and (1 - heavy) exp(-2 light).",
    paper=at(1475),
    states=excess,
    checks=interval(
        excess,
        symbols=meanings("single crossing outside"),
        let=LOCAL,
        using=[
            nonnegative.at(quantity="d"),
            nonnegative.at(quantity="light"),
            use("app:e-2x", a="1", b="1", x="d"),
            tail.at(d="d"),
            singleton,
            by_type,
            masses.at(inside="0", d="d"),
        ],
        have=[
            have("c >= 0", given=[*SURROGATES, "single + crossing + outside == 1", "outside >= 0"]),
            have("heavy <= 1", given=["c >= 0", "light >= 0"]),
            chain(
                "c",
                ("(1 - heavy) * (1 - 2*light)", "heavy >= 0", "light >= 0"),
                ("(1 - heavy) * exp(-2*light)", "heavy <= 1"),
            ),
            chain(
                "after - exp(-2*(y + d))",
                ("(1 - single - crossing) * before + crossing/2 * exp(-2*y) - exp(-2*(y + d))", *singleton.relations),
                ("c * (before - exp(-2*y)) + (1 - d) * exp(-2*y) - exp(-2*(y + d))", *SURROGATES),
                (ONE_STEP, *tail.relations),
            ),
        ],
    ),
    steps=[
        step(
            1458,
            symbolic(
                f"(1 - single - crossing) * before + crossing/2 * exp(-2*y) == {REWRITTEN}",
                SURROGATES,
                symbols="before, y",
                let=LOCAL,
            ),
        ),
        step(
            1461,
            symbolic(
                f"{REWRITTEN} == c * (before - exp(-2*y)) + (1 - d) * exp(-2*y)",
                symbols="before, y, heavy, x, light",
                let=LOCAL,
            ),
        ),
        step(
            1469,
            symbolic(
                "(1 - d) * exp(-2*y) - exp(-2*(y + d)) == ((1 - d) * exp(2*d) - 1) * exp(-2*(y + d))", symbols="y, d"
            ),
        ),
        step(1473, interval("(1 - y) * exp(2*y) <= 1 + y", "0 <= y <= 1")),
        step(1492, interval("1 - heavy - 2*light <= (1 - heavy) * (1 - 2*light)", ["heavy >= 0", "light >= 0"])),
        step(
            1495, interval("(1 - heavy) * (1 - 2*light) <= (1 - heavy) * exp(-2*light)", "heavy <= 1", symbols="light")
        ),
    ],
)

constraint = formula(
    ["absent <= 1 - z", "z <= y"], symbols={**meanings("absent z"), "y": "the agent's whole allocation"}
)
heavy_constraint = claim(
    "matching/heavy-constraint",
    "What Theorems 10 and 15 need of an allocation that satisfies the Stochastic Matching LP: in any set of steps, an "
    "agent gets no more from its heavy types than the probability that one of them arrives.",
    paper=at(1522),
    states=constraint,
    checks=on_all(mixed_in_detail, constraint, heavy_sets),
    depends_on="lp/matching-solution",
)
