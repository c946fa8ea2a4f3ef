"""A user's algorithm, named as `file.py:Class`. The file is Python code, and is run."""

import inspect
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path
from types import ModuleType

from verify.errors import InputError
from verify.files import read_bytes
from verify.online.model.protocol import Algorithm

_MAX_BYTES = 10_000_000


def is_custom(name: str) -> bool:
    return ":" in name or name.endswith(".py")


def _parts(name: str) -> tuple[Path, str]:
    file, _, attribute = (name, "", "") if name.endswith(".py") else name.rpartition(":")
    return Path(file), attribute


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """Turn what goes wrong while a user's algorithm runs into an error that names the line of its file."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        if not is_custom(name):
            raise
        path = _parts(name)[0]
        lines = [
            line for frame, line in traceback.walk_tb(error.__traceback__) if frame.f_code.co_filename == str(path)
        ]
        place = f"{path}, line {lines[-1]}" if lines else name
        raise InputError(f"{place}: {type(error).__name__}: {error}") from error


def load_algorithm(name: str) -> type[Algorithm]:
    """Run the file, which may import its neighbours, and return the class."""
    path, attribute = _parts(name)
    source = read_bytes(path, _MAX_BYTES)
    module = ModuleType(f"_algorithm_{sha256(bytes(path.resolve())).hexdigest()[:12]}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # dataclasses look their module up
    if (folder := str(path.resolve().parent)) not in sys.path:
        sys.path.append(folder)
    with blaming(name):
        exec(compile(source, str(path), "exec"), vars(module))
    kinds = {key: kind for key, kind in vars(module).items() if inspect.isclass(kind) and issubclass(kind, Algorithm)}
    if attribute not in kinds:
        own = [f"{path}:{key}" for key, kind in kinds.items() if kind.__module__ == module.__name__]
        remedy = f"choose from {', '.join(own)}" if own else "define one, with a method step(state, time, item)"
        raise InputError(f"{name} does not name a subclass of verify.online.Algorithm; {remedy}")
    return kinds[attribute]
