"""Pages as GitHub's Markdown. Users' text must never become markup."""

import html
import posixpath
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from verify.errors import printable
from verify.report import blocks as b
from verify.report.wording import FILLS

FRONT, FOLDER = "REPORT.md", "report"
_SPECIAL = re.compile(r"[\\`*\[\]~#]|(?<![^\W_])_|_(?![^\W_])|^[-+=]|!$")
# GitHub looks for maths after it has read the backslashes, so only a tag keeps a dollar sign out of it.
_DOLLAR = "<span>$</span>"
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "|": "&#124;", "$": _DOLLAR})


def escape(plain: str) -> str:
    escaped = _SPECIAL.sub(lambda match: "\\" + match[0], printable(plain))
    return re.sub(r"^(\d+)([.)](?: |$))", r"\1\\\2", escaped).translate(_ENTITIES)


def _fence(text: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])


def code(text: str) -> str:
    text = printable(text)
    fence, padding = _fence(text, 1), " " * ("`" in text)
    return f"{fence}{padding}{text}{padding}{fence}" if text else ""


def slugs(names: Iterable[str], taken: Iterable[str] = ()) -> dict[str, str]:
    """A distinct word for each name, safe in a link or as a file's name."""
    found: dict[str, str] = {}
    used = set(taken)
    for name in dict.fromkeys(names):
        slug = re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")[:60] or "item"
        while slug in used:
            slug += "-x"
        found[name] = slug
        used.add(slug)
    return found


def _label(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9 ,./:-]", lambda match: f"#{ord(match[0])};" if match[0].isprintable() else "?", text)


def _mermaid(graph: b.Graph) -> Iterator[str]:
    """Each node names its verdict, so colour is never needed."""
    yield from ("```mermaid", "flowchart LR")
    for index, vertex in enumerate(graph.vertices):
        yield f'  n{index}["{_label(vertex.title)}<br>{_label(vertex.remark)}"]:::{vertex.status}'
    for source, target, is_checked in graph.arrows:
        yield f"  n{source} {'-->' if is_checked else '-.->'} n{target}"
    for status in sorted({vertex.status for vertex in graph.vertices}):
        yield f"  classDef {status} fill:{FILLS[status]},stroke:#555,color:#000"
    yield "```"


@dataclass(frozen=True)
class _Writer:
    path: str
    homes: Mapping[str, str]  # each anchor's address, from the folder of the front page

    def address(self, target: str) -> str:
        path, mark, anchor = target.partition("#")
        relative = posixpath.relpath(f"/{path}", f"/{posixpath.dirname(self.path)}")
        return ("" if path == self.path and anchor else relative) + mark + anchor

    def span(self, span: b.Span) -> str:
        match span:
            case b.Code(text):
                return code(text)
            case b.Math(latex):
                return f"$`{latex}`$"
            case b.Strong(text):
                return f"**{escape(text.strip())}**" if text.strip() else ""
            case b.Link(text, anchor):
                return f"[{escape(text)}]({self.address(self.homes[anchor])})"
        return escape(span)

    def text(self, text: b.Text) -> str:
        return "".join(map(self.span, b.spans(text))).strip()

    def table(self, table: b.Table) -> Iterator[str]:
        for index, row in enumerate(table.filled):
            yield "| " + " | ".join(self.text(cell).replace("|", "\\|") for cell in row) + " |"
            if index == 0:
                yield "|" + "---|" * len(row)

    def block(self, block: b.Block) -> Iterable[str]:
        match block:
            case b.Paragraph(text):
                return [self.text(text)]
            case b.Heading(text, anchor):
                return [*([f'<a id="{anchor}"></a>', ""] if anchor else []), f"## {escape(text)}"]
            case b.Bullets(items):
                return [f"- {text}" for text in map(self.text, items) if text]
            case b.Notice(items):
                return [f"> - {self.text(item)}" for item in items]
            case b.Table():
                return self.table(block)
            case b.Listing(text):
                return [_fence(text, 3) + "text", *map(printable, text.expandtabs().split("\n")), _fence(text, 3)]
            case b.Image(file, title):
                caption = escape(title).replace(_DOLLAR, "$")  # it becomes an attribute, where no tag or maths can be
                return [f"![{caption}]({self.address(f'{FOLDER}/{file}')})"]
            case b.Graph():
                return _mermaid(block)
            case b.Folded(summary, inside):
                opening = f"<details><summary>{html.escape(printable(summary), quote=False)}</summary>"
                return [opening, "", self.blocks(inside), "", "</details>"]
        if block.brief:
            return [f'<a id="{block.anchor}"></a>{self.text(block.brief)}']
        title = escape(": ".join(filter(None, (block.title, block.standing))))
        return [f'<a id="{block.anchor}"></a>', "", f"### {title}", "", self.blocks(block.blocks)]

    def blocks(self, blocks: Iterable[b.Block]) -> str:
        return "\n\n".join(filter(None, ("\n".join(self.block(block)) for block in blocks)))


def markdown(pages: Sequence[b.Page]) -> dict[str, str]:
    """Each page's text by its path. The first page is the front page."""
    paths = [FRONT, *(f"{FOLDER}/{page.name}.md" for page in pages[1:])]
    homes: dict[str, str] = {}
    for path, page in zip(paths, pages, strict=True):
        anchors = [block.anchor for block in page.blocks if isinstance(block, b.Heading | b.Entry)]
        homes |= {page.anchor: path} | {anchor: f"{path}#{anchor}" for anchor in anchors}
    return {
        path: f"# {escape(page.title)}\n\n{_Writer(path, homes).blocks(page.blocks)}\n"
        for path, page in zip(paths, pages, strict=True)
    }
