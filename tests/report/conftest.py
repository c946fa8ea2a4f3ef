import pytest

from verify import load, run_claims
from verify.report.output import Report, planned_figures


@pytest.fixture(scope="session")
def report_of(tmp_path_factory):
    """The report of a Python claims file and, perhaps, a theory. It is not written yet."""

    def report_of(source, theory=None, settings=()):
        folder = tmp_path_factory.mktemp("report")
        (folder / "mine").mkdir()
        (folder / "mine/paper.py").write_text(f"from verify import *\n{source}", "utf-8")
        if theory:
            (folder / "mine/model.thy").write_text(theory, "utf-8")
        library = load(folder / "mine", settings)
        return Report(run_claims(library, jobs=1, cached=False), planned_figures(library), folder)

    return report_of
