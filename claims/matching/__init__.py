"""Section 4, unweighted and vertex-weighted matching, with its appendices."""
