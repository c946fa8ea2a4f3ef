"""The expected numbers follow from LaTeX's rules for counters, worked out by hand."""

import csv

import pytest

from verify.latex import audit

SHARED = r"\newtheorem{thm}{Theorem}[section] \newtheorem{lem}[thm]{Lemma}"
CASES = [
    ("article", r"\newtheorem{thm}{Theorem} \newtheorem{lem}{Lemma}", r"T L \section{a} T", "1 1 2"),
    (
        "article",
        SHARED,
        r"T \section{a} T L \section*{b} L \section{c} T \appendix \section{d} L",
        "0.1 1.1 1.2 1.3 2.1 A.1",
    ),
    ("book", SHARED, r"\frontmatter \chapter{a} \mainmatter \chapter{b} \section{c} T \chapter{d} L", "1.1.1 2.0.1"),
    ("IEEEtran", SHARED, r"\section{a} \section{b} T", "II.1"),
    ("article", SHARED + r"\titleformat{\section}{}{}{}{} \pretocmd{\appendix}{}{}{}", r"\section{a} T", "1.1"),
    ("article", r"\newtheorem{thm}{Theorem} \newtheorem{lem}{Lemma}[thm]", "T L L T L", "1 1.1 1.2 2 2.1"),
    ("article", r"\newtheorem{thm}{Theorem} \newtheorem*{lem}{Lemma}", "T L T", "1 2"),
    ("article", r"\newtheorem{thm}{Theorem} \numberwithin{thm}{subsection}", r"\section{a}\subsection{b} T", "1.1.1"),
    ("article", r"\newtheorem{thm}{Theorem} \renewcommand\thethm{\Alph{thm}}", r"T \setcounter{thm}{3} T", "A D"),
    ("article", SHARED, r"\section{a} T {\def\thethm{1.1$'$} T} \addtocounter{thm}{-1} T", "1.1 1.1' 1.2"),
    (
        "article",
        SHARED + r"\newaliascnt{c}{thm} \newtheorem{cor}[c]{C}",
        r"\section{a} T \begin{cor}\end{cor}",
        "1.1 1.2",
    ),
    (
        "article",
        r"\declaretheorem[name=Theorem, numberwithin=section]{thm} \declaretheorem{lem}[sibling=thm]",
        r"\section{a} T L \begin{restatable}[Main]{thm}{main} x \end{restatable} \main*",
        "1.1 1.2 1.3",
    ),
    (
        "amsart",
        r"\numberwithin{equation}{section} \newtheorem{thm}[equation]{Theorem}",
        r"\section{a} \begin{equation}x\end{equation} T \begin{align}\substack{a\\b} \\ c \notag \\ d\end{align} T",
        "1.2 1.5",
    ),
    ("llncs", "", r"\begin{theorem}\end{theorem} \begin{lemma}\end{lemma}", "1 1"),
    ("lipics-v2021", "", r"\begin{theorem}\end{theorem} \begin{lemma}\end{lemma}", "1 2"),
    (
        "article",
        SHARED + r"\newenvironment{key}{\begin{lem}}{\end{lem}}",
        r"\section{a} \begin{key}\end{key} T",
        "1.1 1.2",
    ),
]


@pytest.mark.parametrize(("document_class", "preamble", "body", "numbers"), CASES)
def test_numbers(read, document_class, preamble, body, numbers):
    short = {"T": r"\begin{thm}\end{thm}", "T}": r"\begin{thm}\end{thm}}", "L": r"\begin{lem}\end{lem}"}
    body = " ".join(short.get(word, word) for word in body.split())
    result = read(rf"\documentclass{{{document_class}}} {preamble} \begin{{document}} {body} \end{{document}}")
    assert [statement.number for statement in result.statements] == numbers.split()


def test_a_label_belongs_to_the_statement_only_if_nothing_inside_is_numbered_by_it(read):
    body = r"""\begin{thm} \begin{equation} \label{eq} \end{equation} \end{thm} \label{after}
        \begin{lem}[A] \begin{enumerate} \label{item} \end{enumerate} \label{lem:a_b} \label{second} \end{lem}"""
    found = [(s.kind, s.label, s.line) for s in read(SHARED + body).statements]
    assert found == [("theorem", None, 1), ("lemma", "lem:a_b", 2)]


def test_the_socs_paper(shared):
    result = audit(shared / "paper" / "socs.tex")
    rows = list(csv.reader((shared / "paper" / "statements.tsv").read_text().splitlines(), delimiter="\t"))
    assert [[s.kind, s.number, s.label or "", str(s.line)] for s in result.statements] == rows[1:]
    assert [failure.line for failure in result.failures] == [2925, 3586, 3698, 3785, 3902, 3919, 3920]
    assert result.coverage["checked"] >= 90
