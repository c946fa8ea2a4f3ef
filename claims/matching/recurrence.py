"""Section 4.3: the paper's own displays in the proof of Lemma 14. The lemmas are in recurrence.thy."""

from verify import displays, interval, step, symbolic

MISSED = "(1 - single - inside - crossing)"

lemma_14 = displays(
    "lem:matching-ocs-basic",
    [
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
