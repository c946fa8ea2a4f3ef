"""The arguments that the two-way SOCS (Lemmas 6-8) and the general one (Lemmas 12-14) share.

A sum over pairs is an induction that adds one pair at a time, so each holds for any number of agents.
"""

from claims.matching.guidance import chain
from claims.matching.instances import on_all
from claims.matching.measures import rational_transitions, transitions
from claims.matching.notation import below_worst, masses, meanings, nonnegative
from verify import Check, Family, Formula, Premise, formula, have, induction, proof

ROUNDING = "10^(-30)"
EXACTLY = (
    "It is checked as an exact equality with rational weights in place of e^(2y), and up to an error of 10^-30 with "
    "the weights e^(2y), for which later proofs take it as exact."
)
NEARLY = "Measured up to an error of 10^-30, since the two sides are often equal."

SHARE = "exp(2*yk) / (exp(2*yj) + exp(2*yk))"
AM_GM = f"{SHARE} <= exp(yk - yj) / 2"


def measured(instances: Family, recurrence: Formula) -> list[Check]:
    """Enclosures cannot show an equality, so the exact check uses rational weights."""
    left, right = recurrence.relations[0].split("==")
    nearly = formula(f"abs({left}- ({right.strip()})) <= {ROUNDING}", symbols=dict(recurrence.symbols))
    return [*on_all(instances, recurrence, rational_transitions), *on_all(instances, nearly, transitions)]


def measured_bound(instances: Family, bound: Formula) -> list[Check]:
    """The bound is often an equality, which enclosures can confirm only up to their width."""
    nearly = formula(f"{bound.relations[0]} + {ROUNDING}", symbols=dict(bound.symbols))
    return on_all(instances, nearly, transitions)


def by_am_gm(bound: Formula, recurrence: Formula) -> Check:
    """Lemma 7 from Lemma 6, or Lemma 13 from Lemma 12."""
    return induction(
        bound,
        state=meanings("kept relaxed"),
        start={"kept": 0, "relaxed": 0},
        inputs=meanings("f v yj yk"),
        step={"kept": f"kept + f * v * ({SHARE})", "relaxed": "relaxed + f * v * exp(yk - yj)"},
        using=[nonnegative.at(quantity="f"), nonnegative.at(quantity="v")],
        have=[
            formula("2*a*b <= a^2 + b^2", symbols="a, b").at(a="exp(yj)", b="exp(yk)"),
            formula("b^2 / total <= b / (2*a)", ["2*a*b <= total", "a > 0", "b > 0"]).at(
                a="exp(yj)", b="exp(yk)", total="exp(yj)^2 + exp(yk)^2"
            ),
            have(AM_GM, given="exp(yk)^2 / (exp(yj)^2 + exp(yk)^2) <= exp(yk) / (2*exp(yj))"),
            formula("f * v * a <= f * v * b", ["a <= b", "f >= 0", "v >= 0"]).at(a=SHARE, b="exp(yk - yj) / 2"),
        ],
        given=["kept <= relaxed / 2", f"f * v * ({SHARE}) <= f * v * (exp(yk - yj) / 2)"],
        invariant="kept <= relaxed / 2",
        finish=proof(using=recurrence),
    )


def no_growth(statement: Formula, bound: Formula, missed: str, single: str) -> Check:
    """One step of Lemma 8 or 14, for one set. `missed` is the coefficient of `before` in the bound."""
    total, conserved = f"{single} + inside + crossing + outside == 1", f"d == {single} + inside + crossing / 2"
    return induction(
        statement,
        symbols=meanings("before single inside outside"),
        state=meanings("crossing relaxed"),
        start={"crossing": 0, "relaxed": 0},
        inputs=meanings("f v yj yk"),
        step={"crossing": "crossing + f", "relaxed": "relaxed + f * v * exp(yk - yj)"},
        using=[*(nonnegative.at(quantity=name) for name in ("f", "v", "yj")), below_worst.at(u="v", y="y + yk")],
        have=[
            chain(
                "relaxed + f * v * exp(yk - yj)",
                ("relaxed + f * v * exp(yk)", "f >= 0", "v >= 0", "yj >= 0"),
                ("relaxed + f * worst * exp(-y)", "f >= 0", "v <= worst * exp(-(y + yk))"),
                ("(crossing + f) * worst * exp(-y)", "relaxed <= crossing * worst * exp(-y)"),
            )
        ],
        invariant="relaxed <= crossing * worst * exp(-y)",
        finish=proof(
            using=[bound, masses.at(single=single), nonnegative.at(quantity="before"), below_worst.at(u="before")],
            have=[
                have(f"{missed} >= 0", given=[total, "outside >= 0"]),
                have("worst >= 0", given=["before >= 0", "before <= worst * exp(-y)"]),
                chain(
                    "after",
                    (f"{missed} * before + relaxed / 2", *bound.relations),
                    (f"{missed} * worst * exp(-y) + relaxed / 2", f"{missed} >= 0", "before <= worst * exp(-y)"),
                    (f"({missed} + crossing / 2) * worst * exp(-y)", "relaxed <= crossing * worst * exp(-y)"),
                    ("(1 - d) * worst * exp(-y)", total, conserved),
                    ("worst * exp(-y - d)", "worst >= 0"),
                ),
            ],
            given="after <= worst * exp(-y - d)",
        ),
    )


def over_time_for_all_sets(statement: Formula, one_step: Formula) -> Check:
    """Lemma 8 or 14: the worst set after a step is no worse than the worst before it."""
    return induction(
        statement,
        state=meanings("worst"),
        start={"worst": 1},
        inputs={
            "after": "u after the step, for the set that is then worst",
            "earlier": "that set's allocation before the step",
            "d": "its allocation in the step",
        },
        step={"worst": "after * exp(earlier + d)"},
        using=one_step.at(y="earlier"),
        invariant="worst <= 1",
        finish=proof(using=below_worst),
    )


def for_one_agent(statement: Formula, bound: Premise, for_sets: Formula) -> Check:
    """The recurrence of one agent j, with the baseline put in for each pair {j, k}."""
    return induction(
        statement,
        state=meanings("crossing relaxed"),
        start={"crossing": 0, "relaxed": 0},
        inputs=meanings("f v yk"),
        step={"crossing": "crossing + f", "relaxed": "relaxed + f * v * exp(yk - y)"},
        using=[nonnegative.at(quantity="f"), for_sets.at(u="v", y="y + yk")],
        have=[
            chain(
                "relaxed + f * v * exp(yk - y)",
                ("relaxed + f * exp(-2*y)", "f >= 0", "v <= exp(-(y + yk))"),
                ("(crossing + f) * exp(-2*y)", "relaxed <= crossing * exp(-2*y)"),
            )
        ],
        invariant="relaxed <= crossing * exp(-2*y)",
        finish=proof(using=bound),
    )
