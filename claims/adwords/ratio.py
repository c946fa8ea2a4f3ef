"""The paper's own step from the rate of Theorem 33 to the ratio of Corollary 34."""

from verify import at, claim, erratum, formula, interval, step, symbolic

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
strictness_slip = erratum(
    2747,
    "typo",
    "The last inequality is strict, but both sides vanish at y = 0.",
    printed=interval("(1 - adwords_rate(1)) * y > adwords_ratio * y", "0 <= y <= 1"),
    repair=from_rate,
    fix="Write >= for >.",
    affects=from_rate,
)

rounded_up = erratum(
    2755,
    "gap",
    "The corollary prints 0.634, and Theorem 33 gives 0.63389. The abstract and line 2747 have 0.6338.",
    printed=interval("1 - adwords_rate(y) >= 0.634 * y", "0 <= y <= 1"),
    repair=from_rate,
    fix="Write 0.6338. Or keep 0.634 and sharpen the proof, as beyond/adwords-ratio does.",
    affects="cor:stochastic-adwords",
)
