"""What the text says of its letters, and which relations it asserts."""
