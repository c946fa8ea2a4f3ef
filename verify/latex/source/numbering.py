"""LaTeX's counters, and the numbers that it prints on theorems."""

import re
from dataclasses import dataclass, replace

from verify.latex.source.macros import Macro, fragment
from verify.latex.source.reader import Reader, is_package
from verify.latex.source.tokens import PARAGRAPH, Token, spell

_SECTIONS = ("chapter", "section", "subsection", "subsubsection")
_BOOKS = re.compile(r".*(book|report|reprt|thesis).*|memoir|svmono")
_COMMON = "theorem lemma corollary proposition definition example conjecture"
_SPRINGER = f"{_COMMON} case exercise note problem property question remark solution"
_FORMAT = re.compile(r"\\@?(arabic|[aA]lph|[rR]oman) ?(?:\{([^{}]*)\}|\\c@(\w+))|\\the(\w+) ?|\\ref\*?\{([^{}]*)\}")
_NUMERALS = (
    *((1000, "m"), (900, "cm"), (500, "d"), (400, "cd"), (100, "c"), (90, "xc"), (50, "l"), (40, "xl")),
    *((10, "x"), (9, "ix"), (5, "v"), (4, "iv"), (1, "i")),
)
_EQUATIONS = re.compile(r"equation|multline|subequations|(?P<rows>align|alignat|flalign|gather|eqnarray)")
_LABELLED = re.compile(r"equation|align|alignat|flalign|gather|multline|eqnarray|subequations|enumerate|figure|table")


@dataclass(frozen=True)
class Statement:
    """A numbered theorem-like environment. `kind` is its printed heading in lower case."""

    kind: str
    number: str
    label: str | None
    file: str
    line: int


class Numbering:
    """Feed it each command of a document; `statements` grows."""

    def __init__(self, reader: Reader) -> None:
        self.statements: list[Statement] = []
        self._reader, self._stream = reader, reader.stream
        self._values: dict[str, int] = {"secnumdepth": 3}
        self._resets: dict[str, set[str]] = {}  # the counters that each one sets back to zero
        self._aliases: dict[str, str] = {}
        self._formats: dict[str, str] = {}
        self._theorems: dict[str, tuple[str, str]] = {}  # environment: (kind, counter)
        self._environments: list[tuple[str, int | None]] = []  # open ones, with the index of their statement
        self._labels: dict[str, str] = {}
        self._top = "section"
        self._main_matter = True
        self._in_preamble = False
        self._rows: tuple[int, int] | None = None  # the nesting at which a row end starts a numbered equation
        self._equation_counted = False
        self._within("subsection", "section")
        self._within("subsubsection", "subsection")

    def read(self, token: Token) -> None:
        stream = self._stream
        command, _, environment = token.text[1:].partition(" ")
        # In `\titleformat{\section}` and the like, a command is named and not used.
        only_named = self._in_preamble or is_package(token.file)
        match command:
            case "begin" if environment == "document":
                self._in_preamble = False
            case "begin" | "chapter" | "section" | "subsection" | "subsubsection" | "appendix" if only_named:
                pass
            case "chapter" | "section" | "subsection" | "subsubsection" if stream.peek() == "}":
                pass
            case "begin":
                self._begin(token, environment)
            case "end":
                if _EQUATIONS.fullmatch(environment):
                    self._rows, self._equation_counted = None, False
                if environment in (name for name, _ in self._environments[-20:]):
                    while self._environments.pop()[0] != environment:
                        pass
            case "label":
                stream.optional()
                self._label(stream.name())
            case "chapter" | "section" | "subsection" | "subsubsection":
                if command == "chapter" and self._top != "chapter":
                    self._use_chapters()
                numbered = _SECTIONS.index(command) <= self._values["secnumdepth"]
                if not stream.accept("*") and numbered and (self._main_matter or command != "chapter"):
                    self._step(command)
            case "appendix" | "appendices":
                self._appendix()
            case "frontmatter" | "mainmatter" | "backmatter":
                self._main_matter = command == "mainmatter"
            case "\\" if self._rows == (len(self._environments), self._reader.macros.depth):
                self._next_equation()
            case "nonumber" | "notag" | "tag" if self._equation_counted:
                self._values[self._counter("equation")] -= 1
                self._equation_counted = False
            case "class":
                self._in_preamble = True
                self._load_class(self._reader.document_class, self._reader.class_options)
            case _:
                self._counter_command(command)
                self._declaration(command)

    def _counter_command(self, command: str) -> None:
        stream = self._stream
        match command:
            case "newcounter":
                name = stream.name()
                self._within(name, spell(stream.optional() or ()), shown=False)
            case "newaliascnt":
                name = stream.name()
                self._aliases[name] = self._counter(stream.name())
            case "stepcounter" | "refstepcounter":
                self._step(stream.name())
            case "setcounter" | "addtocounter":
                name, text = self._counter(stream.name()), stream.name().replace(" ", "")
                start = self._values.get(name, 0) if command == "addtocounter" else 0
                if other := re.fullmatch(r"\\(?:value|arabic)\{(.*)\}|\\the(\w+)", text):
                    self._values[name] = start + self._values.get(self._counter(other[1] or other[2]), 0)
                elif re.fullmatch("[-+]?[0-9]{1,9}", text):
                    self._values[name] = start + int(text)
            case "numberwithin" | "counterwithin" | "@addtoreset":
                shown = not stream.accept("*") and command != "@addtoreset"
                stream.optional()
                self._within(stream.name(), stream.name(), shown=shown)
            case "counterwithout":
                shown, name = not stream.accept("*"), stream.name()
                self._resets.get(stream.name(), set()).discard(name)
                if shown:
                    self._set_format(name, rf"\arabic{{{name}}}")

    def _declaration(self, command: str) -> None:
        stream = self._stream
        match command:
            case "newtheorem" | "spnewtheorem" | "newmdtheoremenv" | "newshadetheorem":
                starred = stream.accept("*")
                stream.optional()
                name, shared, title = stream.name(), spell(stream.optional() or ()), stream.name()
                parent = spell(stream.optional() or ())
                if starred:
                    self._theorems.pop(name, None)
                else:
                    self._declare(name, title, shared, parent)
            case "declaretheorem" | "newtcbtheorem":
                before, names = spell(stream.optional() or ()), stream.name()
                title = stream.name() if command == "newtcbtheorem" else ""
                pairs = (pair.partition("=") for pair in f"{before},{spell(stream.optional() or ())}".split(","))
                options = {key.strip(): value.strip(" {}") for key, _, value in pairs}

                def option(*keys: str) -> str:
                    return next((options[key] for key in keys if key in options), "")

                for name in names.replace(" ", "").split(",") if option("numbered") != "no" else ():
                    self._declare(
                        name,
                        option("name", "title", "heading") or title or name,
                        option("sibling", "numberlike", "sharenumber", "use counter", "use counter from"),
                        option("parent", "numberwithin", "within", "number within"),
                    )

    def _declare(self, name: str, title: str, shared: str = "", parent: str = "") -> None:
        title = re.sub(r"\\(\w+?)name\b", r"\1", title)  # babel's and LyX's \theoremname
        kind = " ".join(re.sub(r"\\[a-zA-Z]+|\\.|[{}]", "", title).lower().split())
        self._theorems[name] = (kind or name, shared or name)
        if shared and shared != name:
            self._aliases[name] = self._counter(shared)
            self._set_format(name, rf"\the{shared}")
        elif parent:
            self._within(name, parent)

    def _load_class(self, name: str, options: list[str]) -> None:
        """What publishers' classes declare, since a paper's source rarely includes them."""
        kinds, shared, parent = "", True, ""
        if _BOOKS.fullmatch(name):
            self._use_chapters()
        if re.fullmatch(r"llncs|svjour\d?|svmult|svmono", name):
            kinds, shared, parent = _SPRINGER, "envcountsame" in options, "section" * ("envcountsect" in options)
        elif name.startswith(("lipics", "oasics")):
            kinds = f"{_COMMON} exercise observation note remark claim"
            parent = "section" * ("numberwithinsect" in options)
        elif name.startswith(("acmart", "siamart", "siamltex")):
            kinds, parent = _COMMON, "section"
        elif name.startswith(("IEEEtran", "revtex")) and "compsoc" not in options:
            self._set_format("section", r"\Roman{section}")
        for kind in kinds.split():
            self._declare(kind, kind, "theorem" if shared and kind != "theorem" else "", parent)

    def _use_chapters(self) -> None:
        self._top = "chapter"
        self._within("equation", "chapter", shown=self._reader.document_class != "amsbook")
        self._within("section", "chapter", shown=self._reader.document_class != "amsbook")

    def _appendix(self) -> None:
        self._values[self._top] = self._values[_SECTIONS[_SECTIONS.index(self._top) + 1]] = 0
        self._set_format(self._top, rf"\Alph{{{self._top}}}")

    def _begin(self, token: Token, environment: str) -> None:
        name, label = environment, None
        if environment == "appendices":
            self._appendix()
        elif environment == "restatable":
            self._stream.optional()
            name = self._stream.name()
        index = None
        if name in self._theorems:
            if keyed := re.search(r"\blabel ?= ?\{?([^,{}]+)", self._heading()):
                label = keyed[1].strip()
            kind, counter = self._theorems[name]
            self._step(counter)
            index = len(self.statements)
            self.statements.append(Statement(kind, self._printed(name), label, token.file, token.line))
        if display := _EQUATIONS.fullmatch(environment):
            self._next_equation()
            self._rows = (len(self._environments) + 1, self._reader.macros.depth) if display["rows"] else None
        self._environments.append((environment, index))

    def _next_equation(self) -> None:
        """Equations matter because theorems may share their counter."""
        self._equation_counted = all(name != "subequations" for name, _ in self._environments[-20:])
        if self._equation_counted:
            self._step("equation")

    def _heading(self) -> str:
        """The optional argument, left in the stream: it may hold formulas and a label."""
        heading = self._stream.optional() or []
        self._stream.push([*heading, *(token._replace(text=PARAGRAPH) for token in heading[-1:])])
        return spell(heading)

    def _label(self, label: str) -> None:
        for name, index in reversed(self._environments[-20:]):
            if index is not None:
                self._labels[label] = self.statements[index].number
                if self.statements[index].label is None:
                    self.statements[index] = replace(self.statements[index], label=label)
            if index is not None or _LABELLED.fullmatch(name):
                return

    def _counter(self, name: str) -> str:
        return self._aliases.get(name, name)

    def _within(self, name: str, parent: str, *, shown: bool = True) -> None:
        if parent:
            self._resets.setdefault(self._counter(parent), set()).add(self._counter(name))
            if shown:
                self._set_format(name, rf"\the{parent}.\arabic{{{name}}}")

    def _set_format(self, name: str, template: str) -> None:
        self._formats[name] = template
        if f"\\the{name}" in self._reader.macros.table:
            self._reader.macros.define(f"\\the{name}", Macro(fragment(template)), everywhere=True)

    def _step(self, name: str) -> None:
        name = self._counter(name)
        self._values[name] = self._values.get(name, 0) + 1
        stepped = {name}
        while inner := {child for parent in stepped for child in self._resets.get(parent, ())} - stepped:
            self._values.update(dict.fromkeys(inner, 0))
            stepped |= inner

    def _printed(self, name: str, outer: tuple[str, ...] = ()) -> str:
        """What `\\theNAME` prints. A definition that cannot be followed gives way to the standard one."""
        if name in outer or len(outer) > 6:
            return "?"

        def fill(match: re.Match[str]) -> str:
            if match[1]:
                return _numeral(match[1], self._values.get(self._counter(match[2] or match[3]), 0))
            return self._printed(match[4], (*outer, name)) if match[4] else self._labels.get(match[5], "?")

        macro = self._reader.macros.table.get(f"\\the{name}")
        if macro and macro.body is not None:
            template = re.sub(r"\^?\{?\\prime\}?", "'", spell(macro.body[:40]))
            text = re.sub(r"[{}$]|\\(relax|protect|text\w\w|rm|bf)\b ?", "", _FORMAT.sub(fill, template))
            if "\\" not in text:
                return text
        standard = rf"\the{self._aliases[name]}" if self._counter(name) != name else rf"\arabic{{{name}}}"
        return _FORMAT.sub(fill, self._formats.get(name, standard))


def _numeral(style: str, value: int) -> str:
    if style == "arabic":
        return str(value)
    text = ""
    if style.lower() == "alph":
        text = chr(ord("a") + value - 1) if 1 <= value <= 26 else ""
    elif 0 < value < 10_000:
        for size, letters in _NUMERALS:
            count, value = divmod(value, size)
            text += letters * count
    return text.upper() if style[0].isupper() else text
