"""Conditions that a sentence puts in words alone. They are found by their grammar, since their sense cannot be read."""

import re
from collections.abc import Iterator

from verify.latex.prose.sentences import SLOT

_CLAUSE_END = re.compile(r"[,;:.()]|\b(?:then|we (?:have|get|obtain|see|find)|it (?:holds|follows))\b")
_SUPPOSING = r"suppos(?:e|ing)|assum(?:e|ing)|under(?! \w+ (?:substitution|change|map))"
_CONDITIONAL = re.compile(
    rf"\b(?:{_SUPPOSING}|if|when(?:ever)?|wherever|provid(?:ed|ing)|(?:as|so) (?:long|soon) as|given that|subject to"
    r"|conditioned on|(?:apart|aside|away) from|until|once(?= the| an?\b)|^should|^typically|^usually|^often"
    r"|^sometimes|of the time)\b"
)
_CIRCUMSTANCE = re.compile(
    rf"(?:^|{SLOT} )(?:(?:and|but|so|hence|thus|now) )?"
    r"(?P<words>(?:in|on|at|for|with(?= (?:our|this|these|that|such) )|within|inside|outside|near|beyond|before"
    r"|after|during) "
    rf"[^{SLOT}]*?(?:$|(?<=\w) (?={SLOT}$)))"
)
_STATEMENT = re.compile(r"\b(is|are|has|have|holds?)\b")
# Phrases that steer the argument, and restrict nothing.
_IDIOM = re.compile(
    r"\b(particular|fact|turn|total|addition|summary|short|words|hand|example|instance|once|last|end|completeness"
    r"|(this|that|first|second|third|either|both|each|any) cases?|steps?|lines?|proof|(in)?equality|bound|side|terms?"
    r"|(simplif|expand|collect|cancel|integrat|differentiat|summ|substitut|multipl|divid|squar)\w+|algebra"
    r"|calculation)\b"
)
_SUBJECT = re.compile(rf"\b(?!(?:we|one|also|thus|then|now|the)\b)(\w+ ){{2}}(has|have|satisf(y|ies)|obeys?) {SLOT}")
_ASSERTING = re.compile(
    r"(^|[,:;(]|\b(then|so|and|thus|hence|therefore|now|also|here|clearly|\w+ly|moreover|furthermore|since|because|as"
    r"|ha(ve|s)|gets?|obtains?|finds?|gives?|yields?|us|implies|shows|use[sd]?|using|equals|is|are|most|least|by|to"
    r"|satisfies|obeys|(in)?equality|identity|bound|estimate|probability|factor|via|through"
    r"|establishes|proves|arrive at|writes?|holds|becomes|in (this|that|either|the \w+) case"
    r"|(note|notice|observe|follows|holds|shows?|implies|see|finds?|fact|conclude|deduce|claim|know|gets?|have"
    r"|obtain|use|reveals|confirms|verify|check|clear|us|yields|gives|prove|shown|seen|case) that))\s*$"
)
_PARAPHRASING = re.compile(r"\w.*\b(i\.e|that is|in other words|in symbols|namely)\W*$")
_REASON = re.compile(r"\b(by (\w+ity|the \w+ (inequality|theorem)|\w+'s)|is (convex|concave|(in|de)creasing))\b")
_CONSEQUENCE = re.compile(rf"[^{SLOT}]*(, so|\bso that|\band (hence|thus|therefore)) (?={SLOT})")
_POINTING = re.compile(r"\b(means|the following (condition|propert|requirement|constraint|test))")


def _clauses(text: str) -> Iterator[str]:
    return filter(None, map(str.strip, _CLAUSE_END.split(text)))


def worded_conditions(text: str) -> Iterator[str]:
    """As in "if the queue is stable" and "let x > 0 and suppose that the test succeeds"."""
    for clause in _clauses(text):
        for found in _CONDITIONAL.finditer(clause):
            first, *others = clause[found.start() :].split(" and ")
            if SLOT not in first:
                yield first
            yield from (f"{found[0]} {other}" for other in others if SLOT not in other and _STATEMENT.search(other))


def supposes_in_words(text: str) -> bool:
    """Whether a condition in words lasts beyond its sentence."""
    return any(re.match(_SUPPOSING, words) for words in worded_conditions(text))


def circumstances(text: str) -> Iterator[str]:
    """As in "before the first jump", "every heavy item has" and "late jobs are dropped, so"."""
    if _REASON.search(text):  # the sentence gives a general reason
        return
    if (cause := _CONSEQUENCE.match(text)) and not _IDIOM.search(cause[0]):
        yield cause[0].strip()
    for clause in _clauses(text):
        for found in _CIRCUMSTANCE.finditer(clause):
            words = found["words"].strip()
            # Before a formula, the phrase may only lead up to it, as "for all" and "on the interval" do.
            is_whole = found.end() == len(clause) or re.fullmatch(r"\w+ (this|that|such|our) \w+", words)
            if is_whole and not _IDIOM.search(words):
                yield words
        if (found_subject := _SUBJECT.search(clause)) and not re.search(r"\b(we|one|the)\b", found_subject[0]):
            yield found_subject[0].rstrip(f" {SLOT}")


def announces_condition(text: str) -> bool:
    """Whether a sentence without formulas presents the next one as a condition, as "this means the following" does."""
    return SLOT not in text and bool(_POINTING.search(text))


def is_plainly_asserted(before: str) -> bool:
    """Whether the words before a formula are known to assert it. "We impose" and "stability dictates" are not."""
    return bool(_ASSERTING.search(before)) and not _PARAPHRASING.search(before)


def is_drawn_from_words(text: str, previous: str) -> bool:
    """Whether a sentence concludes from one without formulas, as in "Nobody deviates. Hence ..."."""
    return bool(previous) and SLOT not in previous and text.startswith(("hence", "thus", "therefore", "so ", "conseq"))
