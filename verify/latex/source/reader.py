"""A document as one run of tokens: files included, macros expanded, dead branches dropped. Nothing is executed."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass

from verify.errors import InputError
from verify.latex.source.conditionals import Conditionals
from verify.latex.source.files import MAX_SOURCE_BYTES, Sources
from verify.latex.source.macros import OPAQUE, UNEXPANDED, Macro, Macros
from verify.latex.source.tokens import END_OF_FILE, VERBATIM, Stream, Token, spell, tokenize

MAX_MACRO_DEPTH = 100
MAX_INPUT_DEPTH = 50

# A macro that programs TeX cannot be expanded by substitution alone.
_PROGRAMMING = re.compile(r"\\(\w*@[\w@]*|expandafter|csname|futurelet|catcode|loop|afterassignment)")
# Papers often ship copies of these. What they declare is built in, which is surer than reading them.
_STANDARD = re.compile(
    r"(llncs|svjour\d?|svmult|lipics.*|acmart|siamart.*|siamltex|IEEEtran|ams(art|book))\.cls"
    r"|(ams(math|thm|tex|symb)|mathtools|thmtools|thm-restate|ntheorem|hyperref|cleveref|nicefrac)\.sty"
)


@dataclass(frozen=True)
class Notice:
    """A warning about the source."""

    file: str
    line: int
    message: str


class Reader:
    """Iterating yields the tokens. An environment's ends come as single tokens, `\\begin NAME` and `\\end NAME`."""

    def __init__(self, sources: Sources, document: str) -> None:
        self.stream = Stream()
        self.macros = Macros()
        self.warnings: list[Notice] = []
        self.silenced: set[tuple[str, int]] = set()
        self.files: set[str] = set()
        self.document_class = ""
        self.class_options: list[str] = []
        self._sources = sources
        self._conditionals = Conditionals(self.stream, self.macros, self.warn)
        self._open_files: list[str] = []
        self._hidden_environments: set[str] = set()
        self._characters = 0
        self._open(document)

    def warn(self, place: Token, message: str) -> None:
        if not is_package(place.file):
            self.warnings.append(Notice(place.file, place.line, message))

    def __iter__(self) -> Iterator[Token]:
        while token := self.stream.pop():
            text = token.text
            if text in ("{", "\\begingroup"):
                self.macros.open_group()
            elif text in ("}", "\\endgroup"):
                self.macros.close_group()
            elif text[0] == "\\":
                yield from self._command(token)
                continue
            yield token

    def _command(self, token: Token) -> Iterator[Token]:
        text = token.text
        if text in ("\\begin", "\\end"):
            yield from self._environment(token._replace(text=f"{text} {self.stream.name()}"))
        elif text.startswith("\\end ") and text != END_OF_FILE:  # put back by _environment, after the closing code
            self.macros.close_group()
            yield token
        elif token.depth != UNEXPANDED and (macro := self.macros.table.get(text)):
            if not self._expand(token, macro):
                yield token._replace(text=f"{OPAQUE} {text}")
        elif not (
            self.macros.read_definition(text, self.stream) or self._conditionals.read(token) or self._file(token)
        ):
            yield token

    def _expand(self, call: Token, macro: Macro) -> bool:
        if macro.body is None or is_package(call.file):
            return False
        self.stream.budget -= len(macro.body) // 8
        for text in (token.text for token in macro.body if token.text[0] == "\\"):
            if _PROGRAMMING.fullmatch(text) or (text.startswith("\\if") and not self._conditionals.is_known(text)):
                return False
        if call.depth > MAX_MACRO_DEPTH:
            raise InputError(f"{call.file}:{call.line}: the macro {call.text} is recursive: its expansion never ends")
        self.stream.push(macro.expand(call, self.stream))
        return True

    def _environment(self, token: Token) -> Iterator[Token]:
        macro = self.macros.table.get(token.text)
        end, _, name = token.text.partition(" ")
        if end == "\\end":
            if name == "document" and len(self._open_files) > 1 and self._is_whole_document(token.file):
                self.macros.close_group()
                self._drop_rest_of_file()
                return
            self.stream.push([token])
        elif name in self._hidden_environments:
            for skipped in self.stream.rest_of_file():
                if skipped.text == "\\end" and self.stream.name() == name:
                    break
            yield token._replace(text=VERBATIM)
            return
        else:
            self.macros.open_group()
            yield token
        if macro:
            self._expand(token, macro)

    def _is_whole_document(self, file: str) -> bool:
        """A subfile or a standalone figure ends itself, not the paper."""
        return bool(re.search(r"\\documentclass[^{]{0,500}\{(subfiles|standalone)\}", self._sources.read(file)))

    def _drop_rest_of_file(self) -> None:
        for _ in self.stream.rest_of_file():
            pass

    def _file(self, token: Token) -> bool:
        """If `token` concerns files, or hides text, act on it."""
        stream = self.stream
        match token.text[1:]:
            case "end of file":
                self._open_files.pop()
            case "endinput":
                if not is_package(token.file):  # packages guard it with tests that cannot be evaluated
                    self._drop_rest_of_file()
            case "input" | "include" | "subfile":
                self._input(token, self._file_name())
            case "import" | "subimport" | "inputfrom" | "subinputfrom" | "includefrom" | "subincludefrom":
                stream.accept("*")
                self._input(token, posixpath.join(self._file_name(), self._file_name()))
            case "usepackage" | "RequirePackage":
                stream.optional()
                self._load(token, [name.strip() + ".sty" for name in self._file_name().split(",")])
            case "documentclass" | "documentstyle" | "LoadClass":
                options, name = spell(stream.optional() or ()), self._file_name()
                if name not in ("subfiles", "standalone"):
                    self.document_class = posixpath.basename(name)
                    self.class_options += options.replace(" ", "").split(",")
                    self._load(token, [name + ".cls"])
                    stream.push([token._replace(text="\\class loaded")])
            case "excludecomment" | "lstnewenvironment" | "DefineVerbatimEnvironment" | "excludeversion":
                self._hidden_environments.add(stream.name())
            case "string" | "noexpand" | "meaning" | "show":
                stream.single()
            case _:
                return False
        return True

    def _file_name(self) -> str:
        if self.stream.peek() == "{":
            tokens = self.stream.argument()
        else:  # plain TeX's `\input name`
            tokens = []
            for token in self.stream.rest_of_file():
                if token.text in (" ", "}") or token.text[0] == "\\":
                    self.stream.push([token])
                    break
                tokens.append(token)
        macros = (self.macros.table.get(token.text) for token in tokens)
        parts = (spell(m.body) if m and m.body is not None else t.text for t, m in zip(tokens, macros, strict=True))
        return "".join(parts).strip(' "')

    def _find(self, name: str) -> str | None:
        folders = [posixpath.dirname(self._open_files[i]) for i in (0, -1)]
        return self._sources.find(name, [*folders, *self._sources.roots(self._open_files[0])])

    def _load(self, token: Token, packages: list[str]) -> None:
        for name in reversed(packages):
            if _STANDARD.fullmatch(posixpath.basename(name)):
                continue
            if path := self._find(name):
                if path not in self.files:
                    self._open(path)
            elif nearby := self._sources.nearby(posixpath.basename(name), self._open_files[0]):
                self.warn(token, f"{nearby} is not loaded, as TeX would not find it there; its macros are unknown")
            elif "/" in name:
                self.warn(token, f"{name} is missing; its macros are unknown")

    def _input(self, token: Token, name: str) -> None:
        path = self._find(name)
        if path is None:
            self.warn(token, f"input file {name} is missing or is not a TeX source; it is not read")
        elif path in self.files and is_package(token.file):
            return  # packages guard against being read twice, with tests that cannot be evaluated
        elif path in self._open_files:
            cycle = " -> ".join([*self._open_files[self._open_files.index(path) :], path])
            raise InputError(f"{token.file}:{token.line}: \\input cycle: {cycle}")
        elif len(self._open_files) > MAX_INPUT_DEPTH:
            raise InputError(f"{token.file}:{token.line}: inputs nest more than {MAX_INPUT_DEPTH} deep; is it a cycle?")
        else:
            self._open(path)

    def _open(self, path: str) -> None:
        source = self._sources.read(path)
        self._characters += len(source) + 1000
        if self._characters > 2 * MAX_SOURCE_BYTES:
            raise InputError(f"{path}: the paper with its inputs is past the limit of {2 * MAX_SOURCE_BYTES:,} bytes")
        tokens, silenced = tokenize(source, path)
        self.silenced.update((path, line) for line in silenced)
        if path not in self.files:
            self.stream.budget += 20 * len(tokens)
        self.files.add(path)
        self._open_files.append(path)
        self.stream.push([*tokens, Token(END_OF_FILE, path, source.count("\n") + 1)])


def is_package(file: str) -> bool:
    return file.endswith((".sty", ".cls", ".clo"))
