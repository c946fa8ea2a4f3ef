"""The paper's own step from the rate of Theorem 33 to the ratio of Corollary 34."""

from verify import at, claim, clarification, erratum, formula, interval, step, symbolic

chord = formula("1 - adwords_rate(y) >= adwords_ratio * y", "0 <= y <= 1")
from_rate = claim(
    "adwords/ratio-from-rate",
    "For every y up to 1, one minus the rate of Theorem 33 is at least `adwords_ratio` times y.",
    paper=at(2747),
    states=chord,
    checks=interval(chord),
    steps=[
        step(2745, symbolic("1 - adwords_rate(0) == 0")),
        step(2747, interval("1 - adwords_rate(y) >= (1 - adwords_rate(1)) * y", "0 <= y <= 1")),
        step(2747, interval("(1 - adwords_rate(1)) * y > adwords_ratio * y", "0 < y <= 1"), "Strict only for y > 0."),
    ],
    depends_on="app:adwords-general-socs-convergence",
)
strictness_slip = clarification(
    2747,
    "A strict inequality such as (1 - g(1)) y > 0.6338 y compares the two constants. Both sides vanish at y = 0.",
    also_at=(1294, 3904),
    printed=interval("(1 - adwords_rate(1)) * y > adwords_ratio * y", "0 <= y <= 1"),
    repair=from_rate,
    fix="Write >= for >.",
    affects=from_rate,
)

rounded_up = erratum(
    2755,
    "gap",
    "Theorem 33 gives only 0.63389, and the abstract and line 2747 have 0.6338. The figure 0.634 is true all the same, "
    "since our sharper analysis of the same algorithm gives 0.64.",
    reads="Corollary 34 states the ratio 0.634.",
    matters=True,
    printed=interval("1 - adwords_rate(y) >= 0.634 * y", "0 <= y <= 1"),
    repair=[from_rate, "cor:stochastic-adwords"],
    fix="Write 0.6338, or sharpen the proof.",
    affects="cor:stochastic-adwords",
)
