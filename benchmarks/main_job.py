"""Wall time and peak memory of the whole check, and of `prove` on a closed inequality: python benchmarks/main_job.py

Further arguments go to `check`. Memory is the sum over the process tree, sampled from /proc, so it needs Linux.
"""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

COMMAND = [sys.executable, "-m", "verify"]


def resident_megabytes(process):
    total = 0.0
    with suppress(OSError):
        status = Path(f"/proc/{process}/status").read_text().splitlines()
        total = sum(int(line.split()[1]) for line in status if line.startswith("VmRSS")) / 1024
        for children in Path(f"/proc/{process}/task").glob("*/children"):
            total += sum(map(resident_megabytes, children.read_text().split()))
    return total


def closed_inequality():
    start = time.perf_counter()
    subprocess.run([*COMMAND, "prove", "1 - 3/(4*e) - 1/(4*e^2) > 0.69"], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main():
    print(f"prove, closed inequality: {median(closed_inequality() for _ in range(11)):.3f} s (median of 11)")
    with tempfile.TemporaryFile() as output:
        start, peak = time.perf_counter(), 0.0
        check = subprocess.Popen([*COMMAND, "check", "--json", *sys.argv[1:]], stdout=output, stderr=subprocess.DEVNULL)
        while check.poll() is None:
            peak = max(peak, resident_megabytes(check.pid))
            time.sleep(0.2)
        seconds = time.perf_counter() - start
        output.seek(0)
        result = json.load(output)
    instances = sum(family["members"] or 0 for family in result["families"])
    print(f"check: {seconds:.1f} s, {peak:.0f} MB, {len(result['claims'])} claims, {instances:,} instances")
    print(f"exit status {check.returncode}", *result["problems"], sep="\n")


if __name__ == "__main__":
    main()
