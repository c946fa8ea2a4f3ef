"""Importing a claims file or folder, and finding what its modules hold."""

import ast
import importlib
import importlib.util
import re
import sys
import traceback
from collections.abc import Iterator
from contextlib import redirect_stdout
from contextvars import ContextVar
from dataclasses import dataclass
from hashlib import sha256
from importlib.machinery import ModuleSpec
from pathlib import Path

from verify.checks.authoring.claims import Claim, Constant, Defined, Dismissed, Erratum, Headline, Paper
from verify.checks.authoring.formulas import Authored
from verify.checks.authoring.mentions import Mention
from verify.checks.authoring.renaming import Retired
from verify.checks.theories.glue import Displays, RunOn
from verify.errors import InputError
from verify.theory.loading import LIBRARY, SUFFIX

DEFAULT_PACKAGE = "claims"
_KINDS = (Claim, Constant, Defined, Dismissed, Erratum, Headline, Mention, Paper, Displays, Retired, RunOn)
_MAKERS = {"cited_result", "example", "claim", "constant", "define", "dismissed", "erratum", "headline", "paper"}
_MAKERS |= {"clarification", "displays", "retired", "run_on"}
_MAX_FILES = 2000
_MARK = "__claims_source__"
_importing: ContextVar[bool] = ContextVar("importing claims", default=False)


@dataclass(frozen=True)
class Found:
    chosen: tuple[Authored, ...]
    others: tuple[Authored, ...]  # from the rest of the package, when the path names only a part of it
    skipped: tuple[str, ...]  # why modules of that rest could not be imported
    whole: bool
    digest: str  # of the files, so that another machine can tell that it has the same ones
    folder: Path
    chosen_theories: tuple[Path, ...]
    other_theories: tuple[Path, ...]
    narrowed: bool = False  # further theories are read only when a check asks for one


def _files(folder: Path) -> Iterator[Path]:
    for entry in sorted(folder.iterdir()):
        if entry.name.startswith((".", "test_")) or entry.name in ("conftest.py", "__main__.py", "noxfile.py"):
            continue
        if entry.is_dir() and not entry.is_symlink() and not (entry / "pyvenv.cfg").exists():
            yield from _files(entry)
        elif entry.suffix in (".py", SUFFIX) and entry.is_file():
            yield entry


def _locate(path: str | None) -> tuple[Path, Path]:
    """The chosen file or folder, and the outermost package around it."""
    if path is None:
        if hasattr(sys.modules.get(DEFAULT_PACKAGE), _MARK):  # a user's folder of that name, from an earlier load
            _forget(DEFAULT_PACKAGE)
        spec = importlib.util.find_spec(DEFAULT_PACKAGE)
        if spec is None or not spec.submodule_search_locations:
            raise InputError("no claims are installed; name a file or folder with --claims")
        path = next(iter(spec.submodule_search_locations))
    chosen = Path(path).resolve()
    if not chosen.exists():
        raise InputError(f"cannot read {path}: no such file or folder")
    if not chosen.is_dir() and chosen.suffix not in (".py", SUFFIX):
        raise InputError(f"{path} is neither a folder nor a Python file nor a theory file ({SUFFIX})")
    root = chosen
    if chosen.is_relative_to(LIBRARY):  # the package around it is the toolkit, which holds no claims
        return chosen, root
    if chosen.suffix == SUFFIX and (chosen.parent.parent / "__init__.py").is_file():
        root = chosen.parent  # a folder of theories needs no __init__.py
    while (root.parent / "__init__.py").is_file() and root.parent != root:
        root = root.parent
    return chosen, root


def _forget(name: str) -> None:
    for module in [module for module in sys.modules if module == name or module.startswith(name + ".")]:
        del sys.modules[module]


def _mount(folder: Path, *, keep: bool) -> str:
    """Make the folder importable as a package, under its own name unless another package has that."""
    name = folder.name
    if keep:
        return name
    if not name.isidentifier():
        name = "_claims"
    elif name != DEFAULT_PACKAGE and not hasattr(sys.modules.get(name), _MARK):
        spec = importlib.util.find_spec(name) if name not in sys.modules else sys.modules[name].__spec__
        if spec is not None and str(folder) not in (spec.submodule_search_locations or ()):
            name = "_claims"
    _forget(name)
    for plain in [key for key, m in sys.modules.items() if getattr(m, _MARK, None) == "plain"]:
        del sys.modules[plain]
    spec = ModuleSpec(name, None, is_package=True)
    spec.submodule_search_locations = [str(folder)]
    if (folder / "__init__.py").is_file():
        spec = importlib.util.spec_from_file_location(name, folder / "__init__.py") or spec
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    setattr(module, _MARK, "package")
    if spec.loader is not None:
        spec.loader.exec_module(module)
    return name


def _explain(error: BaseException, folder: Path, file: Path) -> InputError:
    if isinstance(error, SyntaxError):
        return InputError(f"{error.filename or file}, line {error.lineno or 1}: {error.msg}")
    frames = [
        frame for frame in traceback.extract_tb(error.__traceback__) if Path(frame.filename).is_relative_to(folder)
    ]
    place = f"{frames[-1].filename}, line {frames[-1].lineno}" if frames else str(file)
    return InputError(f"{place}: {error if isinstance(error, InputError) else f'{type(error).__name__}: {error}'}")


def _reject_lost(file: Path) -> None:
    """Objects are found by name, so one without a name of its own would silently go unchecked."""
    seen: set[str] = set()
    statements = ast.parse(file.read_bytes(), str(file)).body
    for statement in statements:
        call = getattr(statement, "value", None)
        made = isinstance(call, ast.Call) and isinstance(call.func, ast.Name | ast.Attribute)
        made = made and ast.unparse(call.func).removeprefix("verify.") in _MAKERS  # type: ignore[union-attr]
        if made and isinstance(statement, ast.Expr):
            raise InputError(f"{file}, line {statement.lineno}: assign this to a name, or it is never checked")
        targets = statement.targets if isinstance(statement, ast.Assign) else []
        names = [target.id for target in targets if isinstance(target, ast.Name)]
        for name in [statement.name] if isinstance(statement, ast.FunctionDef | ast.ClassDef) else names:
            if name in seen:
                raise InputError(
                    f"{file}, line {statement.lineno}: {name} is used again, so the first is never checked"
                )
            if made:
                seen.add(name)


def _contents(value: object, depth: int = 0) -> Iterator[Authored]:
    if isinstance(value, _KINDS):
        yield value
    elif isinstance(value, list | tuple | set | dict) and depth < 3:
        for item in value.values() if isinstance(value, dict) else value:
            yield from _contents(item, depth + 1)


def _distinct(things: list[Authored]) -> tuple[Authored, ...]:
    """One object may be seen in many modules, and a file imported under two names makes each object twice."""
    by_origin: dict[str, list[Authored]] = {}
    for thing in {id(thing): thing for thing in things}.values():
        by_origin.setdefault(thing.origin, []).append(thing)
    return tuple(
        thing
        for twins in by_origin.values()
        for thing in (twins if len(twins) == 1 else {re.sub(r" at 0x\w+", "", repr(t)): t for t in twins}.values())
    )


def _held(module: object) -> list[Authored]:
    return list(_contents([value for name, value in vars(module).items() if not name.startswith("__")]))


def among(objects: object) -> Found:
    """The claims among these objects, which are in no file."""
    if isinstance(objects, dict):  # a notebook keeps its earlier results under such names, and they may be stale
        objects = [value for name, value in objects.items() if not str(name).startswith("_") and name != "Out"]
    things = tuple({id(thing): thing for thing in _contents(objects)}.values())
    return Found(things, (), (), True, "", Path.cwd(), (), ())


def find(path: str | None) -> Found:
    """Import the claims at `path`. This runs the user's Python files, as importing any package does."""
    if _importing.get():
        raise InputError('loading claims runs this file again; call load() under `if __name__ == "__main__":`')
    token = _importing.set(True)
    try:
        return _import(path)
    finally:
        _importing.reset(token)


def _import(path: str | None) -> Found:
    chosen, root = _locate(path)
    folder = root if root.is_dir() else root.parent
    files = []
    for file in _files(root) if root.is_dir() else [root]:
        files.append(file)
        if len(files) > _MAX_FILES:
            raise InputError(f"{root} holds more than the limit of {_MAX_FILES:,} Python files and theory files")
    if chosen.is_file() and chosen not in files:
        files.append(chosen)
    theories = [file for file in files if file.suffix == SUFFIX]
    files = [file for file in files if file.suffix != SUFFIX]
    if not (folder / "__init__.py").is_file() and str(folder) not in sys.path:
        sys.path.append(str(folder))  # so that one file can simply import its neighbour
    importlib.invalidate_caches()
    things: list[Authored] = []
    elsewhere: set[int] = set()
    skipped: dict[str, None] = {}
    writes_bytecode, sys.dont_write_bytecode = sys.dont_write_bytecode, True  # a stale cache would hide an edit
    package = None
    try:
        for file in sorted(files, key=lambda file: not file.is_relative_to(chosen)):
            try:
                with redirect_stdout(sys.stderr):
                    package = package or _mount(folder, keep=path is None)
                    parts = [part for part in file.relative_to(folder).with_suffix("").parts if part != "__init__"]
                    module = importlib.import_module(".".join([package, *parts]))
            except (Exception, SystemExit) as error:
                if file.is_relative_to(chosen):
                    raise _explain(error, folder, file) from None
                skipped[str(_explain(error, folder, file))] = None
                continue
            if file.is_relative_to(chosen):
                _reject_lost(file)
            held = _held(module)
            things += held
            elsewhere.update(() if file.is_relative_to(chosen) else map(id, held))
    finally:
        sys.dont_write_bytecode = writes_bytecode
        for file in sorted(folder.glob("*.py")):
            for name in (file.stem, f"{package}.{file.stem}"):
                if getattr(sys.modules.get(name), "__file__", None) == str(file):
                    setattr(sys.modules[name], _MARK, "plain" if name == file.stem else "package")
                    if file not in files and root.is_file():  # a neighbour that the one chosen file imports
                        files.append(file)
                        things += _held(sys.modules[name])
    distinct = _distinct(things)
    digest = sha256(b"\0".join(file.read_bytes() for file in files + theories)).hexdigest()
    inside = [id(t) not in elsewhere or Path(t.origin.rpartition(", line")[0]).is_relative_to(chosen) for t in distinct]
    own = tuple(thing for thing, is_inside in zip(distinct, inside, strict=True) if is_inside)
    rest = tuple(thing for thing, is_inside in zip(distinct, inside, strict=True) if not is_inside)
    own_theories = tuple(file for file in theories if file.is_relative_to(chosen))
    other_theories = tuple(file for file in theories if file not in own_theories)
    return Found(own, rest, tuple(skipped), chosen == root, digest, folder, own_theories, other_theories)
