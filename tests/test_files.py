import os

import pytest

from verify import InputError
from verify.files import read_text, write_atomically


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_text_reads_alike_however_it_was_saved(tmp_path, encoding):
    (path := tmp_path / "file").write_bytes("a\r\nλ\rb".encode(encoding))
    assert read_text(path, max_bytes=100) == "a\nλ\nb"


def test_an_unknown_encoding_and_a_large_file_are_refused(tmp_path):
    (path := tmp_path / "file").write_bytes("a\né".encode("latin-1"))
    with pytest.raises(InputError, match="line 2"):
        read_text(path, max_bytes=100)
    with pytest.raises(InputError, match="limit of 2 bytes"):
        read_text(path, max_bytes=2)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_large_file_is_refused_at_the_line_that_passes_the_limit(tmp_path, encoding, end):
    (path := tmp_path / "file").write_bytes(f"a{end}b{end}{'λ' * 100}{end}c".encode(encoding))
    with pytest.raises(InputError, match=r"line 3: .* limit of 51 bytes"):
        read_text(path, max_bytes=51)


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    write_atomically(path := tmp_path / "file", "old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InputError, match="No space"):
        write_atomically(path, "new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
