"""Terms from text, so that tests read as mathematics."""

from verify.kernel.logic.terms import Term
from verify.kernel.logic.theories import Theory
from verify.kernel.logic.tokens import declarations

COMMON = """
given a, b, c : real
given k, n : nat
given p, q, r : bool
given f : real -> real
given g : nat -> nat
given P : nat -> bool
given L, M : list(real)
var x, y : real
var i, j : nat
var u, v : 'a
var U : list('a)
def double(x) = 2 * x
def twin(u) = (u, u)
def range(0): list(nat) = [] | range(i + 1) = i :: range(i)
def member([], u) = false | member(v :: U, u) = u = v or member(U, u)
def sum([], h: 'a -> real) = 0 | sum(u :: U, h: 'a -> real) = h(u) + sum(U, h)
"""


def theory(source: str, name: str = "test", **others: Theory) -> Theory:
    made = Theory(name, others.__getitem__)
    for declaration in declarations(f"{name}.thy", source):
        made.read(declaration)
    return made


def term(text: str, more: str = "") -> Term:
    return theory(f"{COMMON}{more}\nlet it = {text}").own["it"].term
