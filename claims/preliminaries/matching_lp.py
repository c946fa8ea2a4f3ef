"""Section 2.4: the Stochastic Matching LP (Lemma 2). Lemma 1 is in model/relaxation.thy."""

from verify import at, cited, claim, formula, induction

submodular = formula(
    "(1 - first) + (1 - second) >= (1 - meet) + (1 - union)",
    symbols={
        "first": "the product over the steps of 1 minus the mass of the types in a set S of pairs",
        "second": "the same for a set S'",
        "meet": "the same for their intersection",
        "union": "the same for their union",
    },
)
ORDERED = ["union >= 0", "first >= union", "second >= union", "meet + union >= first + second"]
one_more_step = formula(
    [
        "union * r >= 0",
        "first * (q + r) >= union * r",
        "second * (p + r) >= union * r",
        "meet * (p + q + r) + union * r >= first * (q + r) + second * (p + r)",
    ],
    [*ORDERED, "p >= 0", "q >= 0", "r >= 0"],
)
submodularity = claim(
    "lp/matching-submodular",
    "The right side of an agent's constraints, 1 minus the product of (1 - the mass of S in step t), is submodular.",
    paper=at(741),
    states=submodular,
    checks=induction(
        submodular,
        state="first, second, meet, union",
        start={"first": 1, "second": 1, "meet": 1, "union": 1},
        inputs={"a": "the step's mass in S alone", "b": "its mass in S' alone", "c": "its mass in neither"},
        let=["p = abs(a)", "q = abs(b)", "r = abs(c)"],
        step={
            "first": "first * (q + r)",
            "second": "second * (p + r)",
            "meet": "meet * (p + q + r)",
            "union": "union * r",
        },
        invariant=ORDERED,
        using=one_more_step.at(p="p", q="q", r="r"),
    ),
)

polynomial_time = claim(
    "lem:discrete-time-lp-polytime",
    "The Stochastic Matching LP can be solved in time polynomial in the size of the instance, with every type listed. "
    "No ratio rests on this, and the toolkit's solver, which uses other methods, has no such bound.",
    paper=at(733, 2, "lemma"),
    checks=cited("the ellipsoid method, with submodular minimisation as its separation oracle"),
    depends_on=submodularity,
)
