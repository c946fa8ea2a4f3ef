import copy
import json
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from verify.errors import InputError
from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.certificate import MAX_ENTRIES, VERSION_1_RULES, check, load
from verify.kernel.reals.primitives import by_arb, by_mpmath

from .handmade import DEFINED, E, certificate

# Certificates that users hold. Never edit or regenerate these files: every release must accept them.
RELEASED = sorted((Path(__file__).parent / "version1").glob("*.json"))
GOOD = certificate("x >= 0; x >= 1", [E])
JUNK = [None, True, -1, 0, 1, 3, 10**30, 0.5, "", "x", "1/0", "inf", "pi", "\ud800", [], [[]], [0], ["inf"], {}]


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.stem)
def test_released_certificates_are_still_accepted(path):
    stored, verdict = load(path), path.stem.split("-")[0]
    assert check(stored) == check(stored, arithmetic=by_arb) == check(stored, arithmetic=by_mpmath) == verdict


def test_released_certificates_use_every_rule_and_verdict():
    stored = list(map(load, RELEASED))
    assert {step[0] for item in stored for step in item["proof"]} == VERSION_1_RULES
    assert {item["verdict"] for item in stored} == {"proved", "refuted", "undefined"}


@pytest.mark.parametrize("change", [{"statement": "x >= 2"}, {"statement": "y >= 0"}, {"where": []}])
def test_the_goal_comes_from_the_text(change):
    assert check(GOOD) == "proved"
    with pytest.raises(RejectedError):
        check(GOOD | change)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 3}, "unknown certificate version 3"),
        ({"version": True}, "unknown certificate version"),
        ({"version": "1"}, "unknown certificate version"),
        ({"statement": "x"}, "expected '<'"),
        ({"where": "x >= 1"}, "expected list"),
        ({"verdict": "undecided"}, "unknown verdict"),
        ({"verdict": "refuted"}, "expected dict"),
        ({"verdict": "refuted", "witness": {"x": 0.5}, "way": 0}, "must be text"),
        ({"terms": [["exp", 0]]}, "earlier term"),
        ({"terms": [["pi"], ["exp", -1]]}, "earlier term"),
        ({"terms": [["pi"], ["gamma", 0]]}, "cannot apply 'gamma'"),
        ({"terms": [["inf"], ["exp", 0]]}, "limit of an integral"),
        ({"terms": [["const", 0.5]]}, "fraction"),
        ({"terms": [["const", "1/0"]]}, "fraction"),
        ({"terms": [["const", "\u0663"]]}, "fraction"),
        ({"terms": [["const", "7" * 10**7]]}, "size limit"),
        ({"terms": [["const", "7" * 300_000], ["mul", *[0] * 100_000]]}, "bits"),
        ({"terms": [["pi"], *(["exp", k] for k in range(300))]}, "nested"),
        ({"proof": [["fact"]] * (MAX_ENTRIES + 1)}, "at most"),
        ({"proof": [[]]}, "starts with a name"),
        ({"proof": [["trust"]]}, "no known rule"),
        ({"proof": [["enclose", 0]]}, "no known rule"),
        ({"proof": [["enclose", False, 64]]}, "expected int"),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_malformed(change, message):
    with pytest.raises(InputError, match=message):
        check(GOOD | change)


def test_running_out_of_stack_is_a_limit():
    terms = [["var", "x"], *(["abs", k] for k in range(190))]
    deep = GOOD | {"terms": terms, "proof": [list(DEFINED), ["identity", 190]]}
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(250)
    try:
        with pytest.raises(InputError, match="too deeply"):
            check(deep)
    finally:
        sys.setrecursionlimit(limit)


def test_nested_integrals_do_not_multiply_the_ways_without_end():
    text = "integral(" * 60 + "1/t" + ", t, -1, 1)" * 60 + " >= 0"
    assert check(certificate(text, [E] * 124, "undefined", witness={"t": "0"}, way=0)) == "undefined"


def test_a_wide_shared_term_is_not_unfolded():
    terms = [["var", "x"], *(["add", *[k] * 200] for k in range(5))]
    assert check(GOOD | {"terms": terms, "proof": [["have", 5, False], list(E), list(E)]}) == "proved"


def places(data):
    for key in data if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], list | dict):
            yield from places(data[key])


def test_damaged_certificates_never_crash_the_checker(rng, scale):
    stored, rejected = [json.loads(path.read_text()) for path in RELEASED], 0
    for _ in range(500 * scale):
        damaged = copy.deepcopy(rng.choice(stored))
        spots = list(places(damaged))
        (holder, key), (other, index) = rng.choice(spots), rng.choice(spots)
        holder[key] = copy.deepcopy(rng.choice([rng.choice(JUNK), other[index], rng.randrange(20)]))
        with suppress(InputError):
            try:
                check(damaged)
            except RejectedError:
                rejected += 1
    assert rejected > 30 * scale
