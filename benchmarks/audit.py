"""How the time of `socs-verify audit` grows with the text: python benchmarks/audit.py PAPER.tex"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def repeated(source: str, copies: int) -> str:
    """The same document with its body `copies` times over. Each copy is read and judged anew."""
    preamble, begin, rest = source.partition(r"\begin{document}")
    body, end, _ = (rest if begin else source).partition(r"\end{document}")
    return (preamble + begin if begin else "") + body * copies + end


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paper", type=Path, help="a LaTeX source in one UTF-8 file")
    source = parser.parse_args().paper.read_text(encoding="utf-8")
    print("copies  kilobytes  statements  relations  checked  seconds  CPU seconds")
    with tempfile.TemporaryDirectory() as folder:
        for copies in (1, 10):
            path = Path(folder) / "paper.tex"
            size = path.write_text(repeated(source, copies), encoding="utf-8")
            start, clock = cpu_seconds(), time.perf_counter()
            run = subprocess.run([sys.executable, "-m", "verify", "audit", path, "--json"], stdout=subprocess.PIPE)
            cpu, seconds, result = cpu_seconds() - start, time.perf_counter() - clock, json.loads(run.stdout)
            counts = (
                f"{len(result['statements']):10}  {result['coverage']['total']:9}  {result['coverage']['checked']:7}"
            )
            print(f"{copies:6}  {size // 1000:9}  {counts}  {seconds:7.1f}  {cpu:11.1f}")


if __name__ == "__main__":
    main()
