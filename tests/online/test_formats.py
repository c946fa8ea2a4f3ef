"""Graphs and tables of bids in the forms in which they are published and saved."""

import gzip
import io
from fractions import Fraction as F

import numpy as np
import pytest
from scipy import io as scipy_io
from scipy import sparse

from verify.errors import InputError
from verify.online import evaluate, read_instance

UNDIRECTED = [(2, 1), (3, 1), (3, 2), (4, 3)]
EDGES = sorted(UNDIRECTED + [(v, u) for u, v in UNDIRECTED])
NAMES = dict(enumerate(["ann lee", "Bob", "cy", "zoé"], 1))


def lines(template, edges=EDGES, name=str):
    return "".join(template.format(name(u), name(v)) + "\n" for u, v in edges)


GRAPHS = {
    "counted": "% name\n% 8 4\n" + lines("{} {} 1"),
    "counted under a banner": "%MatrixMarket matrix coordinate pattern symmetric\n% 8 4\n" + lines("{} {}"),
    "matrix": "%%MatrixMarket matrix coordinate real general\n% 3 3\n4 4 8\n" + lines("{} {} -1.5e3"),
    "symmetric": "%%MATRIXMARKET MATRIX COORDINATE PATTERN SYMMETRIC\n\n4 4 4\n" + lines("{} {}", UNDIRECTED),
    "one percent": "A title\n%MatrixMarket matrix coordinate pattern symmetric\n4 4 4\n" + lines("{} {}", UNDIRECTED),
    "snap": "# Directed graph\n# Nodes: 4 Edges: 8\n# FromNodeId\tToNodeId\n" + lines("{}\t{}", name=lambda v: v * 7),
    "snap undirected": "# Undirected graph: g.txt\n# Nodes: 4 Edges: 4\n" + lines("{}\t{}", UNDIRECTED),
    "konect": "% bip unweighted\n% 8 4 4\n" + lines("{} {} "),
    "konect symmetric": "% sym positive\n% 4 4 4\n" + lines("{} {} 1\t1082008561", UNDIRECTED),
    "konect unsized": "% sym unweighted\n" + lines("{}\t{}", UNDIRECTED),
    "pairs from 0": lines("{} {}", EDGES[::-1], lambda v: v - 1),
    "pairs past 9": "My graph\n\n" + lines("  {}   {}  # a note", name=lambda v: v + 7),
    "networkx": lines("{} {} {{}}"),
    "csv": lines("{},{}"),
    "semicolons": "sep=;\nExport, 2024;;\n;;\nSOURCE;TARGET;WEIGHT\n" + lines("{};{};0,5"),
    "other header": "worker|job\n" + lines("w{}|j{}", name=lambda v: v + 8),
    "columns swapped": "id,Target,Source\n" + lines("7,{1}.0,{0}.0"),
    "data frame": ",node_1,node_2\n" + lines("0,{},{}"),
    "names": lines("{}\t{}", name=NAMES.get),
    "quoted names": "Who knows whom\nfrom,to\n" + lines('"{}, jr", "{}, JR"', name=NAMES.get),
    "dated title": "2024 export\nu v\n" + lines("{} {}"),
    "letters": lines("{} {}", name=" uvwx".__getitem__),
    "letters under letters": "u,v\n" + lines("{},{}", name=" abcd".__getitem__),
    "labels": "source,target,weight,label\n" + lines("{},{},1,x", EDGES[:4]) + lines("{},{},1,", EDGES[4:]),
    "tags": lines("#{},#{}", name=" abcd".__getitem__),
}


def read(tmp_path, content, log=None, warn=lambda text: None):
    (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
    if log is not None:
        (tmp_path / "log").write_text(log, "utf-8")
    return read_instance(tmp_path / "file", arrivals=log and tmp_path / "log", warn=warn)


def edges(instance):
    agents = list(instance.agents)
    return sorted((u, agents.index(v) + 1) for u, row in enumerate(instance.types.values(), 1) for v in row)


@pytest.mark.parametrize("form", GRAPHS)
def test_one_graph_in_every_form(tmp_path, form):
    text = GRAPHS[form]
    saved = text.replace("\n", "\r\n\r\n")
    for content in (text, gzip.compress(text.encode()), saved.encode("utf-16"), saved.encode("cp1252")):
        instance = read(tmp_path, content)
        assert (edges(instance), instance.horizon, len(instance.agents)) == (EDGES, 4, 4)
    assert evaluate(instance, "greedy").value == evaluate(read(tmp_path, GRAPHS["counted"]), "greedy").value


@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("sign", [0, 1, -1])
def test_what_scipy_writes(tmp_path, dense, sign):
    matrix = np.random.default_rng(0).integers(0, 2, (5, 5 if sign else 3)) * 1.5
    matrix = matrix + sign * matrix.T if sign else matrix
    scipy_io.mmwrite(file := io.BytesIO(), matrix if dense else sparse.coo_array(matrix))
    assert edges(read(tmp_path, file.getvalue())) == [(u + 1, v + 1) for u, v in np.argwhere(matrix)]


def test_only_a_declared_size_adds_vertices(tmp_path):
    for top, sizes in [("", (2, 1)), ("% bip\n% 2 3 4\n", (3, 4)), ("# Nodes: 5 Edges: 2\n", (5, 5))]:
        instance = read(tmp_path, top + "1 3\n2 3\n")
        assert (instance.horizon, len(instance.agents)) == sizes


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("person,pet\nann,rex\nbob,rex\n", "line 1: 'person pet' may be a header or an edge"),
        ("3 5\n1 2\n2 3\n3 1\n1 3\n2 1\n", "line 1: '3 5' may be the graph's size or an edge"),
        ("3 3 2\n1 2\n2 3\n", "may be the graph's size"),
        ("0,1,1\n1,0,0\n1,0,0\n", "write a matrix or an adjacency list as one edge a line"),
        ("1,2\n3\n2,1\n", "line 2: expected `u v`"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 1\n", "gives 2 edges, but the file has 1"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 4\n", "line 3: .* from 1 to 3"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n2 3 1\n1 1\n", "as many rows as columns"),
        ("%%MatrixMarket matrix array real general\n9999 9999\n1\n", "has 99,980,001 entries"),
        ("# Nodes: 3 Edges: 3\n1 2\n2 3\n", "gives 3 edges, but the file has 2"),
        ("Advertiser,Keyword,Bid Value,Budget\n1,tent,1,2\n", "add --arrivals"),
        (gzip.compress(b"1 2\n" * 99)[:-9], "damaged gzip"),
        (gzip.compress(bytes(10**6)) * 20_000, "unpacks to more than the limit"),
        (b"PK\x03\x04\xff\xfe", "zip archive"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_what_is_unclear_is_named(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


BIDS = "Advertiser,Keyword,Bid Value,Budget\nz,red boots,0.25,1200\nz,tent,1.5,\na,tent,2,3.5\n"
LOG = "tent\nred boots\ntent\n"


@pytest.mark.parametrize(
    ("table", "log"),
    [
        (BIDS, LOG),
        (BIDS.partition("\n")[2], 'Queries of May\n\nKeyword\n"Tent",\n RED  BOOTS \ntent'),
        ("Bids, in May,,\n,,,\n" + BIDS.replace("Advertiser", " ").replace("1.5,", "1.5,1200.0"), LOG),
        (BIDS.replace(",", ";").replace(".", ",").replace("1200", "1.200 €"), LOG),
        (BIDS.replace("1200", '"$1,200"').replace("a,tent", "a,TENT"), LOG),
        ("BUDGET (USD)\tBID\tBIDDER\tQUERY\n\t0.25\tz\tred boots\n1200\t1.5\tz\ttent\n3.5\t2\ta\ttent\n", LOG),
    ],
)
def test_one_table_of_bids_in_every_form(tmp_path, table, log):
    instance = read(tmp_path, table, log)
    assert list(instance.agents.items()) == [("z", 1200), ("a", F(7, 2))]
    assert instance.types == {"red boots": {"z": F(1, 4)}, "tent": {"z": F(3, 2), "a": 2}}
    assert instance.steps == [{"tent": 1}, {"red boots": 1}, {"tent": 1}]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (BIDS.replace("3.5", ""), "line 4: 'a' has no budget"),
        (BIDS.replace("1.5,", "1.5,7"), "line 3: 'z' already has another budget"),
        (BIDS + "a,tent,1,\n", "line 5: 'a' has already made another bid"),
        (BIDS.replace("1.5", "-1"), "line 3: the bid must be a number from 0 up"),
        (BIDS.replace("0.25", "0,25"), "line 2: too many cells"),
        (BIDS.replace("z,tent", ",tent"), "line 3: no advertiser"),
        ("Advertiser,Keyword,Bid Value\na,tent,1\n", "names no budget"),
        ("Advertiser;Keyword;Bid;Budget\na;tent;1;1,200\n", "'1,200' is ambiguous; write 1200 or 1.2000"),
        (BIDS.replace("tent", "hut").replace("boots", "hat"), "no line is a keyword that has a bid"),
    ],
    ids=range(9),
)
def test_bad_tables(tmp_path, table, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, table, LOG)


def test_queries_without_bids_are_counted(tmp_path):
    warnings = []
    assert read(tmp_path, BIDS, "query\nhut\ntent\nhut\n", warnings.append).horizon == 1
    assert len(warnings) == 1
    assert "2 of 3 lines are left out, as nobody bids on them; the most frequent is 'hut'" in warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("NaN,1\n1,2\n2,3\n", "line 1: 'NaN 1' is taken as a title"),
        ("1 2\n2 3\n2 edges\n", "line 3 is taken as an edge"),
    ],
)
def test_a_stray_line_among_numbers_is_pointed_out(tmp_path, text, message):
    warnings = []
    read(tmp_path, text, warn=warnings.append)
    assert message in warnings[0]


def test_a_log_replaces_the_steps_of_a_graph(tmp_path):
    assert read(tmp_path, GRAPHS["csv"], "4\n4\n1\n").steps == [{"4": 1}, {"4": 1}, {"1": 1}]
