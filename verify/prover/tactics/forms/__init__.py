"""Tactics that go by the form of the goal's term."""
