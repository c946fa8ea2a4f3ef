"""A relation in its place: its sides, what is known of its letters, and what its sentence says of it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from verify.latex.prose.clauses import Mood, Use
from verify.latex.prose.conventions import Equations
from verify.latex.prose.knowledge import Knowledge, Origin, Position
from verify.latex.prose.provisos import worded_conditions
from verify.latex.prose.sentences import SLOT, Sentence
from verify.latex.prose.shapes import Function, Root
from verify.latex.prose.wording import LIMIT
from verify.latex.reading.chains import Link
from verify.latex.reading.context import MODULAR, Context
from verify.latex.reading.expressions import Reading
from verify.latex.reading.factors import Symbols
from verify.latex.reading.glossary import Definition, Glossary
from verify.latex.source.document import Formula

_SOUGHT = re.compile(
    r"\b(solv\w+|solutions?|(?<!square )roots?|equat(e|ing)|fixed point|balanc\w+"
    r"|condition(?! number)|constraints?|requires?|requirement"
    r"|(the|characteristic|an|this) equation|equilibrium|stationary|setting the|to zero|determine[sd]?|exactly when"
    r"|precisely when|maximi[sz]ed|minimi[sz]ed|attained|equality holds|with equality|called|say that|event"
    r"|look(ing)? for|seek|to find|at which|agree|coincide|intersect\w*|cross(es|ing)?|break-? ?even)\b"
)
_MENTIONED = re.compile(
    r"\b(test|condition|event|(?<!this )(?<!that )case|constraint"
    r"|region|regime|criterion|requirement|assumption|hypothesis|curve|line"
    r"|surface|circle|system|rule|update|recurrence|ansatz|guess|(invariant|condition|requirement|rule) is"
    r"|invariant)s?[\s,:]*$"
)
# Words after which a formula is put forward as a fact, whatever the sentence has said before.
_FACTIVE = re.compile(r"\b(since|because|(note|notice|observe|observing|noting|fact) that)\b(?!.*[,;])")
# Words that make the left side the value of a thing, so that the relation is a calculation and no condition.
_MEASURING = re.compile(r"\b(at (most|least)|(has|with|of) (probability|cost|size|value|weight)|factor( of)?) $")
_DERIVATIVE = re.compile(r"\\?\w+('|\^\{?\\prime)|\\frac ?\{(\\mathrm)?\{?(d|\\partial)")
_APPROACHING = re.compile(r"\\(down|up|se|ne)arrow")
_BY_MEANS_OF = re.compile(r"\b(by|from|using)( [\w-]+){1,4}[\s,:]*$")
_CITING = re.compile(
    r"\b(lemma|theorem|(?<!the )claim|corollary|proposition|induct\w+|by (the )?(definition|choice|construction)"
    r"|optimality|assumption(?! §)|hypothesis|rearrang\w+|combin\w+|forces?|must|(since|because)(?=[^§,]*,))\b"
)
_LOOSE = re.compile(
    r"^(\w+, )?with (high )?probability(?! at least §[^§]*$)|"
    r"\bwith (high )?probability[^,]{0,30}(we have|it holds)|"
    r"\b(w\.h\.p|almost surely|in expectation|up to (an? )?(\w+ )?(constant|lower|log|error)\w*"
    r"|(about|essentially)(?= §)|to within|abus\w+|truncating|fit(ted)?|in general|not (always|necessarily)"
    r"|approximat(?!ion (ratio|factor|guarantee|algorithm|scheme))\w+|lineari[sz]\w+"
    r"|stirling's formula|roughly|heuristic\w*|modulo|mod|characteristic|tempting|naive\w*"
    r"|to this (accuracy|order|precision))\b"
)
_EXPANDING = re.compile(r"\b(expand\w*|expansion)( \w+){0,4} to \w+ order")
_CONDITIONAL = re.compile(
    r"\b(equivalent\w*|iff|if and only if|only (if|when|for)|unless|either(?! way)|or|except"
    r"|other than|all but|almost (all|every)|for most|otherwise|suffices?"
    r"|(is|was) (required|needed|assumed|necessary)"
    r"|sufficient|enough|need|needs|want|wish|ensure|(to|we|will|must) guarantee|goal|aim|target"
    r"|reduces|becomes|amounts|(?<!which )(?<!this )(?<!that )(means|says|reads|translates))\b"
)
_ALGEBRA = re.compile(
    r"\b(expand\w*|expansion|collect\w*|simplif\w+|identity|factor(s|ing|ed|i[sz]\w+)|completing the square|rewrit\w+"
    r"|partial fractions?|common denominator|telescop\w+|algebra\w*|multiplying out|differentiat\w+|integrat\w+"
    r"|binomial theorem|geometric (series|sum)|(direct|short|simple|straightforward) (calculation|computation))\b"
)
_STRUCTURE = re.compile(
    r"\b(ortho(gonal|normal)\w*|perpendicular|(anti-?|non-?)?commut\w+|nilpotent|idempotent|involutions?|unitary"
    r"|uncorrelated|(dual|complex) numbers|imaginary|quaternions?|operators|matrices|vectors"
    r"|(in|of) (the|an?) \w+ algebra)\b"
)


@dataclass(frozen=True)
class Setting:
    """`environment` is result, proof, definition, unasserted or text. `bases` are those of a bare log, None for e."""

    position: Position
    environment: str
    is_indirect: bool
    is_asymptotic: bool
    bases: tuple[Reading | None, ...]
    indices: frozenset[str]  # the letters that are subscripts somewhere in the document
    previous: str  # the sentence before, in the same paragraph
    is_item: bool
    is_english: bool
    conventions: tuple[tuple[str, int], ...]  # the pattern of the formulas that each bears on, and its line
    equations: Equations


@dataclass(frozen=True, eq=False)
class Assertion:
    """`at` indexes the formula's token of the sign. With `function`, the left side is that function's derivative.

    With `root`, it says that the equation of its sides has that solution.
    `unasserted` is the reason not to judge it at all.
    """

    use: Use
    sentence: Sentence
    setting: Setting
    at: int
    latex: str
    left: Symbols
    sign: str
    right: Symbols
    knowledge: Knowledge
    glossary: Glossary
    origins: Mapping[Definition, Origin]
    link: Link | None = None
    function: Function | None = None
    root: Root | None = None
    unasserted: str = ""

    @property
    def formula(self) -> Formula:
        return self.use.part.formula

    @property
    def silence(self) -> str:
        """Why it is no error even if it is false on its range."""
        text, context = self.sentence.text, Context(self.formula, modular=False)
        is_derivative = self.sign == "=" and _DERIVATIVE.match(self.latex) and len(self.right) > 4
        is_measured = is_derivative or (self.sign != "=" and _MEASURING.search(self.use.before))
        if self.setting.environment in ("definition", "unasserted"):
            return "it stands in a definition, a question or the like"
        if self.setting.is_indirect:
            return "it may be a step toward a contradiction"
        if context.denial:
            return f"the text may not assert it ('{context.denial}')"
        if self.sign != "=":  # the series is cut off to get a bound, which is meant exactly
            text = _EXPANDING.sub("", text)
        if found := _LOOSE.search(text) or LIMIT.search(text) or MODULAR.search(" ".join(self.sentence.shown)):
            return f"it may be meant loosely ('{found[0]}')"
        if any(_APPROACHING.search(part.latex) for part in self.sentence.parts):
            return "it may be meant in a limit"
        if (found := _SOUGHT.search(self._clause)) and not (self.is_quantified or is_measured):
            return f"it may be a condition, or an equation to solve ('{found[0]}')"
        if (found := _MENTIONED.search(self.use.before)) and not _BY_MEANS_OF.search(self.use.before):
            return f"it is named, not asserted ('{found[1]}')"
        if self.link and (self.link.loose_end or self.link.cut_numeral or self._goes_on(context)):
            return "it stands in a list, or a side may go on elsewhere"
        return ""

    @cached_property
    def _gaps_before(self) -> list[str]:
        count = next(at for at, part in enumerate(self.sentence.parts) if part is self.use.part)
        return self.sentence.text.split(SLOT)[: count + 1]

    @cached_property
    def _clause(self) -> str:
        """Its sentence, from the words that put it forward as a fact, and without a remark on equality."""
        gaps = self.sentence.text.split(SLOT)
        count = len(self._gaps_before) - 1
        found = _FACTIVE.search(gaps[count])
        rest = SLOT.join(gaps[count + 1 :]).partition("with equality")[0]
        return SLOT.join([*([found[0]] if found else gaps[: count + 1]), rest])

    @property
    def convention(self) -> str:
        """A reason why its signs may not have their usual sense."""
        lines = (line for pattern, line in self.setting.conventions if re.search(pattern, self.latex))
        return next((f"line {line} may give its arithmetic another sense" for line in lines), "")

    def _goes_on(self, context: Context) -> bool:
        first, last = self.left == self.use.part.sides[0], self.right == self.use.part.sides[-1]
        return (first and (context.joined_before or self.left[0].text == "+")) or (last and context.joined_after)

    @property
    def is_quantified(self) -> bool:
        return bool(re.search(rf"\b({Mood.ALL.value})\b", self.sentence.text))

    @property
    def hedge(self) -> str:
        """A word by which the sentence may state it only under a condition."""
        found = _CONDITIONAL.search(self._clause)
        return found[0] if found else "implies" * bool(re.search(r"§ implies", self.sentence.text))

    @property
    def proviso(self) -> str:
        """A condition that its sentence puts in words alone."""
        return next(worded_conditions(self.sentence.text.partition("with equality")[0]), "")

    @property
    def structure(self) -> str:
        """A word nearby that gives the letters laws which real numbers lack."""
        found = _STRUCTURE.search(f"{self.setting.previous} {self.sentence.text}")
        return found[0] if found else ""

    @property
    def cited(self) -> str:
        """A word by which the sentence derives it from something said elsewhere."""
        found = _CITING.search(self.sentence.text)
        return found[0] if found else "a reference" * bool(self.sentence.references)

    @property
    def is_calculation(self) -> bool:
        """Whether it is one step of a chain, or is said to come by algebra."""
        return bool(self.link and len(self.use.part.signs) > 1) or bool(_ALGEBRA.search(SLOT.join(self._gaps_before)))
