"""Display Ads: the same algorithm and LP give 0.6497, and no convergence rate of that algorithm gives 0.6502."""

from claims.display_ads import closed_form
from claims.display_ads.general import competitive, first_in_y, level_by_level, mostly_two_way, ranges
from claims.display_ads.instances import both, fine_run, nearly_tight, solved, two_steps
from claims.display_ads.measures import each_feasible_level
from claims.display_ads.notation import at_most_one, meaning, not_negative, totals
from claims.display_ads.poisson_bound import bounded
from claims.display_ads.signs import exp_rises, products
from claims.display_ads.univariate import light_is_cheap, phi_falls
from verify import case, claim, constant, define, exhaustive, family, formula, have, headline, interval

rate_function = define(
    "improved_display_rate(y) = min(exp(-y), display_shifted(y, 1 - log(2)))",
    "the rate of Theorem 44 with the shift 1 - ln 2 in place of 0.44",
)
ratio = constant(
    "improved_display_ratio",
    "0.6497",
    "a better competitive ratio for the paper's algorithm for Stochastic Display Ads",
    value="1 - improved_display_rate(1)",
    claim="beyond/display-ratio-from-rate",
    side="below",
    beyond=True,
)
main_result = headline(ratio, "beyond/display-ratio", "Stochastic Display Ads", beyond=True)

damped = formula(
    "miss <= exp(-y) * exp(-3*S/8) * display_phi(y2/2) + display_light_slope * (1 - y)",
    symbols=meaning("miss y y2 S"),
)
both_gains = claim(
    "beyond/display-both-gains",
    "For an allocation that satisfies the LP, the first term of Lemma 40's second bound may be multiplied by "
    "exp(-3S/8).",
    beyond=True,
    proof="The paper uses the gain from large steps, or the gain from opposite selections, but never both. The "
    "induction behind Lemma 40 keeps both: a step with allocation P, of which 2x is two-way, multiplies the bound by "
    "1 - P, and 1 - P <= exp(-3 P^2/8) exp(-P - x) (1 + x) since x <= P/2. The light items are treated as before.",
    states=damped,
    checks=interval(
        damped,
        symbols=meaning("A B C W y1 y_light L"),
        have=[
            have(
                "miss <= exp(-3*S/8) * display_poisson(y1, y2) + display_light_slope * (1 - y1 - y2)",
                have=[
                    *(not_negative, at_most_one, "y1 + y2 <= 1", light_is_cheap.at(z="y1 + y2")),
                    products(("y_light", "display_light_slope - 2 * display_light(y1 + y2)")),
                    *(closed_form.bound, bounded),
                ],
            ),
            totals,
        ],
    ),
)

outweighs = formula(
    "exp(-3*S/8) * display_phi(y2/2) <= display_phi(u/2)", ["0 <= u <= 1", "y2 >= 0", "S >= 0", "y2 >= u - 2*S"]
)
exchange = claim(
    "beyond/display-exchange",
    "The factor exp(-3S/8) more than pays for the 2S of two-way allocation that Lemma 46 gives up.",
    beyond=True,
    proof="For v <= 1 the logarithm of (1 + v/2) exp(-v/2) falls at a rate of at most 1/6. So lowering v by 2S raises "
    "it by at most S/3, which is below 3S/8.",
    states=outweighs,
    checks=interval(
        outweighs,
        cases=[
            case(
                "y2 >= u",
                using=[phi_falls.at(a="u/2", b="y2/2"), products(("1 - exp(-3*S/8)", "display_phi(y2/2)"))],
            ),
            case(
                "y2 < u",
                using=[
                    products(("exp(-3*(u - y2)/16) - exp(-3*S/8)", "display_phi(y2/2)")),
                    formula("exp(-3*(u - y2)/16) * display_phi(y2/2) <= display_phi(u/2)", "0 <= y2 <= u <= 1"),
                ],
            ),
        ],
    ),
)

finest = family(
    "display-finest",
    "The nearly tight instance with n = 256, no light item, and as much one-way allocation as the LP allows.",
    members=[(256, 0, True)],
    evaluate=fine_run,
)
rate = formula(["miss <= improved_display_rate(y)", "0 <= y <= 1"], symbols=meaning("miss y"))
SHIFTED = "miss <= display_shifted(y, 1 - log(2))"
theorem = claim(
    "beyond/display-rate",
    "For an allocation that satisfies the Stochastic Matching LP, Theorem 44 holds with 1 - ln 2 in place of 0.44. "
    "That is the shift which line 3563 expects of Poisson arrivals.",
    beyond=True,
    proof="By Lemma 46, y2 >= u - 2S for u = (y - 1 + ln 2)^+. Put this into the bound that keeps both gains; the "
    "second moment S then drops out, and no case split on it is needed.",
    states=rate,
    checks=[
        interval(
            rate,
            symbols=meaning("y2 S"),
            let="u = max(y - (1 - log(2)), 0)",
            have=[
                ranges,
                have("miss <= exp(-y)", using=[exp_rises.at(a="-y - S/2", b="-y"), first_in_y]),
                have(
                    SHIFTED,
                    have=[
                        mostly_two_way,
                        have("y2 >= u - 2*S", given=["0 <= y2", "S >= 0", *mostly_two_way.relations]),
                        outweighs.at(u="u"),
                        products(("exp(-y)", "display_phi(u/2) - exp(-3*S/8) * display_phi(y2/2)")),
                        damped,
                    ],
                ),
            ],
            given=["miss <= exp(-y)", SHIFTED, "0 <= y <= 1"],
        ),
        *both(two_steps, rate, each_feasible_level),
        exhaustive(nearly_tight, rate, each_feasible_level),
        exhaustive(finest, rate, each_feasible_level),
    ],
)

worth = formula("1 - improved_display_rate(y) >= improved_display_ratio * y", "0 <= y <= 1")
ratio_from_rate = claim(
    "beyond/display-ratio-from-rate",
    "The improved rate is worth `improved_display_ratio` of every fractional allocation.",
    beyond=True,
    proof="As in the paper, exp(-y) is enough up to 0.9. From there on the other bound is; y = 1 is the worst case.",
    states=worth,
    checks=interval(worth, cases=["y <= display_split", "y >= display_split"]),
)

guarantee = competitive("improved_display_ratio")
corollary = claim(
    "beyond/display-ratio",
    "The algorithm of Corollary 45, unchanged, is `improved_display_ratio`-competitive.",
    beyond=True,
    proof="Add up the improved rate over the agents and their weight levels, and apply Lemma 1.",
    states=guarantee,
    checks=[level_by_level("improved_display_ratio", rate, worth), *both(solved, guarantee, dict)],
)

ceiling = constant(
    "improved_display_ceiling",
    "0.6502",
    "what one agent with allocation 1 can be held to under the SOCS for Display Ads",
    claim="beyond/display-ceiling",
    beyond=True,
)
nearly_best = claim(
    "beyond/display-ceiling",
    "Some allocation that satisfies the LP gives an agent y = 1, and the SOCS serves it with probability below "
    "`improved_display_ceiling`. So no convergence rate for this algorithm does much better. This does not bound the "
    "competitive ratio, since other agents may make up for it.",
    beyond=True,
    proof="Give the agent 1/2 from steps of probability 1/256, with all that the LP allows in each, and the rest in "
    "small shares of sure items. Share each item with a new agent, and evaluate the algorithm exactly.",
    checks=exhaustive(
        finest,
        formula(["y == 1", "1 - miss < improved_display_ceiling"], symbols=meaning("miss y")),
        each_feasible_level,
    ),
)
