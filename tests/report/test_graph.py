import re

from verify import load, run_claims
from verify.report.graph import mermaid

SOURCE = """
from verify import *
f = formula("u <= 1", symbols="u")
leaf = claim("leaf", "t", states=f, checks=cited("s"))
book = claim("book", "t", checks=cited("s"))
links = [
    claim(f"link{k}", "t", states=f, checks=interval(f, using=use(f"link{k - 1}" if k else "leaf")), depends_on=book)
    for k in range(12)
]
top = claim("top", "t", checks=interval(f, using=[use("link11"), use("leaf")]))
c = constant("ratio", "1")
h = headline(c, top, "setting")
"""


def test_arrows_pass_through_hidden_claims_and_keep_their_kind(tmp_path):
    (tmp_path / "mine.py").write_text(SOURCE)
    text = "\n".join(mermaid(run_claims(load(tmp_path / "mine.py"), jobs=1).headlines[0]))
    names = dict(re.findall(r'(n\d+)\W+"(\w+)<br>', text))
    arrows = {(names[a], kind, names[b]) for a, kind, b in re.findall(r"(n\d+) (\S+) (n\d+)", text)}
    assert arrows == {("leaf", "-->", "top"), ("book", "-.->", "top")}
