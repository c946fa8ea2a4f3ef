"""From each rate to its ratio, for every y: lines 1291-1296, 1345-1353 and 1605-1609."""

from verify import at, claim, formula, interval, step, symbolic

ALLOCATION = {"y": "the agent's fractional allocation"}

black_box_chord = formula("1 - black_box_rate(y) >= black_box_ratio * y", "0 <= y <= 1", symbols=ALLOCATION)
black_box = claim(
    "matching/black-box-ratio-from-rate",
    "The rate of the plain reduction is worth `black_box_ratio` of every fractional allocation.",
    paper=at(1294),
    states=black_box_chord,
    checks=interval(black_box_chord),
    steps=[
        step(1291, symbolic("1 - black_box_rate(0) == 0")),
        step(1294, interval("1 - black_box_rate(y) >= (1 - (1 + ln(2)) * exp(-1 - ln(2))) * y", "0 <= y <= 1")),
        step(1294, interval("(1 - (1 + ln(2)) * exp(-1 - ln(2))) * y > black_box_ratio * y", "0 < y <= 1")),
    ],
    depends_on="app:socs-basic-matching-bound",
)

fixed_order_chord = formula(
    ["1 - matching_rate(y) >= matching_ratio * y", "1 - matching_rate(y) >= (1 - 3/(4*e) - 1/(4*e^2)) * y"],
    "0 <= y <= 1",
    symbols=ALLOCATION,
)
fixed_order = claim(
    "matching/ratio-from-rate",
    "The rate of Theorem 10 is worth 1 - 3/(4e) - 1/(4e^2), and so `matching_ratio`, of every fractional allocation.",
    paper=at(1348),
    states=fixed_order_chord,
    checks=interval(fixed_order_chord),
    steps=[
        step(1345, symbolic("1 - matching_rate(0) == 0")),
        step(1350, symbolic("1 - matching_rate(1) == 1 - 3/(4*e) - 1/(4*e^2)")),
        step(1359, interval("1 - 3/(4*e) - 1/(4*e^2) > matching_ratio")),
    ],
    depends_on="app:ocs-matching-bound",
)

random_order_chord = formula(
    [
        "1 - random_order_rate(y) >= random_order_ratio * y",
        "1 - random_order_rate(y) >= (1 - 1/(4*e) - 3/(2*e^2)) * y",
    ],
    "0 <= y <= 1",
    symbols=ALLOCATION,
)
random_order = claim(
    "matching/random-order-ratio-from-rate",
    "The rate of Theorem 15 is worth 1 - 1/(4e) - 3/(2e^2), and so `random_order_ratio`, of every fractional "
    "allocation.",
    paper=at(1607),
    states=random_order_chord,
    checks=interval(random_order_chord),
    steps=[
        step(1607, symbolic(["1 - random_order_rate(0) == 0", "1 - random_order_rate(1) == 1 - 1/(4*e) - 3/(2*e^2)"])),
        step(1615, interval("1 - 1/(4*e) - 3/(2*e^2) > random_order_ratio")),
    ],
    depends_on="app:socs-matching-random-order",
)
