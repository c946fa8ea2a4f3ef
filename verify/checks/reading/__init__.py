"""From a claims folder to a library of claims whose formulas are read."""
