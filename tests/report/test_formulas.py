import random
import re
from fractions import Fraction

import pytest

from verify import formula, load
from verify.kernel.logic.reader import Reader
from verify.kernel.logic.tokens import declarations
from verify.kernel.reals.parser import parse_term
from verify.report.blocks import Code, Math, spans
from verify.report.formulas.latex import latex
from verify.report.formulas.syntax import read_statement, read_term
from verify.report.formulas.typesetter import Typesetter
from verify.report.html.mathml import mathml


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 - 3/(4*e)", r"1 - \frac{3}{4 e}"),
        ("a - (b - c) + (-d)", "a - (b - c) + (-d)"),
        ("-x^2 < (-x)^2", r"-x^{2} \lt (-x)^{2}"),
        ("2*3 == 1e-6", r"2 \cdot 3 = 10^{-6}"),
        ("exp(-2*y)^2", "(e^{-2 y})^{2}"),
        ("abs(beta) * floor(x_1)", r"\lvert \beta\rvert \cdot \lfloor x_{1}\rfloor"),
        ("erf(step)", r"\mathrm{erf}(\mathrm{step})"),
        ("binomial(n, k) * factorial(k + 1)", r"\binom{n}{k} \cdot (k + 1)!"),
        ("sum(x[t] + 1, t, 1, inf) * b", r"\left( \sum_{t = 1}^{\infty} (x_{t} + 1) \right) \cdot b"),
        ("integral(1 + z, z, 0, 1)", r"\int_{0}^{1} (1 + z) \, \mathrm{d}z"),
    ],
)
def test_a_real_formula(text, expected):
    assert latex(read_term(text)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sum i < n. a * b + c", r"\sum_{i \lt n} a \cdot b + c"),
        ("(a * sum i < n. b) * c", r"\left( a \cdot \sum_{i \lt n} b \right) \cdot c"),
        ("E (j, k) ~ D. (a - b)", r"\mathbb{E}_{(j, k) \sim D} (a - b)"),
        ("(p -> q) -> r", r"(p \Rightarrow q) \Rightarrow r"),
        ("(forall x: real. p) and not q or r", r"((\forall x : \mathbb{R}.\ p) \land \lnot q) \lor r"),
        ("p and (q or r)", r"p \land (q \lor r)"),
        ("f(a, fun j, k. j)", r"f(a, j \mapsto k \mapsto j)"),
        ("j in {k | k != 0}", r"j \in \{k \mid k \ne 0\}"),
        ("u[x := z](t)", "u[x := z](t)"),
    ],
)
def test_a_term_of_a_theory(text, expected):
    assert latex(read_term(text, in_theory=True)) == expected


def arithmetic(chance, depth):
    if depth == 0:
        return chance.choice(["2", "3", "7"])
    a, b = (arithmetic(chance, chance.randrange(depth)) for _ in range(2))
    a, b = (chance.choice([text, f"({text})"]) for text in (a, b))
    return chance.choice([f"{a} + {b}", f"{a} - {b}", f"{a} * {b}", f"{a} / (1 + ({b})^2)", f"-{a}", f"({a})^2"])


def test_brackets_are_dropped_only_where_the_value_stays():
    chance = random.Random(0)
    for text in (arithmetic(chance, 5) for _ in range(400)):
        shown = re.sub(r"\\left|\\right", "", latex(read_term(text))).replace(r"\cdot", "*")
        shown = re.sub(r"(\d) (?=\()", r"\1*", shown).replace("^{2}", "**2").replace(r"\frac", "divide")
        shown = re.sub(r"\d", r"Fraction(\g<0>)", shown).replace("}{", ", ").replace("{", "(").replace("}", ")")
        value = eval(shown, {"Fraction": Fraction, "divide": lambda a, b: a / b})
        assert str(value) == str(parse_term(text).value), text


def bracketed(node):
    """The tree as text that can be read in only one way."""
    parts = [bracketed(arg) for arg in node.args]
    listed, first, rest = ", ".join(parts), "".join(parts[:1]), ", ".join(parts[1:])
    if node.op == "chain":
        text = first + "".join(f" {sign} {part}" for sign, part in zip(node.text.split(), parts[1:], strict=True))
        return text if node.args[0].op == "patterns" else f"({text})"
    forms = {"number": node.text, "name": node.text, "patterns": listed, "typed": f"{first}: {node.text}"}
    forms |= {"call": f"{first}({rest})", "index": f"{first}[{rest}]", ":=": f"{first} := {rest}"}
    forms |= {"tuple": f"({listed})", "list": f"[{listed}]", "set": f"{{{first} | {rest}}}"}
    forms |= {"minus": f"(-{first})", "not": f"(not {first})", "binder": f"({node.text} {first}. {rest})"}
    forms |= {word: f"({word} {first}. {rest})" for word in ("forall", "exists", "fun")}
    if node.op == "if":
        return "(if {} then {} else {})".format(*parts)
    return forms.get(node.op) or f"({first} {node.op} {rest})"


def test_every_statement_of_the_paper_is_typeset_as_the_kernel_reads_it():
    lemmas = load().shelf.lemmas.values()
    assert len(lemmas) > 100
    for lemma in lemmas:
        tree, end = read_statement(lemma.text), lemma.statement.reader
        text = " -> ".join(map(bracketed, (*tree.premises, tree.conclusion)))
        reader = Reader(next(declarations("again", text)), end.names, end.defaults)
        reader.local, reader.serial = dict(end.local), end.serial
        assert (reader.term(), reader.peek()) == (lemma.statement.body, ""), lemma.id
        for span in spans(Typesetter({}).statement(lemma.text)) if lemma.note.id else ():
            assert isinstance(span, str) or not re.search(r"[<>|&*$`]|\\\\|operatorname", span.latex), lemma.id
            assert isinstance(span, str) or not re.search(r"<code>|\\", mathml(span.latex)), lemma.id


def test_a_constant_is_shown_by_its_value_unless_something_hides_it():
    typeset = Typesetter({"ratio": "2/3"})
    assert typeset.term("ratio^2") == Math(r"\left( \frac{2}{3} \right)^{2}")
    assert spans(typeset.formula(formula("ratio > 0", let="ratio = 5")))[0] == Math(r"\mathrm{ratio} \gt 0")
    assert "frac" not in typeset.term("integral(ratio, ratio, 0, 1)").latex
    assert "frac" not in str(typeset.statement("lemma it(ratio: real): ratio = ratio"))
    assert "frac" not in str(typeset.statement("lemma it: forall ratio: real. ratio = ratio"))


def test_backticks_mark_a_constant_a_formula_or_code():
    found = spans(Typesetter({"ratio": "0.5"}).prose("`ratio`, `x <= 1`, `check --json`, `a/b` and *c*"))
    assert found == ["0.5, ", Math(r"x \le 1"), ", ", Code("check --json"), ", ", Code("a/b"), " and *c*"]


@pytest.mark.parametrize(
    "text", ["x`$", r"\href{a}{b}", "</script>", "a | b", "x # y", '"x"', "(" * 3000, "x+" * 3000, ""]
)
def test_what_is_no_formula_never_gets_into_maths(text):
    assert Typesetter({}).term(text) == Typesetter({}).term(text, in_theory=True) == Code(text)
