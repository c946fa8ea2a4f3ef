"""Every relation of a document with its verdict, whether it is one between numbers or has variables."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace

from verify.errors import InputError
from verify.latex.judging.relations import check_numbers
from verify.latex.judging.variables.problems import Problem, pose
from verify.latex.judging.variables.schedule import Progress, judge_all
from verify.latex.prose.assertions import Assertion
from verify.latex.prose.knowledge import Source
from verify.latex.prose.scope import read_assertions
from verify.latex.prose.sentences import source_of
from verify.latex.reading.operations import UnreadableError
from verify.latex.source.document import Document, Formula


@dataclass(frozen=True)
class NumericRelation:
    """A relation and its verdict: holds, fails, doubtful, skipped or unchecked. `line` is the line of its sign.

    `where` is the range used, in the formula language, and `read_from` the places that state it or define a name.
    `values` are the two sides at the `witness`. `context` is the sentence: its words and its formulas in turn.
    """

    file: str
    line: int
    latex: str
    verdict: str
    reason: str
    where: tuple[str, ...] = ()
    witness: dict[str, str] | None = field(default=None, hash=False)
    values: tuple[str, str] | None = None
    read_from: tuple[Source, ...] = ()
    context: tuple[str, ...] = field(default=(), repr=False, compare=False)
    in_words: bool = field(default=False, repr=False, compare=False)

    def to_json(self) -> dict[str, object]:
        return {key: value for key, value in asdict(self).items() if key not in ("context", "in_words")}


@dataclass(frozen=True)
class Pending:
    """A relation, which has its verdict already unless it comes with a problem."""

    relation: NumericRelation
    problem: Problem | None = None


def find_relations(document: Document) -> Iterator[Pending]:
    assertions = read_assertions(document)
    at_sign = {(each.formula, each.at): each for each in assertions if each.link}
    in_words: dict[Formula, list[Assertion]] = {}
    for each in assertions:
        in_words.setdefault(each.formula, []).extend([each] * (not each.link))
    found: dict[Formula, list[Pending]] = {formula: [] for formula in document.formulas}
    for formula, link, outcome in check_numbers(document):
        place, assertion = formula.tokens[link.relation.start], at_sign.get((formula, link.relation.start))
        relation = NumericRelation(
            *(place.file, place.line, source_of(formula, (*link.left, *link.right))),
            *((outcome.verdict, outcome.reason) if outcome else ("unchecked", "its commas can be read in two ways")),
            context=assertion.sentence.shown if assertion else (),
        )
        tokens = formula.tokens[link.left[0].start : link.right[-1].end]
        if any((token.file, token.line) in document.silenced for token in tokens):
            pending = Pending(replace(relation, verdict="skipped" if outcome else "unchecked", reason=_SILENCED))
        elif assertion and relation.verdict == "fails" and assertion.convention:
            pending = Pending(replace(relation, verdict="skipped", reason=assertion.convention))
        elif assertion and (not outcome or (outcome.verdict == "skipped" and outcome.has_letters)):
            pending = _posed(relation, assertion)
        else:
            pending = Pending(relation)
        found[formula].append(pending)
    for formula, pendings in found.items():
        yield from pendings
        for assertion in in_words.get(formula, ()):
            place = formula.tokens[assertion.at]
            relation = NumericRelation(place.file, place.line, assertion.latex, "unchecked", _SILENCED)
            relation = replace(relation, context=assertion.sentence.shown, in_words=True)
            yield Pending(relation) if (place.file, place.line) in document.silenced else _posed(relation, assertion)


_SILENCED = "silenced by a comment"


def _posed(relation: NumericRelation, assertion: Assertion) -> Pending:
    try:
        return Pending(relation, pose(assertion))
    except (UnreadableError, InputError) as error:
        return Pending(replace(relation, reason=str(error)) if relation.verdict == "unchecked" else relation)


def settle(pendings: Sequence[Pending], jobs: int, progress: Progress | None) -> list[NumericRelation]:
    findings = iter(judge_all([pending.problem for pending in pendings if pending.problem], jobs, progress))
    relations = []
    for pending in pendings:
        relation, found = pending.relation, next(findings) if pending.problem else None
        if found and (found.verdict != "unchecked" or relation.verdict == "unchecked"):
            relation = replace(relation, verdict=found.verdict, reason=found.reason, where=found.where)
            relation = replace(relation, witness=found.witness, values=found.values, read_from=found.sources)
        relations.append(relation)
    return relations
