from verify.report.html.layout import WIDTH, drawing
from verify.report.pages.graphs import headline_graph

SOURCE = """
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


def test_arrows_pass_through_hidden_claims_and_keep_their_kind(report_of):
    context = report_of(SOURCE).context
    graph = headline_graph(context, context.results.headlines[0])
    names = [vertex.title for vertex in graph.vertices]
    assert {(names[a], names[b], solid) for a, b, solid in graph.arrows} == {
        ("leaf", "top", True),
        ("book", "top", False),
    }
    assert {vertex.status for vertex in graph.vertices} == {"cited"}  # `top` is proved only given the others
    boxes = drawing(graph).boxes
    assert len({(box.x, box.y) for box in boxes}) == 3
    assert all(boxes[a].x + WIDTH < boxes[b].x for a, b, _ in graph.arrows)
