"""Writing one Python function. Its text holds only names that are made up here, so no user's text is ever run."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any


class Source:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.indent, self.locals = 1, 0
        self.objects: dict[str, object] = {}
        self.known: dict[object, str] = {}  # what the lines that lead to this one have computed, and its name

    def fresh(self) -> str:
        self.locals += 1
        return f"v{self.locals}"

    def name(self, thing: object) -> str:
        """How the text refers to an object."""
        self.objects[name := f"k{len(self.objects)}"] = thing
        return name

    def call(self, function: Callable[..., Any], *args: str) -> str:
        return f"{self.name(function)}({', '.join(args)})"

    def line(self, text: str) -> None:
        self.lines.append(" " * self.indent + text)

    def store(self, expression: str) -> str:
        self.line(f"{(name := self.fresh())} = {expression}")
        return name

    @contextmanager
    def block(self, head: str) -> Iterator[None]:
        self.line(f"{head}:")
        known, self.indent = dict(self.known), self.indent + 1
        yield
        self.known, self.indent = known, self.indent - 1

    def function(self, parameters: list[str], result: str) -> Callable[..., Any]:
        text = "\n".join([f"def term({', '.join(parameters)}):", *self.lines, f" return {result}"])
        return FunctionType(_code(text).replace(), self.objects)  # a copy, as Python adapts code to its globals


@lru_cache(maxsize=1 << 12)
def _code(text: str) -> CodeType:
    """Many terms differ only in the objects that they refer to."""
    return next(part for part in compile(text, "<term>", "exec").co_consts if isinstance(part, CodeType))
