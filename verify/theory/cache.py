"""The theorem of a lemma, from the table that an earlier run kept if the kernel accepts it."""

from collections.abc import Callable, Sequence
from typing import Any

from verify import cache
from verify.budget import deep_recursion
from verify.kernel.logic import replay
from verify.kernel.logic.rules import Theorem
from verify.kernel.logic.theories import Statement
from verify.theory.loading import Lemma
from verify.theory.saving import table_of


@deep_recursion()
def proved(lemma: Lemma, allowed: Sequence[Statement], search: Callable[[], Theorem]) -> Theorem:
    """It has no axioms but the `allowed` ones, whether it comes from the cache or from `search`."""

    def checked(theorem: Theorem) -> Theorem:
        replay.axioms_beneath(theorem, lemma.statement, allowed)
        return theorem

    def replayed(table: Any) -> Theorem:
        return checked(replay.run_table(table))

    key = [replay.VERSION, lemma.statement.claim.key, lemma.proof_text, sorted(other.claim.key for other in allowed)]
    if (theorem := cache.recall(key, replayed)) is None:
        theorem = checked(search())
        if cache.folder():
            cache.keep(key, table_of(theorem))
    return theorem
