"""The trusted base: terms, enclosures, exact identities and the certificate checker. It holds no search."""
