"""Verdicts on formulas. Values were worked out by hand or with mpmath; the labels are model-labelled."""

import json
import random
from collections import defaultdict

import mpmath
import pytest

TRUE = r"""
\frac 12 + \frac13 = \frac{5}{6}
{1 \over 2} = .5
{10 \choose 3} = \binom{10}{7} = \frac{10!}{3!\,7!} = 120
2^23^2 = 36
\sqrt{8} = 2\sqrt2
\sqrt[3]{27} = 3
\ln 6 = \ln 2 + \ln 3
\lfloor \log_2 1024 \rfloor = 10
\lceil \sqrt{10} \rceil = 4
\sin 30^\circ = \sin(\pi/6) = 1/2
\exp\{-1\} < 0.37
\max\{1,2\} = 2
{1+2} = 2{\left(1 + \frac12\right)} = 3 + \ln{1}
\left|\frac12 - 1\right| = 0.5
2\frac12 = 2\;1/2 = 2.5
100(1/1000) = .1
1 - \mathrm{e}^{-1} \approx \mathbf{0.632}
2/3 \approx 0.667
2/3 \approx 0.666
-2/3 = -0.66\ldots
\frac{1+\sqrt5}{2} = 1.618...
e^{-10} \approx 4.5\times 10^{-5}
100! \approx 9.33 \times 10^{157}
2^{10} \approx 1000
1/3 \approx 33\%
\frac{24,000}{84,000} \times 100 \approx 28.6\%
1\,000\,000 = 1{,}000{,}000 = 1,000,000 = 10^6
\frac{44{,}5 - 43{,}1}{43{,}1} \approx 0{,}032
2,5^2 = 6,25
1,414 < \sqrt2 < 1,415
0.1 + 0.2 = 0.3
0.499\ldots < 0.5
\left(1-\frac{1}{10^6}\right)^{10^6} < 1/e
e^{-2000} < 10^{-868}
1 \ne 1 + 10^{-400}
1e-5 < 0.0001
x \le 1/3 < 0.34
(1 - 1/e) \cdot \mathrm{OPT} \ge 0.63\,\mathrm{OPT}
10 &= 1+2 \\ &\quad + 3+4
10 &= 1+2 + \\ & + 3+4 \\[2pt] &\stackrel{(a)}{<} 11 \label{last} \tag{3}
1+1 &= 2 & 2+2 &= 4 \\ 3+3 &= 6 & 4+4 &= 8
x &= 1+1 \\ -2 &= -1-1
x &= 3+4 && \text{by Lemma 3} \\ &= 6+1
12 &= 2\left( 1 + 2 \right. \\ &\qquad \left. + 3 \right)
\begin{alignedat}{2} 1+1 &= 2 \end{alignedat}
2^2 = 4 ~~~ \frac12 + \frac12 = 1 \hspace{1cm} \frac13 \cdot 3 = 1
"""

FALSE = {
    r"e^{0.2} \times 0.8 < 0.97": "the left side is 0.977122; < 0.98 holds",
    r"e^{-y} \cdot e^{0.2} \cdot 0.8 < 0.97 e^{-y}": "without the common factor, the left side is 0.977122; < 0.98",
    r"S \le 0.665 < (0.44-1+\ln 2)/2": "the right side is 0.0665736; 0.0665 < the right side holds",
    r"(1-1/e)\,n \ge 0.64\,n": "0.632121; >= 0.63 holds",
    r"1 - 1/e \approx 0.652": r"0.632121; \approx 0.632 holds",
    r"\ln 2 = 0.6951\dots": r"\approx 0.6931 holds",
    r"\sqrt{2} \le 1.414": "1.41421; <= 1.415 holds",
    r"\pi \approx 3.1426": r"\approx 3.1416 holds",
    r"e^2 < 7": "7.38906; < 8 holds",
    r"7 \cdot 8 = 54": "the left side is 56; = 56 holds",
    r"2+2=5": "= 4 holds",
    r"0.25+0.5 = 0.76": "= 0.75 holds",
    r"\binom{52}{5} = 2,598,961": "= 2598960 holds",
    r"1/8 = 13.5\%": "= 12.5% holds",
    r"\frac12+\frac13 = \frac25": "the left side is 0.833333 and the right side is 0.4; > holds",
    r"\sqrt{10} = 3,19": r"\approx 3.16 holds",
    r"\log_2 8 = 4": "= 3 holds",
    r"2^{64} + 1 \le 2^{64}": "18446744073709551617",
    r"x &= 3+4 && \text{by Lemma 3} \\ &= 60+1": "< holds",
    r"3 < 2": "< 4 holds",
}

# Each is right as its author means it, and false or meaningless as plain arithmetic.
INNOCENT = r"""
$e = 6$, $2e = 12$, $e \le 3 \cdot 5 - 13$, $e^2 = e$, $e = 1.6 \times 10^{-19}$, $\frac{e^2}{4\pi} \approx 1/137$
$\pi(10) = 4$, $1-\pi = 0.3$, $0 < \pi < 1$, $\pi^2 = 2$, $f(1) = 2$, $\pi/2 = 90^\circ$
$3 \cdot 15 = 5 \pmod{40}$, $3 \cdot 15 = 5 \quad (\text{mod } 40)$, $3\cdot 15 = 5$ (mod 40)
$1+1=0$ and $3 \cdot 5 = 1$
In the field with 37 elements, $10 \cdot 4 = 3$.
$101+11=1000$, $10_2 = 2$, $|101| = 3$, $007 = 3$
Suppose that $2^{10} = 100$.
So $10 \le 3\cdot 5 - 6$, a contradiction.
We get \[ 10 \le 3\cdot 5 - 6. \] This is absurd.
Is $2^{10} > 10^4$?
If $x = 1$ and $2^{10} = 100$ then we set $2^5 = 30$.
The statement $2+2=5$ has a truth value, as does ``$2^5 = 64$''.
$1^3 0^2 = 11100$, $110 < 11$, $1/4 = 0\cdot25$, $4096 \approx 10^4$, $2 \cdot 10^9 = 2$B
$0 = 1$, $1 < 0$, $2 < 2$, $x=1 \implies 2\cdot 3 = 5$, $1 \stackrel{?}{=} 1+1$, $2 \not< 1+0$
$1 < 3 < 2$; in this order $2 < 1$
$\log 100 = 2$, $\log 9 = 2$, $\log 8 > 2.5$, $\lg 8 = 3$
$\sin 30 = 0.5$, $\sin^{-1} 1 = \pi/2$, $1/2\pi \approx 1.57$, $\ln 2/3 \approx -0.405$, $2\frac12 = 1$
$\left(\frac{2}{7}\right) = 1$, $(12)(23) = (123)$, $(4,6) = 2$, $[2.5]=2$, $\{2.5\} = 0.5$
$(3-\sqrt7) = (3+\sqrt7)$, $(2) = (3-\sqrt 7)^2$, $<2> = 2 \cdot 4$, $2 \times 3 \ne 3 \times 2$
$\binom12 + \binom34 = \binom46$, $\mathbf{3} \times \mathbf{3} = \mathbf{8}$, $5!! = 15$, $1 != 2$
$2=1+1,3=2+1$, $x = y + 0,5 \cdot 2 = 1$, $\sqrt{4} = -2, 2$, $6,77,841 - 6,00,000 = 77,841$
$2.3^2=18$, $2^10 = 1024$, $1.23(4) = 1.2+0.03$, $0.(3) = 1/3$, $1+2+\dots+10=55$
$3 \times 2000 \times 1000 = 6$ million, $1/4 = 25$\%, $5 \cdot 1000 = 5 \quad \text{km}$
$x$ + $2 = 5 - 1$ and log$2 = 0.3 + 0.001$
$7/2 = 3$, $2^{10} \approx 10^3$, $\pi \approx 22/7$, $0.48 \approx 1/2$, $0.999\ldots = 1$
$\frac{-6}{0.097} = -61.62$, $0.531 + 0.424 \approx 0.954$, $1/3 \approx 0.34$, $1 - 1/e \approx 0.63 > 0.63$
$1 - e^{-1.05} = 1 - 0.35$, $e^{-3} + 1 = 0.05 + 1$, $1 - 0.85^{10} = 1 - 0.1969$, $2/3 + 1 = 0.66 + 1$
$1/4 = 0.25\ (25\%)$, $3+4 = 7 \times 2 = 14$
One step of Newton's method gives $\sqrt{10} \approx 3.1667$.
$2x = 3x$, $2x \le x$, $\frac13 \log p \le 0.33 \log p$
$0^0=1$, $1/0 = 0$, $\sqrt{-1} = 1$, $10^{10^{10}} < 3$, $100000! < 2$, $\unknown 2 = 3$
\begin{align*} 21 &= (1+2) \\ &\quad (3+4) \end{align*}
\begin{multline*} x + 2 \\ - 3 = 4 \cdot 20 \end{multline*}
\begin{align*} 1+1 &= 2 & 20+20 &= 40 \\ &= 3-1 & &= 50-10 \end{align*}
\begin{align*} x &= 30+40 && (2^2=4) \\ &= 60+10 \end{align*}
"""


def display(formula):
    return rf"\begin{{align*}} {formula} \end{{align*}}"


@pytest.mark.parametrize("formula", TRUE.strip().splitlines())
def test_true_relations_hold(verdicts, formula):
    assert set(verdicts(display(formula))) == {"holds"}


@pytest.mark.parametrize(("formula", "reason"), FALSE.items())
def test_false_relations_fail_with_the_true_value(read, formula, reason):
    [failure] = read(display(formula)).failures
    assert reason in failure.reason


@pytest.mark.parametrize("text", INNOCENT.strip().splitlines())
def test_other_notations_raise_no_alarm(read, text):
    result = read(text)
    assert result.relations or result.with_variables
    assert not result.failures
    assert all(relation.reason for relation in result.relations)


@pytest.mark.parametrize(
    "formula",
    [
        r"\log 8 < 2.5",
        r"0.97\dots < 0.975",
        r"0.01\unknown < 1",
        r"1/0 = 1/0",
        r"2{-3} < 0",
        r"{1+2} \cdot 3 = 7",
        r"2{3} = 6",
        r"1/3 \approx 0.34",
    ],
)
def test_what_is_unsure_is_not_confirmed(verdicts, formula):
    assert verdicts(f"${formula}$") == ["skipped"]


def test_a_supposition_about_a_variable_still_asserts_the_numbers(verdicts):
    assert verdicts(r"It holds if $S \le 1/2 < 1/3$. If $n$ is large, then $2^5 = 64$.") == ["fails", "fails"]


@pytest.mark.parametrize(
    "lead_in",
    [
        "Taking $x = 0.2$, we get",
        "When $n = 5$, the bound is",
        "Let us note that",
        "The set has",
        "Assuming this gives",
    ],
)
def test_what_follows_from_a_supposition_is_asserted(verdicts, lead_in):
    assert verdicts(f"{lead_in} $2^5 = 64$.") == ["fails"]


def test_the_documents_decimal_mark_settles_commas(verdicts):
    assert verdicts(r"$x = 0.5$, $1,000 < 2^9 + 400$") == ["fails"]
    assert verdicts(r"$x = 0,25$, $3,170 \le \sqrt{10}$") == ["fails"]


def test_a_failure_is_on_the_line_of_its_sign_and_a_comment_silences_it(read):
    text = "\\begin{align}\n2^5\n&= 64 \\\\\n&< 3^3 % audit: ignore\n\\end{align}"
    assert [(r.line, r.verdict) for r in read(text).relations] == [(3, "fails"), (4, "skipped")]


def random_expression(rng, depth):
    if depth == 0:
        number = rng.randint(2, 40)
        return str(number), mpmath.mpf(number)
    (a, x), (b, y) = random_expression(rng, depth - 1), random_expression(rng, rng.randrange(depth))
    return rng.choice(
        [
            (rf"\left({a} + {b}\right)", x + y),
            (rf"{a} \cdot {b}", x * y),
            (rf"\frac{{{a}}}{{{b}}}", x / y),
            (rf"\sqrt{{{a} + {b}}}", mpmath.sqrt(x + y)),
            (rf"\ln\left(2 + {a}\right)", mpmath.log(2 + x)),
            (rf"e^{{-\frac{{1}}{{1 + {a}}}}}", mpmath.exp(-1 / (1 + x))),
        ]
    )


def test_verdicts_agree_with_mpmath_on_random_expressions(verdicts):
    rng, formulas = random.Random(6), []
    for _ in range(100):
        latex, value = random_expression(rng, 3)
        below, rounded, above = (f"{float(value) + shift:.4f}" for shift in (-0.0003, 0, 0.0003))
        formulas += [rf"${below} < {latex} \approx {rounded}$", rf"${latex} \ge {above}$", f"${latex} = {above}$"]
    assert verdicts("\n\n".join(formulas)) == ["holds", "holds", "fails", "fails"] * 100


def test_relations_from_real_documents(shared, read):
    documents = defaultdict(list)
    for line in (shared / "cases" / "latex-relations.jsonl").read_text().splitlines():
        case = json.loads(line)
        documents[case["document"]].append(case)
    confirmed = []
    for cases in documents.values():
        paragraphs = [f"{case.get('lead_in', '')} {display(case['latex'])}" for case in cases]
        relations = read(r"\newcommand{\paren}[1]{\left(#1\right)}" + "\n\n".join(paragraphs)).relations
        for index, case in enumerate(cases):
            found = {relation.verdict for relation in relations if relation.line == 2 * index + 1}
            assert ("fails" in found) == (case["expect"] == "fails"), case
            confirmed += [found == {"holds"}] * (case["expect"] == "holds")
    assert sum(confirmed) >= 0.9 * len(confirmed)
