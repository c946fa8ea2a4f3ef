"""`replay`: recheck a certificate or a saved proof with the kernel alone."""

import argparse
import json
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from verify.budget import budget
from verify.cli.status import EXIT_STATUS
from verify.errors import InputError, printable
from verify.files import read_text
from verify.kernel.logic import replay
from verify.kernel.logic.types import LogicError
from verify.kernel.reals import certificate
from verify.kernel.reals.calculus import RejectedError

CERTIFICATE_SECONDS, PROOF_SECONDS = 10, 60
_SEPARATORS = re.compile(r"[\s,:]*")
_Outcome = tuple[dict[str, Any], list[str]]  # what to print as JSON, and as lines of text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    sources = "`prove --certificate`, `check --certificates` or `check --proof`"
    parser.add_argument("file", type=Path, help=f"a file from {sources}")
    parser.add_argument("--definitions", action="store_true", help="also print the definitions that a proof is about")
    defaults = f"default {CERTIFICATE_SECONDS} for a certificate, {PROOF_SECONDS} for a proof"
    parser.add_argument("--timeout", type=float, metavar="S", help=f"seconds of CPU to allow ({defaults})")


def run(arguments: argparse.Namespace) -> int:
    def seconds(default: float) -> float:
        return default if arguments.timeout is None else float(arguments.timeout)

    with budget(seconds(CERTIFICATE_SECONDS)):
        content = certificate.load(arguments.file)
    is_proof = type(content) is dict and "proof" not in content and ("format" in content or "table" in content)
    with budget(seconds(PROOF_SECONDS if is_proof else CERTIFICATE_SECONDS)):
        result, lines = _proof(content, arguments.file, arguments.definitions) if is_proof else _certificate(content)
    print(json.dumps(result) if arguments.json else "\n".join(map(printable, lines)))
    return EXIT_STATUS["undecided" if result["verdict"] == "cited" else result["verdict"]]


def _certificate(content: Any) -> _Outcome:
    try:
        verdict, reason = certificate.check(content), ""
    except RejectedError as error:
        verdict, reason = "undecided", f"the certificate is rejected: {error}"
    shown = {key: content[key] for key in ("statement", "where")}
    witness = content["witness"] if verdict in ("refuted", "undefined") else None
    lines = [f"{verdict}: {reason or shown['statement']}", *(f"  where {text}" for text in shown["where"])]
    lines += [f"  at {name} = {value}" for name, value in (witness or {}).items()]
    return {"verdict": verdict, **shown, "witness": witness, "reason": reason}, lines[: 1 if reason else None]


def _proof(content: dict[str, Any], path: Path, with_definitions: bool) -> _Outcome:
    axioms, reason = [], ""
    try:
        axioms = [_as_read(axiom.reader.declaration.text()) for axiom in replay.check(content)]
    except replay.ProofError as error:
        line = _line(read_text(path, max_bytes=certificate.MAX_BYTES), error.key, error.row)
        if error.malformed:
            raise InputError(f"{path}, line {line}: {error}") from None
        reason = f"the proof is rejected at line {line}: {error}"
    except LogicError as error:
        reason = f"the proof is rejected: {error}"
    verdict = "undecided" if reason else "cited" if axioms else "proved"
    statement, definitions = content["statement"], content["definitions"]
    result = {"verdict": verdict, "statement": statement, "axioms": axioms, "definitions": definitions}
    lines = [f"{verdict}: {reason or _as_read(statement)}"]
    if axioms:
        lines += ["", "It holds only if these axioms do, which the file does not prove:", *_indented("\n".join(axioms))]
    if with_definitions:
        lines += ["", "The file gives the names these meanings:", *_indented(definitions)]
    elif not reason:
        lines += ["", "The names mean what the file defines them to mean; --definitions prints that."]
    return result | {"reason": reason}, lines


def _as_read(statement: str) -> str:
    """On one line and without comments, so that no part is pushed out of sight and nothing else passes for one."""
    return " ".join(re.sub("#.*", "", statement).split())


def _indented(text: str) -> list[str]:
    """So that no line of the file can pass for a verdict."""
    return [f"  {line}".rstrip(" ") for line in text.strip("\n").split("\n")] if text else []


def _items(text: str, start: int) -> Iterator[tuple[int, Any]]:
    """Each item of the valid JSON list at `start`, or each key and value of the object there, with its position."""
    decoder, end = json.JSONDecoder(), start + 1
    while (gap := _SEPARATORS.match(text, end)) and text[gap.end() : gap.end() + 1] not in "]}":
        item, end = decoder.raw_decode(text, gap.end())
        yield gap.end(), item


def _line(text: str, key: str, row: int | None) -> int:
    """The line on which a key's value starts, or a row of it, however the file is laid out."""
    items = _items(text, text.index("{"))
    position = next((start for (_, name), (start, _) in zip(items, items, strict=True) if name == key), 0)
    if row is not None:
        position = next(islice(_items(text, position), row, None))[0]
    return 1 + text.count("\n", 0, position)
