"""TeX's conditionals, as far as authors use them to switch text on and off."""

import operator
import re
from collections.abc import Callable

from verify.latex.source.macros import Macros
from verify.latex.source.tokens import Stream, Token, spell

_PRIMITIVE = re.compile(r"\\if(|true|false|x|num|dim|odd|case|cat|defined|csname|[mvh]mode|inner|void|[hv]box|eof)")
_COMPARISONS = {"=": operator.eq, "<": operator.lt, ">": operator.gt}
_UNDEFINED = ("\\undefined", "\\@undefined", "\\relax")


class Conditionals:
    """Drops the branches that TeX would drop. Where the test is unknown, the first branch is read."""

    def __init__(self, stream: Stream, macros: Macros, warn: Callable[[Token, str], None]) -> None:
        self._stream, self._macros, self._warn = stream, macros, warn
        self._flags: dict[str, bool] = {}
        self._open: list[Token | None] = []  # the test of each open conditional, if its value was a guess

    def is_known(self, command: str) -> bool:
        return command[3:] in self._flags or command in ("\\iftrue", "\\iffalse", "\\iff", "\\iftoggle", "\\ifbool")

    def read(self, token: Token) -> bool:
        """If `token` sets, tests or ends a condition, act on it."""
        stream, name = self._stream, token.text[1:]
        if name == "newif":
            self._flags[spell(stream.single())[3:]] = False
        elif name in ("newtoggle", "newbool", "newboolean", "togglefalse", "boolfalse", "toggletrue", "booltrue"):
            self._flags[stream.name()] = name.endswith("true")
        elif name in ("setboolean", "settoggle", "setbool"):
            flag = stream.name()
            self._flags[flag] = stream.name() == "true"
        elif (setting := re.fullmatch("(.+)(true|false)", name)) and setting[1] in self._flags:
            self._flags[setting[1]] = setting[2] == "true"
        elif name in ("iftoggle", "ifbool", "ifthenelse"):
            self._choose_argument(token)
        elif name == "else":
            guess = self._open.pop() if self._open else None
            if (
                any(skipped.text in ("$", "\\[", "\\begin", "\\input") for skipped in self._skip(token, "\\fi"))
                and guess
            ):
                self._warn(guess, f"cannot evaluate {guess.text}; only its first branch is read")
        elif name == "fi":
            del self._open[-1:]
        elif self._opens(token.text):
            value = self._value(name)
            if value is not False or [last.text for last in self._skip(token, "\\else")[-1:]] == ["\\else"]:
                self._open.append(token if value is None else None)
        else:
            return False
        return True

    def _opens(self, command: str) -> bool:
        if not command.startswith("\\if") or command == "\\iff":
            return False
        if _PRIMITIVE.fullmatch(command) or command[3:] in self._flags:
            return True
        # A package's flag, such as \ifpdf, unless it takes arguments as etoolbox's tests do.
        return command not in self._macros.table and self._stream.peek() not in ("{", "}")

    def _skip(self, start: Token, stop: str) -> list[Token]:
        """Drop the tokens through the matching `stop` or `\\fi`, and return them."""
        skipped: list[Token] = []
        depth = 0
        for token in self._stream.rest_of_file():
            declared = bool(skipped) and skipped[-1].text == "\\newif"
            skipped.append(token)
            if depth == 0 and token.text in (stop, "\\fi"):
                return skipped
            depth += (self._opens(token.text) and not declared) - (token.text == "\\fi")
        self._warn(start, f"{start.text} has no \\fi; the rest of the file is not read")
        return skipped

    def _meaning(self, text: str) -> str:
        macro = self._macros.table.get(text)
        return spell(macro.body) if macro and macro.body is not None else text

    def _value(self, name: str) -> bool | None:
        stream = self._stream
        if name in ("iftrue", "iffalse"):
            return name == "iftrue"
        if name == "ifdefined":
            return spell(stream.single()) in self._macros.table
        if name in ("ifx", "if"):
            first = spell(stream.single())
            if name == "if" and first == "0" and stream.peek()[0] != "\\" and not stream.peek().isdigit():
                return False  # `\if0`, an idiom for commenting out
            second = spell(stream.single())
            if name == "ifx" and (first in _UNDEFINED or second in _UNDEFINED):
                return first not in self._macros.table and second not in self._macros.table
            return self._meaning(first) == self._meaning(second)
        if name == "ifnum":
            left = self._integer()
            compare = _COMPARISONS.get(stream.peek())
            if left is not None and compare and stream.single() and (right := self._integer()) is not None:
                return bool(compare(left, right))
        return self._flags.get(name[2:])

    def _integer(self) -> int | None:
        text = self._meaning(spell(self._stream.single()))
        while text.isdigit() and len(text) < 10 and self._stream.peek().isdigit():
            text += spell(self._stream.single())
        return int(text) if re.fullmatch("-?[0-9]{1,10}", text) else None

    def _choose_argument(self, token: Token) -> None:
        test, yes, no = self._stream.name(), self._stream.argument(), self._stream.argument()
        value = self._flags.get(re.sub(r"^\\boolean ?\{(.*)\}$", r"\1", test))
        if equal := re.fullmatch(r"\\equal\{([^{}]*)\}\{([^{}]*)\}", test):
            value = self._meaning(equal[1]) == self._meaning(equal[2])
        if value is None and no:
            self._warn(token, f"cannot evaluate {token.text}; only its first branch is read")
        self._stream.push(no if value is False else yes)
