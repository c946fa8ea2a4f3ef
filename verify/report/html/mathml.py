"""LaTeX as MathML that is safe to put in a page, whoever wrote the LaTeX.

latex2mathml passes text and attributes through unescaped, so its tree is written out here, with known parts only.
"""

import re
from functools import lru_cache
from html import unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

from verify.errors import printable

MAX_CHARACTERS = 20_000
_TOKENS = {"mi", "mn", "mo", "mtext"}
_LAYOUTS = {"mfrac", "mover", "mpadded", "mphantom", "mroot", "mrow", "mspace", "msqrt", "mstyle", "msub", "msubsup"}
_LAYOUTS |= {"msup", "mtable", "mtd", "mtr", "munder", "munderover"}
_ATTRIBUTES = {"accent", "columnalign", "displaystyle", "form", "largeop", "linethickness", "lspace", "mathvariant"}
_ATTRIBUTES |= {"maxsize", "minsize", "movablelimits", "rspace", "scriptlevel", "stretchy", "width"}
_MACRO = re.compile(r"\\(?:[gex]?def|let|(?:re)?new(?:command|environment)|DeclareMathOperator)(?![A-Za-z])")
_UPRIGHT = {"mathvariant": "normal"}


def _text(element: Element) -> str:
    text = re.sub(r"&#x[0-9A-Fa-f]{1,6};", lambda match: unescape(match[0]), element.text or "")
    return "".join(character if character.isspace() else printable(character) for character in text)


def _is_word(element: Element) -> bool:
    letters = (child.tag in ("mi", "mn") and child.attrib == _UPRIGHT for child in element)
    return element.tag == "mrow" and len(element) > 1 and all(letters)


def _written(element: Element) -> str:
    if _is_word(element):  # one element, so that a browser can find it and read it aloud
        return f"<mi>{escape(''.join(map(_text, element)))}</mi>"
    tag = element.tag if element.tag in _TOKENS | _LAYOUTS else "mrow"
    attributes = "".join(
        f' {name}="{value}"'
        for name, value in element.attrib.items()
        if name in _ATTRIBUTES and re.fullmatch(r"[a-z0-9. -]{1,20}", value)
    )
    return f"<{tag}{attributes}>{escape(_text(element))}{''.join(map(_written, element))}</{tag}>"


@lru_cache(maxsize=1 << 12)
def mathml(latex: str, *, block: bool = False) -> Markup:
    """A `math` element. LaTeX that is too long, defines macros or cannot be read is shown as code instead."""
    source = Markup("<code>{}</code>").format(printable(" ".join(latex.split())))
    if len(latex) > MAX_CHARACTERS or _MACRO.search(latex):
        return source
    try:
        body = "".join(map(_written, convert_to_element(latex, display="block" if block else "inline")))
    except Exception:  # the library's errors have no common class
        return source
    return Markup(f'<math display="block">{body}</math>' if block else f"<math>{body}</math>")
