"""Tactics that go by the goal's facts."""
