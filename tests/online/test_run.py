import json
import math
import re
from fractions import Fraction as F
from random import Random

import pytest

from verify.cli.main import main
from verify.online import LPSolution
from verify.online.evaluation import experiment, rates


@pytest.fixture
def run(tmp_path, capsys):
    def command(source, *options, status=0):
        if isinstance(source, dict):
            (tmp_path / "instance.json").write_text(json.dumps(source))
            source = tmp_path / "instance.json"
        assert main(["run", str(source), *options]) == status
        out, err = capsys.readouterr()
        return json.loads(out) if "--json" in options else out, err

    return command


def lone_agent(share, name="a"):
    return {
        "problem": "matching",
        "agents": {name: {"weight": 2}},
        "types": {"i": {name: 1}},
        "steps": [{"i": "1/2"}],
        "allocation": [{"i": {name: share}}],
        "repeat": 2,
    }


def test_figures_by_hand(run):
    report, err = run(lone_agent("1/2"), "--algorithm", "independent", "--json")
    assert report["lp"] == {"kind": "matching", "lower": 1.5, "upper": 1.5}
    assert (report["opt"], report["value"], report["exact"]["ratio"], err) == (1.5, 0.875, "7/12", "")
    assert report["agents"] == {"a": {"y": 0.5, "value": 0.875, "guarantee": pytest.approx(2 - 2 * math.exp(-0.5))}}


def test_an_allocation_that_breaks_the_lp_runs_without_a_guarantee(run):
    report, err = run(lone_agent(1), "--json")
    assert report["agents"] == {"a": {"y": 1, "value": 1.5, "guarantee": None}}
    assert re.search("warning: .*agent 'a'.*'i' at step 1", err)


def test_black_box_promises_nothing_under_much_one_way_mass(run):
    guarantees = [
        run(lone_agent(s), "--algorithm", "black-box", "--json")[0]["agents"]["a"]["guarantee"] for s in (0.6, 0.7)
    ]
    assert guarantees[0] > 0
    assert guarantees[1] is None


def test_display_ads_guarantee_adds_up_the_levels(run):
    instance = {
        "problem": "display-ads",
        "agents": {"a": {}},
        "types": {"light": {"a": 1}, "heavy": {"a": 3}},
        "steps": [{"light": "1/2", "heavy": "1/4"}],
    }
    report, _ = run(instance, "--algorithm", "independent", "--json")
    assert report["agents"]["a"]["guarantee"] == pytest.approx(1 - math.exp(-3 / 4) + 2 * (1 - math.exp(-1 / 4)))


@pytest.mark.parametrize(
    ("rate", "ratio"),
    [
        (rates.black_box, 0.688562),
        (rates.matching, 0.690257),
        (rates.random_order, 0.705027),
        (rates.adwords, 0.633892),
        (rates.display_ads, 0.644112),
    ],
)
def test_rates_give_the_published_ratios(rate, ratio):
    assert (rate(0), 1 - rate(1), rate(0.5)) == pytest.approx((1, ratio, rate(0.5 + 1e-9)), abs=1e-6)


@pytest.mark.parametrize("order", ["fixed", "random"])
def test_every_example_meets_its_guarantee(run, repository, order):
    paths = sorted(path for path in (repository / "examples").iterdir() if path.suffix in (".json", ".txt"))
    problems = set()
    for path in paths:
        report, err = run(path, "--order", order, "--json")
        problems.add(report["problem"])
        assert not err
        assert report["value"] <= report["opt"] <= report["lp"]["upper"]
        assert all(agent["value"] >= agent["guarantee"] for agent in report["agents"].values())
    assert len(problems) == 4


def test_sampling_prints_intervals_and_repeats_itself(run, repository):
    options = repository / "examples/adwords-adversarial.json", "--algorithm", "balance-ocs", "--trials", "50"
    text, _ = run(*options)
    assert re.search(r"ratio +0\.\d+ +\[0\.\d+, 0\.\d+\]", text)
    assert "Theorem 36" in text
    assert text == run(*options)[0] != run(*options, "--seed", "1")[0]


def test_names_cannot_drive_the_terminal(run):
    out, err = run(lone_agent(1, "\x1b[2J[bold]"))
    assert "\\x1b[2J[bold]" in out
    assert "\x1b" not in out + err


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ({"repeat": 10**9}, [], "--trials"),
        ({"repeat": 10**9}, ["--trials", "1"], "at most 10,000,000 steps"),
        ({}, ["--trials", "-1"], "number of trials"),
        ({}, ["--gap", "nan"], "the gap"),
        ({"steps": [{"i": 2}]}, [], 'instance.json: steps[0]["i"]'),
    ],
)
def test_bad_input(run, change, options, message):
    out, err = run(lone_agent(1) | change, *options, status=2)
    assert (out, message in err) == ("", True)


@pytest.mark.parametrize("options", [[], ["--trials", "3"]])
@pytest.mark.parametrize("problem", ["matching", "adwords", "display-ads", "query-commit"])
def test_nothing_to_allocate(run, problem, options):
    report, _ = run({"problem": problem, "agents": {}, "types": {}, "steps": []}, "--json", *options)
    assert (report["value"], report["opt"], report["ratio"]) == (0, 0, None)


def test_the_manuals_examples_run(repository, monkeypatch):
    monkeypatch.chdir(repository)
    code = "".join(
        re.findall(r"```python\n(.*?)```", (repository / "docs/guide/online.md").read_text("utf-8"), re.DOTALL)
    )
    assert code.count("assert") >= 5
    exec(code, {})


def test_reference_instances(run, shared):
    def same(expected, number, exact):
        return F(exact) == F(expected) if isinstance(expected, str) else abs(number - expected) < 1e-10

    for line in (shared / "cases/instances.jsonl").read_text().splitlines():
        case = json.loads(line)
        for label, values in case["value"].items():
            order = "random" if "random" in label else "fixed"
            report, err = run(case["instance"], "--algorithm", label.split(",")[0], "--order", order, "--json")
            exact = report["exact"]
            assert (exact["lp"], exact["opt"]) == ({"lower": case["lp"], "upper": case["lp"]}, case["opt"])
            if "allocation_is_lp_feasible" in case:
                assert ("breaks the LP" not in err) == case["allocation_is_lp_feasible"]
            for key, column in (("value", values), ("y", case.get("y", {}))):
                for agent, expected in column.items():
                    assert same(expected, report["agents"][agent][key], exact["agents"][agent][key])


@pytest.mark.parametrize(
    ("graph", "trials", "published"), [("soc-firm-hi-tech", 3000, 0.893), ("socfb-Caltech36", 150, 0.859)]
)
def test_ranking_reproduces_the_published_ratio(run, shared, graph, trials, published):
    options = "--algorithm", "ranking", "--trials", str(trials), "--no-lp", "--json"
    interval = run(shared / f"graphs/{graph}.txt", *options)[0]["confidence"]["ratio"]
    assert interval["lower"] - 0.0005 <= published <= interval["upper"] + 0.0005 < interval["lower"] + 0.01


def pairs(problem, repeat):
    capacity = {"budget": 1} if problem == "adwords" else {}
    return {
        "problem": problem,
        "agents": {"a": capacity, "b": capacity},
        "types": {"i": {"a": 1, "b": 1}},
        "steps": [{"i": "1/2"}],
        "allocation": [{"i": {"a": "1/2", "b": "1/2"}}],
        "repeat": repeat,
    }


@pytest.mark.parametrize(
    ("problem", "number", "at_one"),
    [("matching", 5, 0.729329), ("adwords", 20, 0.636979), ("display-ads", 38, 0.665305)],
)
def test_two_way_guarantees_need_no_lp(run, problem, number, at_one):
    report, err = run(pairs(problem, 4), "--algorithm", "two-way", "--json")
    assert (report["guaranteed_by"], err) == (f"Theorem {number}", "")
    assert report["agents"]["a"]["guarantee"] == pytest.approx(at_one, abs=1e-6)
    overloaded, _ = run(pairs(problem, 5), "--algorithm", "two-way", "--json")
    assert (overloaded["agents"]["a"]["guarantee"] is not None) == (problem == "matching")


def test_two_way_refuses_other_shares(run):
    assert "halves every item" in run(lone_agent("1/2"), "--algorithm", "two-way", status=2)[1]


def test_a_missed_gap_is_reported(run, monkeypatch):
    assert run(lone_agent("1/2"), "--json")[0]["warnings"] == []
    wide = LPSolution("matching", F(99), F(100), [{}])
    monkeypatch.setattr(experiment, "solve_lp", lambda instance, gap: wide)
    assert "relative gap of 0.01, not 1e-06" in run(lone_agent("1/2"))[1]
    assert run(lone_agent("1/2"), "--gap", "0.02")[1] == ""


def test_a_large_matching_lp_is_solved_to_six_digits(run):
    random, agents = Random(0), [f"a{k}" for k in range(300)]
    instance = {
        "problem": "matching",
        "agents": {agent: {"weight": random.randint(1, 9)} for agent in agents},
        "types": {f"i{k}": dict.fromkeys(random.sample(agents, 4), 1) for k in range(520)},
        "steps": [{f"i{k}": f"{random.randint(1, 9)}/10"} for k in range(520)],
    }
    lp = run(instance, "--trials", "1", "--json")[0]["lp"]
    assert lp["upper"] - lp["lower"] <= 1e-6 * lp["upper"]


def test_an_optimum_from_the_milp_is_reported_as_approximate(run):
    """A budget is filled only by two items. The LP can fill all nine, and fourteen whole items cannot."""
    random, agents = Random(0), "abcdefghi"
    instance = {
        "problem": "adwords",
        "agents": {agent: {"budget": 1000} for agent in agents},
        "types": {f"i{k}": {agent: random.randint(600, 999) for agent in agents[k % 3 :: 2]} for k in range(14)},
        "steps": [{f"i{k}": 1} for k in range(14)],
    }
    options = "--algorithm", "greedy", "--no-lp", "--trials", "2", "--json"
    report, err = run(instance, *options)
    assert "in 2 of 2 trials the optimum is only within 1e-4, relative, on the word of HiGHS" in err
    assert report["opt_bounds"]["lower"] == report["opt"] < report["opt_bounds"]["upper"] == 9000
    assert run(instance | {"steps": instance["steps"][:2]}, *options)[1] == ""
