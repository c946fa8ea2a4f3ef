"""Time the LPs, the feasibility check and the hindsight optimum: python benchmarks/lp.py [EDGE_LIST]..."""

import argparse
import random
import resource
import sys
import time
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path

from verify.online import Instance, read_instance
from verify.online.evaluation.hindsight import hindsight_optimum, realised_optimum
from verify.online.lp import solve_lp, violated_constraint

# (agents, types, steps, agents a type): types * steps * agents a type is the number of variables.
THOUSAND_VARIABLES = [(10, 10, 20, 5), (2, 10, 50, 2), (20, 25, 20, 2), (5, 2, 100, 5), (4, 100, 5, 2)]


def random_instance(seed, problem, shape, *, lowest_entry=1, parts=1000):
    """No two steps are alike, and about as many items arrive as there are agents, which is the hard regime."""
    agents, types, steps, degree = shape
    rng = random.Random(seed)
    names = [f"a{j}" for j in range(agents)]
    weights = {name: Fraction(rng.randint(1, 10) if problem == "matching" else 1) for name in names}
    low = 100 if problem == "matching" else lowest_entry
    rows = {f"i{i}": {a: Fraction(rng.randint(low, 100), 100) for a in rng.sample(names, degree)} for i in range(types)}
    unit = min(Fraction(2 * agents, steps), Fraction(1)) / (parts * types)
    return Instance(problem, weights, rows, [{i: unit * rng.randint(1, parts) for i in rows} for _ in range(steps)])


def timed(function, argument):
    start = time.process_time()
    result = function(argument)
    return result, time.process_time() - start


def report_lp(label, instances, **options):
    """Print the worst time and the worst gap, and return the last instance with its allocation."""
    runs = [timed(partial(solve_lp, **options), instance) for instance in instances]
    gap = max(float(1 - solution.lower / solution.upper) for solution, _ in runs)
    print(f"{label}: {runs[-1][0].kind} LP, worst of {len(runs)}: {max(t for _, t in runs):.2f} s, gap {gap:.1e}")
    return replace(instances[-1], allocation=runs[-1][0].allocation)


def report_mean(label, function, arguments):
    print(f"{label}: {1000 * sum(timed(function, argument)[1] for argument in arguments) / len(arguments):.3f} ms")


def tiny():
    for problem in ("matching", "display-ads", "adwords"):
        for shape in ((2, 2, 3, 2), (3, 3, 3, 3)):
            instances = [random_instance(seed, problem, shape, parts=4) for seed in range(50)]
            label = f"{problem}, {shape[0]} agents, {shape[1]} types, {shape[2]} steps"
            even = [{item: dict.fromkeys(instances[0].agents, Fraction(1, shape[0])) for item in instances[0].types}]
            report_mean(f"{label}, exact LP", solve_lp, instances)
            report_mean(f"{label}, optimum", hindsight_optimum, instances)
            allocated = [replace(instance, allocation=even * shape[2]) for instance in instances]
            report_mean(f"{label}, feasibility", violated_constraint, allocated)


def large():
    for problem in ("matching", "display-ads"):
        instances = [random_instance(seed, problem, shape) for shape in THOUSAND_VARIABLES for seed in range(3)]
        report_lp(f"{problem}, 1,000 variables", instances)
        report_lp(f"{problem}, 20,000 variables", [random_instance(0, problem, (50, 20, 200, 5))])
    solved = report_lp("matching, 5,000 steps", [random_instance(0, "matching", (5, 2, 5000, 3))])
    report_mean("matching, 5,000 steps, feasibility", violated_constraint, [solved])
    report_lp("adwords, 1,000 variables", [random_instance(0, "adwords", (10, 10, 20, 5))])
    for shape in ((10, 10, 20, 5), (2, 10, 50, 2)):
        instance = random_instance(0, "adwords", shape, lowest_entry=67)
        report_lp(f"adwords, 1,000 variables, {shape[0]} agents, every bid large", [instance])


def graph(path):
    instance, rng = read_instance(path), random.Random(0)
    for gap in (1e-3, 1e-6):
        solved = report_lp(f"{path.name}, gap {gap}", [instance], gap=gap)
    report_mean(f"{path.name}, feasibility", violated_constraint, [solved])
    trials = [rng.choices(list(instance.types), k=instance.horizon) for _ in range(100)]
    report_mean(f"{path.name}, one realised optimum", partial(realised_optimum, instance), trials)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", type=Path, metavar="EDGE_LIST")
    paths = parser.parse_args().graphs
    solve_lp(random_instance(0, "matching", (5, 5, 5, 5)))  # loads scipy and HiGHS
    for path in paths:
        graph(path)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"peak memory so far: {peak:.0f} MB")
    tiny()
    large()
