from contextlib import suppress
from fractions import Fraction

import pytest

from verify.errors import InputError
from verify.kernel.reals.parser import MAX_LENGTH, parse_definition, parse_relations, parse_term

from .oracle import holds, value


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("-x^2", -9),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-x", "1/8"),
        ("2^-1*3", "3/2"),
        ("2^-x^2", "1/512"),
        ("4^1/2", 2),
        ("12/x/2", 2),
        ("1/2*x", "3/2"),
        ("1 - x - 1", -3),
        ("1 - -x", 4),
        ("0.1 + .2", "3/10"),
        ("1e-1 + 2.5e-1 + 2E-1 + 2e-3 + 2e2", "200.552"),
        ("010.", 10),
        ("1e-500", Fraction(1, 10**500)),
        ("\u2212x", -3),
        ("min(5, x, 4) + max(1, 7, x, 2)", 10),
        ("piecewise(x < 3, 1, 2)", 2),
        ("piecewise(x <= 3, 1, 1/0)", 1),
        ("piecewise(x > 3, 1/0, 2)", 2),
        ("piecewise(x != 3, 1, 2)", 2),
        ("integral(x, x, 0, x)", "9/2"),
        ("(-2)^x", -8),
    ],
)
def test_values(formula, expected):
    assert value(parse_term(formula), {"x": Fraction(3)}) == Fraction(expected)


@pytest.mark.parametrize(
    ("text", "truths"),
    [
        ("0 <= x < 1", [False, True, False]),
        ("0 < x \u2264 1", [False, False, True]),
        ("x = 0", [False, True, False]),
        ("x != 0", [True, False, True]),
        ("1 > x >= -1 < x", [False, True, False]),
    ],
)
def test_chains(text, truths):
    facts = [fact for link in parse_relations(text) for fact in link.facts()]
    assert [all(holds(*fact, {"x": Fraction(x)}) for fact in facts) for x in (-1, 0, 1)] == truths


def test_greek_names():
    assert parse_term("λ_1*ε + Δ*π").variables == {"λ_1", "ε", "Δ"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "found the end"),
        ("x", "expected '<'"),
        ("2x > 0", "column 2"),
        ("2e > 5", "found 'e'"),
        ("e/(2e-1) > 1", "ambiguous"),
        ("3e+2 > 11", "ambiguous"),
        ("x(1 - x) > 0", "a product needs"),
        ("1 000 > 0", "found '000'"),
        ("1_000 > 0", "found '_000'"),
        ("1,5 > 0", "found ','"),
        ("1.2.3 > 0", r"found '\.3'"),
        ("0x10 > 0", "found 'x10'"),
        ("x => 0", "found '>'"),
        ("3! > 0", "found '!'"),
        ("(x > 0", r"expected '\)'"),
        ("x > 0 or x < 0", "found 'or'"),
        ("log(x, 2) > 0", "takes 1 argument"),
        ("sin > 0", "takes 1 argument"),
        ("min(x) > 0", "write min"),
        ("x < inf", "only as a limit"),
        ("min(x, inf) > 0", "only be a limit"),
        ("integral(x, e, 0, 1) > 0", "write integral"),
        ("piecewise(x == 0, 1, 2) > 0", "one inequality"),
        ("piecewise(0 < x < 1, 1, 2) > 0", "one inequality"),
        ("__import__('os') > 0", "unknown function"),
        ("9^9^9 > 0", "bits"),
        ("1e999999999 > 0", "bits"),
        ("*".join(["9e299999"] * 50) + " > 0", "bits"),
        ("(" * 101 + "x" + ")" * 101 + " > 0", "nested"),
        ("-" * 5000 + "x > 0", "nested"),
        ("x^" * 5000 + "x > 0", "nested"),
        ("x" * MAX_LENGTH + " > 0", "longer than"),
        (0.5, "must be text"),
    ],
    ids=lambda item: str(item)[:25],
)
def test_errors(text, message):
    with pytest.raises(InputError, match=message):
        parse_relations(text)


@pytest.mark.parametrize(
    "text",
    [
        "e\u02e3",  # e with a superscript x
        "x\u207f",
        "x\u00b2",
        "\u212f",  # script e
        "\U0001d70b",  # italic pi
        "\u03c0r",
        "\u0445",  # Cyrillic, like x
        "\u03bf",  # omicron
        "x\u3164",  # an invisible letter
        "\u0663",  # Arabic-Indic 3
        "\uff11",
        "\u00bd",
        "x\u202e",
    ],
)
def test_characters_that_a_reader_would_take_otherwise_are_refused(text):
    with pytest.raises(InputError, match="expected"):
        parse_term(text)
    with pytest.raises(InputError):
        parse_definition(f"f({text}) = 1")


def test_errors_cannot_drive_a_terminal():
    with pytest.raises(InputError) as error:
        parse_term("x + \x1b[2J")
    assert "\x1b" not in str(error.value)


def test_definitions_expand_without_capture():
    names = dict([parse_definition("f(x, y) = integral(x*t, t, 0, y)")])
    assert value(parse_term("f(t, x)", names), {"t": Fraction(5), "x": Fraction(2)}) == 10


@pytest.mark.parametrize("text", ["f(x) = y", "f(x, x) = x", "exp(x) = x", "f(e) = e", "f(x)", "2 = 3", "f(x) = f(x)"])
def test_bad_definitions(text):
    with pytest.raises(InputError):
        parse_definition(text)


def test_random_text_is_parsed_or_refused(rng, scale):
    words = [*"x1e(),+-*/^<", "0", "inf", "min(", "log(", "integral(", "piecewise(", ">=", "\ud800", "."]
    parsed = 0
    for _ in range(5000 * scale):
        with suppress(InputError):
            parsed += bool(parse_term("".join(rng.choices(words, k=rng.randrange(1, 8)))))
    assert parsed > 100 * scale
