import pytest

from verify import InputError, load, run_claims

TRUE = "interval('1 < 2')"


@pytest.mark.parametrize(
    ("source", "line", "message"),
    [
        ("a = claim('a', 't'", 2, "never closed"),
        ("x = 1\ny = 1 / 0", 3, "ZeroDivisionError"),
        ("import sys; sys.exit(0)", 2, "SystemExit"),
        ("c = constant('ratio', 0.69)", 2, "float 0.69"),
        ("c = constant('ratio', 'two')", 2, "decimal or a fraction"),
        ("c = constant('c', '1')", 2, "three characters"),
        ("c = constant('ratio', '1', value='2')", 2, "justifies"),
        ("a = claim('a', 't', checks=concave('x', 'x', [0, 0.5]))", 2, "float 0.5"),
        ("a = claim('a', 't', checks=['1 < 2'])", 2, "takes check objects"),
        ("a = claim('a', 't')\nb = claim('a', 'u')", 3, "id a is already taken"),
        ("a = [claim('a', str(i)) for i in range(2)]", 2, "id a is already taken"),
        ("a = constant('name', '1')\nb = define('name(x) = x')", 3, "name name is already taken"),
        ("a = claim('a', 't', depends_on='b')\nb = claim('b', 't', depends_on=a)", 3, "cycle: a -> b -> a"),
        ("a = claim('lemma', 't')\nb = claim('b', 't', depends_on='lema')", 3, "did you mean lemma"),
        ("a = define('f(x) = g(x)')\nb = define('g(x) = f(x)')", 2, "circular"),
        ("a = define('f(x) = x + shft')", 2, "shft"),
        ("a = claim('a', 't', checks=interval('1 +< 2'))", 2, "column"),
        ("a = claim('a', 't', checks=interval('9^9^9^9 > 0'))", 2, "bits"),
        ("a = claim('a', 't', checks=interval('(' * 10000 + '1' + ')' * 10000 + '> 0'))", 2, "nested"),
        ("c = constant('ratio', '1')\na = claim('a', 't', checks=interval('rato > 0'))", 3, "did you mean ratio"),
        ("c = constant('shift', '1')\na = claim('a', 't', checks=interval('y > 0', 'y > shfit'))", 3, "mean shift"),
        ("c = constant('shift', '1')\na = claim('a', 't', checks=interval('1 > 0', symbols='shift'))", 3, "constant"),
        ("claim('a', 't')", 2, "assign this"),
        ("a = claim('a', 't')\na = claim('b', 't')", 3, "used again"),
        ("a = claim('a', 't')\nh = headline('ratio', a, 's')", 3, "unknown constant ratio"),
        ("a = claim('a', 't')\nx = erratum(1, 'typo', 't', affects='b')", 3, "unknown claim b"),
        ("a = claim('a', 't')\nb = claim('b', 't', checks=interval('1 < 2', using=a.formula))", 3, "states no formula"),
        ("f = formula('x > 0', 'x > 1')\na = claim('a', 't', checks=interval(f, 'x > 2'))", 3, "narrow"),
        ("a = claim('a', 't', checks=symbolic('1 < 2'))", 2, "identities"),
    ],
)
def test_a_fault_is_named_with_its_file_and_line(run, source, line, message):
    with pytest.raises(InputError, match=rf"(?s)paper\.py, line {line}: .*{message}"):
        run(source)


def test_claims_follow_the_paper_and_refer_across_files(write):
    folder = write(
        a=f"late = claim('late', 't', paper=at(90), checks={TRUE}, depends_on='early')",
        b=f"group = {{'k': [claim('early', 't', paper=at(10, 7), checks={TRUE})]}}",
        c="from .a import late\nimport b\nsame = b.group",
    )
    library = load(folder)
    assert list(library.claims) == ["early", "late"]
    assert list(run_claims(library, ["7"], jobs=1).claims) == ["early"]


def test_a_part_is_checked_while_another_part_is_broken(write):
    folder = write(
        __init__="",
        shared=f"c = constant('ratio', '1')\nbase = claim('base', 't', checks={TRUE})",
        broken="1 / 0",
        sloppy="x = claim('x', 't', checks=interval('1 +'))\nd = define('f(x) = nothing')",
        good__in____init__="",
        good__in__one="a = claim('a', 't', checks=interval('ratio > 0'), depends_on='base')",
    )
    results = run_claims(load(folder / "good"), jobs=1)
    assert (set(results.claims), results.status) == ({"a", "base"}, 0)
    assert "broken.py, line 2" in results.library.found.skipped[0]
    with pytest.raises(InputError, match=r"broken\.py, line 2"):
        load(folder)


def test_an_edit_is_seen_by_the_next_load(write):
    assert list(load(write("a = claim('a', 't')")).claims) == ["a"]
    assert list(load(write("a = claim('b', 't')")).claims) == ["b"]


def test_a_folder_named_like_another_package_does_not_replace_it(tmp_path):
    (tmp_path / "json").mkdir()
    (tmp_path / "json" / "a.py").write_text("import json, verify\na = verify.claim(json.dumps(1), 't')")
    assert list(load(tmp_path / "json").claims) == ["1"]


def test_missing_and_empty_sources(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        load(tmp_path / "absent")
    with pytest.raises(InputError, match="holds no claims"):
        load(tmp_path)


def test_a_single_file_brings_in_the_neighbours_that_it_imports(write):
    folder = write(main="import lemmas\na = claim('a', 't')", lemmas="b = claim('b', 't')", unrelated="1 / 0")
    assert set(load(folder / "main.py").claims) == {"a", "b"}


def test_a_formula_that_two_claims_state_names_neither(run):
    with pytest.raises(InputError, match="a and b state this formula"):
        run("""
        f = formula("x > 0", symbols="x")
        both = [claim(name, "t", states=f, checks=cited("s")) for name in "ab"]
        c = claim("c", "t", checks=interval("x >= 0", symbols="x", using=f))
        """)
