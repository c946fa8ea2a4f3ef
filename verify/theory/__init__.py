"""Theory files: loading them, following their proofs, executing and saving them. None of this is trusted."""
