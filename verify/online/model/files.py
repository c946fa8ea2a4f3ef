"""Instances on disk."""

import json
from pathlib import Path

from verify.errors import InputError
from verify.files import read_text, write_atomically
from verify.online.model.edge_list import parse_edge_list
from verify.online.model.instance import Instance
from verify.online.model.json_format import instance_json, parse_instance

MAX_BYTES = 32_000_000


def read_instance(path: str | Path) -> Instance:
    """Read and check a JSON instance or an edge list."""
    path = Path(path)
    try:
        text = read_text(path, max_bytes=MAX_BYTES)
    except InputError:
        # An edge list is ASCII outside its comments, so their code page does not matter.
        if not (text := read_text(path, max_bytes=MAX_BYTES, fallback="latin-1")).startswith("%"):
            raise
    if not text.strip():
        raise InputError(f"{path} is empty")
    is_json = text.lstrip().startswith(("{", "[")) or path.suffix.lower() == ".json"
    try:
        return parse_instance(text) if is_json else parse_edge_list(text)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def write_instance(path: str | Path, instance: Instance) -> None:
    """Save the instance as JSON. One that `read_instance` would refuse is refused here, before anything is written."""
    try:
        text = json.dumps(instance_json(instance), indent=1) + "\n"
        parse_instance(text)
    except ValueError as error:
        raise InputError(f"cannot save the instance to {path}: {error}") from None
    write_atomically(Path(path), text)
