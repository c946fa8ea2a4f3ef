"""The paper's own displays in the first half of the proof of Theorem 10. The lemmas are in one_agent.thy."""

from verify import displays, interval, nondecreasing, step, symbolic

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
