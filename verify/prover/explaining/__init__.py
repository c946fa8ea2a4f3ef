"""Terms and proofs as text that a person can read."""
