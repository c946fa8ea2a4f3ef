"""Section 4.3: the recurrences of the general SOCS (Lemmas 12-14), with their proofs at lines 3980-4032."""

from claims.matching import recurrences
from claims.matching.instances import mixed_in_detail, on_all
from claims.matching.measures import sets
from claims.matching.notation import meanings
from verify import at, claim, formula, interval, step, symbolic

SETTING = "The dummy counts as an agent, and the allocation need not satisfy the LP."
MISSED = "(1 - single - inside - crossing)"

recurrence = formula(f"after == {MISSED} * before + kept", symbols=meanings("after single inside crossing before kept"))
lemma_12 = claim(
    "lem:general-ocs-recurrence",
    "A set stays unmatched through a step if the surrogate misses it, or is a pair with one end j in it whose other "
    f"end k is still unmatched and is chosen. {SETTING} {recurrences.EXACTLY}",
    paper=at(1367, 12, "lemma"),
    states=recurrence,
    checks=recurrences.measured(mixed_in_detail, recurrence),
)

relaxed = formula(
    f"after <= {MISSED} * before + relaxed / 2", symbols=meanings("after single inside crossing before relaxed")
)
lemma_13 = claim(
    "lem:general-ocs-recurrence-am-gm",
    "In Lemma 12, the probability of choosing k over j is at most exp(yk - yj) / 2.",
    paper=at(1383, 13, "lemma"),
    states=relaxed,
    checks=recurrences.by_am_gm(relaxed, recurrence),
    steps=[step(1390, recurrences.measured_bound(mixed_in_detail, relaxed), recurrences.NEARLY)],
)

one_step = formula("after * exp(y + d) <= worst", symbols=meanings("after y d worst"))
no_growth = claim(
    "matching/set-step",
    "A step of the general SOCS takes no set's u exp(y) above the largest value before the step.",
    paper=at(4009),
    states=one_step,
    checks=recurrences.no_growth(one_step, relaxed, missed=MISSED, single="single"),
)

baseline = formula("u <= exp(-y)", symbols=meanings("u y"))
lemma_14 = claim(
    "lem:matching-ocs-basic",
    "At any time, a set of agents is wholly unmatched with probability at most exp(-y), where y is its allocation so "
    f"far. {SETTING}",
    paper=at(1400, 14, "lemma"),
    states=baseline,
    checks=[recurrences.over_time_for_all_sets(baseline, one_step), *on_all(mixed_in_detail, baseline, sets)],
    steps=[
        step(4015, interval("v * exp(yk - yj) <= exp(-y - yj)", "v <= exp(-y - yk)", symbols="yj"), "for each pair"),
        step(
            4025,
            interval(
                f"{MISSED} * exp(-y) + crossing/2 * exp(-y - yj) <= (1 - single - inside - crossing/2) * exp(-y)",
                ["crossing >= 0", "yj >= 0"],
                symbols="single, inside, y",
            ),
            "with yj the least over the set",
        ),
        step(4028, symbolic("1 - single - inside - crossing/2 == 1 - d", "d == single + inside + crossing/2")),
        step(4032, interval("(1 - d) * exp(-y) <= exp(-y - d)", symbols="y, d")),
    ],
)
