"""What uneven steps gain over the baseline: lines 2901-2926, in the proof of Theorem 33."""

from claims.adwords.contributions import step_range
from claims.adwords.critical_types import critical_load
from claims.adwords.elementary import both_smaller, exp_grows, loss_grows, second_order, squares_grow, tangent, times
from claims.adwords.notation import about, meanings
from verify import at, case, claim, have, induction, interval, step

LOAD = "load = d1 + d2"

by_squares = about("P, y, Q", "0 <= P <= exp(-y - Q/2)")
squares = claim(
    "adwords/product-by-squares",
    "The first bound of Lemma 21 is at most exp(-y - Q/2).",
    paper=at(2907),
    states=by_squares,
    checks=induction(
        by_squares,
        state="P, y, Q",
        start={"P": 1, "y": 0, "Q": 0},
        inputs=meanings("d, dS, d1, d2"),
        step={"P": "P * (1 - d)", "y": "y + d", "Q": "Q + load^2"},
        let=LOAD,
        using=[
            step_range,
            squares_grow.at(a="load", b="d"),
            second_order.at(x="d"),
            exp_grows.at(x="-d - d^2/2", z="-d - load^2/2"),
            both_smaller.at(a="P", b="exp(-y - Q/2)", c="1 - d", d="exp(-d - load^2/2)"),
        ],
        invariant=by_squares.relations,
    ),
    steps=[
        step(2903, interval("1 - L - S <= (1 - L) * (1 - S) <= exp(-S) * (1 - L)", ["0 <= L <= 1", "S >= 0"])),
        step(2910, interval("exp(L) * (1 - L) <= exp(-L^2/2)", "0 <= L <= 1")),
    ],
)

by_heaviest_step = about("P, y, m", "P <= exp(-y) * exp(m) * (1 - m)")
heaviest_critical = about("qmax, m", "qmax <= 2*m")
heaviest = claim(
    "adwords/product-by-heaviest-step",
    "The first bound of Lemma 21 gains exp(m) (1 - m) from the heaviest step alone, and no q^t exceeds 2m.",
    paper=at(2922),
    states={"product": by_heaviest_step, "critical": heaviest_critical},
    checks=[
        induction(
            by_heaviest_step,
            state="P, y, m",
            start={"P": 1, "y": 0, "m": 0},
            inputs=meanings("d, dS, d1, d2"),
            step={"P": "P * (1 - d)", "y": "y + d", "m": "max(m, load)"},
            let=LOAD,
            using=[
                step_range,
                tangent.at(x="d"),
                both_smaller.at(a="P", b="exp(-y)", c="1 - d", d="exp(-d)"),
                both_smaller.at(a="P", b="exp(-y) * exp(m) * (1 - m)", c="1 - d", d="exp(-d)"),
            ],
            cases=[
                "load <= m",
                case(
                    "load >= m",
                    using=[
                        loss_grows.at(x="d", z="load"),
                        times.at(a="exp(d) * (1 - d)", b="exp(load) * (1 - load)", c="exp(-y - d)"),
                        times.at(a="P", b="exp(-y)", c="1 - d"),
                    ],
                ),
            ],
            invariant=["0 <= P <= exp(-y)", "P <= exp(-y) * exp(m) * (1 - m)"],
        ),
        induction(
            heaviest_critical,
            state="qmax, m",
            start={"qmax": 0, "m": 0},
            inputs=meanings("d1, d2, dq, dX"),
            step={"qmax": "max(qmax, dq)", "m": "max(m, d1 + d2)"},
            have=[have("dq <= 2 * (d1 + d2)", using=critical_load)],
            invariant=heaviest_critical.relations,
        ),
    ],
)
