"""Section 4.1: the paper's own displays in the proofs of Theorem 5 and Lemma 8. The theorems are in two_way.thy."""

from verify import displays, interval, step, symbolic

TOTAL = "outside + inside + crossing == 1"
RANGE = ["y >= 0", "d >= 0"]
ONE_AGENT = ["crossing + outside == 1", "d == crossing / 2"]

lemma_8 = displays(
    "lem:ocs-basic",
    [
        step(3949, interval("v * exp(yk - yj) <= exp(-y - yj)", "v <= exp(-y - yk)", symbols="yj"), "for each pair"),
        step(3956, interval("f * exp(-y - yj) <= f * exp(-y)", ["f >= 0", "yj >= 0"], symbols="y"), "for each pair"),
        step(3958, symbolic("outside + crossing/2 == 1 - inside - crossing/2", TOTAL)),
        step(3973, symbolic("1 - inside - crossing/2 == 1 - d", "d == inside + crossing/2")),
        step(3975, interval("(1 - d) * exp(-y) <= exp(-y - d)", symbols="y, d")),
    ],
)

theorem_5 = displays(
    "thm:stochastic-ocs",
    [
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
