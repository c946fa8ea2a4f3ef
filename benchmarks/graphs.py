"""Mean value over mean optimum, with each algorithm's defaults: python benchmarks/graphs.py GRAPH... [--trials N]."""

import argparse
import time
from pathlib import Path

from verify.online import read_instance
from verify.online.evaluation.experiment import Study

ALGORITHMS = "ranking", "greedy", "independent", "black-box", "socs", "poisson-ocs", "socs-filled"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="+", type=Path)
    parser.add_argument("--trials", type=int, default=2000)
    arguments = parser.parse_args()
    for path in arguments.graphs:
        print(path.stem)
        study = Study(read_instance(path), "fixed", trials=arguments.trials)
        for algorithm in ALGORITHMS:
            start = time.process_time()
            ratio = study.run(algorithm).ratio
            shown = f"{ratio.mean:.4f} [{ratio.lower:.4f}, {ratio.upper:.4f}]" if ratio else "no edges"
            print(f"  {algorithm:12} {shown}  {time.process_time() - start:.1f} s", flush=True)


if __name__ == "__main__":
    main()
