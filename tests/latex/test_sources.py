import gzip
import io
import tarfile
import zipfile
from pathlib import Path

import pytest

from verify.errors import InputError
from verify.latex import audit
from verify.latex.source import files as sources

PAPER = {
    "paper/a-section.tex": b"\n$1 - 1/e > \\ratio$\n",
    "paper/figure.tex": b"\\documentclass{standalone}\\begin{document}$2+2=5$\\end{document}",
    "paper/main.tex": b"\\documentclass{article}\\usepackage{mine}\\begin{document}\\input{a-section}\\end{document}",
    "paper/._main.tex": b"\0\5\26\7\0\0\1",
    "paper/mine.sty": b"\\def\\ratio{0.64}",
    "paper/plot.pdf": b"%PDF-1.5",
}


def write_tar(path, files):
    with tarfile.open(path, "w:gz") as archive:
        for name, data in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))


def write_zip(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)


def write_folder(path, files):
    for name, data in files.items():
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        (path / name).write_bytes(data)


@pytest.mark.parametrize("write", [write_tar, write_zip, write_folder])
def test_the_main_file_is_found(tmp_path, write):
    write(tmp_path / "2408.00000v1", PAPER)
    [relation] = audit(tmp_path / "2408.00000v1").relations
    assert (Path(relation.file).name, relation.line, relation.verdict) == ("a-section.tex", 2, "fails")


def test_a_single_compressed_file(tmp_path):
    (tmp_path / "paper.gz").write_bytes(gzip.compress(b"$2+2=5$", mtime=0))
    assert [failure.file for failure in audit(tmp_path / "paper.gz").failures] == ["paper.tex"]


def test_two_documents_that_share_a_file_report_it_once(tmp_path):
    main = b"\\documentclass{article}\\begin{document}\\input{shared} $1+1=2$\\end{document}"
    write_folder(tmp_path, {"long.tex": main, "short.tex": main, "shared.tex": b"$2+2=5$"})
    result = audit(tmp_path)
    assert [relation.verdict for relation in result.relations] == ["fails", "holds", "holds"]
    assert "further document" in result.warnings[0].message


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "latin-1"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(read, encoding, newline):
    text = newline.join([r"\newtheorem{thm}{Théorème} % é", r"\begin{thm}", r"$2+2=5$\end{thm}"])
    result = read(text.encode(encoding))
    assert [(s.kind, s.line) for s in result.statements] == [("théorème", 2)]
    assert [failure.line for failure in result.failures] == [3]


@pytest.mark.parametrize("write", [write_tar, write_zip])
@pytest.mark.parametrize("name", ["../escape.tex", "/escape.tex", "a/../../escape.png"])
def test_an_archive_may_not_reach_outside(tmp_path, write, name):
    write(tmp_path / "paper", {**PAPER, name: b"x"})
    with pytest.raises(InputError, match="outside its folder"):
        audit(tmp_path / "paper")


def test_a_link_in_an_archive_may_not_reach_outside(tmp_path):
    with tarfile.open(tmp_path / "paper", "w") as archive:
        link = tarfile.TarInfo("main.tex")
        link.type, link.linkname = tarfile.SYMTYPE, "../other.tex"
        archive.addfile(link)
    with pytest.raises(InputError, match="outside its folder"):
        audit(tmp_path / "paper")


@pytest.mark.parametrize("write", [write_tar, write_zip])
@pytest.mark.parametrize(("name", "size"), [("main.tex", 20_000), ("data.bin", 200_000)])
def test_an_archive_may_not_unpack_too_large(tmp_path, monkeypatch, write, name, size):
    monkeypatch.setattr(sources, "MAX_SOURCE_BYTES", 10_000)
    monkeypatch.setattr(sources, "MAX_ARCHIVE_BYTES", 100_000)
    write(tmp_path / "paper", {name: b" " * size})
    with pytest.raises(InputError, match="unpacks too large"):
        audit(tmp_path / "paper")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"%PDF-1.7\n\xe2\xe3", "is a PDF"),
        (gzip.compress(b"%PDF-1.7\n", mtime=0), "is a PDF"),
        (b"\x89PNG\r\n\0\0\0\rIHDR", "is not text"),
        (gzip.compress(b"x" * 1000, mtime=0)[:20], "damaged"),
        (b"PK\3\4 cut short", "damaged"),
        (b"PK\5\6" + bytes(18), "holds no .tex file"),
    ],
)
def test_other_files_are_named_for_what_they_are(read, data, message):
    with pytest.raises(InputError, match=message):
        read(data)


def test_an_input_is_found_from_the_projects_root(tmp_path):
    (tmp_path / "paper").mkdir()
    (tmp_path / "paper" / "main.tex").write_text(r"\input{paper/part}")
    (tmp_path / "paper" / "part.tex").write_text("$2^5 = 64$")
    result = audit(tmp_path / "paper" / "main.tex")
    assert (len(result.failures), result.warnings) == (1, ())


@pytest.mark.parametrize("name", ["styles/notation.sty", "Notation.sty"])
def test_a_style_file_that_is_not_loaded_is_a_warning(read, name):
    result = read(r"\usepackage{amsmath,notation} $1 + 1 = 2$", {name: r"\def\half{0.5}"})
    if not result.warnings and name == "Notation.sty":
        pytest.skip("this file system ignores case")
    [warning] = result.warnings
    assert f"{name} is not loaded" in warning.message


def test_an_input_of_two_documents_counts_once(tmp_path):
    for name in ("a", "b"):
        (tmp_path / f"{name}.tex").write_text(r"\documentclass{article}\begin{document}\input{part}\end{document}")
    (tmp_path / "part.tex").write_text("$x < y$ and $1 + 1 = 2$")
    assert [audit(tmp_path).coverage[key] for key in ("with_variables", "found")] == [1, 1]


@pytest.mark.parametrize(
    "text",
    [
        "$$ A = \\begin{tabular}{c} $a$ \\\\ $b$ \\end{tabular} $$ $2^5 = 64$",
        "\\[ A = \\begin{tikzpicture} \\node {$a$};\n\n \\node {$b$}; \\end{tikzpicture} \\] $2^5 = 64$",
        r"\[ A = B \quad \text{since $2^5 = 64$} \]",
        r"\[ A = B \tag{as $2^5 = 64$} \]",
        r"\begin{align*} \onslide<2->{2^5} &= \alert<3>{64} \pause \end{align*}",
        r"\begin{itemize} \item<1-> $2^5 \only<2>{=} 64$ \end{itemize}",
    ],
)
def test_boxes_text_and_overlays_inside_formulas(read, text):
    result = read(text)
    assert (len(result.failures), result.warnings) == (1, ())
