"""What a counterexample to an assertion would be worth, going by the text alone."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from verify.kernel.reals.terms import subterms
from verify.latex.prose.assertions import Assertion
from verify.latex.prose.definitions import read_heading
from verify.latex.prose.knowledge import ANY_LETTER, Entry, Force, Origin
from verify.latex.prose.notes import Kind
from verify.latex.prose.provisos import circumstances, is_drawn_from_words, is_plainly_asserted
from verify.latex.prose.wording import FRACTION
from verify.latex.reading.context import Context
from verify.latex.reading.expressions import Reading
from verify.latex.reading.glossary import Quantity

# The letters that must lack a range (any if empty, none if None), what the sides must show, and what that may mean.
_MEANINGS = (
    (("i",), r"e\^|\\exp|(?<![\^_]\{)(?<![a-z\\]{2})i(?![a-z]{2}|\})", "the imaginary unit"),
    (None, r"\\pi ?i(?![a-z]|\})|(?<![a-z])i ?\\pi", "the imaginary unit"),
    (None, r"(^|= ) ?\( ?\\frac\{[^{}]*\}\{[^{}]*\} ?\)( =|$)", "a Legendre symbol"),
    (None, r"[A-Z]\^\{T\}", "a transpose"),
    (("I",), "I", "the identity matrix"),
    (("T", "t", "H", "c"), r"[A-Za-z)]\^\{[TH]\}|[A-Z)]\^\{[tc]\}", "a transpose or a complement"),
    (("d", "Delta", "delta"), r"(^|[^a-z])(d|\\[Dd]elta) ?[(fgr-zA-Z]", "a differential or a difference"),
    ((), r"\|", "lengths or sizes"),
    ((), r"(?<![\\a-z])(ln|log|exp|sin|cos|tan|max|min|mod|lim)", "a function typed without its backslash"),
)
_TOOL = re.compile(r"\bneed (only )?the (\w+ ){0,2}(inequality|estimate|identity)")
_RESTATING = re.compile(
    r"\b(then|thus|hence|so|therefore|we (have|get|obtain|find)|simplif\w+|rewrit\w+|note that|equals)\b"
)


@dataclass(frozen=True)
class Standing:
    """Each text is a reason, or empty.

    - `silence`: it is no error, whatever is found.
    - `not_general`: it may be about particular values, so that one point shows nothing.
    - `doubt`: something unread may exclude the point.
    - `outside`: if it is true anywhere, the text may know that its quantities lie there.
    - `unvouched`: it may be a condition, which is likely if its letters are unbounded and it is true for some values.
    - `tie`: something may make it true even though it is false almost everywhere.

    A calculation transforms an expression, and a balanced relation has the same variables on both sides. `explicit`
    holds the variables that its own sentence quantifies, and `arbitrary` those that come with "for all".
    `fractions` are the variables that words suggest are at most 1.
    """

    silence: str
    not_general: str
    doubt: str
    outside: str
    unvouched: str
    tie: str
    is_calculation: bool
    is_balanced: bool
    explicit: frozenset[str]
    arbitrary: frozenset[str]
    fractions: frozenset[str]
    is_asymptotic: bool


@dataclass
class Weighing:
    """`entries` are those that bear on the sides, and `reached` the variables of the sides and of their range."""

    assertion: Assertion
    left: Quantity
    right: Quantity
    entries: Sequence[Entry]
    reached: frozenset[str]
    whole: frozenset[str] = frozenset()

    def standing(self) -> Standing:
        assertion, left, right = self.assertion, self.left, self.right
        written = [{name for name, count in side.written.items() if count} for side in (left, right)]
        is_balanced = any(written) and written[0] <= right.term.variables and written[1] <= left.term.variables
        is_evaluated = {"derivative", "series", "integral"} & self._signs or max(left.calls, right.calls) > 1
        is_imposed = re.search(r"\b(forces?|satisfy|must)\b", assertion.use.before)
        is_evaluation = "derivative" in self._signs if assertion.sign != "=" else is_evaluated and not is_imposed
        # Nobody miscalculates x^2 = x or 2a = -a: a slip needs some work to hide in.
        is_bare = all(_is_monomial(side) and not side.used for side in (left, right)) and self._signs <= {"power"}
        is_calculation = is_balanced and not is_bare and (assertion.is_calculation or bool(is_evaluation))
        return Standing(
            silence=next(self._silences(), assertion.silence),
            not_general=next(self._particulars(), ""),
            doubt=next(self._doubts(), ""),
            outside=next(self._outside_reasons(), ""),
            unvouched=self._unvouched(),
            tie=next(self._ties(), ""),
            is_calculation=is_calculation or bool(assertion.function),
            is_balanced=is_balanced,
            explicit=self._explicit,
            arbitrary=self._arbitrary,
            fractions=self._fractions() - self._arbitrary,
            is_asymptotic=assertion.setting.is_asymptotic,
        )

    @cached_property
    def _names(self) -> frozenset[str]:
        return self.left.term.variables | self.right.term.variables

    @cached_property
    def _signs(self) -> set[str]:
        return self.left.signs | self.right.signs

    @cached_property
    def _owned(self) -> frozenset[str]:
        return (self._of_kind(Kind.ATTRIBUTE) - self._of_kind(Kind.FREE)) & self.reached

    @cached_property
    def _explicit(self) -> frozenset[str]:
        sentence = self.assertion.setting.position.sentence
        return _subjects(e for e in self.entries if e.position.sentence == sentence and not e.is_weak) - self._owned

    @cached_property
    def _arbitrary(self) -> frozenset[str]:
        return _subjects(entry for entry in self.entries if entry.arbitrary and not entry.is_weak)

    def _fractions(self) -> frozenset[str]:
        unnamed = self.assertion.knowledge.entries.get(ANY_LETTER, ())
        is_scaled = any(entry.note.kind is Kind.FRACTION for entry in unnamed)
        is_said = FRACTION.search(self.assertion.sentence.text)
        return self._names if is_scaled or is_said else self._of_kind(Kind.FRACTION)

    @cached_property
    def _unranged(self) -> frozenset[str]:
        return self._names - _subjects(filter(self._is_near, self.entries)) - self.left.counters - self.right.counters

    def _of_kind(self, kind: Kind) -> frozenset[str]:
        return frozenset(name for entry in self.entries if entry.note.kind is kind for name in entry.note.names)

    def _is_near(self, entry: Entry) -> bool:
        return entry.standing or entry.position.is_near(self.assertion.setting.position)

    def _silences(self) -> Iterator[str]:
        if self.left.unknowns or self.right.unknowns:
            yield "it has a quantity that no formula gives"
        if "product or function" in self._signs:
            yield "a letter before a bracket may be a function"
        yield from self._other_meanings()
        for definition in (*self.left.used, *self.right.used):
            origin = self.assertion.origins[definition]
            is_nearby = origin.position.is_near(self.assertion.setting.position)
            if not definition.parameters and (origin.may_change or not (is_nearby or origin.lasting)):
                yield f"the value that line {origin.source.line} gives may have changed"

    def _other_meanings(self) -> Iterator[str]:
        """Notation that is no arithmetic of reals, unless the text has given its letters a range."""
        unranged = self._unranged
        sides = (self.assertion.left, self.assertion.right)
        text = " = ".join("".join(" " * symbol.spaced + symbol.text for symbol in side) for side in sides)
        for letters, pattern, meaning in _MEANINGS:
            is_open = letters is None or (unranged.intersection(letters) if letters else unranged)
            if is_open and re.search(pattern, text):
                yield f"it may be about {meaning}"
        if unranged and re.search(r"[^\d\s]\s*\\times\s*[^\d\s]", self.assertion.latex):
            yield "it may be about a cross product"
        if unranged and Context(self.assertion.formula, modular=False).other_arithmetic:
            yield "it may be in another arithmetic"

    def _particulars(self) -> Iterator[str]:
        names, left, right = self._names, self.left, self.right
        if unranged := names - _subjects(entry for entry in self.entries if entry.force is not Force.ASSERTED):
            yield f"no range is stated for {min(unranged)}"
        if limited := names & self._of_kind(Kind.LIMIT):
            yield f"it may be meant only for large or small {min(limited)}"
        has_function = self.assertion.function or any(used.parameters for used in (*left.used, *right.used))
        written = left.written + right.written
        # A variable that is written once can be solved for, so the relation may only be a bound on it.
        once = {name for name in names - self._explicit if written[name] <= 1}
        firm = (entry.note for entry in self.entries if not entry.is_weak and entry.note.relation)
        is_lemma = self.assertion.setting.environment == "result" and any(note.names == names for note in firm)
        is_bound = once and ((once == names and not (is_lemma and len(names) > 1)) or once & self._owned)
        is_level = self.assertion.sign == "=" and not (left.term.variables and right.term.variables)
        if (is_bound and not has_function and not {"series", "integral"} & self._signs) or (
            is_level and names - self._explicit
        ):
            yield "it may state a fact about particular values"

    def _may_be_stale(self, origin: Origin) -> bool:
        """A definition is sure in its own paragraph, and further on if it is marked as one and has no rival."""
        there, here = origin.position, self.assertion.setting.position
        if there.paragraph == here.paragraph:
            return not origin.explicit and bool(re.search(r"\b(if|when|whenever)\b", origin.sentence))
        has_rival = self.assertion.setting.equations.count(origin.name) > 1
        if there.is_near(here):
            return has_rival and not (origin.explicit and (there.block or origin.name.endswith("(")))
        is_in_section = origin.name.endswith("(") and there.section == here.section
        return not origin.explicit or (has_rival and not is_in_section)

    def _ties(self) -> Iterator[str]:
        assertion = self.assertion
        yield from filter(None, [assertion.convention])
        if not assertion.setting.is_english:
            yield "its words are not read, as they are not English"
        used = [assertion.origins[definition] for definition in (*self.left.used, *self.right.used)]
        for origin in filter(self._may_be_stale, used):
            yield f"the definition at line {origin.source.line} may not be meant here"
        heading = read_heading(assertion.use) if assertion.link in assertion.use.part.links[:1] else None
        is_restated = all(origin.explicit for origin in used) and _RESTATING.search(assertion.sentence.text)
        if heading and not (heading.parameters and is_restated):
            yield "it may be a new definition"
        for entry in self.entries:
            is_equation = entry.note.kind is Kind.UNREAD and "=" in entry.source.latex
            is_ours = entry.note.names <= self._names or not entry.is_weak
            if is_equation and is_ours and len(entry.note.names & self._names) > 1:
                yield f"line {entry.source.line} may tie its variables together"
        for entry in filter(self._is_near, self.entries):
            is_described = entry.note.kind is Kind.UNREAD and len(entry.note.names) == 1 and not entry.is_weak
            if is_described and entry.note.names <= self._unranged - self.whole:
                yield f"line {entry.source.line} may make {min(entry.note.names)} a particular number"
        if self._unranged and assertion.structure:
            yield f"its letters may be no real numbers ('{assertion.structure}')"
        if (
            len(capitals := sorted(name for name in self._unranged - self.whole if len(name) == 1 and name.isupper()))
            > 1
        ):
            yield f"{' and '.join(capitals)} may be matrices, points or sets"
        if (self.left.choices + self.right.choices)[Reading.DIVISOR] > 1:
            yield "its slashes can be read in several ways"
        if "unchecked domain" in self._signs:
            yield "a function may be used outside the range of its definition"
        if {"e", "pi"} & self._signs and not {"constant", "series", "integral", "function"} & self._signs:
            yield "e or pi may be a variable here"

    def _doubts(self) -> Iterator[str]:
        names, near = self._names, [entry for entry in self.entries if self._is_near(entry)]
        firm = [entry for entry in near if not entry.is_weak and entry.note.subjects & names]
        origins = (self.assertion.origins[definition] for definition in (*self.left.used, *self.right.used))
        is_just_defined = all(
            origin.position.paragraph == self.assertion.setting.position.paragraph for origin in origins
        )
        domain = [side for limit in (*self.left.domain, *self.right.domain) for side in (limit.left, limit.right)]
        for name in sorted(names - _subjects(firm) - {side.name for side in domain if is_just_defined}):
            yield f"the range of {name} comes from an earlier passage"
        yield from filter(None, map(self._doubt_from, near))
        for entry in self.assertion.knowledge.entries.get(ANY_LETTER, ()):
            is_later = any(other.position.sentence <= entry.position.sentence for other in firm)
            if entry.note.kind is Kind.UNREAD and is_later and self._is_near(entry) and names - self._explicit:
                yield f"line {entry.source.line} assumes something in words"
        if len(owned := sorted(self._owned & names)) > 1:
            yield f"{' and '.join(owned)} may describe one object"
        here, hedge = self.assertion.setting.position.sentence, self.assertion.hedge
        is_other_case = hedge == "otherwise" and any(
            e.force is Force.CASE and e.position.sentence == here for e in firm
        )
        is_tool = hedge == "need" and names <= self._explicit and _TOOL.search(self.assertion.use.before)
        if hedge and not (is_other_case or is_tool):
            yield f"the sentence may state it only under a condition ('{hedge}')"

    def _outside_reasons(self) -> Iterator[str]:
        names, here = self._names, self.assertion.setting.position
        firm = [entry for entry in self.entries if not entry.is_weak]
        unbound = names - self._explicit
        own_sentence = _subjects(entry for entry in firm if entry.position.sentence == here.sentence)
        yield from self._worded_limits(unbound)
        ends = [e for e in firm if e.note.relation and e.note.names == names and self._is_near(e)]
        is_in_interval = len(names) == 1 and len(ends) == 2 and ends[0].source == ends[1].source
        described = (self._owned & names) - own_sentence
        if described and not (self.assertion.is_calculation or is_in_interval):
            yield f"{min(described)} names a quantity of which more may be known"
        is_supposed_here = bool(here.block) and unbound <= _subjects(e for e in firm if e.position.block)
        if unbound and (reason := self.assertion.cited) and (not is_supposed_here or self._owned & unbound):
            yield f"it may follow from what the sentence cites ('{reason}')"

    def _unvouched(self) -> str:
        assertion, setting = self.assertion, self.assertion.setting
        if assertion.is_calculation or assertion.function:
            return ""
        if not is_plainly_asserted(assertion.use.before):
            return "the words before it may state a condition"
        is_drawn = setting.environment == "text" and is_drawn_from_words(assertion.sentence.text, setting.previous)
        return "it may follow from what the sentence before says in words" * is_drawn

    def _worded_limits(self, unbound: frozenset[str]) -> Iterator[str]:
        assertion = self.assertion
        is_bare = unbound and not assertion.is_calculation
        words = assertion.proviso or (next(circumstances(assertion.sentence.text), "") if is_bare else "")
        if words:
            yield f"words that are not read may restrict it ('{words[:60]}')"
        if unbound and assertion.setting.is_item and assertion.use.before.endswith(": "):
            yield "it may describe one of the cases of a list"
        if thresholds := self.reached - self._names - _subjects(e for e in self.entries if len(e.note.names) == 1):
            yield f"its range depends on {min(thresholds)}, whose value is not read"
        for entry in self.entries:
            is_general = entry.note.kind is Kind.LIMIT and entry.force is Force.SUPPOSED and not entry.position.block
            letters = (entry.note.names & self._names) - self._arbitrary
            if letters and (is_general or entry.note.kind is Kind.CONFINED):
                yield f"line {entry.source.line} may bound {min(letters)} in words"

    def _doubt_from(self, entry: Entry) -> str:
        note, letters, place = entry.note, entry.note.names & self.reached, f"line {entry.source.line}"
        if not letters:
            return ""
        if note.kind in (Kind.UNREAD, Kind.LIMIT, Kind.OBJECT):
            return f"{place} says something of {min(letters)} that is not read"
        if note.relation and not note.names <= self.reached:
            is_bounded = (note.subjects & self._names) - self._explicit or letters & self._owned
            return f"{place} ties {min(letters)} to other quantities" * bool(
                is_bounded or entry.force is not Force.ASSERTED
            )
        is_domain = note.relation in (*self.left.domain, *self.right.domain)
        is_left_over = (
            note.relation and entry.force is Force.LINGERING and note.names - self._explicit and not is_domain
        )
        return f"the case at {place} may have been settled" * bool(is_left_over)


def _is_monomial(side: Quantity) -> bool:
    has_sum = any(node.op == "add" and node.variables for node in subterms(side.term))
    return not has_sum and max(side.written.values(), default=0) < 2 and len(side.numerals) < 2


def _subjects(entries: Iterable[Entry]) -> frozenset[str]:
    return frozenset(name for entry in entries for name in entry.note.subjects)
