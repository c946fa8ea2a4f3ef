"""One picture of the numbered statements by status. Each tile names its status, so colour is never needed."""

from html import escape
from itertools import groupby

from verify.checks.results import ClaimResult
from verify.errors import printable
from verify.report import wording
from verify.report.pages.context import Context, status

FILE = "statements.svg"
_COLUMNS, _WIDTH, _HEIGHT, _GAP, _MARGIN, _TITLE = 9, 70, 42, 4, 10, 24
_KEYS = {"ours": ("†", "by our own argument"), "paper": ("§", "by the paper's argument")}


def is_repaired(context: Context, result: ClaimResult) -> bool:
    return any(entry.erratum.kind in wording.IN_A_STATEMENT for entry in context.errata_of(result))


def _text(x: int, y: int, text: str, style: str) -> str:
    return f'<text x="{x}" y="{y}" {style}>{escape(printable(text))}</text>'


def _tile(context: Context, result: ClaimResult, x: int, y: int) -> str:
    kind = (result.claim.title.partition(" ")[0]).replace("Theorem", "Thm")[:3]
    marks = "*" * is_repaired(context, result) + _KEYS.get(result.claim.proof_by or "", [""])[0]
    middle, fill = x + _WIDTH // 2, wording.FILLS[status(result)]
    return (
        f'<rect x="{x}" y="{y}" width="{_WIDTH}" height="{_HEIGHT}" rx="5" fill="{fill}"/>'
        + _text(middle, y + 18, f"{kind} {result.claim.number}", 'text-anchor="middle" font-size="14"')
        + _text(middle, y + 34, f"{status(result)} {marks}".strip(), 'text-anchor="middle" font-size="11"')
    )


def picture(context: Context) -> str:
    parts, y = [], _MARGIN
    for title, group in groupby(context.numbered, context.section):
        if context.library.paper.sections:
            parts.append(_text(_MARGIN, y + 17, title, 'font-size="14" font-weight="bold"'))
            y += _TITLE
        results = list(group)
        for index, result in enumerate(results):
            row, column = divmod(index, _COLUMNS)
            parts.append(_tile(context, result, _MARGIN + column * (_WIDTH + _GAP), y + row * (_HEIGHT + _GAP)))
        y += -(-len(results) // _COLUMNS) * (_HEIGHT + _GAP)
    keys = ["* as an erratum repairs it"] * any(is_repaired(context, result) for result in context.numbered)
    keys += [" ".join(key) for by, key in _KEYS.items() if any(r.claim.proof_by == by for r in context.numbered)]
    parts.append(_text(_MARGIN, y + 16, ";  ".join(keys), 'font-size="12"'))
    width, height = 2 * _MARGIN + _COLUMNS * (_WIDTH + _GAP) - _GAP, y + _TITLE + _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        f'font-family="sans-serif" fill="#1c2128">\n<rect width="{width}" height="{height}" fill="#fff"/>\n'
        + "".join(f"{part}\n" for part in parts)
        + "</svg>\n"
    )
