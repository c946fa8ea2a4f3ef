"""Certificates written out step by step, without the prover."""

from verify.kernel.reals.parser import parse_term
from verify.kernel.reals.terms import Term

T = parse_term
E, FACT, DEFINED = ("enclose", 0, 64), ("fact",), ("defined",)


def vanishes(obligations=0):
    """The steps that close a goal which is identically 0."""
    return [DEFINED, *[E] * obligations, ("identity", T("0")), E]


def monotone(anchor, *, rising=True, apart=False, kept=()):
    return "monotone", "x", T(anchor), rising, apart, list(kept)


def integral(text, *primitives, name="t", value="v", cuts=(), decay="1"):
    return "integral", T(text), name, value, list(map(T, cuts)), [(T(f), T(f)) for f in primitives], decay


def certificate(text, steps, verdict="proved", version=1, **fields):
    """`text` is the statement and its conditions, separated by semicolons."""
    table = []

    def encode(item):
        if isinstance(item, Term):
            entry = [item.op, *([str(item.value)] if item.op == "const" else [item.name] if item.name else [])]
            if (entry := entry + encode(item.args)) not in table:
                table.append(entry)
            return table.index(entry)
        return [encode(part) for part in item] if isinstance(item, list | tuple) else item

    statement, *where = text.split("; ")
    head = {"version": version, "statement": statement, "where": where, "verdict": verdict, **fields}
    return head | {"terms": table, "proof": encode(steps)}
