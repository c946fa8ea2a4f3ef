"""From formulas and sentences to terms and relations."""
