import json

import pytest

from verify.cli.main import main


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        (r"The classes add up to $2/3 + 1/12 + 1/4 = 0$ in~$\Q/\Z$.", "skipped"),
        (r"We get $25 + 31 = 16$ in the group $G$.", "skipped"),
        (r"In $R$ we have $25 + 31 = 16$.", "skipped"),
        (r"We get $25 + 31 = 66$ in $2$ steps.", "fails"),
        (r"We get $25 + 31 = 66$ in total.", "fails"),
    ],
)
def test_an_equation_in_a_named_structure_is_no_error(tmp_path, capsys, text, verdict):
    (path := tmp_path / "paper.tex").write_text(text)
    main(["audit", str(path), "--json"])
    assert [relation["verdict"] for relation in json.loads(capsys.readouterr().out)["relations"]] == [verdict]
