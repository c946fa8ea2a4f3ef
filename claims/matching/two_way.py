"""Section 4.1: the two-way SOCS (Theorem 5 and Lemmas 6-8), with the proof of Lemma 8 at lines 3939-3978."""

from claims.matching import recurrences
from claims.matching.guidance import chain
from claims.matching.instances import on_all, pairs, pairs_in_detail
from claims.matching.measures import fixed_order, sets
from claims.matching.notation import AGENT, masses, meanings, nonnegative
from verify import at, claim, formula, induction, interval, step, symbolic, use

SETTING = "Only pairs arrive, and the weights e^(2y) count the earlier steps."

recurrence = formula("after == outside * before + kept", symbols=meanings("after outside before kept"))
lemma_6 = claim(
    "lem:ocs-recurrence",
    f"{SETTING} A set stays unselected through a step if the pair misses it, or has one end j in it and the other "
    f"end k is still unselected and is chosen. {recurrences.EXACTLY}",
    paper=at(1081, 6, "lemma"),
    states=recurrence,
    checks=recurrences.measured(pairs_in_detail, recurrence),
)

relaxed = formula("after <= outside * before + relaxed / 2", symbols=meanings("after outside before relaxed"))
lemma_7 = claim(
    "lem:ocs-recurrence-am-gm",
    "In Lemma 6, the probability of choosing k over j is at most exp(yk - yj) / 2.",
    paper=at(1116, 7, "lemma"),
    states=relaxed,
    checks=recurrences.by_am_gm(relaxed, recurrence),
    steps=[step(1120, recurrences.measured_bound(pairs_in_detail, relaxed), recurrences.NEARLY)],
)

one_step = formula("after * exp(y + d) <= worst", symbols=meanings("after y d worst"))
no_growth = claim(
    "matching/two-way-set-step",
    "A step of the two-way SOCS takes no set's u exp(y) above the largest value before the step.",
    paper=at(3947),
    states=one_step,
    checks=recurrences.no_growth(one_step, relaxed, missed="outside", single="0"),
)

TOTAL = "outside + inside + crossing == 1"
baseline = formula("u <= exp(-y)", symbols=meanings("u y"))
lemma_8 = claim(
    "lem:ocs-basic",
    f"{SETTING} At any time, a set of agents is wholly unselected with probability at most exp(-y), where y is its "
    "allocation so far.",
    paper=at(1128, 8, "lemma"),
    states=baseline,
    checks=[recurrences.over_time_for_all_sets(baseline, one_step), *on_all(pairs_in_detail, baseline, sets)],
    steps=[
        step(3949, interval("v * exp(yk - yj) <= exp(-y - yj)", "v <= exp(-y - yk)", symbols="yj"), "for each pair"),
        step(3956, interval("f * exp(-y - yj) <= f * exp(-y)", ["f >= 0", "yj >= 0"], symbols="y"), "for each pair"),
        step(3958, symbolic("outside + crossing/2 == 1 - inside - crossing/2", TOTAL)),
        step(3973, symbolic("1 - inside - crossing/2 == 1 - d", "d == inside + crossing/2")),
        step(3975, interval("(1 - d) * exp(-y) <= exp(-y - d)", symbols="y, d")),
    ],
)

singleton = formula(
    "after <= outside * before + crossing / 2 * exp(-2*y)", symbols=meanings("after outside before crossing y")
)
one_agent = claim(
    "eqn:ocs-singleton-recurrence",
    "Lemma 7 for a set of one agent, with Lemma 8 put in for each pair that holds the agent.",
    paper=at(1147),
    states=singleton,
    checks=recurrences.for_one_agent(singleton, relaxed.at(), baseline),
)

rate = formula("u <= two_way_rate(y)", symbols=AGENT)
RANGE = ["y >= 0", "d >= 0"]
ONE_AGENT = ["crossing + outside == 1", "d == crossing / 2"]
theorem_5 = claim(
    "thm:stochastic-ocs",
    f"{SETTING} An agent with allocation y stays unselected with probability at most (1 + y) exp(-2y).",
    paper=at(1065, 5, "theorem"),
    states=rate,
    checks=[
        induction(
            rate,
            state="u, y",
            start={"u": 1, "y": 0},
            inputs=meanings("d crossing outside"),
            step={"y": "y + d"},
            using=[
                nonnegative.at(quantity="y"),
                nonnegative.at(quantity="d"),
                use("app:e-2x", a="1", b="1", x="d"),
                singleton.at(before="u", after="u_next"),
                masses.at(single="0", inside="0"),
            ],
            have=[
                chain(
                    "u_next",
                    ("outside * u + crossing / 2 * exp(-2*y)", "u_next <= outside * u + crossing / 2 * exp(-2*y)"),
                    ("(outside * (1 + y) + crossing / 2) * exp(-2*y)", "outside >= 0", "u <= two_way_rate(y)"),
                    ("((1 - 2*d) * y + 1 - d) * exp(-2*y)", *ONE_AGENT),
                    ("(exp(-2*d) * y + 1 - d) * exp(-2*y)", "y >= 0"),
                    ("two_way_rate(y + d)", "1 - d <= (1 + d) * exp(-2*d)"),
                ),
            ],
            invariant="u <= two_way_rate(y)",
        ),
        *on_all(pairs, rate, fixed_order),
    ],
    steps=[
        step(1141, symbolic("exp(-y - yk) * exp(yk - y) == exp(-2*y)", symbols="y, yk"), "for each pair"),
        step(1159, symbolic("two_way_rate(0) == 1")),
        step(
            1163,
            interval(
                "outside * u + crossing/2 * exp(-2*y) <= (outside * (1 + y) + crossing/2) * exp(-2*y)",
                ["outside >= 0", "u <= two_way_rate(y)"],
                symbols="crossing",
            ),
        ),
        step(1169, symbolic(["crossing == 2*d", "outside == 1 - 2*d"], ONE_AGENT)),
        step(1177, symbolic("outside * (1 + y) + crossing/2 == (1 - 2*d) * (1 + y) + d", ONE_AGENT, symbols="y")),
        step(1185, interval("(1 - 2*d) * (1 + y) + d <= (1 + y + d) * exp(-2*d)", RANGE)),
        step(1195, interval("1 - 2*d <= exp(-2*d)", "d >= 0")),
        step(1202, interval("1 - d <= (1 + d) * exp(-2*d)", "d >= 0")),
    ],
)
