"""The faults are data, in faults.toml: a table for each, under its name."""

import tomllib
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Fault:
    """`old` becomes `new` in the file at `path`. `claims` are the ones that should be refuted."""

    name: str
    path: str
    old: str
    new: str
    claims: list[str]


FAULTS = [
    Fault(f"{area}.{name}", **fields)
    for area, faults in tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")).items()
    for name, fields in faults.items()
]
