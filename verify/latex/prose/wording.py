"""What the words beside a formula say of its letters, as in "positive reals a and b" and "let n be an integer"."""

import re
from collections.abc import Iterator, Sequence

from verify.kernel.reals.terms import ONE, ZERO, Relation, Term, apply
from verify.latex.prose.clauses import Mood, Use
from verify.latex.prose.notes import Kind, Note, about, members, plain_term, ranged, subjects_of, variables_of
from verify.latex.prose.sentences import SLOT
from verify.latex.reading.factors import Symbols
from verify.latex.reading.glossary import Glossary, variable
from verify.latex.reading.names import lone_name, lone_names, split
from verify.latex.reading.operations import UnreadableError

LIMIT = re.compile(
    r"\b((sufficiently|suitably|arbitrarily|very|is|are|be|for|all) (large|small|big|close)"
    r"|(large|small|big|close) enough|so (large|small|close)|lower[- ]order|negligible|ignor\w+|neglect\w*"
    r"|exceeds? (some|a|an)|asymptotically|tends? to|goes to|approaches|in the limit|eventually|infinitesimal\w*"
    r"|from some \w+ on(wards?)?|tiny|huge|enormous|neighbou?rhood|vicinity|all but finitely|to (first|second"
    r"|leading) order)\b"
)
_OBJECT = (
    r"vectors?|matri(x|ces)|operators?|random|uniform(ly)?|distributed|rademacher|gaussian|bernoulli"
    r"|indicators?|complex|quaternions?|sets?"
    r"|subsets?|graphs?|trees?|vert(ex|ices)|nodes?|edges?|paths?|strings?|words?|permutations?|polynomials?|groups?"
    r"|elements?|functions?|maps?|events?|sequences?|ordinals?|cardinals?|idempotents?|signs?|bits?|projections?"
    r"|drawn|sampled|tensors?|spins?|generators?|observables?|forms?|kernels?|directions?"
)
_SPECIAL = re.compile(
    r"\b(primes?|powers?|divisible|divides|divisors?|multiples?|coprime|square|unique|roots?|solutions?|solves"
    r"|optimal|optimum|(maxim|minim)\w+|smallest|largest|least|greatest|first|last|suitabl\w+|appropriate\w*|chosen"
    r"|specified|determined|later|critical|fixed point|as in|as above|as before|distinct|sides?|angles?|eigenvalues?"
    r"|admissible|feasible|(?<=a )valid|golden"
    r"|conjugate|absolute|universal|depend\w*|near|close|large|small|such|satisf\w+|below|above|exceeds?|than|most)\b"
)
_ADJECTIVE = r"(?:strictly|positive|non-? ?negative|negative|non-? ?zero|real|natural|whole|even|odd|prime)"
_ADJECTIVES = rf"(?:{_ADJECTIVE} )"
_LEADING = re.compile(rf"(?:{_ADJECTIVES}+(?:[a-z]+ ?)?|[a-z]+ ?)$")
_STRAY_COMMA = re.compile(rf"(\b(?:any|all|every|each|an?) {_ADJECTIVES}+\w+), $")  # "for a positive real, x"
_PREDICATE = re.compile(
    r"[\s,]*(?:\w+ly |always |both |all |which |must |will |to )*"
    r"(?:be|is|are|being|denotes?|stands? for|ranges? over)\b"
    r"(?P<words>(?: the \w+ and(?= \w+ \w+s\b))?"
    r"(?: (?!(?:and|then|with|of|for|on|so|we|if|that|whose|which|where|such|satisfying)\b)[\w-]+){0,7}"
    rf"(?:(?:,| and|, and|, but| but) {_ADJECTIVES}*{_ADJECTIVE}\b(?= ?[^\w\s]| and\b| then\b|$))*)"
)
_COMPARISONS = {
    r"(at least|no (less|smaller) than|(greater|larger) than or equal to)": ">=",
    r"(at most|no (more|greater|larger) than|not exceeding|(less|smaller) than or equal to)": "<=",
    r"((greater|larger|bigger|more) than|exceeds|exceeding|above)": ">",
    r"((less|smaller) than|below)": "<",
}
_NUMBER_WORDS = {"zero": 0, "one": 1, "two": 2, "three": 3, "four": 4}
_VERBS = re.compile(
    r"is|has|was|as|gives|yields|implies|holds|satisfies|shows|follows|does|this|thus|always|lies|\w+ss"
)
_FILLER = (
    r"[\s,]*(?:(?:always|be|is|are|lies?|stands for|denotes?|ranges?|an?|any|some|fixed|real|positive|numbers?|reals"
    r"|rational|angles?|points?|values?|scalars?"
    r"|integers?|constants?|parameters?|strictly|that|which|the|open|closed|both|belongs?|taken|arbitrary) )*"
)
_PLURAL = re.compile(r"(?: ?-| )(?:[a-z]+ )??([a-z]+s|children)\b")
_BEFORE_A_COUNT = re.compile(
    r"(^|\b(with|of|ha(s|ve|ving)|on|contain\w*|into|after|are|the|all|most|least|takes?|for|from|among)) $"
)
_COUNTING = re.compile(r"\b((?<!real )(number|count|depth) of|index|degree|dimension|size)\b")
FRACTION = re.compile(
    r"\b(fractions?|proportions?|shares?|densit(y|ies)|correlations?|discount|frequenc(y|ies)|accuracy|normali[sz]\w+"
    r"|rescal\w+|unit interval)\b"
)
_CONFINING = re.compile(
    r" (\w+ ){0,3}(exceeds?|at (most|least)|bounded|(more|less|\w+er) than|below|above|between|within|confined"
    r"|restricted|limited)\b"
)
# What may follow "let x", or "for x", without saying more of it.
_AFTER_LET = re.compile(
    r" (be|denotes?|stands?|and|or|with|where|for|such|satisf\w+|so|then|in|to|as|of|on)\b|\s*([^\w\s]|$)"
)
_PLACING = re.compile(r" (in|on|from|of) (an?|the|this|that|our|some) | (near|around|beyond|outside|inside|past)\b")
_DEFERRED = re.compile(r"[\w\s,]{0,40}\b(to be (fixed|chosen|specified|determined|tuned)|later)\b")
_REFERRING = re.compile(r" (be |to )?(satisf|obey|meet|given by|such that)[^,.:]*[,.]")  # with no formula to follow
_QUALIFIED = re.compile(r"\b(at (most|least)|(more|less|\w+er) than|exceed\w*|bounded)\b")
_HARMLESS = re.compile(
    r"\b(an?|the|any|some|arbitrary|fixed|given|constants?|parameters?|numbers?|defined|as|in|at|between|\w+ly)\b|^$"
)
_PLAIN_NUMBER = re.compile(
    r"\b(case( where| that| when)?|(integers?|reals?|real numbers?|parameters?|constants?)( with)?) $"
)
_OWNING = re.compile(r"\b(with|of|has|have|having|on|contain\w*|its|their|the)( [\w-]+){0,3} $")


def read_words(uses: Sequence[Use], index: int, glossary: Glossary) -> Iterator[Note]:
    use, names = uses[index], subjects_of(uses[index].part)
    if not names:  # as in "if n/k is an integer"
        if use.is_supposed and not use.part.signs and not use.part.membership and _PREDICATE.match(use.after):
            yield Note(Kind.UNREAD, variables_of(use.part.symbols))
        return
    first, last = _run(uses, index)
    before, after = uses[first].before, uses[last].after
    leading, predicate = _leading(before, is_first=first == index), _predicate(after, is_last=last == index)
    compared = list(_compared(names, uses, last, glossary))
    is_a_number_of = re.search(r"\bnumbers? of (\w+ ){1,2}$", before)
    yield from compared
    yield from about(Kind.COUNT, names) if is_a_number_of else _typed(names, f"{leading} {predicate}")
    is_counted = not predicate and _counts_things(before, use.after)
    is_step = re.search(r"\b(step|mesh|grid)[ -]size", before[-12:] + after[:40])
    if is_counted or (_COUNTING.search(f"{leading} {after[:40] * bool(predicate)}") and not is_step):
        yield from about(Kind.COUNT, names)
    is_owned = _OWNING.search(before) and use.mood is not Mood.ALL and not _PLAIN_NUMBER.search(before)
    if is_counted or is_owned or predicate.startswith(" the") or use.after.startswith(" -"):
        yield from about(Kind.ATTRIBUTE, names)
    elif use.is_supposed and re.search(r"\b(integers?|reals?)\b", f"{leading} {predicate}"):
        yield from about(Kind.FREE, names)
    if use.mood is Mood.ALL and use.part.names and before.endswith("all ") and re.match(r" ?[,.]| we ", after):
        yield from about(
            Kind.REAL, [name for name in names if name in ("x", "y", "z") and name not in glossary.numbers]
        )
    adjoining = re.sub(
        r"such that|satisf\w+ $|\bfirst,? |(at most|at least|than) $",
        "",
        f"{' '.join(before.split()[-3:])} {predicate}",
    )
    is_opaque = _is_opaque(use, after, predicate) and not any(_typed(names, predicate))
    is_opaque = is_opaque or (use.mood is Mood.LET and bool(_DEFERRED.match(after)))
    is_opaque = is_opaque or bool(predicate and use.is_supposed and _QUALIFIED.search(after.partition(",")[0]))
    if FRACTION.search(" ".join([*before.split()[-3:], predicate])):
        yield from about(Kind.FRACTION, names)
    if use.part.names and not use.is_supposed and not compared and _CONFINING.match(after):
        yield from about(Kind.CONFINED, names)
    if LIMIT.search(" ".join([*before.split()[-5:], SLOT, *after.partition(", then")[0].split()[:6]])) or re.match(
        r" \(?(small|large)\b", after
    ):
        yield from about(Kind.LIMIT, names)
    elif not compared and (is_opaque or _SPECIAL.search(adjoining)):
        yield from about(Kind.UNREAD, names)


def _is_opaque(use: Use, after: str, predicate: str) -> bool:
    """Whether a supposition says more of its letters, as "let x be feasible" and "let x and y sum to one" do."""
    if use.is_supposed and _REFERRING.match(after):
        return True
    if predicate:
        return use.mood in (Mood.IF, Mood.SUPPOSE) or (use.mood is Mood.LET and not _HARMLESS.search(predicate))
    if use.mood is Mood.IF and use.part.names and use.before.endswith(f"{use.cue} "):
        return not re.match(r" (and|or|with|satisf\w+|such)\b|\s*([^\w\s]|$)", after)
    if use.cue == "let" and re.search(r"(let|and|,) $", use.before):
        return not _AFTER_LET.match(after)
    return use.mood in (Mood.FOR, Mood.ALL) and bool(use.part.names and _PLACING.match(after))


def _leading(before: str, *, is_first: bool) -> str:
    """The noun and adjectives before a list of letters. A singular speaks of the first letter only."""
    before = _STRAY_COMMA.sub(r"\1 ", before[-100:])
    words = found[0].strip() if (found := _LEADING.search(before.rstrip() + " ")) else ""
    return words * (is_first or words.endswith(("s", "positive", "negative", "real")))


def _predicate(after: str, *, is_last: bool) -> str:
    """What a list of letters is said to be. A singular speaks of the last letter only."""
    if re.fullmatch(rf" {_ADJECTIVES}+\W*", f"{after.rstrip(' ,.')} "):
        return after
    words = found["words"] if (found := _PREDICATE.match(after)) else ""
    return words * (is_last or not re.match(r" (an?|the)\b", words))


def _counts_things(before: str, after: str) -> bool:
    plural = _PLURAL.match(after)
    return bool(plural and _BEFORE_A_COUNT.search(before) and not _VERBS.fullmatch(plural[1]))


def _run(uses: Sequence[Use], index: int) -> tuple[int, int]:
    """The first and the last of the parts that are listed with this one."""

    def is_listed(at: int) -> bool:
        joined = 0 < at < len(uses) and re.fullmatch(r"[\s,]*(and )?", uses[at].before)
        return bool(joined and subjects_of(uses[at].part) and subjects_of(uses[at - 1].part))

    first = last = index
    while is_listed(first) and index - first < 8:
        first -= 1
    while is_listed(last + 1) and last - index < 8:
        last += 1
    return first, last


def _typed(names: list[str], words: str) -> Iterator[Note]:
    if re.search(rf"\b({_OBJECT})\b", words) and not re.fullmatch(r"set|map|bits?|signs?", words.strip()):
        yield from about(Kind.OBJECT, names)
        return
    if re.search(r"\b(integers?|natural|whole|primes?|even|odd)\b", words):
        yield from about(Kind.WHOLE, names)
    elif re.search(r"\breals?\b", words):
        yield from about(Kind.REAL, names)
    signs = {
        r"non-? ?negative": ">=",
        r"non-? ?positive": "<=",
        "positive|natural": ">",
        "negative": "<",
        "non-? ?zero": "!=",
    }
    sign = next((sign for word, sign in signs.items() if re.search(rf"\b({word})\b", words)), None)
    for name in names:
        if sign and not re.search(r"\b(not|never)\b", words):
            yield ranged(variable(name), sign, ZERO)
        if parity := re.search(r"\b(even|odd)\b", words):
            half = (variable(name) + int((parity[1] == "odd") != ("not " in words))) / 2
            yield Note(Kind.RANGE, half.variables, relation=Relation(apply("floor", half), ">=", half))
        if re.search(r"\bprobabilit(y|ies)\b", words):
            yield from (ranged(ZERO, "<=", variable(name)), ranged(variable(name), "<=", ONE))


def _compared(names: list[str], uses: Sequence[Use], last: int, glossary: Glossary) -> Iterator[Note]:
    """Ranges in words: "x in [0, 1]", "is at least 2", "between 0 and 1", "in the unit interval"."""
    gap, following = uses[last].after, [use.part for use in uses[last + 1 : last + 3] if not use.part.signs]
    terms = [variable(name) for name in names]
    try:
        if re.match(rf"{_FILLER}(in|from) the unit interval", gap):
            yield from (note for term in terms for note in (ranged(ZERO, "<", term), ranged(term, "<", ONE)))
        elif following and re.fullmatch(rf"{_FILLER}(in|to|from|over) {_FILLER}(interval |range )?", gap):
            for name in (symbols for symbols in split(_subject_symbols(uses, last, names), ",") if symbols):
                yield from members(name, following[0].sides[0], glossary)
        elif found := re.match(rf"{_FILLER}between (?:(\w+) and (\w+)|$)", gap):
            ends = (
                [_spoken(word) for word in found.groups()]
                if found[1]
                else [plain_term(p.sides[0], glossary) for p in following]
            )
            for term in terms if len(ends) == 2 else ():
                yield from (ranged(ends[0], "<", term, names), ranged(term, "<", ends[1], names))
        for words, sign in _COMPARISONS.items():
            if (found := re.match(rf"{_FILLER}{words} (?P<end>[\w.]*\w|$)", gap)) and (found["end"] or following):
                end = _spoken(found["end"]) if found["end"] else plain_term(following[0].sides[0], glossary)
                yield from (ranged(term, sign, end, names) for term in terms)
                break
    except UnreadableError:
        yield from about(Kind.UNREAD, names)


def _subject_symbols(uses: Sequence[Use], last: int, names: list[str]) -> Symbols:
    part = next(use.part for use in reversed(uses[: last + 1]) if subjects_of(use.part) == names)
    return next((side for side in part.sides if lone_names(side) and lone_name(split(side, ",")[0])), ())


def _spoken(word: str) -> Term:
    if word not in _NUMBER_WORDS and not re.fullmatch(r"[0-9]{1,9}", word):
        raise UnreadableError("it is no number")
    return ONE * int(_NUMBER_WORDS.get(word, word))
