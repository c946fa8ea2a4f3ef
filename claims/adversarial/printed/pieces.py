"""The tables behind the two functions that enclose the rate of Theorem 36.

The numbers are hints from a numerical search. Other hints would give another enclosure, or none, but never a false one.
"""

from collections.abc import Sequence

# Rows (end, t, c): from the row before up to y = end, the factor is at most exp(c - (2t - 3t^2) y).
# Any t would do. Each minimises its piece's integral, and c is the least that goes with it, rounded up.
ABOVE = [
    ("1/32", "0", "0"),
    ("3/32", "0.0015", "0.000092"),
    ("5/32", "0.0029", "0.000348"),
    ("1/4", "0.0046", "0.000893"),
    ("11/32", "0.0064", "0.001767"),
    ("7/16", "0.0082", "0.002970"),
    ("9/16", "0.0100", "0.004528"),
    ("11/16", "0.0118", "0.006475"),
    ("27/32", "0.0137", "0.008996"),
    ("33/32", "0.0157", "0.012231"),
    ("5/4", "0.0176", "0.015943"),
    ("49/32", "0.0196", "0.02066"),
    ("63/32", "0.0216", "0.02644"),
    ("99/32", "0.0235", "0.03341"),
    ("31/8", "0.0227", "0.03029"),
    ("17/4", "0.0222", "0.0285"),
    ("9/2", "0.0218", "0.0272"),
    ("5", "0.0211", "0.0251"),
    ("11/2", "0.0203", "0.0226"),
    ("13/2", "0.0187", "0.0186"),
    ("9", "0.0150", "0.0111"),
    ("inf", "0", "0"),
]

# Rows (end, a, b): up to y = end, the split y_S = a y, y_L1 = b y is nearly the worst.
BELOW = [
    ("1/2", "0.175", "0.032"),
    ("1", "0.149", "0.065"),
    ("2", "0.118", "0.097"),
    ("inf", "0.080", "0.120"),
]

Rows = Sequence[tuple[str, str, str]]


def halves(rows: Rows) -> tuple[Rows, str, Rows]:
    """The first half of the rows, the y at which it ends, and the second half."""
    middle = len(rows) // 2
    return rows[:middle], rows[middle - 1][0], rows[middle:]


def in_pieces(function: str, rows: Rows) -> str:
    """The formula that is function(y, the row's two numbers) on each row's range."""
    if len(rows) == 1:
        return f"{function}(y, {rows[0][1]}, {rows[0][2]})"
    first, cut, second = halves(rows)
    return f"piecewise(y <= {cut}, {in_pieces(function, first)}, {in_pieces(function, second)})"
