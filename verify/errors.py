"""The error for bad input, and how users' text is shown inside messages."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause; commands exit with status 2."""


def printable(text: str) -> str:
    """Escape control characters, so that users' text cannot drive a terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
