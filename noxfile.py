"""`nox` checks every claim and writes REPORT.md. `nox --list` shows the other tasks."""

import nox

PROJECT = nox.project.load_toml("pyproject.toml")
PYTEST = ("pytest", "--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal")
nox.options.reuse_venv = "yes"


def install(session: nox.Session, *groups: str, extras: str = "") -> None:
    session.install("--editable", f".{extras}", *nox.project.dependency_groups(PROJECT, *groups))


@nox.session
def report(session: nox.Session) -> None:
    """Check every claim and write the report, also as HTML. With `-- --check`, only test that it is current."""
    install(session)
    session.run("socs-verify", "report", "--html", *session.posargs)


@nox.session(default=False)
def tests(session: nox.Session) -> None:
    """Run the tests. With `-- --shared=FOLDER`, also those on the paper's source and on outside cases."""
    install(session, "test", extras="[cluster]")
    session.run(*PYTEST, *session.posargs)


@nox.session(default=False, reuse_venv=False)
def lowest(session: nox.Session) -> None:
    """Run the tests and check the claims with the oldest libraries that pyproject.toml allows."""
    needs = PROJECT["project"]["dependencies"] + PROJECT["project"]["optional-dependencies"]["cluster"]
    oldest = [need.replace(">=", "==") for need in needs]
    session.install("--editable", ".", *oldest, *nox.project.dependency_groups(PROJECT, "test"))
    session.run(*PYTEST, *session.posargs)
    session.run("socs-verify", "check")


@nox.session(default=False)
def lint(session: nox.Session) -> None:
    """Run ruff on all code, mypy on the source, and the import contracts."""
    install(session, "lint")
    session.run("ruff", "check", ".")
    session.run("ruff", "format", "--check", ".")
    session.run("mypy")
    session.run("lint-imports")


@nox.session(default=False)
def audit(session: nox.Session) -> None:
    """Check the relations in a paper's source and tie it to the claims: `nox -s audit -- PATH`."""
    if not session.posargs:
        session.error("give the paper's source: nox -s audit -- PATH")
    install(session)
    session.run("socs-verify", "audit", *session.posargs, "--claims")


@nox.session(default=False)
def bench(session: nox.Session) -> None:
    """Compare the prover with sympy-extras and alkahest: `nox -s bench -- [CASES.jsonl ...]`."""
    install(session, "peers")
    session.run("python", "benchmarks/provers.py", *session.posargs)


@nox.session(default=False)
def mutants(session: nox.Session) -> None:
    """Seed faults in copies of the source, and require a claim to catch each: `nox -s mutants -- [NAME ...]`."""
    install(session)
    session.run("python", "-m", "tests.mutants.runner", *session.posargs)
