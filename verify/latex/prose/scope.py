"""The walk through a document: which hypotheses, cases and definitions are in force at each relation."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from verify.latex.prose.assertions import Assertion, Setting
from verify.latex.prose.clauses import Mood, Use, is_bound, read_clauses
from verify.latex.prose.conventions import Conventions, Equations
from verify.latex.prose.definitions import Definer
from verify.latex.prose.knowledge import Knowledge, Position
from verify.latex.prose.passage import Passage
from verify.latex.prose.provisos import announces_condition
from verify.latex.prose.sentences import SLOT, Boundary, Sentence, read_sentences
from verify.latex.prose.wording import LIMIT
from verify.latex.reading.expressions import Reading
from verify.latex.reading.names import is_applied, lone_name, names_in
from verify.latex.source.document import Document

_RESULT = re.compile(r".*(theorem|thm|lem|prop|claim|clm|cor|fact|obs|remark|rem|example|restatable|result).*")
_DEFINITION = re.compile(r".*(def|dfn|notation|convention|assum|hypothes|condition|axiom|setting).*")
_UNASSERTED = re.compile(r".*(conj|question|problem|exercise|algorithm|open|figure|table|tabular|quot|procedure).*")
_PROOF = re.compile(r".*(proof|pf|solution).*")
_LISTS = re.compile(r".*(itemize|enumerate|description|list|enum|item).*")
_CONTRADICTION = re.compile(
    r"contradict|\b(suppose|assume) (not|otherwise|the (opposite|contrary))|\bcontrary\b"
    r"|counter-?example|absurd|impossible"
)
_OPEN_LIST = re.compile(
    r"\b(equivalent|one of|either|conditions?|assumptions?|constraints?|cases"
    r"|possibilit\w+|alternatives|options|such that|satisf\w+)\b"
)
_FEW_WORDS, _ENGLISH = 60, frozenset(["the", "we", "and", "of", "is", "for", "let", "that", "then", "with", "to"])
_FOOTNOTE = Boundary("begin", "footnote")
_BINARY = r"(?:binary|base[- ]+(?:2|two))"
_NATURAL = r"(?:natural|base[- ]+e\b)"
_BARE_LOG = r"\\log(?![_a-z])"
_BASES = {
    base: re.compile(
        rf"\b(?:logarithms|logs)\b[^.]{{0,50}}?\b{words}|{_BARE_LOG}[^.\\]{{0,40}}\b(?:the|to|in) {words}"
        rf"|\buse {words} log|{_BARE_LOG}( ?[a-z])? ?(?:for|means|denotes|stands for|to denote|:=) ?{symbol}"
    )
    for base, words, symbol in ((Reading.BASE_2, _BINARY, r"\\log_\{?2\b"), (None, _NATURAL, r"\\ln\b"))
}


@dataclass
class _Frame:
    """An open environment. `kind` is result, proof, definition, list, unasserted or other."""

    name: str
    kind: str
    outer: Knowledge
    block: int
    start: int
    statement: int | None = None
    mood: Mood = Mood.PLAIN
    is_indirect: bool = False


def read_assertions(document: Document) -> list[Assertion]:
    """Every relation of the document, and every claim of shape, with what is known where it stands."""
    return list(_Walk(document).assertions())


def _kind(name: str) -> str:
    kinds = {"proof": _PROOF, "list": _LISTS, "unasserted": _UNASSERTED, "definition": _DEFINITION, "result": _RESULT}
    return next((kind for kind, pattern in kinds.items() if pattern.fullmatch(name.lower())), "other")


def _log_bases(sentences: Sequence[Sentence]) -> tuple[Reading | None, ...]:
    """The bases that a bare \\log may have, with None for e."""
    texts = [" ".join(" ".join(sentence.shown).lower().split()) for sentence in sentences]
    stated = {base for text in texts if "log" in text for base, pattern in _BASES.items() if pattern.search(text)}
    return tuple(stated) if len(stated) == 1 else (None, Reading.BASE_2, Reading.BASE_10)


class _Walk:
    def __init__(self, document: Document) -> None:
        self._statements = document.statements
        self._items = read_sentences(document.flow)
        sentences = [item for item in self._items if isinstance(item, Sentence)]
        sides = [side for sentence in sentences for part in sentence.parts for side in part.sides]
        definer = Definer(
            applied=frozenset(name.text for side in sides for name in names_in(side) if is_applied(side, name.end)),
            special=frozenset(word for word in ("lambert", "digamma") if any(word in s.text for s in sentences)),
        )
        self._passage = Passage(definer)
        self._conventions = Conventions()
        self._equations = Equations(use for sentence in sentences for use in read_clauses(sentence))
        subscripts = (lone_name(name.subscript) for side in sides for name in names_in(side))
        self._indices = frozenset(index.text for index in subscripts if index)
        words = [word for sentence in sentences for word in sentence.text.split() if word != SLOT]
        self._is_english = len(words) < _FEW_WORDS or 20 * sum(word in _ENGLISH for word in words) > len(words)
        self._bases = _log_bases(sentences)
        self._indirect = {s.paragraph for s in sentences if _CONTRADICTION.search(s.text)}
        self._frames: list[_Frame] = []
        self._hypotheses: dict[str, tuple[Knowledge, int]] = {}
        self._unproved: tuple[Knowledge, int] | None = None
        self._blocks = count(1)
        self._section = self._section_block = 0
        self._is_asymptotic = False
        self._last: tuple[Sentence, list[Use]] | None = None

    @property
    def _block(self) -> int:
        return self._frames[-1].block if self._frames else self._section_block

    def assertions(self) -> Iterator[Assertion]:
        for index, item in enumerate(self._items):
            if isinstance(item, Boundary):
                self._cross(index, item)
            else:
                ahead = (later for later in self._items[index + 1 : index + 3] if later != _FOOTNOTE)
                following = next(ahead, None)
                yield from self._read(index, item, following if isinstance(following, Sentence) else None)

    def _cross(self, index: int, boundary: Boundary) -> None:
        passage, frames = self._passage, self._frames
        if boundary.kind == "section":
            self._section, self._unproved = self._section + 1, None
            passage.leave_section(self._section_block)
            self._section_block = 0
        elif boundary.kind == "item" and frames and frames[-1].kind == "list":
            passage.leave_item(frames[-1].start)
        elif boundary.kind == "begin" and boundary.name != "document":
            self._begin(index, boundary)
        elif boundary.kind == "end" and any(frame.name == boundary.name for frame in frames[-20:]):
            while (frame := frames.pop()).name != boundary.name:
                pass
            self._end(frame)

    def _begin(self, index: int, boundary: Boundary) -> None:
        passage = self._passage
        statement = None if boundary.statement is None else self._statements[boundary.statement]
        kind = _kind(statement.kind if statement else boundary.name)
        kind = "result" if statement and kind in ("other", "list") else kind
        frame = _Frame(boundary.name, kind, passage.knowledge, self._block, index, boundary.statement)
        if kind in ("result", "proof"):
            frame.block = next(self._blocks)
            if kind == "proof" and self._unproved:
                passage.knowledge, frame.block = self._unproved
            self._unproved = None
        if kind == "list" and self._last:
            text = self._last[0].text
            is_open = not text.endswith(".") or "following" in text
            is_supposed = re.search(r"\b(if|suppose|assume)\b(?!.*\bthen\b)", text) or _OPEN_LIST.search(text)
            frame.mood = Mood.SUPPOSE if is_open and is_supposed else Mood.PLAIN
        passage.knowledge = passage.knowledge.copy()
        self._frames.append(frame)

    def _end(self, frame: _Frame) -> None:
        passage = self._passage
        if frame.kind == "result":
            self._unproved = passage.knowledge, frame.block
            if frame.statement is not None and (label := self._statements[frame.statement].label):
                self._hypotheses[label] = self._unproved
        if frame.kind in ("result", "proof", "unasserted") or frame.name in ("footnote", "abstract"):
            inner, passage.knowledge = passage.knowledge, frame.outer
            if frame.kind == "result":  # a statement's functions are known after it
                passage.knowledge.definitions |= {key: d for key, d in inner.definitions.items() if d.parameters}
        if frame.kind == "proof":
            self._unproved = None

    def _resume(self, sentence: Sentence) -> None:
        """A heading "Proof of Lemma 3" brings that lemma's hypotheses back."""
        labels = [label for label in self._hypotheses for ref in sentence.references[:1] if _is_label(ref, label)]
        in_proof = bool(self._frames) and self._frames[-1].kind == "proof"
        if labels and (in_proof or (not self._frames and "proof" in sentence.text)):
            knowledge, block = self._hypotheses[labels[0]]
            self._passage.knowledge = knowledge.copy()
            if in_proof:
                self._frames[-1].block = block
            else:
                self._section_block = block
        elif in_proof and sentence.references and "proof of" in sentence.text:
            self._passage.knowledge, self._frames[-1].block = self._frames[-1].outer.copy(), next(self._blocks)

    def _read(self, index: int, sentence: Sentence, following: Sentence | None) -> Iterator[Assertion]:
        frames = self._frames[-20:]
        if sentence.is_heading and sentence.references:
            self._resume(sentence)
        proof = next((frame for frame in reversed(frames) if frame.kind == "proof"), None)
        if proof and _CONTRADICTION.search(sentence.text):
            proof.is_indirect = True
        mood = frames[-1].mood if frames else Mood.PLAIN
        if self._last and self._last[0].is_heading and self._last[0].text.startswith(("case", "subcase")):
            mood = (
                Mood.SUPPOSE
                if sentence.parts and sentence.text.startswith("§") and is_bound(sentence.parts[0])
                else mood
            )
        if (
            self._last
            and re.fullmatch(r"\W*(sub)?case \W?\w+\W*", self._last[0].text)
            and sentence.text.startswith("§")
        ):
            mood = Mood.SUPPOSE
        previous = self._last[0].text if self._last and self._last[0].paragraph == sentence.paragraph else ""
        if announces_condition(previous) and sentence.text.startswith("§"):
            mood = Mood.SUPPOSE
        uses = read_clauses(sentence, mood)
        self._last = sentence, uses
        if (
            not sentence.parts
            and LIMIT.search(sentence.text)
            and re.search(r"\b(inequalit|estimates|bounds|assum|take|think|regard|throughout)", sentence.text)
        ):
            self._is_asymptotic = self._is_asymptotic or not self._block
        kinds = [frame.kind for frame in frames if frame.kind not in ("list", "other")]
        is_indirect = bool(proof and proof.is_indirect) or not self._indirect.isdisjoint(
            range(sentence.paragraph - 1, sentence.paragraph + 2)
        )
        setting = Setting(
            Position(index, sentence.paragraph, self._section, self._block),
            kinds[-1] if kinds else "text",
            is_indirect,
            self._is_asymptotic,
            self._bases,
            self._indices,
            previous,
            is_item=bool(frames) and frames[-1].kind == "list",
            is_english=self._is_english,
            conventions=tuple(self._conventions.read(sentence, self._section)),
            equations=self._equations,
        )
        yield from self._passage.read(sentence, uses, setting, following)


def _is_label(reference: str, label: str) -> bool:
    """Macros such as \\lemref add a prefix to the label."""
    return reference == label or label.endswith(f":{reference}")
