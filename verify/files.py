"""Reading users' text files and writing files atomically."""

import codecs
import os
from pathlib import Path

from verify.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _encoding(data: bytes) -> str:
    encoding = next((marked for mark, marked in _BYTE_ORDER_MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and data[:2].count(0) == 1:  # UTF-16 without a mark
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return encoding


def _with_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def decode(data: bytes, name: str, *, fallback: str | None = None) -> str:
    """Decode UTF-8, UTF-16 or UTF-32, else `fallback` if given. Every line end becomes a newline."""
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError as error:
        if fallback is None:
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(f"{name}, line {line}: not UTF-8 or UTF-16 text; save the file as UTF-8") from None
        text = data.decode(fallback)
    return _with_newlines(text)


def _start(path: Path, count: int) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(count)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def read_bytes(path: Path, max_bytes: int) -> bytes:
    """Read a file, refusing one above `max_bytes`."""
    if len(data := _start(path, max_bytes + 1)) > max_bytes:
        raise InputError(f"{path} is larger than the limit of {max_bytes:,} bytes")
    return data


def read_text(path: Path, *, max_bytes: int, fallback: str | None = None) -> str:
    """Read a text file as people save it, refusing one above `max_bytes`."""
    if len(data := _start(path, max_bytes + 1)) > max_bytes:
        line = 1 + _with_newlines(data[:max_bytes].decode(_encoding(data), errors="ignore")).count("\n")
        raise InputError(f"{path}, line {line}: the file is larger than the limit of {max_bytes:,} bytes")
    return decode(data, str(path), fallback=fallback)


def write_atomically(path: Path, content: str | bytes, *, durable: bool = True) -> None:
    """Replace `path` in one step, so that a failure leaves the old file whole. If `durable`, a power cut does too."""
    draft = path.parent / f".{path.name}.{os.getpid()}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("wb") as file:
                file.write(content.encode() if isinstance(content, str) else content)
                if durable:
                    file.flush()
                    os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
