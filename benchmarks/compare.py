"""`compare` on a random AdWords log, and on one ten times as long: python benchmarks/compare.py [--bids N]."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

BIDDERS = KEYWORDS = 100


def write(folder: Path, queries: int, bids: int) -> None:
    """The budgets together are about what the queries can earn, so that many of them bind."""
    random, rows = Random(0), ["Advertiser,Keyword,Bid Value,Budget"]
    for bidder in range(BIDDERS):
        budget = round(random.uniform(0.3, 1.3) * queries / BIDDERS)
        for place, keyword in enumerate(random.sample(range(KEYWORDS), bids)):
            rows.append(f"{bidder},keyword {keyword},{random.randint(10, 99) / 100},{'' if place else budget}")
    (folder / "bids.csv").write_text("\n".join(rows))
    (folder / "queries.txt").write_text("\n".join(f"keyword {random.randrange(KEYWORDS)}" for _ in range(queries)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bids", type=int, default=7, help="of each bidder")
    parser.add_argument("--queries", type=int, nargs="+", default=[24_000, 240_000])
    arguments = parser.parse_args()
    for queries in arguments.queries:
        with tempfile.TemporaryDirectory() as name, tempfile.TemporaryFile("w+") as output:
            write(folder := Path(name), queries, arguments.bids)
            files = [folder / "bids.csv", "--arrivals", folder / "queries.txt"]
            command = [sys.executable, "-m", "verify", "compare", *files, "--trials", "5", "--json"]
            _, status, usage = os.wait4(subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL).pid, 0)
            if status:
                sys.exit("compare failed")
            output.seek(0)
            runs = json.load(output)["runs"]
        seconds, bounds = usage.ru_utime + usage.ru_stime, runs[0]["opt_bounds"]
        print(
            f"{queries:,} queries: {seconds:.1f} s of CPU, {usage.ru_maxrss / 1000:.0f} MB, "
            f"gap {1 - bounds['lower'] / bounds['upper']:.3%}; {', '.join(run['algorithm'] for run in runs)}",
            flush=True,
        )


if __name__ == "__main__":
    main()
