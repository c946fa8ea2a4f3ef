"""Mean value over mean optimum on edge lists: python benchmarks/graphs.py GRAPH... [--trials N]."""

import argparse
import time
from dataclasses import replace
from pathlib import Path

from verify.online import read_instance, sample, solve_lp


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="+", type=Path)
    parser.add_argument("--trials", type=int, default=2000)
    arguments = parser.parse_args()
    for path in arguments.graphs:
        instance, start = read_instance(path), time.process_time()
        lp = solve_lp(instance, gap=1e-3)
        print(f"{path.stem}: LP in [{float(lp.lower):.4f}, {float(lp.upper):.4f}], {time.process_time() - start:.1f} s")
        for algorithm in ("ranking", "greedy", "independent", "black-box", "socs"):
            start = time.process_time()
            ratio = sample(replace(instance, allocation=lp.allocation), algorithm, trials=arguments.trials).ratio
            shown = f"{ratio.mean:.4f} [{ratio.lower:.4f}, {ratio.upper:.4f}]" if ratio else "no edges"
            print(f"  {algorithm:12} {shown}  {time.process_time() - start:.1f} s", flush=True)


if __name__ == "__main__":
    main()
