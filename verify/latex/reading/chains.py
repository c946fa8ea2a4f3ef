"""Cutting a formula into links: two sides and the relation between them, across rows and columns."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, takewhile

from verify.latex.reading.symbols import TEXT, Symbol, is_numeral

CHECKED = ("=", "<", ">", "<=", ">=", "!=", "\\approx")
_OTHER_RELATION = re.compile(
    r"\\(equiv|sim|cong|ll|gg|lesssim|gtrsim|asymp|propto|coloneqq?|eqqcolon|triangleq|to|(long)?rightarrow|mapsto"
    r"|n(leq|geq|less|gtr)|(less|gtr)approx|not)"
)
_OPERATORS = ("+", "-", "\\cdot", "/", "\\pm")
OPENERS = ("{", "(", "[", "\\{", "\\langle", "\\lfloor", "\\lceil")
CLOSERS = ("}", ")", "]", "\\}", "\\rangle", "\\rfloor", "\\rceil")
_NEARBY_SIDES = 5
_GAPS = ("&", "\\quad", "\\\\")
_PUNCTUATION = re.compile(
    r"[,;.]|\{,\}|\\(implies|iff|(Long)?([rR]ight|[lL]eft(right)?)arrow|land|wedge|therefore|qed)"
)
_CONNECTIVE = re.compile(
    r"\W*(and|so|if|for|since|where|when|then|thus|hence|with|because|by|as|but|i\.e|et|und|donc"
    r"|whenever|provided|valid|holds|which|such that|s\.t|subject to|otherwise|or|on|using|unless|iff)\b.*"
    r"|\(.*(\s|[a-z]{3}).*\)\W*|\W*|\$.*\$\W*",
    re.IGNORECASE,
)
_ROWS = re.compile(r"\\(begin|end) (aligned|alignedat|split|gathered|multlined)")


@dataclass(frozen=True)
class Link:
    """One relation of a chain. `previous` and `following` are the chain's relations on either side, or ""."""

    left: tuple[Symbol, ...]
    relation: Symbol
    right: tuple[Symbol, ...]
    previous: str
    following: str
    chain: tuple[tuple[Symbol, ...], ...]  # the sides of its chain, up to a few on either hand
    loose_end: bool  # something beside it, without a relation of its own, may belong to one of its sides
    cut_numeral: bool  # it ends at a comma between two digits


@dataclass
class Chain:
    sides: list[list[Symbol]] = field(default_factory=lambda: [[]])
    relations: list[Symbol] = field(default_factory=list)
    opened_by: str = ""  # the separator before it
    links: list[Link] = field(default_factory=list)


def is_relation(text: str) -> bool:
    return text in CHECKED or bool(_OTHER_RELATION.fullmatch(text))


def links(symbols: Sequence[Symbol]) -> Iterator[Link]:
    return (link for chain in linked_chains(symbols) for link in chain.links)


def linked_chains(symbols: Sequence[Symbol]) -> list[Chain]:
    chains = [
        chain
        for chain in _chains(_remarks_last(_without_rows(symbols)))
        if chain.sides != [[]] or chain.opened_by == "words"
    ]
    for before, chain, after in zip([None, *chains], chains, [*chains[1:], None], strict=False):
        sides = tuple(map(tuple, chain.sides))
        names = ["", *(relation.text for relation in chain.relations), ""]
        if not sides[0] and names[1] == "<" and ">" in names:
            continue  # angle brackets typed as < and >
        for index, (left, right) in enumerate(pairwise(sides)):
            first, last = index == 0, index == len(sides) - 2
            if left and right and names[index + 1] in CHECKED and names[index] != "\\not":
                link = Link(
                    left,
                    chain.relations[index],
                    right,
                    names[index],
                    names[index + 2],
                    sides[max(0, index - _NEARBY_SIDES) : index + 2 + _NEARBY_SIDES],
                    loose_end=(first and _is_loose(before, chain, before)) or (last and _is_loose(chain, after, after)),
                    cut_numeral=(first and chain.opened_by == "digits")
                    or (last and after is not None and after.opened_by == "digits"),
                )
                chain.links.append(link)
    return chains


def is_bracketed_range(side: Sequence[Symbol]) -> bool:
    texts = [symbol.text for symbol in side]
    return texts[:1] == ["("] and texts[-1] == ")" and not {"<", "<=", ">", ">=", "\\in"}.isdisjoint(texts)


def _is_loose(first: Chain | None, second: Chain | None, neighbour: Chain | None) -> bool:
    """Whether two neighbouring chains might be one."""
    if first is None or second is None or neighbour is None or second.opened_by == "words":
        return False
    if first.sides == [[]]:
        return False
    if not first.sides[-1] or first.sides[-1][-1].text in _OPERATORS:
        return True
    starts_with_sign = bool(second.sides[0]) and second.sides[0][0].text in _OPERATORS and second.opened_by == "gap"
    is_range = any(symbol.text == "\\in" for symbol in neighbour.sides[0]) or is_bracketed_range(neighbour.sides[0])
    is_remark = neighbour is second and re.fullmatch(r"\(\\text [^\\]*\)", "".join(s.text for s in second.sides[0]))
    return starts_with_sign or not (neighbour.relations or is_range or is_remark)


def _without_rows(symbols: Sequence[Symbol]) -> list[Symbol]:
    """Drop the ends of environments that only lay out rows; an array does so if it is the whole formula."""
    kept = [symbol for symbol in symbols if not _ROWS.fullmatch(symbol.text)]
    texts = [symbol.text for symbol in kept]
    if texts[:1] == ["\\begin array"] and "\\end array" in texts[-2:] and texts.count("\\end array") == 1:
        return [symbol for symbol in kept[1:] if symbol.text != "\\end array"]
    return kept


def _remarks_last(symbols: list[Symbol]) -> list[Symbol]:
    """Take out a remark that interrupts a chain, as `&& (\\text{as } x < 1)` does. Its formulas follow the chain."""
    kept: list[Symbol] = []
    moved: list[Symbol] = []
    remark = None
    for index, symbol in enumerate(symbols):
        text, last = symbol.text, kept[-1].text if kept else ""
        ahead = [item.text for item in symbols[index + 1 : index + 6] if item.text not in ("&", "\\quad")] or [""]
        if text.startswith(TEXT) and last == "\\\\" and " " in text.removeprefix(TEXT) and is_relation(ahead[0]):
            continue  # \intertext
        if text == "\\\\":
            if remark is not None and is_relation(ahead[0]):
                pause, words = symbol._replace(text=f"{TEXT}and"), [s for s in kept[remark:] if s.text not in _GAPS]
                words = words[1:-1] if words[0].text in "([" and words[-1].text in ")]" else words
                moved += [pause, *(pause if s.text.startswith((TEXT, "\\because")) else s for s in words)]
                del kept[remark:]
            remark = None
        elif remark is None and text in _GAPS and last not in ("", *_GAPS, *_OPERATORS) and not is_relation(last):
            first = next((item for item in ahead if item not in ("(", "[")), "")
            is_set_off = text == "&" or first != ahead[0] or re.search(r"[ (]", first.removeprefix(TEXT))
            if (first.startswith((TEXT, "\\because")) and is_set_off) or is_bracketed_range(_row(symbols, index)):
                remark = len(kept)
        kept.append(symbol)
    return kept + moved


def _row(symbols: list[Symbol], start: int) -> list[Symbol]:
    row = takewhile(lambda symbol: symbol.text != "\\\\", symbols[start : start + 60])
    return [symbol for symbol in row if symbol.text not in _GAPS]


def _chains(symbols: list[Symbol]) -> list[Chain]:
    chains = [Chain()]
    depth = index = row = 0  # `row` is the index of the chain in which the current row began
    columns = False
    while index < len(symbols):
        symbol, chain = symbols[index], chains[-1]
        text = symbol.text
        index += 1
        if text in _GAPS:
            start = index - 1
            while index < len(symbols) and symbols[index].text in _GAPS:
                index += 1
            gaps = [gap.text for gap in symbols[start:index]]
            if depth:
                if not any(item.text in _OPERATORS for item in (symbols[start - 1], *symbols[index : index + 1])):
                    chain.sides[-1].append(symbol)
                continue
            # With several chains side by side, it is unclear which of them a later row carries on.
            shared_row = "\\\\" in gaps and len(chains) - 1 > row and any(c.relations for c in chains[row:-1])
            columns = columns or shared_row
            if shared_row or (columns and gaps[-2:] == ["&", "&"]) or not _continues(chain, gaps, symbols, index):
                chains.append(Chain(opened_by="gap"))
            row = len(chains) - 1 if "\\\\" in gaps else row
        elif depth == 0 and is_relation(text):
            chain.relations.append(symbol)
            chain.sides.append([])
        elif depth == 0 and _PUNCTUATION.fullmatch(text):
            around = [item for item in symbols[max(0, index - 2) : index + 1] if is_numeral(item.text)]
            tight = len(around) == 2 and not around[1].spaced and not symbol.spaced
            chains.append(Chain(opened_by="digits" if tight else "mark"))
        elif depth == 0 and _is_connective(text):
            chains.append(Chain(opened_by="words"))
        else:
            chain.sides[-1].append(symbol)
            depth += text in OPENERS or text.startswith("\\begin ")
            depth -= depth > 0 and (text in CLOSERS or text.startswith("\\end "))
    return chains


def _is_connective(text: str) -> bool:
    is_phrase = text.startswith(TEXT) and _CONNECTIVE.fullmatch(text.removeprefix(TEXT))
    return bool(is_phrase) or text in ("\\forall", "\\exists")


def _continues(chain: Chain, gaps: list[str], symbols: list[Symbol], index: int) -> bool:
    """Whether the chain goes on at `index`, after a run of column marks, wide spaces and row ends."""
    side = chain.sides[-1]
    if index == len(symbols) or not side:
        return True
    following = symbols[index].text
    if side[-1].text in _OPERATORS:
        if following == side[-1].text and "\\\\" in gaps:
            side.pop()  # some traditions repeat the sign on the new row
        return True
    if is_relation(following):
        return True
    if following not in _OPERATORS:
        return False
    # A row that starts with a minus sign and reaches an aligned relation is a new chain.
    for symbol, after in pairwise(symbols[index : index + 500]):
        if symbol.text == "\\\\":
            break
        if is_relation(after.text):
            return following != "-"
    return True
