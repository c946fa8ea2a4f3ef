import random
import sys
from pathlib import Path

import pytest

from verify.errors import InputError
from verify.kernel.logic import terms as tm
from verify.kernel.logic.tokens import MAX_CHARACTERS, declarations
from verify.theory import loading
from verify.theory.loading import LIBRARY, Note, Theories

SOURCE = """# Caf\xe9 prices.
import sums
given n : nat
def total(c: nat -> real) =
  sum i < n. c(i)
note lemma 3, line 12, "na\xefve"
lemma it(c: nat -> real): total(c) = total(c) + n
  by total
"""


@pytest.fixture
def load(tmp_path):
    def run(source, constants=None, **others):
        for name, content in (others | {"main": source}).items():
            (path := tmp_path / f"{name}.thy").parent.mkdir(exist_ok=True)
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        theories = Theories(tmp_path, constants or {})
        theories.load(tmp_path / "main.thy")
        return theories

    return run


def last(theories):
    return [*theories.lemmas.values()][-1]


def test_a_lemma_knows_its_place_note_and_proof(load, tmp_path):
    lemma = last(load(SOURCE))
    assert (lemma.id, lemma.origin, lemma.proof_text) == ("main.it", f"{tmp_path / 'main.thy'}, line 7", "by total")
    assert lemma.note == Note(kind="lemma", number=3, line=12, text="na\xefve")
    assert not lemma.in_library


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1"])
def test_encodings_and_line_ends_do_not_matter(load, encoding, ending):
    plain, other = last(load(SOURCE)), last(load(SOURCE.replace("\n", ending).encode(encoding)))
    assert (other.statement.claim, other.note, other.origin) == (plain.statement.claim, plain.note, plain.origin)


@pytest.mark.parametrize("path", sorted(LIBRARY.glob("*.thy")), ids=lambda path: path.stem)
def test_the_library_loads(path, tmp_path):
    theories = Theories(tmp_path)
    theories.load(path)
    assert last(theories).in_library


def test_an_import_looks_beside_the_file_then_under_the_root_then_in_the_library(load):
    others = {"4-2/a": "import b\nimport c\nimport lists", "4-2/b": "", "b": "junk", "c": ""}
    assert list(load("import 4-2/a", **others).by_name) == ["4-2/b", "c", "library/lists", "4-2/a", "main"]


def test_the_library_keeps_each_released_name_in_its_file(load):
    """Stored claims cite these by their ids, and stored theories as `file.name`."""
    lines = [line.split() for line in Path(__file__).with_name("released_library.txt").read_text().splitlines()]
    theories = load("\n".join(f"import {name}" for name in sorted({name for name, *_ in lines}))).by_name
    assert [
        (file, name) for file, *names in lines for name in names if name not in theories[f"library/{file}"].own
    ] == []


def test_a_constant_can_be_replaced(load):
    assert last(load("constant c = 1/2\nlemma it: c = 3", {"c": tm.number(3)})).statement.claim is tm.TRUE


@pytest.mark.parametrize(
    "assumption",
    [
        *("p", "p or q", "p <-> q", "forall i < n. p", "exists i: nat. i > n", "if p then q else n > 1", "(p -> q)"),
        *("n > 1.5 # why\n  and p", "sum i < n. i > 2", "n = if p then 1 else 2", "not forall i: nat. p and i > 0"),
        "integral(x * n + exp(x) + x^2, x, 0, 1) > 0",
        "if\u03c0 > n then p else q",
    ],
)
@pytest.mark.parametrize("body", ["i > 0 -> q", "i > 0 <-> q"])
def test_the_text_of_a_lemma_reads_back_with_its_assumptions(load, assumption, body):
    head = "import sums\ngiven p, q : bool\ngiven n : nat\n"
    lemma = last(load(f"{head}assume {assumption}\nassume n != 7\nlemma it(i: nat): # c\n  {body} by nothing"))
    assert "\n" not in lemma.text
    assert last(load(head + lemma.text)).statement.claim is lemma.statement.claim


@pytest.mark.parametrize(
    "rest", ["lemma it(c: real): c > 0", "var x : nat\nlemma it: true", "let size = 1\nlemma it: true"]
)
def test_an_assumption_must_keep_its_meaning(load, rest):
    with pytest.raises(InputError, match=r"line [56]: the assumption on line 4 uses a name"):
        load(f"import sums\nlet c = 1\nvar x : real\nassume forall x. x > c + size([1])\n{rest}")


@pytest.mark.parametrize(
    ("source", "others", "message"),
    [
        ("\nimport nothing", {}, "main.thy, line 2: there is no file nothing.thy"),
        ("import main", {}, "main.thy, line 1: the imports form a cycle: main -> main"),
        ("import a", {"a": "\nimport main"}, "a.thy, line 2: the imports form a cycle: main -> a -> main"),
        ("import a0", {f"a{i}": f"import a{i + 1}" for i in range(60)}, "line 1: imports are nested more than 50"),
        ("import ../a", {}, "line 1: expected the name of one theory"),
        ("import " + "a" * 5000, {}, "line 1: expected the name of one theory"),
        ("import library/sums", {"library/sums": ""}, "line 1: .*rename the folder"),
        ('note "a"\nvar x : nat', {}, "line 1: a note must stand before"),
        ("note proof ours\nlemma a: true", {}, "line 2: .*needs a written proof"),
        ("note shortcut\ndef a = 1", {}, "line 2: .*needs a written proof"),
        ("note proof mine\nlemma a: true by real", {}, "line 1: expected .paper. or .ours."),
        ("note lemma 3\nlemma a: true", {}, "line 1: a numbered statement needs its line"),
        ("given n, k : nat\nexample a: n = k", {}, "line 2: .*cannot depend on a given"),
        ("  def a = 1\nlemma", {}, "line 2: expected a name"),
    ],
    ids=range(14),
)
def test_a_fault_is_named_with_its_line(load, source, others, message):
    with pytest.raises(InputError, match=message):
        load(source, **others)


def test_a_file_that_failed_is_not_taken_for_a_cycle(tmp_path):
    (path := tmp_path / "a.thy").write_text("junk")
    theories = Theories(tmp_path)
    for _ in range(2):
        with pytest.raises(InputError, match="found 'junk'"):
            theories.load(path)


def doubling(first, later):
    return first + "".join("\n" + later.format(new=index + 1, old=index) for index in range(40))


TOO_LARGE = {
    "brackets": ("let z = " + "(" * 500 + "1" + ")" * 500, "nested more than 40"),
    "signs": ("let z = " + "-" * 500 + "1", "nested more than 40"),
    "and": ("let z = " + "p and " * 1000 + "p", "depth of a term"),
    "longer and": ("let z = " + "p and " * 9000 + "p", "nested too deeply"),
    "not": ("let z = " + "not " * 19_000 + "p", "nested too deeply"),
    "cons": ("let z = " + "1 :: " * 9000 + "[]", "nested too deeply"),
    "list": ("let z = [" + "1, " * 1000 + "1]", "depth of a term"),
    "implications": ("let z = " + "p -> " * 9000 + "p", "nested too deeply"),
    "premises": ("lemma z: " + "p -> " * 1000 + "a > 0", "depth of a term"),
    "power": ("let z = 9^9^9^9", "1,000,000 bits"),
    "exponent": ("let z = 1e999999999", "1,000,000 bits"),
    "digits": ("let z = " + "9" * 400_000, "longer than"),
    "coefficient": ("let z = a" + " * 9^300000" * 2, "bits in a number"),
    "expansion": ("let z = ((a + b + c + exp(a) + exp(b) + 1)^8)^8", "expanded product"),
    "degree": ("let z = (((a^8)^8)^8)^8", "factors in a product"),
    "term": (doubling("let f0(x: real) = exp(x) + x^9", "let f{new}(x: real) = f{old}(f{old}(x))"), "parts in a term"),
    "alias": (doubling("type t0 = nat", "type t{new} = t{old} * t{old}"), "parts in a type"),
    "instance": (doubling("def f0(x: 'a) = (x, x)", "def f{new}(x: 'a) = f{old}(f{old}(x))"), "parts in a type"),
    "arrows": ("given z : " + "nat -> " * 500 + "nat", "nested more than 40"),
    "words": ("let z = " + "1 + " * 10_000 + "1", "20,000 words"),
    "declarations": ("var z : nat\n" * 2000, "2,000 declarations"),
    "characters": ("#" * MAX_CHARACTERS, "1,000,000 characters"),
}


@pytest.mark.parametrize(("source", "message"), TOO_LARGE.values(), ids=TOO_LARGE)
def test_every_limit_names_the_file_and_line(load, source, message):
    with pytest.raises(InputError, match=rf"main\.thy, line \d+: .*{message}") as caught:
        load(f"given a, b, c : real\ngiven p : bool\n{source}")
    assert len(str(caught.value)) < 600


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no timer signals")
def test_endless_multiplying_is_stopped(load, monkeypatch):
    monkeypatch.setattr(loading, "MAX_SECONDS", 0.1)
    with pytest.raises(InputError, match=r"main\.thy, line 2: reading this passes the limit of 0\.1 s"):
        load("given a, b, c, d, g, h : real\nlet z = (a + b + c + d + g + h)^8" + " * 2" * 5000)


@pytest.mark.parametrize("seed", range(5))
def test_binary_junk_is_refused(load, seed):
    with pytest.raises(InputError, match=r"main\.thy, line \d+"):
        load(random.Random(seed).randbytes(3000))


def test_a_changed_word_gives_a_theory_or_a_located_message(load):
    rng, source = random.Random(1), (LIBRARY / "lists.thy").read_text("utf-8").partition("law ")[0]
    tokens = [token for declaration in declarations("", source) for token in declaration.tokens]
    messages = []
    for _ in range(150):
        token = rng.choice(tokens)
        try:
            load(source[: token.start] + rng.choice(["", rng.choice(tokens).text]) + source[token.end :])
        except InputError as error:
            messages.append(str(error))
    assert len(messages) > 100
    assert [message for message in messages if "main.thy, line " not in message] == []
