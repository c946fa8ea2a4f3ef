"""The query-commit model: its lossless simulation and Corollary 17."""
