import pytest

SOURCE = """
from dataclasses import dataclass
from fractions import Fraction

class Steps(tuple):
    def __repr__(self):
        return "a game with rounds (odds 1/2, bids 1 2); (odds 1/2, bids 1 2); nothing; (odds 1, bids 3 0) or (odds 0)"

@dataclass(frozen=True)
class Pair:
    low: Fraction
    high: int

rate = constant("rate", "0.634")
def on(member, name):
    one = family(name, "One member.", members=[member])
    return exhaustive(one, formula("u <= exp(-y)", symbols="u, y"), lambda _: {"u": Fraction(1, 2), "y": 1})

wrong = [
    erratum(1, "typo", "t", printed=on(Steps(), "steps")),
    erratum(2, "typo", "t", printed=on(Pair(Fraction(1, 3), 4), "pairs")),
    erratum(3, "typo", "t", printed=interval("0 <= 1 - 1/e >= rate")),
    erratum(4, "typo", "t", printed=interval("pi <= 3.14159265")),
    erratum(5, "typo", "t", printed=over_time("sum(x[t], t, 1, T) <= 1/2", "x[t] == 3/10", sizes=[2])),
]
"""


@pytest.fixture(scope="module")
def letter(report_of):
    return report_of(SOURCE, settings={"rate": "0.1"}).texts["report/for-the-authors.md"]


@pytest.mark.parametrize(
    "expected",
    [
        "| rounds | odds | bids |\n|---|---|---|\n| 1 to 2 | 1/2 | 1, 2 |\n"
        "| 3 |  |  |\n| 4 | 1 | 3, 0 |\n| 4 | 0 |  |\n",
        "| low | `1/3` |\n| high | `4` |\n",
        "| left side | right side |\n|---|---|---|---|\n| 1/2 | 1 | 0.5 | about 0.367879 |\n",
        "| left side of relation 2 | right side of relation 2 |\n|---|---|\n| about 0.632121 | 0.634 |\n",
        "| about 3.14159265359 | 3.14159265 |\n",
        "| 3/10 | 3/10 | 3/5 | 1/2 |\n",
    ],
)
def test_a_witness_is_a_table_with_both_sides(letter, expected):
    assert expected in letter


def test_a_printed_form_keeps_the_printed_constant(letter):
    assert r"\ge 0.634`$" in letter
