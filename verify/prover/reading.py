"""Reading a user's statement: which names are variables, and which of those look like slips."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

from verify.errors import InputError
from verify.kernel.reals.parser import NAME, RESERVED, UNRESERVED, VERSION, parse_relations, parse_term
from verify.kernel.reals.statements import facts_of
from verify.kernel.reals.terms import BINDERS, Relation, Term, subterms

_CONSTANT = "euler_gamma"  # a variable in version 1 of the language
_WORD = re.compile(rf"(?<![\w.]){NAME.pattern}")
_CALL = re.compile(rf"({_WORD.pattern})\s*\(")
_LONG = 6
_LETTERS = frozenset(("lambda", "epsilon", "varepsilon", "upsilon", "omicron", "vartheta", "varphi", "varrho"))


def limited_constants(where: Iterable[str]) -> list[str]:
    """The constant's name, if a condition limits it alone, as `0 < euler_gamma < 1` does: then it is a variable."""
    for text in where:
        with suppress(InputError):
            if _CONSTANT in text and _variables(parse_relations(text, version=1)) == {_CONSTANT}:
                return [_CONSTANT]
    return []


def _variables(relations: Sequence[Relation]) -> set[str]:
    return {name for term, _ in facts_of(relations) for name in term.variables}


def language_of(relations: Sequence[Relation]) -> int:
    """The version of the language in which the text of these relations means them."""
    if _CONSTANT not in _variables(relations):
        return VERSION
    if any(_has_polygamma(term) for term, _ in facts_of(relations)):
        raise InputError(f"{_CONSTANT} would be both a variable and Euler's constant; rename the variable")
    return 1


def _has_polygamma(term: Term) -> bool:
    parts = subterms(term)
    inner = [arg for node in parts if node.op in BINDERS for arg in node.args]
    return any(node.op == "polygamma" for node in parts) or any(map(_has_polygamma, inner))


def _conditions(where: Iterable[str], version: int) -> list[Relation]:
    return [link for text in where for link in parse_relations(text, version=version)]


def read(statement: str, where: Sequence[str], version: int = 0) -> tuple[tuple[Relation, ...], list[Relation], int]:
    """The links, the conditions and the version of the language. Unless given, the use of the names decides it."""
    version = version or (1 if limited_constants(where) else VERSION)
    try:
        return parse_relations(statement, version=version), _conditions(where, version), version
    except InputError as error:
        if version == 1:
            raise InputError(f"{_CONSTANT} is used as a variable here; rename it, as then: {error}") from None
        with suppress(InputError):  # as when the constant's name is an integral's variable
            return parse_relations(statement, version=1), _conditions(where, 1), 1
        raise


def read_expression(text: str, where: Sequence[str]) -> tuple[Term, list[Relation]]:
    version = 1 if limited_constants(where) else VERSION
    term, conditions = parse_term(text, version=version), _conditions(where, version)
    refuse_called_variables([text, *where], term.variables | _variables(conditions))
    return term, conditions


def conditions_on(terms: Iterable[Term], where: Sequence[str]) -> list[Relation]:
    """The conditions, with the variables of these terms read as variables."""
    return _conditions(where, 1 if any(_CONSTANT in term.variables for term in terms) else VERSION)


def uncalled(texts: Iterable[str]) -> set[str]:
    return {word for text in texts for word in _WORD.findall(_CALL.sub("(", text))}


def refuse_called_variables(texts: Iterable[str], variables: Iterable[str]) -> None:
    """Where gamma is a variable, `gamma(1 - x)` is more likely a product than the gamma function."""
    names = UNRESERVED.intersection(variables)
    for text in texts if names else ():
        if called := names.intersection(_CALL.findall(text)):
            name = min(called)
            raise InputError(f"{name} is both a variable and a function: write {name}*(...), or rename the variable")


def misspellings(texts: Sequence[str]) -> tuple[str, ...]:
    """Warnings about long names that were read as variables, unless a condition limits one that resembles nothing."""
    statement, *conditions = (_WORD.findall(text) for text in texts)
    known = RESERVED | UNRESERVED | {"integer"}
    warnings = [f"{name} was read as a variable, since a condition limits it" for name in limited_constants(texts[1:])]
    for name in dict.fromkeys(word for words in (statement, *conditions) for word in words):
        if len(name) >= _LONG and name not in known | _LETTERS:
            from difflib import get_close_matches

            nearest = get_close_matches(name.lower(), [_CONSTANT, "infinity"], n=1, cutoff=0.75)
            if nearest or not any(name in words for words in conditions):
                hint = f"; did you mean {nearest[0].replace('infinity', 'inf')}?" if nearest else ""
                warnings.append(f"{name[:40]} is not a known name, so it was read as a variable{hint}")
    return tuple(warnings[:10])
