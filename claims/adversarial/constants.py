"""Two explicit functions that enclose the rate of Theorem 36, and the ratios that they give."""

from claims.adversarial.printed.pieces import ABOVE, BELOW, in_pieces
from verify import define

tangent = define("ocs_tangent(y, t, c) = exp(c - (2*t - 3*t^2) * y)", "one piece of the majorant")
majorant = define(f"ocs_majorant(y) = {in_pieces('ocs_tangent', ABOVE)}", "a function that is at least e^y g(y)")
ray = define(
    "ocs_ray(y, a, b) = adwords_small_factor(a*y) * adwords_large_factor((1 - a - b) * y)"
    " * exp(-y * ocs_penalty(b, 1 - a - b))",
    "the factor when y_S and y_L1 are the parts a and b of y",
)
minorant = define(f"ocs_minorant(y) = {in_pieces('ocs_ray', BELOW)}", "a function that is at most e^y g(y)")

floor = define("ocs_floor = 0.504106", "at most the ratio that the majorant gives")
ceiling = define("ocs_ceiling = 0.504128", "at least the ratio that the minorant gives")

implemented = define("balance_ratio = 0.504", "the ratio for which the toolkit's table of prices is checked")
rounding = define("balance_rounding = 1/10^6", "the relative error that the toolkit's Balance may make in a price")
