"""The page of an audit: the relations typeset, each in its sentence, by verdict."""

import re
from collections import Counter

from verify.latex import Audit
from verify.report.html.page import render_page
from verify.report.ties import Ties

_GROUPS = (
    ("fails", "Fails", "Each is false at the point shown, which meets every condition that was read."),
    ("doubtful", "Doubtful", "Each is false at the point shown, but a condition that was not read may exclude it."),
    (
        "holds",
        "Holds",
        "The kernel confirmed each on the range shown. Whether that range is the right one is yours to judge.",
    ),
    ("skipped", "Skipped", "These are between numbers, and have no sure meaning."),
)
_MOST_UNCHECKED = 2000
_LAYOUT = re.compile(r"\\(nonumber|notag|qedhere|enspace|displaybreak|allowbreak)\b|\\tag\*?\{[^{}]*\}")
_ROW_MARKS = re.compile(r"\\\\(\[[^]]{0,20}\])?|(?<!\\)&")


def _typesettable(latex: str) -> str:
    """One line of LaTeX, out of a piece of a display that may span rows."""
    latex = _LAYOUT.sub("", re.sub(r"\\(begin|end) (aligned|split|gathered)\b", "", latex))
    latex, environments = re.subn(r"\\(begin|end) ([a-zA-Z]*?(?:cases|matrix|array))", r"\\\1{\2}", latex)
    latex = re.sub(
        r"\\[ns]?(?:ice)?frac\b|\\nicefrac\b", r"\\frac", latex if environments else _ROW_MARKS.sub(" ", latex)
    )
    if latex.count("\\left") != latex.count("\\right"):
        latex = re.sub(r"\\(left|right)\b\.?", "", latex)
    return re.sub(r"\\[bB]igg?[lrm]?\b", "", latex)


def audit_page(audit: Audit, name: str, ties: Ties | None = None) -> str:
    groups = [(*group, [r for r in audit.relations if r.verdict == group[0]]) for group in _GROUPS]
    return render_page(
        "audit.html.jinja",
        f"Audit of {name}",
        styles=["audit.css"],
        audit=audit,
        summary=[*audit.summary(hint=False).splitlines(), *([ties.summary()] if ties else [])],
        ties=list(ties.messages()) if ties else [],
        groups=[group for group in groups if group[-1]],
        reasons=Counter(relation.reason for relation in audit.unchecked).most_common(5),
        unchecked=audit.unchecked[:_MOST_UNCHECKED],
        typesettable=_typesettable,
    )
