"""Arrivals a second of CPU time, as the number of agents grows, and the time of one tiny exact evaluation."""

import time
from fractions import Fraction
from random import Random

from verify.online import Instance, evaluate, sample
from verify.online.model.instance import Problem

ARRIVALS = 400_000
DEGREE = 5
CASES: list[tuple[Problem, str]] = [
    ("matching", "socs"),
    ("adwords", "socs"),
    ("display-ads", "socs"),
    ("matching", "black-box"),
    ("matching", "independent"),
    ("matching", "greedy"),
    ("matching", "ranking"),
]


def sparse(problem: Problem, size: int, *, degree: int = DEGREE, types_a_step: int | None = None) -> Instance:
    """`size` agents, types and arrivals. The arrivals are IID, unless each step has only a few types."""
    random, agents = Random(0), [f"a{index}" for index in range(size)]
    types = {
        f"i{index}": {
            agent: Fraction(1) if problem == "matching" else Fraction(random.randint(1, 4), 4)
            for agent in random.sample(agents, degree)
        }
        for index in range(size)
    }
    names = list(types)
    groups = [random.sample(names, types_a_step) for _ in names] if types_a_step else [names]
    steps = [dict.fromkeys(group, Fraction(1, len(group))) for group in groups]
    shares = [{item: dict.fromkeys(types[item], Fraction(1, degree)) for item in step} for step in steps]
    return Instance(problem, dict.fromkeys(agents, Fraction(1)), types, steps, shares, size // len(steps))


def arrivals_a_second(instance: Instance, algorithm: str, order: str) -> tuple[float, float]:
    """The speed over the last three quarters of the trials, and with setting up. The optimum is not computed."""
    trials, stamps = ARRIVALS // instance.horizon, [time.process_time()]

    def stamp(done: int) -> None:
        if done in (trials // 4, trials):
            stamps.append(time.process_time())

    sample(instance, algorithm, trials=trials, order=order, hindsight=False, progress=stamp)
    start, warm, end = stamps
    return ARRIVALS * 3 / 4 / (end - warm), ARRIVALS / (end - start)


def main() -> None:
    sample(sparse("matching", 10), trials=10, hindsight=False)  # loads scipy
    sizes = (10, 100, 1000, 10_000)
    print("thousands of arrivals a second (with setting up)")
    print(f"{'agents':36}", *(f"{size:>13,}" for size in sizes))
    rows = [(problem, algorithm, "fixed", None) for problem, algorithm in CASES] + [("matching", "socs", "random", 2)]
    for problem, algorithm, order, few in rows:
        speeds = [arrivals_a_second(sparse(problem, size, types_a_step=few), algorithm, order) for size in sizes]
        print(
            f"{f'{problem}, {algorithm}, {order}':36}",
            *(f"{warm / 1000:>6.0f} ({whole / 1000:4.0f})" for warm, whole in speeds),
        )
    for problem, _ in CASES[:3]:
        tiny, start = sparse(problem, 3, degree=2, types_a_step=2), time.process_time()
        for _ in range(200):
            evaluate(tiny)
        print(f"exact {problem}, 3 agents and 3 steps of 2 types: {(time.process_time() - start) * 5:.2f} ms")


if __name__ == "__main__":
    main()
