"""The shell of a page: templates that escape every value, and a policy under which nothing can be fetched."""

from base64 import b64encode
from collections.abc import Sequence
from functools import cache
from hashlib import sha256
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from verify.errors import printable
from verify.report.html.mathml import mathml

TEMPLATES = Path(__file__).parent / "templates"


def _shown(value: object) -> object:
    """Control characters are written out, as they are in the terminal."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return "\n".join(map(printable, value.expandtabs().split("\n")))
    return value


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["mathml"] = mathml
    return environment


def _joined(names: Sequence[str]) -> Markup:
    return Markup("".join((TEMPLATES / name).read_text("utf-8") for name in names))


def render_page(
    template: str, title: str, *, styles: Sequence[str] = (), scripts: Sequence[str] = (), **values: object
) -> str:
    """Fill a template that extends `page.html`. The styles and scripts are files beside it, and are put inline.

    The page runs no other script. Templates have the filter `mathml`.
    """
    script = _joined(scripts)
    digest = b64encode(sha256(script.encode()).digest()).decode()
    shell = {"title": title, "style": _joined(["page.css", *styles]), "script": script, "script_digest": digest}
    return _environment().get_template(template).render(**shell, **values)
