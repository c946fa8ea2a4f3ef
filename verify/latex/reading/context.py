"""What the words round a formula say: that it is supposed, denied, or only part of a longer one."""

import re
from functools import cached_property

from verify.latex.source.document import Formula
from verify.latex.source.tokens import spell


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![\\\w])(?:{pattern})\b", re.IGNORECASE)


_BREAK = r"\\(?:par|item|(?:sub)*section|paragraph|end (?!center)\S+)\s"
_SENTENCE_END = re.compile(rf"(?<!i\.e)(?<!e\.g)[.?!]\s?\$?(?:\s|$)|{_BREAK}")
_CONCLUDING = re.compile(
    r"\b(?:then|so|hence|thus|therefore|since|because|we (?:get|obtain|find|see)|gives|yields|shows|alors|donc|dann)\b"
    r"|(?:\$,|,\$)\s(?!and\b|or\b|that\b|\$|$)",
    re.IGNORECASE,
)
_SUPPOSING = _words(
    r"suppos\w*|assum\w*|if|iff|unless|when(ever)?|convention|si|wenn|falls|angenommen|supon\w*"
    r"|(let(ting)?|set(ting)?|tak(e|ing)|put(ting)?|defin(e|ing)|say( that)?|soit)(?=\W*$)"
)
_QUOTING = re.compile(r"(``|\"|\u201c|\b(the|a) (statement|proposition|sentence|assertion)s?)\s?$", re.IGNORECASE)
_DENYING = _words(
    r"contradic\w*|absurd\w*|false(?![ -](positive|negative|alarm))|impossible|untrue|nonsense|wrong(ly)?"
    r"|incorrect(ly)?|erroneous(ly)?|mistake\w*|misprint|typo|fallac\w*|bogus|paradox\w*|violat\w*|would|whether"
    r"|pretend\w*|imagin(e|ing)|(not|never|\w+n['\u2019]t|cannot|no longer) (be )?(true|hold|the case|possible"
    r"|correct|valid|satisfied|have|mean|imply|say|write|claim|conclude|follow|happen)"
    r"|(which|this|that|it) (\w+ )?(fails|is not|does not|isn't|doesn't)"
    r"|disprove|conjectur\w+|for no|faux|fausse|falsch|widerspruch|fals[oa]|sprzeczn\w*"
)
_ALGEBRA = _words(
    r"mod|modul(o|ar|us)|congruen\w*|residues?|fields?|(semi)?rings?|characteristic|binary|octal|hexadecimal"
    r"|base(?! case)|xor|boolean|tropical|ordinals?|overflows?|concatenat\w*"
)
MODULAR = re.compile(
    r"\\[pb]?mod\b|\\(math(bb|bf)|Bbb) ?\{? ?(F\b|Z\}? ?[_/](?!\{? ?(\\ge|[>+])))|\bGF\b|\bmodulo\b|\{ ?\(?mod\b"
)
_IN_STRUCTURE = r"(in|over|inside)\b[\s~]*(the \w+[\s~]*)?\$\s?[^\d\s]"  # as in "2 + 3 = 0 in $G$"
_ORDER = _words(r"order(s|ed|ings?)?|posets?|rank\w*|prefer\w*|priorit\w*|lexicograph\w*|permutations?")
_MACHINE = _words(r"floating|machine (precision|epsilon)|round-?off")
_METHOD = _words(
    r"Newton\w*|Taylor|Stirling|Simpson|trapez\w*|(linear|order) approximation|estimat\w*|simulat\w*|iterat\w*"
)
_UNIT = re.compile(
    r"(?:\W|\\[a-z]+\b)*?(\\%|(per ?cent|thousand|[mb]illion|trillion|[kmgt]i?[bw]|[kmg]?hz|[kcmn]?m|[mn]?s|k?g|k"
    r"|sec(ond)?s?|min(ute)?s?|hours?|days?|weeks?|months?|years?|(kilo|mega|giga)\w*|bytes?|bits?|degrees?|cents?"
    r"|feet|inch(es)?|miles?|[kmgt]ev)\b)",
    re.IGNORECASE,
)
_OPERATOR = r"(?:[-+/*^_!]|\\(?:cdot|times|div|l?dots|cdots|pm)\b)"
_JOINED_BEFORE = re.compile(rf"([^\W_]|[)+*/]|\s-|\d\s|[+*/]\s|\$|{_OPERATOR}\s?\$\s?|\b(log|ln|exp|sin|cos)\s?)$")
_JOINED_AFTER = re.compile(rf"[a-zA-Z]|\s?[+*/\d]|\s-\s?[$\d]|\$|\s?\$\s?{_OPERATOR}|\s?\\l?dots|\s?\.\.\.")


class Context:
    """Each property is worked out only when a relation would otherwise fail."""

    def __init__(self, formula: Formula, *, modular: bool) -> None:
        self._formula = formula
        self.document_is_modular = modular

    @cached_property
    def _source(self) -> str:
        return spell(self._formula.tokens)

    @cached_property
    def _lead_in(self) -> str:
        return _SENTENCE_END.split(self._formula.before)[-1]

    @cached_property
    def _following(self) -> list[str]:
        """The rest of this sentence, and the next one of the paragraph."""
        ended = bool(re.search(r"\.(\W|\\(end|nonumber|notag|label|qedhere)\b.*)*$", self._source[-60:]))
        ended = ended and not re.search(r"\d[\s}]*$", self._source)
        paragraph = re.split(r"\\(?:item|(?:sub)*section|begin|end)\s|(?<=\S)\s*\\par\s", self._formula.after)[0]
        return [*[""] * ended, *re.split(r"(?<=[.?!])(?:\s|$)", paragraph), ""][:2]

    @cached_property
    def _sentence(self) -> str:
        return f"{self._lead_in} {self._source} {self._following[0]}"

    @cached_property
    def denial(self) -> str:
        """A word that shows the author not to believe the formula, or ""."""
        if self._following[0].endswith("?"):
            return "?"
        if _QUOTING.search(self._lead_in) or re.match(r" is an? (statement|proposition|sentence)", self._following[0]):
            return "quoted"
        found = _DENYING.search(self._sentence) or _DENYING.search(self._following[1].partition("$")[0][:80])
        return found[0] if found else ""

    @cached_property
    def supposition(self) -> str:
        inside = " ".join(re.findall(r"\\(?:text\w*|mbox) ?\{([^{}]*)\}", self._source))
        found = _SUPPOSING.search(_CONCLUDING.split(self._lead_in)[-1] or "") or _SUPPOSING.search(inside)
        return found[0] if found else ""

    @cached_property
    def is_congruence(self) -> bool:
        return bool(MODULAR.search(self._source) or re.match(r"(\W|\\[a-z]+\b)*?\\?[pb]?mod", self._formula.after[:40]))

    @cached_property
    def other_arithmetic(self) -> bool:
        structure = re.match(rf"\W*{_IN_STRUCTURE}", self._following[0]) or re.match(
            rf"\W*{_IN_STRUCTURE}", self._lead_in, re.IGNORECASE
        )
        return bool(structure or _ALGEBRA.search(self._sentence) or MODULAR.search(self._sentence))

    @cached_property
    def machine_arithmetic(self) -> bool:
        return bool(_MACHINE.search(self._sentence))

    @cached_property
    def names_a_method(self) -> bool:
        return bool(_METHOD.search(self._lead_in))

    @cached_property
    def names_an_order(self) -> bool:
        return bool(_ORDER.search(self._sentence))

    @cached_property
    def is_implication(self) -> bool:
        return bool(re.search(r"\\(implies|iff|(Long)?[rRlL]\w*arrow|neg|lnot|lor|vee|bot)\b|\{ ?or\b", self._source))

    @cached_property
    def unit_follows(self) -> bool:
        return bool(self._following[0]) and bool(_UNIT.match(self._following[0][:30].partition("$")[0].split(",")[0]))

    @cached_property
    def joined_before(self) -> bool:
        return self._formula.inline and bool(_JOINED_BEFORE.search(self._formula.before[-20:]))

    @cached_property
    def joined_after(self) -> bool:
        joined = _JOINED_AFTER.match(self._formula.after)
        return bool(joined) and (
            self._formula.inline or bool(re.match(r"\s?\$\s?(\+|\\cdot|\\times)", self._formula.after))
        )
