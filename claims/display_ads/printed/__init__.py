"""Section 6 and its appendices as printed: the displays in their proofs, and their errata."""
