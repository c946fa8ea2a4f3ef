"""The files of a paper: one file, a folder or an archive. Archives are read in memory, never unpacked."""

import gzip
import io
import lzma
import os
import posixpath
import re
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from verify.errors import InputError
from verify.files import decode, read_bytes

MAX_SOURCE_BYTES = 20_000_000
MAX_ARCHIVE_BYTES = 200_000_000
MAX_MEMBERS = 20_000
_DOCUMENTS = (".tex", ".ltx", ".latex")
_SUFFIXES = (*_DOCUMENTS, ".sty", ".cls", ".clo", ".def", ".tikz", ".pgf", ".bbl", ".pdf_tex", ".inc")
_DOCUMENT_CLASS = re.compile(r"^[^%\n]{0,200}?\\document(?:class|style)\b([^{}]{0,2000}\{\s*(\w+))?", re.MULTILINE)
_ROOT_MARKS = (".git", "latexmkrc", ".latexmkrc", "Makefile")
_DAMAGE = (
    OSError,
    EOFError,
    RuntimeError,
    ValueError,
    tarfile.TarError,
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
)


@dataclass(frozen=True)
class Sources:
    """`documents` are the names to start from. `members` holds an archive's files; without it, names are paths."""

    documents: tuple[str, ...]
    members: dict[str, bytes] | None = None

    def find(self, name: str, folders: list[str]) -> str | None:
        """The TeX source that a document calls `name`, if one of `folders` has it."""
        if posixpath.isabs(name) or not name.isprintable():
            return None
        for folder in folders:
            for ending in (".tex", ""):
                path = posixpath.normpath(posixpath.join(folder, name + ending))
                if (path in self.members) if self.members is not None else _is_source_file(path):
                    return path
        return None

    def roots(self, document: str) -> list[str]:
        """The folders above a document's own, up to the root of its project, from which TeX may have been run."""
        folders = [posixpath.normpath(posixpath.join(posixpath.dirname(document), *[".."] * up)) for up in (1, 2, 3)]
        if self.members is not None:
            return folders
        if Path(document).with_name(".git").exists():
            return []
        marked = (i for i, folder in enumerate(folders) if any((Path(folder) / mark).exists() for mark in _ROOT_MARKS))
        return folders[: next(marked, 0) + 1]

    def nearby(self, name: str, document: str) -> str | None:
        """A file of this name, in any case of letters, beside the document or one folder down."""
        folder = posixpath.dirname(document)
        if self.members is not None:
            paths = sorted(self.members)
        else:
            suffix = posixpath.splitext(name)[1]
            paths = sorted(path.as_posix() for depth in ("*", "*/*") for path in Path(folder).glob(depth + suffix))
        return next((path for path in paths if posixpath.basename(path).lower() == name.lower()), None)

    def read(self, name: str) -> str:
        data = self.members[name] if self.members is not None else read_bytes(Path(name), MAX_SOURCE_BYTES)
        return _text(data, name)


def open_sources(path: Path) -> Sources:
    """Find the documents at `path`, telling archives by their content: arXiv's downloads have no suffix."""
    if path.is_dir():
        return _with_documents(list(_walk(path)), None, path)
    data = read_bytes(path, MAX_ARCHIVE_BYTES)
    try:
        members = _members(data, path)
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"{path} is a damaged or unsupported archive: {error}") from None
    if members is None:
        _text(data, str(path))
        return Sources((path.as_posix(),))
    return _with_documents(sorted(members), members, path)


def _is_source_file(name: str) -> bool:
    try:
        path = Path(name).resolve()  # a link must lead to a TeX source too
        return path.name.lower().endswith(_SUFFIXES) and path.is_file()
    except (OSError, RuntimeError):
        return False


def _walk(folder: Path) -> Iterator[str]:
    for parent, folders, files in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        paths = ((Path(parent) / name).as_posix() for name in sorted(files))
        yield from (path for path in paths if path.lower().endswith(_DOCUMENTS) and _is_source_file(path))


def _text(data: bytes, name: str) -> str:
    if re.match(rb"\s*%PDF-\d", data[:1024]):
        raise InputError(f"{name} is a PDF; give the LaTeX source (on arXiv: 'TeX Source')")
    if len(data) > MAX_SOURCE_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_SOURCE_BYTES:,} bytes")
    text = decode(data, name, fallback="latin-1")
    if "\0" in text.rstrip("\0"):
        raise InputError(f"{name} is not text; give a .tex file, a folder, a .tar.gz or a .zip")
    return text


def _with_documents(names: list[str], members: dict[str, bytes] | None, origin: Path) -> Sources:
    sources = Sources((), members)
    texts = [name for name in names if name.lower().endswith(_DOCUMENTS) and not _is_resource_fork(name)]
    if not texts:
        raise InputError(f"{origin} holds no .tex file")
    classes = {name: _DOCUMENT_CLASS.search(sources.read(name)) for name in texts}
    mains = [name for name, found in classes.items() if found and found[2] not in ("standalone", "subfiles")]
    # A main file may leave \documentclass to a preamble that it inputs.
    bodies = [
        name for name in texts if not classes[name] and re.search(r"(?m)^\\begin\{document\}", sources.read(name))
    ]
    return Sources(tuple(bodies + mains or texts), members)


def _is_resource_fork(name: str) -> bool:
    return posixpath.basename(name).startswith("._")  # macOS adds these binary twins to archives


def _members(data: bytes, path: Path) -> dict[str, bytes] | None:
    """The TeX sources in an archive, or None if `data` is no archive."""
    compressed = data.startswith(b"\x1f\x8b")
    if compressed:
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_ARCHIVE_BYTES + 1)
        _check_size(path, len(data), 0, 0)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        with zipfile.ZipFile(io.BytesIO(data)) as zipped:
            entries = zipped.infolist()
            wanted = _select(path, [(entry.filename, entry.file_size) for entry in entries])
            if any(entries[i].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for i in wanted):
                raise ValueError("only stored and deflated members are read")  # the others unpack without a bound
            return {name: zipped.open(entries[i]).read(entries[i].file_size) for i, name in wanted.items()}
    if data[257:262] == b"ustar":
        return _tar_members(data, path)
    return {path.name.removesuffix(".gz").removesuffix(".tex") + ".tex": data} if compressed else None


def _tar_members(data: bytes, path: Path) -> dict[str, bytes]:
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        files = []
        for count, entry in enumerate(archive):
            _check_size(path, entry.size, 0, count)
            _inside(path, entry.name)
            if entry.issym() or entry.islnk():
                _inside(path, posixpath.join(posixpath.dirname(entry.name) if entry.issym() else "", entry.linkname))
            elif entry.isfile():
                files.append(entry)
        wanted = _select(path, [(entry.name, entry.size) for entry in files])
        return {name: file.read() for i, name in wanted.items() if (file := archive.extractfile(files[i]))}


def _select(path: Path, entries: list[tuple[str, int]]) -> dict[int, str]:
    """Index and clean name of each TeX source among (name, size) entries, once all are within the limits."""
    names = [_inside(path, name) for name, _ in entries]
    wanted = {i: name for i, name in enumerate(names) if name.lower().endswith(_SUFFIXES)}
    _check_size(path, sum(size for _, size in entries), sum(entries[i][1] for i in wanted), len(entries))
    return wanted


def _inside(path: Path, member: str) -> str:
    name = posixpath.normpath(member.replace("\\", "/"))
    if re.match(r"/|\.\.(/|$)|[A-Za-z]:/", name):
        raise InputError(f"{path} would unpack outside its folder: {member}")
    return name


def _check_size(path: Path, total: int, tex: int, members: int) -> None:
    for size, limit, unit in (
        (total, MAX_ARCHIVE_BYTES, "bytes"),
        (tex, MAX_SOURCE_BYTES, "bytes of TeX"),
        (members, MAX_MEMBERS, "files"),
    ):
        if size > limit:
            raise InputError(f"{path} unpacks too large: the limit is {limit:,} {unit}")
