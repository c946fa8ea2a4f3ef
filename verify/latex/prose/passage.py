"""Reading one sentence after another: what each adds to the knowledge, and under what it asserts its relations."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from verify.latex.prose.assertions import Assertion, Setting
from verify.latex.prose.clauses import Mood, Use, is_bound, qualifiers, read_clauses
from verify.latex.prose.definitions import Definer, read_heading
from verify.latex.prose.knowledge import ANY_LETTER, STANDING, Entry, Force, Knowledge, Position, Source, source_at
from verify.latex.prose.notes import Kind, Note, about, interval_notes, read_formula, subjects_of, variables_of
from verify.latex.prose.provisos import supposes_in_words
from verify.latex.prose.sentences import Part, Sentence, source_of
from verify.latex.prose.shapes import Shapes, claimed_root
from verify.latex.prose.wording import FRACTION, read_words
from verify.latex.reading.glossary import variable
from verify.latex.reading.names import names_in

_OTHERWISE = re.compile(r"\b(otherwise|else|(remaining|other|opposite|latter|complementary) cases?|if not)\b")
_VAGUE = re.compile(
    r"\b(assume|suppose|w\.?l\.?o\.?g|loss of generality|by symmetry|(?<!it is )the case|restrict|nothing to prove"
    r"|we (\w+ )?(order|sort|relabel|rename|swap|arrange))\b"
)
_FURTHER = re.compile(r"\b(further|furthermore|also|moreover|additionally|in addition|subcase)\b")
_AFTERTHOUGHT = re.compile(
    r"\(|here|where|this|these|indeed|note|recall|remember|above|we (\w+ ){0,2}(use|appl|need|rel[yi])"
    r"|((in|for|by) )?the (?!next|following)(\w+ ){0,2}((in)?equalit|step|bound|estimate|line)"
)
_ON_AN_INTERVAL = re.compile(r"[\s,(]*(which )?(is )?(valid |true |holds )?(on|over|throughout) (the )?(interval )?")
_ALTERNATIVE = re.compile(r"\b(or|unless|except|not|nor|outside)\b")
_PASSING = (Mood.ALL, Mood.FOR, Mood.IF, Mood.WHERE)
_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}


@dataclass
class Passage:
    definer: Definer
    knowledge: Knowledge = field(default_factory=Knowledge)
    _shapes: Shapes = field(default_factory=Shapes)
    _branches: Counter[int] = field(default_factory=Counter)  # by block, or by section below 0
    _previous: Part | None = None  # the last relation of this sentence or the one before

    def leave_section(self, block: int) -> None:
        """What "let" has said stays, as a letter may keep its meaning. Cases and conclusions end."""
        knowledge = self.knowledge = self.knowledge.copy()

        def ends(entry: Entry) -> bool:
            is_local = entry.force is not Force.SUPPOSED or entry.note.kind in (Kind.UNREAD, Kind.COUNT)
            return (is_local and not entry.standing) or (bool(block) and entry.position.block == block)

        knowledge.forget(list(knowledge.entries), ends)
        knowledge.definitions = {key: d for key, d in knowledge.definitions.items() if self.definer.origins[d].lasting}
        self._shapes.forget()

    def leave_item(self, start: int) -> None:
        """An item of a list does not inherit the case of the item before. The list began at the sentence `start`."""
        self.knowledge.forget(
            list(self.knowledge.entries),
            lambda entry: entry.position.sentence >= start and (entry.is_weak or entry.is_passing),
        )

    def read(
        self, sentence: Sentence, uses: list[Use], setting: Setting, following: Sentence | None
    ) -> Iterator[Assertion]:
        here = setting.position
        if _OTHERWISE.search(sentence.text):
            self._turn_to_other_case(here)
        self._branches[here.block or -here.section] += len(re.findall(r"\b(if|when|case|suppose)\b", sentence.text))
        self._note_words(sentence, uses, here)
        if not uses:
            self._previous = None
            return
        defined = self.definer.define(self.knowledge, sentence, uses, here, setting.environment)
        said = [[] if at in defined else self._entries(sentence, uses, at, setting) for at in range(len(uses))]
        subjects = [{name for entry in entries for name in entry.note.subjects} for entries in said]
        self._make_room(sentence, uses, said, setting)

        def bearing_on(index: int) -> list[Entry]:
            """The range of a reason, as in "since f'(x) > 0 for x > 0,", may be wider than that of what follows."""
            reasons = {at for at in range(1, index) if uses[at].trails and uses[at - 1].mood is Mood.SINCE}
            found = ((at, entry) for at in qualifiers(uses, index, subjects) for entry in said[at])
            return [replace(entry, force=Force.LINGERING) if at in reasons else entry for at, entry in found]

        for index in defined:
            self.definer.limit(self.knowledge, uses, index, [e.note for e in bearing_on(index) if not e.is_weak])
        afterthoughts = self._afterthoughts(following, setting)
        for index, use in enumerate(uses):
            if use.part.links:
                knowledge = self._knowledge_with([*bearing_on(index), *afterthoughts], here)
                assertions = list(self._relations(sentence, use, setting, knowledge, index in defined))
                if root := claimed_root(use, sentence.text, self._previous):
                    glossary = self.definer.glossary(knowledge, self._previous).binding(root.name)
                    equation = replace(assertions[0], left=root.sides[0], sign="=", right=root.sides[1])
                    assertions = [replace(equation, glossary=glossary, root=root, unasserted="")]
                yield from assertions
                self._previous = use.part
        for shape in self._shapes.read(uses, self.definer.glossary(self.knowledge)):
            use = uses[shape.index]
            own = [Entry(note, Force.QUANTIFIED, source_at(use.part), here, arbitrary=True) for note in shape.notes]
            knowledge = self._knowledge_with([*bearing_on(shape.index), *afterthoughts, *own], here)
            glossary = self.definer.glossary(knowledge, use.part).binding(shape.function.name)
            sides = shape.function.body, shape.sign, shape.right
            place = use, sentence, setting, use.part.symbols[0].start, shape.latex
            yield Assertion(*place, *sides, knowledge, glossary, self.definer.origins, function=shape.function)
        self._remember(uses, said, setting)
        self.definer.drop_overridden(self.knowledge, (use for at, use in enumerate(uses) if at not in defined))

    def _note_words(self, sentence: Sentence, uses: Sequence[Use], here: Position) -> None:
        """What a sentence assumes of letters that it does not name."""
        text, source, letters = sentence.text, Source(sentence.file, sentence.line, ""), frozenset([ANY_LETTER])
        if (_VAGUE.search(text) and not any(use.is_supposed for use in uses)) or supposes_in_words(text):
            self.knowledge.add(Entry(Note(Kind.UNREAD, letters), Force.CASE, source, here))
        if not uses and FRACTION.search(text) and re.search(r"\b(all|every|each|we)\b", text):
            self.knowledge.add(Entry(Note(Kind.FRACTION, letters), Force.SUPPOSED, source, here))

    def _turn_to_other_case(self, here: Position) -> None:
        """The last case is over. Its letters now meet a condition that is only implied."""
        known = dict.fromkeys(entry for entries in self.knowledge.entries.values() for entry in entries)
        cases = [entry for entry in known if entry.is_passing and entry.position.is_near(here)]
        last = max((entry.position.sentence for entry in cases), default=0)
        ended = [entry for entry in cases if entry.position.sentence == last]
        names = {name for entry in ended for name in entry.note.names}
        self.knowledge.forget(names, lambda e: e in ended or (e.is_weak and e.position.sentence >= last))
        for entry in ended:
            note, relation, force = Note(Kind.UNREAD, entry.note.names), entry.note.relation, Force.LINGERING
            if len(ended) == 1 and relation and relation.op in _OPPOSITES:
                note = replace(entry.note, relation=replace(relation, op=_OPPOSITES[relation.op]))
                force = Force.CASE if self._branches[here.block or -here.section] == 1 else force
            self.knowledge.add(replace(entry, note=note, force=force, position=here))

    def _entries(self, sentence: Sentence, uses: Sequence[Use], index: int, setting: Setting) -> list[Entry]:
        use = uses[index]
        part, glossary = use.part, self.definer.glossary(self.knowledge, use.part)
        notes = list(read_words(uses, index, glossary))
        is_relation = bool(part.signs or part.membership)
        if is_relation and (use.is_supposed or is_bound(part) or _is_constraint(part)):
            stated = read_formula(part, replace(glossary, numbers=glossary.numbers.union(subjects_of(part))))
            is_alternative = _ALTERNATIVE.search(use.before[-20:] + use.after[:4])
            notes += [Note(Kind.UNREAD, note.names) for note in stated] if is_alternative else stated
        if use.mood is Mood.SOME:
            notes += about(Kind.UNREAD, subjects_of(part))
        if use.is_supposed and not is_relation and not part.names and use.mood is not Mood.FOR:
            notes += about(Kind.ATTRIBUTE, sorted(variables_of(part.symbols)))
        if not is_relation and index and _ON_AN_INTERVAL.fullmatch(use.before) and uses[index - 1].part.signs:
            defined = {"e", "pi", *(key.rstrip("(") for key in glossary.definitions)}
            letters = {name.text for name in names_in(uses[index - 1].part.symbols)} - defined
            notes += interval_notes(letters, part.sides[0], glossary)
        is_first_word = is_bound(part) and self.knowledge.entries.keys().isdisjoint(variables_of(part.symbols))
        if _is_whole_reason(use, is_first_word=is_first_word):
            force = Force.QUANTIFIED
        elif is_first_word and use.before == "recall that ":
            force = Force.SUPPOSED
        elif not use.is_supposed:
            force = Force.ASSERTED if is_relation or use.mood is not Mood.PLAIN else Force.SUPPOSED
        elif use.mood in _PASSING:
            force = Force.QUANTIFIED
        else:
            is_case = use.mood is Mood.SUPPOSE and setting.environment not in ("result", "definition")
            force = Force.CASE if is_case else Force.SUPPOSED
        may_stand = not setting.position.block and (force is not Force.ASSERTED or is_bound(part))
        standing = may_stand and bool(STANDING.search(sentence.text))
        is_passing = force is Force.CASE or (force is Force.QUANTIFIED and use.mood is not Mood.WHERE)
        source, position = source_at(part), setting.position
        return [Entry(note, force, source, position, standing, use.mood is Mood.ALL, is_passing) for note in notes]

    def _make_room(self, sentence: Sentence, uses: Sequence[Use], said: list[list[Entry]], setting: Setting) -> None:
        """Drop what the new ranges of this sentence replace."""
        here, knowledge = setting.position, self.knowledge

        def is_outside(entry: Entry) -> bool:
            there = entry.position
            return not entry.standing and (
                there.block != here.block if here.block else there.paragraph != here.paragraph
            )

        for use, entries in zip(uses, said, strict=True):
            names = {name for entry in entries if entry.force is not Force.ASSERTED for name in entry.note.subjects}
            is_hypothesis = setting.environment == "result" and use.mood in (Mood.ALL, Mood.SUPPOSE)
            if is_hypothesis or (use.mood is Mood.LET and use.cue):
                names |= {variable(name).name for name in subjects_of(use.part) if use.after.startswith(" be")}
                knowledge.forget(names, is_outside)
            is_value = [sign.text for sign in use.part.signs] == ["="]
            if use.is_supposed and use.mood is not Mood.WHERE and not is_value:
                knowledge.forget(names, lambda entry: entry.force is Force.LINGERING and not entry.standing)
            if any(entry.force is Force.CASE for entry in entries) and not _FURTHER.search(sentence.text):
                self._end_case(names)

    def _end_case(self, names: set[str]) -> None:
        cases = [entry for name in names for entry in self.knowledge.entries.get(name, ()) if entry.force is Force.CASE]
        if cases:
            start = max(entry.position.sentence for entry in cases)
            self.knowledge.forget(
                list(self.knowledge.entries),
                lambda entry: entry.position.sentence >= start and entry.force is not Force.SUPPOSED,
            )

    def _afterthoughts(self, following: Sentence | None, setting: Setting) -> list[Entry]:
        """The bounds in a next sentence such as "Here we used x < 1"."""
        if not following or not _AFTERTHOUGHT.match(following.text):
            return []
        uses = read_clauses(following)
        chosen = (at for at, use in enumerate(uses) if is_bound(use.part) or use.part.names)
        entries = (entry for at in chosen for entry in self._entries(following, uses, at, setting))
        return [replace(entry, force=Force.ASSERTED) for entry in entries]

    def _knowledge_with(self, entries: list[Entry], here: Position) -> Knowledge:
        """A letter under "for all" is free of what was concluded of it, or said of it elsewhere."""
        knowledge = self.knowledge.copy()
        free = {name for entry in entries if entry.arbitrary for name in entry.note.subjects}
        knowledge.forget(free, lambda e: not e.standing and (e.is_weak or not e.position.is_near(here)))
        for entry in entries:
            knowledge.add(entry)
        return knowledge

    def _relations(
        self, sentence: Sentence, use: Use, setting: Setting, knowledge: Knowledge, is_definition: bool
    ) -> Iterator[Assertion]:
        glossary = self.definer.glossary(knowledge, use.part)
        for link in use.part.links:
            unasserted = "it is a condition" * (use.is_supposed and not is_definition)
            if link.relation is use.part.signs[0] and (is_definition or ((h := read_heading(use)) and h.explicit)):
                unasserted = "it is a definition"
            place = use, sentence, setting, link.relation.start, source_of(use.part.formula, (*link.left, *link.right))
            sides = link.left, link.relation.text, link.right
            yield Assertion(*place, *sides, knowledge, glossary, self.definer.origins, link, unasserted=unasserted)

    def _remember(self, uses: Sequence[Use], said: list[list[Entry]], setting: Setting) -> None:
        """What outlives the sentence. In a statement, a quantifier holds through the proof, unless it has a rival."""
        stated = [(use.group, entry) for use, entries in zip(uses, said, strict=True) for entry in entries]
        groups: dict[str, set[int]] = {}
        for group, entry in stated:
            for name in entry.note.subjects if entry.force is Force.QUANTIFIED else ():
                groups.setdefault(name, set()).add(group)
        for _, entry in stated:
            note = entry.note
            if entry.force is Force.QUANTIFIED:
                is_value = note.relation and note.relation.op == "==" and len(note.names) == 1
                if is_value or any(len(groups[name]) > 1 for name in note.subjects):
                    entry = replace(entry, note=Note(Kind.UNREAD, note.names), force=Force.LINGERING)
                else:
                    is_kept = entry.standing or setting.environment == "result" or not entry.is_passing
                    entry = replace(entry, force=Force.SUPPOSED if is_kept else Force.LINGERING)
            self.knowledge.add(entry)


def _is_whole_reason(use: Use, *, is_first_word: bool) -> bool:
    """Whether a sentence opens as "since 0 < p < 1," does, and so says that this range is enough.

    One bound will do if it is the first word that the text says of its letter.
    """
    part = use.part
    is_two_sided = len(part.signs) == 2 or bool(part.membership and part.membership[1][0].text in "([")
    is_opening = use.before in ("since ", "because ", "as ") and bool(re.match(r" ?,| we ", use.after))
    return is_opening and (is_two_sided or is_first_word) and is_bound(part) and len(variables_of(part.symbols)) == 1


def _is_constraint(part: Part) -> bool:
    """Whether a relation looks like a fact about particular values, such as `a + b = 1`, and not like a law."""
    sides = [{name.text for name in names_in(side)} - {"e", "pi"} for side in part.sides]
    is_short = len(part.symbols) < 40 and all(symbol.text != "\\lim" for symbol in part.symbols)
    return is_short and bool(set.union(*sides) - set.intersection(*sides))
