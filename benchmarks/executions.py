"""The CPU time that `check` spends on instances, for each family: python benchmarks/executions.py [NAME ...]

It performs those tasks in one process. Run `socs-verify check` first, so that the proofs of shortcuts are cached.
"""

import gc
import sys
import time
from collections import Counter, deque

from verify import load
from verify.checks.running import runner, tasks
from verify.checks.running.plan import make_plan


def main(names):
    library = load()
    plan = make_plan(library)
    runner._preload(plan)
    gc.freeze()  # as a worker does
    ledger, seconds = runner._Ledger(library, plan, None), Counter()
    queue = deque(runner._family_tasks(library, plan, thorough=False, seed=0))
    queue += [task for task in runner._other_tasks(plan, keep_certificates=False) if task.kind == "execute"]
    while queue:
        task = queue.popleft()
        name = "no family" if task.kind == "execute" else plan.checks[task.addresses[0]].family.name
        if name in names or not names:
            start = time.process_time()
            result = tasks.perform(library, task)
            seconds[name] += time.process_time() - start
            ledger._record(task, result, queue)  # a census adds its shards
    for name, spent in [*seconds.most_common(15), ("in all", seconds.total())]:
        print(f"{spent:6.2f} s  {name}")


if __name__ == "__main__":
    main(sys.argv[1:])
