"""The paper, its sections, and the figures of the report."""

from claims.tightness.figures import PLOTS as WORST_KNOWN
from verify import paper, plot

rates = [
    plot(
        "Convergence rates for matching",
        {
            "independent rounding": "exp(-y)",
            "Theorem 10, non-IID": "matching_rate(y)",
            "Theorem 15, random order": "random_order_rate(y)",
            "Theorem 5, two-way": "two_way_rate(y)",
        },
        y_label="probability of staying unmatched",
    ),
    plot(
        "Convergence rates for AdWords and Display Ads, as gains over independent rounding",
        {
            "Theorem 20, two-way AdWords": "exp(-y) - adwords_two_way_rate(y)",
            "Theorem 33, stochastic AdWords": "exp(-y) - adwords_rate(y)",
            "Theorem 36, adversarial AdWords (at least)": "exp(-y) * (1 - ocs_majorant(y))",
            "Theorem 38, two-way Display Ads": "exp(-y) - display_two_way_rate(y)",
            "Theorem 44, Display Ads": "exp(-y) - display_rate(y)",
        },
        y_label="exp(-y) - g(y)",
    ),
]

socs = paper(
    "Stochastic Online Correlated Selection",
    credit="Ziyun Chen, Zhiyi Huang and Enze Sun, arXiv 2408.12524",
    sections={
        1: "1. Introduction",
        569: "2. Preliminaries",
        764: "3. The model and Type Decomposition",
        1018: "4. Matching",
        1796: "5. AdWords",
        3083: "6. Display Ads",
        3623: "A. The query-commit model",
        3690: "B. Functions of one variable",
        3936: "C. Proofs for Section 4",
        4034: "D. Balance and the multi-way OCS",
        4205: "E. The Converse Jensen Inequality",
    },
    plots=[*rates, *WORST_KNOWN],
    notes=[
        "The definitions and formulas were transcribed from the paper, and the errata classified, by language models.",
        "We wrote the proofs that the kernel checks, and many take another route than the paper's. The paper's own "
        "displays are checked as steps, and each printed constant is judged by the paper's own argument.",
        "Corollary 37 is proved for a variant of the paper's algorithm: its rounding, after a finite Balance with our "
        "prices. With the paper's prices, 0.504 still rests on steps of calculus that are taken on trust.",
        "Lemma 35 is proved up to a factor 1 - 1/k for every k, without the passage to the limit, and Lemmas 18 and 19 "
        "for variables with finitely many outcomes. In Lemmas 35, 48 and 49, bounds stand for integrals.",
        "Line numbers refer to the paper's LaTeX source, and may differ by some lines from a reader's copy.",
    ],
)
