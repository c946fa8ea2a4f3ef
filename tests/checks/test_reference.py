import re
from pathlib import Path

from verify import load, run_claims


def test_the_examples_of_the_reference_pass(tmp_path):
    text = (Path(__file__).parents[2] / "docs/reference/claims.md").read_text()
    for index, block in enumerate(re.findall(r"```python\n(.*?)```", text, re.DOTALL)):
        (tmp_path / f"example_{index}.py").write_text(block)
    results = run_claims(load(tmp_path))
    assert results.problems == ()
    theorem = results.claims["thm:baseline"]
    assert (theorem.verdict, theorem.overall, theorem.assumptions) == ("proved", "exhaustive", ())
