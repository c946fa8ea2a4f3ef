"""Section 4.3: the displays of Lemmas 12 to 14 and of the first half of the proof of Theorem 10, and their errata."""

from claims.matching.printed.two_way import two_pairs
from claims.model.givens import givens
from verify import displays, erratum, executed, interval, nondecreasing, step, symbolic

LEMMA_12, LEMMA_14 = "lem:general-ocs-recurrence", "lem:matching-ocs-basic"
MISSED = "(1 - single - inside - crossing)"

lemma_14 = displays(
    LEMMA_14,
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
stray_sentence = erratum(
    3999,
    "typo",
    "The sentence doubles an arrival rate lambda that the paper never defines. The recurrence is exact without a 2.",
    reads="A total arrival rate of 2 lambda.",
    printed=executed(
        two_pairs,
        givens,
        "matching/recurrence",
        "forall t < T. forall S. u(range(t + 1), S) = missed(t, S) * u(range(t), S)"
        " + 2 * crossing(t, S, fun j, k. u(range(t), insert(S, k)) * chance(range(t), k, j))",
    ),
    repair=LEMMA_12,
    fix="Delete the sentence.",
    affects=LEMMA_12,
)

wrong_letter = erratum(
    4013,
    "typo",
    "Lines 4013-4025 write x_j for the allocation so far, which is y_j.",
    reads="x_j in the exponents.",
    repair=LEMMA_14,
    fix="Write y_j.",
    affects=LEMMA_14,
)

# `heavy` is the mass of an agent's heavy types in one step; `x` and `light` are its allocation from them and the rest.
SURROGATES = ["single == 2*x - heavy", "crossing == 2*heavy - 2*x + 2*light"]
LOCAL = ["d = x + light", "c = 1 - heavy - 2*light"]
REWRITTEN = "c * before + (heavy + 2*light - d) * exp(-2*y)"

surrogates = displays(
    "matching/heavy-and-light",
    [
        step(1434, symbolic("crossing == 2 * (heavy - x) + 2*light", SURROGATES)),
        step(1436, symbolic("crossing == 2*heavy + 4*light - 2*d", SURROGATES, let="d = x + light")),
        step(1443, symbolic("d == single + crossing / 2", SURROGATES, let="d = x + light")),
        step(1449, symbolic("crossing == heavy + 2*light - single", SURROGATES)),
    ],
)

excess_step = displays(
    "matching/excess-step",
    [
        step(
            1458,
            symbolic(
                f"(1 - single - crossing) * before + crossing/2 * exp(-2*y) == {REWRITTEN}",
                SURROGATES,
                symbols="before, y",
                let=LOCAL,
            ),
        ),
        step(
            1461,
            symbolic(
                f"{REWRITTEN} == c * (before - exp(-2*y)) + (1 - d) * exp(-2*y)",
                symbols="before, y, heavy, x, light",
                let=LOCAL,
            ),
        ),
        step(
            1469,
            symbolic(
                "(1 - d) * exp(-2*y) - exp(-2*(y + d)) == ((1 - d) * exp(2*d) - 1) * exp(-2*(y + d))", symbols="y, d"
            ),
        ),
        step(1473, interval("(1 - y) * exp(2*y) <= 1 + y", "0 <= y <= 1")),
        step(1492, interval("1 - heavy - 2*light <= (1 - heavy) * (1 - 2*light)", ["heavy >= 0", "light >= 0"])),
        step(
            1495, interval("(1 - heavy) * (1 - 2*light) <= (1 - heavy) * exp(-2*light)", "heavy <= 1", symbols="light")
        ),
    ],
)

peak = displays(
    "matching/peak",
    [
        step(1538, [interval("exp(2*z) * (1 - z) <= e/2", symbols="z"), symbolic("matching_peak(1/2) == e/2")]),
        step(1539, nondecreasing("matching_peak(z)", "z", ["0", "1/2", "inf"])),
    ],
)

lost_half = erratum(
    1414,
    "typo",
    "The factor 1/2 of Lemma 13 is lost. The display is still true, but too weak for line 1458, which has the factor.",
    reads="The last sum has the coefficient 1.",
    printed=interval(
        f"(1 - single - crossing) * before + crossing * exp(-2*y) <= {REWRITTEN}",
        ["0 <= heavy/2 <= x <= heavy", "light >= 0", "heavy + 2*light <= 1", "0 <= before <= 1", "y >= 0"],
        let=[*LOCAL, "single = 2*x - heavy", "crossing = 2*heavy - 2*x + 2*light"],
    ),
    repair="matching/one-agent-step",
    fix="Put 1/2 before the last sum.",
    affects="matching/one-agent-step",
)

wrong_index = erratum(
    1434,
    "typo",
    "The second sum has f_j, the probability of the one-way surrogate, where the type's own probability f_i belongs.",
    reads="f_j in the second sum.",
    printed=executed(
        two_pairs,
        givens,
        "matching/one_agent",
        "forall t < T. forall j < n. sum k < N. [k != j] * pair(t, j, k) = "
        "2 * (heavy_f(j, all_types, t) - heavy_x(j, all_types, t))"
        " + sum i < m. [f(t, i) > 0 and not heavy(t, i, j)] * single(t, j) * 2 * mu(t, i, j)",
    ),
    repair="matching/heavy-and-light",
    fix="Write f_i.",
    affects="matching/heavy-and-light",
)
