"""AdWords as it is logged: a table of bids, and the queries in the order in which they came."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from verify.errors import InputError
from verify.online.model.formats.tables import (
    TOP_ROWS,
    Amounts,
    Names,
    Row,
    Warn,
    filled_lines,
    folded,
    heading,
    separator_of,
    split_row,
)
from verify.online.model.instance import Instance

MAX_ARRIVALS = 2_000_000

_HEADINGS = {
    "advertiser": ("advertiser", "bidder", "agent", "buyer", "campaign"),
    "keyword": ("keyword", "query", "queries", "searchterm", "term", "type", "item"),
    "bid": ("bid", "maxbid", "maxcpc", "cpc", "value", "price"),
    "budget": ("budget", "totalbudget", "dailybudget"),
}
_ENDINGS = ("", "s", "id", "name", "value", "amount", "text", "price")
_EXPECTED = "a table of bids has the columns Advertiser, Keyword, Bid Value and Budget"


def _columns(row: Row) -> dict[str, int]:
    """The column of each role that this row names, if it is the header."""
    titles, found = [heading(cell) for cell in row.cells], {}
    for role, stems in _HEADINGS.items():
        named = [titles.index(stem + end) for stem in stems for end in _ENDINGS if stem + end in titles]
        if named:
            found[role] = named[0]
    return found if len(found) > 1 and found.keys() & {"bid", "budget"} else {}


def has_bids(text: str, *, logged: bool) -> bool:
    """Whether this is a table of bids and not a graph: by its header, or else by its shape.

    With a log, any table of four columns is one. Without, its fourth column must have gaps, as budgets do.
    """
    top = filled_lines(text[:100_000])[:TOP_ROWS]
    separator = separator_of(top)
    rows = [split_row(line, separator) for line in top if not line[1].startswith(("%", "#"))]
    if any("budget" in _columns(row) or (logged and _columns(row)) for row in rows):
        return True
    if any("source" in map(heading, row.cells) for row in rows):
        return False
    widths = {len(row.cells) for row in rows if any(map(str.isdigit, row.cell(2)))}
    return separator is not None and (4 in widths if logged else widths == {3, 4})


def _body(rows: Sequence[Row]) -> tuple[Sequence[Row], list[int]]:
    """The rows of bids, and the columns of the four roles."""
    for index, row in enumerate(rows[:TOP_ROWS]):
        if found := _columns(row):
            missing = [role for role in _HEADINGS if role not in found]
            spare = [column for column in range(len(row.cells)) if column not in found.values()]
            if missing and (len(missing) > 1 or len(spare) != 1):
                raise InputError(f"line {row.line}: the header {row} names no {missing[0]}; {_EXPECTED}")
            found |= dict(zip(missing, spare, strict=False))
            return rows[index + 1 :], [found[role] for role in _HEADINGS]
    for index, row in enumerate(rows[:TOP_ROWS]):
        if any(map(str.isdigit, row.cell(2))):
            if len(row.cells) > len(_HEADINGS):
                raise InputError(f"line {row.line}: {len(row.cells)} columns need a header; {_EXPECTED}")
            return rows[index:], list(range(len(_HEADINGS)))
    raise InputError(f"found no bids; {_EXPECTED}, set apart by commas, semicolons or tabs")


def parse_bids(text: str, warn: Warn) -> Instance:
    """An AdWords instance without steps. An advertiser's budget may stand on any one of its rows, or on all."""
    lines = filled_lines(text)
    separator = separator_of(lines)
    rows = [split_row(line, separator) for line in lines]
    rows = [row for row in rows if len(row.cells) > 2 or not row.cell(0).startswith(("#", "%"))]
    body, columns = _body(rows)
    width = max([len(_HEADINGS), *(len(row.cells) for row in rows[: len(rows) - len(body)])])
    amount = Amounts((row.cell(column) for row in body for column in columns[2:]), separator)
    advertisers, keywords = Names(warn), Names(warn)
    first_lines: dict[str, int] = {}
    budgets: dict[str, Fraction] = {}
    types: dict[str, dict[str, Fraction]] = {}
    for row in body:
        cells, place = [row.cell(column) for column in columns], f"line {row.line}"
        if len(row.cells) > width:
            raise InputError(f"{place}: too many cells in {row}; put quotes around a cell that holds the separator")
        if not all(cells[:3]):
            raise InputError(f"{place}: no {[*_HEADINGS][cells.index('')]} in {row}; only a budget may be left out")
        advertiser, keyword, bid = advertisers(cells[0]), keywords(cells[1]), amount(cells[2], place, "bid")
        first_lines.setdefault(advertiser, row.line)
        if types.setdefault(keyword, {}).setdefault(advertiser, bid) != bid:
            raise InputError(f"{place}: {advertiser!r} has already made another bid on {keyword!r}; keep one")
        if cells[3].casefold() not in ("", "na", "n/a", "nan", "null", "-"):
            if not (budget := amount(cells[3], place, "budget")):
                raise InputError(f"{place}: the budget must be above 0; leave the cell empty if another row has it")
            if budgets.setdefault(advertiser, budget) != budget:
                raise InputError(f"{place}: {advertiser!r} already has another budget; an advertiser has only one")
    for advertiser, line in first_lines.items():
        if advertiser not in budgets:
            raise InputError(f"line {line}: {advertiser!r} has no budget; give it on one of its rows")
    if not types:
        raise InputError("the table has a header, but no bids")
    return Instance("adwords", {advertiser: budgets[advertiser] for advertiser in first_lines}, types)


def with_arrivals(instance: Instance, log: str, warn: Warn) -> Instance:
    """The instance with a sure step for each line of the log. Queries that are of no type are left out."""
    if instance.problem == "query-commit":
        raise InputError("query-commit has no arrivals, as the algorithm picks the vertices")
    if log.count("\n") > 2 * MAX_ARRIVALS or len(lines := filled_lines(log)) > MAX_ARRIVALS:
        raise InputError(f"a log may have at most {MAX_ARRIVALS:,} queries")
    sure = {item: {item: Fraction(1)} for item in instance.types}
    by_spelling = {folded(item): step for item, step in reversed(sure.items())}

    def step_of(text: str) -> dict[str, Fraction] | None:
        bare = text.strip().rstrip(",;|").strip()  # a spreadsheet pads and quotes its one column
        unquoted = bare[1:-1].replace('""', '"') if bare[0] == bare[-1] == '"' else bare
        return sure.get(text.strip()) or by_spelling.get(folded(text)) or by_spelling.get(folded(unquoted))

    found = {text: step_of(text) for text in {text for _, text in lines}}
    steps = [step for _, text in lines if (step := found[text])]
    if not steps:
        example = f", not {lines[-1][1][:60]!r}" if lines else ""
        raise InputError(f"no line is a keyword that has a bid; write one keyword a line{example}")
    header = [heading(text).removesuffix("s") in ("keyword", "query", "querie") for _, text in lines[:TOP_ROWS]]
    start = header.index(True) + 1 if any(header) and not any(found[t] for _, t in lines[: header.index(True)]) else 0
    if unknown := Counter(text.strip() for _, text in lines[start:] if not found[text]):
        warn(
            f"{unknown.total():,} of {len(lines) - start:,} lines are left out, as nobody bids on them; "
            f"the most frequent is {unknown.most_common(1)[0][0][:60]!r}"
        )
    if instance.allocation is not None:
        warn("the log replaces the instance's steps, so its allocation is left out too")
    return replace(instance, steps=steps, allocation=None, repeat=1)
