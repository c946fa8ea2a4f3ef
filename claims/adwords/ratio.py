"""From the rate to the ratio (Corollary 34): lines 2745-2756."""

from claims.adwords.elementary import times
from claims.adwords.general import rate
from claims.adwords.measuring.instances import measured
from claims.adwords.measuring.solved import each_value, end_to_end, solved
from claims.adwords.notation import about, meanings
from verify import Check, Formula, at, claim, erratum, formula, have, induction, interval, proof, step, symbolic, use

chord = about("y", "1 - adwords_rate(y) >= adwords_ratio * y", "0 <= y <= 1")
from_rate = claim(
    "adwords/ratio-from-rate",
    "For every y up to 1, one minus the rate of Theorem 33 is at least `adwords_ratio` times y.",
    paper=at(2747),
    states=chord,
    checks=interval(chord),
    steps=[
        step(2745, symbolic("1 - adwords_rate(0) == 0")),
        step(2747, interval("1 - adwords_rate(y) >= (1 - adwords_rate(1)) * y", "0 <= y <= 1")),
        step(2747, interval("(1 - adwords_rate(1)) * y > adwords_ratio * y", "0 < y <= 1"), "Strict only for y > 0."),
    ],
    depends_on="app:adwords-general-socs-convergence",
)
strictness_slip = erratum(
    2747,
    "typo",
    "The last inequality is strict, but both sides vanish at y = 0.",
    printed=interval("(1 - adwords_rate(1)) * y > adwords_ratio * y", "0 <= y <= 1"),
    repair=from_rate,
    fix="Write >= for >.",
    affects=from_rate,
)

AGENT = {
    "B": "the agent's budget",
    "value": "its expected value under the AdWords SOCS",
    "worth": "its part of the LP's objective",
}
TOTALS = {
    "alg": "the expected value of rounding the LP's optimal solution",
    "opt": "the expected optimum in hindsight",
}

scaled_back = formula(["value >= B * (1 - u)", "worth <= B * y", "B > 0"], symbols=AGENT | meanings("u, y"))
agent_value = claim(
    "adwords/agent-value",
    "An agent's value is its budget less what is unspent, and its part of the LP's objective is y times its budget.",
    paper=at(837),
    states=scaled_back,
    checks=measured(scaled_back, each_value, solved),
)


def over_the_agents(goal: Formula, ratio: str, theorem: Formula, its_chord: Formula) -> Check:
    """From a rate and its chord to the ratio, adding one agent at a time."""
    return induction(
        goal,
        state={"alg": "the value of the agents so far", "total": "their part of the LP's objective"},
        start={"alg": 0, "total": 0},
        inputs=AGENT | meanings("u, y, X, V"),
        step={"alg": "alg + value", "total": "total + worth"},
        symbols={"lp": "the LP's optimum"},
        have=[
            scaled_back,
            have(
                f"1 - u >= {ratio} * y",
                using=[
                    use("lp/adwords-solution", "load"),
                    use("lp/adwords-solution", "feasible", load="B * X", capacity="B * (1 - V)"),
                    times.at(a="B * X", b="B * (1 - V)", c="1 / B"),
                    theorem,
                    its_chord,
                ],
            ),
            times.at(a=f"{ratio} * y", b="1 - u", c="B"),
        ],
        invariant=f"alg >= {ratio} * total",
        finish=proof(using=[use("lp/adwords-solution", "objective"), use("lem:adwords-lp-optimality")]),
    )


competitive = formula("alg >= adwords_ratio * opt", symbols=TOTALS)
corollary = claim(
    "cor:stochastic-adwords",
    "Rounding the Stochastic AdWords LP's solution with the general SOCS earns `adwords_ratio` of the optimum in "
    "hindsight, when bids are cut to the budget and every arrival counts. The corollary prints 0.634. It does not "
    "speak of running time, which is the subject of Lemma 32.",
    paper=at(2753, 34, "corollary"),
    states=competitive,
    checks=[over_the_agents(competitive, "adwords_ratio", rate, chord), *measured(competitive, end_to_end, solved)],
)
rounded_up = erratum(
    2755,
    "gap",
    "The corollary prints 0.634, and Theorem 33 gives 0.63389. The abstract and line 2747 have 0.6338.",
    printed=interval("1 - adwords_rate(y) >= 0.634 * y", "0 <= y <= 1"),
    repair=from_rate,
    fix="Write 0.6338. Or keep 0.634 and sharpen the proof, as beyond/adwords-ratio does.",
    affects=corollary,
)
