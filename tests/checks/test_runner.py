import multiprocessing

import pytest


@pytest.mark.parametrize(
    ("action", "detail"),
    [
        ("os.kill(os.getpid(), 9)", "process died"),
        ("time.sleep(60)", "ran out of time"),
        ("sys.exit(0)", "SystemExit"),
        ("{}['key']", "KeyError"),
    ],
)
def test_one_bad_check_does_not_stop_the_rest(run, action, detail):
    results = run(
        f"""
        import os, sys, time
        bad = claim("bad", "t", checks=exhaustive(family("f", "d", members=[1]), "words", lambda m: {action}))
        good = claim("good", "t", checks=exhaustive(family("g", "d", members=[1]), "words", lambda m: True))
        """,
        timeout=2,
    )
    assert [result.verdict for result in results.claims.values()] == ["undecided", "exhaustive"]
    assert detail in results.claims["bad"].checks[0].outcome.detail
    assert (results.status, multiprocessing.active_children()) == (3, [])


def test_an_interrupt_ends_the_workers(run):
    def interrupt(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run("a = claim('a', 't', checks=[interval('1 < 2'), interval('1 < 3')])", jobs=2, progress=interrupt)
    assert multiprocessing.active_children() == []
