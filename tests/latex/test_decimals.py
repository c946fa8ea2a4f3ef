from fractions import Fraction

import pytest

from verify.latex.reading.decimals import decimals, look_alike, values


def test_decimals_leave_out_lengths_and_references():
    line = r"By Section~3.2 and v1.2.3, x\le0.69 in all, or .5 or 0{,}25 \\[1.5ex] {0.4\textwidth} in 2024.Then"
    assert decimals(line) == ["0.69", "0.5", "0.25"]


def test_values_include_fractions():
    found = values(r"\frac23 + \nicefrac{3}{4} + \frac{1-y}{15} + 8/9 - 0.44")
    assert {Fraction(2, 3), Fraction(3, 4), Fraction(1, 15), Fraction(8, 9), Fraction(11, 25)} <= found
    assert Fraction(44) not in found


@pytest.mark.parametrize(
    ("first", "second", "how"),
    [
        ("0.413", "0.417", "only the last digit differs"),
        ("0.634", "0.6338", "one is the other rounded"),
        ("0.665", "0.0665", "the point is moved"),
        ("0.358", "0.385", "two digits are swapped"),
        ("0.644", "0.6338", None),
        ("0.44", "0.45", None),
        ("0.705", "0.7050", None),
    ],
)
def test_look_alikes(first, second, how):
    assert look_alike(first, second) == look_alike(second, first) == how
