"""The running time of the two LPs (Lemmas 2 and 32), and the displays of Lemma 31 of adwords/relaxation.thy."""

from claims.adwords.instances import adwords_givens, one_agent
from verify import at, cited, claim, clarification, displays, erratum, interval, over_time, run_on, step

LEMMA_31 = "lem:adwords-lp-optimality"
ELLIPSOID = "the ellipsoid method, with submodular minimisation as its separation oracle"
UNUSED = "No ratio rests on this, and the toolkit's solver, which uses other methods, has no such bound."

optimality = displays(
    LEMMA_31,
    [
        step(
            2664,
            over_time(
                "sum(sum(b[t] * holds[t, s] * eta[s] * v[s] / bids[s], s, 1, T), t, 1, T)"
                " == sum(eta[s] * sum(holds[t, s] * b[t] * v[s] / bids[s], t, 1, T), s, 1, T)",
                where="bids[s] > 0",
                symbols="b, holds, eta, v",
            ),
            "The sums over items t and bundles s change places.",
        ),
        step(
            2667,
            over_time("sum(b[t] * v / sum(b[s], s, 1, T), t, 1, T) == v", where="b[t] > 0", symbols="v"),
            "Scaled by v/b, the bids of a bundle add up to its value.",
        ),
        step(
            2676,
            interval("eta * min(bids, B) / bids <= eta", where=["eta >= 0", "bids > 0", "B > 0"]),
            "The scale v/b is at most 1.",
        ),
        step(
            2686,
            interval(
                "inside * min(bids, B) / bids <= min(arrived, B)",
                where=["0 <= inside <= bids", "inside <= arrived", "bids > 0", "B > 0"],
                cases=["bids <= B", "bids >= B"],
            ),
            "In each realisation, the scaled bids of the bundle's items inside S are worth no more than all of S.",
        ),
    ],
)

empty_bundle = clarification(
    2649,
    "The scale v_j(S)/b_j(S) is 0/0 for a bundle on which the agent bids nothing.",
    fix="Leave such bundles out of the sum; they add nothing to either side.",
    affects=LEMMA_31,
)
wrong_letters = erratum(
    2679,
    "typo",
    "The step needs the value of the bundle, v_j(S), where the expectation with a bar is printed. Line 2683 has f_j^t "
    "for f_i^t, and line 2641 has (i,t) for (t,i).",
    reads="v_j(S) with a bar.",
    fix="Write v_j(S) <= b_j(S), f_i^t and (t,i).",
    affects=LEMMA_31,
)

polynomial_time = [
    claim(
        "lem:discrete-time-lp-polytime",
        "The Stochastic Matching LP can be solved in time polynomial in the size of the instance, with every type "
        f"listed. {UNUSED}",
        paper=at(733, 2, "lemma"),
        checks=cited(ELLIPSOID),
        depends_on="lp/matching-submodular",
    ),
    claim(
        "lem:adwords-lp-poly-time",
        "Given an oracle for the right sides of its constraints, the Stochastic AdWords LP can be solved in polynomial "
        f"time. {UNUSED}",
        paper=at(2692, 32, "lemma"),
        checks=cited(ELLIPSOID),
        depends_on="lp/adwords-submodular",
    ),
]
executed_on = run_on(one_agent, adwords_givens, of="preliminaries/submodular")
