"""The part that each formula plays in its sentence: is it supposed, or asserted?"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum

from verify.latex.prose.sentences import SLOT, Part, Sentence
from verify.latex.reading.names import lone_names, names_in


class Mood(Enum):
    """The kind of a clause, by the word that opens it."""

    ALL = r"for (?:all|any|every|each|arbitrary)|(?:given|fix|take|consider) any|every|any"
    SOME = r"for (?:some|a suitable|suitable|certain)|there (?:is|are|exists?|must)|(?:can|may) (?:find|choose|pick)"
    IF = (
        r"if and only if|only (?:if|when|for)|iff?|when(?:ever)?|provided|providing|(?:as|so) (?:long|soon) as|unless"
        r"|assuming|given that|subject to|once|under|until|while(?= §)"
        r"|(?:setting|taking|choosing|letting|putting|substituting|plugging)(?=(?: \w+){0,4} §)"
    )
    SUPPOSE = (
        r"suppose|assume|assumed|wlog|w\.l\.o\.g|without loss of generality|restrict|require|impose|insist"
        r"|demand|enforce"
        r"|(?:sub)?(?<!it is the )(?<!this )(?<!that )case"
        r"(?= (?:\(?[\w.]{1,4}\W* )?\W*§| when| where| that| of| in which)"
    )
    LET = (
        r"let|fix|consider|given(?! by)|choose|pick|(?:^|(?<=we )|(?<=now )|(?<=and )|(?<=, ))(?:take|set|put|write)"
        r"|define[sd]?|defining|denote[sd]?|abbreviate|given by|introduce|writing|^throughout(?=(?: \w+){0,3}, §)"
    )
    FOR = (
        r"for|(?:on|over|at|in|throughout)"
        r"(?= (?:the )?(?:whole |entire |open |closed )?(?:interval |range |region )?§)"
    )
    WHERE = r"where|in which|here|with(?= §)"
    SINCE = r"since|because|as(?= §)|using|uses?|used|by|from|recall(?:ing)?|due to"
    THEN = (
        r"then|so(?! that| small| large| close)|hence|thus|therefore|consequently|we"
        r"(?! (?:\w+ ){0,2}(?:assume|suppose))|one (?:has|gets|obtains)|it (?:holds|follows|is)|gives|yields"
        r"|implies|shows|(?<!what )(?<!as )follows|note that|observe that|;"
    )
    PLAIN = ""


SUPPOSING = (Mood.ALL, Mood.SOME, Mood.IF, Mood.SUPPOSE, Mood.LET, Mood.FOR, Mood.WHERE)
_CUES = re.compile(
    "|".join(rf"(?P<{mood.name}>(?<![\w-])(?:{mood.value})(?![\w-]))" for mood in Mood if mood.value)
    + rf"|(?P<stop>;)|(?P<comma>[,:])|(?P<slot>{SLOT})"
)
_RESTRICTING = re.compile(
    r"\b(such that|s\.t\.?|so that|satisfying|(that|which) satisf\w+|(for|at) which|obeying|with|that solves?"
    r"|to satisfy)\W*$"
)
_JOINING = re.compile(r"\W*(and|or)?( that| also)?\W*")
_CONCLUDING = re.compile(
    r"(^|\b(that|then|ha(ve|s)|gets?|obtains?|find|and|so|thus|hence|therefore|gives|yields|implies|forces|is|us)"
    r"|[,:;(])\s*$"
)
_REMARKING = re.compile(r"\b(which(?! holds| is (true|valid))|equality|tight|sharp|attained)\b")
_REACH = 30  # parts of one sentence
_NEW_CLAUSE = re.compile(r"(;|\b(and|while|whereas|but))[\s,]*$")


@dataclass(frozen=True)
class Use:
    """A part in its clause. `before` and `after` are the words that adjoin it.

    The suppositions between two assertions share a `group`, which `trails` if it qualifies the assertion before it.
    """

    part: Part
    mood: Mood
    cue: str
    before: str
    after: str
    group: int
    trails: bool

    @property
    def is_supposed(self) -> bool:
        return self.mood in SUPPOSING


def is_bound(part: Part) -> bool:
    """Whether it only places letters: `x > 0`, `0 < s \\le t`, `|u| \\le 1`, `x \\in [0, 1]`, `n = 2^k`."""
    if part.membership:
        return True
    if not part.signs or len(part.symbols) > 60:
        return False
    for index, side in enumerate(part.sides):
        bare = side[1:-1] if len(side) > 2 and side[0].text == side[-1].text == "|" else side
        others = {name.text for at, other in enumerate(part.sides) if at != index for name in names_in(other)}
        if (names := lone_names(bare)) and others.isdisjoint(names) and names != ["e"]:
            return True
    return False


def is_concluded(before: str) -> bool:
    """Whether a formula after these words is a clause of its own, and not the name of a thing."""
    return bool(_CONCLUDING.search(before))


def read_clauses(sentence: Sentence, mood: Mood = Mood.PLAIN) -> list[Use]:
    """`mood` is that of an unfinished sentence which this one carries on, as the items of a list do."""
    text, gaps = sentence.text, sentence.text.split(SLOT)
    uses: list[Use] = []
    cue, group, trails, has_asserted, paused = "", 0, False, False, False
    for found in _CUES.finditer(text):
        kind = found.lastgroup or ""
        if found[0] == ":" and mood is Mood.SOME and not uses:  # "there is no loss:" binds no letter
            mood, cue = Mood.THEN, ""
        elif kind == "comma":
            paused = bool(uses and uses[-1].is_supposed and uses[-1].group == group) or mood is Mood.IF
        elif kind != "slot":
            new = Mood[kind] if kind != "stop" else Mood.THEN
            if _is_subordinate(new, mood, paused):
                continue
            if new in SUPPOSING and has_asserted and (not uses or not uses[-1].is_supposed):
                trails = not _NEW_CLAUSE.search(text[: found.start()])
            elif (
                new in (Mood.IF, Mood.FOR) and mood is Mood.SINCE and not text[: found.start()].endswith((", ", "by "))
            ):
                trails = True  # it belongs to the reason given, not to the main clause
            mood, cue, paused = new, found[0], False
        else:
            part, before = sentence.parts[len(uses)], gaps[len(uses)]
            if _ends_supposition(part, mood, cue, before, paused, trails, text[found.end() :], uses):
                mood, cue = Mood.THEN, ""
            if mood not in SUPPOSING and part.signs and _RESTRICTING.search(before) and "so that" not in before:
                mood, cue, trails = Mood.IF, "such that", has_asserted
            if mood not in SUPPOSING and uses and _is_side_condition(part, before, uses[-1].part):
                mood, cue, trails = Mood.FOR, "for", True
            use = Use(part, mood, cue, before, gaps[len(uses) + 1], group, trails)
            is_range = is_bound(part) and (part.membership or part.signs[0].text != "=")
            is_named = mood in (Mood.PLAIN, Mood.THEN) or (mood is Mood.SINCE and before.endswith((" of ", " in ")))
            is_subject = re.match(r" (is an?|are \w+s|denotes?|stands?|will|always)\b", use.after)
            is_computed = before.endswith("satisfies ") and len(part.signs) == 1 and "." in part.latex
            if is_range and is_named and (is_subject or not (is_concluded(before) or is_computed)):
                use = replace(use, mood=Mood.LET, cue="")  # as in "an interval of length a > 0"
            elif mood not in SUPPOSING and part.signs:
                group, has_asserted = group + 1, True
            uses.append(replace(use, group=group))
            paused = False
    return uses


def _is_side_condition(part: Part, before: str, previous: Part) -> bool:
    """Whether it is a range set beside a relation, with no word between them."""
    is_range = is_bound(part) and (part.signs[0].text != "=" if part.signs and len(part.sides[-1]) < 4 else True)
    is_beside = part.formula is previous.formula and not before.strip(" ,;")
    return is_range and is_beside and bool(previous.signs) and not is_bound(previous)


def _is_subordinate(new: Mood, mood: Mood, paused: bool) -> bool:
    """Whether a cue only goes on with the open clause, as in "denote by" and "suppose that for all x"."""
    if new is Mood.SINCE:
        return mood in (Mood.LET, Mood.SUPPOSE, Mood.SOME, Mood.IF) and not paused
    if new is Mood.IF:
        return mood is Mood.SUPPOSE and not paused
    if new in (Mood.FOR, Mood.WHERE, Mood.ALL):
        return mood in (Mood.SUPPOSE, Mood.SOME) or (mood is Mood.IF and not paused)
    return False


def _ends_supposition(
    part: Part, mood: Mood, cue: str, before: str, paused: bool, trails: bool, rest: str, uses: list[Use]
) -> bool:
    """Whether a main clause has begun without a word that says so, as in "For x > 0, e^x > 1 + x"."""
    if (
        mood is Mood.LET
        and before.strip() == ", so that"
        and uses
        and [sign.text for sign in uses[-1].part.signs] == ["="]
    ):
        return True  # the value is given, so this follows from it
    if cue.endswith("case"):
        mood = Mood.IF
    if mood not in (Mood.ALL, Mood.FOR, Mood.IF, Mood.WHERE) and cue != "given":
        return False
    is_joined = bool(_JOINING.fullmatch(before))
    if not part.signs:
        return paused and not (is_joined and (part.names or part.membership))
    is_last = paused and not trails and before.strip() == "," and not rest.strip(" .")  # it needs a main clause
    if _RESTRICTING.search(before) or (is_bound(part) and not (paused and not is_joined) and not is_last):
        return False
    if mood is Mood.IF:
        if paused:
            return not (is_joined and re.search(r"\bthen\b", rest))
        return trails and is_joined and bool(re.match(r"\W*(if|when|for)\b", rest))
    if before.strip().endswith(cue) and cue not in ("here", "on", "in", "at"):
        return False
    follows_condition = (
        bool(uses) and uses[-1].is_supposed and bool(uses[-1].part.signs) and not is_bound(uses[-1].part)
    )
    return not ("and" in before and is_joined and (follows_condition or not trails))


def qualifiers(uses: Sequence[Use], index: int, subjects: Sequence[set[str]]) -> Iterator[int]:
    """The parts of a sentence that bear on one of its assertions. Of rival conditions on a letter, its own is taken.

    `subjects` are the letters whose range each part states.
    """
    own, nearby = uses[index].group, range(max(0, index - _REACH), min(len(uses), index + _REACH))

    def letters(groups: range, *, trailing: bool) -> set[str]:
        chosen = (at for at in nearby if uses[at].is_supposed and uses[at].group in groups)
        return {name for at in chosen if uses[at].trails == trailing for name in subjects[at]}

    for at in nearby:
        use = uses[at]
        if not use.is_supposed:
            bears = at < index or is_bound(use.part) or bool(use.part.names) or use.mood is Mood.SINCE
        elif at > index:
            is_replaced = subjects[at] & letters(range(own, use.group), trailing=True)
            is_remark = [sign.text for sign in use.part.signs] == ["="] and _REMARKING.search(use.before)
            bears = (use.trails or uses[-1].group == own) and not is_replaced and not is_remark
        elif use.trails:
            rivals = letters(range(own, own + 1), trailing=True) | letters(range(own - 1, own), trailing=False)
            bears = not subjects[at] & rivals and [sign.text for sign in use.part.signs] != ["="]
        else:
            is_replaced = subjects[at] & letters(range(use.group + 1, own), trailing=False)
            bears = (use.mood is not Mood.IF and use.cue != "for") or not is_replaced
        if bears and at != index:
            yield at
