"""The verdict on each relation."""
