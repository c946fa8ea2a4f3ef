"""socs-verify beside sympy-extras and alkahest, each as a whole process: python benchmarks/provers.py [CASES.jsonl ...]

A case is a line {"id", "statement", "where", "truth"}, with a "kind" if the score is wanted by kind. Without files,
the statements in tests/prover/statements.txt. A statement that a peer cannot express counts as not decided.
"""

import argparse
import json
import subprocess
import sys
import time
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean

from verify.kernel.reals.goals import Goal
from verify.kernel.reals.parser import parse_relations
from verify.kernel.reals.statements import facts_of

HERE = Path(__file__).parent
US = "socs-verify"


def read_cases(path):
    lines = [line for line in path.read_text(encoding="utf-8").splitlines() if line and not line.startswith("#")]
    if path.suffix == ".jsonl":
        return [json.loads(line) for line in lines]
    rows = [line.split(" | ") for line in lines]
    return [{"id": row[1], "statement": row[1], "where": row[2:], "truth": row[0] == "proved"} for row in rows]


def tree(term):
    if term.op == "const":
        return ["const", int(term.value.p), int(term.value.q)]
    return ["var", term.name] if term.name else [term.op, *map(tree, term.args)]


def for_a_peer(case):
    statement = facts_of(parse_relations(case["statement"]))
    where = facts_of([link for text in case["where"] for link in parse_relations(text)])
    domain = Goal(statement[0][0]).assuming(where)
    return {
        "statement": [(tree(term), strict) for term, strict in statement],
        "where": [(tree(term), strict) for term, strict in where],
        "variables": sorted(domain.variables()),
        "box": [(name, str(side.lo), str(side.hi)) for name, side in domain.box.items() if side.bounded],
        "only_box": not domain.facts,
    }


def run(tool, case, seconds):
    """("decided", "wrong" or "undecided", wall seconds)"""
    if tool != US:
        command, problem = [sys.executable, HERE / "peer.py", tool], json.dumps(for_a_peer(case))
    else:
        problem = ""
        command = [sys.executable, "-m", "verify", "prove", case["statement"], "--json", f"--timeout={seconds}"]
        command += [f"--where={text}" for text in case["where"]]
    start = time.perf_counter()
    try:
        output = subprocess.run(command, input=problem, capture_output=True, text=True, timeout=seconds).stdout
        verdict = json.loads(output)["verdict"]
    except (subprocess.TimeoutExpired, ValueError, KeyError):
        verdict = "undecided"
    outcome = verdict if verdict == "undecided" else "decided" if (verdict == "proved") == case["truth"] else "wrong"
    return outcome, time.perf_counter() - start


def summarise(tool, results, ours):
    outcomes = [outcome for outcome, _ in results]
    times = [seconds for outcome, seconds in results if outcome == "decided"]
    ratios = [a[1] / b[1] for a, b in zip(ours, results, strict=True) if a[0] == b[0] == "decided"]
    typical, longest, ratio = (
        f"{f(x):.2f}" if x else "-" for f, x in ((geometric_mean, times), (max, times), (geometric_mean, ratios))
    )
    print(f"{tool:13} {outcomes.count('decided'):7} {outcomes.count('wrong'):5} {typical:>9} {longest:>9} {ratio:>13}")


def by_kind(cases, results):
    print(f"{'kind':22} cases" + "".join(f" {tool:>13}" for tool in results))
    for kind in dict.fromkeys(case["kind"] for case in cases):
        rows = [index for index, case in enumerate(cases) if case["kind"] == kind]
        scores = (sum(outcomes[row][0] == "decided" for row in rows) for outcomes in results.values())
        print(f"{kind:22} {len(rows):5}" + "".join(f" {score:13}" for score in scores))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, default=[HERE.parent / "tests/prover/statements.txt"])
    parser.add_argument("--seconds", type=float, default=10, help="limit for each process")
    parser.add_argument("--peers", nargs="*", default=["sympy-extras", "alkahest"])
    arguments = parser.parse_args()
    if missing := [peer for peer in arguments.peers if not find_spec(peer.replace("-", "_"))]:
        parser.error(f"not installed: {', '.join(missing)}; install the dependency group `peers`, or give --peers")
    for path in arguments.files:
        cases = read_cases(path)
        results = {tool: [run(tool, case, arguments.seconds) for case in cases] for tool in (US, *arguments.peers)}
        print(f"\n{path.name}: {len(cases)} statements; times are geometric means and maxima over those decided")
        print("tool          decided wrong   seconds   longest  ours / theirs")
        for tool, rows in results.items():
            summarise(tool, rows, results[US])
        if all("kind" in case for case in cases):
            by_kind(cases, results)
        for tool, rows in results.items():
            for case, (outcome, _) in zip(cases, rows, strict=True):
                if outcome == "wrong" or (tool == US and outcome == "undecided"):
                    print(f"  {tool}: {outcome}: {case['id']}", flush=True)


if __name__ == "__main__":
    main()
