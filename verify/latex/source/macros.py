"""The author's macros: reading definitions, scoping them, and substituting arguments."""

import re
from dataclasses import dataclass

from verify.latex.source.tokens import Stream, Token, spell, tokenize

UNEXPANDED = -1  # the depth of a token that keeps its built-in meaning, as `\let\old\sqrt` requires
OPAQUE = "\\opaque macro"

# The reader knows what these mean; class files redefine them in terms that it could not follow.
_STRUCTURAL = re.compile(
    r"\\(begin|end|input|include|label|(eq|c|C|auto)?ref|cite\w*|item|par|chapter|(sub)*section|appendix|maketitle"
    r"|(re)?newcommand|(sp)?newtheorem|(front|main|back)matter|caption|footnote|title|author|[][()\\,;:! %])"
    r"|\\(left|right|[dt]?(frac|binom)|sqrt|over|choose|[lc]?dots|[bB]igg?[lr]?)"
    r"|\\(text|mbox|mathrm|operatorname|tag|q?quad)"
    r"|\\(begin|end) (document|equation|eqnarray|align|gather|multline|split|aligned"
    r"|proof|abstract|figure|table|appendices)\*?"
)


@dataclass(frozen=True)
class Macro:
    """`delimiters` has an entry for each parameter: the token that ends it, or "". No body means unknown."""

    body: tuple[Token, ...] | None
    delimiters: tuple[str, ...] = ()
    default: tuple[Token, ...] | None = None
    prefix: str = ""
    starred: bool = False

    def expand(self, call: Token, stream: Stream) -> list[Token]:
        """Read the arguments and return the body with them in place. The body takes the place of the call."""
        if self.starred:
            stream.accept("*")
        if self.prefix:
            stream.accept(self.prefix)
        arguments: list[list[Token]] = []
        for delimiter in self.delimiters:
            if self.default is not None and not arguments:
                given = stream.optional()
                arguments.append([_placed(token, call) for token in self.default] if given is None else given)
            else:
                arguments.append((stream.until(delimiter) or []) if delimiter else stream.argument())
        result: list[Token] = []
        body = iter(self.body or ())
        for token in body:
            if token.text == "#":
                token = next(body, token)
                if token.text in "123456789" and int(token.text) <= len(arguments):
                    result += arguments[int(token.text) - 1]
                    if len(result) > stream.budget:
                        break
                    continue
            result.append(_placed(token, call))
        return result


def _placed(token: Token, call: Token) -> Token:
    return Token(token.text, call.file, call.line, UNEXPANDED if token.depth == UNEXPANDED else call.depth + 1)


class Macros:
    """Definitions by name, undone at the end of their group. An environment is `\\begin NAME` and `\\end NAME`."""

    def __init__(self) -> None:
        self.table: dict[str, Macro] = {}
        self._shadowed: list[dict[str, Macro | None]] = []

    def define(self, name: str, macro: Macro, *, everywhere: bool = False) -> None:
        if not name.startswith("\\") or _STRUCTURAL.fullmatch(name):
            return
        if self._shadowed and not everywhere:
            self._shadowed[-1].setdefault(name, self.table.get(name))
        self.table[name] = macro

    @property
    def depth(self) -> int:
        return len(self._shadowed)

    def open_group(self) -> None:
        self._shadowed.append({})

    def close_group(self) -> None:
        for name, macro in (self._shadowed.pop() if self._shadowed else {}).items():
            if macro is None:
                self.table.pop(name, None)
            else:
                self.table[name] = macro

    def read_definition(self, command: str, stream: Stream) -> bool:
        """If `command` defines something, read the definition."""
        match command[1:]:
            case "newcommand" | "renewcommand" | "providecommand" | "DeclareRobustCommand" | "newrobustcmd":
                stream.accept("*")
                name, macro = stream.name(), _latex_macro(stream)
                if command != "\\providecommand" or name not in self.table:
                    self.define(name, macro)
            case "newenvironment" | "renewenvironment":
                stream.accept("*")
                name = stream.name()
                self.define(f"\\begin {name}", _latex_macro(stream))
                self.define(f"\\end {name}", Macro(tuple(stream.argument())))
            case "def" | "gdef" | "edef" | "xdef":
                name, macro = spell(stream.single()), _tex_macro(stream)
                if command in ("\\edef", "\\xdef") and "\\" in spell(macro.body or ()):
                    macro = Macro(None)
                self.define(name, macro, everywhere=command in ("\\gdef", "\\xdef"))
            case "let" | "LetLtxMacro" | "NewCommandCopy":
                name = stream.name()
                stream.accept("=")
                for old in (stream.single() if command == "\\let" else stream.argument())[:1]:
                    self.define(name, self.table.get(old.text, Macro((old._replace(depth=UNEXPANDED),))))
            case "DeclareMathOperator":
                stream.accept("*")
                name = stream.name()
                self.define(name, Macro((*fragment(r"\operatorname{"), *stream.argument(), *fragment("}"))))
            case "DeclarePairedDelimiter":
                name = stream.name()
                body = (*stream.argument(), *fragment("#2"), *stream.argument())
                self.define(name, Macro(body, ("", ""), default=(), starred=True))
            case "NewDocumentCommand" | "RenewDocumentCommand" | "DeclareDocumentCommand" | "ProvideDocumentCommand":
                name, kinds, body = stream.name(), stream.name().replace(" ", ""), tuple(stream.argument())
                self.define(name, Macro(body, ("",) * len(kinds)) if set(kinds) <= {"m"} else Macro(None))
            case "pgfmathsetmacro" | "pgfmathtruncatemacro" | "foreach":
                self.define(stream.name(), Macro(None))
            case _:
                return False
        return True


def fragment(source: str) -> tuple[Token, ...]:
    return tuple(tokenize(source, "")[0])


def _latex_macro(stream: Stream) -> Macro:
    count = spell(stream.optional() or ())
    default = stream.optional()
    parameters = ("",) * (int(count) if re.fullmatch("[0-9]", count) else 0)
    return Macro(tuple(stream.argument()), parameters, None if default is None else tuple(default))


def _tex_macro(stream: Stream) -> Macro:
    pattern = [token.text for token in stream.until("{") or () if token.text != " "]
    body = tuple(stream.until("}") or ())
    prefix, *parameters = (part.split() for part in " ".join(pattern).split("#"))
    if len(prefix) > 1 or any(len(part) not in (1, 2) for part in parameters):
        return Macro(None)
    return Macro(body, tuple("".join(part[1:]) for part in parameters), prefix="".join(prefix))
