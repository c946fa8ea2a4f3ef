"""What a claims file holds: claims, constants, definitions, headlines, errata and the paper's own details."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from verify.checks.authoring.formulas import Authored, Formula, Premise, Texts, exact_text, several, texts
from verify.checks.authoring.kinds import Check
from verify.errors import InputError

ERRATUM_KINDS = ("false statement", "missing hypothesis", "gap", "false step", "typo")  # gravest first
CLARIFICATION = "clarification"  # the kind of an entry that is no error
PROVERS = ("paper", "ours")
SHORTEST_CONSTANT = 3  # a shorter name would capture the variables of formulas
Checks = Check | Sequence[Check]


@dataclass(frozen=True)
class Place:
    line: int
    number: int | str | None = None
    kind: str | None = None


@dataclass(frozen=True)
class Step(Authored):
    line: int | None
    checks: tuple[Check, ...]
    text: str


@dataclass(frozen=True)
class Claim(Authored):
    id: str
    text: str
    paper: Place | None
    states: tuple[tuple[str, Formula], ...]
    checks: tuple[Check, ...]
    steps: tuple[Step, ...]
    depends_on: tuple[str, ...]
    beyond: bool
    proof: str
    statement: str = ""  # its text in a theory file, if it comes from one
    role: str = "main"  # or "helper" for a lemma without a note, or "library"
    proof_by: str | None = None  # whose argument its proof follows: "paper" or "ours"

    def __post_init__(self) -> None:
        if self.proof_by is not None and self.proof_by not in PROVERS:
            raise InputError(f'`proof_by` is "paper" or "ours", not {self.proof_by!r}')

    @property
    def formula(self) -> Premise:
        """The one formula that this claim states, as a premise."""
        return Premise(self.id)

    def part(self, name: str) -> Premise:
        """One of several stated formulas, as a premise."""
        return Premise(self.id, name)

    @property
    def number(self) -> int | str | None:
        """The number of a statement. A definition asserts nothing, and often has a counter of its own."""
        return self.paper.number if self.paper and self.paper.kind != "definition" else None

    @property
    def title(self) -> str:
        if self.paper is None or self.paper.number is None:
            return self.id
        return f"{(self.paper.kind or 'statement').capitalize()} {self.paper.number}"


@dataclass(frozen=True)
class Constant(Authored):
    name: str
    printed: str
    text: str
    line: int | None
    lower: str | None
    upper: str | None
    claim: str | None
    side: str | None
    free: tuple[str, ...]
    beyond: bool


@dataclass(frozen=True)
class Defined(Authored):
    name: str
    formula: str
    text: str
    line: int | None


@dataclass(frozen=True)
class Headline(Authored):
    constant: str
    claims: tuple[str, ...]
    setting: str
    beyond: bool
    note: str = ""


@dataclass(frozen=True)
class Erratum(Authored):
    line: int
    kind: str
    text: str
    printed: tuple[Check, ...]
    repair: tuple[Check, ...]
    repaired_by: tuple[str, ...]
    affects: tuple[str, ...]
    fix: str
    matters: bool = False
    also_at: tuple[int, ...] = ()
    reads: str = ""  # what the paper has there

    @property
    def lines(self) -> tuple[int, ...]:
        return (self.line, *self.also_at)

    @property
    def is_error(self) -> bool:
        return self.kind != CLARIFICATION


@dataclass(frozen=True)
class Dismissed(Authored):
    line: int
    text: str
    checks: tuple[Check, ...]


Points = Sequence[tuple[str | int, str | int]]


@dataclass(frozen=True)
class Plot(Authored):
    title: str
    curves: tuple[tuple[str, str], ...]
    variable: str
    over: tuple[str, ...]
    points: tuple[tuple[str, Points | Callable[[], Points]], ...]
    y_label: str

    def marks(self) -> list[tuple[str, list[tuple[str, ...]]]]:
        """The points as text. A function that gives them is called only now, so that loading stays quick."""
        groups = [(label, group() if callable(group) else group) for label, group in self.points]
        marks = [(label, [texts(point, "a point") for point in group]) for label, group in groups]
        if any(len(point) != 2 for _, group in marks for point in group):
            raise InputError("each point of a plot is a pair")
        return marks


@dataclass(frozen=True)
class Paper(Authored):
    title: str
    credit: str
    sections: tuple[tuple[int, str], ...]
    plots: tuple[Plot, ...]
    notes: tuple[str, ...]


def number(text: str, what: str) -> Fraction:
    """An exact decimal or fraction."""
    if not re.fullmatch(
        r"[-+]?(\d{1,99}(\.\d{0,99})?|\.\d{1,99})([eE][-+]?\d{1,3})?|[-+]?\d{1,99}/0*[1-9]\d{0,99}", text
    ):
        raise InputError(f"{what} must be a decimal or a fraction such as 0.69 or 2/3, not {text[:60]!r}")
    return Fraction(text)


def _line(line: object) -> int:
    if isinstance(line, bool) or not isinstance(line, int) or line < 1:
        raise InputError(f"a line of the paper is a whole number from 1 on, not {line!r}")
    return line


def _items(values: object) -> list[object]:
    return [] if values is None else list(values) if isinstance(values, list | tuple) else [values]


def _ids(references: object) -> tuple[str, ...]:
    return tuple(
        item.id if isinstance(item, Claim) else exact_text(item, "a claim's id") for item in _items(references)
    )


def at(line: int, number: int | str | None = None, kind: str | None = None) -> Place:
    """A place in the paper: its source line and, for a numbered statement, the number and kind."""
    if number is not None:
        exact_text(number, "a statement's number")
    return Place(_line(line), number, kind)


def step(line: int | None, checks: Checks, text: str = "") -> Step:
    """A line of a proof. It can fail the run, and never raises its claim's verdict."""
    found = several(checks, Check, "a step")
    if not found:
        raise InputError("a step needs a check")
    return Step(None if line is None else _line(line), found, exact_text(text, "a step's text"))


def claim(
    id: str,
    text: str,
    *,
    paper: Place | None = None,
    states: Formula | Mapping[str, Formula] | None = None,
    checks: Checks = (),
    steps: Sequence[Step] = (),
    depends_on: Claim | str | Sequence[Claim | str] = (),
    beyond: bool = False,
    proof: str = "",
    proof_by: str | None = None,
) -> Claim:
    """A statement, the checks of the whole of it, and the steps of its proof."""
    if not isinstance(id, str) or not re.fullmatch(r"\S{1,200}", id):
        raise InputError(f"a claim's id is text without spaces, not {id!r}")
    if not isinstance(paper, Place | None):
        raise InputError("`paper` takes at(line, number, kind)")
    named = dict(states) if isinstance(states, Mapping) else {} if states is None else {"": states}
    return Claim(
        id,
        exact_text(text, "a claim's text"),
        paper,
        tuple(zip(named, several(list(named.values()), Formula, "`states`"), strict=True)),
        several(checks, Check, "`checks`"),
        several(steps, Step, "`steps`"),
        _ids(depends_on),
        beyond,
        exact_text(proof, "a written proof"),
        proof_by=proof_by,
    )


def constant(
    name: str,
    printed: str,
    text: str = "",
    *,
    line: int | None = None,
    value: str | None = None,
    lower: str | None = None,
    upper: str | None = None,
    claim: Claim | str | None = None,
    side: str | None = None,
    free: tuple[str, str] | None = None,
    beyond: bool = False,
) -> Constant:
    """A number that formulas use by name. `value`, or `lower` and `upper`, is what the argument in `claim` gives."""
    printed = exact_text(printed, f"the constant {name}")
    number(printed, f"the constant {name}")
    if (lower is None) != (upper is None) or (value is not None and lower is not None):
        raise InputError(f"the constant {name} takes either `value`, or both `lower` and `upper`")
    ends = texts([value, value] if value is not None else [lower, upper] if lower is not None else [], "a value")
    if ends and claim is None:
        raise InputError(f"the constant {name} has a value, so it needs the `claim` that justifies it")
    if side not in (None, "below", "above") or (side and not ends):
        raise InputError('`side` is "below" or "above": where the constant must lie, relative to its `value`')
    limits = [number(end, "an end of `free`") for end in texts(free, "an end of `free`")]
    if free is not None and (len(limits) != 2 or limits[0] >= limits[1]):
        raise InputError('`free` is a range such as ("0.4", "0.5")')
    low, high = ends or (None, None)
    owner = next(iter(_ids(claim)), None)
    where = None if line is None else _line(line)
    return Constant(name, printed, exact_text(text, "text"), where, low, high, owner, side, texts(free, "free"), beyond)


def define(formula: str, text: str = "", *, line: int | None = None) -> Defined:
    """A named function or abbreviation, such as "g(y) = exp(-y)", for every formula of the paper."""
    formula = exact_text(formula, "a definition")
    name = re.match(r"(\w+)\s*[(=]", formula)
    if name is None:
        raise InputError(f'a definition looks like "g(y) = exp(-y)", not {formula[:60]!r}')
    return Defined(name[1], formula, exact_text(text, "text"), None if line is None else _line(line))


def headline(
    constant: Constant | str,
    claims: Claim | str | Sequence[Claim | str],
    setting: str,
    *,
    beyond: bool = False,
    note: str = "",
) -> Headline:
    """A main result: a constant, the claims that state it, and the setting in words. `note` limits it."""
    if not _ids(claims):
        raise InputError("a headline needs at least one claim")
    name = constant.name if isinstance(constant, Constant) else exact_text(constant, "a constant's name")
    return Headline(name, _ids(claims), exact_text(setting, "a setting"), beyond, exact_text(note, "a note"))


def erratum(
    line: int,
    kind: str,
    text: str,
    *,
    printed: Checks = (),
    repair: Check | Claim | str | Sequence[Check | Claim | str] = (),
    affects: Claim | str | Sequence[Claim | str] = (),
    fix: str = "",
    reads: str = "",
    matters: bool = False,
    also_at: int | Sequence[int] = (),
) -> Erratum:
    """An error in the paper. Each `printed` check must be refuted and the `repair` must pass.

    One that `matters` goes on the report's front page. `also_at` gives the other lines that repeat the slip.
    """
    if kind not in ERRATUM_KINDS:
        raise InputError(f"an erratum's kind is one of {', '.join(ERRATUM_KINDS)}; not {kind!r}")
    if not isinstance(matters, bool):
        raise InputError(f"`matters` is True or False, not {matters!r}")
    entry = clarification(line, text, printed=printed, repair=repair, affects=affects, fix=fix, also_at=also_at)
    return replace(entry, kind=kind, matters=matters, reads=exact_text(reads, "`reads`"))


def clarification(
    line: int,
    text: str,
    *,
    printed: Checks = (),
    repair: Check | Claim | str | Sequence[Check | Claim | str] = (),
    affects: Claim | str | Sequence[Claim | str] = (),
    fix: str = "",
    reads: str = "",
    also_at: int | Sequence[int] = (),
) -> Erratum:
    """A convention or a matter of presentation. It is listed and checked as an erratum is, and counts as no error."""
    checks = tuple(item for item in _items(repair) if isinstance(item, Check))
    claims = _ids([item for item in _items(repair) if not isinstance(item, Check)])
    wrong = several(printed, Check, "`printed`")
    text, fix, reads = texts((text, fix, reads), "an erratum's text")
    others = tuple(sorted(set(map(_line, _items(also_at))) - {line}))
    return Erratum(_line(line), CLARIFICATION, text, wrong, checks, claims, _ids(affects), fix, False, others, reads)


def dismissed(line: int, text: str, *, checks: Checks = ()) -> Dismissed:
    """A suspected error that was examined and is none. Its `checks` must pass."""
    return Dismissed(_line(line), exact_text(text, "text"), several(checks, Check, "`checks`"))


def plot(
    title: str,
    curves: Mapping[str, str],
    *,
    variable: str = "y",
    over: tuple[str | int, str | int] = (0, 1),
    points: Mapping[str, Points | Callable[[], Points]] | None = None,
    y_label: str = "",
) -> Plot:
    """A figure for the report: labelled formulas in one variable, and labelled sets of points."""
    lines = tuple((label, exact_text(curve, "a curve")) for label, curve in curves.items())
    marks = tuple((label, group if callable(group) else tuple(group)) for label, group in (points or {}).items())
    ends = texts(over, "an end of `over`")
    if len(ends) != 2:
        raise InputError("`over` is a pair")
    return Plot(exact_text(title, "a title"), lines, variable, ends, marks, y_label)


def paper(
    title: str,
    *,
    credit: str = "",
    sections: Mapping[int, str] | None = None,
    plots: Sequence[Plot] = (),
    notes: Texts = (),
) -> Paper:
    """The paper's title, its authors and source, the line on which each section starts, and notes for the report."""
    starts = tuple(sorted((_line(line), exact_text(name, "a section")) for line, name in (sections or {}).items()))
    title, credit = texts((title, credit), "a paper's title or credit")
    return Paper(title, credit, starts, several(plots, Plot, "`plots`"), texts(notes, "a note"))
