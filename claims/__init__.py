"""The claims of *Stochastic Online Correlated Selection* (Chen, Huang and Sun, arXiv 2408.12524)."""
