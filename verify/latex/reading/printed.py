"""A side that is one printed number, such as `-0.97`, `3.55 \\times 10^{-15}` or `12.5\\%`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from verify.latex.reading.expressions import last_place
from verify.latex.reading.symbols import Symbol

_PRINTED = re.compile(
    r"(?:\{ )*(?P<sign>[-+] )?(?:\{ )*(?P<digits>[\d.]+) (?:\} )*(?P<dots>\\dots )?"
    r"(?:\\cdot 10 \^ \{ (?P<power>(?:[-+] )?\d{1,4}) \} |e (?P<short>(?:[-+] )?\d{1,3}) )?(?P<percent>\\% )?(?:\} )*"
)


@dataclass(frozen=True)
class Printed:
    """`unit` is the worth of the last printed digit. `scale` is the power of ten or the percent after the digits."""

    value: Fraction
    unit: Fraction
    digits: str
    scale: Fraction
    suffix: str
    dots: bool

    @property
    def is_integer(self) -> bool:
        return self.digits.isdigit() and not self.suffix

    def spell(self, units: int) -> str:
        """The number that is `units` of the last place, in the same form."""
        places = len(self.digits.partition(".")[2])
        text = str(abs(units)).rjust(places + 1, "0")
        return "-" * (units < 0) + (f"{text[:-places]}.{text[-places:]}" if places else text) + self.suffix


def printed_number(symbols: Sequence[Symbol]) -> Printed | None:
    match = _PRINTED.fullmatch("".join(symbol.text + " " for symbol in symbols))
    if not match or (match["short"] and any(symbol.spaced for symbol in symbols[-2:])):
        return None
    power = int((match["power"] or match["short"] or "0").replace(" ", ""))
    scale = Fraction(10) ** power / (100 if match["percent"] else 1)
    value = Fraction(match["digits"]) * scale * (-1 if match["sign"] == "- " else 1)
    suffix = f"e{power}" * bool(power) + "%" * bool(match["percent"])
    return Printed(value, last_place(match["digits"]) * scale, match["digits"], scale, suffix, bool(match["dots"]))
