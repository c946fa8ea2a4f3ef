from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from verify.errors import InputError
from verify.online import DUMMY, rational, type_decomposition


def test_by_hand():
    surrogates = type_decomposition({"a": F(4, 10), "b": F(3, 10), "c": F(2, 10)})
    expected = {("a", "b"): F(2, 5), ("a", "c"): F(2, 5), ("b", DUMMY): F(1, 5)}
    assert surrogates == {pair: rational(chance) for pair, chance in expected.items()}


@given(st.lists(st.integers(0, 6), min_size=1, max_size=7).filter(any))
def test_shares_are_conserved_and_one_way_only_above_a_half(parts):
    shares = {str(agent): F(part, sum(parts)) for agent, part in enumerate(parts[:-1])}
    surrogates = type_decomposition(shares)
    assert sum(surrogates.values()) == 1
    for agent, share in (shares | {DUMMY: 1 - sum(shares.values())}).items():
        assert sum(p / len(pair) for pair, p in surrogates.items() if agent in pair) == rational(share)
        assert surrogates.get((agent,), 0) == rational(max(2 * share - 1, 0))


def test_shares_above_one():
    with pytest.raises(InputError, match="sum to 4/3"):
        type_decomposition({"a": F(2, 3), "b": F(2, 3)})
