"""The LP caps what large one-way types can bring: lines 2758-2863, in the proof of Theorem 33."""

from claims.adwords.elementary import both_smaller, times
from claims.adwords.measuring.instances import measured, one_agent, rare_steps
from claims.adwords.measuring.runs import each_agent, each_offer, each_step
from claims.adwords.notation import about, meanings
from verify import at, claim, formula, have, induction, interval, over_time, step, symbolic

LP_CONSTRAINT = "X <= 1 - V"
LIGHT_STEPS = "qmax <= adwords_step_cut"

from_shares = formula(
    [
        "(one + two/2) * b == x * b",
        "one * b == max(2*x - f, 0) * b",
        "two/2 * b == (x - max(2*x - f, 0)) * b",
    ],
    symbols={
        "x": "the LP's variable for a type in a step",
        "f": "the type's probability",
        "b": "the agent's bid",
        "one": "the probability of its one-way surrogate",
        "two": "the probability of its two-way surrogates with the agent",
    },
)
critical_range = about("fC, dq, qmax", ["adwords_large_bid * fC <= dq <= fC", "0 <= fC <= 1", "0 <= dq <= qmax"])
critical_load = about("d1, d2, dq, dX", ["d1 <= 2*dX - dq", "0 <= dq <= d1 + 2*d2", "d1 >= 0", "d2 >= 0"])
next_unspent = about(
    "V, N, V_next, N_next, fC, dq", ["V_next >= N_next >= (1 - fC) * N", "V_next >= (1 - fC) * V + (fC - dq) * N"]
)
exactly = about("V, N, V_next, N_next, fC, dq", ["N_next == (1 - fC) * N", "V_next == (1 - fC) * V + (fC - dq) * N"])
one_step = claim(
    "adwords/critical-step",
    "Only critical types have large one-way surrogates, and two critical arrivals use up the budget. A step's "
    "critical types are taken together, as the erratum at line 2773 requires.",
    paper=at(2767),
    states={"range": critical_range, "load": critical_load, "unspent": next_unspent},
    checks=[
        check
        for part in (critical_range, critical_load, next_unspent, exactly)
        for check in measured(part, each_step, one_agent)
    ],
    steps=[
        step(2762, measured(from_shares, each_offer, one_agent)),
        step(2784, measured(about("d1, dq, dX", "d1 == 2*dX - dq"), each_step, one_agent)),
        step(2797, symbolic("f * (1 - b) == f - q", symbols="f, b", let="q = f * b")),
        step(2802, interval("q / b <= 3/2 * q", ["q >= 0", "b >= adwords_large_bid"])),
    ],
    depends_on="lem:type-decomposition-probability",
)

sums = about("yL1, X, q, S, Q", ["yL1 <= 2*X - q", "q >= 0", "0 <= S <= 4*Q"])
critical_sums = claim(
    "adwords/critical-sums",
    "Summed over the steps, large one-way types bring at most 2X - q, and S is at most 4Q.",
    paper=at(2837),
    states=sums,
    checks=induction(
        sums,
        state="yL1, X, q, S, Q",
        start={"yL1": 0, "X": 0, "q": 0, "S": 0, "Q": 0},
        inputs=meanings("d1, d2, dq, dX"),
        step={"yL1": "yL1 + d1", "X": "X + dX", "q": "q + dq", "S": "S + dq^2", "Q": "Q + (d1 + d2)^2"},
        using=[critical_load, both_smaller.at(a="dq", b="2 * (d1 + d2)", c="dq", d="2 * (d1 + d2)")],
        invariant=sums.relations,
    ),
)

log_bound = formula("1 - x >= exp(-x - x^2)", "0 <= x <= adwords_log_range")
light_step = formula(
    "(1 - 3/2*z) * (1 + A) + z/2 >= exp(-3/2*z - 9/4*z^2) * (1 + A + z/2 + 3/4*z^2)",
    ["0 <= z <= adwords_step_cut", "A >= 0"],
)
one_light_step = claim(
    "adwords/light-step",
    "A step with q^t = z up to `adwords_step_cut` keeps the lower bound on the unspent budget in its form.",
    paper=at(2814),
    states=light_step,
    checks=interval(
        light_step,
        using=[
            log_bound.at(x="3/2*z"),
            times.at(a="exp(-3/2*z - (3/2*z)^2)", b="1 - 3/2*z", c="1 + A + z/2 + 3/4*z^2"),
        ],
    ),
    steps=[
        step(2816, interval("1 - 3/2*q >= exp(-3/2*q - 9/4*q^2)", "0 <= q <= adwords_step_cut")),
        step(2822, interval("q / (1 - 3/2*q) >= q + 3/2*q^2", "0 <= q <= adwords_step_cut")),
    ],
)

floor = about("V, q, S, qmax", "V >= (1 + q/2 + 3/4*S) * exp(-3/2*q - 9/4*S)", LIGHT_STEPS)
capacity = claim(
    "adwords/critical-capacity",
    "If no q^t exceeds `adwords_step_cut`, the critical arrivals leave much of the budget unspent.",
    paper=at(2828),
    states=floor,
    checks=[
        induction(
            floor,
            state=meanings("V, N, q, S"),
            start={"V": 1, "N": 1, "q": 0, "S": 0},
            inputs=meanings("fC, dq"),
            step={"q": "q + dq", "S": "S + dq^2"},
            let=["E = exp(-3/2*q - 9/4*S)", "A = q/2 + 3/4*S", "loss = exp(-3/2*dq - 9/4*dq^2)"],
            have=[
                critical_range,
                have(
                    "(1 - fC) * N >= loss * E",
                    using=[log_bound.at(x="3/2*dq"), both_smaller.at(a="E", b="N", c="loss", d="1 - fC")],
                ),
                have(
                    "(1 - fC) * V + (fC - dq) * N >= loss * E * (1 + A + dq/2 + 3/4*dq^2)",
                    using=[
                        times.at(a="fC", b="3/2*dq", c="V - N"),
                        times.at(a="(1 + A) * E", b="V", c="1 - 3/2*dq"),
                        times.at(a="E", b="N", c="dq/2"),
                        light_step.at(z="dq", A="A"),
                        times.at(a="loss * (1 + A + dq/2 + 3/4*dq^2)", b="(1 - 3/2*dq) * (1 + A) + dq/2", c="E"),
                    ],
                ),
                next_unspent,
            ],
            invariant=["V >= N", "N >= E", "V >= (1 + A) * E", "q >= 0", "S >= 0"],
        ),
        *measured(floor, each_agent, one_agent, rare_steps),
    ],
    steps=[
        step(
            2807,
            interval(
                "(1 - f) * V + (f - q) * N >= (1 - 3/2*q) * V + q/2 * N",
                ["f <= 3/2*q", "V >= N"],
                using=times.at(a="f", b="3/2*q", c="V - N"),
            ),
            "Raising one step's f to 3q/2; V and N are for the other steps.",
        ),
        step(
            2810,
            over_time(
                "prod(1 - 3/2*q[t], t, 1, T) + sum(q[t] * prod(1 - 3/2*q[s], s, 1, T, s != t), t, 1, T) / 2"
                " == (1 + sum(q[t] / (1 - 3/2*q[t]), t, 1, T) / 2) * prod(1 - 3/2*q[t], t, 1, T)",
                "0 <= q[t] <= adwords_step_cut",
            ),
        ),
    ],
)

peak = formula("adwords_one_way_curve(x) < adwords_one_way_cap", "x >= 0")
one_way_peak = claim(
    "adwords/one-way-peak",
    "With infinitesimal steps, large one-way types bring less than `adwords_one_way_cap`.",
    paper=at(2846),
    states=peak,
    checks=[
        interval(peak),
        interval("adwords_one_way_curve(x) <= adwords_one_way_curve(0.3820644) + 0.0000001", "x >= 0"),
    ],
)

cap = about("yL1, S, X, V, qmax", "yL1 <= adwords_one_way_cap + 3/2 * S", [LP_CONSTRAINT, LIGHT_STEPS])
one_way_cap = claim(
    "adwords/one-way-bound",
    "If the LP's constraint holds on the critical pairs and no q^t exceeds `adwords_step_cut`, large one-way types "
    "bring at most `adwords_one_way_cap` + 3S/2.",
    paper=at(2852),
    states=cap,
    checks=[
        interval(cap, symbols=meanings("q, Q"), using=[sums, floor, peak.at(x="q/2 + 3/4*S")]),
        *measured(cap, each_agent, one_agent, rare_steps),
    ],
    steps=[
        step(
            2861,
            interval(
                about("yL1, S, X, V, qmax, Q", "yL1 <= adwords_one_way_cap + 6*Q", [LP_CONSTRAINT, LIGHT_STEPS]),
                symbols=meanings("q"),
                using=[sums, floor, peak.at(x="q/2 + 3/4*S")],
            ),
        )
    ],
)
