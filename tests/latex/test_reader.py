from pathlib import Path

import pytest

from verify.errors import InputError

WRONG = "$7 \\cdot 8 = 54$"


@pytest.mark.parametrize(
    "text",
    [
        "% WRONG",
        r"\verb|WRONG| \lstinline{WRONG}",
        "\\begin{verbatim}\nWRONG\n\\end{verbatim} \\begin{comment}WRONG\\end{comment}",
        r"\excludecomment{draft} \begin{draft} WRONG \end{draft}",
        r"\iffalse \ifx\a\b x \else y \fi $a \iff b$ WRONG \fi",
        r"\iftrue x \else WRONG \fi",
        "\\if0\nWRONG\n\\fi",
        r"\newif\iffull \fullfalse \iffull WRONG \fi",
        r"\newif\iffull \newcommand{\full}[1]{\iffull #1\fi} \full{WRONG}",
        r"\def\full{0} \ifnum\full=1 WRONG \fi \ifdefined\draft WRONG \fi",
        r"\newtoggle{long} \iftoggle{long}{WRONG}{}",
        r"\newcommand{\hide}[1]{} \hide{WRONG} \newcommand{\unused}{WRONG} \sout{WRONG}",
    ],
)
def test_text_that_is_not_printed_is_not_checked(verdicts, text):
    assert verdicts(text.replace("WRONG", WRONG) + "\n\n$1+1=2$") == ["holds"]


@pytest.mark.parametrize(
    "text",
    [
        r"50\% and \$5: WRONG",
        r"\url{http://a.b/c%20d} \verb|%| WRONG",
        r"\iffalse x \else WRONG \fi",
        r"\newif\iffull \fulltrue \iffull WRONG \fi",
        r"\documentclass{acmart} \begin{abstract} WRONG \end{abstract} \begin{document} \end{document} WRONG",
        "An open $x and { \\end{itemize} } }\n\nWRONG \\begin{align} x",
        r"\(7 \cdot 8 = 54\)",
        r"$$7 \cdot 8 = 54$$",
        r"\def\be{\begin{equation}} \def\ee{\end{equation}} \be 7 \cdot 8 = 54 \ee",
        r"\newenvironment{sums}{\[}{\]} \begin{sums} 7 \cdot 8 = 54 \end{sums}",
    ],
)
def test_printed_text_is_checked(verdicts, text):
    assert verdicts(text.replace("WRONG", WRONG)) == ["fails"]


@pytest.mark.parametrize(
    "text",
    [
        r"\newcommand*\ratio{0.63} $1 - 1/e > \ratio$",
        r"\newcommand{\power}[2][2]{#2^{#1}} $\power{3} + \power[3]{2} = 17$",
        r"\def\half#1/#2;{\frac{#1}{#2}} $\half 1+1/4; = 0.5$",
        r"\DeclarePairedDelimiter\floor{\lfloor}{\rfloor} $\floor*{7/2} + \floor[\big]{5/2} = 5$",
        r"\NewDocumentCommand{\twice}{m}{2 \cdot #1} $\twice{4} = 8$",
        r"\let\oldln\ln \renewcommand{\ln}{\oldln} $\ln 1 = 0$",
        r"\let\oldleft\left \renewcommand{\left}{\mathopen{}\mathclose\bgroup\oldleft} $2\left(1+1\right) = 4$",
        r"\def\n{2} {\def\n{3}} \providecommand{\n}{4} $\n + 1 = 3$",
        r"\def\each#1{\ifx#1\relax\else\expandafter\each\fi} \each ab\relax $1 + 1 = 2$",
    ],
)
def test_macros(verdicts, text):
    assert verdicts(text) == ["holds"]


def test_inputs_packages_and_classes_are_read_with_their_own_lines(read):
    files = {
        "house.cls": r"\LoadClass{article} \RequirePackage{notation} \newtheorem{fact}{Fact}",
        "notation.sty": r"\newcommand{\ratio}{0.64} \def\@private{$1+1=3$} $2+2=5$",
        "parts/one.tex": "\n\\input parts/two \n\\begin{fact}\\end{fact}",
        "parts/two.tex": "\n\n$1-1/e > \\ratio$\n\\endinput\n$2+2=5$",
    }
    result = read(r"\documentclass{house}\begin{document}\include{parts/one}\end{document}", files)
    assert [(Path(r.file).name, r.line, r.verdict) for r in result.relations] == [("two.tex", 3, "fails")]
    assert [(Path(s.file).name, s.line) for s in result.statements] == [("one.tex", 3)]


def test_a_subfile_does_not_end_the_paper(verdicts):
    part = r"\documentclass[main]{subfiles}\begin{document}$1+1=2$\end{document}"
    main = rf"\documentclass{{article}}\begin{{document}}\subfile{{part}} {WRONG}\end{{document}}"
    assert verdicts(main, {"part.tex": part}) == ["holds", "fails"]


def test_a_missing_input_is_a_warning(read):
    result = read("\n\\input{absent}\n$1+1=2$")
    assert [(w.line, "absent" in w.message) for w in result.warnings] == [(2, True)]
    assert result.coverage["holds"] == 1


def test_an_empty_file_is_not_passed_in_silence(read):
    assert "no formula" in read("").warnings[0].message


def test_only_tex_sources_are_read(read, tmp_path):
    (tmp_path / "link.tex").symlink_to(tmp_path / "notes.txt")
    result = read(
        rf"$x$ \input{{notes.txt}} \input{{link}} \input{{{tmp_path}/b}}", {"notes.txt": WRONG, "b.tex": WRONG}
    )
    assert (len(result.warnings), result.relations) == (3, ())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"\iffalse x", r"has no \fi"),
        ("$1 + 1\n\n", "never closed"),
        (r"\ifpdf x \else $y$ \fi", "cannot evaluate"),
        ("$" + "{" * 500 + "1" + "}" * 500 + " = 1$", "past the limit"),
    ],
)
def test_text_that_goes_unread_is_reported(read, text, message):
    [warning] = read("$x$ " + text).warnings
    assert message in warning.message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"\input{other}", r"cycle: .*main.tex -> .*other.tex -> .*main.tex"),
        (r"\newcommand{\a}{1 + \b}\newcommand{\b}{\a} $\a = 1$", r"main.tex:1: the macro \\[ab] is recursive"),
        (r"\newenvironment{a}{\begin{a}}{} \begin{a}", "recursive"),
        (r"\def\a#1{\a{#1#1#1#1#1#1#1#1}} \a x", "recursive"),
    ],
)
def test_endless_sources_are_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text, {"other.tex": r"\input{main}"})
