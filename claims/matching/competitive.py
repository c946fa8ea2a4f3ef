"""From a rate to a competitive ratio, as in Corollaries 11 and 16: add up over the agents, then compare with the LP."""

from claims.matching.guidance import chain
from claims.matching.notation import AGENT, nonnegative
from verify import Check, Formula, formula, have, induction, proof, use

VALUES = {"alg": "the algorithm's expected value", "opt": "the expected optimum in hindsight"}


def competitive(*ratios: str) -> Formula:
    return formula([f"alg >= {ratio} * opt" for ratio in ratios], symbols=VALUES)


def over_the_agents(statement: Formula, theorem: Formula, chord: Formula, rate: str, *ratios: str) -> Check:
    return induction(
        statement,
        symbols={"lp": "the LP's optimum"},
        state={"alg": VALUES["alg"], "total": "the LP's objective at its solution"},
        start={"alg": 0, "total": 0},
        inputs={"w": "one more agent's weight", **AGENT},
        step={"alg": "alg + w * (1 - u)", "total": "total + w * y"},
        using=[nonnegative.at(quantity="w"), use("lp/matching-solution", "load"), theorem, chord],
        have=[
            have(
                f"alg_next >= {ratio} * total_next",
                have=[
                    chain(
                        f"{ratio} * y",
                        (f"1 - {rate}(y)", f"1 - {rate}(y) >= {ratio} * y"),
                        ("1 - u", f"u <= {rate}(y)"),
                    )
                ],
                given=[f"alg >= {ratio} * total", f"{ratio} * y <= 1 - u", "w >= 0"],
            )
            for ratio in ratios
        ],
        invariant=[f"alg >= {ratio} * total" for ratio in ratios],
        finish=proof(using=[use("lp/matching-solution", "objective"), use("lem:discrete-time-lp-optimality")]),
    )
