"""One side of a relation as an exact term. Any symbol without a sure meaning is refused."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from itertools import accumulate

from verify.kernel.reals.intervals import Interval
from verify.kernel.reals.terms import PI, Term, apply, const, var
from verify.latex.reading.operations import (
    E,
    UnreadableError,
    binomial,
    factorial,
    floor,
    logarithm,
    natural,
    raised,
)
from verify.latex.reading.symbols import FUNCTIONS, TEXT, UNBRACED, Symbol, is_numeral

MAX_NESTING = 30
MAX_SYMBOLS = 2000
MAX_DIGITS = 1000
_BRACKETS = {"(": ")", "[": "]", "{": "}", "|": "|", "\\lfloor": "\\rfloor", "\\lceil": "\\rceil"}
_FUNCTIONS = tuple(f"\\{name}" for name in FUNCTIONS)
_FACTORS = ("(", "[", "{", "\\lfloor", "\\lceil", "e", "\\pi", "\\frac", "\\binom", "\\sqrt", *_FUNCTIONS)


class Reading(Enum):
    """A second meaning that authors give to a notation."""

    BASE_2 = "\\log is to base 2"
    BASE_10 = "\\log is to base 10"
    DEGREES = "angles are in degrees"
    DIVISOR = "a/bc is (a/b)c"
    WHOLE_DIVISOR = "all that follows a slash divides"
    ARGUMENT = "a function takes the whole product after it"
    INNER_POWER = "the power belongs to the function's argument"
    PRODUCT = "a whole number before a fraction multiplies it"
    PERCENT = "the percent sign is only a unit"
    EXPONENT = "e marks a power of ten"
    LONG_SUM = "a sum takes all the terms after it"


@dataclass
class Side:
    """A term, and what its notation showed. `box` bounds the variables that stand for rounded decimals."""

    term: Term = PI
    numerals: list[str] = field(default_factory=list)
    signs: set[str] = field(default_factory=set)
    readings: set[Reading] = field(default_factory=set)
    box: dict[str, Interval] = field(default_factory=dict)


def last_place(numeral: str) -> Fraction:
    return Fraction(1, 10 ** len(numeral.partition(".")[2]))


def significant_digits(numeral: str) -> int:
    return len(numeral.replace(".", "").lstrip("0"))


def parse_side(symbols: Sequence[Symbol], readings: frozenset[Reading] = frozenset(), *, blur: str = "") -> Side:
    """`blur` turns decimals into variables: those before "dots", also those "likely" rounded, or "all"."""
    if len(symbols) > MAX_SYMBOLS:
        raise UnreadableError(f"a side has more than {MAX_SYMBOLS} symbols")
    return Parser(symbols, readings, blur).side()


class Parser:
    def __init__(self, symbols: Sequence[Symbol], readings: frozenset[Reading], blur: str) -> None:
        self._symbols, self._readings, self._blur = symbols, readings, blur
        self._index = self._nesting = self._angles = 0
        self._side = Side()

    def side(self) -> Side:
        self._side.term = self._sum()
        if self._peek():
            raise self._refusal()
        return self._side

    def _peek(self, ahead: int = 0) -> str:
        return self._symbols[self._index + ahead].text if self._index + ahead < len(self._symbols) else ""

    def _accept(self, *texts: str) -> bool:
        found = all(self._peek(ahead) == text for ahead, text in enumerate(texts))
        self._index += len(texts) * found
        return found

    def _expect(self, text: str) -> None:
        if not self._accept(text):
            raise self._refusal()

    def _refusal(self) -> UnreadableError:
        text = self._peek()
        if text.startswith(TEXT):
            return UnreadableError(f"it holds the words '{text.removeprefix(TEXT)[:40]}'")
        if text == UNBRACED:
            return UnreadableError(f"it has {UNBRACED}")
        return UnreadableError(f"no sure meaning for {text.split()[-1][:40]} here" if text else "a side is incomplete")

    def _reads(self, reading: Reading) -> bool:
        self._side.readings.add(reading)
        return reading in self._readings

    def _sum(self) -> Term:
        terms = [self._product()]
        while self._peek() in ("+", "-"):
            terms.append(self._product())
        return apply("add", *terms)

    def _product(self) -> Term:
        term = self._signed(self._juxtaposed)
        while self._peek() in ("\\cdot", "/"):
            if self._accept("\\cdot"):
                term = term * self._signed(self._juxtaposed)
                continue
            self._expect("/")
            divisor = self._as_constant(lambda: self._signed(self._power))
            if self._starts_factor():
                rest = self._juxtaposed()
                term, divisor = (term * rest, divisor) if self._reads(Reading.DIVISOR) else (term, divisor * rest)
            while self._peek() == "\\cdot" and self._reads(Reading.WHOLE_DIVISOR):
                self._index += 1
                divisor = divisor * self._signed(self._juxtaposed)
            term = term / divisor
        return term

    def _signed(self, read: Callable[[], Term]) -> Term:
        if self._accept("-"):
            return -read()
        self._accept("+")
        return read()

    def _starts_factor(self) -> bool:
        if is_numeral(self._peek()):  # as in 2^3 5; two numerals side by side are no product
            return self._symbols[self._index - 1].text in ("}", ")", "]", "!")
        return self._peek() in _FACTORS

    def _juxtaposed(self) -> Term:
        factors = [self._power()]
        while self._starts_factor():
            factors.append(self._power())
        return apply("mul", *factors)

    def _as_constant(self, read: Callable[[], Term]) -> Term:
        """Read something in which e and pi are likely the constants: a divisor, a root or an angle."""
        start = self._index
        term = read()
        if any(symbol.text in ("e", "\\pi") for symbol in self._symbols[start : self._index]):
            self._side.signs.add("constant")
        return term

    def _power(self) -> Term:
        self._nesting += 1
        if self._nesting > MAX_NESTING:
            raise UnreadableError(f"it is nested more than {MAX_NESTING} levels deep")
        term = self._atom()
        if self._peek() == "!" and not self._symbols[self._index].spaced:  # `1 != 2` is no factorial
            self._index += 1
            term = factorial(term)
        if self._angles and self._accept("^", "{", "\\circ", "}"):
            term = term * PI / 180
        elif self._accept("^", "{", "+", "}") or self._accept("_", "{", "+", "}"):
            term = apply("max", term, 0)
        elif self._accept("^"):
            numerals = len(self._side.numerals)
            exponent = self._group()
            self._side.signs.add("power")
            if term is E and not (exponent.op == "const" and exponent.value in (0, 1, 2, 3, 4)):
                self._side.signs.add("constant")
            if exponent.op == "const" and exponent.value.q == 1:
                del self._side.numerals[numerals:]
            term = raised(term, exponent)
        if self._accept("\\%"):
            self._side.signs.add("percent")
            term = term if self._reads(Reading.PERCENT) else term / 100
        self._nesting -= 1
        return term

    def _group(self) -> Term:
        if self._peek() == "\\frac":  # as in x^\frac12
            return self._atom()
        self._expect("{")
        return self._bracket("{")

    def _atom(self) -> Term:
        text = self._peek()
        if not (is_numeral(text) or text in _FACTORS or text == "|"):
            raise self._refusal()
        self._index += 1
        if is_numeral(text):
            return self._number(text)
        if text == "{":
            return self._bare_group()
        if text in _BRACKETS:
            return self._bracket(text)
        if text in ("e", "\\pi"):
            if self._peek() in ("(", "["):
                raise UnreadableError(f"{text} may be a function here")
            self._side.signs.add(text)
            return E if text == "e" else PI
        if text == "\\frac":
            return self._group() / self._as_constant(self._group)
        if text == "\\binom":
            return binomial(self._group(), self._group())
        if text == "\\sqrt":
            degree = const(2)
            if self._accept("["):
                degree = self._sum()
                self._expect("]")
            return self._as_constant(self._group) ** (1 / degree)
        self._side.signs.add("function")
        return self._function(text[1:])

    def _number(self, text: str) -> Term:
        if len(text) > MAX_DIGITS or (text[0] == "0" and text[1:2].isdigit()):
            raise UnreadableError(f"{text[:20]} is a string of digits, or too long a number")
        self._side.numerals.append(text)
        value, dots = Fraction(text), "." in text and self._accept("\\dots")
        digits = significant_digits(text)
        # 0.25 and 1.5 are likely exact, as is 0.3.
        rounded = "." in text and (digits > 2 or (digits == 2 and text[-1] != "5"))
        if dots:
            self._side.signs.add("dots")
        term = const(value)
        if (dots and self._blur) or (rounded and self._blur == "likely") or ("." in text and self._blur == "all"):
            term = var(f"x{self._index}")
            ends = (value - last_place(text) / 2, value + last_place(text) / (1 if dots or self._blur == "all" else 2))
            self._side.box[term.name] = Interval(*(const(end).value for end in ends))
        ahead = [self._peek(i) for i in range(7)]
        sign = ahead[1] in ("+", "-")
        if ahead[0] == "e" and ahead[1 + sign].isdigit() and not self._symbols[self._index + 1].spaced:
            if text == "1" or "." in text or not sign or self._reads(Reading.EXPONENT):
                self._index += 2 + sign
                return term * const(10) ** int("".join(ahead[1 : 2 + sign])[:9])
        elif text.isdigit() and self._symbols[max(0, self._index - 2)].text != "/":
            return term + self._fraction_part(ahead)
        return term

    def _fraction_part(self, ahead: list[str]) -> Fraction:
        """What a mixed number adds to its whole part."""
        slashed = ahead[1] == "/"
        top, bottom = (ahead[0], ahead[2]) if slashed else (ahead[2], ahead[5])
        if not slashed and [*ahead[:2], *ahead[3:5], ahead[6]] != ["\\frac", "{", "}", "{", "}"]:
            return Fraction(0)
        if not (top + bottom).isdecimal() or not (top and bottom) or len(top + bottom) > 12 or int(top) >= int(bottom):
            return Fraction(0)
        if not slashed and (self._peek(7) == "^" or self._reads(Reading.PRODUCT)):
            return Fraction(0)
        self._index += 3 if slashed else 7
        return Fraction(int(top), int(bottom))

    def _bare_group(self) -> Term:
        """Braces are not printed, so `2{-3}` and `{1+2} \\cdot 3` do not show what their source groups."""
        start = self._index
        term = self._bracket("{")
        before = self._symbols[start - 2].text if start > 1 else ""
        inside = [symbol.text for symbol in self._symbols[start : self._index - 1]]
        if "\\over" in inside or "\\choose" in inside or before in _FUNCTIONS:
            return term
        joins = (is_numeral(before) and is_numeral(inside[0])) or (is_numeral(inside[-1]) and is_numeral(self._peek()))
        depths = accumulate((text in ("{", "(", "[")) - (text in ("}", ")", "]")) for text in inside)
        signed = any(text in ("+", "-") and depth == 0 for text, depth in zip(inside, depths, strict=True))
        if joins or (signed and (before not in ("", "{", "(") or self._peek() not in ("", "}", ")", "+", "-"))):
            raise UnreadableError("braces group it in a way that the printed formula does not show")
        return term

    def _bracket(self, opener: str) -> Term:
        start = self._index
        term = self._sum()
        if opener == "{" and self._accept("\\over"):
            term = term / self._as_constant(self._sum)
        elif opener == "{" and self._accept("\\choose"):
            term = binomial(term, self._sum())
        inside = "".join(
            "n" if s.text.isdigit() else s.text for s in self._symbols[start : min(self._index, start + 9)]
        )
        self._expect(_BRACKETS[opener])
        if opener in "|[" and self._index - start == 2:
            raise UnreadableError(f"{opener}n{_BRACKETS[opener]} may be a length, a class or a floor")
        if opener == "(" and inside == "n":
            self._side.signs.add("bracketed integer")
        elif opener in "([" and inside.replace("-", "") in ("n/n", "\\frac{n}{n}") and self._peek() != "^":
            self._side.signs.add("bracketed fraction")
        if opener in ("\\lfloor", "\\lceil"):
            return floor(term) if opener == "\\lfloor" else -floor(-term)
        return apply("abs", term) if opener == "|" else term

    def _function(self, name: str) -> Term:
        if name in ("min", "max"):
            return self._extremum(name)
        base = self._group() if name == "log" and self._accept("_") else None
        self._refuse_iterate()
        power = natural(self._group(), 100) if self._accept("^") else 1
        is_angle = name in ("sin", "cos", "tan")
        start = self._index
        self._angles += is_angle
        argument = self._as_constant(self._argument) if is_angle else self._argument()
        self._angles -= is_angle
        marked = any(symbol.text in ("\\circ", "\\pi") for symbol in self._symbols[start : self._index])
        if is_angle and not marked and self._reads(Reading.DEGREES):
            argument = argument * PI / 180
        if name in ("log", "lg") and base is None:
            self._side.signs.add("bare log")
            two, ten = self._reads(Reading.BASE_2), self._reads(Reading.BASE_10)
            base = const(2) if two else const(10) if ten else None
        if name == "tan":
            term = apply("sin", argument) / apply("cos", argument)
        elif name == "arctan":
            term = apply("atan", argument) * (180 / PI if self._reads(Reading.DEGREES) else 1)
        elif name in ("ln", "log", "lg"):
            term = apply("log", argument) if base is None else logarithm(argument, base)
        else:
            term = apply(name, argument)
        return term**power

    def _refuse_iterate(self) -> None:
        if self._peek() == "^" and self._peek(2) in ("(", "["):
            raise UnreadableError("a function has an exponent that may mean an iterate or a derivative")

    def _argument(self) -> Term:
        if self._accept("\\{"):
            term = self._sum()
            self._expect("\\}")
            return term
        if self._peek() in ("(", "["):
            signs = set(self._side.signs)
            term = self._atom()
            self._side.signs -= {"bracketed integer", "bracketed fraction"} - signs
            if self._peek() == "^" and self._reads(Reading.INNER_POWER):
                self._index += 1
                term = term ** self._group()
            return term
        term = self._power()
        while self._peek() in ("e", "\\pi") and not term.variables:
            term = term * self._power()
        continues = self._peek() in ("\\cdot", "/") or self._starts_factor()
        if continues and self._peek() not in _FUNCTIONS and self._reads(Reading.ARGUMENT):
            while self._peek() in ("\\cdot", "/") or self._starts_factor():
                if self._peek() in _FUNCTIONS or self._peek(self._peek() in ("\\cdot", "/")) in _FUNCTIONS:
                    break
                divides = self._accept("/")
                self._accept("\\cdot")
                term = term / self._power() if divides else term * self._power()
        return term

    def _extremum(self, name: str) -> Term:
        closer = "\\}" if self._accept("\\{") else ")" if self._accept("(") else ""
        if not closer:
            raise self._refusal()
        term = self._sum()
        self._expect(",")
        term = apply(name, term, self._sum())
        while self._accept(","):
            term = apply(name, term, self._sum())
        self._expect(closer)
        return term
