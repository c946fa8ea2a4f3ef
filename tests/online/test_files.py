import json
import re
from fractions import Fraction as F

import pytest

from verify.errors import InputError
from verify.online import Instance, parse_instance, read_instance, write_instance

TEXT = """{"problem": "adwords", "agents": {"é": {"budget": 2}, "乙": {"budget": "1/2"}},
"types": {"i": {"é": 0.1, "乙": 1}, "k": {}},
"steps": [{"i": 0.5, "k": "1/4"}], "allocation": [{"i": {"乙": 0.75}}], "repeat": 3}"""
EXPECTED = Instance(
    "adwords",
    {"é": F(2), "乙": F(1, 2)},
    {"i": {"é": F(1, 10), "乙": F(1)}, "k": {}},
    ({"i": F(1, 2), "k": F(1, 4)},),
    ({"i": {"乙": F(3, 4)}},),
    3,
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_files_as_people_save_them(tmp_path, encoding):
    (path := tmp_path / "instance.txt").write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    assert read_instance(path) == EXPECTED


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("0.5", '" 1 / 2 "'),
        ("0.5", "5E-1"),
        ("0.5", '".50"'),
        ('"é": 0.1', '"e\\u0301": 0.1'),
        ('"repeat": 3', '"repeat": 3.0, "version": 1'),
    ],
)
def test_other_spellings(old, new):
    assert parse_instance(TEXT.replace(old, new)) == EXPECTED


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.5", "1.5", 'steps[0]["i"]: the probability 1.5 is above 1'),
        ("0.5", "0.8", "steps[0]: the probability of all types together is 1.05"),
        ("0.5", "0.7500000000000001", "steps[0]: the sum is just above 1"),
        ("0.5", "NaN", 'steps[0]["i"]: the probability must be a number'),
        ("0.5", "true", 'steps[0]["i"]: the probability must be a number'),
        ("0.5", '"0,5"', 'not "0,5"'),
        ("0.5", "1e-999999999", 'steps[0]["i"]'),
        ("0.5", '"1/0"', "divides by zero"),
        ("0.5", "0." + "1" * 5000, "at most 4,000 characters"),
        ("0.5", "[" * 100_000, "nested too deeply"),
        ("0.5", "0.5,", "line 3, column"),
        ("0.1", "-0.1", 'types["i"]["é"]: negative bid -0.1'),
        ("0.1", "1e400", "between 1e-100 and 1e100"),
        ('"é": 0.1', '"z": 0.1', 'types["i"]: unknown agent "z"'),
        ('"é": 0.1', '"乙": 0.1', 'types["i"]: duplicate key "乙"'),
        ('"k": "1/4"', '"j": "1/4"', 'steps[0]: unknown type "j"'),
        ('{"budget": 2}', "{}", 'agents["é"]: an AdWords agent needs a "budget"'),
        ('{"budget": 2}', '{"budget": 0}', 'agents["é"]: the budget must be above 0'),
        ('{"budget": 2}', '{"weight": 2}', 'agents["é"]: unknown key "weight"'),
        ('{"乙": 0.75}', '{"乙": 0.75, "é": 0.5}', 'allocation[0]["i"]: the share of all agents together is 1.25'),
        ('[{"i": {"乙": 0.75}}]', "[]", "allocation: expected one entry for each of 1 steps"),
        ('"repeat": 3', '"repeat": 2.5', "repeat: expected a whole number"),
        ('"repeat": 3', '"version": 2, "new": 1', "reads version 1"),
        ('"adwords"', '["adwords"]', "problem: expected one of"),
        ('"steps"', '"stops"', 'unknown key "stops"'),
    ],
    ids=lambda value: value[:20],
)
def test_errors_name_the_place(old, new, message):
    with pytest.raises(InputError, match=re.escape(message)):
        parse_instance(TEXT.replace(old, new))


@pytest.mark.parametrize(("edge", "message"), [(0, "a share without an edge"), (2, "an edge is 1 or 0")])
def test_matching_stays_on_its_edges(edge, message):
    document = {"problem": "matching", "agents": {"a": {}}, "types": {"i": {"a": edge}}, "steps": [{"i": 1}]}
    with pytest.raises(InputError, match=message):
        parse_instance(json.dumps(document | {"allocation": [{"i": {"a": 1}}]}))


@pytest.mark.parametrize("problem", ["matching", "adwords", "display-ads", "query-commit"])
def test_round_trip(tmp_path, random_instance, problem):
    instance = random_instance(problem, 3)
    write_instance(tmp_path / "saved.json", instance)
    read = read_instance(tmp_path / "saved.json")
    assert (read.agents, read.types, read.repeat) == (instance.agents, instance.types, instance.repeat)
    assert (list(read.steps), list(read.allocation)) == (list(instance.steps), instance.allocation)


def test_edge_list(tmp_path):
    (path := tmp_path / "graph.txt").write_bytes(b"% caf\xe9\n% 3 3\n1 2 7.5 \n\n% note\n1\t3\n3 1 % last")
    types = {"1": {"2": 1, "3": 1}, "2": {}, "3": {"1": 1}}
    assert read_instance(path) == Instance(
        "matching", dict.fromkeys("123", 1), types, (dict.fromkeys("123", F(1, 3)),), None, 3
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("nothing\n", "neither a JSON instance nor a graph"),
        ("% g\n% 2 2\n1 2\n", "gives 2 edges, but the file has 1"),
        ("% g\n% 1 2\n0 1\n", "line 3: the vertices are numbered from 1 to 2"),
        ("% g\n% 1 2\n1 x\n", "line 3: expected `u v`"),
        ("% g\n% 0 99999999\n", "from 1 to 200,000"),
    ],
)
def test_bad_edge_lists(tmp_path, text, message):
    (path := tmp_path / "graph.txt").write_text(text)
    with pytest.raises(InputError, match=message):
        read_instance(path)
