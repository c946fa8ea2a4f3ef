"""What the later sections need of an LP's solution, stated alike for both LPs."""

from claims.preliminaries.lp_instances import agent_loads, constraints, feasibility_test_agrees, objective
from verify import Claim, Family, at, claim, exhaustive, formula, property_check, step

AGREES = "The toolkit's test of feasibility accepts an allocation exactly when every constraint, written out, holds."


def solution_claim(id: str, text: str, program: str, instances: Family, line: int) -> Claim:
    """The LP called `program` is displayed from `line` on, with its constraints on sets three lines further."""
    sides = {"load": f"the left side of any one constraint of the {program}", "capacity": "its right side"}
    sums = {"lp": f"the optimum of the {program}", "total": "the sum of x times its weight or bid, at the solution"}
    feasible = formula("0 <= load <= capacity", symbols=sides)
    worth = formula("lp == total", symbols=sums)
    load = formula("0 <= y <= 1", symbols={"y": f"an agent's fractional allocation, at the solution of the {program}"})
    parts = ((feasible, constraints), (worth, objective), (load, agent_loads))
    both = (exhaustive, property_check)
    return claim(
        id,
        text,
        paper=at(line),
        states={"feasible": feasible, "objective": worth, "load": load},
        checks=[check(instances, statement, measure) for check in both for statement, measure in parts],
        steps=[step(line + 3, [check(instances, AGREES, feasibility_test_agrees) for check in both])],
    )
