"""The faults are data: a file in areas/ for each part of the code, and in it a table for each fault."""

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
    for file in sorted(Path(__file__).with_name("areas").glob("*.toml"))
    for area, faults in tomllib.loads(file.read_text(encoding="utf-8")).items()
    for name, fields in faults.items()
]
