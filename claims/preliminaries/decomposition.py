"""Section 3.2: Type Decomposition (Lemmas 3 and 4)."""

from claims.preliminaries.surrogates import each_agent, each_step, items
from verify import at, claim, exhaustive, formula, interval, property_check, step

SHARE = {"mu": "the agent's share of the type"}
GIVEN_TYPE = {
    "one_way": "the probability, given the type, of the one-way surrogate of the agent",
    "two_way": "the probability, given the type, of a two-way surrogate with the agent",
}
OVERALL = {
    "f": "the probability of the type",
    "single": "the probability that the type arrives and becomes the agent's one-way surrogate",
    "pairs": "the probability that it arrives and becomes a two-way surrogate with the agent",
}

# Each length is of a set of eta in [0, 1/2), which has density 2.
lengths = formula(
    [
        "one_way == 2 * both",
        "two_way == 2 * (mu - 2 * both)",
        "0 <= start <= start + mu <= 1",
        "single == f * one_way",
        "pairs == f * two_way",
    ],
    symbols={**SHARE, **GIVEN_TYPE, **OVERALL, "start": "where the agent's interval begins"},
    let="both = max(min(start + mu - 1/2, 1/2) - start, 0)",
)
sampling = claim(
    "type-decomposition/sampling",
    "Type Decomposition draws the agent alone when both eta and eta + 1/2 fall in its interval, and in a pair when "
    "just one does. The dummy counts as the last agent.",
    paper=at(919),
    states=lengths,
    checks=[exhaustive(items, lengths, each_agent), property_check(items, lengths, each_agent)],
)

chances = formula(
    ["one_way == max(2*mu - 1, 0)", "two_way == 2 * min(mu, 1 - mu)", "0 <= mu <= 1"], symbols={**SHARE, **GIVEN_TYPE}
)
probabilities = claim(
    "lem:type-decomposition-probability",
    "An agent with the share mu of a type is drawn alone with probability (2 mu - 1)^+, and in a pair with "
    "probability 2 min(mu, 1 - mu).",
    paper=at(978, 3, "lemma"),
    states=chances,
    checks=[
        interval(chances, symbols="start, f, single, pairs", using=lengths, cases=["mu <= 1/2", "mu >= 1/2"]),
        exhaustive(items, chances, each_agent),
        property_check(items, chances, each_agent),
    ],
)

conserved = formula("f * mu == single + pairs / 2", symbols={**SHARE, **OVERALL})
summed = formula(
    "y == single + pairs / 2",
    symbols={
        "y": "the agent's allocation in one step",
        "single": "the probability of its one-way surrogate in that step",
        "pairs": "the probability of a two-way surrogate with it",
    },
)
conservation = claim(
    "lem:match-rate-conservation",
    "The surrogates of a type give each agent, in expectation, what the type's fractional allocation gives it.",
    paper=at(989, 4, "lemma"),
    states=conserved,
    checks=[
        interval(
            conserved,
            symbols="start, one_way, two_way",
            using=[lengths, chances],
            have=["one_way + two_way / 2 == mu"],
            given=["one_way + two_way / 2 == mu", "single == f * one_way", "pairs == f * two_way"],
        ),
        exhaustive(items, conserved, each_agent),
        property_check(items, conserved, each_agent),
    ],
    steps=[step(1014, [exhaustive(items, summed, each_step), property_check(items, summed, each_step)])],
)
