"""Decides one statement with another prover: python benchmarks/peer.py NAME < PROBLEM.json

The problem comes already parsed, so that the process pays for its own library alone. An operator that the
library lacks ends the process with an error, which counts as undecided.
"""

import json
import math
import operator
import sys
from fractions import Fraction
from functools import reduce

ARITHMETIC = {"add": operator.add, "mul": operator.mul, "pow": operator.pow, "power": operator.pow}


def build(tree, library):
    op, *args = tree
    if op in ("const", "var"):
        return library[op](*args)
    args = [build(arg, library) for arg in args]
    return reduce(ARITHMETIC[op], args) if op in ARITHMETIC else library[op](*args)


def sympy_extras(problem):
    import sympy
    from sympy_extras.assumptions import ask, find_instance

    library = {name: getattr(sympy, name) for name in ("exp", "log", "sin", "cos", "atan")}
    library |= {"const": sympy.Rational, "var": sympy.Symbol, "pi": lambda: sympy.pi}
    library |= {"abs": sympy.Abs, "min": sympy.Min, "max": sympy.Max}
    library |= {"floor": sympy.floor, "erfc": sympy.erfc, "lambertw": sympy.LambertW, "loggamma": sympy.loggamma}
    library |= {"polygamma": sympy.polygamma, "inf": lambda: sympy.oo, "-inf": lambda: -sympy.oo}
    library["if"] = lambda sign, first, second: sympy.Piecewise((first, sign >= 0), (second, True))
    library["integral"] = lambda body, *limits: sympy.integrate(body, limits)
    library["sum"] = lambda body, *limits: sympy.summation(body, limits)
    library["prod"] = lambda body, *limits: sympy.product(body, limits)

    def relations(facts):
        return sympy.And(*((sympy.Gt if strict else sympy.Ge)(build(tree, library), 0) for tree, strict in facts))

    statement, where = relations(problem["statement"]), relations(problem["where"])
    answer = ask(statement, where, sympy.S.Reals)
    if answer is None and find_instance(where & ~statement, sorted((where & statement).free_symbols, key=str)):
        return False
    return answer


def alkahest(problem):
    import alkahest

    pool = alkahest.ExprPool()
    library = {name: getattr(alkahest, name) for name in ("exp", "log", "sin", "cos", "atan", "abs", "min", "max")}
    library |= {"const": pool.rational, "var": pool.symbol, "pi": lambda: 4 * alkahest.atan(pool.integer(1))}
    [(tree, strict)] = problem["statement"]
    goal, names = build(tree, library), problem["variables"]
    if len(problem["box"]) == len(names):
        box = [(pool.symbol(name), outward(lo, -math.inf), outward(hi, math.inf)) for name, lo, hi in problem["box"]]
        answer = alkahest.verified_sign(
            goal, box or [(pool.symbol("x"), 0, 1)], "positive" if strict else "nonnegative"
        )
        same_box = problem["only_box"] and all(Fraction(e) == float(Fraction(e)) for b in problem["box"] for e in b[1:])
        if answer == "true" or (answer == "false" and same_box):
            return answer == "true"
    if strict:
        return None
    constraints = [build(tree, library) for tree, _ in problem["where"]]
    alkahest.prove_nonneg(goal, [pool.symbol(name) for name in names], constraints=constraints)  # raises on failure
    return True


def outward(text, direction):
    nearest = float(Fraction(text))
    return nearest if nearest == Fraction(text) else math.nextafter(nearest, direction)


if __name__ == "__main__":
    truth = {"sympy-extras": sympy_extras, "alkahest": alkahest}[sys.argv[1]](json.load(sys.stdin))
    print(json.dumps({"verdict": {True: "proved", False: "refuted", None: "undecided"}[truth]}))
