import pytest

from verify.latex import audit


@pytest.fixture
def read(tmp_path):
    """Audit `main.tex` with the given text, beside other files given as {name: text}."""

    def run(text, files=None):
        for name, content in {"main.tex": text, **(files or {})}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return audit(tmp_path / "main.tex")

    return run


@pytest.fixture
def verdicts(read):
    return lambda text, files=None: [relation.verdict for relation in read(text, files).relations]
