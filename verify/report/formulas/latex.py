r"""A tree as LaTeX that both GitHub and latex2mathml accept.

It holds none of `< > | & * $`, which Markdown or a table would take for their own, and no `\operatorname`, which
GitHub refuses. Names and numbers have passed the kernel's patterns, so no text of a user's gets in.
"""

import re
from collections.abc import Iterable

from verify.report.formulas.syntax import Node

_LOOSE, _ARROW, _OR, _AND, _NOT, _CHAIN, _CONS, _SUM, _BIG, _PRODUCT, _FRACTION, _POWER, _ATOM = range(13)
_INFIX = {  # the sign, its level, and the least levels of its two sides
    "->": (r"\Rightarrow", _ARROW, _OR, _ARROW),
    "<->": (r"\Leftrightarrow", _LOOSE, _OR, _OR),
    "or": (r"\lor", _OR, _NOT, _NOT),
    "and": (r"\land", _AND, _NOT, _AND),
    "::": ("::", _CONS, _SUM, _CONS),
    ":=": (":=", _LOOSE, _SUM, _SUM),
    "+": ("+", _SUM, _SUM, _BIG),
    "-": ("-", _SUM, _SUM, _BIG),
}
_RELATIONS = {"=": "=", "!=": r"\ne", "<": r"\lt", "<=": r"\le", ">": r"\gt", ">=": r"\ge", "in": r"\in", "~": r"\sim"}
_GREEK = "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|phi|chi|psi|omega"
_LETTER = re.compile(rf"([^\W\d_]|{_GREEK}|Gamma|Delta|Theta|Lambda|Phi|Psi|Omega)(\d*)((?:_\d+)*)")
_SYMBOLS = {"inf": r"\infty", "euler_gamma": r"\gamma_{\mathrm{E}}"}
_FUNCTIONS = {name: f"\\{name}" for name in ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "min", "max", "ln")}
_FUNCTIONS |= {"log": r"\ln", "atan": r"\arctan"}
_FENCES = {"abs": (r"\lvert", r"\rvert"), "floor": (r"\lfloor", r"\rfloor"), "ceil": (r"\lceil", r"\rceil")}
_OPERATORS = {"sum": r"\sum", "prod": r"\prod", "E": r"\mathbb{E}"}
_TYPES = {"nat": r"\mathbb{N}", "real": r"\mathbb{R}", "->": r"\to", "*": r"\times", "(": "(", ")": ")", ",": ","}
_TALL = re.compile(r"\\(frac|sum|prod|int|binom)[{_]")
_LONGEST_EXPONENT = 24


def latex(node: Node, least: int = _LOOSE) -> str:
    """In brackets, if it binds less tightly than `least`."""
    text, level = _with_level(node)
    return _fenced(text) if level < least else text


def name(text: str) -> str:
    if letter := _LETTER.fullmatch(text):
        symbol = f"\\{letter[1]}" if len(letter[1]) > 1 else letter[1]
        places = ",".join(re.findall(r"\d+", letter[3]))
        symbol = _upright(letter[1] + letter[2]) if letter[2] else symbol  # x1 and x_1 are two names
        return symbol + (f"_{{{places}}}" if places else "")
    return _SYMBOLS.get(text) or _upright(text)


def _upright(text: str) -> str:
    return r"\mathrm{" + re.sub(r"[^\w.']", "", text).replace("_", r"\_") + "}"


def _fenced(text: str, left: str = "(", right: str = ")") -> str:
    if _TALL.search(text):
        return rf"\left{left} {text} \right{right}"
    return f"{left}{' ' * left[-1].isalpha()}{text}{right}"


def _listed(nodes: Iterable[Node]) -> str:
    return ", ".join(map(latex, nodes))


def _number(text: str) -> tuple[str, int]:
    digits, _, exponent = text.lower().partition("e")
    if not exponent:
        return digits, _ATOM
    power = f"10^{{{int(exponent)}}}"
    return (power, _POWER) if digits == "1" else (rf"{digits} \cdot {power}", _PRODUCT)


def _product(left: Node, right: Node) -> tuple[str, int]:
    """A sum's sign reaches over the factors after it, so only the last factor may go without brackets."""
    first, level = _with_level(left)
    if _ends_open(left) or (level < _PRODUCT and left.op not in ("minus", "*")):
        first = _fenced(first)
    second = latex(right, _BIG)
    is_plain = re.fullmatch(r"-?[\d.]+", first) and not re.match(r"[\d.]|\\frac|\\mathrm", second)
    text = f"{first} {second}" if is_plain else rf"{first} \cdot {second}"
    return text, _SUM if text.startswith("-") else _BIG if _ends_open(right) else _PRODUCT


def _ends_open(node: Node) -> bool:
    """Whether a product ends in a sum, an expectation or the like."""
    if node.op in ("*", "minus"):
        return _ends_open(node.args[-1])
    return node.op == "binder" or (node.op == "call" and _is_fold(node.args[0], node.args[1:]))


def _is_fold(head: Node, args: tuple[Node, ...]) -> bool:
    return head.text in ("sum", "prod") and head.op == "name" and len(args) in (4, 5) and args[1].op == "name"


def _call(head: Node, args: tuple[Node, ...]) -> tuple[str, int]:
    function = head.text if head.op == "name" else ""
    if _is_fold(head, args):
        below = ", ".join([f"{latex(args[1])} = {latex(args[2])}", *map(latex, args[4:])])
        return f"{_OPERATORS[function]}_{{{below}}}^{{{latex(args[3])}}} {latex(args[0], _BIG)}", _BIG
    match function, args:
        case "integral", (body, variable, low, high):
            inside = rf"{latex(body, _PRODUCT)} \, \mathrm{{d}}{latex(variable)}"
            return rf"\int_{{{latex(low)}}}^{{{latex(high)}}} {inside}", _PRODUCT
        case "piecewise", (_, _, _):
            return _with_level(Node("if", args))
        case "sqrt", (arg,):
            return rf"\sqrt{{{latex(arg)}}}", _POWER
        case "binomial", (top, bottom):
            return rf"\binom{{{latex(top)}}}{{{latex(bottom)}}}", _ATOM
        case "factorial", (arg,):
            return f"{latex(arg, _ATOM)}!", _POWER
        case _, (arg,) if function in _FENCES:
            return _fenced(latex(arg), *_FENCES[function]), _ATOM
    inside = _listed(args)
    if function == "exp" and len(inside) <= _LONGEST_EXPONENT and not _TALL.search(inside):
        return f"e^{{{inside}}}", _POWER
    return (_FUNCTIONS.get(function) or latex(head, _ATOM)) + _fenced(inside), _ATOM


def _with_level(node: Node) -> tuple[str, int]:
    args = node.args
    if node.op in _INFIX:
        sign, level, left, right = _INFIX[node.op]
        right = _OR if node.op == args[1].op == "or" else right
        return f"{latex(args[0], left)} {sign} {latex(args[1], right)}", level
    match node.op:
        case "number":
            return _number(node.text)
        case "name":
            return name(node.text), _ATOM
        case "call":
            return _call(args[0], args[1:])
        case "*":
            return _product(*args)
        case "/":
            return rf"\frac{{{latex(args[0])}}}{{{latex(args[1])}}}", _FRACTION
        case "^":
            return f"{latex(args[0], _ATOM)}^{{{latex(args[1])}}}", _POWER
        case "minus":
            return f"-{latex(args[0], _BIG)}", _SUM
        case "not":
            return rf"\lnot {latex(args[0], _ATOM)}", _NOT
        case "chain":
            links = zip(node.text.split(), args[1:], strict=True)
            return latex(args[0], _CONS) + "".join(f" {_RELATIONS[r]} {latex(a, _CONS)}" for r, a in links), _CHAIN
        case "if":
            test, first, second = latex(args[0], _ARROW), latex(args[1], _ARROW), latex(args[2])
            return rf"\text{{if }} {test} \text{{ then }} {first} \text{{ else }} {second}", _LOOSE
        case "forall" | "exists":
            return rf"\{node.op} {latex(args[0])}.\ {latex(args[1])}", _LOOSE
        case "binder":
            return (
                f"{_OPERATORS.get(node.text) or _upright(node.text)}_{{{latex(args[0])}}} {latex(args[1], _BIG)}",
                _BIG,
            )
        case "fun":
            return r" \mapsto ".join(map(latex, (*args[0].args, args[1]))), _LOOSE
        case "set":
            return _fenced(rf"{latex(args[0])} \mid {latex(args[1])}", r"\{", r"\}"), _ATOM
        case "index" if args[1].op != ":=":
            base = latex(args[0])
            return (f"{{{base}}}" if "_{" in base else base) + f"_{{{_listed(args[1:])}}}", _ATOM
        case "index":
            return latex(args[0]) + _fenced(_listed(args[1:]), "[", "]"), _ATOM
        case "typed":
            return f"{latex(args[0])} : {' '.join(_TYPES.get(w) or _upright(w) for w in node.text.split())}", _ATOM
        case "patterns":
            return _listed(args), _ATOM
    return _fenced(_listed(args), *("[]" if node.op == "list" else "()")), _ATOM
