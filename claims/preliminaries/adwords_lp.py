"""The Stochastic AdWords LP (Lemma 32), and the displays of Lemma 31, which is in adwords/relaxation.thy."""

from verify import at, cited, claim, clarification, displays, erratum, formula, interval, over_time, step

LEMMA_31 = "lem:adwords-lp-optimality"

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

ARRIVED = {"both": "the bids that arrived in both sets", "p": "in the first alone", "q": "in the second alone"}
one_realisation = formula(
    "min(both + p, B) + min(both + q, B) >= min(both, B) + min(both + p + q, B)",
    ["both >= 0", "p >= 0", "q >= 0", "B > 0"],
    symbols=ARRIVED,
)
submodularity = claim(
    "lp/adwords-submodular",
    "In every realisation, the sum of the bids in a set, cut to the budget, is submodular.",
    paper=at(2698),
    checks=interval(one_realisation),
    steps=[
        step(
            2703,
            over_time("sum(chance[t] * slack[t], t, 1, T) >= 0", ["chance[t] >= 0", "slack[t] >= 0"]),
            "So is its expectation, here over T realisations.",
        )
    ],
)

polynomial_time = claim(
    "lem:adwords-lp-poly-time",
    "Given an oracle for the right sides of its constraints, the Stochastic AdWords LP can be solved in polynomial "
    "time. No ratio rests on this, and the toolkit's solver, which uses other methods, has no such bound.",
    paper=at(2692, 32, "lemma"),
    checks=cited("the ellipsoid method, with submodular minimisation as its separation oracle"),
    depends_on=submodularity,
)
