"""Real inequalities: terms, enclosures, exact identities and the certificate checker."""
