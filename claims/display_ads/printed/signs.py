"""A fact that guides the prover. It is proved where it is used."""

from verify import Premise, formula


def products(*summands: tuple[str, ...]) -> Premise:
    """A sum of products is not negative, once each factor is shown not to be."""
    names = {factor: f"t{k}" for k, factor in enumerate(dict.fromkeys(f for summand in summands for f in summand))}
    total = " + ".join(" * ".join(names[factor] for factor in summand) for summand in summands)
    fact = formula(f"{total} >= 0", [f"{name} >= 0" for name in names.values()])
    return fact.at(**{name: factor for factor, name in names.items()})
