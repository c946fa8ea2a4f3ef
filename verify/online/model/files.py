"""Instances on disk."""

import gzip
import io
import json
import re
import zlib
from collections.abc import Callable
from pathlib import Path

from verify.errors import InputError
from verify.files import decode, read_bytes, write_atomically
from verify.online.model.formats.bids import has_bids, parse_bids, with_arrivals
from verify.online.model.formats.graphs import parse_graph
from verify.online.model.formats.tables import Warn
from verify.online.model.instance import Instance
from verify.online.model.json_format import instance_json, parse_instance

MAX_BYTES = 32_000_000

_JSON_START = re.compile(r"\s*(\{|\[\s*[\[\]{\"\d])")
_PACKED = {
    (0, b"PK\x03\x04"): "a zip archive or a workbook",
    (0, b"\xd0\xcf\x11\xe0"): "a workbook",
    (4, b"1AY&SY"): "packed with bzip2",
    (0, b"\xfd7zXZ"): "packed with xz",
    (257, b"ustar"): "a tar archive",
}


def _unpacked(path: Path) -> bytes:
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"{path} is a damaged gzip file ({error}); download it again") from None
        if len(data) > MAX_BYTES:
            raise InputError(f"{path} unpacks to more than the limit of {MAX_BYTES:,} bytes")
    for (place, mark), kind in _PACKED.items():
        if data.startswith(mark, place):
            raise InputError(f"{path} is {kind}; unpack it or save it as CSV, and name the text file")
    return data


def _is_json(path: Path, text: str) -> bool:
    return path.name.lower().endswith((".json", ".json.gz")) or _JSON_START.match(text) is not None


def _read(path: Path, parse: Callable[[str, Warn], Instance], warn: Warn) -> Instance:
    data = _unpacked(path)
    try:
        text = decode(data, str(path))
    except InputError:
        text = decode(data, str(path), fallback="latin-1")
        if _is_json(path, text):
            raise
        text = text.encode("latin-1").decode("cp1252", errors="replace")
        if not all(line.isascii() or line.startswith(("%", "#")) for line in text.split("\n")):
            warn(f"{path} is not UTF-8, so it is read as Windows-1252; if names look wrong, save it as UTF-8")
    if not text.strip():
        raise InputError(f"{path} is empty")
    if "\0" in text:
        raise InputError(f"{path} is not a text file; save it as UTF-8 text")
    try:
        return parse(text, lambda warning: warn(f"{path}: {warning}"))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def read_instance(path: str | Path, *, arrivals: str | Path | None = None, warn: Warn = lambda text: None) -> Instance:
    """Read and check a JSON instance, a graph or a table of bids, packed with gzip or not.

    `arrivals` is a log with one type a line, which gives the steps. `warn` is told what was left out or guessed.
    """

    def parse(text: str, warn: Warn) -> Instance:
        if _is_json(Path(path), text):
            return parse_instance(text)
        if not has_bids(text, logged=arrivals is not None):
            return parse_graph(text, warn)
        if arrivals is None:
            raise InputError("a table of bids needs its log of queries: add --arrivals FILE, with one keyword a line")
        return parse_bids(text, warn)

    instance = _read(Path(path), parse, warn)
    if arrivals is None:
        return instance
    return _read(Path(arrivals), lambda log, warn: with_arrivals(instance, log, warn), warn)


def write_instance(path: str | Path, instance: Instance) -> None:
    """Save the instance as JSON. One that `read_instance` would refuse is refused here, before anything is written."""
    try:
        text = json.dumps(instance_json(instance), indent=1) + "\n"
        parse_instance(text)
    except ValueError as error:
        raise InputError(f"cannot save the instance to {path}: {error}") from None
    write_atomically(Path(path), text)
