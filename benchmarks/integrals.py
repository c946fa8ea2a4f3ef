"""Decide the statements about integrals in integrals.txt, and print the CPU time of each."""

import argparse
from pathlib import Path
from time import process_time

from verify import prove


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="only the statements that contain one of these")
    parser.add_argument("--file", type=Path, default=Path(__file__).with_suffix(".txt"))
    parser.add_argument("--timeout", type=float, default=10)
    options = parser.parse_args()
    lines = [line for line in options.file.read_text("utf-8").splitlines() if not line.startswith("#")]
    lines = [line for line in lines if not options.words or any(word in line for word in options.words)]
    right = wrong = 0
    for line in lines:
        expected, statement, *where = line.split(" | ")
        start = process_time()
        verdict = prove(statement, where, timeout=options.timeout).verdict
        right += verdict == expected
        wrong += verdict not in (expected, "undecided")
        print(f"{verdict:9} {process_time() - start:5.2f} s  {' | '.join([statement, *where])}", flush=True)
    print(f"{right} of {len(lines)} decided, {wrong} wrongly")


if __name__ == "__main__":
    main()
