"""Checks a certificate: reads the goal from its text, and applies its steps until no goal is left."""

import json
import re
from inspect import signature
from pathlib import Path
from typing import Any, get_args, get_origin

from flint import fmpq, fmpz

from verify.errors import InputError
from verify.files import read_text
from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.parser import VERSION, parse_relations, parse_term
from verify.kernel.reals.primitives import Arithmetic, by_both
from verify.kernel.reals.rules import RULES, enclose
from verify.kernel.reals.statements import proof_goals, witness_goals
from verify.kernel.reals.terms import SINCE_VERSION_2, LimitError, Relation, Term, apply, const, var

VERSION_1_RULES = frozenset(("enclose", "fact", "absurd", "split", "cases", "have", "defined", "identity")) | {
    "signs",
    "compare",
    "branch",
    "equal",
    "instance",
    "monotone",
    "integral",
}
MAX_BYTES = 20_000_000
MAX_ENTRIES = 200_000
_RATIO = re.compile("(-?[0-9]{1,302000})(?:/([1-9][0-9]{0,302000}))?")  # enough digits for MAX_BITS
_PARAMETERS = {
    name: tuple(p.annotation for p in signature(rule).parameters.values() if p.kind != p.KEYWORD_ONLY)[1:]
    for name, rule in RULES.items()
}


def load(path: Path) -> Any:
    """A certificate file's JSON. A repeated key is refused, as readers might disagree on which one counts."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            raise ValueError("a key is repeated")
        return found

    text = read_text(path, max_bytes=MAX_BYTES)
    try:
        return json.loads(text, object_pairs_hook=unique)
    except RecursionError:
        raise InputError(f"{path} is nested too deeply to be a certificate") from None
    except ValueError as error:
        raise InputError(f"{path} is truncated or is not a certificate: {error}") from None


def _read(data: Any, kind: Any, terms: list[Term]) -> Any:
    """JSON as a value of the type `kind`: a term is an index into `terms`, and a rational is a string."""
    if kind is Term and type(data) is int and 0 <= data < len(terms):
        return terms[data]
    if kind is fmpq and type(data) is str and (ratio := _RATIO.fullmatch(data)):
        return const(fmpq(fmpz(ratio[1]), fmpz(ratio[2] or 1))).value
    if get_origin(kind) is list and type(data) is list:
        return [_read(item, get_args(kind)[0], terms) for item in data]
    if get_origin(kind) is tuple and type(data) is list and len(data) == len(get_args(kind)):
        return tuple(_read(item, part, terms) for item, part in zip(data, get_args(kind), strict=True))
    if type(data) is kind:
        return data
    wanted = {Term: "the index of an earlier term", fmpq: "a fraction as text, within the size limit"}
    raise InputError(f"malformed certificate: expected {wanted.get(kind, kind.__name__)}, found {data!r:.60}")


def _entries(certificate: dict[str, Any], key: str) -> list[tuple[str, list[Any]]]:
    entries = certificate.get(key)
    if type(entries) is not list or len(entries) > MAX_ENTRIES:
        raise InputError(f"malformed certificate: {key!r} must be a list of at most {MAX_ENTRIES:,} entries")
    if not all(type(entry) is list and entry and type(entry[0]) is str for entry in entries):
        raise InputError(f"malformed certificate: each entry of {key!r} must be a list that starts with a name")
    return [(entry[0], entry[1:]) for entry in entries]


def _terms(certificate: dict[str, Any]) -> list[Term]:
    terms: list[Term] = []
    for op, data in _entries(certificate, "terms"):
        if op == "const":
            terms.append(const(*_read(data, tuple[fmpq], terms)))
        elif op == "var":
            terms.append(var(*_read(data, tuple[str], terms)))
        else:
            terms.append(apply(op, *_read(data, list[Term], terms)))
    return terms


def check(certificate: Any, *, arithmetic: Arithmetic = by_both) -> str:
    """The verdict that the certificate shows. Raises `RejectedError` for a bad proof, `InputError` for bad form."""
    try:
        return _check(certificate, arithmetic)
    except RecursionError:
        raise LimitError("the certificate is nested too deeply to check") from None


def uses_version_2(certificate: dict[str, Any]) -> bool:
    """Whether its terms or its steps use an operator or a rule that version 1 lacks."""
    ops, rules = ({name for name, _ in _entries(certificate, key)} for key in ("terms", "proof"))
    return bool(ops & SINCE_VERSION_2.keys() or rules & (RULES.keys() - VERSION_1_RULES))


def relations(certificate: Any) -> tuple[tuple[Relation, ...], list[Relation]]:
    """The statement and the conditions, in the language of the certificate's version."""
    if type(certificate) is not dict or "version" not in certificate:
        raise InputError("not a certificate: expected a JSON object with a 'version'")
    if type(version := certificate["version"]) is not int or not 1 <= version <= VERSION:
        raise InputError(f"unknown certificate version {version!r:.20}; this release reads 1 to {VERSION}")
    statement = parse_relations(_read(certificate.get("statement"), str, []), version=version)
    texts = _read(certificate.get("where"), list[str], [])
    return statement, [link for text in texts for link in parse_relations(text, version=version)]


def _check(certificate: Any, arithmetic: Arithmetic) -> str:
    statement, where = relations(certificate)
    verdict = _read(certificate.get("verdict"), str, [])
    if verdict == "proved":
        goals = proof_goals(statement, where)
    elif verdict in ("refuted", "undefined"):
        texts = _read(certificate.get("witness"), dict, [])
        witness = {name: parse_term(text, version=certificate["version"]) for name, text in texts.items()}
        ways, way = witness_goals(statement, where, verdict, witness), _read(certificate.get("way"), int, [])
        if not 0 <= way < len(ways):
            raise RejectedError("the statement cannot fail in the way that the certificate names")
        goals = ways[way]
    else:
        raise InputError(f"malformed certificate: unknown verdict {verdict!r:.20}")
    if certificate["version"] == 1 and uses_version_2(certificate):
        raise InputError("malformed certificate: it is of version 1, but uses an operator or a rule of version 2")
    terms, goals = _terms(certificate), goals[::-1]
    for number, (name, data) in enumerate(_entries(certificate, "proof"), 1):
        if name not in RULES or len(data) != len(_PARAMETERS[name]):
            raise InputError(f"malformed certificate: step {number} is no known rule: {name!r:.30}")
        if not goals:
            raise RejectedError(f"step {number} comes after the last goal")
        parameters = [_read(item, kind, terms) for item, kind in zip(data, _PARAMETERS[name], strict=True)]
        options = {"arithmetic": arithmetic} if RULES[name] is enclose else {}
        try:
            goals += reversed(RULES[name](goals.pop(), *parameters, **options))
        except RejectedError as error:
            raise RejectedError(f"step {number} ({name}): {error}") from None
    if goals:
        raise RejectedError(f"the proof ends with {len(goals)} goal(s) open")
    return str(verdict)
