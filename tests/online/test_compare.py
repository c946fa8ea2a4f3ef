"""The baselines, the filled SOCS, streaming, and the `compare` command."""

import json
import math
from dataclasses import replace
from fractions import Fraction as F
from random import Random

import pytest

from verify.cli.main import main
from verify.errors import InputError
from verify.online import Allocator, Instance, ends, evaluate, read_instance, sampled_allocation, write_instance


@pytest.fixture
def command(capsys, repository, monkeypatch):
    monkeypatch.chdir(repository)

    def call(*words, status=0):
        assert main([*map(str, words)]) == status
        out, err = capsys.readouterr()
        return json.loads(out) if "--json" in words else out, err

    return call


def test_greedy_msvv_and_balance_by_hand():
    """After 4 items, a has spent 0.4 of its budget: 1 - e^-0.6 = 0.451 is below 0.75 (1 - 1/e) = 0.474."""
    types = {"i": {"a": 1, "b": F(3, 4), "c": F(1, 10)}}
    instance = Instance("adwords", {"a": 10, "b": 10, "c": 10}, types)
    for algorithm, expected in [("greedy", "aaaaa"), ("msvv", "aaaab"), ("balance", "abccc")]:
        allocator = Allocator(instance, algorithm)
        assert "".join(allocator.offer("i") for _ in expected) == expected
        exact = evaluate(replace(instance, steps=[{"i": 1}], repeat=5), algorithm).agents
        assert allocator.values == {agent: ends(value)[0] for agent, value in exact.items()}


def test_poisson_ocs_by_hand():
    steps, allocation = [{}, {"i": 1}], [{}, {"i": {"a": F(1, 4), "b": F(1, 2)}}]
    instance = Instance("matching", {"a": 1, "b": 1}, {"i": {"a": 1, "b": 1}}, steps, allocation)
    a, b = math.exp(1 / 2 * 1 / 4) / 4, math.exp(1 / 2 * 1 / 2) / 2
    assert float(evaluate(instance, "poisson-ocs").agents["a"]) == pytest.approx(a / (a + b))


@pytest.mark.parametrize("order", ["fixed", "random"])
def test_no_agent_loses_by_filling(random_instance, order):
    gains = []
    for seed in range(25):
        instance = random_instance("matching", seed)
        plain, filled = (evaluate(instance, name, order=order).agents for name in ("socs", "socs-filled"))
        gains += [float(filled[agent] - plain[agent]) for agent in plain]
    assert min(gains) > -1e-30
    assert max(gains) > 0.1


def test_filling_takes_the_agent_that_nothing_else_will_want():
    types = {"both": {"a": 1, "b": 1}, "one": {"a": 1}}
    instance = Instance("matching", {"a": 1, "b": 1}, types, [{"both": 1}, {"one": 1}], [{}, {}])
    assert evaluate(instance, "socs-filled").value == 2


@pytest.mark.parametrize("problem", ["matching", "adwords", "display-ads"])
def test_sampled_marginals_by_hand(problem):
    """The optimum gives the first item to b if the second comes, and else to a, or to either when they are alike."""
    weight = 1 if problem == "matching" else 2
    types = {"both": {"a": weight, "b": 1}, "one": {"a": weight}}
    instance = Instance(problem, {"a": weight, "b": 1}, types, [{"both": 1}, {"one": F(1, 2)}])
    first, second = sampled_allocation(instance, samples=200)
    assert second == {"one": {"a": 1}}
    assert first["both"]["a"] == pytest.approx(1 / 4 if problem == "matching" else 1 / 2, abs=0.1)
    assert 0.9999 < sum(first["both"].values()) <= 1


@pytest.mark.parametrize(
    ("file", "algorithm"),
    [("matching.json", "socs-filled"), ("graph.txt", "ranking"), ("adwords-adversarial.json", "balance-ocs")],
)
def test_streaming_agrees_with_exact_evaluation(repository, random_instance, file, algorithm):
    instance, random, total = read_instance(repository / "examples" / file), Random(0), 0
    if algorithm == "socs-filled":
        instance = random_instance("matching", 1)
    for seed in range(400):
        allocator = Allocator(instance, algorithm, seed=seed)
        for step in [*instance.steps] * instance.repeat:
            allocator.offer(*random.choices([*step, None], [*step.values(), 1 - sum(step.values())]))
        total += allocator.value
    assert total / 400 == pytest.approx(float(evaluate(instance, algorithm).value), abs=0.13)


def test_streaming_names_its_limits():
    allocator = Allocator(Instance("matching", {"a": 1}, {"i": {"a": 1}}, [{"i": 1}]))
    with pytest.raises(InputError, match="unknown type 'z'"):
        allocator.offer("z")
    assert allocator.offer("i") == "a"
    with pytest.raises(InputError, match="steps of the instance are over"):
        allocator.offer("i")


@pytest.mark.parametrize("options", [[], ["--trials", "40", "--order", "random", "--seed", "3"]])
def test_compare_prints_what_run_prints(command, options):
    runs = command("compare", "examples/matching.json", *options, "--json")[0]["runs"]
    assert {"socs", "socs-filled", "poisson-ocs", "greedy", "ranking"} <= {run["algorithm"] for run in runs}
    assert len({run["opt"] for run in runs}) == 1
    for run in runs:
        if run["algorithm"] != "poisson-ocs":
            assert (
                run == command("run", "examples/matching.json", "--algorithm", run["algorithm"], *options, "--json")[0]
            )


def test_a_long_log_is_sampled_and_bracketed(command, tmp_path):
    random = Random(0)
    bids = [f"{a},k{k},0.{random.randint(11, 99)},{40 + a}" for a in range(15) for k in range(12)]
    (tmp_path / "bids.csv").write_text("\n".join(["Advertiser,Keyword,Bid Value,Budget", *bids]))
    (tmp_path / "log.txt").write_text("\n".join(f"k{random.randrange(12)}" for _ in range(800)))
    files = tmp_path / "bids.csv", "--arrivals", tmp_path / "log.txt"
    report, err = command("compare", *files, "--trials", "2", "--algorithm", "msvv", "--algorithm", "socs", "--json")
    msvv, socs = report["runs"]
    lower, upper = msvv["opt_bounds"].values()
    assert 0.99 * upper < lower < upper <= socs["lp"]["upper"] <= sum(range(40, 55)) + 1e-6
    assert (msvv["opt"], msvv["ratio"]) == (None, None)
    assert list(msvv["ratio_bounds"].values()) == pytest.approx([msvv["value"] / upper, msvv["value"] / lower])
    assert set(msvv["confidence"]["value"].values()) == {msvv["value"]}
    assert "the allocation for socs is made from the whole log" in err


def test_bounds_hold_where_the_expected_optimum_is_out_of_reach(command, tmp_path):
    """Each of 40 agents has its own item, which comes with probability 1/3."""
    names = [str(k) for k in range(40)]
    steps = [{name: F(1, 3)} for name in names]
    write_instance(
        tmp_path / "i.json", Instance("matching", dict.fromkeys(names, 1), {n: {n: 1} for n in names}, steps)
    )
    for options in ([], ["--no-lp", "--algorithm", "greedy"]):
        bounds = command("run", tmp_path / "i.json", *options, "--json")[0]["opt_bounds"]
        assert 13 < bounds["lower"] <= F(40, 3) <= bounds["upper"] < 14


def test_sampled_marginals_get_no_guarantee(command):
    options = "run", "examples/graph.txt", "--algorithm", "socs-filled", "--json"
    assert command(*options)[0]["guaranteed_by"].startswith("Theorem 10")
    report = command(*options, "--allocation", "sampled")[0]
    assert report["guaranteed_by"] is None
    assert {agent["guarantee"] for agent in report["agents"].values()} == {None}


def test_a_repeated_algorithm_points_to_compare(command):
    out, err = command("run", "examples/graph.txt", "--algorithm", "socs", "--algorithm", "greedy")
    assert out.startswith("greedy on")
    assert "socs-verify compare" in err


def test_the_plot(command, tmp_path):
    options = "compare", "examples/ads/bids.csv", "--arrivals", "examples/ads/queries.txt", "--trials", "5", "--plot"
    command(*options, tmp_path / "plot.svg")
    assert all(f">{name}<" in (tmp_path / "plot.svg").read_text() for name in ("greedy", "msvv", "balance-ocs"))
    assert "ends in .svg" in command(*options, tmp_path / "plot.doc", status=2)[1]


@pytest.mark.parametrize(
    ("body", "name", "message"),
    [
        ("print('hello'); return [(1, '1')]", "Mine", None),
        ("return 1 / 0", "Mine", "mine.py, line 4: ZeroDivisionError"),
        ("return (", "Mine", "SyntaxError"),
        ("return [(1, 'z')]", "Mine", "unknown agent 'z'"),
        ("pass", "Other", "mine.py:Mine"),
    ],
)
def test_an_algorithm_from_a_file(command, tmp_path, body, name, message):
    source = "from verify.online import Algorithm\nclass Mine(Algorithm):\n  def step(self, state, time, item):\n    "
    (tmp_path / "mine.py").write_text(source + body)
    words = "compare", "examples/graph.txt", "--algorithm", f"{tmp_path / 'mine.py'}:{name}"
    if message:
        assert message in command(*words, status=2)[1]
    else:
        assert command(*words, "--json")[0]["runs"][0]["value"] == 1


def test_the_published_ratio_is_met_and_beaten(command, shared):
    graph, trials, published = "soc-firm-hi-tech", 600, 0.928
    options = "--algorithm", "poisson-ocs", "--algorithm", "socs-filled", "--trials", trials, "--json"
    poisson, filled = command("compare", shared / f"graphs/{graph}.txt", *options)[0]["runs"]
    assert poisson["ratio"] == pytest.approx(published, abs=0.01)
    assert filled["ratio"] > published
