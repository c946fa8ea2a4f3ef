"""The verdict on a relation that has variables, defined names, sums or integrals."""
