"""Results beyond the paper, which rest on its lemmas."""
