"""The paper's own displays and errata for stochastic AdWords, checked as printed."""
